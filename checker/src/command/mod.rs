//! The command `certqe-check`: replays certificates and prints what they prove.

mod input;
mod shards;
mod verdict;
mod watchdog;

use std::io::{IsTerminal, Result, stderr};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Mutex, mpsc};

use clap::Parser;

use crate::{Problems, Settings, Shard, with_deep_stack};
use input::{at, digest};

/// Checks certificates of real quantifier elimination, and prints the statements that they prove.
#[derive(Parser)]
#[command(version, after_help = include_str!("help.txt"))]
struct Arguments {
    /// Certificates, folders of them, or - for standard input
    #[arg(required = true, value_name = "CERT.ron")]
    paths: Vec<PathBuf>,
    /// Reject a certificate of any other problem
    #[arg(long, value_name = "FILE.smt2")]
    problem: Option<PathBuf>,
    /// Allow this assumption, an SMT-LIB term about the problem's constants
    #[arg(long, value_name = "TERM", requires = "problem")]
    assume: Option<String>,
    /// Print a line of JSON for each certificate
    #[arg(long)]
    json: bool,
    /// Check a part of the certificates, or of the only one, and print a report for --merge
    #[arg(long, value_name = "K/N", conflicts_with_all = ["json", "merge"])]
    shard: Option<Shard>,
    /// Take the verdicts from the reports of all N shards
    #[arg(long, value_name = "REPORT", num_args = 1..)]
    merge: Vec<PathBuf>,
    /// The most threads to use [default: all processors]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Give up when the whole run has taken so long
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<f64>,
    /// Give up when so much memory is in use, on Linux [default: half of the machine's]
    #[arg(long, value_name = "MiB")]
    memory: Option<u64>,
    /// Refuse a file that is larger, once expanded
    #[arg(long, value_name = "MiB", default_value_t = 1024)]
    max_size: u32,
    /// Refuse a step that needs more operations on words
    #[arg(long, value_name = "N", default_value_t = Settings::default().work)]
    max_work: u64,
}

pub fn main() {
    let arguments = Arguments::parse();
    std::thread::spawn(move || watchdog::watch(arguments.timeout, arguments.memory));
    let (status, message) = run(&arguments).unwrap_or_else(|error| (2, error.to_string()));
    watchdog::quit(status, &message)
}

/// Returns the exit status, and a summary unless one verdict says it all.
fn run(arguments: &Arguments) -> Result<(usize, String)> {
    let Arguments { paths, assume, shard, merge, max_size, .. } = arguments;
    let (files, (problems, posed)) = (input::list(paths)?, problems(arguments)?.unzip());
    // Two builds may divide a certificate differently, and so leave a part of it to no shard.
    let sharded = shard.is_some() || !merge.is_empty();
    let build = if sharded { digest(&std::fs::read(std::env::current_exe()?)?) } else { "".into() };
    let job = format!("{} files, problem {posed:?}, assuming {assume:?}, by {build}", files.len());
    let (reports, mut report) = (shards::gather(merge, &job)?, shards::Verdicts::new());
    // One certificate is split by its steps. Several are dealt out whole.
    let (by_steps, part) = (files.len() == 1, shard.unwrap_or(Shard::WHOLE));
    let steps = if by_steps { part } else { Shard::WHOLE };
    let mine: Vec<usize> = (0..files.len()).filter(|&i| by_steps || part.holds(i)).collect();

    let threads = arguments.threads.or(std::thread::available_parallelism().ok());
    let threads = threads.map_or(1, NonZeroUsize::get);
    let each = NonZeroUsize::new(threads / mine.len().max(1)).unwrap_or(NonZeroUsize::MIN);
    let settings = Settings { threads: each, work: arguments.max_work };
    let judge = |index: usize| match input::read(&files[index], *max_size) {
        Err(error) => Err(verdict::error(error)),
        Ok(bytes) if merge.is_empty() => verdict::check(&bytes, &problems, &settings, steps),
        Ok(bytes) => shards::merge(&reports, by_steps, index, &bytes),
    };

    let (mut tally, watched) = ([0; 3], stderr().is_terminal());
    let progress = |text: &str| watched.then(|| eprint!("\r\x1b[K{text}"));
    in_order(&mine, threads, &judge, &mut |index, verdict| {
        progress("");
        let (file, silent) = (&files[index], shard.is_some() && verdict.is_ok());
        tally[if silent { 0 } else { verdict::print(file, &verdict, arguments.json)? }] += 1;
        report.extend(shard.map(|_| (index, verdict)));
        progress(&format!("{} of {} certificates", index + 1, files.len()));
        Ok(())
    })?;
    progress("");
    shard.map_or(Ok(()), |shard| shards::write(shard, &job, report))?;
    let passed = if shard.is_some() { "to be merged" } else { "accepted" };
    let summary = format!("{} {passed}, {} rejected, {} in error", tally[0], tally[1], tally[2]);
    let status = tally.iter().rposition(|&count| count > 0).unwrap_or(0);
    Ok((status, if shard.is_none() && files == paths[..1] { String::new() } else { summary }))
}

/// What `--problem` poses, with the digest of the file.
fn problems(arguments: &Arguments) -> Result<Option<(Problems, String)>> {
    let Some(path) = &arguments.problem else { return Ok(None) };
    let text = input::read(path, arguments.max_size).map_err(at(path))?;
    let mut problems = Problems::read(&text).map_err(at(path))?;
    arguments.assume.iter().try_for_each(|term| problems.assume(term)).map_err(at("--assume"))?;
    Ok(Some((problems, digest(&text))))
}

type Judge<'a> = &'a (dyn Fn(usize) -> verdict::Verdict + Sync);
type Take<'a> = &'a mut dyn FnMut(usize, verdict::Verdict) -> Result<()>;

/// Judges the items in parallel, and hands over the verdicts in their order.
fn in_order(items: &[usize], threads: usize, judge: Judge, take: Take) -> Result<()> {
    let (senders, results): (Vec<_>, Vec<_>) = items.iter().map(|_| mpsc::channel()).unzip();
    let queue = Mutex::new(items.iter().zip(senders));
    let next = || queue.lock().ok()?.next();
    // Once `take` has failed, nobody receives, and the workers stop.
    let worker = || std::iter::from_fn(next).all(|(&item, out)| out.send(judge(item)).is_ok());
    std::thread::scope(|scope| {
        (0..threads.min(items.len())).for_each(|_| drop(scope.spawn(|| with_deep_stack(worker))));
        let mut results = items.iter().zip(results);
        results.try_for_each(|(&item, result)| take(item, result.recv().map_err(at("a thread"))?))
    })
}
