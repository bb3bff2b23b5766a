//! Lists of all the solutions of a finite system.

use std::f64::consts::SQRT_2;

use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::arithmetic::Rational;
use certqe_check::format::{Combination, Multiple, Quotient, RealPoint, Solutions, Value};
use num_bigint::BigInt;

use crate::build::algebra::*;
use crate::build::*;

const SOLVED: Result<Kind, Fault> = Ok(Kind::Solve);

/// The roots of the eliminant, offered as those of the equation.
fn roots(equation: &str, eliminant: &str, real: &[f64]) -> Solutions {
    list(equation, eliminant, "x", &Vec::from_iter(real.iter().map(|&x| point(x, &[x]))))
}

/// The solutions of `x^2 = 2`, altered.
fn altered(alter: impl FnOnce(&mut Solutions)) -> Result<Kind, Fault> {
    let mut list = roots("x^2 - 2", "x^2 - 2", &[-SQRT_2, SQRT_2]);
    alter(&mut list);
    solve("x^2 = 2", list)
}

#[test]
fn honest_lists_are_accepted() {
    assert_eq!(altered(|_| ()), SOLVED);
    assert_eq!(solve("x^3 = x", roots("x^3 - x", "x^3 - x", &[-1.0, 0.0, 1.0])), SOLVED);
    let cuts = vec!["0".parse().unwrap()];
    assert_eq!(solve("x^2 = -2", Solutions { cuts, ..roots("x^2 + 2", "x^2 + 2", &[]) }), SOLVED);
}

#[test]
fn a_solution_left_out() {
    assert_eq!(altered(|list| drop(list.points.pop())), Err(SolutionsLeftOut));
    assert_eq!(solve("x^3 = x", roots("x^3 - x", "x^2 - 1", &[-1.0, 1.0])), Err(SolutionsLeftOut));
    assert_eq!(solve("x = 1", roots("x - 1", "1", &[])), Err(SolutionsLeftOut));
}

#[test]
fn a_line_of_solutions_left_out() {
    let origin = |system| list(system, "x", "x, 0", &[point(0.0, &[0.0, 0.0])]);
    assert_eq!(solve("x = 0 & y = 0", origin("x, y")), SOLVED);
    assert_eq!(solve("x = 0", origin("x")), Err(SolutionsLeftOut));
    assert_eq!(solve("y = 0", origin("y")), Err(SolutionsLeftOut));
    assert_eq!(solve("x*y = 0", origin("x*y")), Err(SolutionsLeftOut));
}

#[test]
fn the_system_is_the_problem() {
    let one = || roots("x - 1", "x - 1", &[1.0]);
    assert_eq!(solve("x^2 = 1", one()), Err(OtherSystem));
    let mut only_the_lower_bound = points("x = 1", None, one(), &[]);
    only_the_lower_bound.statement.upper = f("true");
    assert_eq!(verdict(only_the_lower_bound), Err(OtherSystem));
}

#[test]
fn a_system_without_solutions_has_no_points() {
    assert_eq!(solve("false", roots("1", "1", &[])), SOLVED);
    assert_eq!(solve("false", roots("1", "1", &[1.0])), Err(NotInBox { point: 0 }));
}

/// That 0 is the only solution of `7*x^2 = x`, by one line.
fn by_line(line: Combination, exact: u32, modulus: i64) -> Result<Kind, Fault> {
    let (lines, modulus) = (vec![line], integer(modulus));
    solve("7*x^2 = x", Solutions { lines, exact, modulus, ..roots("7*x^2 - x", "x", &[0.0]) })
}

#[test]
fn a_line_that_does_not_hold() {
    for (scale, cofactor, exact) in
        [("", "1", 1), ("", "1", 0), ("7*x - 1", "1", 1), ("0", "0", 1), ("5", "0", 0)]
    {
        let forged = by_line(combination(scale, "x", &[(0, cofactor)]), exact, 5);
        assert_eq!(forged, Err(FalseIdentity { identity: 0 }), "{scale}, {cofactor}, {exact}");
    }
    for exact in [0, 1] {
        assert_eq!(by_line(combination("", "x", &[(1, "1")]), exact, 5), Err(NoSuchEntry));
    }
}

#[test]
fn a_solution_that_is_lost_modulo_the_prime() {
    // Modulo 7, the solution 1/7 is at infinity.
    assert_eq!(by_line(combination("", "x", &[(0, "-1")]), 0, 7), Err(DegreeFall { identity: 0 }));
    assert_eq!(by_line(combination("", "x", &[]), 0, 1), Err(BadValues));
    assert_eq!(by_line(combination("", "5*x", &[]), 0, 5), Err(SolutionsLeftOut));
}

/// The equation is -1 modulo 7, and its product with the cofactor has degree 2.
#[test]
fn a_degree_that_falls_from_a_cofactor() {
    let lines = vec![combination("", "x", &[(0, "-x")])];
    let list = Solutions { lines, modulus: integer(7), ..roots("7*x - 1", "1", &[]) };
    assert_eq!(solve("7*x = 1", list), Err(DegreeFall { identity: 0 }));
}

#[test]
fn an_exact_line_may_fall_in_degree() {
    let system = "x^3 - x, x^3 - 1";
    let with = |scale, member, exact| {
        let lines = vec![combination(scale, member, &[(0, "-2"), (1, "2")])];
        solve("x^3 = x & x^3 = 1", Solutions { lines, exact, ..roots(system, "x - 1", &[1.0]) })
    };
    assert_eq!(with("2", "x - 1", 1), SOLVED);
    assert_eq!(with("", "2*x - 2", 0), Err(DegreeFall { identity: 0 }));
}

#[test]
fn points_that_are_no_solutions() {
    let other = || roots("x^2 - 3", "x^2 - 2", &[-SQRT_2, SQRT_2]);
    assert_eq!(solve("x^2 = 3", other()), Err(NotASolution));
    // The listed square satisfies the equation, but is not the square.
    let mut forged = other();
    forged.values[1] = Value(poly("x^2"), poly("6*x"), integer(1));
    assert_eq!(solve("x^2 = 3", forged), Err(NotASolution));
}

/// The boxes would be those of the first entry for `x`, and the solutions those of the second.
#[test]
fn a_monomial_with_two_values() {
    let forged = altered(|list| {
        list.values.push(list.values[0].clone());
        list.values[0].1 = list.values[0].1.scaled(2);
        list.points = [-SQRT_2, SQRT_2].map(|x| point(x, &[2.0 * x])).into();
    });
    assert_eq!(forged, Err(BadValues));
}

#[test]
fn the_first_values_are_those_of_the_unknowns_in_their_order() {
    let mut forged = list("x, y - 1", "x", "x, 1", &[point(0.0, &[1.0, 0.0])]);
    forged.values.swap(0, 1);
    assert_eq!(solve("x = 0 & y = 1", forged), Err(BadValues));
}

#[test]
fn one_solution_listed_twice() {
    let twice = list("x^2 - 1", "x^2 - 1", "1", &[-1.0, 1.0].map(|root| point(root, &[1.0])));
    assert_eq!(solve("x^2 = 1", twice), Err(NotDistinct));
    assert_eq!(altered(|list| list.points[1] = list.points[0].clone()), Err(Disorder));
}

/// With a triple root, the one solution 1 would stand for all three.
#[test]
fn an_eliminant_with_a_multiple_root() {
    let forged = roots("x^3 - x", "x^3 - 3*x^2 + 3*x - 1", &[1.0]);
    assert_eq!(solve("x^3 = x", forged), Err(NotDistinct));
}

#[test]
fn a_box_in_the_wrong_place() {
    for middle in [1.40, 1.43, -SQRT_2] {
        let moved = altered(|list| list.points[1] = point(SQRT_2, &[middle]));
        assert_eq!(moved, Err(NotInBox { point: 1 }), "{middle}");
    }
    let inside_out = altered(|list| list.points[1].coordinates[0] = around(SQRT_2, -10_000));
    assert_eq!(inside_out, Err(NotInBox { point: 1 }));
    assert_eq!(altered(|list| list.points[1].coordinates.clear()), Err(NotInBox { point: 1 }));
}

#[test]
fn a_box_around_no_root() {
    assert_eq!(altered(|list| list.points[1] = point(3.0, &[3.0])), Err(NotInBox { point: 1 }));
}

/// Intervals that run backwards are in order, though they have the same root.
#[test]
fn one_root_in_two_intervals() {
    let forged = altered(|list| {
        list.points[0] = list.points[1].clone();
        list.points[0].root = around(SQRT_2, -2);
    });
    assert_eq!(forged, Err(NotInBox { point: 0 }));
}

#[test]
fn malformed_values() {
    let changes: [fn(&mut Solutions); 7] = [
        |list| list.eliminant = poly("x^2*y - 2"),
        |list| list.eliminant = poly("0"),
        |list| list.values[0].1 = poly("y"),
        |list| list.values[0].2 = integer(0),
        |list| list.values.truncate(1),
        |list| list.lines.push(combination("", "5*y", &[])),
        |list| list.lines.push(combination("", "x^3 - 2*x", &[(0, "x + 5*y")])),
    ];
    for (index, change) in changes.into_iter().enumerate() {
        assert_eq!(altered(change), Err(BadValues), "change {index}");
    }
}

/// That 0 is the only solution, since it is a multiple one.
fn multiple(equation: &str, algebra: Quotient, nilpotents: &str) -> Result<Kind, Fault> {
    let multiple = Some(Multiple { algebra, nilpotents: polys(nilpotents) });
    solve(&format!("{equation} = 0"), Solutions { multiple, ..roots(equation, "x", &[0.0]) })
}

fn of(equation: &str) -> Quotient {
    companion(&poly(equation), X)
}

#[test]
fn a_simple_solution_passed_off_as_multiple() {
    assert_eq!(multiple("x^2", of("3*x^2"), "x"), SOLVED);
    assert_eq!(multiple("x^3", of("x^3"), "x, x^2"), SOLVED);
    assert_eq!(multiple("x^2 - x", of("x^2"), "x"), Err(NotTheQuotient));
    assert_eq!(multiple("x^2 - x", of("x^2 - x"), "x"), Err(NotNilpotent));
    assert_eq!(multiple("x^2 - x", of("x^2 - x"), "0"), Err(SolutionsLeftOut));
    assert_eq!(multiple("x^3 - x^2", of("x^2"), "x, 2*x"), Err(SolutionsLeftOut));
}

#[test]
fn nilpotents_of_what_is_no_quotient() {
    let zero = Quotient { denominator: polys("0"), ..of("x^2") };
    assert_eq!(multiple("x^2 - x", zero, "x"), Err(NotAnAlgebra));
    let elsewhere = algebra(&[], "1", &[]);
    assert_eq!(multiple("x^2 - x", elsewhere, "x"), Err(NotAnAlgebra));
    // The first member of this basis is zero, so every trace is.
    let false_basis = algebra(&[X], "0", &["0"]);
    assert_eq!(multiple("x^2 - x", false_basis, "1"), Err(NotTheQuotient));
}

#[test]
fn malformed_nilpotents_have_a_parameter() {
    assert_eq!(multiple("x^2", of("x^2"), "x*y"), Err(NotAnAlgebra));
}

/// The solution is 1. Each box has the value in the middle of the interval, and nearby.
#[test]
fn a_box_that_holds_for_a_part_of_the_interval() {
    for (value, coordinate) in [("x", around(1.5, 100_000)), ("x^2", around(2.25, 1_050_000))] {
        let real = RealPoint { root: around(1.5, 600_000), coordinates: vec![coordinate] };
        let forged = list("x - 1", "x - 1", value, &[real]);
        assert_eq!(solve("x = 1", forged), Err(NotInBox { point: 0 }), "{value}");
    }
}

/// A convergent with a denominator of `b` bits is within `2^(-2*b)` of the root.
#[test]
fn an_interval_may_end_as_close_to_its_root_as_its_digits_allow() {
    let next = |(p, q): &(BigInt, BigInt)| Some((p + q * 2, p + q));
    let convergents = std::iter::successors(Some((1.into(), 1.into())), next);
    let mut ends = convergents.skip(200).map(|(p, q)| Rational::new(p, q).unwrap());
    let root = (ends.next().unwrap(), ends.next().unwrap());
    assert_eq!(altered(|list| list.points[1].root = root), SOLVED);
}
