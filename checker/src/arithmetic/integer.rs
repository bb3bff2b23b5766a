//! The operations on integers that take more than linear time, each with its charge.

use std::ops::Deref;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, Zero};

use crate::work::{Metered, spend};

/// An integer of a certificate: `BigInt` with the certificate's notation.
#[derive(Clone, PartialEq, Eq)]
pub struct Integer(pub BigInt);

impl Integer {
    /// A copy of the number.
    pub(crate) fn value(&self) -> BigInt {
        self.0.clone()
    }
}

impl Deref for Integer {
    type Target = BigInt;

    fn deref(&self) -> &BigInt {
        &self.0
    }
}

pub fn words(number: &BigInt) -> usize {
    1 + number.bits() as usize / 64
}

#[inline]
pub fn product(a: &BigInt, b: &BigInt) -> Metered<BigInt> {
    spend([words(a) + 4, words(b) + 4])?;
    Ok(a * b)
}

/// The quotient, rounded towards zero, and the remainder. The divisor must not be zero.
pub fn div_rem(dividend: &BigInt, divisor: &BigInt) -> Metered<(BigInt, BigInt)> {
    let quotient_words = words(dividend).saturating_sub(words(divisor));
    spend([quotient_words + 4, words(divisor) + 4])?;
    Ok(dividend.div_rem(divisor))
}

/// The quotient, rounded towards zero. The divisor must not be zero.
pub fn quotient(dividend: &BigInt, divisor: &BigInt) -> Metered<BigInt> {
    let (quotient, _) = div_rem(dividend, divisor)?;
    Ok(quotient)
}

/// The greatest common divisor, which is not negative.
pub fn gcd(a: &BigInt, b: &BigInt) -> Metered<BigInt> {
    let (small, large) = if a.magnitude() < b.magnitude() { (a, b) } else { (b, a) };
    if small.is_zero() {
        spend([words(large)])?;
        return Ok(large.abs());
    }
    // The library's gcd makes a pass for every few bits of the longer number, so that is cut first.
    let (_, rest) = div_rem(large, small)?;
    if rest.is_zero() {
        return Ok(small.abs());
    }
    spend([words(small), words(small) + 16, 16])?;
    Ok(small.gcd(&rest))
}

/// The least common multiple of two positive numbers.
pub fn lcm(a: &BigInt, b: &BigInt) -> Metered<BigInt> {
    product(a, &quotient(b, &gcd(a, b)?)?)
}
