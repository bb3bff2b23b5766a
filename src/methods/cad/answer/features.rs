//! Chooses few and light features that tell every true sample from every false one.
//!
//! This is a hitting set problem. Its constraints, pairs of samples, are added only when violated.

use certqe_check::arithmetic::Signs;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::algebra::budget::Stop;
use crate::algebra::real::{Point, Space};
use crate::algebra::table::{Id, Table};
use crate::methods::cad::matrix::position;

/// How many violated pairs are added at a time.
const BATCH: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feature {
    Sign(Id),
    /// The side of a root of the polynomial, counted from 1.
    Root(Id, u32),
}

impl Feature {
    /// `Never` where a root does not exist.
    pub fn at(self, space: &mut Space, point: Point) -> Signs {
        match self {
            Feature::Sign(poly) => space.sign_of(point, poly),
            Feature::Root(poly, index) => {
                position(space, point, poly, index).unwrap_or(Signs::Never)
            }
        }
    }

    /// What it adds to an answer's length.
    pub fn cost(self, table: &Table) -> f64 {
        let length = |id: Id| {
            1.0 + (table[id].poly.terms() * (2 + table[id].poly.total_degree())) as f64 / 100.0
        };
        match self {
            Feature::Sign(poly) => length(poly),
            Feature::Root(poly, _) => 0.5 + length(poly),
        }
    }
}

/// A feature's value at each sample.
pub type Column = (Feature, Vec<Signs>);

struct Constraint {
    points: (Point, Point),
    /// The candidates that differ at the two, among the first `examined`.
    separators: Vec<usize>,
    examined: usize,
}

#[derive(Default)]
pub struct Selector {
    candidates: Vec<Feature>,
    offered: FxHashSet<Feature>,
    constraints: Vec<Constraint>,
    columns: FxHashMap<Feature, Vec<Signs>>,
}

impl Selector {
    pub fn offer(&mut self, feature: Feature) {
        if self.offered.insert(feature) {
            self.candidates.push(feature);
        }
    }

    /// The columns of the chosen features, or two points that no candidate tells apart.
    pub fn select(
        &mut self,
        space: &mut Space,
        samples: &[(Point, bool)],
    ) -> Result<Result<Vec<Column>, (Point, Point)>, Stop> {
        loop {
            for Constraint { points: (a, b), separators, examined } in &mut self.constraints {
                for (index, candidate) in self.candidates.iter().enumerate().skip(*examined) {
                    space.budget.spend(100)?;
                    separators.extend(
                        (candidate.at(space, *a) != candidate.at(space, *b)).then_some(index),
                    );
                    *examined += 1;
                }
                if separators.is_empty() {
                    return Ok(Err((*a, *b)));
                }
            }
            let chosen = self.hitting_set(space);
            for &feature in &chosen {
                let column = self.columns.entry(feature).or_default();
                for &(point, _) in &samples[column.len()..] {
                    space.budget.spend(50)?;
                    column.push(feature.at(space, point));
                }
            }
            let columns: Vec<Column> =
                chosen.iter().map(|f| (*f, self.columns[f].clone())).collect();
            space.budget.spend((samples.len() * (100 + 5 * columns.len())) as u64)?;
            let conflicts = conflicts(&columns, samples);
            if conflicts.is_empty() {
                return Ok(Ok(columns));
            }
            let constraint = |points| Constraint { points, separators: Vec::new(), examined: 0 };
            self.constraints.extend(conflicts.into_iter().map(constraint));
        }
    }

    /// Greedy, with more weight on the constraints that few candidates meet.
    fn hitting_set(&self, space: &mut Space) -> Vec<Feature> {
        let costs: Vec<f64> =
            self.candidates.iter().map(|feature| feature.cost(&space.table)).collect();
        let mut open: Vec<&[usize]> = self.constraints.iter().map(|c| &c.separators[..]).collect();
        let (all, mut chosen) = (open.clone(), Vec::new());
        while !open.is_empty() {
            let mut scores = vec![0.0; costs.len()];
            for separators in &open {
                space.budget.charge(5 * separators.len() as u64);
                separators
                    .iter()
                    .for_each(|&i| scores[i] += 1.0 / (separators.len() as f64 * costs[i]));
            }
            let best = (0..scores.len())
                .rev()
                .max_by(|&a, &b| scores[a].total_cmp(&scores[b]))
                .expect("none is empty");
            open.retain(|separators| separators.binary_search(&best).is_err());
            chosen.push(best);
        }
        chosen.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        for place in (0..chosen.len()).rev() {
            let dropped = chosen.remove(place);
            if !all
                .iter()
                .all(|separators| chosen.iter().any(|i| separators.binary_search(i).is_ok()))
            {
                chosen.insert(place, dropped);
            }
        }
        chosen.into_iter().map(|index| self.candidates[index]).collect()
    }
}

/// Pairs of samples with the same row and different values. Those found one after the other are
/// neighbours, which few features separate, so they come first.
fn conflicts(columns: &[Column], samples: &[(Point, bool)]) -> Vec<(Point, Point)> {
    let (mut latest, mut pairs) = (FxHashMap::<Vec<Signs>, usize>::default(), Vec::new());
    for (index, sample) in samples.iter().enumerate() {
        let row = columns.iter().map(|column| column.1[index]).collect();
        if let Some(earlier) =
            latest.insert(row, index).filter(|&earlier| samples[earlier].1 != sample.1)
        {
            pairs.push((earlier, index));
        }
    }
    pairs.sort_by_key(|(earlier, later)| later - earlier);
    pairs.truncate(8 * BATCH.max(pairs.len() / 16));
    let spread = pairs.iter().step_by(pairs.len() / BATCH + 1);
    spread.map(|&(a, b)| (samples[a].0, samples[b].0)).collect()
}
