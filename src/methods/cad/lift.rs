//! Open cells of the free variables alone, for a problem that is known to be constant wherever no
//! boundary polynomial vanishes. Its values at the samples come from outside.

use certqe_check::arithmetic::{Poly, Rational, Var};
use certqe_check::format::Local;
use certqe_check::language::{Arena, Formula, Node, Quantifier};
use rustc_hash::FxHashMap;

use super::answer::Learner;
use super::cell::{Cell, Need, Reason};
use super::matrix::Matrix;
use super::search::Search;
use super::{Solved, Task};
use crate::algebra::budget::{Budget, Cancel, Stop};
use crate::algebra::convert::import;
use crate::algebra::flint::Ring;
use crate::algebra::real::{Coordinate, Point, Space};
use crate::algebra::table::Id;

/// What a search knows of a problem that it does not look into.
pub struct Oracle {
    pub boundary: Vec<Id>,
    values: FxHashMap<Point, bool>,
    /// Samples that have no value yet, the next one last.
    questions: Vec<Point>,
}

impl Oracle {
    /// The cells do not depend on the values, so a guess does until all samples are known.
    pub(super) fn cell(&self, point: Point) -> Cell {
        Cell {
            value: self.values.get(&point).is_some_and(|&value| value),
            closed: false,
            needed: self.boundary.iter().map(|&id| (id, Need::Sign)).collect(),
            reason: Reason::Sample,
        }
    }

    /// Samples keep off the roots that are known.
    pub(super) fn prepare(&self, space: &mut Space, base: Point) {
        for &id in &self.boundary {
            if space.table.level(id) == space.level(base) {
                space.fibre(base, id);
            }
        }
    }

    /// Whether a tree rests on guesses. They become the questions.
    pub(super) fn asks(&mut self, whole: &Cell) -> bool {
        self.questions = samples(whole);
        self.questions.retain(|point| !self.values.contains_key(point));
        !self.questions.is_empty()
    }
}

/// The samples at which a tree relies on the oracle, from right to left.
fn samples(cell: &Cell) -> Vec<Point> {
    match &cell.reason {
        Reason::Answer { sample, problem, .. } if matches!(problem.reason, Reason::Sample) => {
            vec![*sample]
        }
        Reason::Line(stretches) => stretches.iter().rev().flat_map(|s| samples(&s.cell)).collect(),
        _ => Vec::new(),
    }
}

/// A computation that can be resumed with more work, or with an answer to its question.
pub struct Lift {
    task: Task,
    order: Vec<Var>,
    search: Search,
    learner: Learner,
}

pub enum Progress {
    /// The problem's value is wanted at these values of `Lift::free`.
    Question(Vec<Rational>),
    /// `Lift::finish` has the result.
    Done,
}

impl Lift {
    /// The problem must be one existential block, and the boundary distinct irreducible polynomials.
    pub fn new(arena: &Arena, task: Task, boundary: &[Poly], cancel: &Cancel) -> Lift {
        let Node::Quantified(Quantifier::Exists, bound, matrix) = arena.node(task.problem) else {
            unreachable!("the problem is an existential block")
        };
        let mut order = [arena.free(task.problem), arena.free(task.assumption)].concat();
        let degree = |var| boundary.iter().map(|poly| poly.degree(var)).sum::<usize>();
        order.sort_by_cached_key(|&var| (std::cmp::Reverse(degree(var)), var));
        order.dedup();
        let free = order.len();
        order.extend(bound);

        let mut space = Space::new(Ring::new(order.len()), Budget::unlimited(cancel));
        let levels: FxHashMap<Var, usize> = order.iter().copied().zip(0..).collect();
        let table = &mut space.table;
        let intern = |poly| table.intern(import(poly, table.ring, |var| levels[&var]).normalised());
        let boundary = boundary.iter().map(intern).collect();
        let formulas = [*matrix, task.assumption, Formula::FALSE];
        let formulas = formulas.map(|formula| Matrix::import(arena, formula, &levels, table));
        let prefix = vec![Quantifier::Exists; bound.len()];
        let mut search = Search::new(space, formulas, free, prefix, true);
        search.oracle = Some(Oracle { boundary, values: FxHashMap::default(), questions: vec![] });
        Lift { task, order, search, learner: Learner::new(task.compact, true) }
    }

    /// The free variables, in the order of a point's coordinates.
    pub fn free(&self) -> &[Var] {
        &self.order[..self.search.free]
    }

    fn oracle(&mut self) -> &mut Oracle {
        self.search.oracle.as_mut().expect("a lift has an oracle")
    }

    fn coordinates(&self, point: Point) -> Vec<Rational> {
        let space = &self.search.space;
        let coordinate = |level| match space.coordinate(space.prefix(point, level)) {
            Coordinate::Rational(value) => value.into(),
            Coordinate::Root(_) => unreachable!("the cells are open"),
        };
        (1..=space.level(point)).map(coordinate).collect()
    }

    /// Goes on until it is done, has a question, or the budget is spent.
    pub fn run(&mut self, budget: &mut Budget) -> Result<Progress, Stop> {
        if self.oracle().questions.is_empty() {
            let before = self.search.space.budget.spent();
            self.search.space.budget.allow(before.saturating_add(budget.left()));
            let outcome = self.learner.run(&mut self.search);
            budget.charge(self.search.space.budget.spent() - before);
            if self.oracle().questions.is_empty() {
                return outcome.map(|_| Progress::Done);
            }
        }
        let point = *self.oracle().questions.last().expect("there is a question");
        Ok(Progress::Question(self.coordinates(point)))
    }

    /// Answers the question.
    pub fn tell(&mut self, value: bool) {
        let oracle = self.oracle();
        oracle.values.extend(oracle.questions.pop().map(|point| (point, value)));
    }

    /// The cells, the places of the boundary among their polynomials, and the samples in use.
    pub fn finish(mut self) -> (Solved, Vec<Local>, Vec<Vec<Rational>>) {
        let whole = self.search.verify(Point::ORIGIN).expect("it is verified already");
        let used = samples(&whole).into_iter().rev().map(|point| self.coordinates(point)).collect();
        let boundary = (0..self.oracle().boundary.len() as Local).collect();
        (Solved { task: self.task, order: self.order, search: self.search, whole }, boundary, used)
    }
}
