//! The checker's operations without a limit on their work, for the solver and the readers of terms.
//!
//! Each is the charged operation of the same name with `try_` before it, and cannot fail. No rule
//! may use one: `clippy.toml` lists them, and `lib.rs` denies that list to the kernel's modules.

mod arena;
mod poly;
mod rules;

pub use self::rules::{
    distance_minors, equations, is_coercive, jacobian, leading_form, matrix, maximal_minors,
    renamed, rescaled, systems, varieties,
};
use crate::work::{Metered, Spent, is_counted, within};

/// Runs a charged operation without counting.
#[inline]
fn unmetered<T>(operation: impl FnOnce() -> Metered<T>) -> T {
    debug_assert!(!is_counted(), "a task must use the charged operations");
    match within(None, operation) {
        Ok(result) => result,
        Err(Spent) => unreachable!("there is no allowance to spend"),
    }
}
