//! A checked certificate, for a reader: its claim, its rules, and any step or cell.

mod cells;

use std::collections::BTreeMap;

use certqe_check::escape::unmistakable;
use certqe_check::format::{Document, Step, StepId};
use certqe_check::language::print::Printer;
use certqe_check::language::{Arena, Formula, Variable};
use certqe_check::rules::Known;
use certqe_check::{Claim, Kind};

use crate::algebra::size::atoms;
use crate::proof::premises;
use crate::syntax::{self, Format};

/// How many steps an overview lists, from the last one back.
const LISTED_STEPS: usize = 30;

/// A longer formula is only named: in a list of steps, and when one step is asked for.
const ATOMS_IN_LIST: u64 = 8;
const ATOMS_IN_FULL: u64 = 10_000;

fn meaning(kind: Kind) -> &'static str {
    match kind {
        Kind::Equivalent => "The answer and the problem agree at every real point.",
        Kind::Generic => {
            "The answer and the problem agree wherever no excepted polynomial vanishes."
        }
        Kind::Sat => "The problem holds at the model.",
        Kind::Unsat => "The problem holds nowhere.",
        Kind::Solve => "Each box has a real solution of its own, and there are no others.",
        Kind::Points => "Each box has a solution, and these meet every connected component.",
        Kind::Classify => "On each region the system has so many distinct real solutions.",
        _ => "Off the exceptions the answer implies the problem, and misses a set of measure zero.",
    }
}

fn reason(step: &Step) -> &'static str {
    match step {
        Step::Same(_) => "a formula is equivalent to itself",
        Step::Reverse(_) => "the sides of an equivalence are exchanged",
        Step::Negate(_) => "both sides are negated",
        Step::Chain(..) => "equivalences are joined end to end",
        Step::Replace(..) => "operands are replaced, each assuming the others",
        Step::Quantify(..) => "both sides are quantified",
        Step::Scope { .. } => "conjuncts without the variables leave their quantifier",
        Step::Distribute(..) => "a quantifier is distributed over a disjunction",
        Step::Witness(..) => "a formula implies its existential closure",
        Step::Rename { .. } => "a bound variable is renamed",
        Step::Signs(_) => "a case split on signs, with polynomial identities",
        Step::Resolve { .. } => "unit propagation reaches a conflict",
        Step::Substitute { .. } => "virtual substitution of test points",
        Step::Shift { .. } => "a power of a variable becomes the variable",
        Step::Cells(_) => "cells cover the space, and a sample decides each",
        Step::Ideal(_) => "polynomials are sums of multiples of the hypotheses",
        Step::Except(..) => "a polynomial assumed non-zero becomes an exception",
        Step::Hermite(_) => "signatures of trace forms count the real solutions",
        Step::Boundary(_) => "the problem is constant off the limits of its critical points",
    }
}

/// With its name as the claim prints it.
fn shown(variable: &Variable) -> Variable {
    match variable {
        Variable::Real(name) => Variable::Real(unmistakable(name)),
        Variable::Bool(name) => Variable::Bool(unmistakable(name)),
    }
}

/// The facts of a certificate's first steps.
pub struct Explanation<'a> {
    document: &'a Document,
    arena: Arena,
    known: Known,
    variables: Vec<Variable>,
}

impl<'a> Explanation<'a> {
    /// `claim` must be what the document has been checked to prove.
    pub fn new(document: &'a Document, claim: &Claim, steps: usize) -> Explanation<'a> {
        let mut arena = claim.parts().0.clone();
        let mut variables: Vec<Variable> = document.statement.variables.iter().map(shown).collect();
        let mut known = Known::new(document.polynomials.len(), document.formulas.len());
        for (index, step) in (0..).zip(&document.steps).take(steps) {
            known.apply(&mut arena, step).expect("the step has been accepted before");
            // Some rules make variables of their own.
            let fact = known.fact(StepId(index)).expect("it has just been proved");
            let formulas = [fact.sides().0, fact.sides().1]
                .into_iter()
                .chain(fact.assumptions().iter().copied());
            let parts = formulas.flat_map(|formula| arena.subformulas(formula));
            let last = parts.filter_map(|part| arena.free(part).last().copied()).max().unwrap_or(0);
            variables.extend(
                (variables.len()..=last as usize).map(|var| Variable::Real(format!("v{var}"))),
            );
        }
        Explanation { document, arena, known, variables }
    }

    pub fn overview(&self, claim: &Claim) -> String {
        let mut lines = vec![claim.to_string(), meaning(claim.kind()).to_string()];
        if self.document.statement.assumption != Formula::TRUE {
            lines.push("All this is claimed only where the assumption holds.".to_string());
        }
        lines.push(String::new());
        let mut rules = BTreeMap::<_, usize>::new();
        self.document
            .steps
            .iter()
            .for_each(|step| *rules.entry((step.rule(), reason(step))).or_default() += 1);
        lines.push("Rules:".to_string());
        lines.extend(
            rules.iter().map(|((rule, reason), count)| format!("{count:>7}  {rule:<11}{reason}")),
        );
        let count = self.document.steps.len();
        lines.push(format!("\nSteps, the last {} of {count}:", count.min(LISTED_STEPS)));
        lines.extend(
            (count.saturating_sub(LISTED_STEPS)..count)
                .map(|index| self.fact(index, ATOMS_IN_LIST)),
        );
        lines.join("\n")
    }

    /// One step in full. `cell` picks a stretch at each level of its tree, from 0.
    pub fn step(&self, index: usize, cell: &[usize]) -> Result<String, String> {
        let count = self.document.steps.len();
        let step = self
            .document
            .steps
            .get(index)
            .ok_or(format!("there are {count} steps, numbered from 0"))?;
        let fact = format!("{}\n    because {}", self.fact(index, ATOMS_IN_FULL), reason(step));
        match step {
            Step::Cells(proof) => {
                Ok(format!("{fact}\n\n{}", cells::describe(proof, &self.printer(), cell)?))
            }
            _ if cell.is_empty() => Ok(fact),
            _ => Err(format!("step {index} has no cells")),
        }
    }

    fn printer(&self) -> Printer<'_> {
        Printer::new(&self.arena, &self.variables, &self.document.statement.free)
    }

    fn fact(&self, index: usize, most_atoms: u64) -> String {
        let (step, printer) = (&self.document.steps[index], self.printer());
        let fact = self.known.fact(StepId(index as u32)).expect("the step has been applied");
        let text = |formula: Formula| match atoms(&self.arena, formula) {
            count if count > most_atoms => format!("[formula {}, of {count} atoms]", formula.0),
            _ => syntax::formula(&self.arena, &printer, formula, Format::Text),
        };
        let used: Vec<String> =
            premises(step).iter().map(|premise| premise.0.to_string()).collect();
        let from =
            if used.is_empty() { String::new() } else { format!(" from {}", used.join(", ")) };
        let mut lines = vec![format!("{index}. {}{from}", step.rule())];
        lines.extend(
            fact.assumptions().iter().map(|&formula| format!("assuming {}", text(formula))),
        );
        let excepted = |&poly| syntax::poly(&printer, self.arena.poly(poly), Format::Text);
        lines.extend(fact.except().iter().map(|poly| format!("unless {} = 0", excepted(poly))));
        lines.extend([
            format!("    {}", text(fact.sides().0)),
            format!("iff {}", text(fact.sides().1)),
        ]);
        lines.join("\n    ")
    }
}
