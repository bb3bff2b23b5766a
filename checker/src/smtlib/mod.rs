//! The SMT-LIB reader. It is trusted, since it decides which statement a file poses.

mod operators;
mod script;
mod sexp;
mod term;

pub use script::{Query, Script};
pub use sexp::{Position, Read, ReadError, Sexp, Token, sexps};
