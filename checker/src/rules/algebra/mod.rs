//! The rules about ideals: membership, quotient algebras, finite systems and critical points.
//!
//! What a rule computes for itself is public, so that the solver need not guess its result.

pub mod critical;
pub mod hermite;
pub(super) mod ideal;
pub mod polar;
mod quotient;
pub(crate) mod solutions;

use crate::prelude::*;

/// All the polynomials vanish.
pub fn equations<'a>(arena: &mut Arena, polys: impl IntoIterator<Item = &'a Poly>) -> Formula {
    atoms(arena, &Vec::from_iter(polys), Signs::Eq)
}
