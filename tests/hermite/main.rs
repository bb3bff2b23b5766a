//! Hermite's method and `classify` end to end.

mod examples;
mod properties;

use certqe::{Format, Kind, Method, Options, Problem, Solution, decide, eliminate};

fn options(method: Method, generic: bool) -> Options {
    let mut options = Options::default();
    (options.method, options.generic) = (method, generic);
    options.timeout = Some(std::time::Duration::from_secs(600));
    options
}

fn problem(text: &str) -> Problem {
    Problem::from_text(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Every solution has passed the checker.
fn hermite(text: &str, generic: bool) -> Solution {
    let solution = eliminate(&problem(text), &options(Method::Hermite, generic));
    solution.unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn classify(text: &str, generic: bool) -> Solution {
    let solution = certqe::classify(&problem(text), &options(Method::Auto, generic));
    solution.unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// By cells, which share nothing with Gröbner bases.
fn satisfiable(text: &str) -> bool {
    let solution = decide(&problem(text), &options(Method::Cad, false));
    solution.unwrap_or_else(|error| panic!("{text}: {error}")).kind() == Kind::Sat
}

fn equivalent(a: &str, b: &str) -> bool {
    !satisfiable(&format!("not (({a}) iff ({b}))"))
}

fn answer(text: &str) -> String {
    hermite(text, false).formula(Format::Text)
}
