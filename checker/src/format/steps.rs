//! The steps of a proof. `docs/calculus/` says what each one establishes.

use serde::{Deserialize, Serialize};

use super::{Boundary, Cells, Hermite, Ideal};
use crate::arithmetic::{Integer, Signs, Var};
use crate::language::{Connective, Formula, PolyId};

/// A rule with its arguments.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Step {
    Same(Formula),
    Reverse(StepId),
    Negate(StepId),
    Chain(StepId, Vec<StepId>),
    Replace(Connective, Formula, Vec<StepId>),
    Quantify(Vec<Var>, StepId),
    Scope { vars: Vec<Var>, inside: Formula, outside: Formula },
    Distribute(Vec<Var>, Vec<Formula>),
    Witness(Vec<Var>, Formula),
    Rename { formula: Formula, from: Var, to: Var },
    Signs(Box<CaseSplit>),
    Resolve { assume: Vec<Formula>, formula: Formula, hints: Vec<StepId> },
    Substitute { var: Var, body: Formula, points: TestPoints },
    Shift { var: Var, body: Formula, degree: u32 },
    Cells(Box<Cells>),
    Ideal(Box<Ideal>),
    Hermite(Box<Hermite>),
    Except(StepId, Formula),
    Boundary(Box<Boundary>),
}

impl Step {
    /// The name of the rule.
    pub fn rule(&self) -> &'static str {
        match self {
            Step::Same(..) => "Same",
            Step::Reverse(..) => "Reverse",
            Step::Negate(..) => "Negate",
            Step::Chain(..) => "Chain",
            Step::Replace(..) => "Replace",
            Step::Quantify(..) => "Quantify",
            Step::Scope { .. } => "Scope",
            Step::Distribute(..) => "Distribute",
            Step::Witness(..) => "Witness",
            Step::Rename { .. } => "Rename",
            Step::Signs(..) => "Signs",
            Step::Resolve { .. } => "Resolve",
            Step::Substitute { .. } => "Substitute",
            Step::Shift { .. } => "Shift",
            Step::Cells(..) => "Cells",
            Step::Ideal(..) => "Ideal",
            Step::Hermite(..) => "Hermite",
            Step::Except(..) => "Except",
            Step::Boundary(..) => "Boundary",
        }
    }
}

/// A step's place in the list. A step refers only to earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct StepId(pub u32);

/// Under `assume`, `left` and `right` agree in every case of `split`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CaseSplit {
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assume: Vec<Formula>,
    pub left: Formula,
    pub right: Formula,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub identities: Vec<Identity>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub split: Vec<Formula>,
}

/// `Identity(scale, poly, sum)`: the scale times the polynomial is the sum of the products.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Identity(pub Integer, pub PolyId, pub Vec<Product>);

/// `Product(constant, powers)`: the constant times polynomials to their exponents.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Product(pub Integer, pub Vec<(PolyId, u32)>);

/// Which elimination set a virtual substitution uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TestPoints {
    /// Minus infinity and the left ends of the atoms' intervals.
    Lower,
    /// Plus infinity and the right ends.
    Upper,
    /// The roots of this conjunct, an equation.
    Gauss(Formula),
}

/// A real root of `a*x^2 + b*x + c`, by the sign that the slope `2*a*x + b` has there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum RootSpec {
    /// `-c / b`, where `a = 0` and `b` has one of these signs, of which none is zero.
    Linear(Signs),
    /// `(-b + sqrt(b^2 - 4*a*c)) / 2*a`, where `a` is not zero.
    Rising,
    /// `(-b - sqrt(b^2 - 4*a*c)) / 2*a`, where `a` is not zero.
    Falling,
}

/// A side is `Lt` for the left, `Gt` for the right, and `Eq` for neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum TestPoint {
    /// Far enough out on one side.
    Infinity(Signs),
    /// A root, or close enough to it on one side.
    Near(PolyId, RootSpec, Signs),
}
