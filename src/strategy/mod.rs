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
mod race;
mod waves;
mod witness;
mod workshop;

use certqe_check::format::Polar;
use certqe_check::language::Formula;

pub use claims::{Solved, decide, eliminate};

use self::lane::{Goal, Lane, Outcome, Policy};
use self::workshop::Workshop;
use crate::algebra::budget::Cancel;
pub use crate::algebra::budget::Halt;
use crate::methods::vs::Kind;
use crate::options::{Method, Options};
use crate::progress::Phase;
use crate::proof::Proof;
use crate::simplify::Simplifier;

/// What the runners of a team share.
#[derive(Clone, Default)]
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
trait Runner: Send {
    /// `allowance` includes the work of earlier runs.
    fn run(&mut self, solver: &mut Solver, goal: Goal, allowance: u64) -> Result<Outcome, Halt>;

    fn spent(&self) -> u64;

    /// What a user is told while it runs.
    fn phase(&self) -> Phase;

    /// Gives away the parts of its work that can go on without it.
    fn divide(&mut self) -> Vec<Box<dyn Runner>> {
        Vec::new()
    }

    /// Its door to the workshop of the race, if it has one.
    fn workshop(&mut self) -> Option<&mut Workshop> {
        None
    }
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
        let lane = |(policy, client)| {
            Box::new(Lane::sharing(policy, &self.cancel, workshop.door(client))) as Box<dyn Runner>
        };
        let mut runners: Vec<_> = policies.into_iter().zip(0..).map(lane).collect();
        clauses::enlist(self, goal, &mut runners);
        equations::enlist(self, goal, &mut runners);
        boundary::enlist(self, goal, &mut runners);
        polar::enlist(self, goal, &mut runners);
        runners
    }
}
