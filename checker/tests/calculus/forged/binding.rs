//! Valid certificates, offered for another problem.

use certqe_check::Fault::{self, *};
use certqe_check::format::{Conclusion, Document, Step, StepId, TestPoints};
use certqe_check::{Certificate, Problems};

use crate::build::*;

const DECLARE: &str = "(declare-const x Real)";

fn bind(mut document: Document, script: &str, assume: Option<&str>) -> Result<(), Fault> {
    document.statement.free = vec![X];
    let mut problems = Problems::read(script.as_bytes()).unwrap();
    assume.into_iter().for_each(|term| problems.assume(term).unwrap());
    problems.include(&claim(document).unwrap())
}

fn about_x(document: Document, commands: &str) -> Result<(), Fault> {
    bind(document, &format!("{DECLARE} {commands}"), None)
}

fn unchanged(formula: &str) -> Document {
    document(f(formula), [Step::Same(f(formula))])
}

fn no_negative_square() -> Document {
    let step = Step::Substitute { var: X, body: f("x^2 < 0"), points: TestPoints::Lower };
    Document { conclusion: Conclusion::Unsat(StepId(0)), ..document(f("x^2 < 0"), [step]) }
}

#[test]
fn the_formula_is_the_files() {
    assert_eq!(about_x(unchanged("x > 0"), "(assert (< 0 (* 2 x)))"), Ok(()));
    assert_eq!(about_x(unchanged("x > 0"), "(assert (>= x 0))"), Err(OtherProblem));
    assert_eq!(about_x(unchanged("x > 0"), "(assert (> x 0)) (assert (< x 1))"), Err(OtherProblem));
}

#[test]
fn the_constants_are_the_files() {
    for script in [
        "(declare-const y Real) (assert (> y 0))",
        "(declare-const x Bool) (assert x)",
        "(declare-const x Real) (declare-const y Real) (assert (> x 0))",
    ] {
        assert_eq!(bind(unchanged("x > 0"), script, None), Err(OtherProblem), "{script}");
    }
}

#[test]
fn a_decision_is_about_the_assertions_at_a_check_sat() {
    let unsat = |commands: &str| {
        about_x(no_negative_square(), &commands.replace("A", "(assert (< (* x x) 0))"))
    };
    assert_eq!(unsat("(push) A (check-sat) (pop)"), Ok(()));
    for commands in ["A", "(check-sat) A", "(push) A (pop) (check-sat)", "(exit) A (check-sat)"] {
        assert_eq!(unsat(commands), Err(OtherProblem), "{commands}");
    }
}

#[test]
fn an_elimination_is_not_about_a_check_sat() {
    let commands = "(push) (assert (> x 0)) (check-sat) (pop)";
    assert_eq!(about_x(unchanged("x > 0"), commands), Err(OtherProblem));
    assert_eq!(about_x(unchanged("x > 0"), "(get-qe (> x 0))"), Ok(()));
}

/// The bounds of this file are `false` and `true`: neither alone is its meaning.
#[test]
fn both_bounds_are_the_files() {
    for bound in ["false", "true"] {
        let commands = "(assert (exists ((y Real)) (> (/ y 0) 0)))";
        assert_eq!(about_x(unchanged(bound), commands), Err(OtherProblem));
    }
}

#[test]
fn an_assumption_must_be_given() {
    let under = |assume| {
        let mut document = document(f("x >= 0"), [by_signs(&["x > 0"], "x >= 0", "true")]);
        document.statement.assumption = f("x > 0");
        bind(document, &format!("{DECLARE} (assert (>= x 0))"), assume)
    };
    assert_eq!(under(Some("(> x 0)")), Ok(()));
    assert_eq!(under(Some("(< x 1)")), Err(OtherAssumption));
    assert_eq!(under(None), Err(OtherAssumption));
}

/// Whether `unsat` is accepted for a script that the reader would take to assert `false`.
fn is_refuted(script: &str) -> bool {
    let mut refutation = unchanged("false");
    (refutation.statement.free, refutation.conclusion) = (vec![], Conclusion::Unsat(StepId(0)));
    let claim = claim(refutation).unwrap();
    Problems::read(script.as_bytes()).is_ok_and(|problems| problems.include(&claim).is_ok())
}

#[test]
fn a_constructor_is_not_a_number_or_an_operator() {
    assert!(is_refuted("(declare-datatypes ((T 0)) (((a) (b)))) (assert false) (check-sat)"));
    for script in [
        "(declare-datatypes ((T 0)) (((-1) (-01)))) (assert (distinct -1 -01))",
        "(declare-datatypes ((T 1)) ((par (X) ((abs (v X)))))) (assert (distinct (abs 1) (abs (- 1))))",
    ] {
        assert!(!is_refuted(&format!("{script} (check-sat)")), "{script}");
    }
}

#[test]
fn a_global_definition_outlives_its_level() {
    let script = "(push 1) (define-fun abs ((a Real)) Real a) (pop 1)
        (assert (< (abs (- 1)) 0)) (check-sat)";
    assert!(is_refuted(script));
    assert!(!is_refuted(&format!("(set-option :global-declarations true) {script}")));
}

/// The certificate shows that at least two reals are positive.
#[test]
fn a_count_is_over_the_files_unknowns_with_their_sorts() {
    let text = include_str!("texts/boolean-count.ron").replace("Bool", "Real");
    let claim = Certificate::parse(&text).unwrap().check().unwrap();
    let about =
        |term| Problems::read(format!("(assert {term})").as_bytes()).unwrap().include(&claim);
    assert_eq!(about("(exists ((b Real)) (> b 0))"), Ok(()));
    assert_eq!(about("(exists ((b Bool)) b)"), Err(OtherProblem));
    assert_eq!(about("(exists ((b Real) (idle Real)) (> b 0))"), Err(OtherProblem));
}

#[test]
fn only_exit_ends_a_file() {
    assert_eq!(about_x(unchanged("true"), "(set-logic NRA) (assert (> x 0))"), Err(OtherProblem));
}

#[test]
fn malformed_assumptions_have_quantifiers() {
    let mut problems = Problems::read(DECLARE.as_bytes()).unwrap();
    let error = problems.assume("(exists ((y Real)) (> y x))").unwrap_err();
    assert!(error.message.contains("quantifiers"), "{error}");
}
