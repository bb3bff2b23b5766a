//! Clause learning over the simplex method, on the linear abstraction of a formula.

mod candidate;
mod intervals;
mod refine;

use certqe_check::arithmetic::Signs;
use certqe_check::format::StepId;
use certqe_check::language::{Arena, Formula};

pub use self::candidate::Candidate;
use super::certify;
use super::encode::{Encoding, Meaning};
use super::lemma::Lemma;
use super::sat::Lit;
use super::simplex::{Bound, Farkas, Side, Value};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::Rat;
use crate::algebra::real::Model;
use crate::proof::{Proof, Rewrite};

/// Where a search has come to rest.
pub enum Status {
    /// `Search::refutation` has the proof.
    Unsat,
    Sat(Model),
    /// The abstraction has a solution that is not known to be one of the formula.
    Abstract(Candidate),
}

/// A search that can be resumed with more work.
pub struct Search {
    formula: Formula,
    pub encoding: Encoding,
    /// How much of the trail the simplex method has seen.
    asserted: usize,
    /// The work spent on propagating intervals.
    interval_work: u64,
}

impl Search {
    /// Quantified parts of the formula count as propositions.
    pub fn new(arena: &mut Arena, formula: Formula) -> Search {
        let mut encoding = Encoding::default();
        encoding.assert(arena, formula);
        let mut search = Search { formula, encoding, asserted: 0, interval_work: 0 };
        search.first_lemmas(arena);
        search.encoding.presolve();
        search.encoding.sat.probe();
        search
    }

    pub fn run(&mut self, arena: &Arena, budget: &mut Budget) -> Result<Status, Stop> {
        let status = self.run_assuming(arena, budget, &[])?;
        Ok(status.unwrap_or_else(|_| unreachable!("nothing is assumed")))
    }

    /// The inner error is a part of the assumptions that cannot hold together.
    pub fn run_assuming(
        &mut self,
        arena: &Arena,
        budget: &mut Budget,
        assumptions: &[Lit],
    ) -> Result<Result<Status, Vec<Lit>>, Stop> {
        loop {
            let Encoding { sat, simplex, .. } = &mut self.encoding;
            budget.charge(std::mem::take(&mut sat.work) + std::mem::take(&mut simplex.work));
            budget.spend(60)?;
            sat.propagate();
            if sat.refutation.is_some() {
                return Ok(Ok(Status::Unsat));
            } else if sat.restart() {
                continue;
            }
            let conflict = match self.assert_bounds() {
                Ok(()) => self.encoding.simplex.check(budget)?,
                Err(farkas) => Some(farkas),
            };
            let sat = &mut self.encoding.sat;
            if let Some(farkas) = conflict {
                sat.add_conflict(
                    farkas.iter().map(|term| !term.0).collect(),
                    Lemma::Farkas(farkas),
                );
            } else if let Some(&lit) = assumptions.get(sat.level()) {
                if sat.value(lit) == Some(false) {
                    return Ok(Err([sat.causes(lit), vec![lit]].concat()));
                }
                sat.decide(lit);
            } else if let Some(lit) = sat.suggest() {
                let lit = self.agreeing(lit);
                self.encoding.sat.decide(lit);
            } else {
                return Ok(Ok(self.examine(arena)));
            }
        }
    }

    /// Brings the bounds up to date with the trail.
    fn assert_bounds(&mut self) -> Result<(), Farkas> {
        let Encoding { sat, simplex, meanings, .. } = &mut self.encoding;
        self.asserted = self.asserted.min(sat.stable_prefix());
        simplex.undo(self.asserted);
        while let Some(&reason) = sat.trail().get(self.asserted) {
            if let Meaning::AtMost(column, limit) = &meanings[reason.var()] {
                let (side, value) = match reason.is_positive() {
                    true => (Side::Upper, limit.clone()),
                    false => (Side::Lower, Value(limit.0.clone(), &limit.1 + &Rat::ONE)),
                };
                simplex.restrict(*column, side, Bound { value, reason }, self.asserted)?;
            }
            self.asserted += 1;
        }
        Ok(())
    }

    /// An atom is decided as it stands at the present values, since that costs no pivot.
    fn agreeing(&mut self, lit: Lit) -> Lit {
        let Encoding { simplex, meanings, .. } = &mut self.encoding;
        Lit::positive(lit.var()).when(match &meanings[lit.var()] {
            Meaning::Opaque => lit.is_positive(),
            Meaning::AtMost(column, limit) => simplex.value(*column) <= limit,
            Meaning::Equal(column, value) => simplex.value(*column) == value,
        })
    }

    /// Adds the lemma, proved by a step, that these literals of the formula do not all hold.
    pub fn exclude(&mut self, literals: &[Formula], step: StepId) {
        let clause = literals.iter().map(|literal| !self.encoding.lits[literal]).collect();
        self.encoding.sat.add(clause, Lemma::Proved(step));
    }

    /// After `Status::Unsat`: that the formula is false.
    pub fn refutation(&self, proof: &mut Proof) -> Rewrite {
        let empty = self.encoding.sat.refutation.expect("it is refuted");
        certify::refutation(&self.encoding, proof, self.formula, empty)
    }
}

/// The weak sign of `x - bound`, for a bound on this side of `x`.
fn within(side: Side) -> Signs {
    if side == Side::Lower { Signs::Ge } else { Signs::Le }
}

/// The greatest multiple of `2^-bits` below a number, or the least above it. It may be the number.
fn round(value: &Rat, bits: i64, side: Side) -> Rat {
    match side {
        Side::Lower => Rat::from(value.shifted(bits).floor()).shifted(-bits),
        Side::Upper => -&round(&-value, bits, Side::Lower),
    }
}
