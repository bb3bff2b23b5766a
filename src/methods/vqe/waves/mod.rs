//! Stability problems whose region is bounded by the longest and the shortest waves alone.
//!
//! Those waves give an answer that is necessary. It is sufficient too if, where it holds, the
//! coefficients of an expansion of the growth are never positive. Each is a problem for cells with
//! one variable fewer, and of far lower degree than the critical values of the growth.

mod multipliers;

use certqe_check::language::{Connective, Formula};

use self::multipliers::{Memory, Search};
use super::Block;
use super::torus::{Torus, Unrolled};
use crate::algebra::budget::{Budget, Halt, Stop};
use crate::algebra::real::Model;
use crate::proof::{Proof, Rewrite};
use crate::strategy::{Eliminator, Goal, Kind, Policy, Runner, Solver, Task};

/// A computation that can be resumed with more work.
pub struct Waves {
    unrolled: Unrolled,
    /// To the disjunction of the limit, the seams and the expansion.
    cases: Rewrite,
    limit: Formula,
    eliminator: Eliminator,
    memory: Memory,
}

impl Waves {
    /// `None` if the block's longest waves cannot bound a region.
    pub fn new(solver: &mut Solver, block: &Block, torus: &Torus) -> Result<Option<Waves>, Stop> {
        let (methods, proof, cancel) = (solver.methods, &mut solver.proof, &solver.cancel);
        let confirm = |proof: &mut Proof, [assumption, problem, answer]: [Formula; 3]| {
            let task = Task { assumption, answer: Some(answer), ..Task::exact(problem) };
            let confirmed = methods.confirm(proof, task, &Model::new(), cancel)?;
            Ok(confirmed.expect("a half-angle chart is a bijection"))
        };
        let Some(unrolled) = torus.unroll(block, proof, &confirm)? else { return Ok(None) };
        let first = unrolled.expansion.signs(proof)[0];
        if first == Formula::TRUE {
            return Ok(None);
        }
        let limit = unrolled.expansion.somewhere(proof, first);
        let with_limit = unrolled.expansion.with_limit(proof);
        let with_limit = proof.replace(Connective::Or, unrolled.rewrite.to, &[with_limit]);
        Ok(Some(Waves {
            cases: proof.chain(unrolled.rewrite, with_limit),
            unrolled,
            limit,
            eliminator: Eliminator::new(
                Policy { substitution: Some(Kind::Harmless), cells: true },
                cancel,
            ),
            memory: Memory::new(cancel),
        }))
    }

    /// `None` if other waves seem to matter.
    pub fn run(
        &mut self,
        solver: &mut Solver,
        context: Formula,
        budget: &mut Budget,
    ) -> Result<Option<Rewrite>, Halt> {
        let (rewrite, stable) = self.necessary(solver, context, budget)?;
        if solver.proof.arena.is_quantifier_free(rewrite.to) {
            return Ok(Some(rewrite));
        }
        let Some(refuted) = self.search(solver, stable, budget).refute()? else { return Ok(None) };
        let step = solver.proof.replace(Connective::Or, rewrite.to, &[refuted]);
        Ok(Some(solver.proof.chain(rewrite, step)))
    }

    /// Eliminates the limit and the seams. With that comes the context in which they are stable.
    fn necessary(
        &mut self,
        solver: &mut Solver,
        mut context: Formula,
        budget: &mut Budget,
    ) -> Result<(Rewrite, Formula), Halt> {
        let mut rewrite = self.cases;
        for formula in [&[self.limit], &self.unrolled.seams[..]].concat() {
            if solver.proof.arena.operands(Connective::Or, &rewrite.to).contains(&formula) {
                let answer = self.eliminate(solver, formula, context, budget)?;
                let stable = solver.proof.arena.not(answer.to);
                context = solver.proof.arena.and([context, stable]);
                let step = solver.proof.replace(Connective::Or, rewrite.to, &[answer]);
                rewrite = solver.proof.chain(rewrite, step);
            }
        }
        Ok((rewrite, context))
    }

    fn search<'a>(
        &'a mut self,
        solver: &'a mut Solver,
        context: Formula,
        budget: &'a mut Budget,
    ) -> Search<'a> {
        let (memory, expansion) = (&mut self.memory, &self.unrolled.expansion);
        let parameters = solver.proof.arena.free(self.cases.from).to_vec();
        Search { solver, budget, memory, expansion, context, parameters }
    }

    /// A plain answer, since it is to be restricted to rays.
    fn eliminate(
        &mut self,
        solver: &mut Solver,
        formula: Formula,
        context: Formula,
        budget: &mut Budget,
    ) -> Result<Rewrite, Halt> {
        let (before, compact) =
            (self.eliminator.spent(), std::mem::take(&mut solver.options.compact));
        let goal = Goal { formula, context, outermost: true };
        let outcome = self.eliminator.run(solver, goal, before.saturating_add(budget.left()));
        solver.options.compact = compact;
        budget.charge(self.eliminator.spent() - before);
        Ok(outcome?.rewrite)
    }
}

#[cfg(test)]
mod tests;
