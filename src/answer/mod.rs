//! What the solver has found, as a user reads and evaluates it.

mod evaluate;
mod points;
mod signatures;
mod solution;

pub use evaluate::{EvaluationError, Evaluator, evaluate};
pub use points::{Point, Points};
pub use solution::{Region, Solution, Witness};
