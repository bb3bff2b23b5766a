//! Each kind of loop is charged: within one allowance, a small case ends and a large one does not.

use certqe_check::Fault::TooMuchWork;
use certqe_check::arithmetic::{Integer, Poly};
use num_bigint::BigInt;

use super::limits::{NO_TREE, WHOLE_LINE, about, cells, count, fault_within, line};
use crate::build::raw::{list, text};

#[track_caller]
fn is_charged(work: u64, large: usize, certificate: impl Fn(usize) -> String) {
    assert_ne!(fault_within(work, 1, &certificate(2)), Some(TooMuchWork));
    assert_eq!(fault_within(work, 1, &certificate(large)), Some(TooMuchWork));
}

fn copies(count: usize, item: &str) -> String {
    vec![item; count].join(",")
}

fn numbers(from: usize, count: usize) -> String {
    list(count, ",", |i| (from + i).to_string())
}

fn power(base: u32, exponent: usize) -> Integer {
    Integer(BigInt::from(base).pow(exponent as u32))
}

/// The atoms `xi > 0` are the formulas from 2 on. Then come their conjunction and their disjunction.
fn with_atoms(count: usize, steps: &str) -> String {
    let polynomials = list(count, ",", |i| format!(r#""1*x{i}""#));
    let atoms = list(count, ",", |i| format!("Atom({i}, Gt)"));
    let all = numbers(2, count);
    text(&polynomials, &format!("{atoms}, Junction(And, [{all}]), Junction(Or, [{all}])"), steps)
}

/// Step 1 shows that true is true where all the atoms hold.
fn after_a_fact_with_assumptions(count: usize, step: &str) -> String {
    with_atoms(count, &format!("Signs(assume: [{}], left: 0, right: 0), {step}", numbers(2, count)))
}

/// Lines 0 and 1, where the second stands above x0 = 1. All of its stretches are one task.
fn two_lines(second: &str) -> String {
    format!(r#"top: Line(0), lines: [(stretches: [Sector(None, "1", None, Line(1))]), {second}]"#)
}

#[test]
fn a_determinant_of_unequal_degrees() {
    is_charged(150_000_000, 1000, |n| {
        let polynomials = format!(r#""1*x1^{n}+1", "1*x1+1*x0", "1*x0^{n}+1""#);
        let entry = r#"(of: (0, 1), factors: [(2, 1)], constant: "1")"#;
        cells("", &polynomials, &format!("products: [], resultants: [{entry}], {NO_TREE}"))
    });
}

#[test]
fn the_values_of_polynomials_on_a_grid() {
    is_charged(1 << 27, 10_000, |n| {
        let entry = r#"(of: (0, 1), factors: [(2, 1)], constant: "-1")"#;
        let rest = format!("products: [], resultants: [{entry}], {NO_TREE}");
        cells("", &format!(r#""1*x1+1*x0^{n}", "1*x1", "1*x0^{n}""#), &rest)
    });
}

#[test]
fn a_greatest_common_divisor() {
    is_charged(1 << 20, 20_000, |n| {
        text(&format!(r#""{}*x0+{}""#, power(3, n), power(5, n)), "Atom(0, Eq)", "")
    });
}

#[test]
fn a_division_of_integers() {
    is_charged(1 << 17, 20_000, |n| {
        text(&format!(r#""{}*x0+{}""#, power(9, n), power(3, n)), "Atom(0, Eq)", "")
    });
}

#[test]
fn a_carry_through_a_long_sum() {
    is_charged(1 << 18, 1000, |n| {
        let cofactors = copies(n, r#"(0, "1"), (0, "-1")"#);
        let line =
            format!(r#"(scale: [], poly: "{}", cofactors: [{cofactors}])"#, power(2, 64 * n));
        text("", "", &format!(r#"Ideal(hypotheses: ["1"], lines: [{line}], conclusions: [])"#))
    });
}

#[test]
fn a_comparison_of_rationals() {
    is_charged(1 << 17, 20_000, |n| {
        let (small, large) = (power(3, n), power(5, n));
        line(
            r#""1*x0^2+1""#,
            &format!(r#"In("{small}/{large}", "{large}/{small}")"#),
            "",
            WHOLE_LINE,
        )
    });
}

#[test]
fn descartes_rule_on_long_coefficients() {
    is_charged(1 << 21, 50_000, |n| {
        let poly = format!(r#""{}*x0^100+1""#, power(3, n));
        line(&poly, "", r#"count: Descartes(["0", "1"])"#, WHOLE_LINE)
    });
}

#[test]
fn copies_of_a_polynomial() {
    is_charged(1 << 18, 300, |n| {
        let conclusions = copies(n, "0");
        let step =
            format!(r#"Ideal(hypotheses: ["1*x0^{n}"], lines: [], conclusions: [{conclusions}])"#);
        text("", "", &step)
    });
}

#[test]
fn the_terms_of_a_polynomial_that_is_renamed() {
    is_charged(1 << 19, 300, |n| {
        let roots = list(n, ",", |i| {
            format!("Root(var: 0, signs: Eq, poly: 0, index: {i}, otherwise: false)")
        });
        let formulas = format!("{roots}, Junction(Or, [{}])", numbers(2, n));
        let step = format!("Rename(formula: {}, from: 1, to: 2)", n + 2);
        text(&format!(r#""{}*x0""#, power(2, 1000 * n)), &formulas, &step)
    });
}

#[test]
fn the_assumptions_of_each_premise() {
    let fact = after_a_fact_with_assumptions;
    is_charged(1 << 19, 400, |n| fact(n, &format!("Chain(1, [{}])", copies(n, "1"))));
    is_charged(1 << 19, 400, |n| fact(n, &format!("Replace(And, 0, [{}])", copies(n, "1"))));
    is_charged(1 << 19, 400, |n| fact(n, &format!("Quantify([{}], 1)", numbers(n, n))));
    is_charged(1 << 19, 400, |n| {
        let (assume, hints) = (numbers(2, n), copies(n, "1"));
        fact(n, &format!("Resolve(assume: [{assume}], formula: 0, hints: [{hints}])"))
    });
}

#[test]
fn the_variables_of_each_quantifier() {
    is_charged(1 << 18, 300, |n| {
        with_atoms(n, &format!("Distribute([{}], [{}])", numbers(0, n), numbers(2, n)))
    });
}

#[test]
fn the_operands_of_each_part_of_a_junction() {
    is_charged(1 << 18, 300, |n| {
        with_atoms(n, &format!("Distribute([], [{}])", copies(n, &(n + 3).to_string())))
    });
}

#[test]
fn the_evaluations_in_a_case() {
    is_charged(1 << 19, 300, |n| {
        let assume = copies(n, &(n + 3).to_string());
        with_atoms(n, &format!("Signs(assume: [{assume}], left: 0, right: 0)"))
    });
}

#[test]
fn the_evaluations_at_each_leaf() {
    is_charged(1 << 19, 300, |n| {
        // Only the last atom, x0 > 0, is read.
        let polynomials = list(n, ",", |i| format!(r#""1*x0+{}""#, n - 1 - i));
        let atoms = list(n, ",", |i| format!("Atom({i}, Gt)"));
        let formulas = format!("{atoms}, Junction(Or, [{}])", numbers(2, n));
        let stretches = copies(n, r#"Sector(None, "0", None, Answer([S(0)], Leaf([])))"#);
        let tree = two_lines(&format!("(stretches: [{stretches}])"));
        let step = format!(
            r#"Cells(assumption: 0, problem: 0, answer: {}, order: [0, 1], generic: false,
                     polynomials: ["1*x0"], products: [[(0, 1)]], resultants: [], {tree})"#,
            n + 2
        );
        text(&polynomials, &formulas, &step)
    });
}

#[test]
fn the_bounds_and_needs_of_each_stretch() {
    let roots = 30;
    let factors = (0..roots).map(|root| Poly::variable(1) - &Poly::constant(root));
    let polynomials = format!(r#""{}""#, Poly::product(factors));
    let listed = list(roots, ",", |root| format!(r#"At("{root}")"#));
    let fibre = format!("(poly: 0, roots: [{}])", numbers(0, roots));
    let beyond = format!(r#"Sector((0, {}), "{roots}", None, Answer([], Leaf([])))"#, roots - 1);
    is_charged(1 << 18, 3000, |n| {
        let second =
            format!("(roots: [{listed}], fibres: [{fibre}], stretches: [{}])", copies(n, &beyond));
        cells(
            "0, 1",
            &polynomials,
            &format!("products: [], resultants: [], {}", two_lines(&second)),
        )
    });
}

#[test]
fn the_pairs_of_matrices_that_commute() {
    is_charged(1 << 20, 1000, |n| text("", "", &count(n, 0, 1)));
}

#[test]
fn the_members_that_bound_a_staircase() {
    is_charged(1 << 19, 2000, |n| {
        let lines = copies(n, r#"(scale: [], poly: "1*x0^200", cofactors: [(0, "1")])"#);
        let solutions = format!(
            r#"(system: ["1*x0^200"], lines: [{lines}], exact: {n}, modulus: "2", form: "0",
                eliminant: "1*x0^199", values: [], cuts: [], points: [])"#
        );
        about(1, "1*x0^200", &format!("Points(step: 0, critical: None, solutions: {solutions})"))
    });
}
