//! `solve` and `points` end to end.

mod components;
mod solving;

use certqe::{Options, Points, Problem};

fn problem(text: &str) -> Problem {
    Problem::from_text(text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Every result has passed the checker.
fn solve(text: &str) -> Points {
    certqe::solve(&problem(text), &Options::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn points(text: &str) -> Points {
    certqe::points(&problem(text), &Options::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The points, with their coordinates in the alphabetical order of the variables.
fn coordinates(points: &Points) -> Vec<Vec<f64>> {
    let sorted = |point: certqe::Point| {
        let mut named: Vec<_> = points.variables().into_iter().zip(point.decimals(12)).collect();
        named.sort();
        named.into_iter().map(|(_, decimal)| decimal.parse().unwrap()).collect()
    };
    points.iter().map(sorted).collect()
}
