//! Intervals around the value of a polynomial at a sample, to any precision.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use super::{Algebraic, Sample};
use crate::arithmetic::ball::Ball;
use crate::arithmetic::{Poly, Rational, Signs, Var};
use crate::limits::MAX_PRECISION;
use crate::rules::{Fault, Result, require};
use crate::work::Metered;

/// The precision of a first attempt.
pub const START_BITS: usize = 60;

/// The precisions to try, in rising order.
pub fn precisions() -> impl Iterator<Item = usize> {
    (0..).map(|step| START_BITS << step).take_while(|&bits| bits <= MAX_PRECISION)
}

/// `ball` contains `2^bits` times a coordinate.
#[derive(Default)]
pub struct Enclosure {
    /// `None` until there is a ball.
    bits: Option<usize>,
    ball: Ball,
}

impl Sample {
    /// Encloses the coefficients on the line above, all times one positive number.
    pub fn enclose_coefficients(&mut self, poly: &Poly, bits: usize) -> Result<Vec<Ball>> {
        let coefficients = poly.outer(self.level());
        let are_integers = coefficients.iter().all(Poly::is_constant);
        self.enclose_all(coefficients, if are_integers { 0 } else { bits })
    }

    fn enclose_all(&mut self, polys: &[Poly], bits: usize) -> Result<Vec<Ball>> {
        let mut balls = Vec::with_capacity(polys.len());
        for poly in polys {
            balls.push(self.enclose(poly, bits)?);
        }
        Ok(balls)
    }

    /// Encloses `2^bits` times the value.
    pub(super) fn enclose(&mut self, poly: &Poly, bits: usize) -> Result<Ball> {
        if let Some(value) = poly.as_constant() {
            return Ok(Ball::shifted(value, bits)?);
        }
        let var = poly.main_variable().ok_or(Fault::Misplaced)?;
        let coordinate = self.coordinates.get(var as usize).ok_or(Fault::Misplaced)?;
        if coordinate.enclosure.bits != Some(bits) {
            let ball = self.narrow(var, bits)?;
            self.coordinates[var as usize].enclosure = Enclosure { bits: Some(bits), ball };
        }
        // The coefficients are in earlier coordinates, so this leaves that enclosure alone.
        let coefficients = self.enclose_all(poly.outer(var), bits)?;
        Ok(Ball::horner(&coefficients, &self.coordinates[var as usize].enclosure.ball, bits)?)
    }

    /// Encloses a coordinate to about `bits`, by Abbott's quadratic interval refinement.
    /// Only `Algebraic::probe` matters for soundness; the rest chooses where to look.
    fn narrow(&mut self, var: Var, bits: usize) -> Result<Ball> {
        let mut number = self.algebraic(var)?.clone();
        let mut f = Approximation { coefficients: Vec::new(), bits: bits + START_BITS };
        // The next step tries to gain so many bits.
        let mut gain = 2usize;
        loop {
            let spare_bits = f.bits - bits;
            let Ball { centre, radius } = Ball::enclosing(&number.low, &number.high, f.bits)?;
            if radius.bits() as usize <= spare_bits + 2 {
                let ball = Ball::enclosing(&number.low, &number.high, bits)?;
                *self.algebraic(var)? = number;
                return Ok(ball);
            }
            if f.coefficients.is_empty() {
                require(f.bits <= MAX_PRECISION, Fault::TooPrecise)?;
                f.coefficients = self.enclose_all(number.poly.outer(var), f.bits)?;
            }

            // Try to catch the root between two points beside the zero of the secant.
            let radius = BigInt::from(radius);
            let left = f.at(&centre - &radius)?.centre.abs();
            let right = f.at(&centre + &radius)?.centre.abs();
            let secant = &centre + &radius * (&left - &right) / (left + right + BigInt::one());
            let step = (&radius >> gain).max(BigInt::one() << spare_bits);
            let before = number.probe(&f, &secant - &step)?;
            let after = number.probe(&f, &secant + &step)?;
            if before * after == Signs::Lt {
                gain = gain.saturating_mul(2);
                continue;
            }

            // Failing that, bisect. A sign that is not settled asks for more precision.
            gain = (gain / 2).max(2);
            let middle = number.probe(&f, centre)?;
            if middle.meets(Signs::Eq) || before == Signs::Any || after == Signs::Any {
                f = Approximation { coefficients: Vec::new(), bits: f.bits + f.bits / 2 };
            }
        }
    }
}

/// A coordinate's polynomial over the earlier coordinates, with `bits` after the binary point.
struct Approximation {
    /// Empty until they are needed.
    coefficients: Vec<Ball>,
    bits: usize,
}

impl Approximation {
    /// The value at `x / 2^bits`.
    fn at(&self, x: BigInt) -> Metered<Ball> {
        Ball::horner(&self.coefficients, &Ball::exact(x), self.bits)
    }
}

impl Algebraic {
    /// The sign of its polynomial `f` at `x / 2^bits`. If that point is inside the interval, and
    /// has the sign of one end, it becomes that end.
    fn probe(&mut self, f: &Approximation, x: BigInt) -> Metered<Signs> {
        let sign = f.at(x.clone())?.sign();
        let point = Rational::dyadic(x, f.bits);
        if self.low.is_below(&point)? && point.is_below(&self.high)? {
            if sign == self.sign_below {
                self.low = point;
            } else if sign == -self.sign_below {
                self.high = point;
            }
        }
        Ok(sign)
    }
}
