//! Checking by `certqe-verify`, the checker that is proved sound in Coq.

pub mod program;
pub mod rules;
