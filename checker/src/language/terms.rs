//! Turns terms with quotients and conditionals into formulas about polynomials.
//!
//! An operation returns `None` if its result would be past one of the limits.

use num_bigint::BigInt;
use num_traits::Signed;

use super::Connective::{self, And, Or};
use super::{Arena, Formula};
use crate::arithmetic::{Poly, Signs, Var};
use crate::limits::{MAX_CASES, MAX_DEGREE, MAX_POWER, MAX_PRODUCT};

/// A proposition between two formulas. They differ only where a term in it has no value.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub lower: Formula,
    pub upper: Formula,
}

impl Bounds {
    pub fn exact(formula: Formula) -> Bounds {
        Bounds { lower: formula, upper: formula }
    }

    pub fn not(self, arena: &mut Arena) -> Bounds {
        Bounds { lower: arena.not(self.upper), upper: arena.not(self.lower) }
    }

    pub fn junction(arena: &mut Arena, connective: Connective, parts: &[Bounds]) -> Bounds {
        let lower = arena.junction(connective, parts.iter().map(|part| part.lower));
        Bounds { lower, upper: arena.junction(connective, parts.iter().map(|part| part.upper)) }
    }

    /// If `self` then `yes`, else `no`.
    pub fn select(self, arena: &mut Arena, yes: Bounds, no: Bounds) -> Bounds {
        let branches = [[self, yes], [self.not(arena), no]];
        let branches = branches.map(|branch| Bounds::junction(arena, And, &branch));
        Bounds::junction(arena, Or, &branches)
    }

    pub fn iff(self, arena: &mut Arena, other: Bounds) -> Bounds {
        let negated = other.not(arena);
        self.select(arena, other, negated)
    }
}

/// A numerator and a denominator.
type Fraction = (Poly, Poly);

type Operation = fn(&Fraction, &Fraction) -> Option<Fraction>;

/// A real term, as cases that exclude each other. Where none holds, its value is not known.
#[derive(Clone, PartialEq)]
pub struct Real {
    /// Where the guard holds, the denominator is not zero and the fraction is the value.
    cases: Vec<(Formula, Fraction)>,
    /// The cases are known to cover every point.
    pub total: bool,
}

impl Real {
    pub fn polynomial(poly: Poly) -> Real {
        Real { cases: vec![(Formula::TRUE, (poly, Poly::constant(1)))], total: true }
    }

    /// Reads digits, with a decimal point or without.
    pub fn decimal(text: &str) -> Option<Real> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = [whole, fraction].concat();
        let value: BigInt = digits.parse().ok().filter(|_| !digits.contains(['+', '-', '_']))?;
        let scale = BigInt::from(10).pow(fraction.len().try_into().ok()?);
        let value = (Poly::constant(value), Poly::constant(scale));
        Some(Real { cases: vec![(Formula::TRUE, value)], total: true })
    }

    /// The value, if it is one natural number everywhere.
    pub fn as_natural(&self) -> Option<usize> {
        let ([(_, (a, b))], true) = (&self.cases[..], self.total) else { return None };
        a.divide(b)?.as_constant()?.try_into().ok()
    }

    /// Whether it has a value everywhere, which depends on such variables only.
    pub fn is_function_of(&self, arena: &Arena, allowed: impl Fn(Var) -> bool) -> bool {
        let mut guards = self.cases.iter().flat_map(|case| arena.free(case.0)).copied();
        self.total && guards.all(&allowed) && self.polys().flat_map(Poly::variables).all(allowed)
    }

    fn polys(&self) -> impl Iterator<Item = &Poly> {
        self.cases.iter().flat_map(|(_, (numerator, denominator))| [numerator, denominator])
    }

    pub fn negated(&self) -> Real {
        let cases = self.cases.iter().map(|(guard, (a, b))| (*guard, (-a, b.clone())));
        Real { cases: cases.collect(), total: self.total }
    }

    fn combine(&self, arena: &mut Arena, other: &Real, operation: Operation) -> Option<Real> {
        let mut cases = Vec::new();
        for (x, y) in self.cases.iter().flat_map(|x| other.cases.iter().map(move |y| (x, y))) {
            let guard = arena.and([x.0, y.0]);
            let conjuncts = arena.operands(And, &guard).to_vec();
            if !conjuncts.iter().any(|&conjunct| conjuncts.contains(&arena.not(conjunct))) {
                cases.push((guard, operation(&x.1, &y.1).filter(|_| cases.len() < MAX_CASES)?));
            }
        }
        Some(Real { cases, total: self.total && other.total })
    }

    pub fn add(&self, arena: &mut Arena, other: &Real) -> Option<Real> {
        // A denominator that divides the other is not multiplied in again.
        self.combine(arena, other, |(a, b), (c, d)| match (b.divide(d), d.divide(b)) {
            (Some(ratio), _) => Some((product(c, &ratio)? + a, b.clone())),
            (_, Some(ratio)) => Some((product(a, &ratio)? + c, d.clone())),
            _ => Some((product(a, d)? + &product(c, b)?, product(b, d)?)),
        })
    }

    pub fn mul(&self, arena: &mut Arena, other: &Real) -> Option<Real> {
        self.combine(arena, other, |(a, b), (c, d)| product(a, c).zip(product(b, d)))
    }

    pub fn pow(&self, arena: &mut Arena, exponent: usize) -> Option<Real> {
        match exponent {
            _ if exponent > MAX_DEGREE => None,
            _ if self.polys().any(|poly| power_cost(poly, exponent) > MAX_POWER) => None,
            0 => self.combine(arena, self, |_, _| Some((Poly::constant(1), Poly::constant(1)))),
            _ => (1..exponent).try_fold(self.clone(), |power, _| power.mul(arena, self)),
        }
    }

    /// It has no value where `self` is zero.
    pub fn reciprocal(&self, arena: &mut Arena) -> Real {
        let (mut cases, mut total) = (Vec::new(), self.total);
        for (guard, (numerator, denominator)) in self.cases.iter().cloned() {
            let defined = arena.atom(numerator.clone(), Signs::Ne);
            total &= defined == Formula::TRUE;
            if defined != Formula::FALSE {
                cases.push((arena.and([guard, defined]), (denominator, numerator)));
            }
        }
        Real { cases, total }
    }

    /// The cases, cut down to where `condition` holds.
    fn within(&self, arena: &mut Arena, condition: Formula) -> Vec<(Formula, Fraction)> {
        let cases = self.cases.iter().map(|case| (arena.and([condition, case.0]), case.1.clone()));
        cases.filter(|case| case.0 != Formula::FALSE).collect()
    }

    /// If `condition` then `yes`, else `no`.
    pub fn select(arena: &mut Arena, condition: Bounds, yes: &Real, no: &Real) -> Real {
        let otherwise = arena.not(condition.upper);
        let cases = [yes.within(arena, condition.lower), no.within(arena, otherwise)].concat();
        Real { cases, total: yes.total && no.total && condition.lower == condition.upper }
    }

    /// The greater of two terms if `order` is `Ge`, the lesser if it is `Le`.
    pub fn extreme(&self, arena: &mut Arena, order: Signs, other: &Real) -> Option<Real> {
        self.compare(arena, order, other).map(|first| Real::select(arena, first, self, other))
    }

    /// The term, with the value of `fallback` where it has none.
    pub fn or_else(mut self, arena: &mut Arena, fallback: Var) -> Real {
        let defined = arena.or(self.cases.iter().map(|case| case.0));
        let undefined = arena.not(defined);
        self.cases.extend(Real::polynomial(Poly::variable(fallback)).within(arena, undefined));
        Real { total: true, ..self }
    }

    /// `self - other` has one of `signs`.
    pub fn compare(&self, arena: &mut Arena, signs: Signs, other: &Real) -> Option<Bounds> {
        let difference = self.add(arena, &other.negated())?;
        let lower = difference.surely(arena, signs);
        let refuted = (!difference.total).then(|| difference.surely(arena, !signs));
        Some(Bounds { lower, upper: refuted.map_or(lower, |refuted| arena.not(refuted)) })
    }

    /// The term has a value, with one of `signs`.
    fn surely(&self, arena: &mut Arena, signs: Signs) -> Formula {
        let mut cases = Vec::new();
        for (guard, (a, b)) in &self.cases {
            let cleared = signs == -signs || b.as_constant().is_some_and(Signed::is_positive);
            let atom = arena.atom(if cleared { a.clone() } else { a * b }, signs);
            cases.push(arena.and([*guard, atom]));
        }
        arena.or(cases)
    }
}

fn product(a: &Poly, b: &Poly) -> Option<Poly> {
    let fits = |&var: &Var| a.degree(var) + b.degree(var) <= MAX_DEGREE;
    let affordable = a.size().saturating_mul(b.size()) <= MAX_PRODUCT;
    (affordable && b.variables().iter().all(fits)).then(|| a * b)
}

/// An estimate, so that a power is refused before any of it is expanded.
fn power_cost(poly: &Poly, exponent: usize) -> usize {
    let (terms, variables) = (poly.terms(), poly.variables());
    let spans = variables.iter().map(|&var| poly.degree(var) * exponent + 1);
    let choices = (1..terms.len()).fold(1usize, |n, k| n.saturating_mul(exponent + k) / k);
    let count = choices.min(spans.clone().fold(1, usize::saturating_mul));
    let norm: BigInt = terms.iter().map(|term| term.0.abs()).sum();
    let words = 1 + norm.bits().saturating_sub(1) as usize * exponent / 64;
    count.saturating_mul(words).max(spans.sum()).saturating_mul(poly.size() * exponent)
}
