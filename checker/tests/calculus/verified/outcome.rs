//! The ways to agree, and each difference that is allowed.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// With the same claim.
    Accepted,
    /// At the same step, for the same fault.
    Rejected,
    Unreadable,

    /// `certqe-verify` stops at a rule that it lacks, and does not read that rule's data.
    UnprovedRule,
    /// Only `certqe-check` counts its work, so what it refuses for that is not sent on. It may also
    /// find a fault at once where `certqe-verify` would first expand a huge power.
    WorkIsNotCounted,
    /// They narrow a root in different ways, and so do not meet the limit on precision together.
    OtherPrecision,
    /// Only `certqe-check` limits the depth of a formula that the steps build up.
    DeepFact,
    /// An answer that is not in the table lists its parts in the order in which they were built.
    OtherOrder,
    /// `certqe-verify` neither prints nor reads the bound that a decision does not speak of.
    IdleBound,
    /// A step or the conclusion breaks several conditions, which are tested in another order.
    AnotherFaultFirst,
    /// `certqe-verify` looks for the query before it checks the proof.
    OtherProblemFirst,
    /// `certqe-verify` computes each resultant, and so has no use for its listed constant.
    ResultantsConstant,
    /// `certqe-verify` reads only part of RON: not `0x1`, `+1`, `1_0`, `1u32` or `"\x41"`. Nor does
    /// it read a sign or an underscore among hexadecimal digits.
    OtherSpelling,
    /// For `certqe-verify` an exponent of SMT-LIB is a numeral, and no other constant term.
    ComputedExponent,
    /// The theorem covers a term of `--assume` whose divisor may be zero, so it is not refused.
    DividingAssumption,
    /// Whether a file with queries also asks about its end depends on their normal forms, which
    /// the loader of `certqe-verify` does not have. In doubt, it says no.
    EndIsNoQuery,
    /// Nor does it know which divisions have a hidden variable, so it can guess their numbers
    /// wrongly, and then finds fewer queries answered.
    HiddenVariables,
    /// If a certificate numbers the variables otherwise than a query does, it matches them by their
    /// names, and may take an idle variable for a later one of that name.
    IdleNamesake,
}

impl Outcome {
    /// A test that is written for one condition has no such difference.
    pub fn needs_damage(self) -> bool {
        matches!(self, Outcome::AnotherFaultFirst | Outcome::OtherSpelling | Outcome::IdleBound)
    }
}
