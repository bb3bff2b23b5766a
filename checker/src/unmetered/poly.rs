//! Polynomial arithmetic that cannot fail.

use std::borrow::Borrow;
use std::collections::BTreeSet;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;

use super::unmetered;
use crate::arithmetic::{Poly, Rational, Signs, Term, Var};

impl Poly {
    pub fn from_coefficients(var: Var, coefficients: Vec<Poly>) -> Poly {
        unmetered(|| Poly::try_from_coefficients(var, coefficients))
    }

    pub fn from_terms(terms: impl IntoIterator<Item = Term>) -> Poly {
        unmetered(|| Poly::try_from_terms(terms))
    }

    pub fn terms(&self) -> Vec<Term> {
        unmetered(|| self.try_terms())
    }

    pub fn size(&self) -> usize {
        unmetered(|| self.try_size())
    }

    pub fn variables(&self) -> BTreeSet<Var> {
        unmetered(|| self.try_variables())
    }

    pub fn is_in(&self, vars: &[Var]) -> bool {
        unmetered(|| self.try_is_in(vars))
    }

    pub fn degree(&self, var: Var) -> usize {
        unmetered(|| self.try_degree(var))
    }

    pub fn total_degree(&self, vars: &[Var]) -> usize {
        unmetered(|| self.try_total_degree(vars))
    }

    pub fn coefficients(&self, var: Var) -> Vec<Poly> {
        unmetered(|| self.try_coefficients(var))
    }

    pub fn derivative(&self, var: Var) -> Poly {
        unmetered(|| self.try_derivative(var))
    }

    pub fn substitute(&self, var: Var, value: &Rational) -> Poly {
        unmetered(|| self.try_substitute(var, value))
    }

    pub fn compose(&self, var: Var, image: &Poly) -> Poly {
        unmetered(|| self.try_compose(var, image))
    }

    pub fn rename(&self, new_name: impl Fn(Var) -> Var) -> Poly {
        unmetered(|| self.try_rename(new_name))
    }

    pub fn add_product(&mut self, a: &Poly, b: &Poly) {
        unmetered(|| self.try_add_product(a, b))
    }

    pub fn plus(self, a: &Poly, b: &Poly) -> Poly {
        unmetered(|| self.try_plus(a, b))
    }

    pub fn scaled(&self, factor: impl Into<BigInt>) -> Poly {
        unmetered(|| self.try_scaled(factor))
    }

    pub fn dot<'a>(a: &[Poly], b: impl IntoIterator<Item = &'a Poly>) -> Poly {
        unmetered(|| Poly::try_dot(a, b))
    }

    pub fn product<P: Borrow<Poly>>(factors: impl IntoIterator<Item = P>) -> Poly {
        unmetered(|| Poly::try_product(factors))
    }

    pub fn pow(&self, exponent: usize) -> Poly {
        unmetered(|| self.try_pow(exponent))
    }

    pub fn normalise(self) -> (Poly, Signs) {
        unmetered(|| self.try_normalise())
    }

    pub fn divide(&self, divisor: &Poly) -> Option<Poly> {
        unmetered(|| self.try_divide(divisor))
    }

    pub fn pseudo_remainder(&self, divisor: &Poly, var: Var) -> Poly {
        unmetered(|| self.try_pseudo_remainder(divisor, var))
    }

    pub fn resultant(&self, other: &Poly, var: Var) -> Option<Poly> {
        unmetered(|| self.try_resultant(other, var))
    }
}

impl Add<&Poly> for Poly {
    type Output = Poly;

    fn add(self, other: &Poly) -> Poly {
        unmetered(|| self.try_add(other))
    }
}

impl Sub<&Poly> for Poly {
    type Output = Poly;

    fn sub(self, other: &Poly) -> Poly {
        unmetered(|| self.try_sub(other))
    }
}

impl Mul<&Poly> for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        unmetered(|| self.try_mul(other))
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        unmetered(|| self.try_neg())
    }
}
