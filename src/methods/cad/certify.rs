//! Writes a tree of cells out as the checker's data. Only what the tree uses is written.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use certqe_check::arithmetic::{Integer, Poly, Rational};
use certqe_check::format::{self, Body, Count, Line, Local, Reading, Subtree};
use rustc_hash::FxHashMap;

use super::cell::{Bound, Cell, Extent, Need, Reason, Stretch};
use super::matrix::Factors;
use super::projection::{Demands, Pair};
use super::search::Search;
use crate::algebra::convert::export;
use crate::algebra::descartes::Enclosure;
use crate::algebra::flint::MPoly;
use crate::algebra::real::{Coordinate, Point, RootId, Value};
use crate::algebra::table::Id;

/// Above this degree a Sturm sequence is larger than any subdivision.
const STURM_DEGREE: usize = 6;

/// Above this degree each cut costs the checker far more than it costs to find it needless.
const COARSE_DEGREE: usize = 64;

/// The tables and the tree of a `format::Cells`.
pub struct Tree {
    /// Those of the oracle, if there is one, come first.
    pub polynomials: Vec<Poly>,
    pub products: Vec<format::Factors>,
    pub resultants: Vec<format::Resultant>,
    pub top: Subtree,
    pub lines: Vec<Line>,
    /// The polynomials of the sections that are left out.
    pub skipped: BTreeSet<Local>,
}

struct Writer<'a> {
    search: &'a mut Search,
    locals: FxHashMap<Id, Local>,
    polynomials: Vec<Poly>,
    products: BTreeSet<Factors>,
    pairs: BTreeSet<Pair>,
    lines: Vec<Line>,
    skipped: BTreeSet<Local>,
}

pub fn certify(search: &mut Search, whole: &Cell) -> Tree {
    let products = [&search.matrix, &search.assumption, &search.answer]
        .iter()
        .flat_map(|m| m.products())
        .collect();
    let (locals, polynomials, pairs, lines, skipped) = Default::default();
    let mut writer = Writer { search, locals, polynomials, products, pairs, lines, skipped };
    let boundary = writer.search.oracle.as_ref().map_or(Vec::new(), |o| o.boundary.clone());
    boundary.into_iter().for_each(|id| _ = writer.local(id));
    let top = writer.subtree(whole, true);
    let products = std::mem::take(&mut writer.products)
        .iter()
        .map(|factors| writer.factors(factors))
        .collect();
    let resultants =
        std::mem::take(&mut writer.pairs).into_iter().map(|pair| writer.resultant(pair)).collect();
    Tree {
        polynomials: writer.polynomials,
        products,
        resultants,
        top,
        lines: writer.lines,
        skipped: writer.skipped,
    }
}

impl Writer<'_> {
    fn local(&mut self, id: Id) -> Local {
        *self.locals.entry(id).or_insert_with(|| {
            self.polynomials.push(export(&self.search.space.table[id].poly, |level| level as u32));
            self.polynomials.len() as Local - 1
        })
    }

    /// A divisor, or a member of a Sturm sequence.
    fn helper(&mut self, poly: MPoly) -> Local {
        if poly.main_variable().is_none() {
            self.polynomials.push(export(&poly, |level| level as u32));
            return self.polynomials.len() as Local - 1;
        }
        let id = self.search.space.table.intern(poly);
        self.local(id)
    }

    fn factors(&mut self, factors: &Factors) -> format::Factors {
        factors.iter().map(|&(id, exponent)| (self.local(id), exponent)).collect()
    }

    fn resultant(&mut self, pair: Pair) -> format::Resultant {
        let known = &self.search.projector.resultants[&pair];
        let (factors, constant) =
            (known.factors.clone(), known.constant.as_ref().map(|c| Integer(c.into())));
        format::Resultant {
            of: (self.local(pair.0), self.local(pair.1)),
            factors: self.factors(&factors),
            constant,
        }
    }

    fn readings(&mut self, leaf: &Cell) -> Vec<Reading> {
        let reading = |(id, need)| {
            (if need == Need::Position { Reading::P } else { Reading::S })(self.local(id))
        };
        leaf.needed.iter().map(reading).collect()
    }

    /// `rigid` says that the cell is a single point.
    fn subtree(&mut self, cell: &Cell, rigid: bool) -> Subtree {
        match &cell.reason {
            Reason::Leaf | Reason::Sample => Subtree::Leaf(self.readings(cell)),
            Reason::Line(stretches) => Subtree::Line(self.line(stretches, rigid)),
            Reason::Answer { answer, problem, .. } => Subtree::Answer(
                self.readings(answer),
                match &problem.reason {
                    Reason::Line(stretches) => Body::Line(self.line(stretches, rigid)),
                    Reason::Sample => Body::Sample,
                    _ => Body::Leaf(self.readings(problem)),
                },
            ),
        }
    }

    fn line(&mut self, stretches: &[Stretch], rigid: bool) -> u32 {
        let base = self.search.space.base(stretches[0].sample);
        if !rigid {
            let demands = Demands::of_line(&mut self.search.space, base, stretches);
            self.pairs.extend(demands.pairs);
            self.products.extend(
                demands
                    .coefficients
                    .iter()
                    .map(|key| self.search.projector.coefficients[key].clone()),
            );
        }
        let section = |stretch: &Stretch| matches!(stretch.extent, Extent::Section(_));
        let subtrees: Vec<Subtree> =
            stretches.iter().map(|s| self.subtree(&s.cell, rigid && section(s))).collect();

        let open = |stretch: &Stretch| !section(stretch) && !stretch.cell.closed;
        for neighbours in stretches.windows(2).filter(|pair| pair.iter().all(open)) {
            if let ([_, Some(reached)], [Some(start), _]) =
                (neighbours[0].extent.ends(), neighbours[1].extent.ends())
                && reached.root == start.root
            {
                let poly = self.local(reached.poly);
                self.skipped.insert(poly);
            }
        }

        let (space, mut polys, mut samples) =
            (&mut self.search.space, BTreeSet::new(), BTreeSet::new());
        for stretch in stretches {
            polys.extend(stretch.extent.bounds().map(|bound| bound.poly));
            let located = |&(id, need): &(Id, Need)| {
                space.table.level(id) == space.level(base)
                    && (need == Need::Position || !section(stretch))
            };
            polys.extend(stretch.cell.needed.iter().filter(located).map(|needed| needed.0));
            samples.extend(
                stretch.extent.bounds().filter(|_| section(stretch)).map(|bound| bound.root),
            );
        }
        let mut owners: BTreeMap<RootId, Vec<Id>> = BTreeMap::new();
        for &poly in &polys {
            space
                .fibre(base, poly)
                .roots
                .iter()
                .for_each(|&root| owners.entry(root).or_default().push(poly));
        }
        let mut order: Vec<RootId> = owners.keys().copied().collect();
        order.sort_by_key(|&root| space.rank(root));
        let places: FxHashMap<RootId, u32> = order.iter().copied().zip(0..).collect();

        let roots = order
            .iter()
            .map(|root| self.root(base, *root, &owners[root], samples.contains(root)))
            .collect();
        let fibres = polys.into_iter().map(|poly| self.fibre(base, poly, &places)).collect();
        let stretches = stretches
            .iter()
            .zip(subtrees)
            .map(|(s, below)| self.stretch(s, below, &places))
            .collect();
        self.lines.push(Line { roots, fibres, stretches });
        self.lines.len() as u32 - 1
    }

    fn root(&mut self, base: Point, root: RootId, owners: &[Id], sample: bool) -> format::Root {
        let space = &mut self.search.space;
        let number = match space.value(root) {
            Value::Rational(value) => return format::Root::At(value.into()),
            Value::Isolated(number) => number.clone(),
        };
        // A sample gets its smallest polynomial, since every test above it divides by that.
        let fibre = space.fibre(base, owners[0]);
        // In a tower, the checker's own quotient by the repeated part is far larger than ours.
        let bloated = fibre.repeated.is_some() && number.poly.variables().len() > 2;
        let own = Arc::ptr_eq(&number.poly, &fibre.squarefree) && !bloated;
        let (low, high) = ((&number.low).into(), (&number.high).into());
        match owners {
            [_] if own || !sample => format::Root::In(low, high),
            _ => format::Root::Of(self.helper(MPoly::clone(&number.poly)), low, high),
        }
    }

    fn fibre(&mut self, base: Point, id: Id, places: &FxHashMap<RootId, u32>) -> format::Fibre {
        let var = self.search.space.level(base);
        let fibre = self.search.space.fibre(base, id);
        let roots: Vec<u32> = fibre.roots.iter().map(|root| places[root]).collect();
        let (squarefree, repeated) = (fibre.squarefree.clone(), fibre.repeated.clone());
        let degree = squarefree.degree(var);
        let count = if roots.len() == degree {
            None
        } else if degree <= STURM_DEGREE
            && fibre.cuts.len() > 2 * degree
            && repeated.is_none()
            && !fibre.nullified
        {
            let specialised = self.search.space.specialise(base, id);
            let trimmed = self.search.space.trim(base, &specialised);
            let sequence = self.search.space.sturm_sequence(base, &trimmed);
            Some(Count::Sturm(sequence.into_iter().map(|member| self.helper(member)).collect()))
        } else {
            let long = degree > COARSE_DEGREE && repeated.is_none();
            let cuts = match long.then(|| squarefree.to_univariate(var)).flatten() {
                Some(dense) => Enclosure::exact(dense.coefficients()).coarsen(&fibre.cuts),
                None => fibre.cuts.clone(),
            };
            Some(Count::Descartes(cuts.iter().map(Rational::from).collect()))
        };
        format::Fibre {
            poly: self.local(id),
            roots,
            repeated: repeated.map(|poly| self.helper(poly)),
            count,
        }
    }

    fn stretch(
        &mut self,
        stretch: &Stretch,
        below: Subtree,
        places: &FxHashMap<RootId, u32>,
    ) -> format::Stretch {
        let sample = match self.search.space.coordinate(stretch.sample) {
            Coordinate::Rational(value) => Some(Rational::from(value)),
            Coordinate::Root(_) => None,
        };
        let mut bound = |bound: Bound| format::Bound(self.local(bound.poly), places[&bound.root]);
        match stretch.extent {
            Extent::Section(own) => format::Stretch::Section(bound(own), below),
            Extent::Sector(lower, upper) => {
                let sample = sample.expect("a sector's sample is rational");
                format::Stretch::Sector(lower.map(&mut bound), sample, upper.map(&mut bound), below)
            }
        }
    }
}
