//! Why a run has no result.

use std::fmt::{self, Display, Formatter};

use certqe_check::{Certificate, Rejection};

use crate::algebra::budget::Halt;

/// Why there is no solution.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The time limit was reached.
    Timeout,
    /// The memory limit was reached.
    OutOfMemory,
    /// The method does not apply, or the solver failed, for this reason.
    GaveUp(String),
    /// The checker rejected the solver's own proof. That is a bug in the solver.
    Rejected(Rejection, Box<Certificate>),
    /// [`Options::verified`](crate::Options::verified) is set, but `certqe-verify` was not found.
    NoVerifier(String),
    /// `certqe-verify` rejected, for this reason, a proof that the checker had accepted. That is a
    /// bug in one of the two.
    Unverified(String, Box<Certificate>),
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Error::Timeout => f.write_str("the time limit was reached"),
            Error::OutOfMemory => f.write_str("the memory limit was reached"),
            Error::GaveUp(reason) | Error::NoVerifier(reason) => f.write_str(reason),
            Error::Unverified(reason, _) => {
                write!(f, "certqe-verify rejected the solver's proof: {reason}")
            }
            Error::Rejected(rejection, _) => {
                write!(f, "the checker rejected the solver's proof: {rejection}")
            }
        }
    }
}

impl Error {
    /// The certificate that one of the checkers has rejected, if that is the error.
    pub(crate) fn rejected(&self) -> Option<&Certificate> {
        match self {
            Error::Rejected(_, certificate) | Error::Unverified(_, certificate) => {
                Some(certificate)
            }
            _ => None,
        }
    }
}

impl std::error::Error for Error {}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Error {
        match halt {
            Halt::GaveUp(reason) => Error::GaveUp(reason),
            Halt::Stopped(_) => Error::Timeout,
        }
    }
}
