//! The steps of a proof. `docs/calculus/` says what each one establishes.

use super::*;

/// Declares the steps, each by the name of its rule and its arguments.
macro_rules! steps {
    ($($rule:ident $arguments:tt,)*) => {
        data!(pub enum Step { $($rule $arguments,)* });

        impl Step {
            /// The name of the rule.
            pub fn rule(&self) -> &'static str {
                match self {
                    $(Step::$rule { .. } => stringify!($rule),)*
                }
            }
        }
    };
}

steps! {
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

data! {
    /// A step's place in the list. A step refers only to earlier ones.
    #[derive(Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
    #[serde(transparent)]
    pub struct StepId(pub u32);

    /// Under `assume`, `left` and `right` agree in every case of `split`.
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

    /// A constant times a polynomial is a sum of products.
    pub struct Identity(pub Integer, pub PolyId, pub Vec<Product>);

    /// A constant times powers of polynomials.
    pub struct Product(pub Integer, pub Vec<(PolyId, u32)>);

    /// Which elimination set a virtual substitution uses.
    #[derive(Copy, PartialEq, Eq)]
    pub enum TestPoints {
        /// Minus infinity and the left ends of the atoms' intervals.
        Lower,
        /// Plus infinity and the right ends.
        Upper,
        /// The roots of this conjunct, an equation.
        Gauss(Formula),
    }

    /// A real root of `a*x^2 + b*x + c`, by the sign that the slope `2*a*x + b` has there.
    #[derive(Copy, PartialEq, Eq, PartialOrd, Ord)]
    pub enum RootSpec {
        /// `-c / b`, where `a = 0` and `b` has one of these signs, of which none is zero.
        Linear(Signs),
        /// `(-b + sqrt(b^2 - 4*a*c)) / 2*a`, where `a` is not zero.
        Rising,
        /// `(-b - sqrt(b^2 - 4*a*c)) / 2*a`, where `a` is not zero.
        Falling,
    }

    /// A side is `Lt` for the left, `Gt` for the right, and `Eq` for neither.
    #[derive(Copy, PartialEq, Eq, PartialOrd, Ord)]
    pub enum TestPoint {
        /// Far enough out on one side.
        Infinity(Signs),
        /// A root, or close enough to it on one side.
        Near(PolyId, RootSpec, Signs),
    }
}
