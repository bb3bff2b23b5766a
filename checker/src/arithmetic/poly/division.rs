//! Exact division, pseudo-division and resultants.

use std::mem;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::Shape::{Constant, Powers};
use super::{Poly, Var};
use crate::arithmetic::Signs;
use crate::arithmetic::integer::{div_rem, gcd, quotient};
use crate::work::{Metered, spend};

impl Poly {
    /// The primitive multiple with a positive leading integer, and the sign of the ratio.
    pub(crate) fn try_normalise(mut self) -> Metered<(Poly, Signs)> {
        let sign = Signs::of(self.leading_integer());
        let mut content = BigInt::ZERO;
        self.reduce_to_common_divisor(&mut content)?;
        let divisor = if sign == Signs::Lt { -content } else { content };
        if !divisor.is_zero() && !divisor.is_one() {
            self.divide_integers(&divisor)?;
        }
        Ok((self, sign))
    }

    /// The polynomial of `try_normalise`.
    pub(crate) fn try_primitive(self) -> Metered<Poly> {
        let (primitive, _) = self.try_normalise()?;
        Ok(primitive)
    }

    fn leading_integer(&self) -> &BigInt {
        match &self.0 {
            Constant(value) => value,
            Powers(main, _) => self.leading(*main).leading_integer(),
        }
    }

    /// Replaces `content` by its greatest common divisor with all the integers.
    fn reduce_to_common_divisor(&self, content: &mut BigInt) -> Metered<()> {
        match &self.0 {
            Constant(value) if value.is_zero() => {}
            Constant(value) => *content = gcd(content, value)?,
            Powers(_, coefficients) => {
                for coefficient in coefficients.iter().rev() {
                    if content.is_one() {
                        break;
                    }
                    coefficient.reduce_to_common_divisor(content)?;
                }
            }
        }
        Ok(())
    }

    /// Divides all the integers by a common divisor.
    fn divide_integers(&mut self, divisor: &BigInt) -> Metered<()> {
        match &mut self.0 {
            Constant(value) if value.is_zero() => {}
            Constant(value) => *value = quotient(value, divisor)?,
            Powers(_, coefficients) => {
                for coefficient in coefficients {
                    coefficient.divide_integers(divisor)?;
                }
            }
        }
        Ok(())
    }

    /// The quotient, if there is one over the integers.
    pub(crate) fn try_divide(&self, divisor: &Poly) -> Metered<Option<Poly>> {
        if divisor.is_zero() {
            return Ok(None);
        }
        self.try_clone()?.into_quotient(divisor)
    }

    /// Whether it is the product of `divisor` and a polynomial over the integers.
    pub(crate) fn try_is_multiple_of(&self, divisor: &Poly) -> Metered<bool> {
        Ok(self.try_divide(divisor)?.is_some())
    }

    /// Long division by a polynomial that is not zero.
    fn into_quotient(self, divisor: &Poly) -> Metered<Option<Poly>> {
        if self.is_zero() {
            return Ok(Some(self));
        }
        if let (Constant(a), Constant(b)) = (&self.0, &divisor.0) {
            let (quotient, remainder) = div_rem(a, b)?;
            return Ok(remainder.is_zero().then(|| Poly::constant(quotient)));
        }
        // One of the two has a variable.
        let var = self.main_variable().max(divisor.main_variable()).unwrap_or_default();
        let lead = divisor.leading(var);
        let tail = &divisor.outer(var)[..divisor.outer_degree(var)];
        let mut rest = self.into_outer(var);
        let mut digits = Vec::new();
        while rest.len() > tail.len()
            && let Some(top) = rest.pop()
        {
            let Some(digit) = top.into_quotient(lead)? else {
                return Ok(None);
            };
            if !tail.is_empty() && !digit.is_zero() {
                spend([tail.len()])?;
                let minus_digit = digit.try_neg()?;
                for (entry, coefficient) in rest.iter_mut().rev().zip(tail.iter().rev()) {
                    entry.try_add_product(&minus_digit, coefficient)?;
                }
            }
            digits.push(digit);
        }
        if !rest.iter().all(Poly::is_zero) {
            return Ok(None);
        }
        digits.reverse();
        Ok(Some(Poly::nest(var, digits)))
    }

    /// The remainder of `lead^(gap + 1) * self`, where `gap` is the difference of the degrees.
    /// No variable of either polynomial may exceed `var`.
    pub(crate) fn try_pseudo_remainder(&self, divisor: &Poly, var: Var) -> Metered<Poly> {
        let lead = divisor.leading(var);
        let width = divisor.outer_degree(var);
        let mut rest = Poly::try_clone_all(self.outer(var))?;
        let mut scale = Poly::constant(1);
        while rest.len() > width {
            // A coefficient is scaled only when the divisor reaches it.
            let start = rest.len() - width - 1;
            rest[start] = rest[start].try_mul(&scale)?;
            scale = scale.try_mul(lead)?;
            let minus_top = rest[start + width].try_neg()?;
            rest.pop();
            for (entry, coefficient) in rest[start..].iter_mut().zip(divisor.outer(var)) {
                *entry = entry.try_mul(lead)?.try_plus(&minus_top, coefficient)?;
            }
        }
        Ok(Poly::nest(var, rest))
    }

    /// The resultant up to its sign, by Collins's subresultant sequence, whose divisions are exact.
    /// No variable of either polynomial may exceed `var`. `None` if neither has it.
    pub(crate) fn try_resultant(&self, other: &Poly, var: Var) -> Metered<Option<Poly>> {
        let mut a = other.try_clone()?;
        let mut b = self.try_clone()?;
        if a.outer_degree(var) < b.outer_degree(var) {
            mem::swap(&mut a, &mut b);
        }
        let mut g = Poly::constant(1);
        let mut h = Poly::constant(1);
        while b.outer_degree(var) > 0 {
            let gap = a.outer_degree(var) - b.outer_degree(var);
            let known_factor = g.try_mul(&h.try_pow(gap)?)?;
            let Some(next) = a.try_pseudo_remainder(&b, var)?.try_divide(&known_factor)? else {
                return Ok(None);
            };
            g = b.leading(var).try_clone()?;
            a = mem::replace(&mut b, next);
            if gap > 0 {
                let Some(next) = g.try_pow(gap)?.try_divide(&h.try_pow(gap - 1)?)? else {
                    return Ok(None);
                };
                h = next;
            }
        }
        match a.outer_degree(var) {
            0 => Ok(None),
            degree => b.try_pow(degree)?.try_divide(&h.try_pow(degree - 1)?),
        }
    }
}
