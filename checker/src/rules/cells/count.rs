//! Upper bounds on the number of distinct real roots of a polynomial over a sample.
//!
//! See the table of counts under "Real roots" in `docs/calculus/cells.md`.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::sample::{Sample, precisions};
use crate::arithmetic::ball::Ball;
use crate::arithmetic::integer::{lcm, product, quotient, words};
use crate::arithmetic::{Poly, Rational, Signs};
use crate::rules::{Fault, Result, require};
use crate::tasks;
use crate::work::{Metered, spend};

/// The count by Sturm's theorem, if `f`, its derivative and `rest` are a Sturm sequence.
/// All are specialised, and `f` is trimmed.
pub fn sturm_count(sample: &mut Sample, f: &Poly, rest: &[Arc<Poly>]) -> Result<Option<usize>> {
    let var = sample.level();
    let derivative = f.try_derivative(var)?;
    let zero = Poly::ZERO;
    let mut sequence = vec![f, &derivative];
    sequence.extend(rest.iter().map(Arc::as_ref));
    sequence.push(&zero);

    // The sign changes at minus infinity, less those at plus infinity.
    let mut count = 0isize;
    for members in sequence.windows(3) {
        let [a, b, c] = [members[0], members[1], members[2]];
        let sign_of_a = sample.sign(a.leading(var))?;
        let sign_of_b = sample.sign(b.leading(var))?;
        let degree_falls = sign_of_b != Signs::Eq && a.outer_degree(var) > b.outer_degree(var);
        if !degree_falls || !is_negative_multiple_of_remainder(sample, c, a, b)? {
            return Ok(None);
        }
        // The two ends of the line differ in the change of sign from a to b only if the gap is odd.
        let gap = a.outer_degree(var) - b.outer_degree(var);
        if gap % 2 == 1 {
            count += if sign_of_a == sign_of_b { 1 } else { -1 };
        }
    }
    Ok(usize::try_from(count).ok())
}

/// Whether, over the sample, `c` is a negative multiple of the remainder of `a` by `b`. All are
/// trimmed, and `b` has a lower degree than `a` and is not zero.
fn is_negative_multiple_of_remainder(
    sample: &mut Sample,
    c: &Poly,
    a: &Poly,
    b: &Poly,
) -> Result<bool> {
    let var = sample.level();
    // r is lead(b)^(gap + 1) times the remainder.
    let gap = (a.outer_degree(var) - b.outer_degree(var)) as u32;
    let r = sample.trim(&a.try_pseudo_remainder(b, var)?, var)?;
    let sign_of_remainder =
        sample.sign(r.leading(var))? * sample.sign(b.leading(var))?.pow(gap + 1);
    if sample.sign(c.leading(var))? != -sign_of_remainder {
        return Ok(false);
    }
    let skew = r.try_mul(c.leading(var))?.try_sub(&c.try_mul(r.leading(var))?)?;
    Ok(sample.trim(&skew, var)?.is_zero())
}

/// Whether Descartes' rule, on each interval between the cuts, allows at most `most` roots in all.
pub fn descartes_allows_at_most(
    most: usize,
    sample: &mut Sample,
    f: &Poly,
    cuts: &[Rational],
) -> Result<bool> {
    for pair in cuts.windows(2) {
        require(pair[0].is_below(&pair[1])?, Fault::Disorder)?;
    }
    if cuts.is_empty() {
        return Ok(false);
    }
    for bits in precisions() {
        let coefficients = sample.enclose_coefficients(f, bits)?;
        let images: Vec<Vec<Signs>> = tasks::each(cuts.len() + 1, |interval| {
            Ok(image(&coefficients, cuts, interval)?.iter().map(Ball::sign).collect())
        })?;
        // An image's constant term is a multiple of the value at a cut, and each cut has its turn.
        let no_cut_is_a_root = images.iter().all(|signs| !signs[0].meets(Signs::Eq));
        let changes: usize = images.iter().map(|signs| most_sign_changes(signs)).sum();
        if no_cut_is_a_root && changes <= most {
            return Ok(true);
        }
        let all_settled = images.iter().flatten().all(|&sign| sign != Signs::Any);
        if all_settled {
            return Ok(false);
        }
    }
    Ok(false)
}

/// The most sign changes that a sequence with these possible signs can have.
fn most_sign_changes(signs: &[Signs]) -> usize {
    // The lengths of the longest alternating subsequences that end in each sign.
    let mut to_negative = 0usize;
    let mut to_positive = 0usize;
    for sign in signs {
        let after_positive = to_positive + 1;
        let after_negative = to_negative + 1;
        if sign.meets(Signs::Lt) {
            to_negative = to_negative.max(after_positive);
        }
        if sign.meets(Signs::Gt) {
            to_positive = to_positive.max(after_negative);
        }
    }
    to_negative.max(to_positive).saturating_sub(1)
}

/// A polynomial whose positive roots stand for the roots of `f` in the interval that has so many
/// cuts below it. At 0 it is a multiple of `f` at the lower end, or for the first at the upper.
fn image(f: &[Ball], cuts: &[Rational], interval: usize) -> Metered<Vec<Ball>> {
    if interval == 0 {
        let high = &cuts[0];
        return affine(f, high.numer(), &BigInt::from(-1), high.denom());
    }
    let low = &cuts[interval - 1];
    let Some(high) = cuts.get(interval) else {
        return affine(f, low.numer(), &BigInt::one(), low.denom());
    };
    let unit = lcm(low.denom(), high.denom())?;
    let low = product(low.numer(), &quotient(&unit, low.denom())?)?;
    let high = product(high.numer(), &quotient(&unit, high.denom())?)?;
    let mut image = affine(f, &low, &(high - &low), &unit)?;
    // x -> x / (x + 1) takes the positive numbers to (0, 1). `affine` has paid for it.
    image.reverse();
    taylor_shift(&mut image, &BigInt::one());
    image.reverse();
    Ok(image)
}

/// A positive multiple of `f((offset + step * x) / unit)`.
fn affine(f: &[Ball], offset: &BigInt, step: &BigInt, unit: &BigInt) -> Metered<Vec<Ball>> {
    // A shift multiplies each coefficient once for each degree. A coefficient's length is mostly
    // its own, or mostly what the powers add to it.
    let length = words(offset).max(words(step)).max(words(unit));
    // Hence d^2 * w * max(c / 2, d * w / 4), for the degree d and the lengths w and c.
    let own = f.iter().map(Ball::words).max().unwrap_or(0) / 2 + 4;
    let added = (f.len() / 4 + 1) * length;
    spend([f.len(), f.len(), length, own.max(added)])?;
    let mut image = f.to_vec();
    dilate(image.iter_mut().rev(), unit);
    taylor_shift(&mut image, offset);
    dilate(image.iter_mut(), step);
    Ok(image)
}

/// Multiplies the coefficients by 1, `ratio`, its square, and so on.
fn dilate<'a>(coefficients: impl Iterator<Item = &'a mut Ball>, ratio: &BigInt) {
    if ratio.is_one() {
        return;
    }
    let mut power = BigInt::one();
    for coefficient in coefficients.skip(1) {
        power *= ratio;
        *coefficient = coefficient.scaled(&power);
    }
}

/// Turns `f(x)` into `f(x + offset)`, by repeated synthetic division.
fn taylor_shift(f: &mut [Ball], offset: &BigInt) {
    if offset.is_zero() {
        return;
    }
    for done in 1..f.len() {
        for i in (done..f.len()).rev() {
            let (lower, higher) = f.split_at_mut(i);
            if offset.is_one() {
                lower[i - 1].add(&higher[0]);
            } else {
                lower[i - 1].add(&higher[0].scaled(offset));
            }
        }
    }
}
