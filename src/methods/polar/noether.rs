//! The search for coordinates in which every polar variety is in Noether position.

use certqe_check::arithmetic::{Integer, Poly, Var};
use certqe_check::format::{Combination, Polar};
use certqe_check::unmetered::{leading_form, varieties};

use super::System;
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::MPoly;
use crate::algebra::groebner::{
    Exponents, Ideal, Order, Primes, Trace, dimension, divides, staircase,
};
use crate::algebra::simplex::volume;
use crate::proof::ideal::combination;

/// The first has the problem's own coordinates, and each later one draws from a range twice as
/// wide. Small coefficients fail more often, but keep the answer small.
const ATTEMPTS: u32 = 10;

/// Further members of an ideal, and a degree in which the leading forms generate everything.
type Position = (Vec<Combination>, u32);

impl System {
    /// Coordinates with their proof, or the reason why there are none.
    pub fn polar(&self, budget: &mut Budget) -> Result<Result<Polar, String>, Stop> {
        let expected = self.vars.len().saturating_sub(self.equations.len());
        if let Some(found) = self.dimension(&self.equations, budget)?.filter(|&d| d > expected) {
            return Ok(Err(format!(
                "the equations are not a complete intersection: for most values of the \
                 parameters their solutions have dimension {found}, not {expected}"
            )));
        }
        // Leading forms of the generators cost nothing, so all coordinates are first tried with them.
        for (derive, attempt) in
            [false, true].into_iter().flat_map(|d| (0..ATTEMPTS).map(move |a| (d, a)))
        {
            let mut data = self.coordinates(attempt);
            let minors = volume(self.equations.len(), expected).min(1 << 20);
            let terms: usize = self.equations.iter().map(|poly| poly.terms().len()).sum();
            budget.spend(1000 * minors * (terms * self.vars.len()) as u64)?;
            if let Some(noether) = self.positions(&data, derive, budget)? {
                data.noether = noether;
                return Ok(Ok(data));
            }
        }
        let critical = self.dimension(&varieties(&self.coordinates(ATTEMPTS))[0], budget)?;
        Ok(Err(match critical.filter(|&d| d > 0) {
            Some(_) => {
                "the equations have infinitely many singular solutions, or a repeated factor"
            }
            None => {
                "no coordinates were found in which the polar varieties are in Noether position"
            }
        }
        .into()))
    }

    /// A triangular change of coordinates. It mixes later variables into the first ones, and so
    /// turns the projections.
    fn coordinates(&self, attempt: u32) -> Polar {
        let shear = |(i, &var): (usize, &Var)| {
            let term = |&other: &Var| {
                (self.draw((attempt, var, other), 1 << (attempt - 1)).into(), vec![(other, 1)])
            };
            (var, Poly::from_terms(self.vars[i + 1..].iter().map(term)))
        };
        let value = |&var: &Var| (var, Integer(self.draw((attempt, var), 1 << 30).into()));
        Polar {
            vars: self.vars.clone(),
            equations: self.equations.clone(),
            shears: self.vars.iter().enumerate().filter(|_| attempt > 0).map(shear).collect(),
            point: self.parameters.iter().map(value).collect(),
            noether: Vec::new(),
        }
    }

    fn positions(
        &self,
        data: &Polar,
        derive: bool,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Position>>, Stop> {
        let varieties = varieties(data);
        let mut degrees = Vec::new();
        for (level, variety) in varieties.iter().enumerate() {
            let degree = self.regularity(data, variety, level, budget)?;
            // An exact basis is computed only once modular ones show that all of them will do.
            if degree.is_none() && !(derive && self.is_monic(variety, level, budget)?) {
                return Ok(None);
            }
            degrees.push(degree);
        }
        let mut positions = Vec::new();
        for (level, (mut members, mut degree)) in varieties.into_iter().zip(degrees).enumerate() {
            let mut lines = Vec::new();
            if degree.is_none() {
                lines = self.falls(&members, budget)?;
                members.extend(lines.iter().map(|line| line.poly.clone()));
                degree = self.regularity(data, &members, level, budget)?;
            }
            let Some(degree) = degree else { return Ok(None) };
            positions.push((lines, degree));
        }
        Ok(Some(positions))
    }

    /// The least degree in which the leading forms generate every monomial.
    fn regularity(
        &self,
        data: &Polar,
        members: &[Poly],
        level: usize,
        budget: &mut Budget,
    ) -> Result<Option<u32>, Stop> {
        let fix = |form: Poly, (var, value): &(Var, Integer)| {
            form.compose(*var, &Poly::constant(value.0.clone()))
        };
        let form = |member| data.point.iter().fold(leading_form(member, &self.vars, level), fix);
        let (forms, order) = (members.iter().map(form).collect::<Vec<_>>(), self.order(level));
        let basis = staircase(&self.leading(&forms, &order, budget)?, &order);
        Ok(basis.map(|basis| basis.last().map_or(0, |last| last.iter().sum::<u32>() + 1)))
    }

    /// Whether a power of each variable from `level` on leads a member of the ideal.
    fn is_monic(
        &self,
        generators: &[Poly],
        level: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let leading = self.leading(generators, &self.order(0), budget)?;
        let power =
            |place: usize| leading.iter().any(|lead| lead[place] == lead.iter().sum::<u32>());
        Ok((0..self.vars.len() - level).all(power))
    }

    /// A chain that ends with a Gröbner basis over the rational functions of the parameters.
    fn falls(&self, generators: &[Poly], budget: &mut Budget) -> Result<Vec<Combination>, Stop> {
        let order = Order::blocks(&[&self.places(&self.vars), &self.places(&self.parameters)]);
        let mut ideal = Ideal::new(self.embedding.ring, self.import(generators), &order, budget)?;
        let (bound, mut leads, mut minimal) = (self.order(0), Vec::<Exponents>::new(), Vec::new());
        for member in ideal.basis(budget)? {
            let exponents = bound.exponents(&member).into_iter();
            let lead = exponents.max_by(|a, b| bound.compare(a, b)).expect("it is not zero");
            if !leads.iter().any(|earlier| divides(earlier, &lead)) {
                leads.push(lead);
                minimal.push(member);
            }
        }
        let chain = ideal.derive(&minimal, budget)?;
        Ok(chain.lines.iter().map(|line| combination(line, &self.embedding)).collect())
    }

    /// For most values of the parameters. `None` if there is no complex solution.
    fn dimension(&self, generators: &[Poly], budget: &mut Budget) -> Result<Option<usize>, Stop> {
        let order = self.order(0);
        Ok(dimension(&self.leading(generators, &order, budget)?, &order))
    }

    fn leading(
        &self,
        polys: &[Poly],
        order: &Order,
        budget: &mut Budget,
    ) -> Result<Vec<Exponents>, Stop> {
        let polys = self.import(polys);
        let mut primes = Primes::for_input(&polys);
        Ok(Trace::learn(self.embedding.ring, &polys, order, &mut primes, budget)?.leading())
    }

    fn import(&self, polys: &[Poly]) -> Vec<MPoly> {
        polys.iter().map(|poly| self.embedding.import(poly)).collect()
    }
}
