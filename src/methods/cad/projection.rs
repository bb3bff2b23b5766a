//! Lazard's projection, of just what a line's stretches need. It mirrors the checker's rule.

use certqe_check::arithmetic::Signs;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cell::{Extent, Need, Needed, Stretch};
use super::matrix::Factors;
use crate::algebra::budget::{MILLISECOND, Stop};
use crate::algebra::deflation::Deflation;
use crate::algebra::flint::{Int, MPoly};
use crate::algebra::real::{Point, Space};
use crate::algebra::resultant::Plan;
use crate::algebra::table::Id;

/// Two polynomials in order; or one twice, which stands with its derivative.
pub type Pair = (Id, Id);

/// What a line asks of its base.
#[derive(Default)]
pub struct Demands {
    lower: Vec<(Id, Need)>,
    pub pairs: Vec<Pair>,
    /// Polynomials, each with the degree of the coefficient that must be kept.
    pub coefficients: Vec<(Id, usize)>,
}

impl Demands {
    pub fn of_line(space: &mut Space, base: Point, stretches: &[Stretch]) -> Demands {
        let mut demands = Demands::default();
        for stretch in stretches {
            demands.add_stretch(space, base, stretch);
        }
        for neighbours in stretches.windows(2) {
            if let ([_, Some(reached)], [Some(start), _]) =
                (neighbours[0].extent.ends(), neighbours[1].extent.ends())
            {
                demands.pair(reached.poly, start.poly);
            }
        }
        space.budget.charge(500 + 40 * (demands.pairs.len() + demands.lower.len()) as u64);
        demands.pairs.sort_unstable();
        demands.pairs.dedup();
        let delineable = demands.pairs.iter().filter(|pair| pair.0 == pair.1);
        demands.coefficients = delineable
            .filter_map(|&(id, _)| Some((id, kept_coefficient(space, base, id)?)))
            .collect();
        demands
    }

    fn pair(&mut self, p: Id, q: Id) {
        self.pairs.push((p.min(q), p.max(q)));
    }

    fn add_stretch(&mut self, space: &mut Space, base: Point, stretch: &Stretch) {
        stretch.extent.bounds().for_each(|bound| self.pair(bound.poly, bound.poly));
        if let [Some(lower), Some(upper)] = stretch.extent.ends() {
            self.pair(lower.poly, upper.poly);
        }
        for (poly, need) in stretch.cell.needed.iter() {
            match stretch.extent {
                _ if space.table.level(poly) < space.level(base) => self.lower.push((poly, need)),
                Extent::Section(own) => {
                    self.pair(own.poly, poly);
                    let sign_suffices = match need {
                        Need::Sign => true,
                        Need::Valuation => space.sign_of(stretch.sample, poly) != Signs::Eq,
                        Need::Position => false,
                    };
                    if !sign_suffices || space.fibre(base, own.poly).nullified {
                        self.pair(poly, poly);
                    }
                }
                Extent::Sector(lower, upper) => {
                    self.pair(poly, poly);
                    let roots = &space.fibre(base, poly).roots;
                    let Some((&first, &last)) = roots.first().zip(roots.last()) else { continue };
                    let below = lower.filter(|bound| space.rank(first) <= space.rank(bound.root));
                    let above = upper.filter(|bound| space.rank(last) >= space.rank(bound.root));
                    below.into_iter().chain(above).for_each(|bound| self.pair(bound.poly, poly));
                }
            }
        }
    }
}

/// The degree of the coefficient that keeps a polynomial from vanishing identically or, if it does
/// vanish, of the trailing one. `None` if the leading one, or a constant one, does the job.
fn kept_coefficient(space: &mut Space, base: Point, id: Id) -> Option<usize> {
    let (var, degree, specialised) =
        (space.level(base), space.table[id].degree, space.specialise(base, id));
    let nonzero = |space: &mut Space, i: usize| match space.is_algebraic(base) {
        true => space.sign(base, &specialised.coefficient(var, i)) != Signs::Eq,
        false => specialised.exponents(var).next() == Some(i),
    };
    if nonzero(space, degree) {
        return None;
    }
    let coefficients = space.table[id].poly.coefficients(var);
    if coefficients.iter().any(|c| !c.is_zero() && c.main_variable().is_none()) {
        return None;
    }
    (0..degree).rfind(|&i| nonzero(space, i)).or(coefficients.iter().position(|c| !c.is_zero()))
}

pub struct Factored {
    pub factors: Factors,
    /// The constant factor, if the checker should use a grid.
    pub constant: Option<Int>,
}

/// The factors of the resultants and coefficients that have been asked for.
#[derive(Default)]
pub struct Projector {
    pub resultants: FxHashMap<Pair, Factored>,
    pub coefficients: FxHashMap<(Id, usize), Factors>,
}

impl Projector {
    pub fn project(&mut self, space: &mut Space, demands: Demands) -> Result<Needed, Stop> {
        self.compute(space, &demands.pairs)?;
        for &(id, degree) in &demands.coefficients {
            self.coefficients.entry((id, degree)).or_insert_with(|| {
                let coefficient = space.table[id].poly.coefficient(space.table.level(id), degree);
                intern_factors(space, &coefficient)
            });
        }
        let resultants = demands.pairs.iter().flat_map(|pair| &self.resultants[pair].factors);
        let coefficients = demands.coefficients.iter().flat_map(|key| &self.coefficients[key]);
        let projected = resultants.chain(coefficients).map(|factor| (factor.0, Need::Valuation));
        Ok(projected.chain(demands.lower).collect())
    }

    /// Computes the missing resultants, as many as the budget allows, side by side.
    fn compute(&mut self, space: &mut Space, pairs: &[Pair]) -> Result<(), Stop> {
        let operands = |&(p, q): &Pair| {
            let (first, var) = (space.table[p].poly.clone(), space.table.level(p));
            let second =
                if p == q { first.derivative(var).into() } else { space.table[q].poly.clone() };
            ((p, q), first, second, var)
        };
        let missing: Vec<_> =
            pairs.iter().filter(|pair| !self.resultants.contains_key(pair)).map(operands).collect();
        let (mut jobs, mut outcome, before) = (Vec::new(), Ok(()), space.budget.spent());
        for (pair, p, q, var) in &missing {
            let job = Job::new(p, q, *var, pair.0 == pair.1);
            outcome = space.budget.spend(job.work());
            if outcome.is_err() {
                break;
            }
            jobs.push(job);
        }
        let results: Vec<_> = match space.budget.spent() - before > MILLISECOND {
            true => jobs.par_iter().with_max_len(1).map(Job::factors).collect(),
            false => jobs.iter().map(Job::factors).collect(),
        };
        for ((pair, ..), (factors, constant)) in missing.iter().zip(results) {
            let factors = factors
                .into_iter()
                .map(|(f, exponent)| (space.table.intern(f), exponent))
                .collect();
            self.resultants.insert(*pair, Factored { factors, constant });
        }
        outcome
    }
}

/// A resultant that is to be computed and factored.
struct Job<'a> {
    plan: Plan<'a>,
    deflation: Option<Deflation>,
    /// A known divisor, which is cheaper to factor apart.
    lead: Option<MPoly>,
}

impl<'a> Job<'a> {
    fn new(p: &'a MPoly, q: &'a MPoly, var: usize, is_derivative: bool) -> Job<'a> {
        let plan = Plan::new(p, q, var);
        let deflation = (plan.work() > MILLISECOND).then(|| Deflation::new(p, q, var)).flatten();
        let lead = is_derivative.then(|| p.leading(var));
        Job { plan, deflation, lead }
    }

    fn work(&self) -> u64 {
        self.deflation.as_ref().map_or(self.plan.work(), |deflation| deflation.plan().work())
    }

    /// With the constant factor, if the checker should use a grid.
    fn factors(&self) -> (Vec<(MPoly, u32)>, Option<Int>) {
        let mut powers = match &self.deflation {
            Some(deflation) => deflation.resultant().to_vec(),
            None => vec![(self.plan.resultant(), 1)],
        };
        let terms = powers[0].0.terms() * powers[0].1 as usize;
        if let Some(lead) = &self.lead
            && let Some(rest) = powers[0].0.divide(lead)
        {
            powers[0].0 = rest;
            powers.insert(0, (lead.clone(), powers[0].1));
        }
        let (mut factors, mut constant) = (Vec::new(), Int::ONE);
        for (base, times) in powers.into_iter().filter(|power| power.1 > 0) {
            factors.extend(base.factor().into_iter().map(|(factor, e)| (factor, e * times)));
            constant *= &base.content().pow(times.into());
        }
        (factors, self.plan.suits_grid(terms).then_some(constant))
    }
}

pub fn intern_factors(space: &mut Space, poly: &MPoly) -> Factors {
    space.budget.charge(10_000 + 2000 * poly.size());
    poly.factor()
        .into_iter()
        .map(|(factor, exponent)| (space.table.intern(factor), exponent))
        .collect()
}
