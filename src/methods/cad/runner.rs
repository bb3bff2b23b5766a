//! Cells alone, on the prenex form of the whole problem.

use crate::options::Method;
use crate::strategy::{CellPool, Eliminator, Policy, Runner, Solver};

/// In a race, cells need no runner of their own: they take what each other runner leaves.
pub fn enlist(solver: &Solver, pool: &CellPool, runners: &mut Vec<Box<dyn Runner>>) {
    if solver.options.method == Method::Cad {
        let policy = Policy { substitution: None, cells: true };
        runners.push(Box::new(Eliminator::sharing(policy, &solver.cancel, pool.clone())));
    }
}
