//! "The list": each root of the eliminant w gives a solution, and no two give the same.

use std::collections::HashMap;

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::T;
use crate::arithmetic::integer::{gcd, lcm, product, quotient};
use crate::arithmetic::modular::Field;
use crate::arithmetic::{Poly, Var};
use crate::format::{Solutions, Value};
use crate::rules::{Fault, Result, require};
use crate::tasks;
use crate::work::{Metered, spend};

/// How many primes are tried on the discriminant.
const ATTEMPTS: usize = 64;

/// The resultant of w and w' is not zero, even modulo a prime.
pub fn require_simple_roots(eliminant: &Poly) -> Result<()> {
    let n = eliminant.outer_degree(T);
    spend([n, n, ATTEMPTS])?;
    let derivative = eliminant.try_derivative(T)?;
    for field in Field::distinct(ATTEMPTS)? {
        let mut first = residues(&field, eliminant)?;
        let mut second = residues(&field, &derivative)?;
        if field.sylvester(&mut first, &mut second).numerator != 0 {
            return Ok(());
        }
    }
    Err(Fault::NotDistinct)
}

/// The coefficients of a polynomial in `T` alone.
fn residues(field: &Field, poly: &Poly) -> Metered<Vec<u64>> {
    poly.pay_for_pass()?;
    Ok(poly.outer(T).iter().filter_map(Poly::as_constant).map(|c| field.integer(c)).collect())
}

/// At each root of the eliminant, the values solve the system, and give the form that root.
pub fn require_solved(vars: &[Var], data: &Solutions) -> Result<()> {
    require(data.values.len() >= vars.len(), Fault::BadValues)?;
    let (of_variables, of_products) = data.values.split_at(vars.len());
    for (Value(monomial, ..), &var) in of_variables.iter().zip(vars) {
        require(*monomial == Poly::variable(var), Fault::BadValues)?;
    }

    let derivative = data.eliminant.try_derivative(T)?;
    let monomial_one = Poly::constant(1);
    let value_one = Fraction { numerator: &derivative, scale: &BigInt::one() };
    let mut table = HashMap::from([(&monomial_one, value_one)]);
    for Value(monomial, numerator, scale) in &data.values {
        let earlier = table.insert(monomial, Fraction { numerator, scale });
        require(earlier.is_none(), Fault::BadValues)?;
        require(scale.is_positive(), Fault::BadValues)?;
    }
    let values = Values { eliminant: &data.eliminant, derivative: &derivative, table };

    // Products are listed, not computed, because reducing one would need an inverse.
    tasks::duties(of_products.len(), |place| {
        require(values.is_product(&of_products[place])?, Fault::NotASolution)
    })?;
    tasks::duties(data.system.len(), |place| {
        require(values.has_value(&data.system[place], &Poly::ZERO)?, Fault::NotASolution)
    })?;
    require(values.has_value(&data.form, &Poly::variable(T))?, Fault::NotDistinct)
}

/// `numerator / (scale * w')`, with a positive scale.
#[derive(Clone, Copy)]
struct Fraction<'a> {
    numerator: &'a Poly,
    scale: &'a BigInt,
}

/// The values of monomials modulo w.
struct Values<'a> {
    eliminant: &'a Poly,
    derivative: &'a Poly,
    table: HashMap<&'a Poly, Fraction<'a>>,
}

impl<'a> Values<'a> {
    /// "Each monomial of the system and of `form` has a value", and so have a later entry's factors.
    fn of(&self, monomial: &Poly) -> Result<Fraction<'a>> {
        self.table.get(monomial).copied().ok_or(Fault::BadValues)
    }

    /// Whether the entry has the product of the values of its main variable and of the rest.
    fn is_product(&self, Value(monomial, numerator, scale): &Value) -> Result<bool> {
        let var = Poly::variable(monomial.main_variable().ok_or(Fault::BadValues)?);
        let rest = monomial.try_divide(&var)?.ok_or(Fault::BadValues)?;
        let a = self.of(&var)?;
        let b = self.of(&rest)?;
        // Both sides times w'^2 and the least common multiple of their scales.
        let scale_of_ab = product(a.scale, b.scale)?;
        let common = gcd(scale, &scale_of_ab)?;
        let left = a.numerator.try_scaled(quotient(scale, &common)?)?.try_mul(b.numerator)?;
        let minus_factor = self.derivative.try_scaled(-quotient(&scale_of_ab, &common)?)?;
        Ok(left.try_plus(&minus_factor, numerator)?.try_is_multiple_of(self.eliminant)?)
    }

    /// Whether a polynomial in the system's variables has this value.
    fn has_value(&self, poly: &Poly, expected: &Poly) -> Result<bool> {
        // The difference so far is `sum / (scale * w')`.
        let mut sum = expected.try_mul(self.derivative)?.try_neg()?;
        let mut scale = BigInt::one();
        for (coefficient, powers) in poly.try_terms()? {
            let value = self.of(&Poly::try_from_terms([(BigInt::one(), powers)])?)?;
            let common = lcm(&scale, value.scale)?;
            let factor = product(&coefficient, &quotient(&common, value.scale)?)?;
            sum = sum.try_scaled(quotient(&common, &scale)?)?;
            sum.try_add_product(value.numerator, &Poly::constant(factor))?;
            scale = common;
        }
        Ok(sum.try_is_multiple_of(self.eliminant)?)
    }
}
