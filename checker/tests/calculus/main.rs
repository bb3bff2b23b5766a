//! Tests of the checker alone, in one binary so that they build quickly.

mod build;
#[path = "../damage/mod.rs"]
mod damage;
mod forged;
mod properties;
mod verified;
