//! Numbers and polynomials as a certificate writes them.

use certqe_check::arithmetic::{Integer, Poly, Rational};
use num_bigint::BigInt;

use super::{Sparse, holds};
use crate::build::poly;

#[test]
fn numbers_are_read_back() {
    fn property(digits: Vec<u8>, denominator: u128) {
        let number = BigInt::from_signed_bytes_le(&digits);
        assert_eq!(Integer(number.clone()).to_string().parse(), Ok(Integer(number.clone())));
        let fraction = Rational::new(number, BigInt::from(denominator) + 1).unwrap();
        assert_eq!(fraction.to_string().parse(), Ok(fraction));
    }
    holds(300, property as fn(_, _));
}

#[test]
fn polynomials_are_read_back() {
    fn property(Sparse(a): Sparse<3>, Sparse(b): Sparse<3>, scale: i128) {
        let sum = &a * &Poly::constant(scale) + &b;
        assert_eq!(sum.to_string().parse(), Ok(sum));
    }
    holds(300, property as fn(_, _, _));
}

#[test]
fn fractions_are_ordered_by_value() {
    fn property(a: i8, b: u8, c: i8, d: u8) -> bool {
        let (b, d) = (i32::from(b) + 1, i32::from(d) + 1);
        let read = |n: i8, d: i32| format!("{n}/{d}").parse::<Rational>().unwrap();
        read(a, b).cmp(&read(c, d)) == (i32::from(a) * d).cmp(&(i32::from(c) * b))
    }
    holds(300, property as fn(_, _, _, _) -> _);
}

#[test]
fn the_notation_has_its_documented_meaning() {
    assert_eq!("3*x0^2*x1-0x1f+1*x1+1*x1".parse(), Ok(poly("3*x^2*y + 2*y - 31")));
    assert_eq!("-0x10/0x20".parse::<Rational>(), "-1/2".parse());
}

#[test]
fn anything_else_is_refused() {
    for text in ["", "1/0", "1/-2", "1.5", "9223372036854775808", "10x1", "0x", "1/2/3"] {
        assert!(text.parse::<Rational>().is_err(), "{text}");
    }
    for text in ["x0", "1*x1*x0", "1*x0*x0", "1*x0^-1", "1*x0^100001", "1*y", "1+", "1 + 2", "é-"]
    {
        assert!(text.parse::<Poly>().is_err(), "{text}");
    }
}

#[test]
fn a_polynomial_is_written_as_the_manual_shows() {
    assert_eq!(crate::build::poly("3*x^2*y + x - 5").to_string(), "3*x0^2*x1+1*x0-5");
}
