//! What a `Boundary` step has established for the bodies `Sample` of its tree.

use std::collections::BTreeMap;

use crate::arithmetic::Rational;
use crate::format::{Local, Reading};
use crate::work::{Metered, spend};

/// The problem is constant on each open cell on which the boundary polynomials keep their signs,
/// and has these values. For a plain `Cells` step it is empty.
#[derive(Default)]
pub struct Decided<'a> {
    /// The sign of each boundary polynomial.
    pub(super) readings: Vec<Reading>,
    values: BTreeMap<Vec<&'a Rational>, bool>,
    /// The words of the longest coordinate among them.
    longest: usize,
}

impl<'a> Decided<'a> {
    pub fn with_boundary(polys: &[Local]) -> Decided<'a> {
        let readings = polys.iter().map(|&poly| Reading::S(poly)).collect();
        Decided { readings, ..Decided::default() }
    }

    pub fn insert(&mut self, point: &'a [Rational], value: bool) -> Metered<()> {
        let point = Vec::from_iter(point);
        self.pay_for_search(&point)?;
        self.longest = point.iter().map(|x| x.words()).fold(self.longest, Ord::max);
        self.values.insert(point, value);
        Ok(())
    }

    pub(super) fn value_at(&self, point: &[&'a Rational]) -> Metered<Option<bool>> {
        self.pay_for_search(point)?;
        Ok(self.values.get(point).copied())
    }

    /// Each comparison multiplies a coordinate by a listed one, twice.
    fn pay_for_search(&self, point: &[&Rational]) -> Metered<()> {
        // The map scans each of its nodes, which takes more comparisons than bisection.
        let comparisons = 4 * ((self.values.len() + 1).ilog2() as usize + 1);
        spend([comparisons, 2, point.iter().map(|x| x.words() + 4).sum(), self.longest + 4])
    }
}
