//! Case splits on signs, and unit propagation.

use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::arithmetic::Integer;
use certqe_check::format::{CaseSplit, Identity, Product, Step, StepId};
use certqe_check::limits::MAX_NESTING;

use crate::build::tree::generically_nonzero;
use crate::build::*;

/// `scale * poly` is the sum of the terms `constant * base^exponent`.
fn identity(scale: i32, poly: &str, terms: &[(i32, &str, u32)]) -> Identity {
    let term = |&(constant, base, exponent): &(i32, &str, u32)| {
        Product(Integer(constant.into()), vec![(p(base), exponent)])
    };
    Identity(Integer(scale.into()), p(poly), terms.iter().map(term).collect())
}

fn always(atom: &str, identities: Vec<Identity>, split: &[&str]) -> Result<Kind, Fault> {
    let split = split.iter().map(|text| f(text)).collect();
    let step = CaseSplit { assume: vec![], left: f(atom), right: f("true"), identities, split };
    proves(atom, "true", [Step::Signs(Box::new(step))])
}

fn resolve(formula: &str, hints: &[u32]) -> Step {
    let hints = hints.iter().copied().map(StepId).collect();
    Step::Resolve { assume: vec![], formula: f(formula), hints }
}

#[test]
fn an_identity_must_hold() {
    let squares = |poly| vec![identity(1, poly, &[(1, "x", 2), (1, "1", 1)])];
    assert_eq!(always("x^2 + 1 > 0", squares("x^2 + 1"), &[]), EQUIVALENT);
    assert_eq!(always("x^2 - 1 > 0", squares("x^2 - 1"), &[]), Err(FalseIdentity { identity: 0 }));
}

#[test]
fn an_identity_is_not_scaled_by_zero() {
    assert_eq!(
        always("x = 0", vec![identity(0, "x", &[])], &[]),
        Err(FalseIdentity { identity: 0 })
    );
}

#[test]
fn a_negative_scale_turns_the_sign() {
    let turned = || vec![identity(-1, "x^2", &[(-1, "x", 2)])];
    assert_eq!(always("x^2 >= 0", turned(), &[]), EQUIVALENT);
    assert_eq!(always("x^2 <= 0", turned(), &[]), Err(OpenCase));
}

#[test]
fn a_square_may_be_zero_and_a_cube_negative() {
    assert_eq!(always("x^2 > 0", vec![identity(1, "x^2", &[(1, "x", 2)])], &[]), Err(OpenCase));
    assert_eq!(always("x^3 >= 0", vec![identity(1, "x^3", &[(1, "x", 3)])], &[]), Err(OpenCase));
}

/// Were `0^0` zero by its sign and one by its value, every case would be absurd.
#[test]
fn a_zeroth_power_is_positive() {
    assert_eq!(always("x > 0", vec![identity(1, "1", &[(1, "0", 0)])], &[]), Err(OpenCase));
}

#[test]
fn every_case_must_be_settled() {
    assert_eq!(always("x > 0 | x <= 0", vec![], &["x > 0"]), EQUIVALENT);
    assert_eq!(always("x > 0 | x < 0", vec![], &["x > 0"]), Err(OpenCase));
}

#[test]
fn the_sides_must_agree_in_every_case() {
    assert_eq!(always("x > 0 | x < 0", vec![], &["x > 0", "x < 0"]), Err(OpenCase));
    assert_eq!(always("x > 0", vec![], &["x <= 0"]), Err(OpenCase));
}

#[test]
fn malformed_splits_are_too_long() {
    let (left, split) = (f("true"), vec![f("true"); MAX_NESTING + 1]);
    let step = CaseSplit { assume: vec![], left, right: left, identities: vec![], split };
    assert_eq!(proves("true", "true", [Step::Signs(Box::new(step))]), Err(TooDeep));
}

#[test]
fn unit_propagation_refutes_a_conjunction() {
    let both = "x > 0 & x < 0";
    let conjunct = |atom| by_signs(&[both], atom, "true");
    let steps = [conjunct("x > 0"), conjunct("x < 0"), resolve(both, &[0, 1])];
    assert_eq!(proves(both, "false", steps), EQUIVALENT);
}

#[test]
fn a_hint_must_be_a_conflict() {
    let steps = [Step::Same(f("x > 0")), resolve("x > 0", &[0])];
    assert_eq!(proves("x > 0", "false", steps), Err(NotAConflict { hint: 0 }));
}

#[test]
fn a_hint_must_be_unit() {
    let conflict = |given, refuted| by_signs(&[given], refuted, "false");
    let steps =
        [conflict("y > 0", "y <= 0"), conflict("y <= 0", "y > 0"), resolve("x > 0", &[0, 1])];
    assert_eq!(proves("x > 0", "false", steps), Err(NotUnit { hint: 0 }));
}

#[test]
fn the_hints_must_end_in_a_conflict() {
    assert_eq!(proves("x > 0", "false", [resolve("x > 0", &[])]), Err(NoConflict));
    let steps = [by_signs(&["x > 0"], "x < 0", "false"), resolve("x > 0", &[0])];
    assert_eq!(proves("x > 0", "false", steps), Err(NoConflict));
}

#[test]
fn propagation_keeps_its_assumptions_and_exceptions() {
    let assuming = Step::Resolve { assume: vec![f("x < 0")], formula: f("x > 0"), hints: vec![] };
    let open = Err(OpenAssumption { formula: f("x < 0").0 });
    assert_eq!(proves("x > 0", "false", [assuming]), open);
    let steps = [Step::Cells(Box::new(generically_nonzero())), resolve("x = 0", &[0])];
    assert_eq!(proves("x = 0", "false", steps), Ok(Kind::Generic));
}

#[test]
fn an_assumption_excuses_only_the_cases_in_which_it_is_false() {
    let under = |assumption: &str| {
        let step = by_signs(&[assumption], "x > 0 | y > 0", "true");
        let assumption = f(assumption);
        let mut document = document(f("x > 0 | y > 0"), [step]);
        document.statement.assumption = assumption;
        verdict(document)
    };
    assert_eq!(under("x > 0 & y > 0"), EQUIVALENT);
    assert_eq!(under("x > 0 | z > 0"), Err(OpenCase));
}
