//! Resultants by expansion and on the grid, against Sylvester's determinant.

use certqe_check::Fault;
use certqe_check::arithmetic::{Integer, Poly};
use certqe_check::format::{Cells, Resultant};
use quickcheck::TestResult;

use super::oracle::determinant;
use super::{Sparse, holds};
use crate::build::tree::{answer, cells, check, leaf};
use crate::build::{Z, poly};

fn sylvester(p: &Poly, q: &Poly) -> Poly {
    let mut rows = Vec::new();
    for (poly, count) in [(p, q.degree(Z)), (q, p.degree(Z))] {
        let falling: Vec<Poly> = poly.coefficients(Z).into_iter().rev().collect();
        let zeros = |count| vec![Poly::ZERO; count];
        rows.extend((0..count).map(|i| [zeros(i), falling.clone(), zeros(count - 1 - i)].concat()));
    }
    determinant(&rows)
}

/// Whether a proof that lists `claimed` as the resultant is accepted.
fn accepts(p: &Poly, q: &Poly, claimed: &Poly, on_grid: bool) -> bool {
    let (constant, factors) =
        claimed.as_constant().map_or((1.into(), vec![(2, 1)]), |c| (c.clone(), vec![]));
    let of = (0, u32::from(p != q));
    let verdict = check(Cells {
        polynomials: vec![p.clone(), q.clone(), claimed.clone()],
        products: Vec::new(),
        resultants: vec![Resultant { of, factors, constant: on_grid.then_some(Integer(constant)) }],
        ..cells("true", "true", answer("", leaf("")), &[])
    });
    assert!(matches!(verdict, Ok(_) | Err(Fault::FalseResultant { .. })), "{verdict:?}");
    verdict.is_ok()
}

fn all_ways_agree(p: &Poly, q: &Poly, error: &Poly) -> TestResult {
    if p.degree(Z) == 0 || q.degree(Z) == 0 {
        return TestResult::discard();
    }
    let second = if p == q { p.derivative(Z) } else { q.clone() };
    let (expected, expanded) = (sylvester(p, &second), p.resultant(&second, Z).unwrap());
    assert!(expanded == expected || -&expanded == expected, "{expanded} for {expected}");
    for on_grid in [false, true] {
        assert_eq!(accepts(p, q, &expected, on_grid), !expected.is_zero());
    }
    let wrong = expected.clone() + error;
    assert!(error.is_zero() || !accepts(p, q, &wrong, true));
    assert!(wrong.clone().normalise().0 == expected.normalise().0 || !accepts(p, q, &wrong, false));
    TestResult::passed()
}

#[test]
fn resultants() {
    fn property(Sparse(p): Sparse<3>, Sparse(q): Sparse<3>, error: Sparse<2>) -> TestResult {
        all_ways_agree(&p, &q, &error.0)
    }
    holds(150, property as fn(_, _, _) -> _);
}

#[test]
fn discriminants() {
    fn property(Sparse(p): Sparse<3>, error: Sparse<2>) -> TestResult {
        all_ways_agree(&p, &p, &error.0)
    }
    holds(100, property as fn(_, _) -> _);
}

/// The leading coefficients vanish at points of the grid, singly and together.
#[test]
fn degrees_that_drop_on_the_grid() {
    fn property(Sparse(p): Sparse<3>, Sparse(q): Sparse<3>, error: Sparse<2>) -> TestResult {
        let raised = |low: Poly, lead| &poly(lead) * &poly("z").pow(low.degree(Z) + 1) + &low;
        all_ways_agree(&raised(p, "x^2 - x"), &raised(q, "x*y - 2*x"), &error.0)
    }
    holds(40, property as fn(_, _, _) -> _);
}

#[test]
fn coefficients_that_need_many_primes() {
    fn property(Sparse(p): Sparse<3>, Sparse(q): Sparse<3>, error: Sparse<2>) -> TestResult {
        let large = &p * &poly("3^90") + &poly("z - 7^50");
        all_ways_agree(&large, &q, &(&error.0 * &poly("4611685941117976577")))
    }
    holds(40, property as fn(_, _, _) -> _);
}
