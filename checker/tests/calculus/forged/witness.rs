//! Witnesses for `exists y, z. matrix`, with `x` free.

use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::arithmetic::Signs::{self, Any, Gt, Lt, Ne};
use certqe_check::arithmetic::Var;
use certqe_check::format::Step::{self, *};
use certqe_check::format::{
    Assigned, Case, Conclusion, Document, Stage, StepId, TestPoints, Witnesses,
};
use certqe_check::language::{Connective, Formula};
use certqe_check::rules::substitution::{RootSpec, TestPoint};

use crate::build::*;

fn root(poly: &str, side: Signs) -> Assigned {
    Assigned::Point(TestPoint::Near(p(poly), RootSpec::Linear(Ne), side))
}

/// A problem that is true everywhere, since `y` and then `z` can be eliminated from `matrix`.
/// Each body is shown to imply itself, and the guard to imply `last`.
fn witnessed(matrix: &str, stages: &[(Var, Assigned, &str)], guard: &str, last: &str) -> Document {
    let problem = f(&format!("exists y. exists z. {matrix}"));
    let mut steps = vec![
        Substitute { var: Y, body: f(matrix), points: TestPoints::Upper },
        Quantify(vec![Z], StepId(0)),
    ];
    let mut itself = |formula: &str| {
        steps.push(Step::Witness(Vec::new(), f(formula)));
        StepId(steps.len() as u32 - 1)
    };
    let stage = |&(var, value, body): &(Var, Assigned, &str)| Stage {
        var,
        value,
        body: f(body),
        step: itself(body),
    };
    let stages = stages.iter().map(stage).collect();
    let (cases, cover) =
        (vec![Case { stages, guard: f(guard), step: itself(last) }], itself(guard));
    let mut document = document(problem, steps);
    document.statement.free = vec![X];
    let witnesses = Witnesses { counterexample: false, cases, cover };
    document.conclusion = Conclusion::Witnessed { lower: StepId(1), upper: StepId(1), witnesses };
    document
}

fn above_x(value: Assigned, last: &str) -> Result<Kind, Fault> {
    verdict(witnessed("y > x", &[(Y, value, "y > x")], "true", last))
}

#[test]
fn the_matrix_holds_at_the_value() {
    assert_eq!(above_x(root("y - x - 1", Signs::Eq), "true"), EQUIVALENT);
    assert_eq!(above_x(root("y - x", Gt), "true"), EQUIVALENT);
    assert_eq!(above_x(root("y - x", Signs::Eq), "true"), Err(WrongConclusion));
    assert_eq!(above_x(Assigned::Point(TestPoint::Infinity(Lt)), "true"), Err(WrongConclusion));
    assert!(matches!(above_x(root("y", Signs::Eq), "x < 0"), Err(OpenAssumption { .. })));
}

#[test]
fn a_body_implies_the_matrix() {
    let forged = witnessed("y > x", &[(Y, root("y - x", Signs::Eq), "y >= x")], "true", "true");
    assert_eq!(verdict(forged), Err(WrongConclusion));
}

#[test]
fn the_guards_cover_the_answer() {
    let forged = witnessed("y > x", &[(Y, root("y", Signs::Eq), "y > x")], "x < 0", "x < 0");
    assert!(matches!(verdict(forged), Err(OpenAssumption { .. })));
}

#[test]
fn a_value_is_one_number() {
    assert_eq!(above_x(Assigned::Exactly(f("y != 0")), "true"), Err(BadWitness));
    assert_eq!(above_x(Assigned::Point(TestPoint::Infinity(Any)), "true"), Err(BadWitness));
    assert_eq!(above_x(Assigned::Exactly(f("x*y = 0")), "true"), Err(BadWitness));
    assert_eq!(above_x(Assigned::Exactly(f("x = root 1 (y^2 - x)")), "true"), Err(BadWitness));
    assert_eq!(above_x(root("y - x", Ne), "true"), Err(BadWitness));
    let flat = Assigned::Point(TestPoint::Near(p("x*y - 1"), RootSpec::Linear(Any), Gt));
    assert_eq!(above_x(flat, "true"), Err(BadWitness));
}

#[test]
fn only_quantified_variables_get_values() {
    // "x = -1, y = 0" would pass for a witness at every x.
    let stages = [(Y, root("y", Signs::Eq), "y > x"), (X, root("x + 1", Signs::Eq), "x < 0")];
    assert_eq!(verdict(witnessed("y > x", &stages, "true", "true")), Err(BadWitness));
    let mut forged = witnessed("y > x", &[(Y, root("y - x", Gt), "y > x")], "true", "true");
    forged.statement.free = vec![X, Y];
    assert_eq!(verdict(forged), Err(BadWitness));
}

#[test]
fn values_do_not_depend_on_each_other_in_a_circle() {
    // y = z + 1 and z = y + 1 have no solution.
    let stages =
        [(Y, root("y - z - 1", Signs::Eq), "y > z"), (Z, root("z - y - 1", Signs::Eq), "true")];
    assert_eq!(verdict(witnessed("y > z", &stages, "true", "true")), Err(StrayVariable { var: Y }));
    let indexed = [stages[0], (Z, Assigned::Exactly(f("z = root 1 (z - y - 1)")), "true")];
    assert_eq!(
        verdict(witnessed("y > z", &indexed, "true", "true")),
        Err(StrayVariable { var: Y })
    );
    let in_the_body = [stages[0], (Z, root("z", Signs::Eq), "y > 0")];
    let forged = witnessed("y > z", &in_the_body, "true", "true");
    assert_eq!(verdict(forged), Err(StrayVariable { var: Y }));
    let twice = [(Y, root("y - z", Gt), "y > z"), (Y, root("y - z", Lt), "true")];
    assert_eq!(verdict(witnessed("y > z", &twice, "true", "true")), Err(BadWitness));
}

#[test]
fn malformed_guards() {
    let stages = [(Y, root("y", Signs::Eq), "y > z")];
    assert_eq!(
        verdict(witnessed("y > z", &stages, "z < 0", "z < 0")),
        Err(StrayVariable { var: Z })
    );
    let quantified = "exists u. u > x";
    assert_eq!(verdict(witnessed("y > x", &[], quantified, quantified)), Err(QuantifierLeft));
    let mut forged = witnessed("y > x", &[], "true", "true");
    let Conclusion::Witnessed { witnesses, .. } = &mut forged.conclusion else { unreachable!() };
    witnesses.cases[0].guard = Formula(u32::MAX);
    assert_eq!(verdict(forged), Err(NoSuchEntry));
}

/// No `y` is below every `-z^2`, or between zero and every positive `z`. But for each `z` some is.
#[test]
fn an_infinite_or_infinitesimal_value_does_not_enter_a_quantifier() {
    let with = |inner: &str, value| {
        let (inner, outer) = (format!("(forall z. {inner})"), "y > 5");
        let matrix = format!("{inner} | {outer}");
        let cases = f(&format!("(exists y. {inner}) | (exists y. {outer})"));
        let mut document = witnessed(&matrix, &[(Y, value, &matrix)], "true", "true");
        let next = document.steps.len() as u32;
        document.steps[0] = Substitute { var: Y, body: f(outer), points: TestPoints::Upper };
        document.steps.push(Distribute(vec![Y], vec![f(&inner), f(outer)]));
        document.steps.push(Replace(Connective::Or, cases, vec![StepId(0)]));
        document.steps.push(Chain(StepId(next), vec![StepId(next + 1)]));
        let Conclusion::Witnessed { lower, upper, .. } = &mut document.conclusion else {
            unreachable!()
        };
        (*lower, *upper) = (StepId(next + 2), StepId(next + 2));
        verdict(document)
    };
    assert_eq!(with("y + z^2 < 0", root("y - 6", Signs::Eq)), EQUIVALENT);
    assert_eq!(with("y + z^2 < 0", Assigned::Point(TestPoint::Infinity(Lt))), Err(OutOfReach));
    assert_eq!(with("y > 0 & (z <= 0 | y < z)", root("y", Gt)), Err(OutOfReach));
    assert_eq!(with("x < z", root("y - 5", Gt)), EQUIVALENT);
}

/// At `x = 0`, the value `1/x` does not exist.
#[test]
fn the_guards_cover_the_answer_without_an_exception() {
    let stages = [(Y, root("x*y - 1", Signs::Eq), "y^2 >= 0")];
    let mut forged = witnessed("y^2 >= 0", &stages, "x != 0", "x != 0");
    let Conclusion::Witnessed { witnesses, .. } = &mut forged.conclusion else { unreachable!() };
    forged.steps.push(Except(witnesses.cover, f("x != 0")));
    witnesses.cover = StepId(forged.steps.len() as u32 - 1);
    assert_eq!(verdict(forged), Err(WrongConclusion));
}

#[test]
fn the_printed_value_is_the_proved_one() {
    let printed = |matrix, value, expected: &str| {
        let claim = claim(witnessed(matrix, &[(Y, value, matrix)], "true", "true")).unwrap();
        assert!(claim.to_string().contains(&format!("(= y {expected}) where true")), "{claim}");
    };
    let infinity = |side| Assigned::Point(TestPoint::Infinity(side));
    printed("y > x", infinity(Gt), "(_ infinity y)");
    printed("y < x", infinity(Lt), "(- (_ infinity y))");
    printed("y > 0", root("y", Gt), "(+ (/ (- 0.0) 1.0) (_ epsilon y))");
    printed("y < 0", root("y", Lt), "(- (/ (- 0.0) 1.0) (_ epsilon y))");
    let quadratic = |spec| Assigned::Point(TestPoint::Near(p("y^2 + 5*y + 3"), spec, Signs::Eq));
    let surd = "(- 5.0) (sqrt (- (* 5.0 5.0) (* 4.0 1.0 3.0)))";
    printed("y > -2", quadratic(RootSpec::Rising), &format!("(/ (+ {surd}) (* 2.0 1.0))"));
    printed("y < -2", quadratic(RootSpec::Falling), &format!("(/ (- {surd}) (* 2.0 1.0))"));
}
