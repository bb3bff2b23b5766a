//! What the checker computes, against independent evaluation. Every run tries the same cases.

mod counts;
mod notation;
pub mod oracle;
mod polynomials;
mod resultants;
mod roots;
mod signs;
mod smtlib;
mod substitution;
mod terms;

use certqe_check::arithmetic::{Poly, Var};
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};

fn holds(cases: u64, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(12, 1)).tests(cases).quickcheck(property);
}

fn pick<T: Clone>(g: &mut Gen, options: &[T]) -> T {
    g.choose(options).unwrap().clone()
}

/// Small, and often zero, so that degenerate cases are common.
fn small(g: &mut Gen) -> i64 {
    pick(g, &[-3, -2, -1, -1, 0, 0, 0, 1, 1, 2, 3])
}

/// Small values of the variables, by their numbers.
#[derive(Clone, Debug)]
struct Point([i64; 5]);

impl Arbitrary for Point {
    fn arbitrary(g: &mut Gen) -> Point {
        Point(std::array::from_fn(|_| small(g)))
    }
}

/// A few terms in the first `N` variables, of degree at most 3 in each.
#[derive(Clone, Debug)]
struct Sparse<const N: Var>(Poly);

impl<const N: Var> Arbitrary for Sparse<N> {
    fn arbitrary(g: &mut Gen) -> Sparse<N> {
        let count = pick(g, &[1, 2, 3, 4, 6]);
        let term =
            |_| (small(g).into(), (0..N).map(|v| (v, pick(g, &[0, 0, 1, 1, 2, 3]))).collect());
        Sparse(Poly::from_terms((0..count).map(term)))
    }
}
