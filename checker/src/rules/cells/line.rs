//! A line's list has every root of each of its polynomials, in order.
//!
//! See "Real roots" in `docs/calculus/cells.md`. `f` is as there: a fibre's polynomial over the
//! sample, without its repeated part.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::count::{descartes_allows_at_most, sturm_count};
use super::sample::{Algebraic, Number, Sample};
use super::tables::Tables;
use crate::arithmetic::{Poly, Rational, Signs};
use crate::format::{Bound, Count, Fibre, Line, Local, Root, Stretch};
use crate::language::IdMap;
use crate::rules::{Fault, Result, require};
use crate::tasks;
use crate::work::Metered;

/// The checked roots above one sample.
pub struct Roots<'a> {
    tables: &'a Tables<'a>,
    line: &'a Line,
    fibres: IdMap<Local, CheckedFibre<'a>>,
    /// For each place, the polynomials that list it.
    owners: Vec<Vec<Local>>,
    /// The polynomials that vanish on the whole line.
    nullified: BTreeSet<Local>,
}

/// The real roots of `f` are just those at these places, which are rising.
struct CheckedFibre<'a> {
    places: &'a [u32],
    f: Arc<Poly>,
}

impl<'a> Roots<'a> {
    pub fn new(tables: &'a Tables, sample: &mut Sample, line: &'a Line) -> Result<Roots<'a>> {
        for root in &line.roots {
            if let Root::In(low, high) | Root::Of(_, low, high) = root {
                require(low.is_below(high)?, Fault::Disorder)?;
            }
        }
        for pair in line.roots.windows(2) {
            require(is_before(&pair[0], &pair[1])?, Fault::Disorder)?;
        }
        let mut roots = Roots {
            tables,
            line,
            fibres: IdMap::new(),
            owners: vec![Vec::new(); line.roots.len()],
            nullified: BTreeSet::new(),
        };
        for fibre in &line.fibres {
            roots.add_fibre(sample, fibre)?;
        }
        Ok(roots)
    }

    fn add_fibre(&mut self, sample: &mut Sample, fibre: &'a Fibre) -> Result<()> {
        let id = fibre.poly;
        require(fibre.roots.is_sorted_by(|a, b| a < b), Fault::Disorder)?;
        for &place in &fibre.roots {
            let root = self.line.roots.get(place as usize).ok_or(Fault::NoSuchEntry)?;
            let owners = &mut self.owners[place as usize];
            if let Root::In(..) = root {
                require(owners.is_empty(), Fault::SharedRoot)?;
            }
            owners.push(id);
        }

        let poly = self.tables.poly(id)?;
        require(!poly.is_constant(), Fault::Misplaced)?;
        require(self.tables.level(id)? == sample.level(), Fault::Misplaced)?;
        let mut f = sample.fibre(id, poly)?;
        if f.is_zero() {
            self.nullified.insert(id);
            f = sample.lazard_evaluation(poly)?;
        }
        if let Some(repeated) = fibre.repeated {
            f = self.without_repeated(sample, &f, repeated, id)?;
        }

        tasks::duty(id as usize, || {
            self.require_listed_roots(sample, fibre, &f)?;
            self.require_no_other_roots(sample, fibre, &f)
        })?;
        self.fibres.insert(id, CheckedFibre { places: &fibre.roots, f: Arc::new(f) });
        Ok(())
    }

    /// Over the sample, a non-zero multiple of `f` divided by a common divisor with its derivative.
    fn without_repeated(
        &self,
        sample: &mut Sample,
        f: &Poly,
        repeated: Local,
        id: Local,
    ) -> Result<Poly> {
        let var = sample.level();
        let divisor = self.auxiliary(sample, repeated)?;
        require(sample.divides(&divisor, f)?, Fault::NotADivisor { poly: id })?;
        require(
            sample.divides(&divisor, &f.try_derivative(var)?)?,
            Fault::NotADivisor { poly: id },
        )?;
        if let Some(quotient) = f.try_divide(&divisor)? {
            return Ok(quotient);
        }
        // The pseudo-quotient. Its remainder vanishes at the sample.
        let digits = (f.outer_degree(var) + 1).saturating_sub(divisor.outer_degree(var));
        let scaled = f.try_mul(&divisor.leading(var).try_pow(digits)?)?;
        let multiple = scaled.try_sub(&f.try_pseudo_remainder(&divisor, var)?)?;
        multiple.try_divide(&divisor)?.ok_or(Fault::NotADivisor { poly: id })
    }

    /// `f` has a root at each listed place.
    fn require_listed_roots(&self, sample: &mut Sample, fibre: &Fibre, f: &Poly) -> Result<()> {
        let poly = fibre.poly;
        let mut known_divisors = BTreeSet::new();
        for &place in &fibre.roots {
            let has_root = match &self.line.roots[place as usize] {
                Root::At(value) => sample.sign_above(f, value)? == Signs::Eq,
                Root::In(low, high) => changes_sign(sample, f, low, high)?,
                Root::Of(name, low, high) => {
                    let divisor = self.auxiliary(sample, *name)?;
                    if !known_divisors.contains(name) {
                        require(sample.divides(&divisor, f)?, Fault::NotADivisor { poly })?;
                        known_divisors.insert(*name);
                    }
                    changes_sign(sample, &divisor, low, high)?
                }
            };
            require(has_root, Fault::NotARoot { poly })?;
        }
        Ok(())
    }

    /// `f` has no more distinct real roots than listed places.
    fn require_no_other_roots(&self, sample: &mut Sample, fibre: &Fibre, f: &Poly) -> Result<()> {
        let poly = fibre.poly;
        let listed = fibre.roots.len();
        let no_others = match &fibre.count {
            None => f.outer_degree(sample.level()) <= listed,
            Some(Count::Descartes(cuts)) => descartes_allows_at_most(listed, sample, f, cuts)?,
            Some(Count::Sturm(names)) => {
                let mut rest = Vec::new();
                for &name in names {
                    rest.push(self.auxiliary(sample, name)?);
                }
                let Some(count) = sturm_count(sample, f, &rest)? else {
                    return Err(Fault::NotSturm { poly });
                };
                count <= listed
            }
        };
        require(no_others, Fault::RootsLeftOut { poly })
    }

    /// A divisor or a member of a Sturm sequence, specialised.
    fn auxiliary(&self, sample: &mut Sample, id: Local) -> Result<Arc<Poly>> {
        let var = sample.level();
        let poly = self.tables.poly(id)?;
        require(poly.main_variable() <= Some(var), Fault::Misplaced)?;
        let specialised = sample.specialise(id, poly)?;
        require(sample.sign(specialised.leading(var))? != Signs::Eq, Fault::Misplaced)?;
        Ok(specialised)
    }

    pub fn is_nullified(&self, poly: Local) -> bool {
        self.nullified.contains(&poly)
    }

    /// The places of a polynomial's roots, if it has a fibre.
    pub fn places(&self, poly: Local) -> Option<&'a [u32]> {
        self.fibres.get(&poly).map(|fibre| fibre.places)
    }

    /// The root that a bound names.
    fn root(&self, Bound(poly, place): Bound) -> Result<&'a Root> {
        let places = self.places(poly).ok_or(Fault::MissingFibre { poly })?;
        require(places.binary_search(&place).is_ok(), Fault::NotItsRoot { poly })?;
        Ok(&self.line.roots[place as usize])
    }

    /// Checks a stretch's bounds, and adds its coordinate to the sample.
    pub fn extend_sample(&self, sample: &mut Sample, stretch: &Stretch) -> Result<()> {
        match stretch {
            Stretch::Section(bound, _) => {
                let number = self.number(sample, *bound)?;
                sample.push(number, &self.owners[bound.place() as usize])?;
            }
            Stretch::Sector(lower, value, upper, _) => {
                let lower = lower.map(|bound| self.root(bound)).transpose()?;
                let upper = upper.map(|bound| self.root(bound)).transpose()?;
                let inside = Root::At(value.clone());
                if let Some(lower) = lower {
                    require(is_before(lower, &inside)?, Fault::SampleOutside)?;
                }
                if let Some(upper) = upper {
                    require(is_before(&inside, upper)?, Fault::SampleOutside)?;
                }
                sample.push(Number::Rational(value.clone()), &[])?;
            }
        }
        Ok(())
    }

    fn number(&self, sample: &mut Sample, bound: Bound) -> Result<Number> {
        let (poly, low, high) = match self.root(bound)? {
            Root::At(value) => return Ok(Number::Rational(value.try_clone()?)),
            Root::In(low, high) => (self.fibres[&bound.poly()].f.clone(), low, high),
            Root::Of(name, low, high) => (self.auxiliary(sample, *name)?, low, high),
        };
        let sign_below = sample.sign_above(&poly, low)?;
        // The fibre's duty shows this too, but perhaps in another shard.
        require(sign_below != Signs::Eq, Fault::NotARoot { poly: bound.poly() })?;
        let (low, high) = (low.try_clone()?, high.try_clone()?);
        Ok(Number::Algebraic(Algebraic { poly, low, high, sign_below }))
    }
}

/// Intervals are open, so neighbours may touch unless both are points.
fn is_before(first: &Root, second: &Root) -> Metered<bool> {
    let (_, end) = first.ends();
    let (start, _) = second.ends();
    match (first, second) {
        (Root::At(_), Root::At(_)) => end.is_below(start),
        _ => end.is_at_most(start),
    }
}

/// Whether it has opposite signs, which are not zero, at two points of the line.
fn changes_sign(sample: &mut Sample, poly: &Poly, low: &Rational, high: &Rational) -> Result<bool> {
    Ok(sample.sign_above(poly, low)? * sample.sign_above(poly, high)? == Signs::Lt)
}
