//! The methods, a folder each.

pub mod cad;
pub mod cdcl;
pub mod hermite;
pub mod points;
pub mod polar;
pub mod vqe;
pub mod vs;
