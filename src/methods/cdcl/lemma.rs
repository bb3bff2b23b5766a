//! The reasons for the clauses that are given to the search.

use certqe_check::format::StepId;
use certqe_check::language::{Formula, PolyId};

use super::simplex::Farkas;

/// Why a clause holds.
pub enum Lemma {
    /// It is the problem itself.
    Problem,
    /// A conjunction implies its operand at this place.
    Conjunct(Formula, usize),
    /// A disjunction implies one of its operands.
    Disjunction(Formula),
    /// A polynomial has exactly one sign.
    Trichotomy,
    Farkas(Farkas),
    /// The first polynomial is the product of the others.
    Product(PolyId, [PolyId; 2]),
    /// Another method has proved it.
    Proved(StepId),
    /// It binds only under an assumption of the search, which no clause implies.
    Guess,
}
