//! The command line.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Parser;

use crate::escape::printable;
use crate::{Settings, Shard};

/// Checks certificates of real quantifier elimination, and prints the statements that they prove.
#[derive(Parser)]
#[command(version, after_help = include_str!("help.txt"))]
pub struct Arguments {
    /// Certificates, folders of them, or - for standard input
    #[arg(required = true, value_name = "CERT.ron")]
    pub paths: Vec<PathBuf>,
    /// Reject a certificate of any other problem
    #[arg(long, value_name = "FILE.smt2")]
    pub problem: Option<PathBuf>,
    /// Allow this assumption, an SMT-LIB term about the problem's constants
    #[arg(long, value_name = "TERM", requires = "problem")]
    pub assume: Option<String>,
    /// Print a line of JSON for each certificate
    #[arg(long)]
    pub json: bool,
    /// Check a part of the certificates, or of the only one, and print a report for --merge
    #[arg(long, value_name = "K/N", conflicts_with_all = ["json", "merge"])]
    pub shard: Option<Shard>,
    /// Take the verdicts from the reports of all N shards
    #[arg(long, value_name = "REPORT", num_args = 1..)]
    pub merge: Vec<PathBuf>,
    /// The most threads to use [default: all processors]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Give up when the whole run has taken so long
    #[arg(long, value_name = "SECONDS")]
    pub timeout: Option<f64>,
    /// Give up when so much memory is in use, on Linux [default: half of the machine's]
    #[arg(long, value_name = "MiB")]
    pub memory: Option<u64>,
    /// Refuse a file that is larger, once expanded
    #[arg(long, value_name = "MiB", default_value_t = 1024)]
    pub max_size: u32,
    /// Refuse a step that needs more operations on words
    #[arg(long, value_name = "N", default_value_t = Settings::default().work)]
    pub max_work: u64,
}

impl Arguments {
    /// Ends the process on bad usage. The message may quote a file name, so it is escaped.
    pub fn of_process() -> Arguments {
        match Arguments::try_parse() {
            Ok(arguments) => arguments,
            Err(error) if error.use_stderr() => {
                for line in error.render().to_string().lines() {
                    eprintln!("{}", printable(line));
                }
                std::process::exit(error.exit_code())
            }
            Err(help) => help.exit(),
        }
    }

    pub fn thread_count(&self) -> usize {
        let threads = self.threads.or(std::thread::available_parallelism().ok());
        threads.map_or(1, NonZeroUsize::get)
    }
}
