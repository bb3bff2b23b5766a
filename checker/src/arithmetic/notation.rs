//! How numbers and polynomials are written in a certificate: `"-7/2"`, `"3*x0^2*x1-5"`.
//!
//! See "Numbers and polynomials" in `docs/calculus/format.md`.

use std::fmt::{self, Debug, Display, Formatter};
use std::str::FromStr;

use num_bigint::BigInt;
use num_traits::{Num, One, Signed};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Integer, Poly, Rational, Term, Var};
use crate::limits::{MAX_DEGREE, MAX_VARIABLE};
use crate::work::Spent;

/// In hexadecimal past 64 bits, since reading decimals takes quadratic time.
fn write_integer(f: &mut Formatter, value: &BigInt) -> fmt::Result {
    if i64::try_from(value).is_ok() { write!(f, "{value}") } else { write!(f, "{value:#x}") }
}

fn read_integer(text: &str) -> Result<BigInt, String> {
    let value = match text.split_once("0x") {
        None => text.parse::<i64>().ok().map(BigInt::from),
        Some(("", digits)) => BigInt::from_str_radix(digits, 16).ok(),
        Some(("-", digits)) => BigInt::from_str_radix(digits, 16).ok().map(|value| -value),
        Some(_) => None,
    };
    value.ok_or_else(|| format!("`{text:.40}` is not an integer"))
}

impl Display for Integer {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write_integer(f, self)
    }
}

impl FromStr for Integer {
    type Err = String;

    fn from_str(text: &str) -> Result<Integer, String> {
        read_integer(text).map(Integer)
    }
}

impl Display for Rational {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write_integer(f, self.numer())?;
        if !self.denom().is_one() {
            write!(f, "/")?;
            write_integer(f, self.denom())?;
        }
        Ok(())
    }
}

impl FromStr for Rational {
    type Err = String;

    fn from_str(text: &str) -> Result<Rational, String> {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        Rational::new(read_integer(numerator)?, read_integer(denominator)?)
            .ok_or_else(|| format!("the denominator of `{text:.40}` is not positive"))
    }
}

impl Display for Poly {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.is_zero() {
            return write!(f, "0");
        }
        let terms = self.try_terms().map_err(|Spent| fmt::Error)?;
        for (place, (coefficient, powers)) in terms.iter().rev().enumerate() {
            if place > 0 && coefficient.is_positive() {
                write!(f, "+")?;
            }
            write_integer(f, coefficient)?;
            for &(var, exponent) in powers {
                write!(f, "*x{var}")?;
                if exponent > 1 {
                    write!(f, "^{exponent}")?;
                }
            }
        }
        Ok(())
    }
}

impl FromStr for Poly {
    type Err = String;

    fn from_str(mut text: &str) -> Result<Poly, String> {
        // From the end, so that the terms of a printed polynomial come in rising order.
        let mut terms = Vec::new();
        while !text.is_empty() {
            let (before, last) = text.split_at(text.rfind(['+', '-']).unwrap_or(0));
            let term = read_term(last.strip_prefix('+').unwrap_or(last));
            terms.push(term.ok_or_else(|| format!("`{last:.40}` is not a term, or too large"))?);
            text = before;
        }
        Poly::try_from_terms(terms)
            .map_err(|Spent| "the degrees are too high for so short a text".into())
    }
}

fn read_term(text: &str) -> Option<Term> {
    let mut factors = text.split('*');
    let coefficient = read_integer(factors.next()?).ok()?;
    let powers: Vec<(Var, usize)> = factors.map(read_power).collect::<Option<_>>()?;
    if !powers.is_sorted_by(|(earlier, _), (later, _)| earlier < later) {
        return None;
    }
    Some((coefficient, powers))
}

fn read_power(text: &str) -> Option<(Var, usize)> {
    let (name, exponent) = text.split_once('^').unwrap_or((text, "1"));
    let var: Var = name.strip_prefix('x')?.parse().ok()?;
    let exponent: usize = exponent.parse().ok()?;
    if var > MAX_VARIABLE || exponent > MAX_DEGREE {
        return None;
    }
    Some((var, exponent))
}

// To serde, and in messages, all three are their text.

fn from_text<'de, D: Deserializer<'de>, T: FromStr<Err = String>>(from: D) -> Result<T, D::Error> {
    String::deserialize(from)?.parse().map_err(de::Error::custom)
}

impl<'de> Deserialize<'de> for Integer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Integer, D::Error> {
        from_text(deserializer)
    }
}

impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Debug for Integer {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl<'de> Deserialize<'de> for Rational {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Rational, D::Error> {
        from_text(deserializer)
    }
}

impl Serialize for Rational {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Debug for Rational {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl<'de> Deserialize<'de> for Poly {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Poly, D::Error> {
        from_text(deserializer)
    }
}

impl Serialize for Poly {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Debug for Poly {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}
