//! `certqe plot`

use std::path::PathBuf;

use clap::Args;

use super::failure::Failure;
use super::files;
use crate::plot::{Range, plot};

#[derive(Args)]
#[command(
    after_help = "Example:\n  certqe plot out.ron -o region.svg --range a=-2:2 --range b=0:1.5"
)]
pub struct Arguments {
    #[arg(value_name = "CERT.ron")]
    certificate: PathBuf,
    /// Where the picture goes [default: standard output]
    #[arg(short, long, value_name = "OUT.svg")]
    output: Option<PathBuf>,
    /// The part of an axis to show [default: around the corners of the region]
    #[arg(long, value_name = "NAME=LOW:HIGH", value_parser = range)]
    range: Vec<(String, Range)>,
    /// Leave out the sample points of the proof
    #[arg(long)]
    no_samples: bool,
}

fn range(text: &str) -> Result<(String, Range), String> {
    let parse = || {
        let (name, ends) = text.rsplit_once('=')?;
        let (low, high) = ends.split_once(':')?;
        let (low, high): (f64, f64) = (low.parse().ok()?, high.parse().ok()?);
        let drawable = (high - low).is_finite() && high - low > 1e-9 * high.abs().max(1e-3);
        drawable.then(|| (name.to_string(), [low, high]))
    };
    parse().ok_or("expected NAME=LOW:HIGH, with LOW visibly below HIGH".into())
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (certificate, claim) = files::checked(&arguments.certificate)?;
    let picture = plot(&certificate, &claim, &arguments.range, !arguments.no_samples);
    files::write(arguments.output.as_deref(), &picture.map_err(Failure::input)?)
}
