//! Polar varieties. The parameter is `x`.

use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::arithmetic::Var;
use certqe_check::format::{Conclusion, Document, Polar, Step, StepId, TestPoints};
use certqe_check::language::Variable;

use crate::build::algebra::*;
use crate::build::*;

const U: Var = 3;

/// For each variety, the leading forms are to generate all monomials of its degree.
fn data(equations: &str, vars: &[Var], degrees: &[u32]) -> Polar {
    Polar {
        vars: vars.to_vec(),
        equations: polys(equations),
        shears: Vec::new(),
        point: vec![(X, integer(5))],
        noether: degrees.iter().map(|&degree| (Vec::new(), degree)).collect(),
    }
}

/// The step, if there is one, frees the polar systems of their quantifiers.
fn reduction(problem: &str, data: Polar, step: Option<Step>) -> Document {
    let conclusion = Conclusion::Polar(Box::new(data), step.is_some().then_some(StepId(0)));
    Document { conclusion, ..document(f(problem), [step.unwrap_or(Step::Same(f("true")))]) }
}

fn reduce(problem: &str, data: Polar) -> Result<Kind, Fault> {
    verdict(reduction(problem, data, None))
}

/// The verdict on a reduction that must yield these systems.
fn yields(problem: &str, data: Polar, systems: &str) -> Result<Kind, Fault> {
    let systems = f(systems);
    let claim = claim(reduction(problem, data, None))?;
    assert_eq!(claim.parts().2, systems, "{claim}");
    Ok(claim.kind())
}

/// It has radius 1, and its centre is at `y = x`.
const CIRCLE: &str = "exists y z. z^2 + y^2 - 2*x*y + x^2 = 1";

fn circle() -> Polar {
    data("z^2 + y^2 - 2*x*y + x^2 - 1", &[Y, Z], &[2, 2])
}

/// It has real points, but none with `y = 0`, and `y` has no critical point on it.
const HYPERBOLA: &str = "exists y z. y*z = 1";

fn hyperbola() -> Polar {
    data("y*z - 1", &[Y, Z], &[3, 3])
}

#[test]
fn a_curve_has_a_critical_point_or_meets_the_axis() {
    let systems = format!("({CIRCLE} & z = 0) | (exists z. z^2 + x^2 = 1)");
    assert_eq!(yields(CIRCLE, circle(), &systems), EQUIVALENT);
    let sheared = Polar { shears: vec![(Y, poly("2*z"))], ..hyperbola() };
    let systems = "(exists y z. y*z + 2*z^2 = 1 & y + 4*z = 0) | (exists z. 2*z^2 = 1)";
    assert_eq!(yields(HYPERBOLA, sheared, systems), EQUIVALENT);
}

#[test]
fn a_surface_and_a_curve_in_space() {
    let sphere = "exists y z u. y^2 + z^2 + u^2 = x";
    let systems = format!(
        "({sphere} & z = 0 & u = 0) | (exists z u. z^2 + u^2 = x & u = 0) | (exists u. u^2 = x)"
    );
    let surface = data("y^2 + z^2 + u^2 - x", &[Y, Z, U], &[2, 2, 2]);
    assert_eq!(yields(sphere, surface, &systems), EQUIVALENT);
    let curve = data("y^2 + z^2 + u^2 - x, z - 2*u", &[Y, Z, U], &[2, 2]);
    let systems =
        format!("({sphere} & z = 2*u & 2*z + u = 0) | (exists z u. z^2 + u^2 = x & z = 2*u)");
    assert_eq!(yields(&format!("{sphere} & z = 2*u"), curve, &systems), EQUIVALENT);
}

#[test]
fn a_set_that_is_not_in_noether_position() {
    assert_eq!(reduce(HYPERBOLA, hyperbola()), Err(NotNoether { variety: 0 }));
}

/// No monomial is missing from these forms. The curve has no critical point, and none with `y = 0`.
#[test]
fn leading_forms_with_a_common_zero_off_the_axes() {
    let curve = "4*y*z^2 - 12*y^2*z + 9*y^3 - 1";
    let forged = data(curve, &[Y, Z], &[6, 6]);
    assert_eq!(reduce(&format!("exists y z. {curve} = 0"), forged), Err(NotNoether { variety: 0 }));
    let parallel = data("2*y - 3*z, 4*y - 6*z + x", &[Y, Z], &[2]);
    let problem = "exists y z. 2*y = 3*z & 4*y - 6*z + x = 0";
    assert_eq!(reduce(problem, parallel), Err(NotNoether { variety: 0 }));
}

const SURFACE: &str = "exists y z u. u^2 - y*z + 1 = 0";

/// The first variety is empty.
fn surface(degrees: &[u32]) -> Polar {
    let mut data = data("u^2 - y*z + 1", &[Y, Z, U], degrees);
    let two = combination("", "2", &[(0, "2"), (1, "-2*z"), (2, "-u")]);
    data.noether[0].0 = vec![two, combination("2", "1", &[(3, "1")])];
    data
}

/// The surface itself is finite over `y` and `z`. Its polar curve is the hyperbola.
#[test]
fn a_polar_curve_that_is_not_in_noether_position() {
    assert_eq!(reduce(SURFACE, surface(&[0, 3, 3])), Err(NotNoether { variety: 1 }));
}

#[test]
fn a_polar_variety_left_unexamined() {
    assert_eq!(reduce(SURFACE, surface(&[0])), Err(MissingPolarVariety));
}

#[test]
fn the_step_frees_all_the_systems() {
    let by = |body| Some(Step::Substitute { var: Y, body: f(body), points: TestPoints::Lower });
    let root = reduction("exists y. y^2 = x", data("y^2 - x", &[Y], &[2]), by("y^2 = x"));
    assert_eq!(verdict(root), EQUIVALENT);
    // Without its critical points, the circle would be empty for `x > 1`.
    let axis = Step::Substitute { var: Z, body: f("z^2 + x^2 = 1"), points: TestPoints::Lower };
    assert_eq!(verdict(reduction(CIRCLE, circle(), Some(axis))), Err(WrongConclusion));
}

#[test]
fn other_equations_than_the_problems() {
    assert_eq!(reduce(CIRCLE, data("z^2 + y^2 + 1", &[Y, Z], &[2, 2])), Err(WrongConclusion));
    let mut only_the_lower_bound = reduction(CIRCLE, circle(), None);
    only_the_lower_bound.statement.upper = f("true");
    assert_eq!(verdict(only_the_lower_bound), Err(WrongConclusion));
}

/// The first variable would be set to zero, and then be counted as the second.
#[test]
fn a_variable_listed_twice() {
    assert_eq!(reduce(CIRCLE, Polar { vars: vec![Y, Y, Z], ..circle() }), Err(WrongConclusion));
}

/// With no rows, the one minor is 1, and so the only polar variety is empty.
#[test]
fn no_equations() {
    assert_eq!(reduce("true", data("", &[], &[0])), Err(WrongConclusion));
}

#[test]
fn a_change_that_is_not_one_of_coordinates() {
    for (var, by) in [(Z, "2 - z"), (X, "1"), (Y, "x")] {
        let changed = Polar { shears: vec![(var, poly(by))], ..circle() };
        assert_eq!(reduce(CIRCLE, changed), Err(NotInvertible), "{by}");
    }
}

#[test]
fn a_member_that_is_not_in_the_ideal() {
    let forged =
        |line| reduce(HYPERBOLA, Polar { noether: vec![(vec![line], 0); 2], ..hyperbola() });
    for scale in ["", "0"] {
        assert_eq!(forged(combination(scale, "1", &[])), Err(FalseIdentity { identity: 0 }));
    }
    assert_eq!(forged(combination("", "1", &[(2, "1")])), Err(NoSuchEntry));
}

/// At `x = 0` this is the hyperbola.
#[test]
fn a_position_shown_at_one_point_gives_only_almost() {
    let problem = "exists y z. x*z^2 + y*z = 1";
    let at = |point: &[(Var, i64)]| Polar {
        point: point.iter().map(|&(var, value)| (var, integer(value))).collect(),
        ..data("x*z^2 + y*z - 1", &[Y, Z], &[3, 3])
    };
    assert_eq!(reduce(problem, at(&[(X, 5)])), Ok(Kind::Almost));
    assert_eq!(reduce(problem, at(&[(X, 0)])), Err(NotNoether { variety: 0 }));
    assert_eq!(reduce(problem, at(&[])), Err(BadModel));
    // One of a Boolean's two values is no null set.
    let mut boolean = reduction(problem, at(&[(X, 5)]), None);
    boolean.statement.variables[0] = Variable::Bool("p".into());
    assert_eq!(verdict(boolean), Err(BadStatement));
}

/// With 1 for `y`, the leading forms `y*z` and `y` would generate everything.
#[test]
fn the_point_gives_no_value_to_an_unknown() {
    let forged = Polar { point: vec![(Y, integer(1))], ..hyperbola() };
    assert_eq!(reduce(HYPERBOLA, forged), Err(NotNoether { variety: 0 }));
}

#[test]
fn malformed_degrees_are_past_the_limit() {
    let huge = Polar { noether: vec![(Vec::new(), u32::MAX); 2], ..circle() };
    assert_eq!(reduce(CIRCLE, huge), Err(TooMuchWork));
}

#[test]
fn exceptions_do_not_make_almost_generic() {
    let count = Step::Hermite(Box::new(hermite(companion(&poly("x*y - 1"), Y), 1)));
    let steps = [Step::Same(f("x*y = 1")), count, Step::Except(StepId(1), f("x != 0"))];
    let conclusion = Conclusion::Polar(Box::new(data("x*y - 1", &[Y], &[1])), Some(StepId(2)));
    let document = Document { conclusion, ..document(f("exists y. x*y = 1"), steps) };
    assert_eq!(verdict(document), Ok(Kind::Almost));
}

#[test]
fn almost_says_what_it_means_under_an_assumption() {
    let almost =
        Polar { point: vec![(X, integer(5))], ..data("x*z^2 + y*z - 1", &[Y, Z], &[3, 3]) };
    let null_set = f("x = 0");
    let mut document = reduction("exists y z. x*z^2 + y*z = 1", almost, None);
    assert!(!claim(document.clone()).unwrap().to_string().contains("assumed set"));
    document.statement.assumption = null_set;
    let printed = claim(document).unwrap().to_string();
    assert!(printed.contains("if the assumed set has measure zero, nothing is"), "{printed}");
}

#[test]
fn malformed_leading_forms_vanish_modulo_the_first_prime() {
    let line = "4611685941117976577*y - x";
    let verdict = reduce(&format!("exists y. {line} = 0"), data(line, &[Y], &[1]));
    assert_eq!(verdict, Err(NotNoether { variety: 0 }));
}

#[test]
fn a_polar_system_is_printed_as_a_signature() {
    let claim = claim(reduction("exists y. y = x", data("y - x", &[Y], &[1]), None)).unwrap();
    assert_eq!(claim.formula(), "(> (signature ((y Real)) (+ y (* (- 1.0) x))) 0)");
}
