//! Chooses among the methods, and joins their steps into one proof.
//!
//! No one way is best, and which is cannot be told beforehand. So several *lanes* work on the
//! problem by turns, each with more counted work than before, until one is done.

mod boundary;
mod claims;
mod clauses;
pub mod equations;
mod lane;
mod moves;
mod polar;
mod polish;
mod waves;
mod witness;
mod workshop;

use certqe_check::format::Polar;
use certqe_check::language::Formula;

pub use claims::{Solved, decide, eliminate};

use self::lane::{Goal, Lane, Outcome, Policy};
use self::workshop::Workshop;
pub use crate::algebra::budget::Halt;
use crate::algebra::budget::{Cancel, MILLISECOND, Stop};
use crate::options::{Method, Options};
use crate::progress::Phase;
use crate::proof::Proof;
use crate::simplify::Simplifier;
use crate::vs::Kind;

/// The work that each runner gets in the first round. Each later round adds a quarter of the total.
const FIRST_ROUND: u64 = 10 * MILLISECOND;

/// What all lanes share.
pub struct Solver {
    pub proof: Proof,
    pub simplifier: Simplifier,
    pub cancel: Cancel,
    options: Options,
    /// Whether a true existential sentence comes with values for its variables.
    models: bool,
    /// The counted work of everything that is finished.
    work: u64,
    /// The formula whose answer is the conclusion itself, and so may be only `almost` right.
    problem: Option<Formula>,
    /// Set if the race was won with a rewrite that starts at these polar systems of the problem.
    polar: Option<Box<Polar>>,
}

/// A way through a problem that keeps what it has done, so that it can be resumed.
trait Runner {
    /// `allowance` includes the work of earlier runs.
    fn run(&mut self, solver: &mut Solver, goal: Goal, allowance: u64) -> Result<Outcome, Halt>;

    fn spent(&self) -> u64;

    /// What a user is told while it runs.
    fn phase(&self) -> Phase;
}

impl Solver {
    fn runners(&mut self, goal: Goal, workshop: &Workshop) -> Vec<Box<dyn Runner>> {
        let policy = |substitution, cells| Policy { substitution, cells };
        let policies = match self.options.method {
            Method::Cad => vec![policy(None, true)],
            Method::Vs => vec![policy(Some(Kind::Quadratic), false)],
            Method::Auto => vec![
                policy(Some(Kind::Harmless), true),
                policy(Some(Kind::Quadratic), true),
                policy(Some(Kind::Linear), true),
            ],
            Method::Hermite | Method::Vqe | Method::Polar => Vec::new(),
        };
        let lane = |policy| {
            Box::new(Lane::sharing(policy, &self.cancel, workshop.clone())) as Box<dyn Runner>
        };
        let mut runners: Vec<_> = policies.into_iter().map(lane).collect();
        clauses::enlist(self, goal, &mut runners);
        equations::enlist(self, goal, &mut runners);
        boundary::enlist(self, goal, &mut runners);
        polar::enlist(self, goal, &mut runners);
        runners
    }

    /// An equivalent without quantifiers, where `context` holds.
    fn race(&mut self, formula: Formula, context: Formula) -> Result<Outcome, Halt> {
        let goal = Goal { formula, context, outermost: true };
        let workshop = Workshop::new(&self.cancel, self.options.method == Method::Auto);
        let mut runners = self.runners(goal, &workshop);
        let (mut allowance, mut more) =
            (0u64, if runners.len() == 1 { u64::MAX } else { FIRST_ROUND });
        // Outside the turns, it waits for the cells in the background.
        let _phase = self.options.progress.enter(Phase::Cells);
        loop {
            allowance = allowance.saturating_add(more);
            let mut result = workshop.beside(more, || self.turns(&mut runners, goal, allowance));
            if result.is_none() && workshop.has_news() {
                result = self.turns(&mut runners, goal, allowance + FIRST_ROUND);
            }
            if let Some(result) = result {
                self.work += allowance.min(runners.iter().map(|runner| runner.spent()).sum());
                return result;
            }
            more = FIRST_ROUND.max(allowance / 4);
        }
    }

    /// Lets each runner go on up to the allowance, until one has a result.
    fn turns(
        &mut self,
        runners: &mut Vec<Box<dyn Runner>>,
        goal: Goal,
        allowance: u64,
    ) -> Option<Result<Outcome, Halt>> {
        let mut turn = 0;
        while turn < runners.len() {
            let _phase = self.options.progress.enter(runners[turn].phase());
            match runners[turn].run(self, goal, allowance) {
                Err(Halt::Stopped(Stop::Exhausted)) => turn += 1,
                Err(Halt::GaveUp(_)) if runners.len() > 1 => drop(runners.remove(turn)),
                result => return Some(result),
            }
        }
        None
    }
}
