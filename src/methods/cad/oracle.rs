//! Values that come from outside, in place of the cells of the quantified variables.

use rustc_hash::FxHashMap;

use super::cell::{Cell, Need, Reason};
use crate::algebra::real::{Point, Space};
use crate::algebra::table::Id;

/// What a search knows of a problem that it does not look into.
pub struct Oracle {
    pub boundary: Vec<Id>,
    values: FxHashMap<Point, bool>,
    /// Samples that have no value yet, the next one last.
    questions: Vec<Point>,
}

impl Oracle {
    pub fn new(boundary: Vec<Id>) -> Oracle {
        Oracle { boundary, values: FxHashMap::default(), questions: Vec::new() }
    }

    /// The next sample that has no value yet.
    pub fn question(&self) -> Option<Point> {
        self.questions.last().copied()
    }

    /// Answers that question.
    pub fn tell(&mut self, value: bool) {
        self.values.extend(self.questions.pop().map(|point| (point, value)));
    }

    /// The cells do not depend on the values, so a guess does until all samples are known.
    pub fn cell(&self, point: Point) -> Cell {
        Cell {
            value: self.values.get(&point).is_some_and(|&value| value),
            closed: false,
            needed: self.boundary.iter().map(|&id| (id, Need::Sign)).collect(),
            reason: Reason::Sample,
        }
    }

    /// Samples keep off the roots that are known.
    pub fn prepare(&self, space: &mut Space, base: Point) {
        for &id in &self.boundary {
            if space.table.level(id) == space.level(base) {
                space.fibre(base, id);
            }
        }
    }

    /// Whether a tree rests on guesses. They become the questions.
    pub fn asks(&mut self, whole: &Cell) -> bool {
        self.questions = samples(whole);
        self.questions.retain(|point| !self.values.contains_key(point));
        !self.questions.is_empty()
    }
}

/// The samples at which a tree relies on the oracle, from right to left.
pub fn samples(cell: &Cell) -> Vec<Point> {
    match &cell.reason {
        Reason::Answer { sample, problem, .. } if matches!(problem.reason, Reason::Sample) => {
            vec![*sample]
        }
        Reason::Line(stretches) => stretches.iter().rev().flat_map(|s| samples(&s.cell)).collect(),
        _ => Vec::new(),
    }
}
