//! What a method is asked, and what it gives back.

use certqe_check::Kind;
use certqe_check::language::Formula;

use crate::algebra::real::Model;
use crate::proof::{Finished, Rewrite};

/// A formula to be freed of its quantifiers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Goal {
    pub formula: Formula,
    /// A quantifier-free formula whose conjuncts may be assumed.
    pub context: Formula,
    /// Its answer goes under no quantifier, so it may have exceptions and indexed roots.
    pub outermost: bool,
}

#[derive(Clone)]
pub struct Outcome {
    pub rewrite: Rewrite,
    /// If models are wanted and the goal is a true existential sentence: the values that matter.
    pub model: Model,
    /// The answer is as short as cells can make it.
    pub polished: bool,
}

impl From<Rewrite> for Outcome {
    fn from(rewrite: Rewrite) -> Outcome {
        Outcome { rewrite, model: Model::new(), polished: false }
    }
}

/// What the solver claims, before any check.
pub struct Solved {
    pub kind: Kind,
    /// In the arena of `finished`: the answer, the equations of the model, or false.
    pub formula: Formula,
    pub model: Model,
    pub finished: Finished,
}
