//! Subtropical search (Sturm; Fontaine, Ogawa, Sturm and Vu). Far out on a curve `x = t^n`, one
//! term outweighs all others, and which one does is a linear condition on the direction `n`.
//! It looks only where all variables are positive, and allows one equation among the conjuncts.

use std::collections::BTreeMap;

use certqe_check::arithmetic::{Poly, Signs, Term, Var};
use certqe_check::language::{Arena, Connective, Formula, Node, PolyId};
use rustc_hash::FxHashMap;

use super::encode::{Powers, skeleton, with, without};
use super::search::{Search, Status};
use super::sketch::Sketch;
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::{Int, Rat};
use crate::algebra::real::{Model, RealNumber};

/// The greatest binary logarithm of a value.
const REACH: u64 = 1 << 11;

/// The binary logarithm of each variable's value.
type Logarithms = BTreeMap<Var, i64>;

pub struct Tropical {
    formula: Formula,
    equation: Option<PolyId>,
    /// The formula, or with an equation the formulas in which it is `< 0` and `> 0`.
    targets: Vec<Formula>,
    points: Vec<Logarithms>,
    /// For the direction of the next point. Its formulas are kept out of the proof's arena.
    search: Option<(Arena, Search)>,
}

impl Tropical {
    /// The formula must be made of polynomial atoms.
    pub fn new(arena: &mut Arena, formula: Formula) -> Tropical {
        let mut conjuncts = arena.operands(Connective::And, &formula).to_vec();
        let place =
            conjuncts.iter().position(|&c| matches!(arena.node(c), Node::Atom(_, Signs::Eq)));
        let equation = place.and_then(|place| arena.node(conjuncts.remove(place)).poly());
        let side = |poly| {
            [Signs::Lt, Signs::Gt].map(|signs| {
                let atom = arena.build(Node::Atom(poly, signs));
                arena.and(conjuncts.iter().copied().chain([atom]))
            })
        };
        let targets = equation.map(side).map_or(vec![formula], Vec::from);
        Tropical { formula, equation, targets, points: Vec::new(), search: None }
    }

    /// `None` if there is no model of this kind.
    pub fn run(&mut self, arena: &mut Arena, budget: &mut Budget) -> Result<Option<Sketch>, Stop> {
        while let Some(&target) = self.targets.get(self.points.len()) {
            if self.search.is_none() {
                let mut own = Arena::default();
                let condition = directions(arena, target, &mut own, budget);
                if condition == Formula::FALSE {
                    return Ok(None);
                }
                let search = Search::new(&mut own, condition);
                self.search = Some((own, search));
            }
            let (own, search) = self.search.as_mut().expect("it is set up");
            let Status::Sat(direction) = search.run(own, budget)? else { return Ok(None) };
            let Some(point) = far_out(arena, target, &direction, budget) else { return Ok(None) };
            self.points.push(point);
            self.search = None;
        }
        // From one point to the other, a variable at a time, until the equation's sign changes.
        let mut point = self.points[0].clone();
        if let Some(equation) = self.equation {
            for (&var, &next) in &self.points[1] {
                point.insert(var, next);
                if sign(arena.poly(equation), &point, budget) != Signs::Lt {
                    point.remove(&var);
                    break;
                }
            }
        }
        let value = |(&var, &log): (&Var, &i64)| (var, RealNumber::Rational(Rat::ONE.shifted(log)));
        Ok(Some(Sketch::new(arena, point.iter().map(value).collect(), self.formula)))
    }
}

/// A linear condition under which the formula holds far out. A variable stands for its exponent.
fn directions(arena: &Arena, formula: Formula, own: &mut Arena, budget: &mut Budget) -> Formula {
    let mut level = arena.free(formula).last().copied().unwrap_or(0);
    let mut images = BTreeMap::new();
    for part in skeleton(arena, formula) {
        let image = match arena.node(part) {
            Node::Junction(connective, parts) => {
                own.junction(*connective, parts.iter().map(|p| images[p]))
            }
            Node::Atom(_, Signs::Ne) => Formula::TRUE,
            Node::Atom(_, Signs::Eq) => Formula::FALSE,
            Node::Atom(poly, relation) => {
                // A new variable parts some term of the right sign from all of the wrong one.
                let (terms, mut right, mut wrong) =
                    (arena.poly(*poly).terms(), Vec::new(), Vec::new());
                let is_right = |term: &Term| Signs::of(&term.0).meets(*relation);
                let support = terms.iter().map(|term| (term.1.clone(), is_right(term))).collect();
                budget.charge(3000 * terms.len() as u64);
                level += 1;
                for term @ (_, powers) in terms.iter().filter(|term| !is_inner(&term.1, &support)) {
                    let exponents = powers.iter().map(|&(var, e)| (e.into(), vec![(var, 1)]));
                    let gap = Poly::from_terms(exponents.chain([((-1).into(), vec![(level, 1)])]));
                    match is_right(term) {
                        true => right.push(own.atom(gap - &Poly::constant(1), Signs::Ge)),
                        false => wrong.push(own.atom(gap, Signs::Le)),
                    }
                    budget.charge(4000);
                }
                wrong.push(own.or(right));
                own.and(wrong)
            }
            _ => unreachable!("it has polynomial atoms only"),
        };
        images.insert(part, image);
    }
    images[&formula]
}

/// Whether a term lies midway between two neighbours that make it needless, since one of them
/// always weighs as much. `support` says of each term whether it has the right sign.
fn is_inner(powers: &Powers, support: &FxHashMap<Powers, bool>) -> bool {
    let covers =
        |other: Powers| support.get(&other).is_some_and(|&right| support[powers] || !right);
    let vars = || powers.iter().map(|power| power.0);
    let traded = |from, to| covers(with(&without(powers, from), to));
    vars().any(|x| {
        covers(with(powers, x)) && covers(without(powers, x))
            || vars().any(|y| y < x && traded(x, y) && traded(y, x))
    })
}

/// The first point in this direction at which the formula holds, with the distance doubling.
fn far_out(
    arena: &Arena,
    formula: Formula,
    direction: &Model,
    budget: &mut Budget,
) -> Option<Logarithms> {
    (0..REACH.ilog2()).find_map(|doublings| {
        let logarithm = |var: &Var| match direction.get(var) {
            Some(RealNumber::Rational(rate)) => {
                let log = num_bigint::BigInt::from(&rate.shifted(doublings.into()).floor());
                i64::try_from(log)
                    .ok()
                    .filter(|log| log.unsigned_abs() <= REACH)
                    .map(|log| (*var, log))
            }
            _ => Some((*var, 0)),
        };
        let point = arena.free(formula).iter().map(logarithm).collect::<Option<Logarithms>>()?;
        let holds = arena.evaluate(formula, &mut |atom| match *arena.node(atom) {
            Node::Atom(poly, relation) => {
                sign(arena.poly(poly), &point, budget).satisfies(relation)
            }
            _ => None,
        });
        holds?.then_some(point)
    })
}

fn sign(poly: &Poly, point: &Logarithms, budget: &mut Budget) -> Signs {
    let logarithm = |term: &Term| term.1.iter().map(|(var, e)| point[var] * *e as i64).sum::<i64>();
    let terms = poly.terms();
    let least = terms.iter().map(logarithm).min().unwrap_or(0);
    let mut sum = Int::ZERO;
    for term in &terms {
        sum += &(&Int::from(&term.0) << (logarithm(term) - least) as u64);
        budget.charge(400 + sum.bits() / 32);
    }
    sum.sign()
}
