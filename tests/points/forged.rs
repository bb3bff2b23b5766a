//! Each forgery would prove something false, were one side condition not checked.

use certqe_check::arithmetic::Poly;
use certqe_check::format::{Combination, Conclusion, Critical, Ideal, Solutions, Step, StepId};
use certqe_check::{Certificate, Fault};

use crate::{points, solve};

fn poly(text: &str) -> Poly {
    text.parse().unwrap()
}

fn parts(certificate: &mut Certificate) -> (&mut Option<Critical>, &mut Solutions) {
    let Conclusion::Points { critical, solutions, .. } = &mut certificate.0.conclusion else {
        unreachable!()
    };
    (critical, solutions)
}

fn solutions(text: &str) -> Solutions {
    parts(&mut solve(text).certificate().unwrap().clone()).1.clone()
}

/// Lists the solutions of `other` for the system `text`, and then lets `forge` work on the list.
fn fault(text: &str, other: &str, forge: impl FnOnce(&mut Solutions)) -> Fault {
    let mut certificate = solve(text).certificate().unwrap().clone();
    let own = parts(&mut certificate).1;
    *own =
        Solutions { system: own.system.clone(), lines: Vec::new(), exact: 0, ..solutions(other) };
    forge(own);
    for count in [2, 5] {
        let shards = (1..=count).map(|number| format!("{number}/{count}").parse().unwrap());
        let mut parts = shards.map(|shard| certificate.check_shard(&Default::default(), shard));
        assert!(parts.any(|part| part.is_err()), "all {count} shards accept");
    }
    certificate.check().err().expect("it is forged").fault
}

/// That `x = 0` is the only solution of `7*x^2 = x`, by one line.
fn by_line(scale: &[&str], member: &str, cofactor: &str, exact: bool, modulus: &str) -> Fault {
    fault("7*x^2 = x", "x^2 = 0", |list| {
        let scale = scale.iter().map(|text| poly(text)).collect();
        list.lines.push(Combination {
            scale,
            poly: poly(member),
            cofactors: vec![(0, poly(cofactor))],
        });
        (list.exact, list.modulus, list.multiple) = (exact.into(), modulus.parse().unwrap(), None);
    })
}

#[test]
fn a_solution_left_out() {
    assert_eq!(
        fault("x^2 = 2", "x^2 = 2", |list| drop(list.points.pop())),
        Fault::SolutionsLeftOut
    );
    assert_eq!(fault("x^3 = x", "x^2 = 1", |_| ()), Fault::SolutionsLeftOut);
    assert_eq!(fault("x^2 = 1", "x^2 + 1 = x^2", |_| ()), Fault::SolutionsLeftOut);
    assert_eq!(
        fault("x^2 = 1", "x = 1", |list| list.system = vec![poly("1*x0-1")]),
        Fault::OtherSystem
    );
}

#[test]
fn lines_that_do_not_bound_the_solutions() {
    let false_identity = Fault::FalseIdentity { identity: 0 };
    assert_eq!(by_line(&[], "1*x0", "1", true, "5"), false_identity);
    assert_eq!(by_line(&[], "1*x0", "1", false, "5"), false_identity);
    assert_eq!(by_line(&["7*x0-1"], "1*x0", "1", true, "5"), false_identity);
    assert_eq!(by_line(&["0"], "1*x0", "0", true, "5"), false_identity);
    assert_eq!(by_line(&["5"], "1*x0", "0", false, "5"), false_identity);
    // Modulo 7, the solution 1/7 is at infinity.
    assert_eq!(by_line(&[], "1*x0", "-1", false, "7"), Fault::DegreeFall { identity: 0 });
    assert_eq!(by_line(&[], "1*x0", "0", false, "1"), Fault::BadValues);
    let lead_vanishes = fault("x^2 = x", "x^2 = 0", |list| {
        list.lines.push(Combination {
            scale: Vec::new(),
            poly: poly("5*x0"),
            cofactors: Vec::new(),
        });
        (list.modulus, list.multiple) = ("5".parse().unwrap(), None);
    });
    assert_eq!(lead_vanishes, Fault::SolutionsLeftOut);
}

#[test]
fn points_that_are_no_solutions() {
    assert_eq!(fault("x^2 = 3", "x^2 = 2", |_| ()), Fault::NotASolution);
    // The listed square satisfies the equation, but is not the square.
    let square = |list: &mut Solutions| list.values[1].1 = poly("6*x0");
    assert_eq!(fault("x^2 = 3", "x^2 = 2", square), Fault::NotASolution);
    assert_eq!(fault("x^2 = 3", "x^2 = 2", |list| list.values.swap(0, 1)), Fault::BadValues);
}

#[test]
fn one_solution_listed_twice() {
    assert_eq!(
        fault("x^2 = 1", "x^2 = 1", |list| list.values[0].1 = poly("2*x0")),
        Fault::NotDistinct
    );
    assert_eq!(
        fault("x^2 = 1", "x^2 = 1", |list| list.eliminant = poly("1*x0^2")),
        Fault::NotDistinct
    );
    assert_eq!(
        fault("x^2 = 2", "x^2 = 2", |list| list.points[1] = list.points[0].clone()),
        Fault::Disorder
    );
}

#[test]
fn a_box_in_the_wrong_place() {
    let moved =
        |list: &mut Solutions| list.points[1].coordinates = list.points[0].coordinates.clone();
    assert_eq!(fault("x^2 = 2", "x^2 = 2", moved), Fault::NotInBox { point: 1 });
    let rootless = |list: &mut Solutions| list.points = solutions("x^2 = 2").points;
    assert_eq!(fault("x^2 = -2", "x^2 = -2", rootless), Fault::NotInBox { point: 0 });
}

#[test]
fn a_simple_solution_passed_off_as_double() {
    assert_eq!(fault("x^2 = x", "x^2 = 0", |_| ()), Fault::NotTheQuotient);
    let true_algebra = |list: &mut Solutions| {
        list.multiple.as_mut().unwrap().algebra.matrices[0][1][1] = poly("1")
    };
    assert_eq!(fault("x^2 = x", "x^2 = 0", true_algebra), Fault::NotNilpotent);
    let no_denominator = |list: &mut Solutions| {
        list.multiple.as_mut().unwrap().algebra.denominator = vec![Poly::ZERO]
    };
    assert_eq!(fault("x^2 = x", "x^2 = 0", no_denominator), Fault::NotAnAlgebra);
    let twice =
        |list: &mut Solutions| list.multiple.as_mut().unwrap().nilpotents.push(poly("2*x0"));
    assert_eq!(fault("x^3 = x^2", "x^2 = 0", twice), Fault::SolutionsLeftOut);
}

/// Lists only the point (1, 1) of the hyperbola.
fn one_branch(forge: impl FnOnce(&mut Critical, &mut Vec<Step>)) -> Fault {
    let mut certificate = points("x*y = 1").certificate().unwrap().clone();
    let mut steps = certificate.0.steps.clone();
    let (critical, list) = parts(&mut certificate);
    *list = solutions("x*y = 1 and x = 1");
    forge(critical.as_mut().unwrap(), &mut steps);
    certificate.0.steps = steps;
    for count in [2, 5] {
        let shards = (1..=count).map(|number| format!("{number}/{count}").parse().unwrap());
        let mut parts = shards.map(|shard| certificate.check_shard(&Default::default(), shard));
        assert!(parts.any(|part| part.is_err()), "all {count} shards accept");
    }
    certificate.check().err().expect("it is forged").fault
}

#[test]
fn a_component_left_out() {
    assert_eq!(one_branch(|_, _| ()), Fault::OtherSystem);
    assert_eq!(one_branch(|critical, _| critical.centre.clear()), Fault::BadCentre);
    let assume = |critical: &mut Critical, steps: &mut Vec<Step>| {
        critical.limits = Some(StepId(steps.len() as u32));
        let assumed =
            Ideal { hypotheses: vec![poly("1*x0-1")], lines: Vec::new(), conclusions: vec![0] };
        steps.push(Step::Ideal(Box::new(assumed)));
    };
    assert_eq!(one_branch(assume), Fault::NotALimit);
}
