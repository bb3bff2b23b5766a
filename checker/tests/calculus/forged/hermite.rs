//! Ideals, quotient algebras, and counts by region.

use certqe_check::Fault::{self, *};
use certqe_check::format::Step::{self, Except, Negate, Replace, Same};
use certqe_check::format::{Conclusion, Document, Hermite, Ideal, Quotient, StepId};
use certqe_check::language::Connective::And;
use certqe_check::{Claim, Kind};

use crate::build::algebra::*;
use crate::build::*;
use crate::properties::oracle::answer;

const FIRST: StepId = StepId(0);

/// The claim that `y = 0` under the assumption, since `x*y = 0`.
fn cancels(assumption: &str, scale: &str, member: u32) -> Result<Kind, Fault> {
    let (assumption, step) =
        (f(assumption), ideal("x*y", [combination(scale, "y", &[(member, "1")])]));
    let mut document = document(f("y = 0"), [step, Step::Reverse(FIRST)]);
    document.statement.assumption = assumption;
    verdict(document)
}

fn open(formula: &str) -> Result<Kind, Fault> {
    Err(OpenAssumption { formula: f(formula).0 })
}

#[test]
fn a_line_is_an_identity_in_earlier_members() {
    assert_eq!(cancels("x*y = 0", "", 0), Err(FalseIdentity { identity: 0 }));
    assert_eq!(cancels("x*y = 0", "", 1), Err(NoSuchEntry));
}

#[test]
fn the_hypotheses_and_the_denominators_are_assumed() {
    assert_eq!(cancels("x*y = 0 & x != 0", "x", 0), EQUIVALENT);
    assert_eq!(cancels("x*y = 0", "x", 0), open("x != 0"));
    assert_eq!(cancels("x != 0", "x", 0), open("x*y = 0"));
}

#[test]
fn malformed_conclusions_are_no_members() {
    let step = Ideal { hypotheses: polys("x"), lines: vec![], conclusions: vec![1] };
    assert_eq!(proves("true", "true", [Step::Ideal(Box::new(step))]), Err(NoSuchEntry));
}

#[test]
fn only_a_disequation_becomes_an_exception() {
    let except = |atom| [by_signs(&[atom], atom, "true"), Except(FIRST, f(atom))];
    assert_eq!(proves("x != 0", "true", except("x != 0")), Ok(Kind::Generic));
    assert_eq!(proves("x > 0", "true", except("x > 0")), Err(NotGeneric));
}

fn counted(problem: &str, body: &str, step: Hermite) -> Result<Claim, Fault> {
    claim(document(f(problem), [Same(f(body)), Step::Hermite(Box::new(step))]))
}

/// The verdict on a count of the solutions in `x`, or in `x` and `y`, that asks for one.
fn exists(body: &str, algebra: Quotient) -> Result<Kind, Fault> {
    counted(&format!("exists x y. {body}"), body, hermite(algebra, 1)).map(|claim| claim.kind())
}

/// That of `x^2 = 1`.
fn swap() -> Quotient {
    algebra(&[X], "1, x", &["0, 1; 1, 0"])
}

/// That of `y^2 = x`.
fn square_root() -> Quotient {
    algebra(&[Y], "1, y", &["0, 1; x, 0"])
}

fn over_x(claim: Result<Claim, Fault>) -> [Option<bool>; 4] {
    let claim = claim.unwrap();
    [-1, 0, 1, 4].map(|x| answer(&claim, &[x]))
}

#[test]
fn a_count_is_of_distinct_solutions() {
    let one = counted("exists y. y^2 = x", "y^2 = x", hermite(square_root(), 1));
    assert_eq!(over_x(one), [false, true, true, true].map(Some));
    let two = "exists y u. y^2 = x & u^2 = x & u != y";
    let two = counted(two, "y^2 = x", hermite(square_root(), 2));
    assert_eq!(over_x(two), [false, false, true, true].map(Some));
    let three = "exists x y z. x^2 = 1 & y^2 = 1 & z^2 = 1 & x != y & x != z & y != z";
    assert_eq!(counted(three, "x^2 = 1", hermite(swap(), 3)).unwrap().formula(), "false");
}

#[test]
fn two_solutions_differ_in_some_coordinate() {
    let body = |x, y| format!("{x}^2 = 1 & {y} = 0 & {x}*{y} = 0");
    let problem =
        format!("exists x y z u. {} & {} & (x != z | y != u)", body('x', 'y'), body('z', 'u'));
    let step = hermite(algebra(&[X, Y], "1, x", &["0, 1; 1, 0", "0, 0; 0, 0"]), 2);
    assert_eq!(counted(&problem, &body('x', 'y'), step).unwrap().formula(), "true");
}

#[test]
fn a_count_in_two_unknowns_with_an_inequality() {
    let body = "y^2 = x & y^2*z = x*z & z^2 = 1 & y*z^2 = y & y*z + z > 2";
    let y = "0, 1, 0, 0; x, 0, 0, 0; 0, 0, 0, 1; 0, 0, x, 0";
    let z = "0, 0, 1, 0; 0, 0, 0, 1; 1, 0, 0, 0; 0, 1, 0, 0";
    let step = hermite(algebra(&[Y, Z], "1, y, z, y*z", &[y, z]), 1);
    let claim = counted(&format!("exists y z. {body}"), body, step);
    assert_eq!(over_x(claim), [false, false, false, true].map(Some));
}

#[test]
fn leading_minors_are_excepted() {
    let step = Hermite { generic: true, ..hermite(square_root(), 1) };
    let claim = counted("exists y. y^2 = x", "y^2 = x", step);
    assert_eq!(over_x(claim), [Some(false), None, Some(true), Some(true)]);
}

#[test]
fn a_denominator_is_assumed_or_excepted() {
    let inverse = || hermite(companion(&poly("x*y - 1"), Y), 1);
    let (problem, body) = ("exists y. x*y = 1", "x*y = 1");
    assert_eq!(counted(problem, body, inverse()).map(|claim| claim.kind()), open("x != 0"));
    let steps = [Same(f(body)), Step::Hermite(Box::new(inverse())), Except(StepId(1), f("x != 0"))];
    let claim = claim(document(f(problem), steps));
    assert_eq!(over_x(claim), [Some(true), None, Some(true), Some(true)]);
}

#[test]
fn matrices_that_do_not_commute() {
    let matrices = ["0, 1, 0; 1, 0, 0; 0, 0, 0", "0, 0, 1; 0, 0, 0; 1, 0, 0"];
    let forged = exists("x^2 = 1 & y^2 = 1 & x*y = 0", algebra(&[X, Y], "1, x, y", &matrices));
    assert_eq!(forged, Err(NotTheQuotient));
}

#[test]
fn matrices_that_do_not_satisfy_an_equation() {
    assert_eq!(exists("x^2 = 1 & x^3 = x", swap()), EQUIVALENT);
    assert_eq!(exists("x^2 = 1 & x = 5", swap()), Err(NotTheQuotient));
    let body = "x^2 = 1 & x*z = 0";
    let forged = counted(&format!("exists x. {body}"), body, hermite(swap(), 1));
    assert_eq!(forged.map(|claim| claim.kind()), open("z = 0"));
}

/// The second eigenvalue, 1, is no solution.
#[test]
fn a_basis_that_is_not_its_own_coordinates() {
    let forged = exists("x = 0 & x^2 = x & x > 0", algebra(&[X], "1, x", &["0, 0; 0, 1"]));
    assert_eq!(forged, Err(NotTheQuotient));
}

#[test]
fn an_algebra_that_leaves_a_solution_out() {
    assert_eq!(exists("x^2 = 1 & x < 0", algebra(&[X], "1", &["1"])), Err(MissingRelation));
    assert_eq!(exists("x^2 = 1", algebra(&[X], "", &[""])), Err(MissingRelation));
}

#[test]
fn a_matrix_with_a_bound_variable() {
    assert_eq!(exists("x > 0", algebra(&[X], "1", &["x"])), Err(NotAnAlgebra));
}

/// Without a matrix for `y`, the count would be that of the parameter `y`.
#[test]
fn a_variable_without_a_matrix() {
    assert_eq!(
        exists("x^2 = 1 & y > 0", Quotient { vars: vec![X, Y], ..swap() }),
        Err(NotAnAlgebra)
    );
}

#[test]
fn malformed_algebras() {
    for algebra in [
        algebra(&[X], "1, x", &["0, 1"]),
        algebra(&[X], "1, x", &["0, 1; 1"]),
        algebra(&[X, X], "1, x", &["0, 1; 1, 0"; 2]),
        Quotient { denominator: polys("x"), ..swap() },
    ] {
        assert_eq!(exists("x^2 = 1", algebra), Err(NotAnAlgebra));
    }
    let zero = Quotient { denominator: polys("0"), ..algebra(&[X], "1", &["0"]) };
    assert_eq!(exists("x^2 = 1", zero), Err(NotTheQuotient));
}

#[test]
fn a_side_condition_that_is_no_atom() {
    assert_eq!(exists("x^2 = 1 & (x >= 2 | x <= -2)", swap()), Err(NotAConjunction));
}

#[test]
fn relations_that_are_only_assumed() {
    let (problem, assumption) = (f("exists x. x > 2 | x^2 = 1 & x > 1"), f("x^2 = 1 & x <= 2"));
    let premise = by_signs(&["x^2 = 1", "x <= 2"], "x > 2 | x^2 = 1 & x > 1", "x^2 = 1 & x > 1");
    let mut forged = document(problem, [premise, Step::Hermite(Box::new(hermite(swap(), 1)))]);
    forged.statement.assumption = assumption;
    assert_eq!(verdict(forged), Err(BoundInAssumption { var: X }));
}

/// The regions of `y^2 = x`. Steps 3 and 5 are those of exactly 0 and 1 solutions, and steps 1 and
/// 2 those of at least 1 and 2.
fn classified(regions: &[u32]) -> Document {
    let count = |at_least| Step::Hermite(Box::new(hermite(square_root(), at_least)));
    let one = f("(exists y. y^2 = x) & (forall y u. y^2 != x | u^2 != x | u = y)");
    let steps = [
        Same(f("y^2 = x")),
        count(1),
        count(2),
        Negate(StepId(1)),
        Negate(StepId(2)),
        Replace(And, one, vec![StepId(1), StepId(4)]),
        count(0),
    ];
    let conclusion = Conclusion::Classify(regions.iter().copied().map(StepId).collect());
    Document { conclusion, ..document(f("exists y. y^2 = x"), steps) }
}

#[test]
fn each_region_has_its_own_count() {
    for regions in [&[3, 5, 2][..], &[3, 1]] {
        let claim = claim(classified(regions));
        assert_eq!(claim.as_ref().map(Claim::kind), Ok(Kind::Classify));
        assert_eq!(over_x(claim), [false, true, true, true].map(Some));
    }
    // With the one region of at least no solutions, the problem would be false everywhere.
    for regions in [&[2, 5, 3][..], &[3, 5], &[3, 1, 2], &[6], &[]] {
        assert_eq!(verdict(classified(regions)), Err(WrongConclusion), "{regions:?}");
    }
}

#[test]
fn only_one_existential_block_is_classified() {
    let (universal, anything) = (f("forall y. y^2 = x"), f("true"));
    for (lower, upper) in [(universal, universal), (f("exists y. y^2 = x"), anything)] {
        let mut forged = classified(&[3, 1]);
        (forged.statement.lower, forged.statement.upper) = (lower, upper);
        assert_eq!(verdict(forged), Err(WrongConclusion));
    }
}

/// The form of `x` has only its antidiagonal, so Jacobi's rule would miss its signature of 1.
#[test]
fn leading_minors_are_not_used_if_one_is_zero() {
    let step = Hermite { generic: true, ..hermite(companion(&poly("x^3 - 1"), X), 1) };
    let claim = counted("exists x. x^3 = 1 & x > 0", "x^3 = 1 & x > 0", step);
    assert_eq!(claim.unwrap().formula(), "true");
}

/// The copies of a greater variable could not all be numbered.
#[test]
fn malformed_unknowns_have_too_great_a_number() {
    let count = |var| counted("false", "false", hermite(algebra(&[var], "", &[""]), 1)).err();
    assert_eq!([4_294_966, 4_294_967].map(count), [None, Some(TooLarge)]);
}
