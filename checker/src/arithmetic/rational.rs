//! The fractions of a certificate: `BigRational` with the certificate's notation and a safe order.

use std::cmp::Ordering;
use std::ops::Deref;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::integer::product;
use crate::work::{Metered, spend};

/// A rational number with a positive denominator.
///
/// It stays as it is written. The format allows any terms, and the gcd that finds the lowest takes
/// quadratic time.
#[derive(Clone, Eq)]
pub struct Rational(BigRational);

impl Rational {
    /// `None` unless the denominator is positive.
    pub fn new(numerator: BigInt, denominator: BigInt) -> Option<Rational> {
        if !denominator.is_positive() {
            return None;
        }
        Some(Rational(BigRational::new_raw(numerator, denominator)))
    }

    /// `numerator / 2^bits`.
    pub fn dyadic(numerator: BigInt, bits: usize) -> Rational {
        Rational(BigRational::new_raw(numerator, BigInt::one() << bits))
    }

    /// The length of the longer of the numerator and the denominator.
    pub fn bits(&self) -> usize {
        self.numer().bits().max(self.denom().bits()) as usize
    }

    pub(crate) fn words(&self) -> usize {
        1 + self.bits() / 64
    }

    pub(crate) fn try_clone(&self) -> Metered<Rational> {
        spend([self.words() + 8, 2])?;
        Ok(self.clone())
    }

    /// `self < other`, with the work charged.
    pub(crate) fn is_below(&self, other: &Rational) -> Metered<bool> {
        Ok(product(self.numer(), other.denom())? < product(other.numer(), self.denom())?)
    }

    /// `self <= other`, with the work charged.
    pub(crate) fn is_at_most(&self, other: &Rational) -> Metered<bool> {
        Ok(!other.is_below(self)?)
    }
}

impl Deref for Rational {
    type Target = BigRational;

    fn deref(&self) -> &BigRational {
        &self.0
    }
}

/// By cross-multiplication. `BigRational`'s own order recurses once for each term that two
/// continued fractions share, so two close numbers could overflow the stack.
impl Ord for Rational {
    fn cmp(&self, other: &Rational) -> Ordering {
        (self.numer() * other.denom()).cmp(&(other.numer() * self.denom()))
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Rational {
    fn eq(&self, other: &Rational) -> bool {
        self.cmp(other).is_eq()
    }
}
