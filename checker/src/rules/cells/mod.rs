//! The rule of cells: a cylindrical covering, valid by Lazard's theorem.
//!
//! | module | section of `docs/calculus/cells.md` |
//! |---|---|
//! | `order`, `tables` | "Data" and "Resultants": what no sample affects |
//! | `line`, `count` | "Real roots": the roots above a sample, and that none is left out |
//! | `sample` | "Signs at a sample" |
//! | `walk`, `leaf`, `covering` | "The tree" |
//! | `projection` | "Projection": what a cell needs of its base |

mod count;
mod covering;
mod decided;
mod leaf;
mod line;
mod order;
mod projection;
mod sample;
mod tables;
mod walk;

pub(super) use self::count::descartes_allows_at_most;
pub(super) use self::decided::Decided;
pub(super) use self::sample::Sample;
use self::tables::Tables;
use super::{Fact, Known, Result};
use crate::format::Cells;
use crate::language::Arena;

pub(super) fn cells(
    arena: &mut Arena,
    known: &Known,
    proof: &Cells,
    decided: &Decided,
) -> Result<Fact> {
    known.formulas(&[proof.assumption, proof.problem, proof.answer])?;
    let tables = Tables::new(arena, proof)?;
    let left_out = walk::whole_space(&tables, decided)?;

    let mut fact = Fact::new(proof.problem, proof.answer).assuming(arena, &[proof.assumption])?;
    for id in left_out {
        let poly =
            proof.polynomials[id as usize].try_rename(|level| proof.order[level as usize])?;
        fact.except.insert(arena.try_intern(poly.try_primitive()?)?);
    }
    Ok(fact)
}
