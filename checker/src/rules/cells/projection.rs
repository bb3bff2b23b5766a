//! What must be invariant on a base so that the stretches above it are cells.
//!
//! See "Projection" in `docs/calculus/cells.md`, and the lemmas under "Why it is sound".

use std::collections::BTreeSet;

use super::line::Roots;
use super::sample::Sample;
use super::tables::Tables;
use crate::arithmetic::{Poly, Signs};
use crate::format::{Bound, Factors, Local, Stretch};
use crate::rules::{Fault, Result};
use crate::work::{Metered, paid};

/// What a polynomial must keep throughout a cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Invariant {
    Sign,
    /// Its Lazard valuation.
    Valuation,
    /// The cell's place among its roots, which stay the same in number.
    Position,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Need {
    pub poly: Local,
    pub keeps: Invariant,
}

pub type Needs = BTreeSet<Need>;

/// What a line collects from its stretches.
#[derive(Default)]
pub struct Projection {
    /// Needs of lower levels, which pass down as they are.
    lower: Needs,
    delineable: BTreeSet<Local>,
    /// Distinct polynomials whose roots must keep their order.
    pairs: BTreeSet<(Local, Local)>,
}

impl Projection {
    /// What makes a stretch a cell on which `needs` hold. `sample` is the stretch's own.
    pub fn of_stretch(
        tables: &Tables,
        sample: &mut Sample,
        roots: &Roots,
        stretch: &Stretch,
        needs: Needs,
    ) -> Result<Projection> {
        let mut projection = Projection::default();
        let (lower, upper) = stretch.bounds();
        for bound in lower.iter().chain(&upper) {
            projection.delineable.insert(bound.poly());
        }
        if let (Some(lower), Some(upper)) = (lower, upper) {
            projection.pair(lower.poly(), upper.poly());
        }

        let level = sample.level() - 1;
        for need in paid(needs)? {
            if tables.level(need.poly)? < level {
                projection.lower.insert(need);
            } else if let Stretch::Section(bound, _) = stretch {
                projection.on_section(tables, sample, roots, bound.poly(), need)?;
            } else {
                projection.on_sector(roots, lower, upper, need.poly)?;
            }
        }
        Ok(projection)
    }

    /// A need on a section of `own`.
    fn on_section(
        &mut self,
        tables: &Tables,
        sample: &mut Sample,
        roots: &Roots,
        own: Local,
        Need { poly, keeps }: Need,
    ) -> Result<()> {
        self.pair(own, poly);
        let sign_suffices = match keeps {
            Invariant::Sign => true,
            // What is nowhere zero has valuation zero.
            Invariant::Valuation => sample.sign_of(poly, tables.poly(poly)?)? != Signs::Eq,
            Invariant::Position => false,
        };
        // Lemma 3 keeps a sign by the resultant alone, but only if `own` is not nullified.
        if roots.is_nullified(own) || !sign_suffices {
            self.delineable.insert(poly);
        }
        Ok(())
    }

    /// Any need on a sector: by Lemma 2, the roots of `poly` stay outside.
    fn on_sector(
        &mut self,
        roots: &Roots,
        lower: Option<Bound>,
        upper: Option<Bound>,
        poly: Local,
    ) -> Result<()> {
        self.delineable.insert(poly);
        let places = roots.places(poly).ok_or(Fault::MissingFibre { poly })?;
        for &place in paid(places)? {
            match (lower, upper) {
                (Some(lower), _) if place <= lower.place() => self.pair(lower.poly(), poly),
                (_, Some(upper)) if place >= upper.place() => self.pair(upper.poly(), poly),
                _ => return Err(Fault::RootInSector { poly }),
            }
        }
        Ok(())
    }

    /// The roots of two polynomials keep their order. Those of one do if it is delineable.
    pub fn pair(&mut self, p: Local, q: Local) {
        if p == q {
            self.delineable.insert(p);
        } else {
            self.pairs.insert((p, q));
        }
    }

    pub fn merge(&mut self, other: Projection) -> Metered<()> {
        self.lower.extend(paid(other.lower)?);
        self.delineable.extend(paid(other.delineable)?);
        self.pairs.extend(paid(other.pairs)?);
        Ok(())
    }

    /// The needs of the base, whose sample this is. The numbers are those on the page.
    pub fn onto_base(self, tables: &Tables, sample: &mut Sample) -> Result<Needs> {
        let mut needs = self.lower;
        // 1 and 3 make a polynomial delineable, by Lemma 1.
        for poly in self.delineable {
            if let Some(coefficient) = further_coefficient(tables, sample, poly)? {
                let listed = tables.factorise(coefficient)?.ok_or(Fault::MissingFactors)?;
                need_valuations(&mut needs, listed.factors)?;
            }
            need_valuations(&mut needs, tables.discriminant(poly)?)?;
        }
        // 2.
        for (p, q) in self.pairs {
            need_valuations(&mut needs, tables.resultant(p, q)?)?;
        }
        Ok(needs)
    }
}

fn need_valuations(needs: &mut Needs, factors: &Factors) -> Metered<()> {
    for &(poly, _) in paid(factors)? {
        needs.insert(Need { poly, keeps: Invariant::Valuation });
    }
    Ok(())
}

/// The coefficient of need 3, if the polynomial has that need.
fn further_coefficient(tables: &Tables, sample: &mut Sample, id: Local) -> Result<Option<Poly>> {
    let level = sample.level();
    let poly = tables.poly(id)?;
    let coefficients = poly.outer(level);
    let fibre = sample.fibre(id, poly)?;
    let degree = fibre.outer_degree(level);

    let leading_vanishes = degree < poly.outer_degree(level);
    if !leading_vanishes {
        return Ok(None);
    }
    if paid(coefficients)?.any(|c| c.is_constant() && !c.is_zero()) {
        return Ok(None);
    }
    let is_nullified = fibre.is_zero();
    let coefficient = if is_nullified {
        coefficients.iter().find(|c| !c.is_zero()).ok_or(Fault::MissingFactors)?
    } else {
        &coefficients[degree]
    };
    Ok(Some(coefficient.try_clone()?))
}
