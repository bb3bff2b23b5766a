//! Exact arithmetic: everything that the rules compute with.
//!
//! What returns `Metered` charges its own work, and fails when the allowance is spent.

pub(crate) mod ball;
mod grid;
pub(crate) mod integer;
pub mod minors;
pub(crate) mod modular;
mod notation;
mod poly;
mod rational;
pub(crate) mod resultant;
mod signs;

pub use self::integer::Integer;
pub(crate) use self::poly::degree_in;
pub use self::poly::{Poly, Term, Var};
pub use self::rational::Rational;
pub use self::signs::Signs;
