//! The rule of cells: a cylindrical covering, valid by Lazard's theorem.
//!
//! `tables` checks what holds for the whole tree, `walk` the tree, `line` the roots above one
//! sample, `count` that none is left out, `projection` what a cell needs of its base, and `sample`
//! computes signs at an algebraic point.

pub(super) mod count;
mod line;
mod projection;
pub(super) mod sample;
mod tables;
mod walk;

use crate::prelude::*;

/// The problem is constant on each open cell on which `boundary` is, and has these values.
#[derive(Default)]
pub struct Decided {
    pub boundary: Vec<Reading>,
    pub values: BTreeMap<Vec<Rational>, bool>,
}

pub fn cells(arena: &mut Arena, known: &Known, proof: &Cells, decided: &Decided) -> Result<Fact> {
    known.all(&[proof.assumption, proof.problem, proof.answer])?;
    let mut fact = Fact::new(proof.problem, proof.answer).assuming(arena, &[proof.assumption]);
    for skipped in walk::whole_space(&tables::Tables::new(arena, proof)?, decided)? {
        let poly = proof.polynomials[skipped as usize].rename(|level| proof.order[level as usize]);
        fact.except.insert(arena.intern(poly.normalise().0));
    }
    Ok(fact)
}
