//! How formulas are printed.

use std::io::{self, Write};

use clap::Args;

use super::terminal;
use crate::{Format, Problem};

#[derive(Args)]
pub struct Output {
    /// Print one JSON object
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// The syntax of the formulas that are printed
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

/// Writes a text with a formula. A long one has a line for each definition, but no name may start one.
pub fn text(out: impl Write, problem: &Problem, text: &str) -> io::Result<()> {
    match problem.statement.variables.iter().any(|variable| variable.name().contains('\n')) {
        true => terminal::line(out, text),
        false => terminal::lines(out, text),
    }
}
