//! A polynomial as a list of terms.

use num_bigint::BigInt;
use num_traits::Zero;

use super::Shape::{Constant, Powers};
use super::{Poly, Var};
use crate::arithmetic::integer::words;
use crate::work::{Metered, spend};

/// A coefficient, and the variables that it multiplies, each with its exponent.
pub type Term = (BigInt, Vec<(Var, usize)>);

/// The total degree of a term's powers in some variables.
pub fn degree_in(powers: &[(Var, usize)], vars: &[Var]) -> Metered<usize> {
    spend([powers.len() + 1, vars.len()])?;
    Ok(powers.iter().filter(|(var, _)| vars.contains(var)).map(|(_, exponent)| exponent).sum())
}

impl Poly {
    /// The terms in rising lexicographic order, each with its variables rising.
    pub(crate) fn try_terms(&self) -> Metered<Vec<Term>> {
        let mut terms = Vec::new();
        self.push_terms(&mut Vec::new(), &mut terms)?;
        Ok(terms)
    }

    /// Lists the terms, each times the powers in `above`, whose variables are greater and falling.
    fn push_terms(&self, above: &mut Vec<(Var, usize)>, terms: &mut Vec<Term>) -> Metered<()> {
        match &self.0 {
            Constant(value) if value.is_zero() => {}
            Constant(value) => {
                spend([16 + words(value) + 2 * above.len()])?;
                terms.push((value.clone(), above.iter().rev().copied().collect()));
            }
            Powers(main, coefficients) => {
                spend([coefficients.len()])?;
                coefficients[0].push_terms(above, terms)?;
                for (exponent, coefficient) in coefficients.iter().enumerate().skip(1) {
                    above.push((*main, exponent));
                    coefficient.push_terms(above, terms)?;
                    above.pop();
                }
            }
        }
        Ok(())
    }

    /// The sum of the terms. Their variables may come in any order, and more than once.
    pub(crate) fn try_from_terms(terms: impl IntoIterator<Item = Term>) -> Metered<Poly> {
        let mut sum = Poly::ZERO;
        for (coefficient, mut powers) in terms {
            powers.sort_unstable();
            sum.add_term(&Poly::constant(coefficient), &powers)?;
        }
        Ok(sum)
    }

    /// Adds a constant times powers whose variables do not fall.
    fn add_term(&mut self, constant: &Poly, powers: &[(Var, usize)]) -> Metered<()> {
        let Some(&(greatest, _)) = powers.last() else {
            return self.try_add_product(constant, &Poly::constant(1));
        };
        let (lower, own) = powers.split_at(powers.partition_point(|&(var, _)| var < greatest));
        let exponent: usize = own.iter().map(|(_, exponent)| exponent).sum();
        self.edit(greatest, exponent + 1, |sums| sums[exponent].add_term(constant, lower))
    }

    pub(crate) fn try_rename(&self, new_name: impl Fn(Var) -> Var) -> Metered<Poly> {
        let mut terms = self.try_terms()?;
        for (_, powers) in &mut terms {
            for (var, _) in powers {
                *var = new_name(*var);
            }
        }
        Poly::try_from_terms(terms)
    }
}
