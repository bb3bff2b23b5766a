//! Quantifier elimination by cylindrical algebraic coverings with Lazard's projection.

mod answer;
mod cell;
mod certify;
mod covering;
mod lift;
mod matrix;
mod order;
mod projection;
mod search;

use std::sync::Arc;

use certqe_check::arithmetic::{Poly, Var};
use certqe_check::format::{Cells, Step};
use certqe_check::language::{Arena, Formula, Node, Quantifier};
use rayon::prelude::*;

pub use self::lift::{Lift, Progress};

use self::answer::Learner;
use self::cell::{Cell, Reason};
use self::certify::{Tree, certify};
use self::matrix::Matrix;
use self::search::Search;
use crate::algebra::budget::{Budget, Cancel, MILLISECOND, Stop};
use crate::algebra::convert::import;
use crate::algebra::flint::Ring;
use crate::algebra::real::{Model, Point, RealNumber, Space};
use crate::proof::{Proof, Rewrite};

/// The work that the first order gets before any other is tried.
pub const HEAD_START: u64 = 20 * MILLISECOND;

/// What is asked of the method.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Task {
    /// In prenex form, with each variable bound once and none of those free.
    pub problem: Formula,
    pub assumption: Formula,
    /// An answer to confirm, where none is to be found.
    pub answer: Option<Formula>,
    pub generic: bool,
    pub compact: bool,
    /// The answer may have atoms on products. They would hide a Boolean variable.
    pub products: bool,
}

impl Task {
    pub fn exact(problem: Formula) -> Task {
        Task {
            problem,
            assumption: Formula::TRUE,
            answer: None,
            generic: false,
            compact: false,
            products: true,
        }
    }
}

/// A search in one variable order.
struct Attempt {
    search: Search,
    learner: Learner,
    allowance: u64,
}

/// A computation that can be resumed with more work.
pub struct Cad {
    task: Task,
    matrix: Formula,
    free: usize,
    prefix: Vec<Quantifier>,
    orders: Vec<Vec<Var>>,
    /// For the first orders, as far as they have been started.
    attempts: Vec<Attempt>,
    spent: u64,
    /// Values for the first variables of every order.
    forced: Vec<RealNumber>,
    cancel: Cancel,
}

/// A finished search.
pub struct Solved {
    task: Task,
    order: Vec<Var>,
    search: Search,
    whole: Arc<Cell>,
}

impl Cad {
    pub fn new(arena: &mut Arena, task: Task, cancel: &Cancel) -> Cad {
        Cad::at_point(arena, task, &Model::new(), cancel)
    }

    /// For an existential sentence: tries only these values for variables of its first block.
    /// If the sentence comes out false, that proves nothing.
    pub fn at_point(arena: &mut Arena, task: Task, model: &Model, cancel: &Cancel) -> Cad {
        let formulas = [task.problem, task.assumption, task.answer.unwrap_or(Formula::TRUE)];
        let mut free: Vec<Var> =
            formulas.iter().flat_map(|&formula| arena.free(formula)).copied().collect();
        free.sort_unstable();
        free.dedup();
        let (mut blocks, mut prefix, mut matrix) = (vec![free], Vec::new(), task.problem);
        while let Node::Quantified(quantifier, vars, body) = arena.node(matrix) {
            prefix.extend(vars.iter().map(|_| *quantifier));
            blocks.push(vars.clone());
            matrix = *body;
        }
        let fixed: Vec<Var> = blocks
            .get_mut(1)
            .map_or(Vec::new(), |b| b.extract_if(.., |v| model.contains_key(v)).collect());
        let open =
            if prefix.last() == Some(&Quantifier::Forall) { arena.not(matrix) } else { matrix };
        let constraint = arena.and([open, task.assumption]);
        let orders = order::candidates(arena, &blocks, constraint);
        let orders = orders.into_iter().map(|order| [fixed.clone(), order].concat()).collect();
        let forced = fixed.iter().map(|var| model[var].clone()).collect();
        Cad {
            task,
            matrix,
            free: blocks[0].len(),
            prefix,
            orders,
            attempts: Vec::new(),
            spent: 0,
            forced,
            cancel: cancel.clone(),
        }
    }

    /// Keeps to rising ranks among the free variables, and within each block.
    pub fn ranked(self, rank: impl Fn(Var) -> usize) -> Cad {
        let blocks = self.prefix.chunk_by(|a, b| a == b).map(<[_]>::len);
        let sizes: Vec<usize> = std::iter::once(self.free).chain(blocks).collect();
        Cad { orders: order::ranked(self.orders, &sizes, rank), ..self }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Goes on until it is done or the budget is spent.
    pub fn run(&mut self, arena: &Arena, budget: &mut Budget) -> Result<Solved, Stop> {
        loop {
            budget.spend(1)?;
            self.start(arena, if self.spent < HEAD_START { 1 } else { self.orders.len() });
            let halves = self.attempts.len() as u64 + 1;
            let (before, more) = (self.spent, HEAD_START.max(self.spent / 3).min(budget.left()));
            let outcome = self.round(more.div_ceil(halves) * 2);
            budget.charge(self.spent - before);
            if let Some(solved) = outcome? {
                return Ok(solved);
            }
        }
    }

    /// Starts all orders, so that `round` tries them all.
    pub fn prepare(&mut self, arena: &Arena) {
        self.start(arena, self.orders.len());
    }

    fn start(&mut self, arena: &Arena, orders: usize) {
        for order in self.orders.iter().take(orders).skip(self.attempts.len()) {
            let mut space = Space::new(Ring::new(order.len()), Budget::unlimited(&self.cancel));
            let levels = order.iter().copied().zip(0..).collect();
            let formulas =
                [self.matrix, self.task.assumption, self.task.answer.unwrap_or(Formula::FALSE)];
            let formulas =
                formulas.map(|formula| Matrix::import(arena, formula, &levels, &mut space.table));
            let describe = |(level, number): (usize, &RealNumber)| {
                let (poly, index) = number.root_of();
                (space.table.intern(import(&poly, space.table.ring, |_| level)), index as usize - 1)
            };
            let forced = self.forced.iter().enumerate().map(describe).collect();
            let mut search =
                Search::new(space, formulas, self.free, self.prefix.clone(), self.task.generic);
            search.forced = forced;
            self.attempts.push(Attempt {
                search,
                learner: Learner::new(self.task.compact, self.task.products),
                allowance: 0,
            });
        }
    }

    /// Gives the first order `work` more, and each other one half of that. The first in the list
    /// to finish wins, whatever the threads do.
    pub fn round(&mut self, work: u64) -> Result<Option<Solved>, Stop> {
        let share = |place: usize| if place == 0 { work } else { work / 2 };
        let before: Vec<u64> =
            self.attempts.iter().map(|attempt| attempt.search.space.budget.spent()).collect();
        let advance = |(place, Attempt { search, learner, allowance }): (usize, &mut Attempt)| {
            *allowance = allowance.saturating_add(share(place));
            search.space.budget.allow(*allowance);
            let outcome = if self.task.answer.is_some() {
                search.verify(Point::ORIGIN)
            } else {
                learner.run(search)
            };
            (!matches!(outcome, Err(Stop::Exhausted))).then(|| outcome.map(|whole| (place, whole)))
        };
        let finished = self
            .attempts
            .par_iter_mut()
            .with_max_len(1)
            .enumerate()
            .find_map_first(advance)
            .transpose()?;
        let losers = finished.as_ref().map_or(self.attempts.len(), |winner| winner.0);
        self.spent += (0..losers).map(share).sum::<u64>();
        Ok(finished.map(|(place, whole)| {
            let Attempt { search, .. } = self.attempts.swap_remove(place);
            self.spent += search.space.budget.spent() - before[place];
            Solved { task: self.task, order: self.orders.swap_remove(place), search, whole }
        }))
    }
}

impl Solved {
    /// Whether the task's own answer, if it had one, is right.
    pub fn is_confirmed(&self) -> bool {
        self.whole.value
    }

    pub fn answer(&self, arena: &mut Arena) -> Formula {
        self.task.answer.unwrap_or_else(|| {
            self.search.answer.export(arena, &self.order, &self.search.space.table)
        })
    }

    /// For a sentence that its outermost block decides by one instance: values of that block's
    /// variables, as far as they matter and were not given.
    pub fn witness(&mut self) -> Model {
        let (mut values, mut cell) = (Vec::new(), &self.whole);
        while let Some(next) = match &cell.reason {
            Reason::Answer { problem, .. } => Some(problem),
            Reason::Line(stretches) if self.search.is_witness(stretches[0].sample, cell.value) => {
                values.push(stretches[0].sample);
                Some(&stretches[0].cell)
            }
            _ => None,
        } {
            cell = next;
        }
        let found = self.order.iter().zip(values).skip(self.search.forced.len());
        found.map(|(&var, point)| (var, self.search.space.number(point))).collect()
    }

    /// Logs the step that proves the answer.
    pub fn prove(self, proof: &mut Proof) -> Rewrite {
        let (cells, except) = self.into_cells(&mut proof.arena);
        proof.log_generic(cells.problem, cells.answer, Step::Cells(Box::new(cells)), except)
    }

    /// The checker's data, and the polynomials that it will except.
    pub fn into_cells(mut self, arena: &mut Arena) -> (Cells, Vec<Poly>) {
        let (answer, Task { problem, assumption, generic, .. }) = (self.answer(arena), self.task);
        let Tree { polynomials, products, resultants, top, lines, skipped } =
            certify(&mut self.search, &self.whole);
        let order = self.order;
        let except = skipped
            .iter()
            .map(|&local| polynomials[local as usize].rename(|level| order[level as usize]));
        let except = except.collect();
        let cells = Cells {
            assumption,
            problem,
            answer,
            order,
            generic,
            polynomials,
            products,
            resultants,
            top,
            lines,
        };
        (cells, except)
    }
}
