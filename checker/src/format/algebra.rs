//! The data of the rules about ideals. See `algebra.md` and `polar.md` in `docs/calculus/`.

use serde::{Deserialize, Serialize};

use super::StepId;
use crate::arithmetic::{Integer, Poly, Rational, Var};

/// The lower and the upper end.
pub type Interval = (Rational, Rational);

/// The product of `scale` and `poly` is a sum of cofactors times earlier members.
/// The members are the hypotheses and then the polynomials of the lines.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Combination {
    pub scale: Vec<Poly>,
    pub poly: Poly,
    pub cofactors: Vec<(u32, Poly)>,
}

/// Where the hypotheses vanish and no scale does, the members named by `conclusions` vanish.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ideal {
    pub hypotheses: Vec<Poly>,
    pub lines: Vec<Combination>,
    pub conclusions: Vec<u32>,
}

/// A quotient algebra in `vars`, over the rational functions of the other variables.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Quotient {
    pub vars: Vec<Var>,
    pub basis: Vec<Poly>,
    /// The factors of the matrices' common denominator.
    pub denominator: Vec<Poly>,
    /// Row `j` of matrix `i` has the coordinates of `denominator * vars[i] * basis[j]`.
    pub matrices: Vec<Vec<Vec<Poly>>>,
}

/// A condition for a formula to have `at_least` distinct solutions in the algebra's variables.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hermite {
    /// It turns the formula into a conjunction of atoms, with the border relations among them.
    pub premise: StepId,
    pub algebra: Quotient,
    pub at_least: u32,
    /// Whether a form without listed minors may have its signature read from its leading minors.
    /// Minors that are so used, and listed ones always, are excepted.
    pub generic: bool,
    /// For each form in turn, its leading minors, unless the checker is to work them out.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub minors: Vec<Option<Minors>>,
}

/// A finite system with a solution on each connected component of an algebraic set.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Critical {
    pub centre: Vec<Integer>,
    /// For one equation: it derives equations for the critical points of the nearby level sets.
    pub limits: Option<StepId>,
}

/// All solutions of a system, as a rational univariate representation, and the real ones in boxes.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Solutions {
    pub system: Vec<Poly>,
    /// Members whose leading monomials bound the number of complex solutions.
    pub lines: Vec<Combination>,
    /// How many of the lines are exact. The others hold modulo `modulus`.
    pub exact: u32,
    pub modulus: Integer,
    pub multiple: Option<Multiple>,
    /// A linear polynomial in the system's variables, whose values are the roots of `eliminant`.
    pub form: Poly,
    /// In variable 0, like the numerators of the values.
    pub eliminant: Poly,
    /// Those of the variables, in their order, and then those of further monomials.
    pub values: Vec<Value>,
    /// For Descartes' rule on the eliminant.
    pub cuts: Vec<Rational>,
    pub points: Vec<RealPoint>,
}

/// A quotient of a system's algebra, and independent nilpotent elements of it. There are at least
/// so many fewer distinct solutions than solutions with multiplicity.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Multiple {
    pub algebra: Quotient,
    pub nilpotents: Vec<Poly>,
}

/// `Value(monomial, numerator, scale)`: the monomial has the value `numerator / (scale * w')`,
/// where `w` is the eliminant.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Value(pub Poly, pub Poly, pub Integer);

/// An interval around a real root of the eliminant, and a box around the solution there.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RealPoint {
    pub root: Interval,
    pub coordinates: Vec<Interval>,
}

/// The problem `exists vars. equations = 0`, in coordinates in which it has finite polar systems.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Polar {
    pub vars: Vec<Var>,
    pub equations: Vec<Poly>,
    /// The change of coordinates: in turn, each variable is replaced by itself plus a polynomial.
    pub shears: Vec<(Var, Poly)>,
    /// Values of the parameters at which the leading forms are examined.
    pub point: Vec<(Var, Integer)>,
    /// For each polar variety: further members of its ideal, and a degree in which the leading
    /// forms generate every monomial.
    pub noether: Vec<(Vec<Combination>, u32)>,
}

/// The leading minors of the matrix with the entries `scales[i] * scales[j] * form[i][j]`, divided
/// by the magnitude of `divisor` and by the square of each of `roots`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Minors {
    pub scales: Vec<Poly>,
    pub divisor: Integer,
    pub roots: Vec<Poly>,
    /// By rising size, each a constant times a polynomial.
    pub minors: Vec<(Integer, Poly)>,
}
