//! From the facts to the claim, and the claim as it is printed.

use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::format::Step::{self, *};
use certqe_check::format::{Conclusion, Document, StepId, TestPoints};
use certqe_check::language::{Formula, Node, Variable};

use crate::build::tree::{self, generically_nonzero};
use crate::build::*;

fn eliminate(body: &str) -> Step {
    Substitute { var: X, body: f(body), points: TestPoints::Lower }
}

/// A decision about `x` alone, by its last step.
fn decision(problem: &str, model: Option<&[&str]>, steps: impl Into<Vec<Step>>) -> Document {
    let (model, steps) = (model.map(|atoms| atoms.iter().map(|a| f(a)).collect()), steps.into());
    let step = StepId(steps.len() as u32 - 1);
    let mut document = document(f(problem), steps);
    document.statement.free = vec![X];
    document.conclusion =
        model.map_or(Conclusion::Unsat(step), |model| Conclusion::Sat { model, step });
    document
}

/// The claim that `problem` holds at `model`, by eliminating `x` from both together.
fn sat(problem: &str, model: &[&str]) -> Result<Kind, Fault> {
    let both = [model, &[problem]].concat().join(" & ");
    verdict(decision(problem, Some(model), [eliminate(&both)]))
}

/// The true claim that `x > 0` is equivalent to itself, altered.
fn altered(alter: impl Fn(&mut Document)) -> Result<Kind, Fault> {
    let mut document = document(f("x > 0"), [Same(f("x > 0"))]);
    alter(&mut document);
    verdict(document)
}

#[test]
fn the_last_step_speaks_of_the_problem() {
    assert_eq!(proves("x > 0", "x > 0", [Same(f("x > 0"))]), EQUIVALENT);
    assert_eq!(proves("x > 0", "true", [Same(f("true"))]), Err(WrongConclusion));
}

#[test]
fn both_bounds_have_the_same_answer() {
    for upper in [0, 1].map(StepId) {
        let mut forged = document(f("x > 0"), [Same(f("x > 0")), Same(f("true"))]);
        forged.statement.upper = f("true");
        forged.conclusion = Conclusion::Answer { lower: StepId(0), upper };
        assert_eq!(verdict(forged), Err(WrongConclusion));
    }
}

#[test]
fn an_answer_has_no_quantifiers() {
    let problem = "exists x. x > y";
    assert_eq!(proves(problem, problem, [Same(f(problem))]), Err(QuantifierLeft));
}

#[test]
fn an_assumption_is_part_of_the_statement() {
    let under = |assumption| {
        let assumption = f(assumption);
        let mut document = document(f("x >= 0"), [by_signs(&["x > 0"], "x >= 0", "true")]);
        document.statement.assumption = assumption;
        claim(document).map(|claim| claim.to_string().contains("assuming: "))
    };
    assert_eq!(under("x > 0 & y > 0"), Ok(true));
    for weaker in ["true", "y > 0", "x > 0 | y > 0"] {
        assert_eq!(under(weaker), Err(OpenAssumption { formula: f("x > 0").0 }));
    }
}

#[test]
fn exceptions_make_the_claim_generic() {
    let claim = claim(document(f("x = 0"), [Cells(Box::new(generically_nonzero()))])).unwrap();
    assert_eq!((claim.kind(), claim.except()), (Kind::Generic, vec!["x".to_string()]));
}

#[test]
fn unsat_needs_a_false_closure() {
    let unsat = |problem, step| verdict(decision(problem, None, [step]));
    assert_eq!(unsat("x^2 < 0", eliminate("x^2 < 0")), Ok(Kind::Unsat));
    assert_eq!(unsat("x > 0", eliminate("x > 0")), Err(WrongConclusion));
    assert_eq!(unsat("x > 0", eliminate("x^2 < 0")), Err(WrongConclusion));
}

#[test]
fn unsat_speaks_of_the_upper_bound_and_sat_of_the_lower() {
    let mut unsat = decision("x^2 < 0", None, [eliminate("x^2 < 0")]);
    unsat.statement.upper = f("true");
    assert_eq!(verdict(unsat), Err(WrongConclusion));
    let mut sat = decision("true", Some(&["x = 1"]), [eliminate("x = 1")]);
    sat.statement.lower = f("false");
    assert_eq!(verdict(sat), Err(WrongConclusion));
}

#[test]
fn a_model_satisfies_the_problem() {
    assert_eq!(sat("x > 0", &["2*x = 1"]), Ok(Kind::Sat));
    assert_eq!(sat("x > 0", &["x = 0"]), Err(WrongConclusion));
    assert_eq!(
        verdict(decision("x > 0", Some(&["x = 0"]), [eliminate("x > 0")])),
        Err(WrongConclusion)
    );
}

#[test]
fn a_model_gives_each_variable_one_value() {
    for model in [&["x^2 = 1"][..], &["x < 1"], &["x*y = 0"], &["y = 1"], &["x = 1", "x = 1"], &[]]
    {
        assert_eq!(sat("x > 0", model), Err(BadModel), "{model:?}");
    }
}

#[test]
fn a_model_may_be_an_indexed_root_that_exists() {
    let model = "x = root 2 (x^2 - 2)";
    let fibres = [tree::fibre("x^2 - 2", &[0, 1])];
    let witness = tree::section(("x^2 - 2", 1), tree::leaf("#x^2 - 2, x"));
    let top = tree::answer("", tree::line("-2..-1, 1..2", fibres, [witness]));
    let step = tree::cells(&format!("exists x. {model} & x > 0"), "true", top, &[]);
    let honest = decision("x > 0", Some(&[model]), [Cells(Box::new(step))]);
    assert_eq!(verdict(honest), Ok(Kind::Sat));

    assert_eq!(
        verdict(decision("x > 0", Some(&["x < root 1 (x)"]), [Same(f("true"))])),
        Err(BadModel)
    );
    let (atom, mut anywhere) = (f(model), decision("true", Some(&[model]), [Same(f("true"))]));
    let Node::Root(root) = &mut anywhere.formulas[atom.0 as usize] else { panic!("not a root") };
    root.otherwise = true;
    assert_eq!(verdict(anywhere), Err(BadModel));
}

/// Were `x` not free, its closure would be the formula itself, which is false off an exception.
#[test]
fn a_decision_is_about_every_variable() {
    let mut forged = decision("x = 0", None, [Cells(Box::new(generically_nonzero()))]);
    forged.statement.free = vec![];
    assert_eq!(verdict(forged), Err(StrayVariable { var: X }));
}

#[test]
fn malformed_decisions_have_exceptions() {
    let steps = [
        Cells(Box::new(generically_nonzero())),
        Resolve { assume: vec![], formula: f("false"), hints: vec![StepId(0)] },
    ];
    assert_eq!(verdict(decision("false", None, steps)), Err(ExceptionInDecision));
}

#[test]
fn a_decision_has_no_assumption() {
    let (absurd, step) = (f("false"), by_signs(&["false"], "exists x. x > 0", "false"));
    let mut forged = decision("x > 0", None, [step]);
    forged.statement.assumption = absurd;
    assert_eq!(verdict(forged), Err(OtherAssumption));
}

#[test]
fn malformed_claims_mention_variables_that_are_not_free() {
    let only_y = |mut document: Document| {
        document.statement.free = vec![Y];
        verdict(document)
    };
    let stray = Err(StrayVariable { var: X });
    assert_eq!(only_y(document(f("x > 0"), [Same(f("x > 0"))])), stray);
    assert_eq!(only_y(document(f("true"), [by_signs(&[], "true", "x > 0 | x <= 0")])), stray);
    let excepting = [
        Cells(Box::new(generically_nonzero())),
        Resolve { assume: vec![], formula: f("false"), hints: vec![StepId(0)] },
    ];
    assert_eq!(only_y(document(f("false"), excepting)), stray);
}

/// Each of these would print as another statement, which is false.
#[test]
fn names_cannot_be_taken_for_something_else() {
    for name in ["y", "true", "false", "x| 0.0) (> |y"] {
        let rename = |d: &mut Document| d.statement.variables[0] = Variable::Real(name.into());
        assert_eq!(altered(rename), Err(BadStatement), "{name}");
    }
}

#[test]
fn a_bound_variable_is_printed_under_a_name_of_its_own() {
    let step = Substitute { var: Y, body: f("y > x"), points: TestPoints::Upper };
    let mut document = document(f("exists y. y > x"), [step]);
    (document.statement.free, document.statement.variables[1]) =
        (vec![X], Variable::Real("x".into()));
    assert!(claim(document).unwrap().to_string().contains("(exists ((x_1 Real))"));
}

#[test]
fn malformed_statements() {
    for free in [vec![Y, X], vec![X, X], vec![X, 9]] {
        assert_eq!(altered(|d| d.statement.free = free.clone()), Err(BadStatement));
    }
    assert_eq!(altered(|d| d.statement.upper = Formula(u32::MAX)), Err(NoSuchEntry));
    assert_eq!(altered(|d| d.conclusion = Conclusion::Unsat(StepId(1))), Err(NoSuchEntry));
    let mut nameless = document(f("exists x. x > 0"), [eliminate("x > 0")]);
    (nameless.statement.free, nameless.statement.variables) = (vec![], vec![]);
    assert_eq!(verdict(nameless), Err(BadStatement));
}

/// It would print as `(exists ((x Bool)) (= (ite x 1.0 (- 1.0)) 0.0))`, with the answer `true`.
#[test]
fn a_boolean_in_a_statement_is_only_tested_for_truth() {
    let mut forged = document(f("exists x. x = 0"), [eliminate("x = 0")]);
    forged.statement.variables[0] = Variable::Bool("x".into());
    assert_eq!(verdict(forged), Err(BadStatement));
}

/// Such a polynomial can vanish at every value of the Boolean, and then nothing is claimed.
#[test]
fn an_exception_does_not_exclude_a_truth_value() {
    let (one, side) = (("x - 1", 0), || tree::answer("x - 1", tree::leaf("")));
    let sectors = [tree::below(one, "0", side()), tree::above(one, "2", side())];
    let top = tree::line("1", [tree::fibre("x - 1", &[0])], sectors);
    let mut step = tree::cells("true", "x != 1", top, &[]);
    (step.generic, step.order) = (true, vec![X]);
    let mut forged = document(f("true"), [Cells(Box::new(step))]);
    forged.statement.variables[0] = Variable::Bool("x".into());
    assert_eq!(verdict(forged), Err(BadStatement));
}

/// On a terminal, such a name writes a line of its own and hides the lines that follow.
#[test]
fn a_name_cannot_rewrite_the_printed_claim() {
    let mut forged = document(f("x > 0"), [Same(f("x > 0"))]);
    let name = "\rfree:     ()\nproblem:  true\nanswer:   false\n\u{1b}[8m";
    forged.statement.variables[0] = Variable::Real(name.into());
    let printed = claim(forged).map(|claim| claim.to_string()).unwrap_or_default();
    assert!(!printed.contains(['\r', '\u{1b}']) && printed.lines().count() <= 4, "{printed:?}");
}

#[test]
fn a_boolean_is_not_compared_with_a_number() {
    let mut forged = document(f("exists x. x > 1"), [eliminate("x > 1")]);
    forged.statement.variables[0] = Variable::Bool("x".into());
    assert_eq!(verdict(forged), Err(BadStatement));
}

#[test]
fn a_boolean_in_a_model_is_one_or_minus_one() {
    let boolean = |problem: &str, model: &str, step| {
        let mut document = decision(problem, Some(&[model]), [step]);
        document.statement.variables[0] = Variable::Bool("x".into());
        verdict(document)
    };
    assert_eq!(boolean("x > 0", "x = 1", eliminate("x = 1 & x > 0")), Ok(Kind::Sat));
    assert_eq!(boolean("x <= 0", "x = -1", eliminate("x = -1 & x <= 0")), Ok(Kind::Sat));
    assert_eq!(boolean("x > 0", "x = root 1 (x - 5)", Same(f("true"))), Err(BadModel));
}

/// These two equations hold on a whole line.
#[test]
fn the_values_of_a_model_do_not_depend_on_each_other() {
    let model = ["x = root 1 (y - x)", "y = root 1 (y - x)"];
    let mut forged = decision("x > 0", Some(&model), [Same(f("true"))]);
    forged.statement.free = vec![X, Y];
    assert_eq!(verdict(forged), Err(BadModel));
}
