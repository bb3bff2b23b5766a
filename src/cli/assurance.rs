//! The option that asks for the verified checker.

use clap::Args;

use super::failure::Failure;
use crate::verified::program::Program;

#[derive(Args)]
pub struct Assurance {
    /// Use only rules that are proved in Coq, and have certqe-verify check the certificate too
    #[arg(long, conflicts_with = "no_check")]
    verified: bool,
}

impl Assurance {
    /// Fails if the program is wanted and missing, so that no input is read in vain.
    pub fn verified(&self) -> Result<bool, Failure> {
        Ok(self.verified.then(Program::find).transpose().map_err(Failure::input)?.is_some())
    }
}
