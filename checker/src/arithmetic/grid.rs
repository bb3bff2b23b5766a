//! Proves identities from their values on a full grid, modulo enough primes.
//!
//! "Resultants" in `docs/calculus/cells.md` says why that is a proof.

use std::collections::BTreeSet;

use num_bigint::BigUint;

use super::integer::words;
use super::modular::{Field, PRIME_BITS};
use super::{Poly, Term, Var};
use crate::rules::{Fault, Result, require};
use crate::tasks;
use crate::work::{Metered, afford, paid, spend};

/// Upper bounds on a polynomial.
pub struct Bounds {
    /// On the degree in each of the grid's variables.
    pub degrees: Vec<usize>,
    pub total_degree: usize,
    /// The sum of the coefficients' magnitudes is below 2 to this power.
    pub norm_bits: usize,
}

/// The polynomials that an identity speaks of.
pub struct Grid {
    /// All their variables, in rising order. An *axis* is a place in this list.
    pub variables: Vec<Var>,
    /// The least bounds on each polynomial.
    pub measures: Vec<Bounds>,
    terms: Vec<Vec<Term>>,
}

/// For each polynomial, the dense array of its coefficients in the variables that have no value
/// yet. The first variable varies slowest.
pub type Arrays = [Vec<u64>];

/// Whether an identity holds at a point. It pays for its own work.
type Test<'a> = dyn Fn(&Field, &mut Arrays) -> Metered<bool> + Sync + 'a;

/// An equation between two polynomials that are not expanded.
pub struct Identity<'a> {
    /// On both sides. Only the variables that have a bound on their degree get values.
    pub bounds: Bounds,
    pub holds_at_point: &'a Test<'a>,
    /// The least that the test pays at one point.
    pub least_cost: usize,
}

impl Grid {
    pub fn new(polys: &[&Poly]) -> Metered<Grid> {
        let mut variables = BTreeSet::new();
        for poly in polys {
            variables.extend(poly.try_variables()?);
        }
        let variables = Vec::from_iter(variables);
        let mut grid = Grid { variables, measures: Vec::new(), terms: Vec::new() };
        for poly in paid(polys)? {
            let terms = poly.try_terms()?;
            grid.measures.push(grid.measure(&terms)?);
            grid.terms.push(terms);
        }
        Ok(grid)
    }

    fn axis(&self, var: Var) -> usize {
        self.variables.partition_point(|&other| other < var)
    }

    fn measure(&self, terms: &[Term]) -> Metered<Bounds> {
        let mut degrees: Vec<usize> = paid(&self.variables)?.map(|_| 0).collect();
        let mut total_degree = 0;
        let mut norm = BigUint::ZERO;
        for (coefficient, powers) in terms {
            for &(var, exponent) in powers {
                let degree = &mut degrees[self.axis(var)];
                *degree = exponent.max(*degree);
            }
            total_degree = total_degree.max(powers.iter().map(|(_, exponent)| exponent).sum());
            norm += coefficient.magnitude();
        }
        Ok(Bounds { degrees, total_degree, norm_bits: norm.bits() as usize })
    }

    /// Requires the identity at every point of the grid, modulo each prime. Each prime is a duty.
    pub fn check(&self, identity: &Identity, fault: Fault) -> Result<()> {
        let Bounds { degrees, total_degree, norm_bits } = &identity.bounds;
        // Their product exceeds 2^(norm_bits + 1), hence every coefficient of the difference.
        let fields = Field::distinct(norm_bits / PRIME_BITS + 1)?;
        tasks::duties(fields.len(), |index| {
            let field = &fields[index];
            let sides = degrees.iter().map(|degree| degree.saturating_add(1));
            afford(sides.chain([identity.least_cost]))?;
            let mut arrays = Vec::new();
            for (terms, measure) in self.terms.iter().zip(&self.measures) {
                arrays.push(self.dense_array(field, terms, &measure.degrees)?);
            }
            require(self.sweep(field, identity, &mut arrays, 0, *total_degree)?, fault.clone())
        })
    }

    fn dense_array(&self, field: &Field, terms: &[Term], degrees: &[usize]) -> Metered<Vec<u64>> {
        // An entry is charged far more than its time, for its memory.
        spend(degrees.iter().map(|degree| degree + 1).chain([1 << 11]))?;
        let mut strides = vec![0; degrees.len()];
        let mut length = 1;
        for (stride, degree) in paid(&mut strides)?.zip(degrees).rev() {
            *stride = length;
            length *= degree + 1;
        }
        let mut array = vec![0; length];
        for (coefficient, powers) in terms {
            spend([words(coefficient)])?;
            let offsets = powers.iter().map(|&(var, exponent)| exponent * strides[self.axis(var)]);
            array[offsets.sum::<usize>()] = field.integer(coefficient);
        }
        Ok(array)
    }

    /// Whether the identity holds at all the points whose indices, from `axis` on, add up to at
    /// most `budget`. The earlier axes have their values.
    fn sweep(
        &self,
        field: &Field,
        identity: &Identity,
        arrays: &mut Arrays,
        axis: usize,
        budget: usize,
    ) -> Metered<bool> {
        let Some(&degree) = identity.bounds.degrees.get(axis) else {
            return (identity.holds_at_point)(field, arrays);
        };
        let last_index = degree.min(budget);
        spend([last_index + 1, arrays.iter().map(Vec::len).sum()])?;
        let mut values = Vec::with_capacity(arrays.len());
        for (array, measure) in arrays.iter().zip(&self.measures) {
            values.push(vec![0; array.len() / (measure.degrees[axis] + 1)]);
        }
        // Any distinct nodes will do. These avoid the small points at which pivots tend to vanish.
        let first_node = field.pow(field.small(0x09e3_779b_97f4_a7c1), 101 << (axis % 32));
        for index in 0..=last_index {
            let node = field.add(first_node, field.small(index as u64));
            for (value, array) in values.iter_mut().zip(&*arrays) {
                evaluate_first_variable(field, array, node, value);
            }
            if !self.sweep(field, identity, &mut values, axis + 1, budget - index)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Horner's rule on the layers of `array`, each of which is as long as `value`.
#[inline]
fn evaluate_first_variable(field: &Field, array: &[u64], node: u64, value: &mut [u64]) {
    let (lower, top) = array.split_at(array.len() - value.len());
    value.copy_from_slice(top);
    for layer in lower.rchunks(top.len()) {
        for (sum, &coefficient) in value.iter_mut().zip(layer) {
            *sum = field.add(field.mul(*sum, node), coefficient);
        }
    }
}
