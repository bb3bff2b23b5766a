//! Valid certificates, offered for another problem.

use certqe_check::Fault::{self, *};
use certqe_check::format::{Conclusion, Document, Step, StepId, TestPoints};
use certqe_check::{Certificate, Problems, ReadError};

use crate::build::*;
use crate::verified;

const DECLARE: &str = "(declare-const x Real)";

fn bind(mut document: Document, script: &str, assume: Option<&str>) -> Result<(), Fault> {
    document.statement.free = vec![X];
    offer(document, script, assume)
}

fn offer(document: Document, script: &str, assume: Option<&str>) -> Result<(), Fault> {
    verified::agree_on_binding(&text(document.clone()), script.as_bytes(), assume);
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

#[test]
fn the_end_of_a_file_is_no_query_if_the_file_asks_something_else() {
    for commands in [
        "(get-qe (exists ((y Real)) (= (* y y) x)))",
        "(push) (assert (> x 0)) (check-sat) (pop)",
        "(check-sat-assuming ((> x 0)))",
        "(assert (> x 0)) (apply qe) (reset-assertions) (declare-const x Real)",
        "(get-qe-disjunct (exists ((y Real)) (> y x)))",
    ] {
        assert_eq!(about_x(unchanged("true"), commands), Err(OtherProblem), "{commands}");
    }
    for (more, verdict) in [
        ("(get-qe (< x 0))", Err(OtherProblem)),
        ("(push) (assert (< x 1)) (apply qe) (pop)", Err(OtherProblem)),
        ("(push) (assert (< x 1)) (check-sat) (pop)", Ok(())),
        ("(apply simplify)", Ok(())),
    ] {
        assert_eq!(
            about_x(unchanged("x > 0"), &format!("(assert (> x 0)) {more}")),
            verdict,
            "{more}"
        );
    }
    assert_eq!(about_x(unchanged("true"), "(check-sat)"), Ok(()));
}

/// A claim with no free variable: `exists y, z. y < z` holds wherever it is assumed.
fn some_y_is_less(script: &str) -> Result<(), Fault> {
    let mut document = document(
        f("exists y. exists z. y < z"),
        [
            Step::Substitute { var: Z, body: f("y < z"), points: TestPoints::Upper },
            Step::Quantify(vec![Y], StepId(0)),
        ],
    );
    document.statement.free.clear();
    offer(document, script, None)
}

#[test]
fn bound_names_are_the_files_whatever_their_numbers() {
    assert_eq!(some_y_is_less("(assert (exists ((y Real) (z Real)) (< y z)))"), Ok(()));
    let idle = "(assert (exists ((a Real) (b Real) (y Real) (c Bool) (z Real)) (< y z)))";
    assert_eq!(some_y_is_less(idle), Ok(()));
    for term in [
        "(exists ((z Real) (y Real)) (< z y))",
        "(exists ((y Real) (w Real)) (< y w))",
        "(exists ((y Real) (z Real)) (< z y))",
    ] {
        assert_eq!(some_y_is_less(&format!("(assert {term})")), Err(OtherProblem), "{term}");
    }
}

#[test]
fn bound_sorts_are_the_files() {
    let step = Step::Substitute { var: Y, body: f("y > 0"), points: TestPoints::Upper };
    let positive = document(f("exists y. y > 0"), [step]);
    assert_eq!(about_x(positive.clone(), "(assert (exists ((y Real)) (> y 0)))"), Ok(()));
    assert_eq!(about_x(positive, "(assert (exists ((y Bool)) y))"), Err(OtherProblem));
}

#[test]
fn a_bound_variable_is_not_the_files_constant() {
    let step = Step::Substitute { var: Y, body: f("y > 0"), points: TestPoints::Upper };
    let script = "(declare-const y Real) (assert (> y 0))";
    assert_eq!(about_x(document(f("exists y. y > 0"), [step]), script), Err(OtherProblem));
    // The same formula and the same names, but the file has no constant `y`.
    let mut both = unchanged("true");
    both.statement.free = vec![X, Y];
    assert_eq!(offer(both, &format!("{DECLARE} (assert true)"), None), Err(OtherProblem));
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

#[test]
fn an_assumption_about_a_later_constant_grants_nothing() {
    let mut document = document(f("x >= 0"), [by_signs(&["x > 0"], "x >= 0", "true")]);
    document.statement.assumption = f("x > 0");
    let script = format!("(push) {DECLARE} (get-qe (>= x 0)) (pop) (declare-const w Real)");
    assert_eq!(bind(document, &script, Some("(> w 0)")), Err(OtherAssumption));
}

#[test]
fn an_assumption_has_the_definitions_of_the_end() {
    let mut document = document(f("x >= 0"), [by_signs(&["x > 0"], "x >= 0", "true")]);
    document.statement.assumption = f("x > 0");
    let define = |value| format!("(define-const c Real {value})");
    let script = format!("{DECLARE} (push) {} (get-qe (>= x 0)) (pop) {}", define(0), define(1));
    assert_eq!(bind(document, &script, Some("(> x (- c))")), Err(OtherAssumption));
}

/// Whether `unsat` is accepted for a script that the reader would take to assert `false`.
fn is_refuted(script: &str) -> bool {
    let mut refutation = unchanged("false");
    (refutation.statement.free, refutation.conclusion) = (vec![], Conclusion::Unsat(StepId(0)));
    verified::agree_on_binding(&text(refutation.clone()), script.as_bytes(), None);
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
fn a_file_that_gives_a_word_another_meaning_is_not_refuted() {
    for script in [
        "(declare-sort Real 0) (assert (forall ((x Real)) (distinct x x)))",
        "(define-sort Real () Bool) (assert false)",
        "(declare-datatypes () ((Real a b))) (assert false)",
        "(declare-datatype Bool ((a) (b))) (assert false)",
        "(define-sort Int () Real) (assert false)",
        "(define-fun + ((a Real) (b Real)) Real 0) (assert (= (+ 1 1) 2))",
        "(define-fun |as| ((a Real) (b Real)) Real 1) (define-const c Real 0)
         (define-const Real Real 0) (assert (= (as c Real) c))",
        "(define-fun |_| ((a Real)) Real 1) (assert (= (_ 0) 0))",
        "(define-fun abs ((a Real)) Real a) (assert (let ((abs 0)) (< (abs (- 1)) 0)))",
        "(assert (let ((a 1)) (= (! 1 :named -1) -1)))",
        "(define-fun f ((a Real)) Real (! 1 :named -1)) (assert (= 1 -1))",
        "(set-option :arith-no-partial-fun true) (assert false)",
        "(set-info :source |\\|) (assert false) (set-info :source ||)",
        "(|exit|) (assert false)",
        "(include \"more.smt2\") (assert false)",
    ] {
        assert!(!is_refuted(&format!("{script} (check-sat)")), "{script}");
    }
}

#[test]
fn a_symbol_has_one_encoding() {
    let script = |outer: &[u8], inner: &[u8]| {
        let parts: [&[u8]; 5] =
            [b"(assert (exists ((|", outer, b"| Real)) (exists ((|", inner, b"| Real)) true)))"];
        verified::agree_on_script(&parts.concat());
        Problems::read(&parts.concat()).err().map(|error| error.message)
    };
    let (latin, unicode) = (&[0xe9][..], "é".as_bytes());
    assert_eq!([script(latin, latin), script(unicode, unicode)], [None, None]);
    assert!(script(latin, unicode).unwrap().contains("Latin-1"));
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

/// Why a term cannot be assumed.
fn refusal(script: &str, term: &str) -> ReadError {
    verified::agree_on_binding(&text(unchanged("true")), script.as_bytes(), Some(term));
    Problems::read(script.as_bytes()).unwrap().assume(term).unwrap_err()
}

#[test]
fn malformed_assumptions_have_quantifiers() {
    let error = refusal(DECLARE, "(exists ((y Real)) (> y x))");
    assert!(error.message.contains("quantifiers"), "{error}");
}

/// `p` is true, but its lower bound is false.
#[test]
fn an_assumption_has_no_divisor_inside_a_definition() {
    let script = "(define-const p Bool (forall ((z Real)) (= (/ z 0) (/ z 0))))";
    let error = refusal(script, "p");
    assert!(error.message.contains("constants only"), "{error}");
}

#[test]
fn a_claim_says_that_its_exceptions_may_cover_its_assumption() {
    let steps = [by_signs(&["x != 0"], "x = 0", "false"), Step::Except(StepId(0), f("x != 0"))];
    let mut document = document(f("x = 0"), steps);
    let has_note = |document| claim(document).unwrap().to_string().contains("may be wrong on all");
    assert!(!has_note(document.clone()));
    document.statement.assumption = f("x = 0");
    assert!(has_note(document));
}
