//! The rules about ideals: membership, quotient algebras, finite systems and critical points.
//!
//! See `algebra.md` and `polar.md` in `docs/calculus/`.

pub(crate) mod critical;
pub mod hermite;
pub(super) mod ideal;
pub(crate) mod jacobian;
pub mod polar;
mod quotient;
pub(crate) mod solutions;
