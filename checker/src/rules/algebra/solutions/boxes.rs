//! The end of "The list": the real roots of the eliminant w, and a box around the solution at each.

use super::T;
use crate::arithmetic::ball::Ball;
use crate::arithmetic::integer::{product, words};
use crate::arithmetic::{Integer, Poly, Rational, Signs};
use crate::format::{RealPoint, Solutions, Value};
use crate::rules::cells::{Sample, descartes_allows_at_most};
use crate::rules::{Fault, Result, require};
use crate::tasks;
use crate::work::{Metered, spend};

/// Each listed point has a real root of its own, and there is no other. `values` are those of the
/// variables.
pub fn require_real_points(data: &Solutions, values: &[Value]) -> Result<()> {
    let Solutions { eliminant, cuts, points, .. } = data;
    for pair in points.windows(2) {
        let (_, end) = &pair[0].root;
        let (next_start, _) = &pair[1].root;
        require(end.is_at_most(next_start)?, Fault::Disorder)?;
    }
    tasks::duties(points.len(), |place| require_in_box(&points[place], place, eliminant, values))?;
    tasks::duty(0, || {
        let origin = &mut Sample::default();
        let no_others = descartes_allows_at_most(points.len(), origin, eliminant, cuts)?;
        require(no_others, Fault::SolutionsLeftOut)
    })
}

/// The eliminant changes its sign over the point's root, and there the values stay in its box.
fn require_in_box(data: &RealPoint, point: usize, w: &Poly, values: &[Value]) -> Result<()> {
    let (low, high) = &data.root;
    require(low.is_below(high)?, Fault::NotInBox { point })?;
    require(data.coordinates.len() == values.len(), Fault::NotInBox { point })?;
    let bits = 2 * low.bits().max(high.bits()) + 64;
    let sign_at_low = enclose(w, low, low, bits)?.sign();
    let sign_at_high = enclose(w, high, high, bits)?.sign();
    require(sign_at_low * sign_at_high == Signs::Lt, Fault::NotInBox { point })?;

    let derivative = enclose(&w.try_derivative(T)?, low, high, bits)?;
    for (Value(_, numerator, scale), (from, to)) in values.iter().zip(&data.coordinates) {
        require(from.is_below(to)?, Fault::NotInBox { point })?;
        let numerator = enclose(numerator, low, high, bits)?;
        let side_of_from = side(&numerator, scale, &derivative, from)?;
        let side_of_to = side(&numerator, scale, &derivative, to)?;
        require(side_of_from * side_of_to == Signs::Lt, Fault::NotInBox { point })?;
    }
    Ok(())
}

/// Encloses `2^bits` times the values on an interval of a polynomial in `T` alone.
fn enclose(poly: &Poly, low: &Rational, high: &Rational, bits: usize) -> Metered<Ball> {
    spend([poly.outer_degree(T), bits, 16])?;
    let integers = poly.outer(T).iter().filter_map(Poly::as_constant);
    let coefficients: Vec<Ball> =
        integers.map(|c| Ball::shifted(c, bits)).collect::<Metered<_>>()?;
    Ball::horner(&coefficients, &Ball::enclosing(low, high, bits)?, bits)
}

/// The sign of `numerator - end * scale * derivative`: that of the value less `end`, times that
/// of the derivative. Two ends with opposite signs have the value between them.
fn side(numerator: &Ball, scale: &Integer, derivative: &Ball, end: &Rational) -> Metered<Signs> {
    let factor = -product(end.numer(), scale)?;
    spend([numerator.words() + 8, words(end.denom()) + 8])?;
    spend([derivative.words() + 8, words(&factor) + 8])?;
    let mut difference = numerator.scaled(end.denom());
    difference.add(&derivative.scaled(&factor));
    Ok(difference.sign())
}
