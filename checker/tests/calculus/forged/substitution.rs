//! The side conditions of virtual substitution and shifts. Their tables are among the properties.

use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::arithmetic::Signs;
use certqe_check::format::TestPoints::{self, *};
use certqe_check::format::{Step, StepId};
use certqe_check::language::{Arena, Formula, Quantifier};
use certqe_check::rules::substitution::elimination_set;

use crate::build::*;

fn substitute(body: &str, points: TestPoints, answer: &str) -> Result<Kind, Fault> {
    let step = Step::Substitute { var: X, body: f(body), points };
    proves(&format!("exists x. {body}"), answer, [step])
}

/// Shifts `x`, and eliminates it from `lowered`.
fn shift(body: &str, degree: u32, lowered: &str, answer: &str) -> Result<Kind, Fault> {
    let steps = [
        Step::Shift { var: X, body: f(body), degree },
        Step::Substitute { var: X, body: f(lowered), points: Lower },
        Step::Chain(StepId(0), vec![StepId(1)]),
    ];
    proves(&format!("exists x. {body}"), answer, steps)
}

#[test]
fn the_degree_is_at_most_two() {
    assert_eq!(substitute("x^2 = 2", Lower, "true"), EQUIVALENT);
    for points in [Lower, Upper, Gauss(f("x^3 = 2"))] {
        assert_eq!(substitute("x^3 = 2", points, "false"), Err(DegreeViolation));
    }
}

#[test]
fn a_gauss_equation_is_a_conjunct() {
    assert_eq!(substitute("x = 0 & x > y", Gauss(f("x = 0")), "y < 0"), EQUIVALENT);
    assert_eq!(substitute("x > 0", Gauss(f("x = 0")), "false"), Err(NotAnEquation));
    assert_eq!(substitute("x = 0 & y > 0 | x > 0", Gauss(f("x = 0")), "y > 0"), Err(NotAnEquation));
    assert_eq!(substitute("x > 0", Gauss(Formula(u32::MAX)), "false"), Err(NotAnEquation));
}

#[test]
fn a_gauss_conjunct_is_an_equation() {
    assert_eq!(substitute("x >= 0 & x > 1", Gauss(f("x >= 0")), "false"), Err(NotAnEquation));
}

#[test]
fn a_gauss_equation_may_vanish_identically() {
    let forged = substitute("x*y = 0 & x > 0", Gauss(f("x*y = 0")), "false");
    assert_eq!(forged, Err(QuantifierLeft));
}

#[test]
fn an_indexed_root_is_out_of_reach() {
    let body = "x = 2 & x < root 1 (x - 1)";
    for points in [Lower, Upper, Gauss(f("x = 2"))] {
        assert_eq!(substitute(body, points, "true"), Err(OutOfReach));
    }
    assert_eq!(shift("x = root 1 (x + 1)", 2, "false", "false"), Err(OutOfReach));
}

/// No `x` is below every `-y^2`, but minus infinity is.
#[test]
fn infinity_does_not_enter_a_quantifier() {
    assert_eq!(substitute("forall y. x + y^2 < 0", Lower, "true"), Err(OutOfReach));
}

#[test]
fn a_root_is_not_captured() {
    let forged = substitute("x = y & (forall y. x = y)", Gauss(f("x = y")), "true");
    assert_eq!(forged, Err(Captured { var: Y }));
}

#[test]
fn an_inner_binder_of_the_variable_is_not_substituted() {
    let body = "x = 0 & (forall x. x <= 0)";
    for points in [Lower, Gauss(f("x = 0"))] {
        assert_eq!(substitute(body, points, "true"), Err(Captured { var: X }));
    }
    let forged = shift("x^2 > 0 & (exists x. x^2 < 0)", 2, "true", "true");
    assert_eq!(forged, Err(Captured { var: X }));
}

#[test]
fn every_exponent_is_a_multiple_of_the_shift() {
    assert_eq!(shift("x^3 + 1 = 0", 3, "x + 1 = 0", "true"), EQUIVALENT);
    assert_eq!(shift("x^2 + x < 0", 2, "x < 0 & x >= 0", "false"), Err(NotAPower));
    assert_eq!(shift("x = 0", 0, "x = 0 & x > 0", "false"), Err(NotAPower));
}

#[test]
fn an_even_power_is_not_negative() {
    assert_eq!(shift("x^4 + 1 = 0", 4, "x + 1 = 0 & x >= 0", "false"), EQUIVALENT);
    assert_eq!(shift("x^4 + 1 = 0", 4, "x + 1 = 0", "true"), Err(BrokenChain { link: 1 }));
}

#[test]
fn an_indexed_root_in_other_variables_is_left_alone() {
    assert_eq!(substitute("x > 0 & y > root 1 (y - z)", Lower, "y > root 1 (y - z)"), EQUIVALENT);
}

#[test]
fn a_formula_out_of_reach_has_no_elimination_set() {
    let arena = &mut Arena::default();
    let atom = arena.atom(poly("x + y^2"), Signs::Lt);
    let body = arena.quantify(Quantifier::Forall, &[Y], atom);
    assert_eq!(elimination_set(arena, X, body, Lower), Err(OutOfReach));
}

/// Later steps name these formulas, so an equivalent one would break stored certificates.
#[test]
fn the_formulas_are_those_of_the_manual() {
    for (body, points, answer) in [
        ("x*y = 1 & x = z", Gauss(f("x*y = 1")), "y != 0 & y*z = 1"),
        ("x*y >= 1 & x <= z", Lower, "y < 0 | y > 0 & y*z >= 1"),
        ("x*y >= 1 & x <= z", Upper, "y < 0 & y*z <= 1 | y*z >= 1"),
        ("x*y >= z", Lower, "y < 0 | y = 0 & z <= 0 | y > 0"),
        ("x^2 = y & x^2 <= z", Gauss(f("x^2 = y")), "y >= 0 & y <= z"),
    ] {
        assert_eq!(substitute(body, points, answer), EQUIVALENT);
    }
}
