//! Proves identities from their values on a full grid, modulo enough primes.

use super::modular::PRIME_BITS;
use crate::prelude::*;

/// What the bounds need to know of a polynomial.
pub(super) struct Measured {
    terms: Vec<Term>,
    /// The degree in each of the grid's variables.
    degrees: Vec<usize>,
    pub total_degree: usize,
    /// The sum of the coefficients' magnitudes is below 2 to this power.
    pub norm_bits: usize,
}

/// The polynomials of an identity, and bounds on both of its sides.
#[derive(Default)]
pub(super) struct Grid {
    pub variables: Vec<Var>,
    pub polys: Vec<Measured>,
    /// On the degree in each of the first variables. Only these get values.
    pub degrees: Vec<usize>,
    pub total_degree: usize,
    pub norm_bits: usize,
}

/// For each polynomial, its coefficients in the variables that have no value yet.
pub(super) type Arrays<'a> = &'a mut [Vec<u64>];

/// An axis, and the most that the indices of a node may add up to from there on.
type Place = (usize, usize);

/// Whether an identity holds at a point.
type Test<'a> = &'a (dyn Fn(&Field, Arrays) -> bool + Sync);

impl Grid {
    /// The bounds are left to the caller.
    pub fn new(polys: &[&Poly]) -> Grid {
        let variables: BTreeSet<Var> = polys.iter().flat_map(|poly| poly.variables()).collect();
        let variables = Vec::from_iter(variables);
        let measure = |poly: &&Poly| {
            let (terms, total_degree) = (poly.terms(), poly.total_degree(&variables));
            let degrees = variables.iter().map(|&var| poly.degree(var)).collect();
            let norm: BigUint = terms.iter().map(|term| term.0.magnitude()).sum();
            Measured { terms, degrees, total_degree, norm_bits: norm.bits() as usize }
        };
        Grid { polys: polys.iter().map(measure).collect(), variables, ..Grid::default() }
    }

    /// Each prime is a duty. The test at one point does about `cost` operations.
    pub fn check(&self, cost: usize, test: Test, fault: Fault) -> Result<()> {
        let fields = Field::distinct(self.norm_bits / PRIME_BITS + 1)?;
        tasks::duties(fields.len(), |index| {
            spend(self.degrees.iter().map(|degree| degree.saturating_add(1)).chain([cost]))?;
            let (field, total) = (&fields[index], self.total_degree);
            let arrays: Result<Vec<_>> = self.polys.iter().map(|f| self.reduce(f, field)).collect();
            require(self.sweep(field, test, &mut arrays?, (0, total)), fault.clone())
        })
    }

    /// The dense array of coefficients, the first variable varying slowest.
    fn reduce(&self, poly: &Measured, field: &Field) -> Result<Vec<u64>> {
        let sides = poly.degrees.iter().map(|degree| degree + 1);
        spend(sides.clone().chain([1 << 11]))?;
        let mut array = vec![0; sides.clone().product()];
        for term in &poly.terms {
            let axes = self.variables.iter().zip(sides.clone());
            let index = axes.fold(0, |at, (&var, side)| at * side + term_degree(term, &[var]));
            array[index] = field.integer(&term.0);
        }
        Ok(array)
    }

    /// Compares the sides at the nodes that are left.
    fn sweep(&self, field: &Field, test: Test, arrays: Arrays, (axis, budget): Place) -> bool {
        let Some(&degree) = self.degrees.get(axis) else { return test(field, arrays) };
        // Any distinct nodes will do. These avoid the small points at which pivots tend to vanish.
        let first = field.pow(field.small(0x9e37_79b9_7f4a_7c15 >> 4), 101 << (axis % 32));
        let layer = |(all, f): (&Vec<u64>, &Measured)| vec![0; all.len() / (f.degrees[axis] + 1)];
        let mut values: Vec<Vec<u64>> = arrays.iter().zip(&self.polys).map(layer).collect();
        (0..=degree.min(budget)).all(|point| {
            let x = field.add(first, field.small(point as u64));
            for (value, array) in values.iter_mut().zip(&*arrays) {
                let (lower, top) = array.split_at(array.len() - value.len());
                value.copy_from_slice(top);
                for layer in lower.rchunks(top.len()) {
                    let pairs = value.iter_mut().zip(layer);
                    pairs.for_each(|(v, c)| *v = field.add(field.mul(*v, x), *c));
                }
            }
            self.sweep(field, test, &mut values, (axis + 1, budget - point))
        })
    }
}

/// The resultant of `p` and `q` in the main variable of `p` is the product of `powers`.
/// `q` may have no greater variable, and the powers only smaller ones.
pub fn resultant(p: &Poly, q: &Poly, powers: &[(&Poly, u32)], fault: Fault) -> Result<()> {
    let polys: Vec<&Poly> = [p, q].into_iter().chain(powers.iter().map(|power| power.0)).collect();
    let mut grid = Grid::new(&polys);
    let last = grid.variables.len().checked_sub(1).ok_or(Fault::Misplaced)?;
    let (m, n) = (grid.polys[0].degrees[last], grid.polys[1].degrees[last]);
    // A term of the determinant takes n entries from p and m from q.
    let bound = |of: &dyn Fn(&Measured) -> usize, saving: usize| {
        let shares = grid.polys[2..].iter().zip(powers);
        let shares = shares.map(|(f, power)| of(f).saturating_mul(power.1 as usize));
        let left = n * of(&grid.polys[0]) + m * of(&grid.polys[1]);
        left.saturating_sub(saving).max(shares.fold(0, usize::saturating_add))
    };
    grid.total_degree = bound(&|f| f.total_degree, m * n);
    grid.norm_bits = bound(&|f| f.norm_bits, 0);
    let degree = |axis: usize| bound(&|f| f.degrees[axis], 0).min(grid.total_degree);
    grid.degrees = (0..last).map(degree).collect();
    let test = |field: &Field, values: Arrays| {
        let [p, q, factors @ ..] = values else { return false };
        let (numerator, denominator) = field.sylvester(p, q);
        let values = factors.iter().zip(powers).map(|(f, power)| field.pow(f[0], power.1.into()));
        numerator == values.fold(denominator, |a, b| field.mul(a, b))
    };
    grid.check(m * n + 32, &test, fault)
}
