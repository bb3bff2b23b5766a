//! Lemmas about products, chosen to cut off a solution of the abstraction.

use std::collections::{BTreeMap, BTreeSet};

use certqe_check::arithmetic::{Poly, Signs, Var};
use certqe_check::language::{Arena, Node};

use super::{Candidate, Search, round, within};
use crate::algebra::budget::Budget;
use crate::algebra::flint::Rat;
use crate::methods::cdcl::encode::{Meaning, Powers, with, without};
use crate::methods::cdcl::simplex::{Column, Side};

/// The most lemmas from multiplying constraints in one round.
const MULTIPLES: usize = 60;

/// A monomial whose value is not the product of its factors' values.
#[derive(Clone, Copy)]
struct Fault<'a> {
    whole: Column,
    factors: [Column; 2],
    values: &'a [Rat],
}

/// A factor minus this number has one of these signs.
type Premise = (Rat, Signs);

impl Search {
    /// Squares are not negative, and a value that the formula names for a variable makes its
    /// products linear.
    pub(super) fn first_lemmas(&mut self, arena: &mut Arena) {
        let (encoding, mut named) = (&mut self.encoding, BTreeMap::<Var, Vec<Rat>>::new());
        for meaning in &encoding.meanings {
            let Meaning::Equal(column, value) = meaning else { continue };
            if let Some([(var, 1)]) = encoding.monomials.get(column).map(|m| &m.powers[..]) {
                named.entry(*var).or_default().push(value.0.clone());
            }
        }
        let products =
            encoding.monomials.values().filter_map(|m| Some((m.powers.clone(), m.factors?)));
        for (powers, [left, right]) in products.collect::<Vec<_>>() {
            if left == right {
                let root = encoding.offset(left, &Rat::ZERO);
                encoding.product(arena, [(root.clone(), Signs::Ge), (root, Signs::Ge)]);
            }
            for &(var, _) in &powers {
                for value in named.get(&var).into_iter().flatten() {
                    encoding.fix(arena, &powers, var, value);
                }
            }
        }
    }

    /// Adds lemmas of the first kind that has any, and says whether one had. Those that hold on
    /// large regions come before those that hold near the candidate only.
    pub fn refine(&mut self, arena: &mut Arena, candidate: &Candidate, budget: &Budget) -> bool {
        let faults = self.faults(arena, candidate);
        if faults.is_empty() {
            return false;
        }
        if self.interval_work <= budget.spent() / 5 && self.refute_by_intervals(arena) {
            return true;
        }
        let mut each = |search: &mut Search, lemma: fn(&mut Search, &mut Arena, Fault) -> bool| {
            faults.iter().filter(|&&fault| lemma(search, arena, fault)).count() > 0
        };
        if each(self, Search::by_signs) || each(self, Search::by_bounds) {
            return true;
        }
        self.by_multiples(arena, candidate, &faults)
            || faults.iter().filter(|&&fault| self.by_tangent(arena, fault)).count() > 0
    }

    /// The faults that the violated literals rest on.
    fn faults<'a>(&self, arena: &Arena, candidate: &'a Candidate) -> Vec<Fault<'a>> {
        let (encoding, values) = (&self.encoding, &candidate.values[..]);
        let (mut pending, mut seen, mut faults) = (Vec::new(), BTreeSet::new(), Vec::new());
        for poly in candidate.violated.iter().filter_map(|&atom| arena.node(atom).poly()) {
            let column = encoding.shapes[&poly].column;
            pending.extend(encoding.simplex.terms(column).iter().map(|t| t.0).chain([column]));
        }
        while let Some(whole) = pending.pop() {
            let factors = encoding.monomials.get(&whole).and_then(|monomial| monomial.factors);
            let Some(factors @ [left, right]) = factors.filter(|_| seen.insert(whole)) else {
                continue;
            };
            pending.extend(factors);
            if values[whole] != &values[left] * &values[right] {
                faults.push(Fault { whole, factors, values });
            }
        }
        faults
    }

    /// Adds the product of two premises, if it is false at the candidate.
    fn cut(&mut self, arena: &mut Arena, fault: Fault, premises: [&Premise; 2]) -> bool {
        let (Fault { whole, factors: [x, y], values }, [(a, first), (b, second)]) =
            (fault, premises);
        let value = &(&values[whole] - &(a * &values[y])) + &(b * &(a - &values[x]));
        self.encoding.sat.work += 400 + 4 * value.size();
        !value.sign().meets(*first * *second) && self.multiply(arena, [x, y], premises)
    }

    pub(super) fn multiply(
        &mut self,
        arena: &mut Arena,
        columns: [Column; 2],
        by: [&Premise; 2],
    ) -> bool {
        let factors = [0, 1].map(|i| (self.encoding.offset(columns[i], &by[i].0), by[i].1));
        self.encoding.product(arena, factors)
    }

    fn by_signs(&mut self, arena: &mut Arena, fault: Fault) -> bool {
        let [x, y] = fault.factors.map(|factor| fault.values[factor].sign());
        let signs = match (x, y) {
            (Signs::Eq, _) => [x, Signs::Any],
            (_, Signs::Eq) => [Signs::Any, y],
            _ if fault.values[fault.whole].sign() == Signs::Eq => [x, y],
            _ => [x | Signs::Eq, y | Signs::Eq],
        };
        self.cut(arena, fault, signs.map(|signs| (Rat::ZERO, signs)).each_ref())
    }

    /// McCormick's envelope of the bounds in force.
    fn by_bounds(&mut self, arena: &mut Arena, fault: Fault) -> bool {
        let [xs, ys] = fault.factors.map(|factor| -> Vec<Premise> {
            let bound = |side| {
                Some((self.encoding.simplex.bound(factor, side)?.value.0.clone(), within(side)))
            };
            match Side::BOTH.map(bound) {
                [Some((low, _)), Some((high, _))] if low == high => vec![(low, Signs::Eq)],
                bounds => bounds.into_iter().flatten().chain([(Rat::ZERO, Signs::Any)]).collect(),
            }
        });
        match (&xs[..], &ys[..]) {
            ([x @ (_, Signs::Eq)], _) => self.cut(arena, fault, [x, &(Rat::ZERO, Signs::Any)]),
            (_, [y @ (_, Signs::Eq)]) => self.cut(arena, fault, [&(Rat::ZERO, Signs::Any), y]),
            _ => xs.iter().any(|x| ys.iter().any(|y| self.cut(arena, fault, [x, y]))),
        }
    }

    /// A tangent plane, or for a square a tangent or a secant, at the simplest point that will do.
    fn by_tangent(&mut self, arena: &mut Arena, fault: Fault) -> bool {
        let [x, y] = fault.factors.map(|factor| &fault.values[factor]);
        let excess = (&fault.values[fault.whole] - &(x * y)).sign();
        let coarsest = -x.magnitude().min(y.magnitude()).max(0);
        (0..9).map(|step| coarsest + (1 << step) - 1).any(|bits| {
            Side::BOTH.into_iter().any(|side| {
                let premise = |value, side| (round(value, bits, side), within(side));
                self.cut(arena, fault, [&premise(x, side), &premise(y, side.through(-excess))])
            })
        })
    }

    /// Multiplies constraints by variables, as in the Positivstellensatz, where the product has a
    /// faulty monomial and hardly any new one.
    fn by_multiples(&mut self, arena: &mut Arena, candidate: &Candidate, faults: &[Fault]) -> bool {
        let (encoding, values) = (&mut self.encoding, &candidate.values);
        let mut multipliers = BTreeMap::<Column, BTreeSet<Var>>::new();
        for fault in faults {
            let powers = &encoding.monomials[&fault.whole].powers;
            for &(var, _) in powers {
                if let Some(&rest) = encoding.unknowns.get(&without(powers, var)) {
                    multipliers.entry(rest).or_default().insert(var);
                }
            }
        }
        let mut added = 0;
        for &literal in &candidate.implicant {
            let Node::Atom(poly, relation) = *arena.node(literal) else { continue };
            let shape = encoding.shapes[&poly].clone();
            let terms = encoding.simplex.terms(shape.column).to_vec();
            let vars: BTreeSet<Var> = terms
                .iter()
                .filter_map(|term| multipliers.get(&term.0))
                .flatten()
                .copied()
                .collect();
            for var in vars {
                let known = |powers: &Powers| values.get(*encoding.unknowns.get(powers)?);
                let Some(own) = known(&vec![(var, 1)]) else { continue };
                let (mut value, mut new) = (-&(&shape.zero * own), 0);
                for (unknown, coefficient) in &terms {
                    let product = known(&with(&encoding.monomials[unknown].powers, var)).cloned();
                    new += usize::from(product.is_none());
                    let product = product.unwrap_or_else(|| own * &values[*unknown]);
                    value = &value + &(&product * &coefficient.clone().into());
                }
                let sign = if relation == Signs::Eq { Signs::Any } else { own.sign() };
                encoding.sat.work += 300 * terms.len() as u64;
                if new <= usize::from(relation == Signs::Eq) && !value.sign().meets(relation * sign)
                {
                    let factors =
                        [(Poly::clone(arena.poly(poly)), relation), (Poly::variable(var), sign)];
                    added += usize::from(encoding.product(arena, factors));
                }
            }
            if added >= MULTIPLES {
                break;
            }
        }
        added > 0
    }
}
