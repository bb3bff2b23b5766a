//! The data of a proof by cells. Its polynomials are its own: their variable `k` is level `k`.

use serde::{Deserialize, Serialize};

use super::StepId;
use crate::arithmetic::{Integer, Poly, Rational, Var};
use crate::language::Formula;

/// A place in `Cells::polynomials`.
pub type Local = u32;

/// Factors with their exponents.
pub type Factors = Vec<(Local, u32)>;

/// Under `assumption`, the prenex formula `problem` is equivalent to `answer`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cells {
    pub assumption: Formula,
    pub problem: Formula,
    pub answer: Formula,
    /// The variable of each level: the free ones, then the prefix.
    pub order: Vec<Var>,
    /// Whether sections of the free levels may be left out, and their polynomials excepted.
    pub generic: bool,
    pub polynomials: Vec<Poly>,
    /// The factors of atoms and of coefficients, which are looked up by their product.
    pub products: Vec<Factors>,
    pub resultants: Vec<Resultant>,
    pub top: Subtree,
    pub lines: Vec<Line>,
}

/// The resultant of two polynomials is a non-zero constant times a product.
/// A polynomial paired with itself stands with its derivative.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Resultant {
    pub of: (Local, Local),
    pub factors: Factors,
    /// With the constant, the identity is checked on a grid. Without, both sides are expanded.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constant: Option<Integer>,
}

/// What is shown about the cylinder over one cell.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Subtree {
    /// These settle the matrix or, above an `Answer`, falsify the assumption.
    Leaf(Vec<Reading>),
    /// These settle the answer, and the problem has the same value: by a leaf or a line.
    Answer(Vec<Reading>, Body),
    /// A place in `Cells::lines`.
    Line(u32),
}

/// A subtree below an `Answer`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Body {
    Leaf(Vec<Reading>),
    Line(u32),
    /// A premise of the enclosing `Boundary` step decides the problem at the sample.
    Sample,
}

/// Something to be read off at a sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Reading {
    /// The sign of a polynomial.
    S(Local),
    /// The position among the roots of a polynomial.
    P(Local),
}

/// The real line above a sample.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Line {
    /// Distinct numbers, in rising order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub roots: Vec<Root>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fibres: Vec<Fibre>,
    pub stretches: Vec<Stretch>,
}

/// A real number on a line.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Root {
    At(Rational),
    /// The root, between these two, of the one fibre that lists it.
    In(Rational, Rational),
    /// The root, between these two, of a polynomial that divides every fibre that lists it.
    Of(Local, Rational, Rational),
}

/// All the real roots of a polynomial over the sample.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Fibre {
    pub poly: Local,
    /// Places in `Line::roots`, in rising order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub roots: Vec<u32>,
    /// A common divisor of the polynomial and its derivative. It is divided out first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub repeated: Option<Local>,
    /// Why there are no further roots. Without it, the degree must show that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub count: Option<Count>,
}

/// A bound on the number of distinct real roots.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Count {
    /// Cut points in rising order, for Descartes' rule of signs.
    Descartes(Vec<Rational>),
    /// A Sturm sequence, from its third member on.
    Sturm(Vec<Local>),
}

/// A root of a polynomial: the polynomial, and a place in `Line::roots`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bound(pub Local, pub u32);

/// A root or an open interval of a line, and what is shown above it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Stretch {
    Section(Bound, Subtree),
    /// The lower bound, the sample and the upper bound.
    Sector(Option<Bound>, Rational, Option<Bound>, Subtree),
}

/// A proof by cells whose problem is constant wherever no `boundary` polynomial vanishes.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Boundary {
    pub system: System,
    pub boundary: Vec<Local>,
    /// A polynomial that grows with the bound variables, and why it is at most zero.
    pub gauge: (Poly, StepId),
    /// For each subset of the inequalities: a closed condition on its critical points, and why
    /// that fails where the subset vanishes.
    pub strata: Vec<(StepId, StepId)>,
    /// Values of the free levels, and the steps that decide the problem there.
    pub samples: Vec<(Vec<Rational>, StepId)>,
    pub cells: Cells,
}

/// The equations are zero, and the inequalities positive. Their constant factors are the weights.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct System {
    pub equations: Vec<Poly>,
    pub inequalities: Vec<Poly>,
}

impl Root {
    /// The ends of its interval. A rational is both.
    pub(crate) fn ends(&self) -> (&Rational, &Rational) {
        match self {
            Root::At(value) => (value, value),
            Root::In(low, high) | Root::Of(_, low, high) => (low, high),
        }
    }
}

impl Bound {
    pub fn poly(self) -> Local {
        self.0
    }

    pub fn place(self) -> u32 {
        self.1
    }
}

impl Stretch {
    pub fn is_section(&self) -> bool {
        matches!(self, Stretch::Section(..))
    }

    pub fn subtree(&self) -> &Subtree {
        let (Stretch::Section(_, subtree) | Stretch::Sector(.., subtree)) = self;
        subtree
    }

    pub(crate) fn lower(&self) -> Option<Bound> {
        let (lower, _) = self.bounds();
        lower
    }

    pub(crate) fn upper(&self) -> Option<Bound> {
        let (_, upper) = self.bounds();
        upper
    }

    /// The lower and the upper bound. A section is both.
    pub fn bounds(&self) -> (Option<Bound>, Option<Bound>) {
        match *self {
            Stretch::Section(bound, _) => (Some(bound), Some(bound)),
            Stretch::Sector(lower, _, upper, _) => (lower, upper),
        }
    }
}
