//! Forged certificates, each rejected for its own reason, and their honest twins.
//!
//! The claim of a forgery is false, unless the test is named `malformed_...`: those conditions
//! keep the checker from a crash, from endless work, or inside the theorems that it uses.

mod binding;
mod boundary;
mod cells;
mod conclusion;
mod limits;
mod logic;
mod projection;
mod refutation;
mod roots;
mod shards;
mod substitution;
mod tables;
mod texts;
mod witness;
