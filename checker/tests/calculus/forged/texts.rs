//! Forgeries that are shortest as the text of a certificate.

use certqe_check::Fault::{self, *};
use certqe_check::Kind;

use crate::build::claim_of_text;

fn verdict(text: &str) -> Result<Kind, Fault> {
    claim_of_text(text).map(|claim| claim.kind())
}

#[test]
fn the_separating_form_is_in_the_unknowns() {
    // Both roots of t^2 + 1 stand for x = 1, so x^2 = 1 would have no real solution.
    assert_eq!(verdict(include_str!("texts/foreign-form.ron")), Err(BadValues));
}

#[test]
fn booleans_are_not_counted_or_connected_as_reals() {
    assert_eq!(verdict(include_str!("texts/boolean-count.ron")), Err(BadStatement));
    assert_eq!(verdict(include_str!("texts/boolean-points.ron")), Err(BadStatement));
}

#[test]
fn the_value_of_a_boolean_is_one_of_its_two() {
    assert_eq!(verdict(include_str!("texts/boolean-model.ron")), Err(BadModel));
    assert_eq!(verdict(include_str!("texts/boolean-witness.ron")), Err(BadWitness));
}

#[test]
fn a_polar_system_has_no_unknown_that_the_problem_lacks() {
    assert_eq!(verdict(include_str!("texts/polar-idle.ron")), Err(WrongConclusion));
    assert_eq!(verdict(include_str!("texts/polar-boolean.ron")), Err(WrongConclusion));
}
