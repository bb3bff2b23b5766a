//! Subproblems for virtual substitution.

use certqe_check::arithmetic::Var;
use certqe_check::language::Formula;

use crate::proof::Rewrite;

/// The kinds of step, from the one that always pays to the one that least often does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// An equation gives the variable as a polynomial in the others.
    Definition,
    /// At most one test point is finite, or all exponents shrink.
    Harmless,
    LinearGauss,
    Linear,
    QuadraticGauss,
    Quadratic,
}

/// One step on an existential block.
pub struct Substitution {
    pub rewrite: Rewrite,
    /// The variable that it eliminates, or lowers in degree.
    pub var: Var,
    /// A formula that determines that variable, once the other variables have values.
    pub determined_by: Formula,
}
