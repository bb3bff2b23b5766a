//! The certificate format: plain data, of which nothing is believed until a rule has checked it.
//!
//! An unknown field makes a text unreadable. The tuples are tuples in the text too.

mod algebra;
mod cells;
mod steps;

use serde::{Deserialize, Serialize};

pub use self::algebra::{
    Combination, Critical, Hermite, Ideal, Interval, Minors, Multiple, Polar, Quotient, RealPoint,
    Solutions, Value,
};
pub use self::cells::{
    Body, Bound, Boundary, Cells, Count, Factors, Fibre, Line, Local, Reading, Resultant, Root,
    Stretch, Subtree, System,
};
pub use self::steps::{
    CaseSplit, Identity, Product, RootSpec, Step, StepId, TestPoint, TestPoints,
};
use crate::arithmetic::{Poly, Var};
use crate::language::{Formula, Node, Statement};

/// The version that this release writes.
pub const VERSION: u32 = 1;

/// A whole certificate. See `docs/calculus/format.md`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename = "Certificate", deny_unknown_fields)]
pub struct Document {
    pub version: u32,
    pub statement: Statement,
    pub conclusion: Conclusion,
    /// Distinct polynomials.
    pub polynomials: Vec<Poly>,
    /// Distinct formulas in normal form, starting with `true` and `false`.
    pub formulas: Vec<Node>,
    pub steps: Vec<Step>,
}

/// Which steps speak of the statement, and what they are to show.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Conclusion {
    /// Both bounds of the problem are equivalent to one quantifier-free formula.
    Answer { lower: StepId, upper: StepId },
    /// The same, with terms for the outermost quantified variables.
    Witnessed { lower: StepId, upper: StepId, witnesses: Witnesses },
    /// The existential closure of the upper bound is false.
    Unsat(StepId),
    /// The existential closure of the lower bound, with an equation for each free variable, is true.
    Sat { model: Vec<Formula>, step: StepId },
    /// The step turns the problem into equations. These are its solutions, or its critical points.
    Points { step: StepId, critical: Option<Critical>, solutions: Box<Solutions> },
    /// Step `k` says where the problem's block has exactly `k` solutions; the last, at least `k`.
    Classify(Vec<StepId>),
    /// The problem is reduced to its polar systems. The step frees them of their quantifiers;
    /// with none, the answer is the condition on their signatures.
    Polar(Box<Polar>, Option<StepId>),
}

/// The data of an answer's witnesses. Each step named in it shows an implication.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Witnesses {
    /// Whether they falsify a universal problem, rather than satisfy an existential one.
    pub counterexample: bool,
    pub cases: Vec<Case>,
    /// Wherever the answer says that there is a witness, some guard holds.
    pub cover: StepId,
}

/// Its stages take the variables out of the matrix one by one, until `guard` implies what is left.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub stages: Vec<Stage>,
    pub guard: Formula,
    pub step: StepId,
}

/// `body` implies what is left, and gives way to its instance at `value`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    pub var: Var,
    pub value: Assigned,
    pub body: Formula,
    pub step: StepId,
}

/// The value of a witness.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Assigned {
    /// The rational number or the indexed root that this equation names.
    Exactly(Formula),
    Point(TestPoint),
}
