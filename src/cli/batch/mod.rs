//! `certqe batch`

mod child;
mod listing;
mod receipt;

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use certqe_check::Shard;
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use self::listing::Entry;
use super::assurance::Assurance;
use super::failure::{Cause, Failure};
use super::limits::Limits;
use super::qe::Question;
use super::source::{self, Notation};
use super::terminal::{self, printable};

#[derive(Args)]
#[command(
    after_help = "The limits apply to each problem. A second run solves only what is missing.\n\n\
    Example:\n  certqe batch problems --out proofs --timeout 60 --shard 1/4 > results.1.jsonl"
)]
pub struct Arguments {
    /// Folders, searched at any depth for .qe, .smt2, .qepcad and .red files; or single files
    #[arg(required = true, value_name = "FOLDER")]
    folders: Vec<PathBuf>,
    /// The folder for the certificates
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Take only every N-th problem of the sorted list, from the K-th
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    notation: Notation,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    assurance: Assurance,
    /// Accepted for symmetry with `qe`: the output is always JSON
    #[arg(long, hide = true)]
    json: bool,
    /// The problem and the certificate of a child process
    #[arg(long, hide = true, num_args = 2, allow_hyphen_values = true)]
    child: Vec<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

impl Arguments {
    pub fn is_child(&self) -> bool {
        !self.child.is_empty()
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    if let [problem, certificate] = &arguments.child[..] {
        return child::serve(arguments, problem, certificate);
    }
    arguments.assurance.verified()?;
    let any_name = arguments.notation.syntax.is_some();
    let (mut entries, others) = listing::list(&arguments.folders, &arguments.out, any_name)?;
    if let Some(first) = others.first() {
        let (count, first) = (others.len(), first.display());
        source::show([format!(
            "files not named like problems are left out: {count}, such as {first}; see --syntax"
        )]);
    }
    let mut places = 0..;
    entries.retain(|_| arguments.shard.zip(places.next()).is_none_or(|(shard, i)| shard.holds(i)));

    let style = ProgressStyle::with_template("{bar:20} {pos}/{len} {elapsed} {wide_msg}");
    let bar = ProgressBar::new(entries.len() as u64).with_style(style.expect("it is well formed"));
    bar.enable_steady_tick(std::time::Duration::from_millis(500));
    let (program, mut tally) = (std::env::current_exe()?, Tally::default());
    for entry in &entries {
        bar.set_message(printable(&entry.problem.to_string_lossy()));
        let start = Instant::now();
        let (cause, report) = child::attempt(&program, entry)?;
        tally.add(cause, &report);
        bar.suspend(|| terminal::json(io::stdout(), &line(entry, cause, report, start)))?;
        bar.inc(1);
    }
    bar.finish_and_clear();
    tally.conclude()
}

fn line(entry: &Entry, cause: Option<Cause>, report: Value, start: Instant) -> Value {
    let mut line = json!({ "file": entry.problem.to_string_lossy() });
    for (key, value) in report.as_object().into_iter().flatten() {
        line[key] = value.clone();
    }
    // A failure keeps the file of an earlier run, which may be about another problem.
    if entry.certificate.is_file() {
        let key = if cause.is_none() { "certificate" } else { "old_certificate" };
        line[key] = entry.certificate.to_string_lossy().into();
    }
    line["seconds"] = start.elapsed().as_secs_f64().into();
    line
}

#[derive(Default)]
struct Tally {
    solved: usize,
    reused: usize,
    failures: Vec<Cause>,
}

impl Tally {
    fn add(&mut self, cause: Option<Cause>, report: &Value) {
        self.solved += usize::from(cause.is_none());
        self.reused += usize::from(report["reused"] == true);
        self.failures.extend(cause);
    }

    fn conclude(self) -> Result<(), Failure> {
        let Tally { solved, reused, failures } = self;
        let count = |cause| failures.iter().filter(|&&other| other == cause).count();
        let summary = format!(
            "{solved} of {} solved ({reused} by an earlier run), {} given up, {} in error, {} rejected",
            solved + failures.len(),
            count(Cause::GaveUp),
            count(Cause::Input),
            count(Cause::Rejected),
        );
        match failures.into_iter().min() {
            Some(gravest) => Err(Failure::new(gravest, summary)),
            None => Ok(writeln!(io::stderr(), "certqe: {summary}")?),
        }
    }
}
