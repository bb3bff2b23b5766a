//! Sums, products and powers of polynomials.

use std::borrow::Borrow;
use std::{iter, mem};

use num_bigint::BigInt;

use super::Shape::{Constant, Powers};
use super::{Poly, Var};
use crate::arithmetic::integer::{product, words};
use crate::work::{Metered, spend};

/// From this exponent on, a power pays for an estimate first, so that a huge one is never begun.
const HIGH_POWER: usize = 16;

/// A carry may run through a whole sum. The charge for a product covers so many words of that.
const SHORT_CARRY: usize = 32;

impl Poly {
    /// Changes the terms without a greater variable, by at least `length` coefficients in `var`.
    /// Only here does a polynomial grow. A long list costs the square of its length.
    pub(super) fn edit(
        &mut self,
        var: Var,
        length: usize,
        change: impl FnOnce(&mut [Poly]) -> Metered<()>,
    ) -> Metered<()> {
        if let Powers(main, coefficients) = &mut self.0
            && *main > var
        {
            spend([1])?;
            return coefficients[0].edit(var, length, change);
        }
        let growth = length.saturating_sub(self.outer(var).len());
        spend([growth, 16 + length / 1024])?;
        let mut coefficients = mem::replace(self, Poly::ZERO).into_outer(var);
        coefficients.resize(coefficients.len() + growth, Poly::ZERO);
        change(&mut coefficients)?;
        *self = Poly::nest(var, coefficients);
        Ok(())
    }

    /// Adds `a * b`. All ring operations come down to this one. An error leaves `self` of no use.
    pub(crate) fn try_add_product(&mut self, a: &Poly, b: &Poly) -> Metered<()> {
        if a.is_zero() || b.is_zero() {
            return spend([1]);
        }
        if let (Constant(sum), Constant(a), Constant(b)) = (&mut self.0, &a.0, &b.0) {
            let term = product(a, b)?;
            if words(sum) > words(&term) + SHORT_CARRY {
                spend([words(sum) / 2])?;
            }
            *sum += term;
            return Ok(());
        }
        let top = a.main_variable().max(b.main_variable());
        if let Powers(main, coefficients) = &mut self.0
            && Some(*main) > top
        {
            spend([1])?;
            return coefficients[0].try_add_product(a, b);
        }
        // One of the factors has a variable, or an earlier case would have applied.
        let var = top.unwrap_or_default();
        let (a, b) = (a.outer(var), b.outer(var));
        self.edit(var, a.len() + b.len() - 1, |sums| add_convolution(sums, a, b))
    }

    /// `self + a * b`.
    pub(crate) fn try_plus(mut self, a: &Poly, b: &Poly) -> Metered<Poly> {
        self.try_add_product(a, b)?;
        Ok(self)
    }

    pub(crate) fn try_add(self, other: &Poly) -> Metered<Poly> {
        self.try_plus(other, &Poly::constant(1))
    }

    pub(crate) fn try_sub(self, other: &Poly) -> Metered<Poly> {
        self.try_plus(other, &Poly::constant(-1))
    }

    pub(crate) fn try_mul(&self, other: &Poly) -> Metered<Poly> {
        Poly::ZERO.try_plus(self, other)
    }

    pub(crate) fn try_scaled(&self, factor: impl Into<BigInt>) -> Metered<Poly> {
        self.try_mul(&Poly::constant(factor))
    }

    pub(crate) fn try_neg(&self) -> Metered<Poly> {
        self.try_scaled(-1)
    }

    /// The sum of the products of like entries.
    pub(crate) fn try_dot<'a>(a: &[Poly], b: impl IntoIterator<Item = &'a Poly>) -> Metered<Poly> {
        let mut sum = Poly::ZERO;
        for (a, b) in a.iter().zip(b) {
            sum.try_add_product(a, b)?;
        }
        Ok(sum)
    }

    pub(crate) fn try_product<P: Borrow<Poly>>(
        factors: impl IntoIterator<Item = P>,
    ) -> Metered<Poly> {
        let mut product = Poly::constant(1);
        for factor in factors {
            product = product.try_mul(factor.borrow())?;
        }
        Ok(product)
    }

    pub(crate) fn try_pow(&self, exponent: usize) -> Metered<Poly> {
        if exponent >= HIGH_POWER {
            // The terms of the result fill a simplex of about this dimension.
            let other_terms = self.try_terms()?.len().saturating_sub(1);
            let dimension = self.try_variables()?.len().min(other_terms);
            let terms = (1..=dimension).fold(1usize, |n, k| n.saturating_mul(exponent + k) / k);
            spend([terms, exponent, self.try_size()?, 1 + exponent / 64])?;
        }
        Poly::try_product(iter::repeat_n(self, exponent))
    }
}

/// Adds `a[i] * b[j]` to `sums[i + j]`.
fn add_convolution(sums: &mut [Poly], a: &[Poly], b: &[Poly]) -> Metered<()> {
    for (i, a) in a.iter().enumerate() {
        if a.is_zero() {
            spend([1])?;
            continue;
        }
        spend([b.len()])?;
        for (sum, b) in sums[i..].iter_mut().zip(b) {
            if !b.is_zero() {
                sum.try_add_product(a, b)?;
            }
        }
    }
    Ok(())
}
