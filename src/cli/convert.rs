//! `certqe convert`

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::files;
use super::source::{self, Source};
use crate::Problem;

#[derive(Args)]
#[command(after_help = "Example:\n  certqe qe quartic.qepcad --cert out.ron\n  \
    certqe convert quartic.qepcad -o quartic.smt2\n  certqe-check out.ron --problem quartic.smt2")]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "OUT.smt2")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let text = arguments.source.text()?;
    source::show(&text.note);
    files::write(arguments.output.as_deref(), &text.read(Problem::convert)?)
}
