//! Turns the log into a certificate: only what the conclusion uses, numbered afresh in order.

use std::collections::BTreeSet;

use certqe_check::Certificate;
use certqe_check::arithmetic::Poly;
use certqe_check::format::{
    Assigned, Boundary, Case, Conclusion, Document, Identity, Stage, Step, StepId, TestPoints,
    VERSION,
};
use certqe_check::language::{Arena, Formula, PolyId, Statement};
use certqe_check::rules::substitution::TestPoint;
use rustc_hash::FxHashMap;

use super::Proof;
use super::renumber::renumbered;

/// A certificate, and what the solver takes it to prove.
pub struct Finished {
    pub certificate: Certificate,
    /// The arena of the log, in which `except` stands.
    pub arena: Arena,
    pub except: BTreeSet<PolyId>,
    /// As it stands in that arena.
    pub conclusion: Conclusion,
}

/// A number in a certificate that refers to one of its lists.
enum Reference<'a> {
    Step(&'a mut StepId),
    Formula(&'a mut Formula),
    Poly(&'a mut PolyId),
}

fn steps<'a>(ids: impl IntoIterator<Item = &'a mut StepId>) -> impl Iterator<Item = Reference<'a>> {
    ids.into_iter().map(Reference::Step)
}

fn formulas<'a>(
    ids: impl IntoIterator<Item = &'a mut Formula>,
) -> impl Iterator<Item = Reference<'a>> {
    ids.into_iter().map(Reference::Formula)
}

fn references(step: &mut Step) -> Vec<Reference<'_>> {
    match step {
        Step::Reverse(premise) | Step::Negate(premise) | Step::Quantify(_, premise) => {
            steps([premise]).collect()
        }
        Step::Chain(first, rest) => steps([first]).chain(steps(rest)).collect(),
        Step::Replace(_, formula, premises) => formulas([formula]).chain(steps(premises)).collect(),
        Step::Scope { inside, outside, .. } => formulas([inside, outside]).collect(),
        Step::Distribute(_, parts) => formulas(parts).collect(),
        Step::Substitute { body, points: TestPoints::Gauss(equation), .. } => {
            formulas([body, equation]).collect()
        }
        Step::Same(formula)
        | Step::Witness(_, formula)
        | Step::Rename { formula, .. }
        | Step::Substitute { body: formula, .. }
        | Step::Shift { body: formula, .. } => formulas([formula]).collect(),
        Step::Signs(cases) => {
            let mut found: Vec<_> = formulas([&mut cases.left, &mut cases.right]).collect();
            found.extend(formulas(&mut cases.assume).chain(formulas(&mut cases.split)));
            for Identity(_, poly, sum) in &mut cases.identities {
                let factors =
                    sum.iter_mut().flat_map(|product| &mut product.1).map(|factor| &mut factor.0);
                found.extend(factors.chain([poly]).map(Reference::Poly));
            }
            found
        }
        Step::Resolve { assume, formula, hints } => {
            formulas(assume).chain(formulas([formula])).chain(steps(hints)).collect()
        }
        Step::Ideal(_) => Vec::new(),
        Step::Hermite(hermite) => steps([&mut hermite.premise]).collect(),
        Step::Except(premise, atom) => steps([premise]).chain(formulas([atom])).collect(),
        Step::Boundary(step) => {
            let Boundary { gauge, strata, samples, cells, .. } = &mut **step;
            let strata = strata.iter_mut().flat_map(|(near, at)| [near, at]);
            let samples = samples.iter_mut().map(|sample| &mut sample.1);
            formulas([&mut cells.assumption, &mut cells.problem, &mut cells.answer])
                .chain(steps(strata.chain(samples).chain([&mut gauge.1])))
                .collect()
        }
        Step::Cells(cells) => {
            formulas([&mut cells.assumption, &mut cells.problem, &mut cells.answer]).collect()
        }
    }
}

/// The steps that a step refers to.
pub fn premises(step: &Step) -> Vec<StepId> {
    let premise = |reference| if let Reference::Step(id) = reference { Some(*id) } else { None };
    references(&mut step.clone()).into_iter().filter_map(premise).collect()
}

fn roots<'a>(statement: &'a mut Statement, conclusion: &'a mut Conclusion) -> Vec<Reference<'a>> {
    let mut found: Vec<_> =
        formulas([&mut statement.lower, &mut statement.upper, &mut statement.assumption]).collect();
    match conclusion {
        Conclusion::Answer { lower, upper } => found.extend(steps([lower, upper])),
        Conclusion::Classify(regions) => found.extend(steps(regions)),
        Conclusion::Points { step, critical, .. } => {
            found.extend(steps(critical.iter_mut().flat_map(|c| &mut c.limits).chain([step])))
        }
        Conclusion::Witnessed { lower, upper, witnesses } => {
            found.extend(steps([lower, upper, &mut witnesses.cover]));
            for Case { stages, guard, step } in &mut witnesses.cases {
                found.extend(formulas([guard]).chain(steps([step])));
                for Stage { value, body, step, .. } in stages {
                    found.extend(formulas([body]).chain(steps([step])));
                    match value {
                        Assigned::Exactly(atom) => found.push(Reference::Formula(atom)),
                        Assigned::Point(TestPoint::Near(poly, ..)) => {
                            found.push(Reference::Poly(poly))
                        }
                        Assigned::Point(TestPoint::Infinity(_)) => {}
                    }
                }
            }
        }
        Conclusion::Polar(_, step) => found.extend(steps(step)),
        Conclusion::Unsat(step) => found.extend(steps([step])),
        Conclusion::Sat { model, step } => found.extend(formulas(model).chain(steps([step]))),
    }
    found
}

#[derive(Default)]
struct Used {
    steps: BTreeSet<StepId>,
    formulas: BTreeSet<Formula>,
    polys: BTreeSet<PolyId>,
}

impl Used {
    fn mark(&mut self, references: Vec<Reference>) {
        for reference in references {
            match reference {
                Reference::Step(id) => self.steps.insert(*id),
                Reference::Formula(id) => self.formulas.insert(*id),
                Reference::Poly(id) => self.polys.insert(*id),
            };
        }
    }
}

fn numbering<T: Copy + Eq + std::hash::Hash>(
    used: &BTreeSet<T>,
    id: fn(u32) -> T,
) -> FxHashMap<T, T> {
    used.iter().copied().zip((0..).map(id)).collect()
}

impl Proof {
    pub fn finish(self, mut statement: Statement, mut conclusion: Conclusion) -> Finished {
        let original = conclusion.clone();
        let Proof { arena, variables, steps, exceptions } = self;
        let (mut used, mut kept, mut except) = (Used::default(), Vec::new(), BTreeSet::new());
        used.mark(roots(&mut statement, &mut conclusion));
        for (place, mut step) in steps.into_iter().enumerate().rev() {
            if used.steps.contains(&StepId(place as u32)) {
                used.mark(references(&mut step));
                except.extend(exceptions.get(&StepId(place as u32)).into_iter().flatten());
                kept.push(step);
            }
        }
        kept.reverse();
        let mut pending: Vec<Formula> = used.formulas.iter().copied().collect();
        while let Some(formula) = pending.pop() {
            used.polys.extend(arena.node(formula).poly());
            pending.extend(
                arena.node(formula).parts().iter().filter(|&&part| used.formulas.insert(part)),
            );
        }
        used.formulas.extend([Formula::TRUE, Formula::FALSE]);

        let step_ids = numbering(&used.steps, StepId);
        let (formula_ids, poly_ids) =
            (numbering(&used.formulas, Formula), numbering(&used.polys, PolyId));
        for reference in
            kept.iter_mut().flat_map(references).chain(roots(&mut statement, &mut conclusion))
        {
            match reference {
                Reference::Step(id) => *id = step_ids[id],
                Reference::Formula(id) => *id = formula_ids[id],
                Reference::Poly(id) => *id = poly_ids[id],
            }
        }
        let entry = |&id: &Formula| {
            renumbered(arena.node(id), |poly| poly_ids[&poly], |part| formula_ids[&part])
        };
        let document = Document {
            version: VERSION,
            statement: Statement { variables, ..statement },
            conclusion,
            polynomials: used.polys.iter().map(|&id| Poly::clone(arena.poly(id))).collect(),
            formulas: used.formulas.iter().map(entry).collect(),
            steps: kept,
        };
        Finished { certificate: Certificate(document), arena, except, conclusion: original }
    }
}
