//! What must be invariant on a base so that the stretches above it are cells.

use super::{line::Roots, sample::Sample, tables::Tables};
use crate::prelude::*;

/// What a polynomial must keep throughout a cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Sign,
    /// Its Lazard valuation.
    Valuation,
    /// The cell's place among its roots, which stay the same in number.
    Position,
    /// Above the cell, the order of its roots and another's. With itself, it must be delineable.
    Order(Local),
}

pub type Needs = BTreeSet<(Local, Need)>;

/// What the base needs so that `needs` hold on a stretch. `sample` is the stretch's own.
pub fn of_stretch(sample: &mut Sample, roots: &Roots, on: &Stretch, needs: Needs) -> Result<Needs> {
    let (tables, level, (lower, upper)) = (roots.tables, sample.level() - 1, on.bounds());
    let (mut base, mut pairs) = (Needs::new(), Vec::new());
    pairs.extend(lower.iter().chain(&upper).map(|bound| (bound.0, bound.0)));
    pairs.extend(lower.zip(upper).map(|(lower, upper)| (lower.0, upper.0)));
    for (poly, need) in needs {
        if tables.level(poly)? < level {
            base.insert((poly, need));
        } else if let Stretch::Section(Bound(own, _), _) = *on {
            // On a section, the resultant alone keeps a sign; and non-zero is valuation zero.
            let mut sign = || sample.sign_of(poly, tables.poly(poly)?, level);
            let suffices = need == Need::Sign || need == Need::Valuation && sign()? != Signs::Eq;
            pairs.push((own, poly));
            pairs.extend((!suffices || roots.nullified.contains(&own)).then_some((poly, poly)));
        } else {
            pairs.push((poly, poly));
            for &place in roots.of(poly)? {
                let fence = lower.filter(|l| place <= l.1).or(upper.filter(|u| place >= u.1));
                pairs.push((fence.ok_or(Fault::RootInSector { poly })?.0, poly));
            }
        }
    }
    base.extend(pairs.into_iter().map(|(p, q)| (p, Need::Order(q))));
    Ok(base)
}

/// Replaces each need for an order by valuations of lower levels. `sample` is the base's.
pub fn descend(tables: &Tables, sample: &mut Sample, needs: Needs) -> Result<Needs> {
    let mut base = needs.clone();
    for (poly, need) in needs {
        let Need::Order(other) = need else { continue };
        base.remove(&(poly, need));
        let kept = if other == poly { coefficient(tables, sample, poly)? } else { Vec::new() };
        let factors = tables.resultant((poly, other))?.iter().chain(&kept);
        base.extend(factors.map(|factor| (factor.0, Need::Valuation)));
    }
    Ok(base)
}

/// The factors of a coefficient that is not zero at the sample, unless the leading one or a
/// constant one serves. Failing that, they are those of Lazard's trailing coefficient.
fn coefficient(tables: &Tables, sample: &mut Sample, id: Local) -> Result<Factors> {
    let (level, poly) = (sample.level(), tables.poly(id)?);
    let specialised = sample.specialise(id, poly);
    let trimmed = sample.trim(&specialised, level)?;
    let mut present = poly.outer(level).iter().filter(|c| !c.is_zero());
    let degree = trimmed.degree(level);
    if degree == poly.degree(level) || present.clone().any(|c| c.as_constant().is_some()) {
        return Ok(Vec::new());
    }
    let kept = if trimmed.is_zero() { present.next() } else { poly.outer(level).get(degree) };
    Ok(tables.factorise(kept.ok_or(Fault::MissingFactors)?.clone())?.1.clone())
}
