//! The checker of certqe's certificates: the only code that has to be trusted.
//!
//! ```
//! use certqe_check::{Certificate, Kind, Problems};
//!
//! # fn audit(text: &str, smt2: &[u8]) -> Result<(), Box<dyn std::error::Error>> {
//! let claim = Certificate::parse(text)?.check()?;
//! Problems::read(smt2)?.include(&claim)?;
//! assert_eq!(claim.kind(), Kind::Equivalent);
//! println!("{claim}");
//! # Ok(()) }
//! ```

#![forbid(unsafe_code)]
#![deny(clippy::float_arithmetic)]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used, clippy::panic))]

// The kernel, all of whose work is charged. `clippy.toml` lists what it may not use.
#[doc(hidden)]
#[deny(clippy::disallowed_methods, clippy::arithmetic_side_effects)]
pub mod arithmetic;
#[deny(clippy::disallowed_methods, clippy::arithmetic_side_effects)]
mod certificate;
#[deny(clippy::disallowed_methods, clippy::arithmetic_side_effects)]
mod conclusion;
#[doc(hidden)]
#[deny(clippy::disallowed_methods, clippy::arithmetic_side_effects)]
pub mod rules;
#[doc(hidden)]
#[deny(clippy::disallowed_methods, clippy::arithmetic_side_effects)]
pub mod witness;

mod binding;
mod claim;
mod encoding;
mod settings;
mod tasks;
mod work;

// The solver writes its proofs in these terms. They are no part of the stable interface.
#[doc(hidden)]
pub mod command;
#[doc(hidden)]
pub mod escape;
#[doc(hidden)]
pub mod format;
#[doc(hidden)]
pub mod language;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod smtlib;
#[doc(hidden)]
pub mod unmetered;

use std::{panic::resume_unwind, thread::Builder};

pub use binding::Problems;
pub use certificate::{Certificate, Partial, Rejection};
pub use claim::{Claim, Kind};
pub use rules::Fault;
pub use settings::{Settings, Shard};
pub use smtlib::queries::Place;
pub use smtlib::{Position, ReadError};

/// Runs `job` on a stack that is large enough for the deepest nesting.
#[doc(hidden)]
pub fn with_deep_stack<T: Send>(job: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = Builder::new().stack_size(limits::STACK_BYTES).spawn_scoped(scope, job);
        let thread = thread.unwrap_or_else(|error| resume_unwind(Box::new(error)));
        thread.join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}
