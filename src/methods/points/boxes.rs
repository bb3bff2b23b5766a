//! The real roots of an eliminant, and a box around the point that each stands for.

use certqe_check::arithmetic::Signs;
use certqe_check::format::RealPoint;
use rayon::prelude::*;

use super::representation::{Representation, Value};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::descartes::Enclosure;
use crate::algebra::flint::{Ball, Int, Rat};

/// The bits beyond those of a result with which it is computed.
const GUARD: u64 = 64;

/// The polynomials of a representation, ready to be evaluated.
struct Evaluator<'a> {
    eliminant: Vec<Ball>,
    derivative: Vec<Ball>,
    values: Vec<(Vec<Ball>, &'a Int)>,
}

/// A root between two points, at which the eliminant has these values, or at both if they are one.
struct Bracket {
    ends: [(Rat, Ball); 2],
    /// The next step tries to gain so many bits.
    gain: i64,
    /// The precision that evaluations near the root have needed.
    bits: u64,
}

/// Cut points for Descartes' rule, and the points with boxes of width `2^-accuracy`.
pub fn real_points(
    representation: &Representation,
    variables: usize,
    accuracy: u64,
    budget: &Budget,
) -> Result<(Vec<Rat>, Vec<RealPoint>), Stop> {
    let Representation { eliminant, values } = representation;
    if eliminant.len() == 1 {
        return Ok(Default::default());
    }
    let isolation = Enclosure::exact(eliminant).isolate().expect("the eliminant is square-free");
    let balls = |coefficients: &[Int]| coefficients.iter().map(Ball::integer).collect::<Vec<_>>();
    let derivative: Vec<Int> = (1..).zip(&eliminant[1..]).map(|(k, c)| c * &Int::from(k)).collect();
    let values =
        values[..variables].iter().map(|Value { numerator, scale }| (balls(numerator), scale));
    let evaluator = Evaluator {
        eliminant: balls(eliminant),
        derivative: balls(&derivative),
        values: values.collect(),
    };
    let point = |(low, high, _): &(Rat, Rat, Signs)| {
        budget.clone().spend(0).map(|()| evaluator.point(low, high, accuracy))
    };
    Ok((isolation.cuts, isolation.roots.par_iter().map(point).collect::<Result<_, _>>()?))
}

/// The value at a dyadic point with `correct` leading bits. The precision grows until it has them.
fn value(poly: &[Ball], x: &Rat, correct: i64, bits: &mut u64) -> Ball {
    loop {
        *bits = (*bits).max(x.numerator().bits() + GUARD);
        let value = Ball::horner(poly, &Ball::rational(x, *bits), *bits);
        let sharp = |magnitude: i64| value.fixed_point(magnitude - correct - 4).1.bits() <= 3;
        if value.sign() == Signs::Eq
            || value.sign() != Signs::Any && value.magnitude().is_some_and(sharp)
        {
            return value;
        }
        *bits += *bits / 2;
    }
}

impl Bracket {
    /// Narrows it to `2^-target`, by Abbott's quadratic interval refinement.
    fn refine(&mut self, poly: &[Ball], target: i64) {
        loop {
            let [(low, below), (high, above)] = &self.ends;
            let width = high - low;
            if width.sign() == Signs::Eq || width.magnitude() < -target {
                return;
            }
            let gain = self.gain.min(width.magnitude() + target + 4);
            let exponent = below.magnitude().max(above.magnitude()).unwrap_or(0) - gain - 8;
            let [a, b] = [below, above].map(|value| value.fixed_point(exponent).0.abs());
            let secant = low + &(&width * &Rat::new(&a, &(&a + &b)));
            let unit = width.magnitude() - gain - 1;
            let cell = secant.shifted(-unit).floor();
            let around = [-1, 2].map(|offset| Rat::from(&cell + &Int::from(offset)).shifted(unit));
            around.iter().for_each(|x| self.probe(poly, x, 2 * gain));
            if around[0] <= self.ends[0].0 && self.ends[1].0 <= around[1] {
                self.gain = (2 * gain - 4).max(gain + 1);
            } else {
                self.gain = (gain / 2).max(4);
                self.probe(poly, &(&self.ends[0].0 + &self.ends[1].0).shifted(-1), self.gain);
            }
        }
    }

    fn probe(&mut self, poly: &[Ball], x: &Rat, correct: i64) {
        if self.ends[0].0 < *x && *x < self.ends[1].0 {
            let value = value(poly, x, correct.min(self.bits as i64 / 2), &mut self.bits);
            match value.sign() {
                Signs::Eq => self.ends.iter_mut().for_each(|end| end.0 = x.clone()),
                sign => self.ends[usize::from(sign != self.ends[0].1.sign())] = (x.clone(), value),
            }
        }
    }
}

impl Evaluator<'_> {
    fn point(&self, low: &Rat, high: &Rat, accuracy: u64) -> RealPoint {
        let mut bits = 2 * GUARD;
        let ends = [low, high].map(|x| (x.clone(), value(&self.eliminant, x, 8, &mut bits)));
        let mut bracket = Bracket { ends, gain: 4, bits };
        let mut target = 32.max(8 - (high - low).magnitude());
        loop {
            bracket.refine(&self.eliminant, target);
            // The ends keep their distance from the root, so that their signs are easy to confirm.
            let cell = bracket.ends[0].0.shifted(target).floor();
            let root = [-1, 3].map(|offset| Rat::from(&cell + &Int::from(offset)).shifted(-target));
            match self.coordinates(&root, target, accuracy as i64) {
                Ok(centres) => {
                    let end = |c: &Int, offset: i64| {
                        (&Rat::from(c + &offset.into()).shifted(-2 - accuracy as i64)).into()
                    };
                    return RealPoint {
                        coordinates: centres.iter().map(|c| (end(c, -2), end(c, 2))).collect(),
                        root: ((&root[0]).into(), (&root[1]).into()),
                    };
                }
                Err(missing) => target += missing + 8,
            }
        }
    }

    /// Each coordinate times `2^(accuracy + 2)`, rounded down; or about how many bits the root lacks.
    fn coordinates(&self, root: &[Rat; 2], target: i64, accuracy: i64) -> Result<Vec<Int>, i64> {
        let bits = (root[0].magnitude().max(0) + target) as u64 + GUARD;
        let x = Ball::interval(&root[0], &root[1], bits);
        let size = value(&self.derivative, &root[0], 2, &mut bits.clone()).magnitude().unwrap_or(0);
        let over =
            |poly: &[Ball]| Ball::horner(poly, &x, bits).fixed_point(size - target - GUARD as i64);
        let (slope, slope_error) = over(&self.derivative);
        let blur = slope_error.bits() as i64 - target - GUARD as i64;
        if blur > -8 {
            return Err(blur + accuracy + 16);
        }
        let (mut centres, mut missing) = (Vec::new(), 0);
        for (numerator, scale) in &self.values {
            let ((value, value_error), below) = (over(numerator), &slope * scale);
            let error = &(&value_error * &slope.abs()) + &(&value.abs() * &slope_error);
            missing =
                missing.max(error.bits() as i64 - (&below * &slope).bits() as i64 + accuracy + 8);
            centres.push((&value << (accuracy + 2) as u64).div_floor(&below));
        }
        if missing > 0 { Err(missing) } else { Ok(centres) }
    }
}
