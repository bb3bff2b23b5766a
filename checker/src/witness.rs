//! Answers with witnesses: each guard implies the problem's matrix at its terms.

use crate::arithmetic::Signs::{Eq, Gt, Lt, Ne};
use crate::conclusion::{among, defines, grants, real};
use crate::language::Statement;
use crate::language::print::{Printer, symbol};
use crate::prelude::*;
use crate::rules::substitution::{RootSpec, TestPoint, instance};

/// The variables of the outermost blocks of a problem or of its negation, and a matrix whose
/// truth settles it.
pub fn matrix(arena: &mut Arena, statement: &Statement, negated: bool) -> (Vec<Var>, Formula) {
    let problem = if negated { arena.not(statement.upper) } else { statement.lower };
    let (mut vars, mut bodies) = (Vec::new(), arena.operands(Connective::And, &problem).to_vec());
    for conjunct in &mut bodies {
        if let Node::Quantified(Quantifier::Exists, bound, body) = arena.node(*conjunct) {
            vars.extend(bound);
            *conjunct = *body;
        }
    }
    (vars, arena.and(bodies))
}

pub(crate) fn check(
    arena: &mut Arena,
    known: &Known,
    statement: &Statement,
    answer: Formula,
    witnesses: &Witnesses,
) -> Result<()> {
    let implies = |arena: &mut Arena, step: StepId, premise: Formula, consequence: Formula| {
        let (fact, given) = (known.fact(step)?, arena.and([premise, statement.assumption]));
        let shown = fact.sides() == (consequence, Formula::TRUE) && fact.except().is_empty();
        require(shown, Fault::WrongConclusion)?;
        grants(arena, given, fact)
    };
    let (vars, matrix) = matrix(arena, statement, witnesses.counterexample);
    require(vars.iter().all(|var| !statement.free.contains(var)), Fault::BadWitness)?;
    for case in &witnesses.cases {
        // The variables that a term may still mention: it is evaluated before those taken out.
        let mut open = [&vars[..], &statement.free].concat();
        open.sort_unstable();
        let mut target = matrix;
        for stage in &case.stages {
            let (var, body) = (stage.var, known.formula(stage.body)?);
            require(vars.contains(&var) && open.contains(&var), Fault::BadWitness)?;
            among(arena.free(body), &open)?;
            implies(arena, stage.step, body, target)?;
            target = match stage.value {
                Assigned::Exactly(atom) => {
                    among(arena.free(known.formula(atom)?), &open)?;
                    require(defines(arena, statement, atom, var), Fault::BadWitness)?;
                    let both = arena.and([atom, body]);
                    arena.exists(&[var], both)
                }
                Assigned::Point(point) => {
                    let is_real = real(&[var], &statement.variables).is_ok();
                    require(is_real && is_proper(point), Fault::BadWitness)?;
                    if let TestPoint::Near(poly, ..) = point {
                        among(arena.variables(known.poly(poly)?), &open)?;
                    }
                    instance(arena, var, body, point)?
                }
            };
            open.retain(|&other| other != var);
        }
        among(arena.free(known.formula(case.guard)?), &statement.free)?;
        require(arena.is_quantifier_free(case.guard), Fault::QuantifierLeft)?;
        implies(arena, case.step, case.guard, target)?;
    }
    let guards = arena.or(witnesses.cases.iter().map(|case| case.guard));
    let region = if witnesses.counterexample { arena.not(answer) } else { answer };
    implies(arena, witnesses.cover, region, guards)
}

fn is_proper(point: TestPoint) -> bool {
    match point {
        TestPoint::Infinity(side) => matches!(side, Lt | Gt),
        TestPoint::Near(_, RootSpec::Linear(slopes), _) if !matches!(slopes, Lt | Gt | Ne) => false,
        TestPoint::Near(.., side) => matches!(side, Lt | Eq | Gt),
    }
}

/// A case's assignments as SMT-LIB equations, in the order in which they are evaluated.
pub fn assignments(arena: &Arena, printer: &Printer, case: &Case) -> Vec<String> {
    let equation = |stage: &Stage| match (stage.value, symbol(printer.name(stage.var))) {
        (Assigned::Exactly(atom), _) => printer.formula(atom),
        (Assigned::Point(TestPoint::Infinity(Gt)), x) => format!("(= {x} (_ infinity {x}))"),
        (Assigned::Point(TestPoint::Infinity(_)), x) => format!("(= {x} (- (_ infinity {x})))"),
        (Assigned::Point(TestPoint::Near(poly, root, side)), x) => {
            match (root_term(printer, &arena.poly(poly).coefficients(stage.var), root), side) {
                (root, Eq) => format!("(= {x} {root})"),
                (root, Gt) => format!("(= {x} (+ {root} (_ epsilon {x})))"),
                (root, _) => format!("(= {x} (- {root} (_ epsilon {x})))"),
            }
        }
    };
    case.stages.iter().rev().map(equation).collect()
}

fn root_term(printer: &Printer, coefficients: &[Poly], root: RootSpec) -> String {
    let [c, b, a] = [0, 1, 2].map(|i| printer.poly(coefficients.get(i).unwrap_or(&Poly::ZERO)));
    let surd = format!("(sqrt (- (* {b} {b}) (* 4.0 {a} {c})))");
    match root {
        RootSpec::Linear(_) => format!("(/ (- {c}) {b})"),
        RootSpec::Rising => format!("(/ (+ (- {b}) {surd}) (* 2.0 {a}))"),
        RootSpec::Falling => format!("(/ (- (- {b}) {surd}) (* 2.0 {a}))"),
    }
}
