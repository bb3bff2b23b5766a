//! What the solver has found, as a user reads and evaluates it.

mod points;
mod solution;

pub use points::{Point, Points};
pub use solution::{Region, Solution, Witness};
