//! The polar method end to end.

mod examples;
mod properties;

use certqe::{Claim, Error, Method, Options, Problem, Solution, eliminate, evaluate};

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    Compact,
}

fn solve(text: &str, method: Method, form: Form) -> Result<Solution, Error> {
    let problem = Problem::from_text(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    let mut options = Options::default();
    (options.method, options.generic, options.compact) = (method, true, form == Form::Compact);
    eliminate(&problem, &options)
}

/// Every solution has passed the checker.
fn polar(text: &str, form: Form) -> Solution {
    solve(text, Method::Polar, form).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn claim(solution: &Solution) -> Claim {
    let claim = solution.certificate().check().unwrap();
    assert_eq!(claim.kind(), solution.kind());
    claim
}

/// The answer at a point, of whose coordinates it may need only some.
fn value(claim: &Claim, point: &[(&str, &str)]) -> Option<bool> {
    let needed: Vec<_> = point.iter().copied().filter(|p| claim.free().contains(&p.0)).collect();
    evaluate(claim, &needed).unwrap()
}

/// The problem at a point, by cells, which share nothing with this method.
fn truth(text: &str, point: &[(&str, &str)]) -> bool {
    let definitions = point.iter().map(|(name, value)| format!("{name} := {value}; "));
    let sentence = definitions.collect::<String>() + text;
    value(&claim(&solve(&sentence, Method::Cad, Form::Plain).unwrap()), &[]).unwrap()
}
