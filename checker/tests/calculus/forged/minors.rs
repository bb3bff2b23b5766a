//! Listed leading minors. The form of `y^2 = x` has the rows `2, 0` and `0, 2*x`.

use certqe_check::Fault::{self, *};
use certqe_check::format::{Hermite, Minors, Step, StepId};
use certqe_check::{Claim, Kind};

use crate::build::algebra::*;
use crate::build::*;
use crate::properties::oracle::answer;

fn listed(scales: &str, divisor: i64, roots: &str, minors: &[(i64, &str)]) -> Minors {
    let minors = minors.iter().map(|&(constant, minor)| (integer(constant), poly(minor))).collect();
    Minors { scales: polys(scales), divisor: integer(divisor), roots: polys(roots), minors }
}

fn count(listed: Minors) -> Result<Claim, Fault> {
    let step = hermite(companion(&poly("y^2 - x"), Y), 1);
    let step = Step::Hermite(Box::new(Hermite { minors: vec![Some(listed)], ..step }));
    claim(document(f("exists y. y^2 = x"), [Step::Same(f("y^2 = x")), step]))
}

fn kind(listed: Minors) -> Result<Kind, Fault> {
    count(listed).map(|claim| claim.kind())
}

#[test]
fn true_minors_give_the_count_under_any_scaling() {
    for listed in [
        listed("1, 1", 1, "", &[(2, "1"), (4, "x")]),
        listed("1, 1", -2, "", &[(-1, "-1"), (-1, "-x")]),
        listed("-1, 3*x", 2, "", &[(1, "1"), (9, "x^3")]),
    ] {
        let claim = count(listed).unwrap();
        assert_eq!([-1, 0, 1].map(|x| answer(&claim, &[x])), [Some(false), None, Some(true)]);
    }
}

#[test]
fn a_wrong_minor() {
    for minors in [
        &[(2, "1"), (-4, "x")][..],
        &[(2, "1"), (4, "x + 1")],
        &[(2, "x"), (4, "x")],
        &[(2, "1")],
        &[(2, "1"), (4, "x"), (4, "x")],
        // This is right modulo the first prime.
        &[(2, "1"), (4 - 4611685941117976577, "x")],
    ] {
        assert_eq!(kind(listed("1, 1", 1, "", minors)), Err(FalseMinors), "{minors:?}");
    }
}

/// A negative divisor would turn the signature, and zero scales would make all the minors zero.
#[test]
fn a_scaling_that_changes_the_signature() {
    assert_eq!(kind(listed("1, 1", -1, "", &[(-2, "1"), (4, "x")])), Err(FalseMinors));
    assert_eq!(kind(listed("0, 0", 1, "", &[(0, "1"), (0, "1")])), Err(FalseMinors));
}

#[test]
fn a_root_of_the_divisor_is_excepted() {
    let claim = count(listed("x - 1, x - 1", 2, "x - 1", &[(1, "1"), (1, "x")])).unwrap();
    assert_eq!([1, 2].map(|x| answer(&claim, &[x])), [None, Some(true)]);
}

#[test]
fn malformed_scalings() {
    for (scales, divisor, roots) in
        [("1", 1, ""), ("1, 1", 0, ""), ("1, 1", 4, ""), ("1, 1", 1, "0")]
    {
        assert_eq!(kind(listed(scales, divisor, roots, &[(2, "1"), (4, "x")])), Err(FalseMinors));
    }
    let empty = hermite(algebra(&[X], "", &[""]), 1);
    let step = Hermite { minors: vec![Some(listed("", 1, "", &[]))], ..empty };
    let steps = [Step::Same(f("false")), Step::Hermite(Box::new(step))];
    assert_eq!(proves("false", "false", steps), Err(FalseMinors));
}

/// The true minor is the greater, so the number of primes must come from the form.
#[test]
fn a_small_minor_for_a_large_one() {
    let equation = "y^2 + 4611685941117976576";
    let step = hermite(companion(&poly(equation), Y), 1);
    let minors = vec![Some(listed("1, 1", 1, "", &[(2, "1"), (4, "1")]))];
    let body = format!("{equation} = 0");
    let steps = [Step::Same(f(&body)), Step::Hermite(Box::new(Hermite { minors, ..step }))];
    assert_eq!(proves(&format!("exists y. {body}"), "true", steps), Err(FalseMinors));
}

/// The form is that of `y^2`, at `y = x^2`, with no power of the denominator `x` more or less.
#[test]
fn a_form_is_scaled_as_the_manual_says() {
    let step = hermite(companion(&poly("x*y - x^3"), Y), 1);
    let step = Hermite { minors: vec![Some(listed("1", 1, "", &[(1, "x^4")]))], ..step };
    let steps = [
        Step::Same(f("x*y = x^3 & y != 0")),
        Step::Hermite(Box::new(step)),
        Step::Except(StepId(1), f("x != 0")),
    ];
    assert_eq!(verdict(document(f("exists y. x*y = x^3 & y != 0"), steps)), Ok(Kind::Generic));
}

/// Modulo the first prime, this side is 2 at the first node of the grid.
#[test]
fn a_constant_minor_for_one_that_varies() {
    let body = "y = 0 & 1153342318*x - 425284131 + 2 > 0";
    let minors = vec![Some(listed("1", 1, "", &[(2, "1")]))];
    let step = Hermite { minors, ..hermite(companion(&poly("y"), Y), 1) };
    let steps = [Step::Same(f(body)), Step::Hermite(Box::new(step))];
    assert_eq!(verdict(document(f(&format!("exists y. {body}")), steps)), Err(FalseMinors));
}
