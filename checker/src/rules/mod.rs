//! The kernel. A `Fact` can be made only here, by one function for each rule.
//!
//! Each module names its page in `docs/calculus/`. A side condition of that page is a line
//! `require(condition, fault)?`, or an early return with the fault.

pub mod algebra;
pub(crate) mod boundary;
mod cells;
mod fact;
mod fault;
mod known;
pub(crate) mod logic;
mod refutation;
pub mod substitution;

pub use self::fact::Fact;
pub use self::fault::Fault;
pub(crate) use self::fault::{Result, require};
pub use self::known::Known;
