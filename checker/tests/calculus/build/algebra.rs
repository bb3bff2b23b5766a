//! Writes the data of the rules about ideals. A list has commas, and a matrix has `;` between rows.

use certqe_check::arithmetic::{Integer, Poly, Rational, Var};
use certqe_check::format::*;
use certqe_check::{Fault, Kind};

use super::{document, each, f, poly, verdict};

pub fn polys(list: &str) -> Vec<Poly> {
    each(list, poly)
}

pub fn integer(value: i64) -> Integer {
    Integer(value.into())
}

/// The scales times `member` are the sum of the cofactors times the members at their places.
pub fn combination(scale: &str, member: &str, cofactors: &[(u32, &str)]) -> Combination {
    let cofactors = cofactors.iter().map(|&(place, cofactor)| (place, poly(cofactor))).collect();
    Combination { scale: polys(scale), poly: poly(member), cofactors }
}

/// It concludes its last member.
pub fn ideal(hypotheses: &str, lines: impl Into<Vec<Combination>>) -> Step {
    let (hypotheses, lines) = (polys(hypotheses), lines.into());
    let conclusions = vec![(hypotheses.len() + lines.len()) as u32 - 1];
    Step::Ideal(Box::new(Ideal { hypotheses, lines, conclusions }))
}

pub fn algebra(vars: &[Var], basis: &str, matrices: &[&str]) -> Quotient {
    let rows = |matrix: &&str| matrix.split_terminator(';').map(polys).collect();
    let matrices = matrices.iter().map(rows).collect();
    Quotient { vars: vars.to_vec(), basis: polys(basis), denominator: Vec::new(), matrices }
}

/// The algebra of one equation in `var`. Its leading coefficient is the denominator.
pub fn companion(equation: &Poly, var: Var) -> Quotient {
    let mut tail = equation.coefficients(var);
    let (lead, size) = (tail.pop().unwrap(), tail.len());
    let row = |j: usize| (0..size).map(|k| lead.scaled(u8::from(j == k))).collect();
    let rows = (1..size).map(row).chain([tail.iter().map(|c| -c).collect()]).collect();
    let basis = (0..size).map(|power| Poly::variable(var).pow(power)).collect();
    Quotient { vars: vec![var], basis, denominator: vec![lead], matrices: vec![rows] }
}

/// An exact count, whose premise is the first step.
pub fn hermite(algebra: Quotient, at_least: u32) -> Hermite {
    Hermite { premise: StepId(0), algebra, at_least, generic: false, minors: Vec::new() }
}

/// From `middle - width` to `middle + width`, in millionths.
pub fn around(middle: f64, width: i64) -> Interval {
    let end = |by: i64| Rational::new(((middle * 1e6) as i64 + by).into(), 1_000_000.into());
    (end(-width).unwrap(), end(width).unwrap())
}

/// A real root of an eliminant, and the coordinates of its solution.
pub fn point(root: f64, coordinates: &[f64]) -> RealPoint {
    let coordinates = coordinates.iter().map(|&middle| around(middle, 10_000)).collect();
    RealPoint { root: around(root, 2), coordinates }
}

/// The unknowns have these `values` at each root of the eliminant. Both are written in `x`, and the
/// form is the first unknown. Each monomial up to degree 3 is listed, with a scale of its own.
pub fn list(system: &str, eliminant: &str, values: &str, real: &[RealPoint]) -> Solutions {
    let (eliminant, values) = (poly(eliminant), polys(values));
    let unknowns: Vec<_> = (0..).map(Poly::variable).zip(values).collect();
    let mut monomials = unknowns.clone();
    for _ in 0..2 {
        for (monomial, value) in monomials.clone() {
            let products = unknowns.iter().map(|(var, own)| (var * &monomial, own * &value));
            let new = |pair: &(Poly, Poly)| monomials.iter().all(|known| known.0 != pair.0);
            monomials.extend(products.filter(new).collect::<Vec<_>>());
        }
    }
    let entry = |((monomial, value), scale): ((Poly, Poly), i64)| {
        Value(monomial, &value.scaled(scale) * &eliminant.derivative(0), integer(scale))
    };
    Solutions {
        system: polys(system),
        lines: Vec::new(),
        exact: 0,
        modulus: integer(5),
        multiple: None,
        form: poly("x"),
        values: monomials.into_iter().zip([6, 4, 15, 9].into_iter().cycle()).map(entry).collect(),
        eliminant,
        cuts: vec!["1/7".parse().unwrap()],
        points: real.to_vec(),
    }
}

/// A certificate of these points. Its unknowns are those that have values, and it ends with a step
/// that leaves the problem as it is.
pub fn points(problem: &str, critical: Option<Critical>, list: Solutions, by: &[Step]) -> Document {
    let mut document = document(f(problem), [by, &[Step::Same(f(problem))]].concat());
    let unknowns = list.values.iter().take_while(|value| value.0.total_degree(&[0, 1, 2]) == 1);
    document.statement.free = (0..unknowns.count() as Var).collect();
    let (step, solutions) = (StepId(by.len() as u32), Box::new(list));
    Document { conclusion: Conclusion::Points { step, critical, solutions }, ..document }
}

pub fn solve(problem: &str, list: Solutions) -> Result<Kind, Fault> {
    verdict(points(problem, None, list, &[]))
}
