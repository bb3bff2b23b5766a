//! The first-order language of the reals: formulas, problems, and how they are printed.

#[deny(clippy::disallowed_methods, clippy::arithmetic_side_effects)]
mod bounds;
mod formula;
pub mod print;
pub(crate) mod renumber;
mod statement;
#[deny(clippy::disallowed_methods, clippy::arithmetic_side_effects)]
mod terms;

pub use bounds::Bounds;
pub use formula::{Arena, Connective, Formula, IdMap, Node, PolyId, Quantifier, RootAtom};
pub use statement::{Statement, Variable};
pub use terms::Real;
