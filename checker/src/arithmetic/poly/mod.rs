//! Polynomials over the integers, in recursive form: the greatest variable is the outermost.
//!
//! A method whose name starts with `try_` charges its work. The others here take constant time.

mod division;
mod ring;
mod substitution;
mod terms;

use std::collections::BTreeSet;
use std::slice;

use num_bigint::BigInt;
use num_traits::Zero;

use self::Shape::{Constant, Powers};
pub use self::terms::{Term, degree_in};
use super::integer::words;
use crate::work::{Metered, spend};

/// A variable, by its number.
pub type Var = u32;

/// A polynomial. Equal polynomials have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Poly(Shape);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Constant(BigInt),
    /// At least two coefficients, by rising degree, in smaller variables. The last is not zero.
    Powers(Var, Vec<Poly>),
}

impl Poly {
    pub const ZERO: Poly = Poly(Constant(BigInt::ZERO));

    pub fn constant(value: impl Into<BigInt>) -> Poly {
        Poly(Constant(value.into()))
    }

    pub fn variable(var: Var) -> Poly {
        Poly(Powers(var, vec![Poly::ZERO, Poly::constant(1)]))
    }

    /// The sum of `coefficients[i] * var^i`. The coefficients must be in smaller variables.
    fn nest(var: Var, mut coefficients: Vec<Poly>) -> Poly {
        while coefficients.last().is_some_and(Poly::is_zero) {
            coefficients.pop();
        }
        if coefficients.len() > 1 {
            Poly(Powers(var, coefficients))
        } else {
            coefficients.pop().unwrap_or(Poly::ZERO)
        }
    }

    pub fn is_zero(&self) -> bool {
        self.as_constant().is_some_and(Zero::is_zero)
    }

    pub fn as_constant(&self) -> Option<&BigInt> {
        match &self.0 {
            Constant(value) => Some(value),
            Powers(..) => None,
        }
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.as_constant().is_some()
    }

    /// The greatest variable that occurs.
    pub fn main_variable(&self) -> Option<Var> {
        match self.0 {
            Constant(_) => None,
            Powers(main, _) => Some(main),
        }
    }

    /// The coefficients in `var` by rising degree, where no greater variable occurs. Never empty.
    pub fn outer(&self, var: Var) -> &[Poly] {
        match &self.0 {
            Powers(main, coefficients) if *main == var => coefficients,
            _ => slice::from_ref(self),
        }
    }

    /// Like `outer`, by value.
    fn into_outer(self, var: Var) -> Vec<Poly> {
        match self.0 {
            Powers(main, coefficients) if main == var => coefficients,
            _ => vec![self],
        }
    }

    /// The degree in `var`, where no greater variable occurs.
    pub(crate) fn outer_degree(&self, var: Var) -> usize {
        self.outer(var).len() - 1
    }

    /// The last of `outer`.
    pub fn leading(&self, var: Var) -> &Poly {
        self.outer(var).last().unwrap_or(self)
    }

    /// The words in its integers, zeros included, and `overhead` more for each of them.
    fn footprint(&self, overhead: usize) -> usize {
        match &self.0 {
            Constant(value) => words(value) + overhead,
            Powers(_, coefficients) => coefficients.iter().map(|c| c.footprint(overhead)).sum(),
        }
    }

    /// Pays for one pass over all its integers.
    pub(crate) fn pay_for_pass(&self) -> Metered<()> {
        spend([self.footprint(8)])
    }

    pub(crate) fn try_clone(&self) -> Metered<Poly> {
        self.pay_for_pass()?;
        Ok(self.clone())
    }

    pub(crate) fn try_clone_all(polys: &[Poly]) -> Metered<Vec<Poly>> {
        polys.iter().map(Poly::try_clone).collect()
    }

    /// The words in its integers, zeros included.
    pub(crate) fn try_size(&self) -> Metered<usize> {
        let size = self.footprint(0);
        spend([size])?;
        Ok(size)
    }

    pub(crate) fn try_variables(&self) -> Metered<BTreeSet<Var>> {
        let mut variables = BTreeSet::new();
        self.add_variables_to(&mut variables)?;
        Ok(variables)
    }

    fn add_variables_to(&self, variables: &mut BTreeSet<Var>) -> Metered<()> {
        if let Powers(main, coefficients) = &self.0 {
            spend([coefficients.len() + 8])?;
            variables.insert(*main);
            for coefficient in coefficients {
                coefficient.add_variables_to(variables)?;
            }
        }
        Ok(())
    }

    /// Whether it has no other variables.
    pub(crate) fn try_is_in(&self, vars: &[Var]) -> Metered<bool> {
        let own = self.try_variables()?;
        spend([own.len(), vars.len()])?;
        Ok(own.iter().all(|var| vars.contains(var)))
    }

    /// Whether `var` occurs.
    pub(crate) fn try_mentions(&self, var: Var) -> Metered<bool> {
        match &self.0 {
            Powers(main, coefficients) if *main > var => {
                spend([coefficients.len()])?;
                for coefficient in coefficients {
                    if coefficient.try_mentions(var)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            _ => Ok(self.main_variable() == Some(var)),
        }
    }

    pub(crate) fn try_degree(&self, var: Var) -> Metered<usize> {
        match &self.0 {
            Powers(main, coefficients) if *main > var => {
                spend([coefficients.len()])?;
                let mut degree = 0;
                for coefficient in coefficients {
                    degree = degree.max(coefficient.try_degree(var)?);
                }
                Ok(degree)
            }
            _ => Ok(self.outer_degree(var)),
        }
    }

    /// The greatest sum of the exponents of `vars` in a term, or 0 if there is no term.
    pub(crate) fn try_total_degree(&self, vars: &[Var]) -> Metered<usize> {
        let Powers(main, coefficients) = &self.0 else {
            return Ok(0);
        };
        spend([coefficients.len() + vars.len()])?;
        let weight = usize::from(vars.contains(main));
        let mut degree = 0;
        for (exponent, coefficient) in coefficients.iter().enumerate() {
            if !coefficient.is_zero() {
                degree = degree.max(weight * exponent + coefficient.try_total_degree(vars)?);
            }
        }
        Ok(degree)
    }
}
