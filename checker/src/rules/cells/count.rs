//! Upper bounds on the number of distinct real roots of a polynomial over a sample.

use super::sample::{Sample, precisions};
use crate::prelude::*;

/// The count by Sturm's theorem, if `poly`, its derivative and `rest` are a Sturm sequence.
/// All are specialised, and `poly` is trimmed and not constant.
pub fn sturm(sample: &mut Sample, poly: &Poly, rest: &[Arc<Poly>]) -> Result<Option<usize>> {
    let var = sample.level();
    let derivative = poly.derivative(var);
    let sequence = [poly, &derivative].into_iter().chain(rest.iter().map(Arc::as_ref));
    let sequence: Vec<&Poly> = sequence.chain([&Poly::ZERO]).collect();
    let leading = sequence.iter().map(|member| sample.sign(member.leading(var)));
    let leading = leading.collect::<Result<Vec<Signs>>>()?;
    let mut count = 0isize;
    for (i, members) in sequence.windows(3).enumerate() {
        let &[a, b, c] = members else { continue };
        if leading[i + 1] == Signs::Eq || a.degree(var) <= b.degree(var) {
            return Ok(None);
        }
        // r is lead(b)^(gap + 1) times the remainder; c must be a negative multiple of the latter.
        let gap = (a.degree(var) - b.degree(var)) as u32;
        let r = sample.trim(&a.pseudo_remainder(b, var), var)?;
        let sign = sample.sign(r.leading(var))? * leading[i + 1].pow(gap + 1);
        let skew = &r * c.leading(var) - &(c * r.leading(var));
        if sign != -leading[i + 2] || !sample.trim(&skew, var)?.is_zero() {
            return Ok(None);
        }
        // The two ends of the line differ in this change of sign only if the gap is odd.
        count += if leading[i] == leading[i + 1] { 1 } else { -1 } * (gap % 2) as isize;
    }
    Ok(count.try_into().ok())
}

/// Whether Descartes' rule, on each interval between the cuts, allows at most `roots` in all.
pub fn descartes(sample: &mut Sample, f: &Poly, cuts: &[Rational], roots: usize) -> Result<bool> {
    require(cuts.is_sorted_by(|a, b| a < b), Fault::Disorder)?;
    for bits in precisions().take_while(|_| !cuts.is_empty()) {
        let coefficients = sample.coefficients(f, bits)?;
        let signs: Vec<Vec<Signs>> = tasks::each(cuts.len() + 1, |i| {
            Ok(image(&coefficients, &cuts[..i], &cuts[i..])?.iter().map(Ball::sign).collect())
        })?;
        // An image's constant term is a multiple of the value at a cut, and each cut has its turn.
        let cuts_are_no_roots = signs.iter().all(|signs| !signs[0].meets(Signs::Eq));
        let few = cuts_are_no_roots && signs.iter().map(|s| variations(s)).sum::<usize>() <= roots;
        if few || !signs.concat().contains(&Signs::Any) {
            return Ok(few);
        }
    }
    Ok(false)
}

/// The most sign changes that a sequence with these possible signs can have.
fn variations(signs: &[Signs]) -> usize {
    // The lengths of the longest alternating subsequences that end in each sign.
    let (mut negative, mut positive) = (0usize, 0usize);
    for sign in signs {
        let extended = |other: usize, by| if sign.meets(by) { other + 1 } else { 0 };
        let ends = (extended(positive, Signs::Lt), extended(negative, Signs::Gt));
        (negative, positive) = (negative.max(ends.0), positive.max(ends.1));
    }
    negative.max(positive).saturating_sub(1)
}

/// A polynomial whose positive roots stand for the roots of `f` between two lists of cuts.
fn image(f: &[Ball], below: &[Rational], above: &[Rational]) -> Result<Vec<Ball>> {
    let ray = |end: &Rational, way: i8| affine(f, end.numer(), &way.into(), end.denom());
    let (low, high) = match (below.last(), above.first()) {
        (Some(low), Some(high)) => (low, high),
        (Some(low), None) => return ray(low, 1),
        (None, _) => return ray(&above[0], -1),
    };
    let unit = low.denom().lcm(high.denom());
    let [low, high] = [low, high].map(|end| end.numer() * (&unit / end.denom()));
    let mut image = affine(f, &low, &(high - &low), &unit)?;
    // x -> x / (x + 1) takes the positive numbers to (0, 1).
    image.reverse();
    taylor_shift(&mut image, &BigInt::one());
    image.reverse();
    Ok(image)
}

/// A positive multiple of `f((offset + step * x) / unit)`.
fn affine(f: &[Ball], offset: &BigInt, step: &BigInt, unit: &BigInt) -> Result<Vec<Ball>> {
    let (mut image, length) = (f.to_vec(), words(offset).max(words(step)).max(words(unit)));
    spend([f.len(), f.len(), f.len() / 4 + 1, length, length])?;
    dilate(image.iter_mut().rev(), unit);
    taylor_shift(&mut image, offset);
    dilate(image.iter_mut(), step);
    Ok(image)
}

/// Multiplies the coefficients by the powers of `ratio`.
fn dilate<'a>(coefficients: impl Iterator<Item = &'a mut Ball>, ratio: &BigInt) {
    let mut power = BigInt::one();
    for coefficient in coefficients.skip(1).filter(|_| !ratio.is_one()) {
        power *= ratio;
        *coefficient = coefficient.scaled(&power);
    }
}

/// Turns `f(x)` into `f(x + offset)`.
fn taylor_shift(f: &mut [Ball], offset: &BigInt) {
    for done in (1..f.len()).filter(|_| !offset.is_zero()) {
        for i in (done..f.len()).rev() {
            let (lower, higher) = f.split_at_mut(i);
            let term = if offset.is_one() { &higher[0] } else { &higher[0].scaled(offset) };
            lower[i - 1].add(term);
        }
    }
}
