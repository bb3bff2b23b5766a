//! What a step proves. See "Facts" in `docs/calculus/README.md`.

use std::collections::BTreeSet;

use crate::language::{Arena, Formula, PolyId};
use crate::work::{Metered, paid};

/// Wherever the assumptions hold and nothing in `except` vanishes, `left` and `right` agree.
#[derive(Clone)]
pub struct Fact {
    pub(super) assumptions: BTreeSet<Formula>,
    /// Non-zero polynomials.
    pub(super) except: BTreeSet<PolyId>,
    pub(super) left: Formula,
    pub(super) right: Formula,
}

impl Fact {
    pub(super) fn new(left: Formula, right: Formula) -> Fact {
        Fact { assumptions: BTreeSet::new(), except: BTreeSet::new(), left, right }
    }

    /// A fact about other sides, with the same assumptions and exceptions.
    pub(super) fn with_sides(&self, left: Formula, right: Formula) -> Metered<Fact> {
        let assumptions = paid(&self.assumptions)?.copied().collect();
        let except = paid(&self.except)?.copied().collect();
        Ok(Fact { assumptions, except, left, right })
    }

    /// Assumes the conjuncts of these formulas too.
    pub(super) fn assuming(mut self, arena: &Arena, given: &[Formula]) -> Metered<Fact> {
        for formula in given {
            self.assumptions.extend(paid(arena.conjuncts(formula))?);
        }
        Ok(self)
    }

    /// R, if the fact is B ⊢ true ≡ R, where each member of B is a conjunct of one of `given`.
    pub(super) fn consequence(&self, arena: &Arena, given: &[Formula]) -> Metered<Option<Formula>> {
        if self.left != Formula::TRUE || !self.except.is_empty() {
            return Ok(None);
        }
        let mut granted: BTreeSet<Formula> = BTreeSet::new();
        for formula in paid(given)? {
            granted.extend(paid(arena.conjuncts(formula))?);
        }
        if !self.assumptions.is_subset(&granted) {
            return Ok(None);
        }
        Ok(Some(self.right))
    }

    pub fn assumptions(&self) -> &BTreeSet<Formula> {
        &self.assumptions
    }

    pub fn except(&self) -> &BTreeSet<PolyId> {
        &self.except
    }

    pub fn sides(&self) -> (Formula, Formula) {
        (self.left, self.right)
    }
}
