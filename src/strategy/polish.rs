//! The last pass over an answer: by cells, where that is affordable.

use certqe_check::language::{Arena, Formula};

use super::cells::Task;
use super::solver::Solver;
use crate::algebra::budget::{Budget, Halt, MILLISECOND, Stop};
use crate::algebra::real::Model;
use crate::algebra::size;
use crate::progress::Phase;
use crate::proof::Rewrite;

/// The work that the pass gets however little the elimination took.
const LEAST_WORK: u64 = 400 * MILLISECOND;

impl Solver {
    pub fn polish(&mut self, rewrite: Rewrite, assumption: Formula) -> Result<Rewrite, Halt> {
        let _phase = self.options.progress.enter(Phase::Shortening);
        let task = Task { assumption, generic: self.options.generic, ..self.task(rewrite.to) };
        let arena = &mut self.proof.arena;
        if rewrite.to <= Formula::FALSE || !arena.is_plain(rewrite.to) {
            return Ok(rewrite);
        }
        let mut budget = Budget::unlimited(&self.cancel);
        let before = length(arena, rewrite.to);
        budget.allow(LEAST_WORK.min((before * 4.0) as u64 * MILLISECOND).max(self.work / 4));
        let solved = match self.cells(task, &Model::new(), &mut budget) {
            Err(Stop::Exhausted) => return Ok(rewrite),
            outcome => outcome?,
        };
        let arena = &mut self.proof.arena;
        let answer = solved.answer(arena);
        if length(arena, answer) >= before {
            return Ok(rewrite);
        }
        let shorter = solved.prove(&mut self.proof);
        Ok(self.proof.chain(rewrite, shorter))
    }
}

/// The number of atoms as it is printed, and a little for each term.
fn length(arena: &Arena, formula: Formula) -> f64 {
    let weight = |poly| 1.0 + arena.poly(poly).terms().len() as f64 / 20.0;
    size::weighted(arena, formula, |node| node.poly().map_or(0.0, weight))
}
