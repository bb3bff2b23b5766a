//! What the search finds out about the cell around a sample.

use std::sync::Arc;

use crate::algebra::real::{Point, RootId};
use crate::algebra::table::Id;

/// What a polynomial must keep throughout a cell. Each implies those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Sign,
    /// Its Lazard valuation.
    Valuation,
    /// The cell's place among its roots.
    Position,
}

/// Each polynomial once, in order.
#[derive(Clone, Default)]
pub struct Needed(Vec<(Id, Need)>);

impl Needed {
    pub fn iter(&self) -> impl Iterator<Item = (Id, Need)> + Clone {
        self.0.iter().copied()
    }
}

impl FromIterator<(Id, Need)> for Needed {
    fn from_iter<I: IntoIterator<Item = (Id, Need)>>(entries: I) -> Needed {
        let mut entries: Vec<(Id, Need)> = entries.into_iter().collect();
        entries.sort_unstable_by_key(|&(id, need)| (id, std::cmp::Reverse(need)));
        entries.dedup_by_key(|entry| entry.0);
        entries.shrink_to_fit();
        Needed(entries)
    }
}

/// A truth value that holds wherever the needed polynomials are as they are at the sample.
pub struct Cell {
    /// Of the problem; above the level of `Reason::Answer`, whether the answer is right.
    pub value: bool,
    /// It holds on the cell's boundary too.
    pub closed: bool,
    pub needed: Needed,
    pub reason: Reason,
}

pub enum Reason {
    /// The needed polynomials settle a formula.
    Leaf,
    /// The oracle has the value at the sample, and the needed polynomials are its boundary.
    Sample,
    /// At this sample the answer is settled by one cell, and the problem by another.
    Answer { sample: Point, answer: Box<Cell>, problem: Arc<Cell> },
    /// One witness, or a covering in rising order.
    Line(Vec<Stretch>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bound {
    pub poly: Id,
    pub root: RootId,
}

#[derive(Clone, Copy)]
pub enum Extent {
    Section(Bound),
    Sector(Option<Bound>, Option<Bound>),
}

impl Extent {
    /// The lower and the upper bound. A section is both.
    pub fn ends(self) -> [Option<Bound>; 2] {
        match self {
            Extent::Section(bound) => [Some(bound); 2],
            Extent::Sector(lower, upper) => [lower, upper],
        }
    }

    pub fn bounds(self) -> impl Iterator<Item = Bound> {
        self.ends().into_iter().flatten()
    }
}

#[derive(Clone)]
pub struct Stretch {
    pub extent: Extent,
    pub sample: Point,
    pub cell: Arc<Cell>,
}
