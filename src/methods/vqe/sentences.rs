//! The sentences that the method asks: one at each sample, and whether a ball holds all solutions.

use certqe_check::arithmetic::Poly;
use certqe_check::format::StepId;
use certqe_check::language::Formula;
use rustc_hash::FxHashMap;

use super::Block;
use super::gauge::Ball;
use crate::algebra::budget::{Budget, Halt, MILLISECOND, Stop};
use crate::proof::Rewrite;
use crate::strategy::{Eliminator, Goal, Kind, Policy, Runner, Solver};

/// The work that the search for a ball around the solutions may take.
const BALL_WORK: u64 = 5000 * MILLISECOND;

/// Decides many sentences of one shape. The eliminator that won last goes first, and the others join
/// only when it takes much longer than is usual.
pub struct Sentences {
    policies: Vec<Policy>,
    /// A running mean of the winners' work.
    usual: u64,
    /// The eliminators of an open sentence, and the allowance that they have reached.
    open: FxHashMap<Formula, (Vec<Eliminator>, u64)>,
    decided: FxHashMap<Formula, Rewrite>,
}

impl Default for Sentences {
    fn default() -> Sentences {
        let kinds = [Kind::Linear, Kind::Quadratic, Kind::Harmless];
        let policies = kinds.map(|kind| Policy { substitution: Some(kind), cells: true }).to_vec();
        let (open, decided) = Default::default();
        Sentences { policies, usual: MILLISECOND / 2, open, decided }
    }
}

impl Sentences {
    pub fn decide(
        &mut self,
        solver: &mut Solver,
        formula: Formula,
        budget: &mut Budget,
    ) -> Result<Rewrite, Halt> {
        if let Some(&rewrite) = self.decided.get(&formula) {
            return Ok(rewrite);
        }
        let goal = Goal { formula, context: Formula::TRUE, outermost: false };
        let (eliminators, allowance) = self.open.entry(formula).or_insert_with(|| {
            let eliminators =
                self.policies.iter().map(|&policy| Eliminator::new(policy, &solver.cancel));
            (eliminators.collect(), 4 * self.usual)
        });
        loop {
            for (place, eliminator) in eliminators.iter_mut().enumerate() {
                budget.spend(1)?;
                let (before, share) =
                    (eliminator.spent(), *allowance / if place == 0 { 1 } else { 2 });
                let result = eliminator.run(solver, goal, share);
                budget.charge(eliminator.spent() - before);
                if matches!(result, Err(Halt::Stopped(Stop::Exhausted))) {
                    continue;
                }
                let (rewrite, winner) = (result?.rewrite, eliminator.policy.substitution);
                self.usual = (7 * self.usual + eliminator.spent()) / 8 + 1;
                self.policies.sort_by_key(|policy| policy.substitution != winner);
                self.open.remove(&formula);
                self.decided.insert(formula, rewrite);
                return Ok(rewrite);
            }
            *allowance = allowance.saturating_mul(2);
        }
    }

    /// Tries ever larger balls around the solutions of a block. `None` if none holds them.
    pub fn find_ball(
        &mut self,
        solver: &mut Solver,
        block: &Block,
        budget: &mut Budget,
    ) -> Result<Option<(Poly, StepId)>, Halt> {
        for size in 0..Ball::SIZES {
            let ball = Ball::new(block, &mut solver.proof.arena, size);
            match budget.within(BALL_WORK, |share| self.decide(solver, ball.escape, share)) {
                Ok(refuted) if refuted.to == Formula::FALSE => {
                    return Ok(Some(ball.gauge(block, &mut solver.proof, refuted)));
                }
                Ok(_) => {}
                Err(Halt::Stopped(Stop::Exhausted)) if budget.left() > 0 => break,
                Err(halt) => return Err(halt),
            }
        }
        Ok(None)
    }
}
