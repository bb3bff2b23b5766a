//! The rule of real roots: a line's list has every root of each of its polynomials, in order.

use super::sample::{Number, Sample};
use super::{count, tables::Tables};
use crate::prelude::*;

/// The checked roots above one sample.
pub struct Roots<'a> {
    pub tables: &'a Tables<'a>,
    line: &'a Line,
    /// The places of a polynomial's roots, and a polynomial over the sample with just those roots.
    fibres: IdMap<Local, (&'a [u32], Arc<Poly>)>,
    /// The polynomials that vanish on the whole line.
    pub nullified: Vec<Local>,
}

impl<'a> Roots<'a> {
    pub fn new(tables: &'a Tables, sample: &mut Sample, line: &'a Line) -> Result<Roots<'a>> {
        let proper = |root: &Root| matches!(root, Root::At(_)) || ends(root).0 < ends(root).1;
        require(line.roots.is_sorted_by(before) && line.roots.iter().all(proper), Fault::Disorder)?;
        let mut roots = Roots { tables, line, fibres: IdMap::default(), nullified: Vec::new() };
        let mut listed = BTreeSet::new();
        for fibre in &line.fibres {
            require(fibre.roots.is_sorted_by(|a, b| a < b), Fault::Disorder)?;
            for &place in &fibre.roots {
                let root = line.roots.get(place as usize).ok_or(Fault::NoSuchEntry)?;
                require(listed.insert(place) || !matches!(root, Root::In(..)), Fault::SharedRoot)?;
            }
            let poly = roots.over(sample, fibre)?;
            tasks::duty(fibre.poly as usize, || roots.check(sample, fibre, &poly))?;
            roots.fibres.insert(fibre.poly, (&fibre.roots, Arc::new(poly)));
        }
        Ok(roots)
    }

    /// The fibre's polynomial over the sample, without its repeated part.
    fn over(&mut self, sample: &mut Sample, fibre: &Fibre) -> Result<Poly> {
        let (tables, var, id) = (self.tables, sample.level(), fibre.poly);
        require(tables.level(id)? == var, Fault::Misplaced)?;
        let specialised = sample.specialise(id, tables.poly(id)?);
        let mut poly = sample.trim(&specialised, var)?;
        if poly.is_zero() {
            self.nullified.push(id);
            poly = sample.lazard(tables.poly(id)?)?;
        }
        let Some(repeated) = fibre.repeated else { return Ok(poly) };
        let divisor = self.helper(sample, repeated)?;
        divides(sample, &divisor, &poly, id)?;
        divides(sample, &divisor, &poly.derivative(var), id)?;
        let pseudo_quotient = || {
            let digits = (poly.degree(var) + 1).saturating_sub(divisor.degree(var));
            let scaled = &poly * &divisor.leading(var).pow(digits);
            (scaled - &poly.pseudo_remainder(&divisor, var)).divide(&divisor)
        };
        poly.divide(&divisor).or_else(pseudo_quotient).ok_or(Fault::NotADivisor { poly: id })
    }

    /// There is a root at each listed place, and there are no more roots than places.
    fn check(&self, sample: &mut Sample, fibre: &Fibre, poly: &Poly) -> Result<()> {
        let (var, id, mut divisors) = (sample.level(), fibre.poly, BTreeSet::new());
        for root in fibre.roots.iter().map(|&place| &self.line.roots[place as usize]) {
            let mut divisor = None;
            if let Root::Of(name, ..) = *root {
                let divisor = divisor.insert(self.helper(sample, name)?);
                divisors.insert(name).then(|| divides(sample, divisor, poly, id)).transpose()?;
            }
            let mut sign = |x| sample.sign(&divisor.as_deref().unwrap_or(poly).substitute(var, x));
            let found = match root {
                Root::At(value) => sign(value)? == Signs::Eq,
                _ => sign(ends(root).0)? * sign(ends(root).1)? == Signs::Lt,
            };
            require(found, Fault::NotARoot { poly: id })?;
        }
        let listed = fibre.roots.len();
        let complete = match &fibre.count {
            None => poly.degree(var) <= listed,
            Some(Count::Descartes(cuts)) => count::descartes(sample, poly, cuts, listed)?,
            Some(Count::Sturm(rest)) => {
                let rest = rest.iter().map(|&member| self.helper(sample, member));
                let rest = rest.collect::<Result<Vec<_>>>()?;
                count::sturm(sample, poly, &rest)?.ok_or(Fault::NotSturm { poly: id })? <= listed
            }
        };
        require(complete, Fault::RootsLeftOut { poly: id })
    }

    /// A divisor or a member of a Sturm sequence: specialised, with a leading coefficient that is
    /// not zero at the sample.
    fn helper(&self, sample: &mut Sample, id: Local) -> Result<Arc<Poly>> {
        let (var, poly) = (sample.level(), self.tables.poly(id)?);
        require(poly.main_variable() <= Some(var), Fault::Misplaced)?;
        let poly = sample.specialise(id, poly);
        require(sample.sign(poly.leading(var))? != Signs::Eq, Fault::Misplaced).map(|()| poly)
    }

    /// The places of a polynomial's roots.
    pub fn of(&self, poly: Local) -> Result<&'a [u32]> {
        self.fibres.get(&poly).map(|fibre| fibre.0).ok_or(Fault::MissingFibre { poly })
    }

    /// The root that a bound names.
    fn root(&self, Bound(poly, place): Bound) -> Result<&'a Root> {
        require(self.of(poly)?.contains(&place), Fault::NotItsRoot { poly })?;
        Ok(&self.line.roots[place as usize])
    }

    /// The coordinate of a stretch's sample.
    pub fn number(&self, sample: &mut Sample, stretch: &Stretch) -> Result<Number> {
        let (root, poly) = match *stretch {
            Stretch::Section(bound, _) => (self.root(bound)?, self.fibres[&bound.0].1.clone()),
            Stretch::Sector(_, ref value, ..) => (&Root::At(value.clone()), Arc::new(Poly::ZERO)),
        };
        if let Stretch::Sector(lower, _, upper, _) = *stretch {
            let end = |end: Option<Bound>| end.map(|bound| self.root(bound)).transpose();
            let order = [end(lower)?, Some(root), end(upper)?].into_iter().flatten();
            require(order.is_sorted_by(|a, b| before(a, b)), Fault::SampleOutside)?;
        }
        let poly = if let Root::Of(name, ..) = *root { self.helper(sample, name)? } else { poly };
        let (var, (low, high)) = (sample.level(), ends(root));
        let sign = if low == high { Signs::Eq } else { sample.sign(&poly.substitute(var, low))? };
        Ok(Number { poly, low: low.clone(), high: high.clone(), sign_below: sign })
    }

    /// The polynomials that are known to vanish on a stretch.
    pub fn zeros(&self, stretch: &Stretch) -> impl Iterator<Item = Local> {
        let on = |f: &&Fibre| matches!(*stretch, Stretch::Section(b, _) if f.roots.contains(&b.1));
        self.line.fibres.iter().filter(on).map(|fibre| fibre.poly)
    }
}

fn ends(root: &Root) -> (&Rational, &Rational) {
    match root {
        Root::At(value) => (value, value),
        Root::In(low, high) | Root::Of(_, low, high) => (low, high),
    }
}

/// Intervals are open, so neighbours may touch unless both are points.
fn before(a: &Root, b: &Root) -> bool {
    if let (Root::At(a), Root::At(b)) = (a, b) { a < b } else { ends(a).1 <= ends(b).0 }
}

fn divides(sample: &mut Sample, divisor: &Poly, poly: &Poly, id: Local) -> Result<()> {
    let remainder = sample.remainder(poly, divisor, sample.level())?;
    require(remainder.is_zero(), Fault::NotADivisor { poly: id })
}
