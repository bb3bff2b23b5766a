//! Virtual substitution alone, or as far as it pays.

use crate::options::Method;
use crate::strategy::{CellPool, Eliminator, Kind, Policy, Runner, Solver};

/// How far it pays cannot be told beforehand, so a race has three runners, which stop at different
/// kinds of step and leave the rest to cells.
pub fn enlist(solver: &Solver, pool: &CellPool, runners: &mut Vec<Box<dyn Runner>>) {
    let (kinds, cells): (&[Kind], bool) = match solver.options.method {
        Method::Vs => (&[Kind::Quadratic], false),
        Method::Auto => (&[Kind::Harmless, Kind::Quadratic, Kind::Linear], true),
        _ => return,
    };
    for (&kind, client) in kinds.iter().zip(0..) {
        let policy = Policy { substitution: Some(kind), cells };
        runners.push(Box::new(Eliminator::sharing(
            policy,
            &solver.cancel,
            pool.for_client(client),
        )));
    }
}
