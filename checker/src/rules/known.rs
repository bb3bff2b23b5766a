//! Looks up what a step refers to, and hands the step to its rule.

use super::algebra::{hermite, ideal};
use super::{Fact, Fault, Result, boundary, cells, logic, refutation, require, substitution};
use crate::format::{Step, StepId};
use crate::language::{Arena, Formula, PolyId};
use crate::limits::MAX_DERIVED_NESTING;

/// What a step may refer to: the certificate's tables, and the facts so far.
pub struct Known {
    polynomials: usize,
    formulas: usize,
    facts: Vec<Fact>,
}

impl Known {
    /// The tables have these lengths.
    pub fn new(polynomials: usize, formulas: usize) -> Known {
        Known { polynomials, formulas, facts: Vec::new() }
    }

    pub fn poly(&self, id: PolyId) -> Result<PolyId> {
        require(id.index() < self.polynomials, Fault::NoSuchEntry)?;
        Ok(id)
    }

    pub fn formula(&self, id: Formula) -> Result<Formula> {
        require(id.index() < self.formulas, Fault::NoSuchEntry)?;
        Ok(id)
    }

    pub fn formulas<'a>(&self, ids: &'a [Formula]) -> Result<&'a [Formula]> {
        for &id in ids {
            self.formula(id)?;
        }
        Ok(ids)
    }

    pub fn fact(&self, StepId(place): StepId) -> Result<&Fact> {
        self.facts.get(place as usize).ok_or(Fault::NoSuchEntry)
    }

    fn facts(&self, ids: &[StepId]) -> Result<Vec<&Fact>> {
        ids.iter().map(|&id| self.fact(id)).collect()
    }

    /// Checks the next step, and records what it proves.
    pub fn apply(&mut self, arena: &mut Arena, step: &Step) -> Result<()> {
        let fact = self.derive(arena, step)?;
        // A step can deepen a side, and negation recurses.
        require(arena.depth(fact.left) <= MAX_DERIVED_NESTING, Fault::TooDeep)?;
        require(arena.depth(fact.right) <= MAX_DERIVED_NESTING, Fault::TooDeep)?;
        self.facts.push(fact);
        Ok(())
    }

    fn derive(&self, arena: &mut Arena, step: &Step) -> Result<Fact> {
        match *step {
            Step::Same(formula) => Ok(logic::same(self.formula(formula)?)),
            Step::Reverse(premise) => logic::reverse(self.fact(premise)?),
            Step::Negate(premise) => logic::negate(arena, self.fact(premise)?),
            Step::Chain(first, ref rest) => logic::chain(self.fact(first)?, &self.facts(rest)?),
            Step::Replace(connective, whole, ref premises) => {
                logic::replace(arena, connective, self.formula(whole)?, &self.facts(premises)?)
            }
            Step::Quantify(ref vars, premise) => logic::quantify(arena, vars, self.fact(premise)?),
            Step::Scope { ref vars, inside, outside } => {
                logic::scope(arena, vars, self.formula(inside)?, self.formula(outside)?)
            }
            Step::Distribute(ref vars, ref parts) => {
                logic::distribute(arena, vars, self.formulas(parts)?)
            }
            Step::Witness(ref vars, body) => logic::witness(arena, vars, self.formula(body)?),
            Step::Rename { formula, from, to } => {
                logic::rename(arena, self.formula(formula)?, from, to)
            }
            Step::Signs(ref step) => refutation::signs(arena, self, step),
            Step::Resolve { ref assume, formula, ref hints } => {
                let assume = self.formulas(assume)?;
                refutation::resolve(arena, assume, self.formula(formula)?, &self.facts(hints)?)
            }
            Step::Substitute { var, body, points } => {
                substitution::substitute(arena, var, self.formula(body)?, points)
            }
            Step::Shift { var, body, degree } => {
                substitution::shift(arena, var, self.formula(body)?, degree)
            }
            Step::Cells(ref proof) => cells::cells(arena, self, proof, &cells::Decided::default()),
            Step::Ideal(ref step) => ideal::ideal(arena, step),
            Step::Except(premise, atom) => {
                ideal::except(arena, self.fact(premise)?, self.formula(atom)?)
            }
            Step::Hermite(ref step) => hermite::hermite(arena, step, self.fact(step.premise)?),
            Step::Boundary(ref step) => boundary::boundary(arena, self, step),
        }
    }
}
