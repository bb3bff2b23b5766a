//! A polynomial as one in any of its variables: coefficients, derivatives and substitution.

use super::Shape::Powers;
use super::{Poly, Var};
use crate::arithmetic::Rational;
use crate::work::{Metered, spend};

impl Poly {
    /// Applies a map that is linear over the greater variables. It gets the coefficients in `var`.
    /// The caller pays for the pass.
    fn map(&self, var: Var, image: &impl Fn(&[Poly]) -> Metered<Poly>) -> Metered<Poly> {
        match &self.0 {
            Powers(main, coefficients) if *main > var => {
                let mut images = Vec::with_capacity(coefficients.len());
                for coefficient in coefficients {
                    images.push(coefficient.map(var, image)?);
                }
                Ok(Poly::nest(*main, images))
            }
            _ => image(self.outer(var)),
        }
    }

    /// The coefficients in any variable, by rising degree. Never empty.
    pub(crate) fn try_coefficients(&self, var: Var) -> Metered<Vec<Poly>> {
        if self.main_variable() <= Some(var) {
            return Poly::try_clone_all(self.outer(var));
        }
        // Each coefficient takes a pass.
        let degree = self.try_degree(var)?;
        self.pay_for_pass()?;
        spend([degree, self.try_size()?, 32])?;
        let coefficient =
            |i: usize| self.map(var, &|all| Ok(all.get(i).cloned().unwrap_or(Poly::ZERO)));
        (0..=degree).map(coefficient).collect()
    }

    /// The sum of `coefficients[i] * var^i`.
    pub(crate) fn try_from_coefficients(var: Var, coefficients: Vec<Poly>) -> Metered<Poly> {
        if coefficients.iter().all(|c| c.main_variable() < Some(var)) {
            return Ok(Poly::nest(var, coefficients));
        }
        horner(coefficients, &Poly::variable(var))
    }

    pub(crate) fn try_derivative(&self, var: Var) -> Metered<Poly> {
        self.pay_for_pass()?;
        self.map(var, &|coefficients| Ok(Poly::nest(var, Poly::try_differentiate(coefficients)?)))
    }

    /// The coefficients of the derivative, from those of a polynomial, both by rising degree.
    pub(crate) fn try_differentiate(coefficients: &[Poly]) -> Metered<Vec<Poly>> {
        let higher = coefficients.iter().enumerate().skip(1);
        higher.map(|(exponent, coefficient)| coefficient.try_scaled(exponent)).collect()
    }

    /// A positive multiple of the polynomial at `var = value`: the denominator to its degree.
    pub(crate) fn try_substitute(&self, var: Var, value: &Rational) -> Metered<Poly> {
        let degree = self.try_degree(var)?;
        let weight_words = degree.saturating_mul(value.bits()) / 64;
        spend([degree, weight_words, value.words() + degree / 256])?;
        // Weight i is numerator^i * denominator^(degree - i).
        let mut weights = Vec::with_capacity(degree + 1);
        let mut weight = value.denom().pow(degree as u32);
        for _ in 0..degree {
            let next = &weight / value.denom() * value.numer();
            weights.push(Poly::constant(weight));
            weight = next;
        }
        weights.push(Poly::constant(weight));
        // The products pay for the pass: each part of the polynomial is in one.
        self.map(var, &|coefficients| Poly::try_dot(coefficients, &weights))
    }

    /// The polynomial with `image` for `var`.
    pub(crate) fn try_compose(&self, var: Var, image: &Poly) -> Metered<Poly> {
        horner(self.try_coefficients(var)?, image)
    }
}

/// The sum of `coefficients[i] * x^i`.
fn horner(coefficients: Vec<Poly>, x: &Poly) -> Metered<Poly> {
    let mut sum = Poly::ZERO;
    for coefficient in coefficients.into_iter().rev() {
        sum = coefficient.try_plus(&sum, x)?;
    }
    Ok(sum)
}
