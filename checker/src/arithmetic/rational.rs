//! Fractions that are only compared and substituted, so they are never brought to lowest terms.

use std::cmp::Ordering;

use crate::prelude::*;

/// A rational number with a positive denominator.
#[derive(Clone, Eq)]
pub struct Rational {
    numerator: BigInt,
    denominator: BigInt,
}

impl Rational {
    /// `None` unless the denominator is positive.
    pub fn new(numerator: BigInt, denominator: BigInt) -> Option<Rational> {
        denominator.is_positive().then_some(Rational { numerator, denominator })
    }

    /// `numerator / 2^bits`.
    pub fn dyadic(numerator: BigInt, bits: usize) -> Rational {
        Rational { numerator, denominator: BigInt::one() << bits }
    }

    pub fn numerator(&self) -> &BigInt {
        &self.numerator
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    /// The length of the longer of the two.
    pub fn bits(&self) -> usize {
        self.numerator.bits().max(self.denominator.bits()) as usize
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Rational) -> Ordering {
        (&self.numerator * &other.denominator).cmp(&(&other.numerator * &self.denominator))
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
