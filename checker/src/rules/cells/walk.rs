//! Walks the tree of cells, and works out what each subtree needs.
//!
//! See "The tree" in `docs/calculus/cells.md`. Throughout, `answer` is the value of the `Answer`
//! above a subtree, if there is one.

use std::collections::BTreeSet;

use super::covering::require_covering;
use super::decided::Decided;
use super::leaf::{self, Leaf, Origin};
use super::line::Roots;
use super::projection::{Needs, Projection};
use super::sample::Sample;
use super::tables::Tables;
use crate::format::{Body, Line, Local, Reading, Stretch, Subtree};
use crate::language::Formula;
use crate::rules::{Fault, Result, require};
use crate::tasks;
use crate::work::{Metered, paid, spend};

/// How many neighbouring stretches of the first line go to one shard.
const RUN: usize = 4;

/// A subtree holds on every cell around the sample that meets these needs. Below an `Answer`, it
/// says that the problem has the answer's value; above it, that the answer is right.
struct Shown {
    needs: Needs,
    /// It holds on the cell's closure too.
    closed: bool,
    /// The polynomials of the sections on which it need not hold.
    left_out: BTreeSet<Local>,
}

/// The same for the subtree of a stretch, with what that asks of the line's base.
#[derive(Default)]
struct ShownOnStretch {
    projection: Projection,
    closed: bool,
    left_out: BTreeSet<Local>,
}

/// A place in the tree. Its methods take the sample there.
struct Walk<'a> {
    tables: &'a Tables<'a>,
    decided: &'a Decided<'a>,
    /// The place of the base, and the origin of the last coordinate. The top has neither.
    base: Option<(&'a Walk<'a>, Origin<'a>)>,
}

/// Requires that the answer is right everywhere, save where a returned polynomial vanishes.
pub fn whole_space(tables: &Tables, decided: &Decided) -> Result<BTreeSet<Local>> {
    let walk = Walk { tables, decided, base: None };
    Ok(walk.subtree(&mut Sample::default(), &tables.proof.top, None)?.left_out)
}

impl<'a> Walk<'a> {
    /// The origin of each coordinate, from level 0.
    fn path(&self) -> Metered<Vec<Origin<'a>>> {
        let mut path = Vec::new();
        let mut walk = self;
        while let Some((base, origin)) = walk.base {
            spend([4])?;
            path.push(origin);
            walk = base;
        }
        path.reverse();
        Ok(path)
    }

    fn subtree(&self, sample: &mut Sample, tree: &Subtree, answer: Option<bool>) -> Result<Shown> {
        match (tree, answer) {
            (Subtree::Leaf(readings), None) => self.assumption_fails(sample, readings),
            (Subtree::Leaf(readings), Some(answer)) => self.matrix_agrees(sample, readings, answer),
            (Subtree::Answer(readings, body), None) => self.answer(sample, readings, body),
            (Subtree::Answer(..), Some(_)) => Err(Fault::Misplaced),
            (Subtree::Line(line), _) => self.line(sample, *line, answer),
        }
    }

    fn leaf(&self, sample: &mut Sample, readings: &[Reading], formula: Formula) -> Result<Leaf> {
        leaf::settle(self.tables, sample, &self.path()?, readings, formula)
    }

    /// A leaf above any `Answer`.
    fn assumption_fails(&self, sample: &mut Sample, readings: &[Reading]) -> Result<Shown> {
        let Leaf { value, needs, closed } =
            self.leaf(sample, readings, self.tables.proof.assumption)?;
        require(!value, Fault::Unsettled)?;
        Ok(Shown { needs, closed, left_out: BTreeSet::new() })
    }

    /// A leaf below an `Answer`.
    fn matrix_agrees(
        &self,
        sample: &mut Sample,
        readings: &[Reading],
        answer: bool,
    ) -> Result<Shown> {
        let Leaf { value, needs, closed } = self.leaf(sample, readings, self.tables.matrix)?;
        require(value == answer, Fault::WrongAnswer)?;
        Ok(Shown { needs, closed, left_out: BTreeSet::new() })
    }

    /// "Answers": the readings settle the answer, and the body shows that value of the problem.
    fn answer(&self, sample: &mut Sample, readings: &[Reading], body: &Body) -> Result<Shown> {
        let answer = self.leaf(sample, readings, self.tables.proof.answer)?;
        let mut shown = match body {
            Body::Leaf(readings) => self.matrix_agrees(sample, readings, answer.value)?,
            Body::Line(line) => self.line(sample, *line, Some(answer.value))?,
            Body::Sample => self.premise_agrees(sample, answer.value)?,
        };
        shown.needs.extend(answer.needs);
        shown.closed = shown.closed && answer.closed;
        Ok(shown)
    }

    /// The body `Sample`. See "Side conditions" in `docs/calculus/boundary.md`.
    fn premise_agrees(&self, sample: &mut Sample, answer: bool) -> Result<Shown> {
        let mut point = Vec::new();
        for origin in self.path()? {
            let Stretch::Sector(_, coordinate, ..) = origin.stretch else {
                return Err(Fault::NotASample);
            };
            point.push(coordinate);
        }
        let Some(value) = self.decided.value_at(&point)? else {
            return Err(Fault::NotASample);
        };
        require(value == answer, Fault::WrongAnswer)?;
        // It needs the sign of every boundary polynomial, as a leaf that read them would.
        let Leaf { needs, .. } = self.leaf(sample, &self.decided.readings, Formula::TRUE)?;
        Ok(Shown { needs, closed: false, left_out: BTreeSet::new() })
    }

    /// "Lines".
    fn line(&self, sample: &mut Sample, index: u32, answer: Option<bool>) -> Result<Shown> {
        let tables = self.tables;
        let line = &tables.proof.lines[index as usize];
        let Some(&quantifier) = tables.quantifiers.get(sample.level() as usize) else {
            return Err(Fault::Misplaced);
        };
        let is_witness = match (quantifier, answer) {
            (None, None) => false,
            (Some(quantifier), Some(answer)) => answer == quantifier.absorbing(),
            (None, Some(_)) | (Some(_), None) => return Err(Fault::Misplaced),
        };
        let may_leave_out = tables.proof.generic && quantifier.is_none();

        let roots = Roots::new(tables, sample, line)?;
        let parts = if self.base.is_none() {
            self.first_line(line, &roots, answer, may_leave_out)?
        } else {
            let check = |stretch| self.stretch(sample, Origin { stretch, roots: &roots }, answer);
            line.stretches.iter().map(check).collect::<Result<_>>()?
        };
        require(!parts.is_empty(), Fault::Gap)?;

        let mut projection = Projection::default();
        let mut left_out = BTreeSet::new();
        // A witness may escape to infinity, so it is never closed.
        let mut closed = false;
        if !is_witness {
            let closed_parts = Vec::from_iter(parts.iter().map(|part| part.closed));
            left_out = require_covering(&line.stretches, &closed_parts, &mut projection)?;
            require(left_out.is_empty() || may_leave_out, Fault::Gap)?;
            closed = left_out.is_empty() && parts.iter().all(|part| part.closed);
        }
        for part in parts {
            projection.merge(part.projection)?;
            left_out.extend(paid(part.left_out)?);
        }

        // Everything is invariant on a cell that is a single point.
        let base_is_a_point = self.path()?.iter().all(|origin| origin.stretch.is_section());
        let needs =
            if base_is_a_point { Needs::new() } else { projection.onto_base(tables, sample)? };
        Ok(Shown { needs, closed, left_out })
    }

    /// `sample` is the base's.
    fn stretch(
        &self,
        sample: &mut Sample,
        origin: Origin,
        answer: Option<bool>,
    ) -> Result<ShownOnStretch> {
        let Walk { tables, decided, .. } = *self;
        let Origin { stretch, roots } = origin;
        let above = Walk { tables, decided, base: Some((self, origin)) };

        roots.extend_sample(sample, stretch)?;
        let Shown { needs, closed, left_out } = above.subtree(sample, stretch.subtree(), answer)?;
        let projection = Projection::of_stretch(tables, sample, roots, stretch, needs)?;
        sample.pop();
        Ok(ShownOnStretch { projection, closed, left_out })
    }

    /// Each stretch of the first line is a task. See "Threads and shards" in
    /// `docs/calculus/limits.md`.
    fn first_line(
        &self,
        line: &Line,
        roots: &Roots,
        answer: Option<bool>,
        may_leave_out: bool,
    ) -> Result<Vec<ShownOnStretch>> {
        let count = line.stretches.len();
        let check = |i: usize| {
            let origin = Origin { stretch: &line.stretches[i], roots };
            self.stretch(&mut Sample::default(), origin, answer)
        };
        if may_leave_out {
            // They may add exceptions to the fact, so every shard walks them all.
            return tasks::each(count, check);
        }
        // Runs overlap, so one shard sees both of two neighbours.
        let is_ours =
            |i: usize| tasks::is_ours(i / RUN) || tasks::is_ours(i.saturating_sub(1) / RUN);
        let ours: Vec<bool> = (0..count).map(is_ours).collect();
        tasks::each(count, |i| {
            if ours[i] {
                tasks::alone(|| check(i))
            } else {
                Ok(ShownOnStretch { closed: true, ..ShownOnStretch::default() })
            }
        })
    }
}
