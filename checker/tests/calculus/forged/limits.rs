//! Short certificates that ask for too much. Each must be refused for the limit that it passes.

use certqe_check::Fault::{self, *};
use certqe_check::limits::MAX_DERIVED_NESTING;
use certqe_check::{Certificate, Settings};

use crate::build::raw::{list, text};
use crate::verified;

pub fn fault_within(work: u64, threads: usize, text: &str) -> Option<Fault> {
    let mut settings = Settings::default();
    (settings.work, settings.threads) = (work, threads.try_into().unwrap());
    Certificate::parse(text).unwrap().check_with(&settings).err().map(|why| why.fault)
}

fn fault(text: &str) -> Option<Fault> {
    let fault = fault_within(Settings::default().work, 1, text);
    if fault != Some(TooMuchWork) {
        verified::agree(text);
    }
    fault
}

/// A step by cells about `true`, with one level for each of `order`.
pub fn cells(order: &str, polynomials: &str, rest: &str) -> String {
    let step = format!(
        "Cells(assumption: 0, problem: 0, answer: 0, order: [{order}], generic: false,
               polynomials: [{polynomials}], {rest})"
    );
    text("", "", &step)
}

/// One line, with these roots of polynomial 0, and one stretch.
pub fn line(polynomials: &str, roots: &str, fibre: &str, stretch: &str) -> String {
    let line = format!("(roots: [{roots}], fibres: [(poly: 0, {fibre})], stretches: [{stretch}])");
    cells("0", polynomials, &format!("products: [], resultants: [], top: Line(0), lines: [{line}]"))
}

pub const NO_TREE: &str = "top: Answer([], Leaf([])), lines: []";
pub const WHOLE_LINE: &str = r#"Sector(None, "0", None, Answer([], Leaf([])))"#;

#[test]
fn a_power_in_an_identity() {
    let power = |base: &str, exponent: u32| {
        let identity = format!(r#"("1", 0, [("1", [(0, {exponent})])])"#);
        fault(&text(base, "", &format!("Signs(left: 0, right: 0, identities: [{identity}])")))
    };
    assert_eq!(power(r#""1*x1+1*x0+1""#, 1), None);
    assert_eq!(power(r#""1*x1+1*x0+1""#, 20), Some(FalseIdentity { identity: 0 }));
    assert_eq!(power(r#""1*x1+1*x0+1""#, 100_000), Some(TooMuchWork));
    assert_eq!(power(r#""1*x0^100000""#, 100_000), Some(TooMuchWork));
    assert_eq!(power(r#""3""#, u32::MAX), Some(TooMuchWork));
}

#[test]
fn an_exponential_split() {
    // The last of the atoms is true or false, but all are split on first.
    let split = |count: usize| {
        let polynomials = list(count, ",", |i| format!(r#""1*x{i}""#));
        let atoms = list(count, ",", |i| format!("Atom({i}, Gt)"));
        let (last, opposite) = (count + 1, count + 2);
        let formulas =
            format!("{atoms}, Atom({}, Le), Junction(Or, [{last}, {opposite}])", count - 1);
        let split = list(count, ",", |i| (i + 2).to_string());
        let step = format!("Signs(left: {}, right: 0, split: [{split}])", count + 3);
        fault_within(1 << 30, 1, &text(&polynomials, &formulas, &step))
    };
    assert_eq!(split(8), None);
    assert_eq!(split(60), Some(TooMuchWork));
}

#[test]
fn a_text_of_high_powers_is_unreadable() {
    let reads = |polynomials: &str| Certificate::parse(&text(polynomials, "", "")).map(drop);
    assert_eq!(reads(r#""1*x0^100000""#), Ok(()));
    let many = list(1000, "+", |i| format!("1*x0^100000*x1^{}", i + 1));
    assert!(reads(&format!(r#""{many}""#)).unwrap_err().to_string().contains("too high"));
    for term in [r#""1*x0^100001""#, r#""1*x262145""#] {
        assert!(reads(term).unwrap_err().to_string().contains("too large"));
    }
}

#[test]
fn substitution_into_a_high_degree() {
    let substitute = |poly: &str, relation: &str| {
        let formulas = format!("Atom(0, {relation}), Atom(1, Gt), Junction(And, [2, 3])");
        let points = if relation == "Eq" { "Gauss(2)" } else { "Lower" };
        let step = format!("Substitute(var: 0, body: 4, points: {points})");
        fault(&text(&format!(r#""1*x1-1*x0", "{poly}""#), &formulas, &step))
    };
    assert_eq!(substitute("1*x0^100+1", "Eq"), None);
    assert_eq!(substitute("1*x0^100000+1", "Eq"), Some(TooMuchWork));
    assert_eq!(substitute("1*x0^20000+1", "Lt"), Some(TooMuchWork));
    assert_eq!(substitute("1*x1^100000+1*x0^100000", "Eq"), Some(TooMuchWork));
}

#[test]
fn a_power_among_the_factors_of_an_atom() {
    let rest = format!("products: [[(0, 100000)]], resultants: [], {NO_TREE}");
    assert_eq!(fault(&cells("", r#""1*x1+1*x0+1""#, &rest)), Some(TooMuchWork));
}

#[test]
fn a_large_grid() {
    let discriminant = |poly: &str| {
        let entry = r#"(of: (0, 0), factors: [], constant: "1")"#;
        fault(&cells("", poly, &format!("products: [], resultants: [{entry}], {NO_TREE}")))
    };
    assert_eq!(discriminant(r#""1*x1+1*x0^1000""#), None);
    // Too many points, and too large an array of coefficients.
    assert_eq!(discriminant(r#""1*x1^50000+1*x0^1000""#), Some(TooMuchWork));
    assert_eq!(discriminant(r#""1*x3+1*x0^1000*x1^1000*x2^1000""#), Some(TooMuchWork));
}

#[test]
fn the_roots_of_a_high_degree() {
    let poly = r#""1*x0^100000+1""#;
    let counted = line(poly, "", r#"count: Descartes(["1"])"#, WHOLE_LINE);
    assert_eq!(fault(&counted), Some(TooMuchWork));
    let evaluated = line(poly, r#"At("1000001/1000000")"#, "roots: [0]", WHOLE_LINE);
    assert_eq!(fault(&evaluated), Some(TooMuchWork));
}

#[test]
fn a_value_too_near_to_zero() {
    // At the root of 2^(4 * digits) * x - 1, the sign of x.
    let sign = |digits: usize| {
        let polynomials = format!(r#""0x1{}*x0-1", "1*x0""#, "0".repeat(digits));
        let section = "Section((0, 0), Answer([S(1)], Leaf([])))";
        fault(&line(&polynomials, r#"In("-1", "1")"#, "roots: [0]", section))
    };
    assert_eq!(sign(100), Some(Gap));
    assert_eq!(sign(70_000), Some(TooPrecise));
}

/// A count of the solutions of formula `body`, in an algebra with an empty basis.
pub fn count(vars: usize, at_least: u32, body: usize) -> String {
    let (matrices, vars) = (list(vars, ",", |_| "[]".into()), list(vars, ",", |i| i.to_string()));
    let algebra = format!("(vars: [{vars}], basis: [], denominator: [], matrices: [{matrices}])");
    format!(
        "Same({body}), Hermite(premise: 1, algebra: {algebra}, at_least: {at_least}, generic: false)"
    )
}

#[test]
fn a_count_of_many_solutions() {
    assert_eq!(fault(&text("", "", &count(1, 10, 1))), None);
    assert_eq!(fault(&text("", "", &count(1, 1001, 1))), Some(TooLarge));
    assert_eq!(fault(&text("", "", &count(100, 1000, 1))), Some(TooMuchWork));
}

/// A count in the algebra of the one point x0 = 0, with `sides` inequalities on other variables.
fn sides(sides: usize, relation: &str) -> Option<Fault> {
    let polynomials = list(sides + 1, ",", |i| format!(r#""1*x{i}""#));
    let atoms = list(sides, ",", |i| format!("Atom({}, {relation})", i + 1));
    let all = list(sides + 1, ",", |i| (i + 2).to_string());
    let algebra = r#"(vars: [0], basis: ["1"], denominator: [], matrices: [[["0"]]])"#;
    let count = format!("Hermite(premise: 1, algebra: {algebra}, at_least: 1, generic: false)");
    let formulas = format!("Atom(0, Eq), {atoms}, Junction(And, [{all}])");
    fault(&text(&polynomials, &formulas, &format!("Same({}), {count}", sides + 3)))
}

#[test]
fn a_count_with_many_inequalities() {
    assert_eq!(sides(2, "Ge"), None);
    assert_eq!(sides(24, "Ne"), None);
    assert_eq!(sides(25, "Ne"), Some(TooLarge));
    // Each of these triples the number of forms.
    assert_eq!(sides(11, "Ge"), Some(TooLarge));
}

#[test]
fn a_large_algebra() {
    let basis = list(5000, ",", |_| r#""1""#.into());
    let algebra = format!("(vars: [], basis: [{basis}], denominator: [], matrices: [])");
    let step = format!("Hermite(premise: 0, algebra: {algebra}, at_least: 1, generic: false)");
    assert_eq!(fault(&text("", "", &step)), Some(TooMuchWork));
}

#[test]
fn malformed_counts_have_a_quantifier() {
    // The premise turns `forall x0. x0 <= 0` into false.
    let formulas = "Atom(0, Gt), Quantified(Exists, [0], 2)";
    let steps = "Substitute(var: 0, body: 2, points: Upper), Negate(1), Hermite(premise: 2,
        algebra: (vars: [], basis: [], denominator: [], matrices: []), at_least: 1, generic: false)";
    assert_eq!(fault(&text(r#""1*x0""#, formulas, steps)), Some(QuantifierLeft));
}

/// A certificate in `width` variables whose problem, formula 2, is an equation.
pub fn about(width: usize, poly: &str, conclusion: &str) -> String {
    let variables = list(width, ",", |i| format!(r#"Real("v{i}")"#));
    let free = list(width, ",", |i| i.to_string());
    format!(
        r#"(version: 1, conclusion: {conclusion}, polynomials: ["{poly}"], steps: [Same(2)],
            formulas: [Junction(And, []), Junction(Or, []), Atom(0, Eq)],
            statement: (variables: [{variables}], free: [{free}], lower: 2, upper: 2, assumption: 0))"#
    )
}

#[test]
fn an_eliminant_of_high_degree() {
    let solutions = r#"(system: ["1*x0^100000"], lines: [], exact: 0, modulus: "2", form: "0",
        eliminant: "1*x0^100000", values: [], cuts: [], points: [])"#;
    let conclusion = format!("Points(step: 0, critical: None, solutions: {solutions})");
    assert_eq!(fault(&about(1, "1*x0^100000", &conclusion)), Some(TooMuchWork));
}

#[test]
fn exponentially_many_minors() {
    // Twenty equations, in forty variables each.
    let terms = |row: usize| list(40, "+", |i| format!("1*x{i}^{}", row + 1));
    let equations = list(20, ",", |row| format!(r#""{}""#, terms(row)));
    let (atoms, all) =
        (list(20, ",", |i| format!("Atom({i}, Eq)")), list(20, ",", |i| (i + 2).to_string()));
    let vars = list(40, ",", |i| i.to_string());
    let formulas = format!("{atoms}, Junction(And, [{all}]), Quantified(Exists, [{vars}], 22)");
    let polar =
        format!("(vars: [{vars}], equations: [{equations}], shears: [], point: [], noether: [])");
    let variables = list(40, ",", |i| format!(r#"Real("v{i}")"#));
    let text = text(&equations, &formulas, "")
        .replace("Answer(lower: 0, upper: 0)", &format!("Polar({polar}, None)"))
        .replace(
            "[], free: [], lower: 0, upper: 0",
            &format!("[{variables}], free: [], lower: 23, upper: 23"),
        );
    assert_eq!(fault_within(1 << 30, 1, &text), Some(TooMuchWork));
}

/// The limit is on each task, and so does not depend on which thread runs it.
#[test]
fn the_limit_on_work_is_adjustable_and_the_same_for_all_thread_counts() {
    let dense = list(30, "+", |i| format!("1*x0^{}", i + 1));
    let line = format!(r#"(scale: ["{dense}"], poly: "{dense}", cofactors: [(0, "{dense}")])"#);
    let lines = list(20, ",", |_| line.clone());
    let step = format!(r#"Ideal(hypotheses: ["{dense}"], lines: [{lines}], conclusions: [])"#);
    let text = text("", "", &step);
    let within = |threads| (10..24).map(|bits| fault_within(1 << bits, threads, &text)).collect();
    let [one, four]: [Vec<_>; 2] = [1, 4].map(within);
    assert_eq!(one, four);
    assert_eq!((&one[0], &one[13]), (&Some(TooMuchWork), &None));
}

#[test]
fn no_allowance_lets_a_false_identity_pass() {
    let step = r#"Ideal(hypotheses: [], lines: [(scale: [], poly: "1*x0", cofactors: [])], conclusions: [])"#;
    for work in 0..300 {
        let fault = fault_within(work, 1, &text("", "", step));
        assert!(matches!(fault, Some(TooMuchWork | FalseIdentity { identity: 0 })), "{work}");
    }
}

#[test]
fn a_root_too_hard_to_narrow() {
    // Over the root of x0^2 - 2, the second has the root 1, whatever its large coefficients are.
    let sign = |digits: usize| {
        let zeros = "0".repeat(digits);
        let polynomials = format!(r#""1*x0^2-2", "1*x1+0x1{zeros}*x0^2-0x2{zeros}-1", "1*x1""#);
        let lines = r#"(roots: [In("-2", "-1"), In("1", "2")], fibres: [(poly: 0, roots: [0, 1])],
                        stretches: [Section((0, 1), Line(1))]),
                       (roots: [In("-1", "2")], fibres: [(poly: 1, roots: [0])],
                        stretches: [Section((1, 0), Answer([S(2)], Leaf([])))])"#;
        let rest = format!("products: [], resultants: [], top: Line(0), lines: [{lines}]");
        fault(&cells("0, 1", &polynomials, &rest))
    };
    assert_eq!(sign(100), Some(Gap));
    assert_eq!(sign(50_000), Some(TooPrecise));
}

#[test]
fn a_side_that_each_step_deepens() {
    // Steps 1 and 2 turn true and false into an atom. Each later one puts that beside the last side.
    let deepened = |depth: usize| {
        let atoms = "Signs(assume: [2], left: 0, right: 2), Signs(assume: [3], left: 1, right: 2)";
        let replace = |i: usize| match i % 2 {
            0 => format!("Replace(Or, 0, [{}, 2])", i + 3),
            _ => format!("Replace(And, 0, [{}, 1])", i + 3),
        };
        let start = "Signs(assume: [3], left: 0, right: 3)";
        let steps =
            format!("{atoms}, {start}, {}, Negate({})", list(depth, ",", replace), depth + 3);
        fault(&text(r#""1*x0""#, "Atom(0, Gt), Atom(0, Le)", &steps))
    };
    assert_eq!(deepened(MAX_DERIVED_NESTING), None);
    assert_eq!(deepened(MAX_DERIVED_NESTING + 1), Some(TooDeep));
}
