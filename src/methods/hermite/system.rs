//! A comprehensive Gröbner system, a case at a time (Kapur, Sun and Wang, 2010).
//!
//! Take a basis for the block order, of the equations and those on the parameters. Where its
//! members in the parameters alone vanish, and the leading coefficients of a minimal set of the
//! others do not, that set specialises to a Gröbner basis.

use std::sync::Arc;

use certqe_check::arithmetic::Signs;

use super::Block;
use super::matrices::{Algebra, Divisor};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::MPoly;
use crate::algebra::groebner::{Ideal, divides, staircase};

/// The powers that are tried for membership in the radical, and the degree at which that stops.
const POWERS: usize = 3;
const TRIAL_DEGREE: usize = 16;

/// Irreducible polynomials in the parameters.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Conditions {
    pub zero: Vec<MPoly>,
    pub nonzero: Vec<MPoly>,
}

/// What the equations are like under some conditions.
pub enum Case {
    /// That depends on whether this vanishes.
    Split(MPoly),
    /// The product of these is in the ideal, though none of them vanishes at a solution.
    Empty(Vec<MPoly>),
    Finite(Algebra),
    /// There are infinitely many complex solutions. These are simple members of the ideal.
    Infinite(Vec<MPoly>),
}

pub(super) struct Basis {
    /// Of the block's equations and the conditions.
    pub ideal: Ideal,
    /// Of the conditions alone.
    pub conditions: Ideal,
    members: Vec<MPoly>,
}

/// The irreducible factors, each as often as it divides.
fn factors(poly: &MPoly, budget: &mut Budget) -> Result<Vec<MPoly>, Stop> {
    budget.spend(20_000 * poly.size())?;
    Ok(poly.factor().into_iter().flat_map(|(factor, times)| vec![factor; times as usize]).collect())
}

impl Block {
    pub fn case(
        &mut self,
        conditions: &Conditions,
        budget: &mut Budget,
    ) -> Result<Arc<Case>, Stop> {
        if !self.cases.contains_key(conditions) {
            let case = self.examine(conditions, budget)?;
            self.cases.insert(conditions.clone(), Arc::new(case));
        }
        Ok(self.cases[conditions].clone())
    }

    /// The greatest number of complex solutions in the finite cases so far.
    pub fn degree(&self) -> usize {
        let size = |case: &Arc<Case>| {
            if let Case::Finite(algebra) = &**case { algebra.basis.len() } else { 0 }
        };
        self.cases.values().map(size).max().unwrap_or(0)
    }

    pub(super) fn basis(
        &mut self,
        zero: &[MPoly],
        budget: &mut Budget,
    ) -> Result<&mut Basis, Stop> {
        if !self.bases.contains_key(zero) {
            let (ring, order) = (self.embedding.ring, &self.order);
            let mut ideal = Ideal::new(ring, [&self.equations, zero].concat(), order, budget)?;
            let conditions = Ideal::new(ring, zero.to_vec(), order, budget)?;
            let members = ideal.basis(budget)?;
            self.bases.insert(zero.to_vec(), Basis { ideal, conditions, members });
        }
        Ok(self.bases.get_mut(zero).expect("it has just been made"))
    }

    fn examine(&mut self, conditions: &Conditions, budget: &mut Budget) -> Result<Case, Stop> {
        let Conditions { zero, nonzero } = conditions;
        let members = self.basis(zero, budget)?.members.clone();
        let (constraints, divisors): (Vec<Divisor>, Vec<Divisor>) = members
            .iter()
            .map(|member| Divisor::new(member, &self.bound))
            .partition(|divisor| divisor.lead.iter().all(|&e| e == 0));
        let open = |factors: &[MPoly]| factors.iter().find(|f| !nonzero.contains(f)).cloned();
        let mut split = None;
        for Divisor { poly, .. } in constraints {
            let factors = factors(&poly, budget)?;
            let Some(factor) = open(&factors) else { return Ok(Case::Empty(factors)) };
            if factors.len() > 1
                || !self.basis(zero, budget)?.conditions.contains(&[poly], budget)?[0]
            {
                split = split.or(Some(factor));
            }
        }
        if let Some(factors) = self.contradiction(conditions, budget)? {
            return Ok(Case::Empty(factors));
        } else if let Some(factor) = split {
            return Ok(Case::Split(factor));
        }
        // The basis rises, so divisors come first, and with them the least leading coefficients.
        let (mut minimal, mut leading) = (Vec::<Divisor>::new(), Vec::new());
        for divisor in divisors {
            if !minimal.iter().any(|earlier| divides(&earlier.lead, &divisor.lead)) {
                leading.extend(factors(&divisor.coefficient, budget)?);
                minimal.push(divisor);
            }
        }
        if let Some(factor) = open(&leading) {
            return Ok(Case::Split(factor));
        }
        leading.sort();
        leading.dedup();
        let leads: Vec<_> = minimal.iter().map(|divisor| divisor.lead.clone()).collect();
        Ok(match staircase(&leads, &self.bound) {
            Some(basis) => {
                Case::Finite(Algebra::new(basis, &minimal, leading, &self.bound, budget)?)
            }
            None => Case::Infinite(self.consequences(zero, members, budget)?),
        })
    }

    /// Looks for a product of strict inequalities and non-zero conditions that is in the ideal.
    fn contradiction(
        &mut self,
        conditions: &Conditions,
        budget: &mut Budget,
    ) -> Result<Option<Vec<MPoly>>, Stop> {
        let strict = self.sides.iter().filter(|side| !side.1.meets(Signs::Eq)).map(|side| &side.0);
        let units: Vec<MPoly> = strict.chain(&conditions.nonzero).cloned().collect();
        let mut candidates: Vec<&[MPoly]> = units.chunks(1).collect();
        candidates.extend((units.len() > 1).then_some(&units[..]));
        let one = self.embedding.ring.one();
        for (power, candidate) in
            (1..=POWERS).flat_map(|power| candidates.iter().map(move |c| (power, c)))
        {
            let factors = vec![*candidate; power].concat();
            if factors.len() == 1
                || factors.iter().map(MPoly::total_degree).sum::<usize>() <= TRIAL_DEGREE
            {
                let mut product = one.clone();
                for factor in &factors {
                    budget.spend(20 * product.size() * factor.size())?;
                    product = &product * factor;
                }
                if self.basis(&conditions.zero, budget)?.ideal.contains(&[product], budget)?[0] {
                    return Ok(Some(factors));
                }
            }
        }
        Ok(None)
    }

    /// The linear members of the basis, if they are news, and the side conditions in the ideal.
    fn consequences(
        &mut self,
        zero: &[MPoly],
        mut members: Vec<MPoly>,
        budget: &mut Budget,
    ) -> Result<Vec<MPoly>, Stop> {
        members.retain(|member| member.total_degree() == 1);
        if members.len()
            <= self.equations.iter().chain(zero).filter(|e| e.total_degree() == 1).count()
        {
            members.clear();
        }
        let sides: Vec<MPoly> = self.sides.iter().map(|side| side.0.clone()).collect();
        let inside = self.basis(zero, budget)?.ideal.contains(&sides, budget)?;
        members.extend(sides.into_iter().zip(inside).filter(|side| side.1).map(|side| side.0));
        Ok(members)
    }
}
