//! The options that say how formulas are printed.

use clap::Args;

use crate::Format;

#[derive(Args)]
pub struct Output {
    /// Print one JSON object
    #[arg(long, conflicts_with = "format")]
    pub json: bool,
    /// The syntax of the formulas that are printed
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}
