//! The stretches cover their line. See "Lines" in `docs/calculus/cells.md`.

use std::collections::BTreeSet;

use super::projection::Projection;
use crate::format::{Local, Stretch};
use crate::rules::{Fault, Result, require};

/// Requires that each stretch starts where the one before it has reached, from one infinity to the
/// other, and that the neighbours keep their order. Returns the polynomials of the sections that
/// are left out between them. `closed` says which stretches are closed.
pub fn require_covering(
    stretches: &[Stretch],
    closed: &[bool],
    projection: &mut Projection,
) -> Result<BTreeSet<Local>> {
    let (Some(first), Some(last)) = (stretches.first(), stretches.last()) else {
        return Err(Fault::Gap);
    };
    require(first.lower().is_none(), Fault::Gap)?;
    require(last.upper().is_none(), Fault::Gap)?;

    let has_its_ends = |i: usize| closed[i] || stretches[i].is_section();
    let mut left_out = BTreeSet::new();
    for next in 1..stretches.len() {
        let previous = next - 1;
        let (Some(reached), Some(start)) = (stretches[previous].upper(), stretches[next].lower())
        else {
            // One of the two is a ray, which reaches the other.
            continue;
        };
        require(start.place() <= reached.place(), Fault::Gap)?;
        projection.pair(reached.poly(), start.poly());
        if start.place() == reached.place() && !has_its_ends(previous) && !has_its_ends(next) {
            left_out.insert(reached.poly());
        }
    }
    Ok(left_out)
}
