//! Gröbner bases by F4 modulo primes.
//!
//! | To get | use |
//! |---|---|
//! | a basis, an elimination ideal, a saturation or membership over Q | [`Ideal`], [`saturate`] |
//! | cofactors over Q, as a chain of identities | [`Ideal::derive`] |
//! | the dimension, or the monomials under the staircase | [`dimension`], [`staircase`] |
//! | anything at many primes or values of parameters | [`Trace::learn`], [`Trace::plan`], [`Trace::replay`] |
//! | normal forms and multiplication matrices there | [`Trace::normal_forms`], [`Quotient`] |
//! | cofactors there | [`Trace::combinations`], [`Trace::replay_with_cofactors`] |
//! | rational numbers from such images | [`reconstruct`] |
//!
//! F4 runs once, and leaves a *trace*: a straight-line program in which each polynomial is a *slot*
//! with fixed monomials. A replay computes eight images at once, one in each of the [`Lanes`]: for
//! eight primes ([`Primes::fields`]), or for one prime (`Fields::new([prime; LANES])`) at eight
//! values of the parameters. The parameters are the ring's variables that the [`Order`] leaves out.
//! A trace is `Sync`, so replays can run in parallel.

mod cofactors;
mod f4;
mod fields;
mod ideal;
mod kernels;
mod lanes;
mod lift;
mod monomial;
mod pairs;
mod quotient;
mod staircase;
#[cfg(test)]
mod tests;
mod trace;

pub use cofactors::{Chain, Line};
pub use fields::{Fields, Primes};
pub use ideal::{Ideal, saturate};
pub use lanes::{LANES, Lanes};
pub use lift::{Fractions, reconstruct};
pub use monomial::{Exponents, Order, divides};
pub use quotient::{Elements, Quotient, Vector};
pub use staircase::{dimension, staircase, times_variable};
pub use trace::{Image, Plan, Slot, Specialisation, Trace};
