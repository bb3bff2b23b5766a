//! Holds a solution of the abstraction against the formula itself.

use certqe_check::language::{Arena, Connective, Formula, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Search, Status};
use crate::algebra::flint::Rat;
use crate::algebra::real::RealNumber;
use crate::methods::cdcl::encode::{Encoding, Shape, skeleton};

pub struct Candidate {
    /// Literals that imply the formula, and hold in the abstraction.
    pub implicant: Vec<Formula>,
    /// Those of them that are false at the values of the variables.
    pub violated: Vec<Formula>,
    /// By column: the value of each monomial in the abstraction.
    pub(super) values: Vec<Rat>,
}

impl Encoding {
    /// The value of `column - zero`, given the values of the monomials.
    pub(super) fn evaluate(&self, shape: &Shape, values: &[Rat]) -> Rat {
        match self.simplex.terms(shape.column) {
            [] => &values[shape.column] - &shape.zero,
            terms => terms.iter().fold(-&shape.zero, |sum, (unknown, coefficient)| {
                &sum + &(&values[*unknown] * &coefficient.clone().into())
            }),
        }
    }
}

impl Search {
    pub(super) fn examine(&mut self, arena: &Arena) -> Status {
        let values = self.encoding.simplex.point();
        let (encoding, mut actual, mut work) = (&self.encoding, values.clone(), 0);
        for (&column, monomial) in &encoding.monomials {
            if let Some([left, right]) = monomial.factors {
                actual[column] = &actual[left] * &actual[right];
                work += 100 + actual[column].size();
            }
        }
        let mut truth = FxHashMap::<Formula, Option<bool>>::default();
        for part in skeleton(arena, self.formula) {
            let value = match arena.node(part) {
                Node::Atom(poly, relation) => {
                    let shape = &encoding.shapes[poly];
                    let value = encoding.evaluate(shape, &actual);
                    work +=
                        (100 + value.size()) * encoding.simplex.terms(shape.column).len() as u64;
                    value.sign().satisfies(*relation)
                }
                Node::Junction(connective, parts) => {
                    let absorbing = Some(connective.absorbing());
                    match parts.iter().any(|part| truth[part] == absorbing) {
                        true => absorbing,
                        false => parts.iter().try_fold(false, |_, part| truth[part]),
                    }
                }
                _ => None,
            };
            truth.insert(part, value);
        }
        let status = if truth[&self.formula] == Some(true) {
            let variables = encoding.monomials.iter().filter(|(_, m)| m.factors.is_none());
            let value = |column: usize| RealNumber::Rational(values[column].clone());
            Status::Sat(variables.map(|(&column, m)| (m.powers[0].0, value(column))).collect())
        } else {
            let implicant = self.implicant(arena, &truth);
            let violated = implicant.iter().copied().filter(|l| truth[l] == Some(false)).collect();
            Status::Abstract(Candidate { implicant, violated, values })
        };
        self.encoding.sat.work += work + 300 * truth.len() as u64;
        status
    }

    /// Of a disjunction it takes an operand that is in fact true, if it can.
    fn implicant(&self, arena: &Arena, truth: &FxHashMap<Formula, Option<bool>>) -> Vec<Formula> {
        let assigned =
            |part: &&Formula| self.encoding.sat.value(self.encoding.lits[part]) == Some(true);
        let (mut seen, mut pending) = (FxHashSet::default(), vec![self.formula]);
        let mut literals = Vec::new();
        while let Some(next) = pending.pop() {
            match arena.node(next) {
                _ if !seen.insert(next) => {}
                Node::Junction(Connective::And, parts) => pending.extend(parts),
                Node::Junction(Connective::Or, parts) => {
                    let rank = |part: &&Formula| (!seen.contains(part), truth[part] != Some(true));
                    pending.extend(parts.iter().filter(assigned).min_by_key(rank));
                }
                _ => literals.push(next),
            }
        }
        literals.sort_unstable();
        literals
    }
}
