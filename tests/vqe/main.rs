//! Variant quantifier elimination and plots, end to end.

mod examples;
mod plot;
mod properties;
mod waves;

use certqe::{Error, Format, Kind, Method, Options, Problem, Solution, decide, eliminate};

fn options(method: Method) -> Options {
    let mut options = Options::default();
    (options.method, options.generic) = (method, method != Method::Cad);
    options
}

fn problem(text: &str) -> Problem {
    Problem::from_text(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Every solution has passed the checker.
fn vqe(text: &str) -> Result<Solution, Error> {
    eliminate(&problem(text), &options(Method::Vqe))
}

fn certificate(solution: &Solution) -> String {
    let mut bytes = Vec::new();
    solution.certificate().write(&mut bytes).expect("it is memory");
    String::from_utf8(bytes).expect("it is text")
}

/// Whether the answer is equivalent to a formula wherever no exception vanishes.
fn agrees(solution: &Solution, formula: &str) -> bool {
    let mut differ = format!("not (({}) iff ({formula}))", solution.formula(Format::Text));
    differ.extend(solution.except(Format::Text).iter().map(|poly| format!(" and {poly} != 0")));
    decide(&problem(&differ), &options(Method::Cad)).expect("it is decided").kind() == Kind::Unsat
}
