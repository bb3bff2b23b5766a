//! From the facts to the claim. The kind of claim is derived from the proof.
//!
//! See "Conclusions" in `docs/calculus/README.md`. There is one function for each.

pub(crate) mod statement;

use std::collections::BTreeSet;

use self::statement::{
    defines, is_variable, require_among, require_granted, require_real, require_well_formed,
};
use crate::arithmetic::{Signs, Var};
use crate::format::{
    Conclusion, Critical, Document, Interval, Polar, Solutions, StepId, Witnesses,
};
use crate::language::{Arena, Formula, PolyId, Statement};
use crate::rules::algebra::critical::critical_system;
use crate::rules::algebra::hermite::at_least;
use crate::rules::algebra::polar::{polar, try_systems};
use crate::rules::algebra::solutions::solutions;
use crate::rules::logic::existential_block;
use crate::rules::{Fault, Known, Result, require};
use crate::work::paid;
use crate::{Claim, Kind, witness};

pub(crate) fn conclude(arena: Arena, known: &Known, document: &Document) -> Result<Claim> {
    let Document { statement, conclusion, .. } = document;
    require_well_formed(&arena, known, statement)?;
    let mut state = Concluding { arena, known, statement, except: BTreeSet::new() };
    let finding = match conclusion {
        Conclusion::Answer { lower, upper } => state.answer(*lower, *upper)?,
        Conclusion::Witnessed { lower, upper, witnesses } => {
            state.witnessed(*lower, *upper, witnesses)?
        }
        Conclusion::Polar(data, step) => state.polar(data, *step)?,
        Conclusion::Unsat(step) => state.unsat(*step)?,
        Conclusion::Sat { model, step } => state.sat(model, *step)?,
        Conclusion::Classify(steps) => state.classify(steps)?,
        Conclusion::Points { step, critical, solutions } => {
            state.points(*step, critical.as_ref(), solutions)?
        }
    };
    state.claim(finding)
}

/// Gathers the exceptions of the facts that a conclusion uses.
struct Concluding<'a> {
    arena: Arena,
    known: &'a Known,
    statement: &'a Statement,
    except: BTreeSet<PolyId>,
}

/// What a conclusion shows, off the exceptions. The fields are those of `Claim`.
struct Finding {
    kind: Kind,
    formula: Formula,
    regions: Vec<Formula>,
    boxes: Vec<Vec<Interval>>,
    witnesses: Option<Witnesses>,
    outermost: BTreeSet<Var>,
}

impl Finding {
    fn new(kind: Kind, formula: Formula) -> Finding {
        Finding {
            kind,
            formula,
            regions: Vec::new(),
            boxes: Vec::new(),
            witnesses: None,
            outermost: BTreeSet::new(),
        }
    }
}

impl Concluding<'_> {
    fn answer(&mut self, lower: StepId, upper: StepId) -> Result<Finding> {
        let answer = self.eliminates(lower, self.statement.lower)?;
        require(self.rewrites(upper, self.statement.upper)? == answer, Fault::WrongConclusion)?;
        Ok(Finding::new(Kind::Equivalent, answer))
    }

    fn witnessed(&mut self, lower: StepId, upper: StepId, data: &Witnesses) -> Result<Finding> {
        let finding = self.answer(lower, upper)?;
        let vars =
            witness::check(&mut self.arena, self.known, self.statement, finding.formula, data)?;
        Ok(Finding {
            witnesses: Some(data.clone()),
            outermost: vars.into_iter().collect(),
            ..finding
        })
    }

    /// See "The conclusion Polar" in `docs/calculus/polar.md`.
    fn polar(&mut self, data: &Polar, step: Option<StepId>) -> Result<Finding> {
        let Statement { lower, upper, .. } = *self.statement;
        require(lower == upper, Fault::WrongConclusion)?;
        let everywhere = polar(&mut self.arena, lower, data)?;
        let systems = try_systems(&mut self.arena, data)?;
        let answer = match step {
            Some(step) => self.eliminates(step, systems)?,
            None => systems,
        };
        Ok(Finding::new(if everywhere { Kind::Equivalent } else { Kind::Almost }, answer))
    }

    fn unsat(&mut self, step: StepId) -> Result<Finding> {
        let closure = self.arena.try_exists(&self.statement.free, self.statement.upper)?;
        require(self.rewrites(step, closure)? == Formula::FALSE, Fault::WrongConclusion)?;
        Ok(Finding::new(Kind::Unsat, Formula::FALSE))
    }

    fn sat(&mut self, atoms: &[Formula], step: StepId) -> Result<Finding> {
        let Statement { ref free, lower, .. } = *self.statement;
        self.known.formulas(atoms)?;
        require(atoms.len() == free.len(), Fault::BadModel)?;
        for (&atom, &var) in atoms.iter().zip(free) {
            require(self.arena.free(atom) == [var], Fault::BadModel)?;
            require(defines(&self.arena, self.statement, atom, var)?, Fault::BadModel)?;
        }
        let model = self.arena.try_and(atoms.iter().copied())?;
        let holds_there = self.arena.try_and([model, lower])?;
        let closure = self.arena.try_exists(free, holds_there)?;
        require(self.rewrites(step, closure)? == Formula::TRUE, Fault::WrongConclusion)?;
        Ok(Finding::new(Kind::Sat, model))
    }

    /// See "The conclusion Classify" in `docs/calculus/algebra.md`.
    fn classify(&mut self, steps: &[StepId]) -> Result<Finding> {
        let Statement { lower, upper, .. } = *self.statement;
        require(lower == upper, Fault::WrongConclusion)?;
        let Some((vars, body)) = existential_block(&self.arena, lower) else {
            return Err(Fault::WrongConclusion);
        };
        require(steps.len() >= 2, Fault::WrongConclusion)?;
        require_real(self.statement, &vars)?;

        let mut regions = Vec::new();
        for (count, &step) in (0..).zip(steps) {
            let arena = &mut self.arena;
            let is_last = count as usize + 1 == steps.len();
            let more =
                if is_last { Formula::FALSE } else { at_least(arena, count + 1, &vars, body)? };
            let so_many = at_least(arena, count, &vars, body)?;
            let no_more = arena.try_not(more)?;
            let region = arena.try_and([so_many, no_more])?;
            regions.push(self.eliminates(step, region)?);
        }
        let has_a_solution = self.arena.try_not(regions[0])?;
        Ok(Finding { regions, ..Finding::new(Kind::Classify, has_a_solution) })
    }

    /// See "The conclusion Points" in `docs/calculus/algebra.md`.
    fn points(
        &mut self,
        step: StepId,
        critical: Option<&Critical>,
        list: &Solutions,
    ) -> Result<Finding> {
        let Statement { ref free, lower, upper, .. } = *self.statement;
        require_real(self.statement, free)?;
        let set = self.rewrites(step, lower)?;
        let (kind, system) = match critical {
            Some(data) => {
                (Kind::Points, critical_system(&mut self.arena, self.known, free, set, data)?)
            }
            None => (Kind::Solve, set),
        };
        require(lower == upper, Fault::OtherSystem)?;
        require(self.arena.try_atoms(&list.system, Signs::Eq)? == system, Fault::OtherSystem)?;
        solutions(free, list)?;
        let boxes = list.points.iter().map(|point| point.coordinates.clone()).collect();
        Ok(Finding { boxes, ..Finding::new(kind, set) })
    }

    /// What a step shows `formula` to be equivalent to, under the statement's assumption.
    fn rewrites(&mut self, step: StepId, formula: Formula) -> Result<Formula> {
        let fact = self.known.fact(step)?;
        let (left, right) = fact.sides();
        require_granted(&self.arena, self.statement.assumption, fact)?;
        require(left == formula, Fault::WrongConclusion)?;
        self.except.extend(paid(fact.except())?);
        Ok(right)
    }

    /// The same, where that must be quantifier-free.
    fn eliminates(&mut self, step: StepId, formula: Formula) -> Result<Formula> {
        let right = self.rewrites(step, formula)?;
        require(self.arena.is_quantifier_free(right), Fault::QuantifierLeft)?;
        Ok(right)
    }

    /// The conditions that all conclusions share. That Φ is quantifier-free is in `eliminates`.
    fn claim(self, finding: Finding) -> Result<Claim> {
        let Concluding { arena, statement, except, .. } = self;
        let Finding { mut kind, formula, regions, boxes, witnesses, outermost } = finding;
        let is_decision = matches!(kind, Kind::Sat | Kind::Unsat | Kind::Solve | Kind::Points);
        if is_decision {
            require(except.is_empty(), Fault::ExceptionInDecision)?;
            require(statement.assumption == Formula::TRUE, Fault::OtherAssumption)?;
        }
        for &printed in regions.iter().chain([&formula]) {
            require_among(arena.free(printed), &statement.free)?;
        }
        for &poly in &except {
            require_among(arena.variables(poly), &statement.free)?;
            if !is_variable(&arena, poly) {
                require_real(statement, arena.variables(poly))?;
            }
        }
        if kind == Kind::Equivalent && !except.is_empty() {
            kind = Kind::Generic;
        }
        let statement = statement.clone();
        Ok(Claim { arena, statement, kind, formula, except, regions, boxes, witnesses, outermost })
    }
}
