//! Interval arithmetic on integers. The caller keeps track of the binary point.

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use super::integer::{quotient, words};
use super::{Rational, Signs};
use crate::work::{Metered, spend};

/// The reals within `radius` of `centre`.
#[derive(Clone, Default)]
pub struct Ball {
    pub centre: BigInt,
    pub radius: BigUint,
}

impl Ball {
    pub fn exact(centre: BigInt) -> Ball {
        Ball { centre, radius: BigUint::ZERO }
    }

    /// Exactly `2^bits * value`.
    pub fn shifted(value: &BigInt, bits: usize) -> Metered<Ball> {
        spend([8 + bits / 64 + words(value)])?;
        Ok(Ball::exact(value << bits))
    }

    /// Contains `2^bits * [low, high]`.
    pub fn enclosing(low: &Rational, high: &Rational, bits: usize) -> Metered<Ball> {
        let low = quotient(&(low.numer() << bits), low.denom())?;
        let high = quotient(&(high.numer() << bits), high.denom())?;
        // Each division, and the halving, is off by less than one.
        let radius = ((&high - &low).magnitude() >> 1u8) + 2u8;
        Ok(Ball { centre: (low + high) >> 1u8, radius })
    }

    /// The length of the longer of the centre and the radius.
    pub fn words(&self) -> usize {
        1 + self.centre.bits().max(self.radius.bits()) as usize / 64
    }

    /// The sign that all its members have, or `Any`.
    pub fn sign(&self) -> Signs {
        if self.radius.is_zero() || *self.centre.magnitude() > self.radius {
            Signs::of(&self.centre)
        } else {
            Signs::Any
        }
    }

    /// The caller pays for it.
    pub fn add(&mut self, other: &Ball) {
        self.centre += &other.centre;
        self.radius += &other.radius;
    }

    /// The caller pays for it.
    pub fn scaled(&self, factor: &BigInt) -> Ball {
        Ball { centre: &self.centre * factor, radius: &self.radius * factor.magnitude() }
    }

    /// The polynomial with these coefficients at `x / 2^bits`, in the coefficients' scale.
    pub fn horner(coefficients: &[Ball], x: &Ball, bits: usize) -> Metered<Ball> {
        let Some((leading, lower)) = coefficients.split_last() else {
            return Ok(Ball::default());
        };
        let greatest_x = x.centre.magnitude() + &x.radius;
        let mut value = leading.clone();
        for coefficient in lower.iter().rev() {
            spend([(value.words() + 8) * (x.words() + 8) + coefficient.words()])?;
            let error = value.centre.magnitude() * &x.radius + &greatest_x * value.radius;
            value = Ball {
                centre: ((value.centre * &x.centre) >> bits) + &coefficient.centre,
                // Each of the two shifts is off by less than one.
                radius: (error >> bits) + 2u8 + &coefficient.radius,
            };
        }
        Ok(value)
    }
}
