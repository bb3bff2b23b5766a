//! The reasons for which a certificate is rejected.

use std::fmt::{self, Display, Formatter};

use crate::arithmetic::Var;
use crate::format::Local;
use crate::limits::{MAX_DERIVED_NESTING, MAX_NESTING, MAX_PRECISION};
use crate::work::Spent;

pub type Result<T, E = Fault> = std::result::Result<T, E>;

/// States one side condition, and the fault if it does not hold.
pub(crate) fn require(condition: bool, otherwise: Fault) -> Result<()> {
    if condition { Ok(()) } else { Err(otherwise) }
}

/// A side condition that does not hold. `docs/calculus/` has each under its rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    // The tables and the limits: `format.md`, `limits.md`.
    /// It refers to an entry that is not in its table, or not before it.
    NoSuchEntry,
    /// A table has an entry twice, out of order, or not in normal form.
    NotNormal,
    /// It is past a limit on nesting.
    TooDeep,
    /// It is past the limit on the solutions, inequalities or forms of one count.
    TooLarge,
    /// It is past the limit of `MAX_PRECISION` bits on precision.
    TooPrecise,
    /// It is past the limit on the work of one task.
    TooMuchWork,

    // The conclusion: `README.md`, `witness.md`.
    /// It is about another problem.
    OtherProblem,
    /// It rests on an assumption that was not given.
    OtherAssumption,
    /// The variables are ill listed or ill named, or a Boolean is used as a real.
    BadStatement,
    /// The concluding step does not prove the claim.
    WrongConclusion,
    /// A formula that must be quantifier-free is not.
    QuantifierLeft,
    /// Variable `var` occurs where it is not among the free variables.
    StrayVariable { var: Var },
    /// The conclusion still assumes formula `formula`.
    OpenAssumption { formula: u32 },
    /// A decision cannot have exceptions.
    ExceptionInDecision,
    /// A witness gives a value twice, to a variable that is not its own, or no number.
    BadWitness,
    /// The model does not give each free variable one value.
    BadModel,

    // Logic: `logic.md`.
    /// Link `link` does not start where the one before it ends.
    BrokenChain { link: usize },
    /// Premise `premise` rewrites what is not an operand.
    NotAnOperand { premise: usize },
    /// Variable `var` is quantified, but an assumption mentions it.
    BoundInAssumption { var: Var },
    /// Variable `var` is quantified, but an exception mentions it.
    BoundInException { var: Var },
    /// A formula with variable `var` is moved across its quantifier.
    LeavesScope { var: Var },
    /// Variable `var` is not fresh.
    NotFresh { var: Var },
    /// Variable `var` is bound again inside the formula.
    Captured { var: Var },

    // Refutation: `refutation.md`.
    /// Identity `identity` does not hold.
    FalseIdentity { identity: usize },
    /// In one case the two sides are not shown to agree.
    OpenCase,
    /// Hint `hint` does not refute a set of formulas.
    NotAConflict { hint: usize },
    /// Hint `hint` leaves more than one formula open.
    NotUnit { hint: usize },
    /// The hints end without a conflict.
    NoConflict,

    // Virtual substitution: `substitution.md`.
    /// The variable has too high a degree.
    DegreeViolation,
    /// The formula of a Gauss step is not an equation among the conjuncts.
    NotAnEquation,
    /// The variable occurs in an indexed root, or under a quantifier.
    OutOfReach,
    /// An exponent is not a multiple of the shift.
    NotAPower,

    // Cells: `cells.md`.
    /// The order is not the free variables, then the prefix, each once.
    BadOrder,
    /// A line is used twice.
    NotATree,
    /// A subtree of this kind, or a polynomial, does not belong at this level.
    Misplaced,
    /// The readings at a leaf do not settle its formula.
    Unsettled,
    /// On one cell the answer does not have the problem's value.
    WrongAnswer,
    /// The stretches do not cover the line.
    Gap,
    /// A sample is not inside its sector.
    SampleOutside,
    /// Polynomial `poly` has a root inside a sector that needs it.
    RootInSector { poly: Local },
    /// A bound is not among the roots of polynomial `poly`.
    NotItsRoot { poly: Local },
    /// The roots of polynomial `poly` are not listed.
    MissingFibre { poly: Local },
    /// The factors of an atom or a coefficient are not listed.
    MissingFactors,
    /// The resultant of `of` and `with` is not listed.
    MissingResultant { of: Local, with: Local },
    /// The discriminant of polynomial `poly` is not listed.
    MissingDiscriminant { poly: Local },
    /// The resultant of `of` and `with` is not as listed.
    FalseResultant { of: Local, with: Local },

    // Real roots: `cells.md`.
    /// Roots or cut points are not in rising order.
    Disorder,
    /// Polynomial `poly` is not shown to have a listed root.
    NotARoot { poly: Local },
    /// A root of two polynomials does not name their common divisor.
    SharedRoot,
    /// A listed divisor does not divide polynomial `poly`.
    NotADivisor { poly: Local },
    /// Polynomial `poly` may have more roots than are listed.
    RootsLeftOut { poly: Local },
    /// The Sturm sequence of polynomial `poly` is not one.
    NotSturm { poly: Local },

    // Quotient algebras: `algebra.md`, `polar.md`.
    /// Only the assumption that a polynomial is not zero can become an exception.
    NotGeneric,
    /// A formula is not a conjunction of the atoms that the rule needs.
    NotAConjunction,
    /// The algebra has ill-listed variables, matrices that do not fit its basis, or a bad entry.
    NotAnAlgebra,
    /// A border relation of the matrices is not among the equations.
    MissingRelation,
    /// The matrices do not commute, or do not satisfy the equations.
    NotTheQuotient,
    /// A form does not have the listed leading minors.
    FalseMinors,

    // Polar varieties: `polar.md`.
    /// A shear does not add to a bound variable a polynomial in the others.
    NotInvertible,
    /// The polar varieties are not all accounted for.
    MissingPolarVariety,
    /// Polar variety `variety` is not shown in Noether position.
    NotNoether { variety: usize },

    // Points: `algebra.md`.
    /// The centre does not have one coordinate for each variable.
    BadCentre,
    /// The step does not speak of the critical points of one equation's level sets.
    NotALimit,
    /// The system that is solved is not the one that the claim needs.
    OtherSystem,
    /// The eliminant, the modulus or a list of values or members is ill-formed.
    BadValues,
    /// The degree falls in identity `identity`, which is not exact.
    DegreeFall { identity: usize },
    /// The system may have more solutions than are listed.
    SolutionsLeftOut,
    /// An element that is listed as nilpotent is not.
    NotNilpotent,
    /// The listed values do not solve the system.
    NotASolution,
    /// The listed solutions are not shown to be distinct.
    NotDistinct,
    /// Point `point` is not shown to lie in its box.
    NotInBox { point: usize },

    // Boundaries: `boundary.md`.
    /// The problem is not the existential closure of the listed system.
    NotTheSystem,
    /// Polynomial `poly` is constant, or has a bound variable.
    NotABoundary { poly: Local },
    /// The solutions of the system are not shown to be bounded.
    Unbounded,
    /// A subset of the inequalities has no stratum.
    SubsetLeftOut,
    /// No closed set is shown to hold stratum `stratum`.
    NotALimitSet { stratum: usize },
    /// Stratum `stratum` may have a limit off the boundary.
    BoundaryLeftOut { stratum: usize },
    /// The problem is not decided at sample `sample`.
    Undecided { sample: usize },
    /// A cell is not open, or its sample is not among the decided ones.
    NotASample,
}

impl Display for Fault {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Fault::NoSuchEntry => {
                write!(f, "it refers to an entry that is not in its table, or not before it")
            }
            Fault::NotNormal => {
                write!(f, "a table has an entry twice, out of order, or not in normal form")
            }
            Fault::TooDeep => write!(
                f,
                "it is past the limit of {MAX_NESTING} on nesting, or of {MAX_DERIVED_NESTING} for a fact"
            ),
            Fault::TooLarge => write!(
                f,
                "it is past the limit on the solutions, inequalities or forms of one count"
            ),
            Fault::TooPrecise => {
                write!(f, "it is past the limit of {MAX_PRECISION} bits on precision")
            }
            Fault::TooMuchWork => write!(f, "it is past the limit on the work of one task"),

            Fault::OtherProblem => write!(f, "it is about another problem"),
            Fault::OtherAssumption => write!(f, "it rests on an assumption that was not given"),
            Fault::BadStatement => write!(
                f,
                "the variables are ill listed or ill named, or a Boolean is used as a real"
            ),
            Fault::WrongConclusion => write!(f, "the concluding step does not prove the claim"),
            Fault::QuantifierLeft => write!(f, "a formula that must be quantifier-free is not"),
            Fault::StrayVariable { var } => {
                write!(f, "variable {var} occurs where it is not among the free variables")
            }
            Fault::OpenAssumption { formula } => {
                write!(f, "the conclusion still assumes formula {formula}")
            }
            Fault::ExceptionInDecision => write!(f, "a decision cannot have exceptions"),
            Fault::BadWitness => write!(
                f,
                "a witness gives a value twice, to a variable that is not its own, or no number"
            ),
            Fault::BadModel => write!(f, "the model does not give each free variable one value"),

            Fault::BrokenChain { link } => {
                write!(f, "link {link} does not start where the one before it ends")
            }
            Fault::NotAnOperand { premise } => {
                write!(f, "premise {premise} rewrites what is not an operand")
            }
            Fault::BoundInAssumption { var } => {
                write!(f, "variable {var} is quantified, but an assumption mentions it")
            }
            Fault::BoundInException { var } => {
                write!(f, "variable {var} is quantified, but an exception mentions it")
            }
            Fault::LeavesScope { var } => {
                write!(f, "a formula with variable {var} is moved across its quantifier")
            }
            Fault::NotFresh { var } => write!(f, "variable {var} is not fresh"),
            Fault::Captured { var } => {
                write!(f, "variable {var} is bound again inside the formula")
            }

            Fault::FalseIdentity { identity } => write!(f, "identity {identity} does not hold"),
            Fault::OpenCase => write!(f, "in one case the two sides are not shown to agree"),
            Fault::NotAConflict { hint } => {
                write!(f, "hint {hint} does not refute a set of formulas")
            }
            Fault::NotUnit { hint } => write!(f, "hint {hint} leaves more than one formula open"),
            Fault::NoConflict => write!(f, "the hints end without a conflict"),

            Fault::DegreeViolation => write!(f, "the variable has too high a degree"),
            Fault::NotAnEquation => {
                write!(f, "the formula of a Gauss step is not an equation among the conjuncts")
            }
            Fault::OutOfReach => {
                write!(f, "the variable occurs in an indexed root, or under a quantifier")
            }
            Fault::NotAPower => write!(f, "an exponent is not a multiple of the shift"),

            Fault::BadOrder => {
                write!(f, "the order is not the free variables, then the prefix, each once")
            }
            Fault::NotATree => write!(f, "a line is used twice"),
            Fault::Misplaced => {
                write!(f, "a subtree of this kind, or a polynomial, does not belong at this level")
            }
            Fault::Unsettled => write!(f, "the readings at a leaf do not settle its formula"),
            Fault::WrongAnswer => {
                write!(f, "on one cell the answer does not have the problem's value")
            }
            Fault::Gap => write!(f, "the stretches do not cover the line"),
            Fault::SampleOutside => write!(f, "a sample is not inside its sector"),
            Fault::RootInSector { poly } => {
                write!(f, "polynomial {poly} has a root inside a sector that needs it")
            }
            Fault::NotItsRoot { poly } => {
                write!(f, "a bound is not among the roots of polynomial {poly}")
            }
            Fault::MissingFibre { poly } => {
                write!(f, "the roots of polynomial {poly} are not listed")
            }
            Fault::MissingFactors => {
                write!(f, "the factors of an atom or a coefficient are not listed")
            }
            Fault::MissingResultant { of, with } => {
                write!(f, "the resultant of {of} and {with} is not listed")
            }
            Fault::MissingDiscriminant { poly } => {
                write!(f, "the discriminant of polynomial {poly} is not listed")
            }
            Fault::FalseResultant { of, with } => {
                write!(f, "the resultant of {of} and {with} is not as listed")
            }

            Fault::Disorder => write!(f, "roots or cut points are not in rising order"),
            Fault::NotARoot { poly } => {
                write!(f, "polynomial {poly} is not shown to have a listed root")
            }
            Fault::SharedRoot => {
                write!(f, "a root of two polynomials does not name their common divisor")
            }
            Fault::NotADivisor { poly } => {
                write!(f, "a listed divisor does not divide polynomial {poly}")
            }
            Fault::RootsLeftOut { poly } => {
                write!(f, "polynomial {poly} may have more roots than are listed")
            }
            Fault::NotSturm { poly } => {
                write!(f, "the Sturm sequence of polynomial {poly} is not one")
            }

            Fault::NotGeneric => write!(
                f,
                "only the assumption that a polynomial is not zero can become an exception"
            ),
            Fault::NotAConjunction => {
                write!(f, "a formula is not a conjunction of the atoms that the rule needs")
            }
            Fault::NotAnAlgebra => write!(
                f,
                "the algebra has ill-listed variables, matrices that do not fit its basis, or a bad entry"
            ),
            Fault::MissingRelation => {
                write!(f, "a border relation of the matrices is not among the equations")
            }
            Fault::NotTheQuotient => {
                write!(f, "the matrices do not commute, or do not satisfy the equations")
            }
            Fault::FalseMinors => write!(f, "a form does not have the listed leading minors"),

            Fault::NotInvertible => {
                write!(f, "a shear does not add to a bound variable a polynomial in the others")
            }
            Fault::MissingPolarVariety => {
                write!(f, "the polar varieties are not all accounted for")
            }
            Fault::NotNoether { variety } => {
                write!(f, "polar variety {variety} is not shown in Noether position")
            }

            Fault::BadCentre => {
                write!(f, "the centre does not have one coordinate for each variable")
            }
            Fault::NotALimit => write!(
                f,
                "the step does not speak of the critical points of one equation's level sets"
            ),
            Fault::OtherSystem => {
                write!(f, "the system that is solved is not the one that the claim needs")
            }
            Fault::BadValues => {
                write!(f, "the eliminant, the modulus or a list of values or members is ill-formed")
            }
            Fault::DegreeFall { identity } => {
                write!(f, "the degree falls in identity {identity}, which is not exact")
            }
            Fault::SolutionsLeftOut => {
                write!(f, "the system may have more solutions than are listed")
            }
            Fault::NotNilpotent => write!(f, "an element that is listed as nilpotent is not"),
            Fault::NotASolution => write!(f, "the listed values do not solve the system"),
            Fault::NotDistinct => write!(f, "the listed solutions are not shown to be distinct"),
            Fault::NotInBox { point } => write!(f, "point {point} is not shown to lie in its box"),

            Fault::NotTheSystem => {
                write!(f, "the problem is not the existential closure of the listed system")
            }
            Fault::NotABoundary { poly } => {
                write!(f, "polynomial {poly} is constant, or has a bound variable")
            }
            Fault::Unbounded => {
                write!(f, "the solutions of the system are not shown to be bounded")
            }
            Fault::SubsetLeftOut => write!(f, "a subset of the inequalities has no stratum"),
            Fault::NotALimitSet { stratum } => {
                write!(f, "no closed set is shown to hold stratum {stratum}")
            }
            Fault::BoundaryLeftOut { stratum } => {
                write!(f, "stratum {stratum} may have a limit off the boundary")
            }
            Fault::Undecided { sample } => {
                write!(f, "the problem is not decided at sample {sample}")
            }
            Fault::NotASample => {
                write!(f, "a cell is not open, or its sample is not among the decided ones")
            }
        }
    }
}

impl std::error::Error for Fault {}

impl From<Spent> for Fault {
    fn from(_: Spent) -> Fault {
        Fault::TooMuchWork
    }
}
