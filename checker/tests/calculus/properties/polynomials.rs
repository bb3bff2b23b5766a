//! Polynomial arithmetic, against the values at points.

use certqe_check::arithmetic::{Poly, Rational, Signs};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::oracle::value;
use super::{Point, Sparse, holds};
use crate::build::{X, Y, Z};

#[test]
fn ring_operations_commute_with_evaluation() {
    fn property(Sparse(a): Sparse<3>, Sparse(b): Sparse<3>, Point(at): Point) {
        let (x, y) = (value(&a, &at), value(&b, &at));
        assert_eq!(value(&(a.clone() + &b), &at), &x + &y);
        assert_eq!(value(&(a.clone() - &b), &at), &x - &y);
        assert_eq!(value(&(&a * &b), &at), &x * &y);
        assert_eq!(value(&a.pow(3), &at), x.pow(3));
        assert_eq!(value(&-&a, &at), -x);
    }
    holds(300, property as fn(_, _, _));
}

#[test]
fn equal_polynomials_have_equal_representations() {
    fn property(Sparse(a): Sparse<3>, Sparse(b): Sparse<3>, Sparse(c): Sparse<2>) {
        assert_eq!(a.clone() + &b - &b, a);
        assert_eq!(&(a.clone() + &b) * &c, &c * &b + &(&c * &a));
        assert_eq!(Poly::from_terms(a.terms().into_iter().rev()), a);
    }
    holds(300, property as fn(_, _, _));
}

#[test]
fn coefficients_and_derivatives_in_any_variable() {
    fn property(Sparse(a): Sparse<3>) {
        for var in 0..4 {
            let coefficients = a.coefficients(var);
            assert_eq!(coefficients.len(), a.degree(var) + 1);
            assert!(coefficients.iter().all(|c| !c.variables().contains(&var)));
            let lowered = (1..coefficients.len()).map(|i| &coefficients[i] * &Poly::constant(i));
            assert_eq!(Poly::from_coefficients(var, lowered.collect()), a.derivative(var));
            assert_eq!(Poly::from_coefficients(var, coefficients), a);
        }
    }
    holds(300, property as fn(_));
}

#[test]
fn substitution_and_renaming() {
    fn property(Sparse(a): Sparse<3>, Point(at): Point) {
        for var in [X, Y, Z] {
            let unreduced = Rational::new((3 * at[var as usize]).into(), 3.into()).unwrap();
            let scale = BigInt::from(3).pow(a.degree(var) as u32);
            let mut elsewhere = at;
            elsewhere[var as usize] = 7;
            assert_eq!(value(&a.substitute(var, &unreduced), &elsewhere), value(&a, &at) * scale);
        }
        assert_eq!(value(&a.rename(|var| 2 - var), &[at[2], at[1], at[0]]), value(&a, &at));
    }
    holds(300, property as fn(_, _));
}

#[test]
fn the_normal_form_is_a_primitive_multiple_with_the_stated_sign() {
    fn property(Sparse(a): Sparse<3>) {
        let a = &a * &Poly::constant(6);
        let (normal, sign) = a.clone().normalise();
        let terms = normal.terms();
        let Some(leading) = terms.last() else { return assert!(a.is_zero() && sign == Signs::Eq) };
        assert!(leading.0.is_positive());
        assert!(terms.iter().fold(BigInt::ZERO, |gcd, term| gcd.gcd(&term.0)).is_one());
        let ratio = &a.terms()[0].0 / &terms[0].0;
        assert_eq!((Signs::of(&ratio), &normal * &Poly::constant(ratio)), (sign, a));
    }
    holds(300, property as fn(_));
}

#[test]
fn exact_division_finds_the_quotient_and_no_other() {
    fn property(Sparse(a): Sparse<3>, Sparse(b): Sparse<3>, Sparse(c): Sparse<2>) {
        for divisor in [b, c].iter().filter(|divisor| !divisor.is_zero()) {
            assert_eq!((&a * divisor).divide(divisor), Some(a.clone()));
            assert!(a.divide(divisor).is_none_or(|quotient| &quotient * divisor == a));
        }
        assert_eq!(a.divide(&Poly::ZERO), None);
    }
    holds(300, property as fn(_, _, _));
}

#[test]
fn pseudo_division_has_the_stated_multiplier() {
    fn property(Sparse(a): Sparse<3>, Sparse(b): Sparse<3>) {
        let b = if b.is_zero() { Poly::constant(2) } else { b };
        let remainder = a.pseudo_remainder(&b, Z);
        assert!(remainder.is_zero() || remainder.degree(Z) < b.degree(Z));
        let multiplier = b.leading(Z).pow((a.degree(Z) + 1).saturating_sub(b.degree(Z)));
        assert!((&a * &multiplier - &remainder).divide(&b).is_some());
    }
    holds(300, property as fn(_, _));
}

#[test]
fn coefficients_may_have_the_variable_itself() {
    fn property(Sparse(a): Sparse<2>, Sparse(b): Sparse<2>) {
        let expected = a.clone().plus(&b, &Poly::variable(Y));
        assert_eq!(Poly::from_coefficients(Y, vec![a, b]), expected);
    }
    holds(30, property as fn(_, _));
}
