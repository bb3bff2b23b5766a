//! Each search alone, against cells. In a race the eliminators would win on problems this small.

use certqe_check::format::Conclusion;
use quickcheck::{Gen, QuickCheck};

use super::*;
use crate::algebra::budget::Cancel;
use crate::methods::AllMethods;
use crate::{Kind, Options, Problem};

/// The checked truth of a sentence, if the plan finds it within so many milliseconds of work.
fn truth(plan: Plan, text: &str, work: u64) -> Option<bool> {
    let problem = Problem::from_text(text).unwrap();
    let mut solver = Solver::new(&AllMethods, &problem, &Options::default(), &Cancel::default());
    solver.models = true;
    let goal = Goal { formula: problem.statement.lower, context: Formula::TRUE, outermost: true };
    let sentence = Sentence::open(&mut solver, goal)?;
    let mut portfolio = Portfolio::new(&solver, sentence, &[plan], 4);
    let rewrite = portfolio.run(&mut solver, goal, work * MILLISECOND).ok()?.rewrite;
    let step = solver.proof.step(rewrite);
    let conclusion = Conclusion::Answer { lower: step, upper: step };
    let claim = solver.proof.finish(problem.statement.clone(), conclusion).certificate.check();
    Some(claim.unwrap_or_else(|why| panic!("{text}: {why}")).formula().parse().unwrap())
}

fn by_cells(body: &str) -> bool {
    let options = Options { method: Method::Cad, ..Options::default() };
    crate::decide(&Problem::from_text(body).unwrap(), &options).unwrap().kind() == Kind::Sat
}

/// Random clauses of atoms, each with two of the monomials.
fn clauses(seed: u64, count: usize, monomials: &[&str]) -> String {
    let mut state = seed;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    };
    let mut atom = || {
        let [a, b] =
            [(); 2].map(|()| format!("{}*{}", 1 + below(3), monomials[below(monomials.len())]));
        let relation = ["<", "<=", "=", "!=", ">=", ">", "<", ">"][below(8)];
        format!("{a} {} {b} {relation} {} - 4", ["+", "-"][below(2)], below(9))
    };
    let clause = |place| match place % 3 {
        0 => atom(),
        1 => format!("({} or {})", atom(), atom()),
        _ => format!("({} and {} or {})", atom(), atom(), atom()),
    };
    (0..count).map(clause).collect::<Vec<_>>().join(" and ")
}

fn for_seeds(count: u64, property: fn(u64)) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, 1)).tests(count).quickcheck(property);
}

#[test]
fn linear_formulas_are_decided_as_by_cells() {
    for_seeds(150, |seed| {
        let body = clauses(seed, 11, &["x", "y", "z"]);
        let found = truth(Plan::Prove, &format!("exists x, y, z. {body}"), 1000);
        assert!(found.is_none_or(|found| found == by_cells(&body)), "{body}");
        assert!(
            found.is_some() || Problem::from_text(&body).unwrap().statement.lower <= Formula::FALSE
        );
    });
}

#[test]
fn no_search_contradicts_cells() {
    for_seeds(80, |seed| {
        let body = clauses(seed, 9, &["x", "y", "z", "x*y", "y*z", "x^2", "x*y^2"]);
        let expected = by_cells(&body);
        for plan in NONLINEAR {
            let found = truth(plan, &format!("exists x, y, z. {body}"), 5);
            assert!(found.is_none_or(|found| found == expected), "{body}");
        }
    });
}

#[test]
fn bounds_pass_through_long_products() {
    let vars: Vec<String> = (0..25).map(|i| format!("x{i}")).collect();
    let (list, product, squares) = (vars.join(", "), vars.join("*"), vars.join("^2 + "));
    let text = format!("forall {list}. {squares}^2 > 4 or {product} <= 2^25");
    assert_eq!(truth(Plan::Prove, &text, 200), Some(true));
}

#[test]
fn cells_settle_what_no_product_lemma_does() {
    let roots = "x^2 = 2 and (y^2 = 3 or y^2 = 5)";
    for (rest, expected) in [("x^2*y^2 = 10", true), ("(x*y^3 = 1 or x^3*y = 1)", false)] {
        let text = format!("exists x, y. {roots} and {rest}");
        assert_eq!(truth(Plan::Prove, &text, 500), Some(expected));
    }
}

#[test]
fn quantified_parts_go_to_the_eliminators() {
    let text = |bound| {
        format!("exists a, b. (a > 2 or b > {bound}) and b < a and (forall x. x^2 + a*x + 1 > 0)")
    };
    assert_eq!(truth(Plan::Prove, &text(1), 500), Some(true));
    assert_eq!(truth(Plan::Prove, &text(2), 500), Some(false));
}

#[test]
fn domains_are_widened() {
    let text = "exists x, y, z. x*y = 7 and x*z < 1 and x > 2 and y > 2 and z > 0";
    for cover in [Cover::Common, Cover::Rare] {
        assert_eq!(truth(Plan::Enumerate(cover), text, 200), Some(true));
    }
}

#[test]
fn descent_finds_irrational_models() {
    let text = "exists a, b, c, d. a^4 + b^4 = 3 and c^2 + d^2 = 3 and a*c + b*d > 2 and a*d < 0";
    assert_eq!(truth(Plan::Descend, text, 200), Some(true));
}

#[test]
fn a_zero_is_found_between_two_dominant_terms() {
    let poly = "10^9*x^9*y + 10^9*y^9*z^2 + 10^9*z^9 + 10^9 - x^7*y^7*z";
    let text = format!("exists x, y, z. x > 0 and y > 1 and z > 0 and {poly} = 0");
    assert_eq!(truth(Plan::Tropical, &text, 200), Some(true));
}

#[test]
fn a_long_chain_of_choices_is_not_multiplied_out() {
    let link = |i: usize| format!("(x{0} = x{i} + 1 or x{0} = x{i} + 2)", i + 1);
    let links = (0..200).map(link).collect::<Vec<_>>().join(" and ");
    for (span, kind) in [("< 200", Kind::Unsat), ("> 399", Kind::Sat), ("> 400", Kind::Unsat)] {
        let problem = Problem::from_text(&format!("{links} and x200 - x0 {span}")).unwrap();
        assert_eq!(crate::decide(&problem, &Options::default()).unwrap().kind(), kind);
    }
}

/// Most of the variables are free and occur twice or so, which is what the presolver eliminates.
#[test]
fn sparse_linear_formulas_get_a_checked_verdict() {
    for_seeds(60, |seed| {
        let vars = ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p"];
        let problem = Problem::from_text(&clauses(seed, 20, &vars)).unwrap();
        crate::decide(&problem, &Options::default()).unwrap();
    });
}
