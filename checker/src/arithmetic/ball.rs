//! Interval arithmetic on integers. The caller keeps track of the binary point.

use crate::prelude::*;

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

    /// Contains `2^bits * [low, high]`.
    pub fn enclosing(low: &Rational, high: &Rational, bits: usize) -> Ball {
        let scaled = |end: &Rational| (end.numer() << bits) / end.denom();
        let (low, high) = (scaled(low), scaled(high));
        // Each division, and the halving, is off by less than one.
        Ball { radius: ((&high - &low).magnitude() >> 1u8) + 2u8, centre: (low + high) >> 1u8 }
    }

    /// The sign that all its members have, or `Any`.
    pub fn sign(&self) -> Signs {
        let settled = self.radius.is_zero() || *self.centre.magnitude() > self.radius;
        if settled { Signs::of(&self.centre) } else { Signs::Any }
    }

    pub fn add(&mut self, other: &Ball) {
        self.centre += &other.centre;
        self.radius += &other.radius;
    }

    pub fn scaled(&self, factor: &BigInt) -> Ball {
        Ball { centre: &self.centre * factor, radius: &self.radius * factor.magnitude() }
    }

    /// The polynomial with these coefficients at `x / 2^bits`, in the coefficients' scale.
    pub fn horner(coefficients: &[Ball], x: &Ball, bits: usize) -> Result<Ball> {
        let mut falling = coefficients.iter().rev();
        let Ball { mut centre, mut radius } = falling.next().cloned().unwrap_or_default();
        let greatest = x.centre.magnitude() + &x.radius;
        for coefficient in falling {
            spend([words(&centre) + 8, words(&x.centre) + 8])?;
            let error = centre.magnitude() * &x.radius + &greatest * radius;
            // Each shift is off by less than one.
            radius = (error >> bits) + 2u8 + &coefficient.radius;
            centre = ((centre * &x.centre) >> bits) + &coefficient.centre;
        }
        Ok(Ball { centre, radius })
    }
}
