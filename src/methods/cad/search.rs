//! The search by cylindrical coverings (Ábrahám, Davenport, England and Kremer; Kremer and
//! Nalbach): guess a sample, decide it, and generalise the reason to a cell.

use std::sync::Arc;

use certqe_check::language::Quantifier;
use rustc_hash::FxHashMap;

use super::cell::{Bound, Cell, Extent, Needed, Reason, Stretch};
use super::covering::{self, Gap};
use super::matrix::Matrix;
use super::oracle::Oracle;
use super::projection::{Demands, Projector};
use crate::algebra::budget::Stop;
use crate::algebra::real::{Coordinate, Point, Space};
use crate::algebra::table::Id;

/// Everything that is found is kept, so a search that runs out of budget resumes where it stopped.
pub struct Search {
    pub space: Space,
    pub projector: Projector,
    pub matrix: Matrix,
    pub assumption: Matrix,
    pub answer: Matrix,
    /// The number of free levels.
    pub free: usize,
    /// The quantifiers of the levels after them.
    prefix: Vec<Quantifier>,
    pub generic: bool,
    /// The first levels of a sentence are not searched: each is this root, from 0, of a polynomial.
    pub forced: Vec<(Id, usize)>,
    /// Samples that are a cell by themselves, since all their coordinates are sections.
    pub pinned: FxHashMap<Point, Bound>,
    /// It stands in for the quantified levels.
    pub oracle: Option<Oracle>,
    decided: FxHashMap<Point, Arc<Cell>>,
    verified: FxHashMap<Point, Arc<Cell>>,
}

impl Search {
    pub fn new(
        space: Space,
        formulas: [Matrix; 3],
        free: usize,
        prefix: Vec<Quantifier>,
        generic: bool,
    ) -> Search {
        let [matrix, assumption, answer] = formulas;
        let (projector, forced, pinned, decided, verified) = Default::default();
        Search {
            space,
            projector,
            matrix,
            assumption,
            answer,
            free,
            prefix,
            generic,
            forced,
            pinned,
            oracle: None,
            decided,
            verified,
        }
    }

    pub fn propose(&mut self, answer: Matrix) {
        self.answer = answer;
        self.verified.clear();
    }

    /// Drops the cells, but not the roots and resultants that they rest on.
    pub fn forget(&mut self) {
        self.decided.clear();
        self.verified.clear();
    }

    /// Covers the cylinder over a point of the free variables with cells on which the answer and
    /// the problem are both constant. It goes on past a cell where they differ, to find them all.
    pub fn verify(&mut self, point: Point) -> Result<Arc<Cell>, Stop> {
        if let Some(cell) = self.verified.get(&point) {
            return Ok(cell.clone());
        }
        let cell = Arc::new(match self.assumption.settle(&mut self.space, point) {
            Some(assumed) if !assumed.value => Cell { value: true, ..assumed },
            assumed => {
                let complete = self.space.level(point) == self.free;
                let settled = assumed.is_some()
                    && (complete || self.matrix.settle(&mut self.space, point).is_some());
                match settled.then(|| self.answer.settle(&mut self.space, point)).flatten() {
                    Some(answer) => self.compare(point, answer)?,
                    None => self.line(point, None)?,
                }
            }
        });
        self.verified.insert(point, cell.clone());
        Ok(cell)
    }

    fn compare(&mut self, sample: Point, answer: Cell) -> Result<Cell, Stop> {
        let problem = self.decide(sample)?;
        Ok(Cell {
            value: answer.value == problem.value,
            closed: answer.closed && problem.closed,
            needed: answer.needed.iter().chain(problem.needed.iter()).collect(),
            reason: Reason::Answer { sample, answer: Box::new(answer), problem },
        })
    }

    /// The value of the problem at a point that has every free variable, or settles the matrix.
    pub fn decide(&mut self, point: Point) -> Result<Arc<Cell>, Stop> {
        if let Some(cell) = self.decided.get(&point) {
            return Ok(cell.clone());
        }
        let level = self.space.level(point);
        let cell = Arc::new(if let Some(&(poly, index)) = self.forced.get(level) {
            let bound = Bound { poly, root: self.space.fibre(point, poly).roots[index] };
            let sample = self.space.section(bound.root);
            self.pinned.insert(sample, bound);
            let cell = self.decide(sample)?;
            self.conclude(
                point,
                cell.value,
                false,
                vec![Stretch { extent: Extent::Section(bound), sample, cell }],
            )?
        } else if let Some(leaf) = self.matrix.settle(&mut self.space, point) {
            leaf
        } else if let Some(oracle) = &self.oracle {
            oracle.cell(point)
        } else {
            self.line(point, Some(self.prefix[level - self.free]))?
        });
        self.decided.insert(point, cell.clone());
        Ok(cell)
    }

    pub fn is_rigid(&self, point: Point) -> bool {
        point == Point::ORIGIN || self.pinned.contains_key(&point)
    }

    /// Whether this value at the point decides a sentence, so that the point need not be a cell.
    pub fn is_witness(&self, point: Point, value: bool) -> bool {
        self.free == 0
            && self.prefix[..self.space.level(point)].iter().all(|q| q.absorbing() == value)
    }

    fn line(&mut self, base: Point, quantifier: Option<Quantifier>) -> Result<Cell, Stop> {
        let skip_points = self.generic && quantifier.is_none();
        let mut stretches: Vec<Stretch> = Vec::new();
        if let Some(oracle) = &self.oracle {
            oracle.prepare(&mut self.space, base);
        }
        while let Some(gap) = covering::gap(&self.space, base, &stretches, skip_points) {
            self.space.budget.spend(1500 + 30 * stretches.len() as u64)?;
            let (sample, section) = match gap {
                Gap::Interval(lower, upper) => {
                    let usable = |point| !self.pinned.contains_key(&point);
                    (covering::sample(&mut self.space, base, lower, upper, usable), None)
                }
                Gap::Point(bound) => {
                    self.space.budget.spend(self.space.section_work(bound.root))?;
                    (self.space.section(bound.root), Some(bound))
                }
            };
            if let Some(bound) = section.filter(|_| self.is_rigid(base)) {
                self.pinned.insert(sample, bound);
            }
            let cell =
                if quantifier.is_some() { self.decide(sample)? } else { self.verify(sample)? };
            let extent = match section {
                Some(bound) => Extent::Section(bound),
                None if self.is_witness(sample, cell.value) => self.pin(sample),
                None => covering::extent(&mut self.space, sample, &cell.needed),
            };
            let (value, stretch) = (cell.value, Stretch { extent, sample, cell });
            if quantifier.is_some_and(|quantifier| quantifier.absorbing() == value) {
                return self.conclude(base, value, false, vec![stretch]);
            }
            stretches.push(stretch);
        }
        let stretches = covering::essential(&self.space, base, stretches, skip_points);
        let closed = stretches.iter().all(|stretch| stretch.cell.closed);
        let value = stretches.iter().all(|stretch| stretch.cell.value);
        self.conclude(base, value, closed, stretches)
    }

    /// A rational sample as the section of a linear polynomial.
    fn pin(&mut self, sample: Point) -> Extent {
        let (base, ring) = (self.space.base(sample), self.space.table.ring);
        let Coordinate::Rational(x) = self.space.coordinate(sample) else {
            unreachable!("it is no section")
        };
        let linear = &ring.variable(self.space.level(base)).scaled(x.denominator())
            - &ring.constant(x.numerator());
        let poly = self.space.table.intern(linear);
        Extent::Section(Bound { poly, root: self.space.fibre(base, poly).roots[0] })
    }

    fn conclude(
        &mut self,
        base: Point,
        value: bool,
        closed: bool,
        stretches: Vec<Stretch>,
    ) -> Result<Cell, Stop> {
        let needed = match self.is_rigid(base) || self.is_witness(base, value) {
            true => Needed::default(),
            false => self.project(base, &stretches)?,
        };
        Ok(Cell { value, closed, needed, reason: Reason::Line(stretches) })
    }

    pub fn project(&mut self, base: Point, stretches: &[Stretch]) -> Result<Needed, Stop> {
        let demands = Demands::of_line(&mut self.space, base, stretches);
        self.projector.project(&mut self.space, demands)
    }
}
