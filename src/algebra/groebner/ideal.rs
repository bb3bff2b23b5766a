//! Ideals of polynomials over the rationals.

use super::cofactors::Chain;
use super::fields::{Fields, Primes};
use super::lift::{Fractions, reconstruct};
use super::monomial::Order;
use super::trace::{Slot, Trace};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::{MPoly, Ring};

/// An ideal with a Gröbner basis, of which only what is asked for is lifted to the rationals.
///
/// Its answers are right unless all of many primes are unlucky. A chain proves them.
pub struct Ideal {
    pub generators: Vec<MPoly>,
    pub trace: Trace,
    pub primes: Primes,
}

impl Ideal {
    /// The order must have every variable of the generators, and of all that is asked later.
    pub fn new(
        ring: Ring,
        generators: Vec<MPoly>,
        order: &Order,
        budget: &mut Budget,
    ) -> Result<Ideal, Stop> {
        let mut primes = Primes::for_input(&generators);
        let trace = Trace::learn(ring, &generators, order, &mut primes, budget)?;
        Ok(Ideal { generators, trace, primes })
    }

    /// The coefficients of some slots.
    pub fn fractions(
        &mut self,
        slots: &[Slot],
        budget: &mut Budget,
    ) -> Result<Vec<Fractions>, Stop> {
        let (trace, plan) = (&self.trace, self.trace.plan(slots.iter().copied()));
        let image = |fields: Fields, _: &[bool]| {
            let image = trace.replay(&plan, fields.into())?;
            Some(slots.iter().map(|&slot| image.coefficients(slot).to_vec()).collect())
        };
        reconstruct(slots.len(), plan.work, &mut self.primes, budget, image)
    }

    /// Each slot times the least positive integer that clears its denominators.
    pub fn lift(&mut self, slots: &[Slot], budget: &mut Budget) -> Result<Vec<MPoly>, Stop> {
        let lifted = slots.iter().zip(self.fractions(slots, budget)?);
        Ok(lifted.map(|(&slot, f)| self.trace.polynomial(slot, f.numerators)).collect())
    }

    /// The reduced basis, by rising leading monomial.
    pub fn basis(&mut self, budget: &mut Budget) -> Result<Vec<MPoly>, Stop> {
        self.eliminant(0, budget)
    }

    /// The members of the reduced basis without the first `count` variables of the order. If those
    /// are whole blocks, they generate the elimination ideal.
    pub fn eliminant(&mut self, count: usize, budget: &mut Budget) -> Result<Vec<MPoly>, Stop> {
        let mut slots = self.trace.reduced_basis(budget)?;
        slots
            .retain(|&slot| self.trace.monomials(slot).all(|m| m[..count].iter().all(|&e| e == 0)));
        self.lift(&slots, budget)
    }

    /// Whether each polynomial is a member.
    pub fn contains(&mut self, polys: &[MPoly], budget: &mut Budget) -> Result<Vec<bool>, Stop> {
        let slots = self.trace.normal_forms(polys, budget)?;
        Ok(slots.into_iter().map(|slot| self.trace.monomials(slot).len() == 0).collect())
    }

    /// A chain with the leading monomials of a basis, which bounds the number of solutions.
    /// The order must be graded.
    pub fn bounding_chain(&mut self, budget: &mut Budget) -> Result<Chain, Stop> {
        self.trace.bounding_chain(self.generators.len(), &mut self.primes, budget)
    }

    /// A chain whose last lines are these members, which must not be zero.
    pub fn derive(&mut self, members: &[MPoly], budget: &mut Budget) -> Result<Chain, Stop> {
        let slots = self.trace.normal_forms(members, budget)?;
        assert!(
            slots.iter().all(|&slot| self.trace.monomials(slot).len() == 0),
            "they are members"
        );
        let members: Vec<(Slot, &MPoly)> = slots.into_iter().zip(members).collect();
        self.trace.chain(self.generators.len(), &members, &mut self.primes, budget)
    }
}

/// The reduced basis, in the graded order of `variables`, of the saturation by `poly`.
/// It is found by Rabinowitsch's trick, for which `spare` is a variable that nothing else uses.
pub fn saturate(
    generators: &[MPoly],
    poly: &MPoly,
    variables: &[usize],
    spare: usize,
    budget: &mut Budget,
) -> Result<Vec<MPoly>, Stop> {
    let ring = poly.ring();
    let inverse = &(poly * &ring.variable(spare)) - &ring.one();
    let order = Order::blocks(&[&[spare], variables]);
    Ideal::new(ring, [generators, &[inverse]].concat(), &order, budget)?.eliminant(1, budget)
}
