//! The reasons for which a certificate is rejected.

use std::fmt::{self, Display, Formatter};

use crate::{arithmetic::Var, format::Local, limits::*};

pub type Result<T, E = Fault> = std::result::Result<T, E>;

macro_rules! faults {
    ($($name:ident $({ $($field:ident: $kind:ty),* })? => $message:literal,)*) => {
        /// A side condition that does not hold. `docs/calculus/` has each under its rule.
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Fault {
            $(#[doc = $message] $name $({ $($field: $kind),* })?,)*
        }

        impl Display for Fault {
            fn fmt(&self, f: &mut Formatter) -> fmt::Result {
                match self {
                    $(Fault::$name $({ $($field),* })? => write!(f, $message),)*
                }
            }
        }
    };
}

faults! {
    NoSuchEntry => "it refers to an entry that is not in its table, or not before it",
    NotNormal => "a table has an entry twice, out of order, or not in normal form",
    TooDeep => "it is past the limit of {MAX_NESTING} on nesting",
    TooLarge => "it is past the limit on the solutions, inequalities or forms of one count",
    TooPrecise => "it is past the limit of {MAX_PRECISION} bits on precision",
    TooMuchWork => "it is past the limit on the work of one task",

    OtherProblem => "it is about another problem",
    OtherAssumption => "it rests on an assumption that was not given",
    BadStatement => "the variables are ill listed or ill named, or a Boolean is used as a real",
    WrongConclusion => "the concluding step does not prove the claim",
    QuantifierLeft => "a formula that must be quantifier-free is not",
    StrayVariable { var: Var } => "variable {var} occurs where it is not among the free variables",
    OpenAssumption { formula: u32 } => "the conclusion still assumes formula {formula}",
    ExceptionInDecision => "a decision cannot have exceptions",
    BadWitness => "a witness gives a value twice, to a variable that is not its own, or no number",
    BadModel => "the model does not give each free variable one value",

    BrokenChain { link: usize } => "link {link} does not start where the one before it ends",
    NotAnOperand { premise: usize } => "premise {premise} rewrites what is not an operand",
    BoundInAssumption { var: Var } => "variable {var} is quantified, but an assumption mentions it",
    BoundInException { var: Var } => "variable {var} is quantified, but an exception mentions it",
    LeavesScope { var: Var } => "a formula with variable {var} is moved across its quantifier",
    NotFresh { var: Var } => "variable {var} is not fresh",
    Captured { var: Var } => "variable {var} is bound again inside the formula",

    FalseIdentity { identity: usize } => "identity {identity} does not hold",
    OpenCase => "in one case the two sides are not shown to agree",
    NotAConflict { hint: usize } => "hint {hint} does not refute a set of formulas",
    NotUnit { hint: usize } => "hint {hint} leaves more than one formula open",
    NoConflict => "the hints end without a conflict",

    DegreeViolation => "the variable has too high a degree",
    NotAnEquation => "the formula of a Gauss step is not an equation among the conjuncts",
    OutOfReach => "the variable occurs in an indexed root, or under a quantifier",
    NotAPower => "an exponent is not a multiple of the shift",

    BadOrder => "the order is not the free variables, then the prefix, each once",
    NotATree => "a line is used twice",
    Misplaced => "a subtree of this kind, or a polynomial, does not belong at this level",
    Unsettled => "the readings at a leaf do not settle its formula",
    WrongAnswer => "on one cell the answer does not have the problem's value",
    Gap => "the stretches do not cover the line",
    SampleOutside => "a sample is not inside its sector",
    RootInSector { poly: Local } => "polynomial {poly} has a root inside a sector that needs it",
    NotItsRoot { poly: Local } => "a bound is not among the roots of polynomial {poly}",
    MissingFibre { poly: Local } => "the roots of polynomial {poly} are not listed",
    MissingFactors => "the factors of an atom or a coefficient are not listed",
    MissingResultant { of: Local, with: Local } => "the resultant of {of} and {with} is not listed",
    MissingDiscriminant { poly: Local } => "the discriminant of polynomial {poly} is not listed",
    FalseResultant { of: Local, with: Local } => "the resultant of {of} and {with} is not as listed",

    Disorder => "roots or cut points are not in rising order",
    NotARoot { poly: Local } => "polynomial {poly} is not shown to have a listed root",
    SharedRoot => "a root of two polynomials does not name their common divisor",
    NotADivisor { poly: Local } => "a listed divisor does not divide polynomial {poly}",
    RootsLeftOut { poly: Local } => "polynomial {poly} may have more roots than are listed",
    NotSturm { poly: Local } => "the Sturm sequence of polynomial {poly} is not one",

    NotGeneric => "only the assumption that a polynomial is not zero can become an exception",
    NotAConjunction => "a formula is not a conjunction of the atoms that the rule needs",
    NotAnAlgebra => "the basis does not start with 1, or the matrices do not fit it",
    MissingRelation => "a border relation of the matrices is not among the equations",
    NotTheQuotient => "the matrices do not commute, or do not satisfy the equations",
    FalseMinors => "a form does not have the listed leading minors",

    NotInvertible => "a shear does not add to a bound variable a polynomial in the others",
    MissingPolarVariety => "the polar varieties are not all accounted for",
    NotNoether { variety: usize } => "polar variety {variety} is not shown in Noether position",

    BadCentre => "the centre does not have one coordinate for each variable",
    NotALimit => "the step does not speak of the critical points of one equation's level sets",
    OtherSystem => "the system that is solved is not the one that the claim needs",
    BadValues => "the eliminant, the modulus or a list of values or members is ill-formed",
    DegreeFall { identity: usize } => "the degree falls in identity {identity}, which is not exact",
    SolutionsLeftOut => "the system may have more solutions than are listed",
    NotNilpotent => "an element that is listed as nilpotent is not",
    NotASolution => "the listed values do not solve the system",
    NotDistinct => "the listed solutions are not shown to be distinct",
    NotInBox { point: usize } => "point {point} is not shown to lie in its box",

    NotTheSystem => "the problem is not the existential closure of the listed system",
    NotABoundary { poly: Local } => "polynomial {poly} is constant, or has a bound variable",
    Unbounded => "the solutions of the system are not shown to be bounded",
    SubsetLeftOut => "a subset of the inequalities has no stratum",
    NotALimitSet { stratum: usize } => "no closed set is shown to hold stratum {stratum}",
    BoundaryLeftOut { stratum: usize } => "stratum {stratum} may have a limit off the boundary",
    Undecided { sample: usize } => "the problem is not decided at sample {sample}",
    NotASample => "a cell is not open, or its sample is not among the decided ones",
}

impl std::error::Error for Fault {}

pub(crate) fn require(condition: bool, otherwise: Fault) -> Result<()> {
    if condition { Ok(()) } else { Err(otherwise) }
}
