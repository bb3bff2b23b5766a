//! The set where an answer and its assumption hold, a vertical line at a time.

use std::cmp::Ordering;

use certqe_check::arithmetic::{Rational, Signs, Var};
use certqe_check::language::{Arena, Formula, Node, PolyId, RootAtom};
use certqe_check::{Claim, Kind};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};
use rustc_hash::FxHashMap;

use super::Range;
use crate::algebra::budget::{Budget, Cancel, MILLISECOND};
use crate::algebra::convert::import;
use crate::algebra::flint::{Int, Rat, Ring};
use crate::algebra::real::{Point, RootId, Space, Value};
use crate::algebra::resultant::Plan;
use crate::algebra::table::Id;

/// A resultant that costs more than this is not worth the corners that it would locate.
const CORNER_WORK: u64 = 20 * MILLISECOND;

/// On a line whose abscissa has a higher degree, exact signs would take minutes.
const SECTION_DEGREE: usize = 16;

/// The bits to which a root is placed.
const ACCURACY: i64 = 48;

/// A maximal interval on which the answer holds. It may be a point, or unbounded.
#[derive(Clone, Copy)]
pub struct Run {
    pub ends: Range,
    pub closed: [bool; 2],
}

pub struct Region<'a> {
    arena: &'a Arena,
    formulas: [Formula; 2],
    /// The answer means nothing on its own curves, so only what is between them is drawn.
    generic: bool,
    /// The variable of each level.
    pub order: Vec<Var>,
    space: Space,
    /// The sign of each polynomial's leading coefficient, and its factors.
    factors: FxHashMap<PolyId, (Signs, Vec<(Id, u32)>)>,
    /// By level. The first also has those that mark corners and vertical tangents.
    polys: [Vec<Id>; 2],
    surveyed: bool,
}

impl<'a> Region<'a> {
    pub fn new(claim: &'a Claim) -> Result<Region<'a>, String> {
        let (arena, statement, answer, ..) = claim.parts();
        let formulas = [answer, statement.assumption];
        let parts = formulas.into_iter().flat_map(|formula| arena.subformulas(formula));
        let atoms: Vec<&Node> = parts.map(|part| arena.node(part)).collect();
        // An indexed root is read off along the lines of its own variable.
        let upright = |var: Var| {
            atoms.iter().any(|atom| {
                matches!(atom, Node::Root(root) if root.var == var
                    && arena.variables(root.poly).iter().any(|&other| other != var))
            })
        };
        let mut order = statement.free.clone();
        order.sort_by_key(|&var| (upright(var), statement.variables[var as usize].name()));
        if upright(order[0]) {
            return Err(
                "the answer has indexed roots in both variables; solve without --compact".into()
            );
        }

        let mut space = Space::new(Ring::new(order.len()), Budget::unlimited(&Cancel::default()));
        let (mut factors, mut polys) = (FxHashMap::default(), [Vec::new(), Vec::new()]);
        for id in atoms.iter().filter_map(|atom| atom.poly()) {
            let poly = import(arena.poly(id), space.table.ring, |var| usize::from(var != order[0]));
            let own = poly.factor().into_iter().map(|(f, e)| (space.table.intern(f), e));
            let own: Vec<(Id, u32)> = own.collect();
            own.iter().for_each(|&(factor, _)| polys[space.table.level(factor)].push(factor));
            factors.insert(id, (poly.leading_sign(), own));
        }
        polys[1].sort();
        polys[1].dedup();
        let generic = claim.kind() != Kind::Equivalent;
        let mut region =
            Region { arena, formulas, generic, order, space, factors, polys, surveyed: true };
        region.survey();
        Ok(region)
    }

    /// Projects the curves, as far as that is cheap.
    fn survey(&mut self) {
        let [lower, upper] = &mut self.polys;
        for (place, &first) in upper.iter().enumerate() {
            for &second in &upper[place..] {
                let [p, q] = [first, second].map(|id| self.space.table[id].poly.clone());
                let q = if first == second { q.derivative(1).into() } else { q };
                let plan = Plan::new(&p, &q, 1);
                if plan.work() > CORNER_WORK {
                    self.surveyed = false;
                    continue;
                }
                let factors = plan.resultant().factor();
                lower.extend(factors.into_iter().map(|factor| self.space.table.intern(factor.0)));
            }
        }
    }

    /// Whether `landmarks` has all the corners.
    pub fn is_surveyed(&self) -> bool {
        self.surveyed
    }

    /// The roots above a point in rising order, and their values.
    fn roots(&mut self, base: Point) -> Vec<(RootId, f64)> {
        for &id in &self.polys[self.space.level(base)] {
            self.space.fibre(base, id);
        }
        let roots = self.space.roots_above(base).to_vec();
        let place = |root| {
            self.space.refine(root, ACCURACY);
            (root, float(self.space.value(root).ends().0))
        };
        roots.into_iter().map(place).collect()
    }

    /// The lines that may hold parts of the region which no other line meets, and their abscissae.
    pub fn critical(&mut self) -> Vec<(Point, f64)> {
        let mut roots = self.roots(Point::ORIGIN);
        roots.retain(|&(root, _)| match self.space.value(root) {
            Value::Rational(_) => !self.generic,
            Value::Isolated(number) => !self.generic && number.poly.degree(0) <= SECTION_DEGREE,
        });
        roots.into_iter().map(|(root, x)| (self.space.section(root), x)).collect()
    }

    /// The line at about this abscissa.
    pub fn column(&mut self, x: f64, resolution: f64) -> Point {
        let bits = 4 - resolution.log2().floor() as i32;
        let steps = BigInt::from_f64((x * 2f64.powi(bits)).round()).unwrap_or_default();
        self.space.extend(Point::ORIGIN, Rat::from(Int::from(&steps)).shifted((-bits).into()))
    }

    /// Points that a view should show.
    pub fn landmarks(&mut self) -> Vec<Vec<f64>> {
        let corners: Vec<f64> = self.roots(Point::ORIGIN).iter().map(|root| root.1).collect();
        let mut marks: Vec<Vec<f64>> = corners.iter().map(|&x| vec![x]).collect();
        if self.order.len() == 2 {
            let between = corners.windows(2).map(|two| two[0].midpoint(two[1]));
            let xs =
                between.chain(corners.iter().copied()).chain(corners.is_empty().then_some(0.0));
            let near: Vec<_> = xs.map(|x| (self.column(x, 1e-9), x)).collect();
            for (line, x) in self.critical().into_iter().chain(near) {
                let ends = self.runs(line).into_iter().flat_map(|run| run.ends);
                // Beside an asymptote, the ends are far off and say nothing.
                marks.extend(ends.filter(|y| y.abs() < 1e3 * (1.0 + x.abs())).map(|y| vec![x, y]));
            }
        }
        marks
    }

    /// For one variable: the runs that meet a range.
    pub fn line(&mut self, [low, high]: Range) -> Vec<Run> {
        let mut runs = self.runs(Point::ORIGIN);
        runs.retain(|run| run.ends[0] <= high && run.ends[1] >= low);
        runs
    }

    /// Where the answer holds on the line above a point.
    pub fn runs(&mut self, base: Point) -> Vec<Run> {
        let roots = self.roots(base);
        let (mut runs, mut start, exact) = (Vec::new(), None, !self.generic);
        let mut visit = |holds: bool, at: f64, is_point: bool| match (start, holds) {
            (None, true) => start = Some((at, is_point)),
            (Some((from, closed)), false) => {
                runs.push(Run { ends: [from, at], closed: [closed, !is_point && exact] });
                start = None;
            }
            _ => {}
        };
        for place in 0..=roots.len() {
            let (lower, upper) =
                (place.checked_sub(1).map(|i| roots[i]), roots.get(place).copied());
            let sector = self.between(base, lower.map(|root| root.0), upper.map(|root| root.0));
            visit(self.holds(sector), lower.map_or(f64::NEG_INFINITY, |root| root.1), false);
            match upper {
                Some(_) if self.generic => {}
                Some((root, at)) => {
                    let section = self.space.section(root);
                    visit(self.holds(section), at, true)
                }
                None => visit(false, f64::INFINITY, true),
            }
        }
        runs
    }

    fn between(&mut self, base: Point, lower: Option<RootId>, upper: Option<RootId>) -> Point {
        let mut accuracy = ACCURACY;
        loop {
            let low = lower.map(|root| self.space.value(root).ends().1);
            let high = upper.map(|root| self.space.value(root).ends().0);
            if low.zip(high).is_none_or(|(low, high)| low < high) {
                let x = Rat::simplest_between(low, high);
                return self.space.extend(base, x);
            }
            accuracy *= 2;
            lower.into_iter().chain(upper).for_each(|root| self.space.refine(root, accuracy));
        }
    }

    /// A point's place in the picture, and whether the answer holds there.
    pub fn sample(&mut self, coordinates: &[Rational]) -> (Vec<f64>, bool) {
        let values = || coordinates.iter().map(Rat::from);
        let point = values().fold(Point::ORIGIN, |base, value| self.space.extend(base, value));
        (values().map(|value| float(&value)).collect(), self.holds(point))
    }

    fn holds(&mut self, point: Point) -> bool {
        let (arena, formulas) = (self.arena, self.formulas);
        let mut value = |atom| match *arena.node(atom) {
            Node::Atom(poly, relation) => {
                let (sign, factors) = &self.factors[&poly];
                let times =
                    |sign, &(id, e): &(Id, u32)| sign * self.space.sign_of(point, id).pow(e);
                factors.iter().fold(*sign, times).satisfies(relation)
            }
            Node::Root(root) => {
                Some(self.side(point, root).map_or(root.otherwise, |s| s.meets(root.signs)))
            }
            _ => None,
        };
        formulas.into_iter().all(|formula| arena.evaluate(formula, &mut value) == Some(true))
    }

    /// The sign of a coordinate less an indexed root, if there is that root.
    fn side(&mut self, point: Point, atom: RootAtom) -> Option<Signs> {
        let level = usize::from(atom.var != self.order[0]);
        let (point, mut roots) = (self.space.prefix(point, level + 1), Vec::new());
        for &(id, _) in &self.factors[&atom.poly].1 {
            if self.space.table.level(id) == level {
                roots.extend(&self.space.fibre(self.space.base(point), id).roots);
            } else if self.space.sign_of(point, id) == Signs::Eq {
                return None;
            }
        }
        roots.sort_by_key(|&root| self.space.rank(root));
        roots.dedup();
        let root = *roots.get((atom.index as usize).checked_sub(1)?)?;
        Some(match self.space.locate_point(root, point) {
            Ordering::Less => Signs::Gt,
            Ordering::Equal => Signs::Eq,
            Ordering::Greater => Signs::Lt,
        })
    }
}

fn float(value: &Rat) -> f64 {
    let scaled = BigInt::from(&value.shifted(2 * ACCURACY).floor());
    scaled.to_f64().unwrap_or(f64::NAN) / 2f64.powi(2 * ACCURACY as i32)
}
