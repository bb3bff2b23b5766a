//! Hermite's counts against known roots, and minors against Laplace's expansion.

use std::collections::BTreeSet;

use certqe_check::Fault;
use certqe_check::arithmetic::minors::weights;
use certqe_check::arithmetic::{Poly, Signs};
use certqe_check::format::{Hermite, Minors, Step, StepId};
use certqe_check::language::{Arena, Formula};
use certqe_check::rules::{Fact, Known};
use certqe_check::unmetered::maximal_minors;
use num_bigint::BigInt;
use quickcheck::{Arbitrary, Gen};

use super::oracle::{determinant, exactly, value};
use super::{Sparse, holds, pick, small};
use crate::build::algebra::{companion, hermite, integer};
use crate::build::{Y, Z, poly};

fn count(arena: &mut Arena, body: Formula, step: Hermite) -> Result<Fact, Fault> {
    let mut known = Known::new(usize::MAX, usize::MAX);
    known.apply(arena, &Step::Same(body))?;
    known.apply(arena, &Step::Hermite(Box::new(step)))?;
    known.fact(StepId(1)).cloned()
}

/// `lead` times `y - root` for each root, which are polynomials in `x`, and inequalities.
#[derive(Clone, Debug)]
struct System {
    lead: Poly,
    roots: Vec<Poly>,
    sides: Vec<(Poly, Signs)>,
}

impl Arbitrary for System {
    fn arbitrary(g: &mut Gen) -> System {
        let root = |g: &mut Gen| poly("x").scaled(pick(g, &[0, 0, 1])) + &Poly::constant(small(g));
        let side = |g: &mut Gen| {
            let side = poly(pick(g, &["y", "y^2 - 1", "x*y + 1", "y^3 - x", "y - x"]));
            (side, pick(g, &[Signs::Lt, Signs::Le, Signs::Gt, Signs::Ge, Signs::Ne]))
        };
        System {
            lead: poly(pick(g, &["1", "-2", "3*x + 1", "y^2 + 1"])),
            roots: (0..pick(g, &[1, 2, 2, 3])).map(|_| root(g)).collect(),
            sides: (0..pick(g, &[0, 1, 1, 2])).map(|_| side(g)).collect(),
        }
    }
}

#[test]
fn a_count_is_that_of_the_roots_that_satisfy_the_inequalities() {
    fn property(System { lead, roots, sides }: System, at_least: u8, generic: bool) {
        let (arena, at_least) = (&mut Arena::default(), u32::from(at_least % 3 + 1));
        let equation = &lead * &Poly::product(roots.iter().map(|root| poly("y") - root));
        let atoms = sides.iter().cloned().chain([(equation.clone(), Signs::Eq)]);
        let atoms: Vec<Formula> = atoms.map(|(poly, signs)| arena.atom(poly, signs)).collect();
        let (body, step) = (arena.and(atoms), hermite(companion(&equation, Y), at_least));
        let fact = count(arena, body, Hermite { generic, ..step }).unwrap();
        assert!(generic || fact.except().is_empty());
        for x in -3..=3 {
            let values = roots.iter().map(|root| i64::try_from(value(root, &[x])).unwrap());
            let solutions: BTreeSet<i64> =
                values.filter(|&y| exactly(arena, body, &[x, y])).collect();
            if fact.except().iter().all(|&poly| value(arena.poly(poly), &[x]) != BigInt::ZERO) {
                let expected = solutions.len() >= at_least as usize;
                assert_eq!(exactly(arena, fact.sides().1, &[x]), expected, "at {x}");
            }
        }
    }
    holds(60, property as fn(_, _, _));
}

/// The sums of the powers of the roots of `z^n + tail[0]*z^(n-1) + ...`, by Newton's identities.
fn power_sums(tail: &[Poly]) -> Vec<Poly> {
    let mut sums = vec![Poly::constant(tail.len())];
    for k in 1..2 * tail.len() - 1 {
        let own = tail.get(k - 1).map_or(Poly::ZERO, |c| c.scaled(k));
        sums.push(-&(Poly::dot(tail, sums[1..].iter().rev()) + &own));
    }
    sums
}

#[test]
fn listed_minors_are_accepted_only_if_they_are_right() {
    fn property(a: Sparse<2>, b: Sparse<1>, c: Sparse<1>, Sparse(error): Sparse<2>, size: u8) {
        let tail = &[b.0.scaled(1u64 << 40), a.0, c.0, poly("x - 3")][..usize::from(size % 4 + 1)];
        let equation = tail.iter().fold(poly("1"), |sum, c| &sum * &poly("z") + c);
        let sums = power_sums(tail);
        let minor = |k: usize| determinant(&Vec::from_iter(sums.windows(k).take(k).map(Vec::from)));
        let mut minors: Vec<Poly> = (1..=tail.len()).map(minor).collect();
        let verdict = |minors: &[Poly]| {
            let listed = Minors {
                scales: vec![poly("1"); tail.len()],
                divisor: integer(1),
                roots: Vec::new(),
                minors: minors.iter().map(|minor| (integer(1), minor.clone())).collect(),
            };
            let (arena, step) = (&mut Arena::default(), hermite(companion(&equation, Z), 1));
            let body = arena.atom(equation.clone(), Signs::Eq);
            count(arena, body, Hermite { minors: vec![Some(listed)], ..step }).err()
        };
        assert_eq!(verdict(&minors), minors.contains(&Poly::ZERO).then_some(Fault::FalseMinors));
        minors[usize::from(size / 4) % tail.len()]
            .add_product(&error, &poly("4611685941117976577"));
        assert!(error.is_zero() || verdict(&minors) == Some(Fault::FalseMinors));
    }
    holds(16, property as fn(_, _, _, _, _));
}

#[test]
fn maximal_minors_are_determinants() {
    fn property(seed: u8) {
        let g = &mut Gen::from_size_and_seed(12, seed.into());
        let mut row = |_| Vec::from_iter((0..4).map(|_| Sparse::<1>::arbitrary(g).0));
        let rows = [0, 1, 2].map(&mut row);
        let without = |j: usize| rows.each_ref().map(|row| [&row[..j], &row[j + 1..]].concat());
        let normal = |minors: Vec<Poly>| {
            let present = minors.into_iter().filter(|minor| !minor.is_zero());
            Vec::from_iter(present.map(|minor| minor.normalise().0))
        };
        let expected = (0..4).rev().map(|j| determinant(&without(j))).collect();
        assert_eq!(normal(maximal_minors(&rows)), normal(expected));
    }
    holds(20, property as fn(_));
}

#[test]
fn weights_bound_every_entry() {
    fn property(entries: Vec<u8>) {
        let size = |i: usize, j: usize| entries.get(i * (i + 1) / 2 + j).map_or(0, |&e| e.into());
        let sizes = Vec::from_iter((0..4).map(|i| Vec::from_iter((0..=i).map(|j| size(i, j)))));
        let weights = weights(&sizes);
        assert!((0..4).all(|i| (0..=i).all(|j| 2 * size(i, j) <= weights[i] + weights[j])));
    }
    holds(30, property as fn(_));
}
