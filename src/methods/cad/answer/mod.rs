//! Solution formulas, after Hong and Brown: few polynomials whose signs tell the true cells from
//! the false ones, and a short formula in them.
//!
//! The formula is fitted to the samples seen so far and then verified. Each cell on which it is
//! wrong gives a new sample, so no full decomposition of the free variables is ever built.

mod features;
mod minimise;
mod separate;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use self::features::{Feature, Selector};
use super::cell::{Cell, Reason};
use super::search::Search;
use crate::algebra::budget::Stop;
use crate::algebra::flint::Rat;
use crate::algebra::real::Point;

#[derive(Default)]
pub struct Learner {
    /// Whether indexed roots may be used.
    compact: bool,
    /// Whether an atom may be on the product of two features.
    products: bool,
    /// Points with all the free variables, and the problem's value at each.
    samples: Vec<(Point, bool)>,
    seen: FxHashSet<Point>,
    selector: Selector,
}

impl Learner {
    pub fn new(compact: bool, products: bool) -> Learner {
        Learner { compact, products, ..Learner::default() }
    }

    /// Leaves a right answer in the search, and returns the cells that show it.
    pub fn run(&mut self, search: &mut Search) -> Result<Arc<Cell>, Stop> {
        loop {
            let whole = search.verify(Point::ORIGIN)?;
            if search.oracle.as_mut().is_some_and(|oracle| oracle.asks(&whole)) {
                search.forget();
                return Err(Stop::Exhausted);
            } else if whole.value {
                return Ok(whole);
            }
            self.collect(search, &whole)?;
            let columns = loop {
                match self.selector.select(&mut search.space, &self.samples)? {
                    Ok(columns) => break columns,
                    Err((a, b)) => {
                        let found = separate::separate(search, a, b, self.compact)?;
                        found.into_iter().for_each(|feature| self.selector.offer(feature));
                    }
                }
            };
            let values: Vec<bool> = self.samples.iter().map(|sample| sample.1).collect();
            let open = search.oracle.is_some();
            let answer =
                minimise::formula(&mut search.space, &columns, &values, open, self.products);
            search.propose(answer);
        }
    }

    fn collect(&mut self, search: &mut Search, cell: &Cell) -> Result<(), Stop> {
        match &cell.reason {
            Reason::Leaf | Reason::Sample => {}
            Reason::Answer { sample, problem, .. } => {
                let mut point = *sample;
                while search.space.level(point) < search.free {
                    point = search.space.extend(point, Rat::ZERO);
                }
                if self.seen.insert(point) {
                    self.samples.push((point, problem.value));
                    problem
                        .needed
                        .iter()
                        .for_each(|(poly, _)| self.selector.offer(Feature::Sign(poly)));
                }
            }
            Reason::Line(stretches) => {
                for stretch in stretches {
                    stretch
                        .extent
                        .bounds()
                        .for_each(|bound| self.selector.offer(Feature::Sign(bound.poly)));
                    self.collect(search, &stretch.cell)?;
                }
            }
        }
        search.space.budget.spend(100)
    }
}
