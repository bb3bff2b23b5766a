//! How numbers and polynomials are written in a certificate: `"-7/2"`, `"3*x0^2*x1-5"`.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::prelude::*;

/// An integer, in hexadecimal past 64 bits: reading decimals takes quadratic time.
#[derive(Clone, PartialEq, Eq)]
pub struct Integer(pub BigInt);

impl Display for Integer {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Integer(value) = self;
        if i64::try_from(value).is_ok() { write!(f, "{value}") } else { write!(f, "{value:#x}") }
    }
}

impl FromStr for Integer {
    type Err = String;
    fn from_str(text: &str) -> Result<Integer, String> {
        let value = match text.split_once("0x") {
            None => text.parse::<i64>().ok().map(BigInt::from),
            Some(("", digits)) => BigInt::from_str_radix(digits, 16).ok(),
            Some(("-", digits)) => BigInt::from_str_radix(digits, 16).ok().map(|n| -n),
            Some(_) => None,
        };
        value.map(Integer).ok_or_else(|| format!("`{text:.40}` is not an integer"))
    }
}

impl Display for Rational {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let [above, below] = [self.numer(), self.denom()].map(|n| Integer(n.clone()));
        if below.0.is_one() { write!(f, "{above}") } else { write!(f, "{above}/{below}") }
    }
}

impl FromStr for Rational {
    type Err = String;
    fn from_str(text: &str) -> Result<Rational, String> {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let value = Rational::new(above.parse::<Integer>()?.0, below.parse::<Integer>()?.0);
        value.ok_or_else(|| format!("the denominator of `{text:.40}` is not positive"))
    }
}

impl Display for Poly {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for (i, (coefficient, powers)) in self.terms().into_iter().rev().enumerate() {
            let plus = if i > 0 && coefficient.is_positive() { "+" } else { "" };
            write!(f, "{plus}{}", Integer(coefficient))?;
            for (var, exponent) in powers {
                if exponent == 1 { write!(f, "*x{var}") } else { write!(f, "*x{var}^{exponent}") }?;
            }
        }
        if self.is_zero() { f.write_str("0") } else { Ok(()) }
    }
}

impl FromStr for Poly {
    type Err = String;
    fn from_str(mut text: &str) -> Result<Poly, String> {
        let mut terms = Vec::new();
        while !text.is_empty() {
            let (before, last) = text.split_at(text.rfind(['+', '-']).unwrap_or(0));
            let term = read_term(last.strip_prefix('+').unwrap_or(last));
            terms.push(term.ok_or_else(|| format!("`{last:.40}` is not a term, or too large"))?);
            text = before;
        }
        let poly = Poly::from_terms(terms);
        spend([0]).map(|()| poly).map_err(|_| "the degrees are too high for so short a text".into())
    }
}

fn read_term(text: &str) -> Option<Term> {
    let mut factors = text.split('*');
    let coefficient = factors.next()?.parse::<Integer>().ok()?.0;
    let power = |factor: &str| {
        let (var, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
        Some((var.strip_prefix('x')?.parse().ok()?, exponent.parse().ok()?))
    };
    let powers: Vec<(Var, usize)> = factors.map(power).collect::<Option<_>>()?;
    let small = powers.iter().all(|power| power.0 <= MAX_VARIABLE && power.1 <= MAX_DEGREE);
    (small && powers.is_sorted_by(|a, b| a.0 < b.0)).then_some((coefficient, powers))
}

macro_rules! written_as_text {
    ($($kind:ty),*) => {$(
        impl fmt::Debug for $kind {
            fn fmt(&self, f: &mut Formatter) -> fmt::Result {
                Display::fmt(self, f)
            }
        }

        impl Serialize for $kind {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $kind {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
            }
        }
    )*};
}

written_as_text!(Integer, Rational, Poly);
