//! A point on each connected component.

use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::format::{Critical, Multiple, Solutions, Step, StepId};

use crate::build::algebra::*;
use crate::build::*;

const ACCEPTED: Result<Kind, Fault> = Ok(Kind::Points);

/// The last of the steps, if there are any, derives the limits.
fn nearest(problem: &str, centre: &[i64], list: Solutions, steps: &[Step]) -> Result<Kind, Fault> {
    let limits = (steps.len() as u32).checked_sub(1).map(StepId);
    let critical = Critical { centre: centre.iter().copied().map(integer).collect(), limits };
    verdict(points(problem, Some(critical), list, steps))
}

#[test]
fn both_branches_of_a_hyperbola() {
    let real = [-1.0, 1.0].map(|x| point(x, &[x, x]));
    let lines = vec![combination("", "y^3 + 4*x", &[(0, "x"), (1, "-y")])];
    let cuts = vec!["0".parse().unwrap()];
    let list = Solutions { lines, cuts, ..list("x*y - 1, x^2 - y^2", "x^4 - 1", "x, x^3", &real) };
    assert_eq!(nearest("x*y = 1", &[0, 0], list, &[]), ACCEPTED);
}

#[test]
fn the_nearest_point_depends_on_the_centre() {
    let from = |centre: &[i64]| {
        let lines = vec![combination("", "2*y + 2", &[(0, "1"), (1, "1")])];
        let foot = list("x + y, y - x + 2", "x - 1", "x, -1", &[point(1.0, &[1.0, -1.0])]);
        nearest("x + y = 0", centre, Solutions { lines, ..foot }, &[])
    };
    assert_eq!(from(&[3, 1]), ACCEPTED);
    assert_eq!(from(&[-3, -1]), Err(OtherSystem));
}

#[test]
fn a_circle_in_space() {
    let lines = vec![
        combination("", "3*z", &[(1, "1"), (2, "-1")]),
        combination("", "2*y^2 + 2*y*z + 2*z^2 - 2", &[(0, "1"), (1, "y + z - x")]),
    ];
    let system = "x^2 + y^2 + z^2 - 2, x + y + z, x + y - 2*z";
    let real = [-1.0, 1.0].map(|x| point(x, &[x, -x, 0.0]));
    let list = Solutions { lines, ..list(system, "x^2 - 1", "x, -x, 0", &real) };
    assert_eq!(nearest("x^2 + y^2 + z^2 = 2 & x + y + z = 0", &[1, -1, 0], list, &[]), ACCEPTED);
}

/// Only the point (1, 1) of the hyperbola.
fn one_branch(centre: &[i64], steps: &[Step]) -> Result<Kind, Fault> {
    let lines = vec![combination("", "y - 1", &[(0, "1"), (1, "-y")])];
    let list = list("x*y - 1, x - 1", "x - 1", "x, 1", &[point(1.0, &[1.0, 1.0])]);
    nearest("x*y = 1", centre, Solutions { lines, exact: 1, ..list }, steps)
}

#[test]
fn a_component_left_out() {
    assert_eq!(one_branch(&[0, 0], &[]), Err(OtherSystem));
}

/// Without its second column, the minor would be `x^2`, which vanishes nowhere on the hyperbola.
#[test]
fn a_centre_with_too_few_coordinates() {
    let lines = vec![combination("", "1", &[(0, "-x*y - 1"), (1, "y^2")])];
    let none = Solutions { lines, exact: 1, ..list("x*y - 1, x^2", "1", "x, x", &[]) };
    assert_eq!(nearest("x*y = 1", &[0], none, &[]), Err(BadCentre));
}

/// Every point of the double line is singular, and the level sets are nearest where `y = 0`.
fn double_line(problem: &str, system: &str, limits: Step) -> Result<Kind, Fault> {
    let algebra = algebra(&[X, Y], "1, x", &["0, 1; 0, 0", "0, 0; 0, 0"]);
    let multiple = Some(Multiple { algebra, nilpotents: polys("x") });
    let origin = Solutions { multiple, ..list(system, "x", "x, 0", &[point(0.0, &[0.0, 0.0])]) };
    nearest(problem, &[0, 0], origin, &[limits])
}

#[test]
fn the_limits_of_the_nearest_points_of_level_sets() {
    let limits = ideal("x*y", [combination("x^2", "y", &[(0, "x")])]);
    assert_eq!(double_line("x^2 = 0", "x^2, y", limits), ACCEPTED);
}

#[test]
fn limits_that_are_not_derived() {
    assert_eq!(one_branch(&[0, 0], &[ideal("x - 1", [])]), Err(NotALimit));
    assert_eq!(one_branch(&[0, 0], &[Step::Same(f("x = 1"))]), Err(NotALimit));
}

/// Off the diagonal, the critical points have `x + y = 0`, which no point of the hyperbola has.
#[test]
fn limits_with_an_exception() {
    let off = ideal("x^2 - y^2", [combination("x - y", "x + y", &[(0, "1")])]);
    let lines = vec![combination("", "y^2 + 1", &[(0, "-1"), (1, "y")])];
    let cuts = vec!["0".parse().unwrap()];
    let none = Solutions { lines, cuts, ..list("x*y - 1, x + y", "x^2 + 1", "x, -x", &[]) };
    let steps = [off, Step::Except(StepId(0), f("x != y"))];
    assert_eq!(nearest("x*y = 1", &[0, 0], none, &steps), Err(NotALimit));
}

#[test]
fn malformed_limits_are_those_of_two_equations() {
    assert_eq!(double_line("x^2 = 0 & y = 0", "x^2, y", Step::Same(f("true"))), Err(NotALimit));
}

#[test]
fn malformed_sets_are_not_algebraic() {
    for problem in ["x >= 0", "x = 0 | x = 1"] {
        let origin = list("x", "x", "x", &[point(0.0, &[0.0])]);
        assert_eq!(nearest(problem, &[0], origin, &[]), Err(NotAConjunction), "{problem}");
    }
}
