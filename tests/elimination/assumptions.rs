//! Assumptions under which an answer could say nothing.

use certqe::{
    Error, Format, Kind, Method, Options, Problem, Solution, classify, eliminate, evaluate,
};

const QUARTIC: &str = "exists x, y. a*x^4 + a*y^4 + x^2*y^2 = 1";

fn posed(text: &str, assumption: &str, method: Method) -> (Problem, Options) {
    let mut problem = Problem::from_text(text).unwrap();
    problem.assume(assumption).unwrap();
    let mut options = Options::default();
    (options.method, options.generic) = (method, true);
    (problem, options)
}

fn generic(text: &str, assumption: &str, method: Method) -> Result<Solution, Error> {
    let (problem, options) = posed(text, assumption, method);
    eliminate(&problem, &options)
}

fn value(solution: &Solution, point: &[(&str, &str)]) -> Option<bool> {
    evaluate(&solution.certificate().check().unwrap(), point).unwrap()
}

#[test]
fn the_answer_covers_some_point_of_the_assumption() {
    for method in [Method::Auto, Method::Cad, Method::Hermite] {
        for assumption in ["a = 0", "a^2 <= 0", "a >= 0 and a^3 + a <= 0"] {
            let solution = generic(QUARTIC, assumption, method).unwrap();
            assert_eq!(value(&solution, &[("a", "0")]), Some(true), "{assumption}");
        }
        let solution = generic("exists x. a*x = b", "a^2 + b^2 = 0", method).unwrap();
        assert_eq!(value(&solution, &[("a", "0"), ("b", "0")]), Some(true));
    }
}

#[test]
fn a_method_that_is_only_ever_generic_gives_up() {
    let circle = "exists x, y. x^2 + y^2 = 1 and x > a";
    for (text, assumption, method) in
        [(QUARTIC, "a = 0", Method::Polar), (circle, "a = 1", Method::Vqe)]
    {
        let error = generic(text, assumption, method).unwrap_err();
        assert!(error.to_string().contains("measure zero"), "{error}");
    }
}

#[test]
fn exceptions_stay_if_they_leave_something() {
    assert_eq!(generic(QUARTIC, "a = 0 or a >= 1", Method::Polar).unwrap().kind(), Kind::Almost);
    let solution = generic("exists x, y. a*x = 1 and y^3 = b", "b = 1", Method::Hermite).unwrap();
    assert_eq!(solution.except(Format::Text), ["a"]);
}

#[test]
fn counts_cover_some_point_of_the_assumption() {
    let (problem, options) =
        posed("exists x. x^3 + a*x + b = 0", "4*a^3 + 27*b^2 = 0", Method::Auto);
    let solution = classify(&problem, &options).unwrap();
    assert!(solution.except(Format::Text).is_empty());
    assert!(solution.regions(Format::Text).iter().any(|region| region.solutions == 2));
}

#[test]
fn a_definition_cannot_hide_a_divisor_from_an_assumption() {
    for body in ["(> (/ 1 a) 0)", "(forall ((z Real)) (= (/ z 0) (/ z 0)))"] {
        let script =
            format!("(declare-const a Real) (define-fun p () Bool {body}) (assert (> a 1))");
        for assumption in ["p", "(not p)"] {
            let error =
                Problem::from_smtlib(script.as_bytes()).unwrap().assume(assumption).unwrap_err();
            assert!(error.message.contains("divide by constants"), "{body}: {error}");
        }
    }
}
