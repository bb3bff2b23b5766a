//! The command `certqe-check`: replays certificates and prints what they prove.

mod arguments;
mod input;
mod json;
mod ledger;
mod parallel;
mod shards;
mod verdict;
mod watchdog;

use std::io::{IsTerminal, Result, stderr};
use std::num::NonZeroUsize;

use crate::{Problems, Settings, Shard};
use arguments::Arguments;
use input::{at, digest};
use ledger::Ledger;

/// How a run ends.
struct Ending {
    status: i32,
    /// A summary or an error, unless one verdict says it all.
    message: Option<String>,
}

/// The file that `--problem` names.
struct ProblemFile {
    problems: Problems,
    sha256: String,
}

pub fn main() {
    let arguments = Arguments::of_process();
    std::thread::spawn(move || watchdog::watch(arguments.timeout, arguments.memory));
    match run(&arguments) {
        Ok(Ending { status, message }) => watchdog::quit(status, message.as_deref()),
        Err(error) => watchdog::quit(2, Some(&error.to_string())),
    }
}

fn run(arguments: &Arguments) -> Result<Ending> {
    let files = input::list(&arguments.paths)?;
    let problem_file = problem_file(arguments)?;
    let problems = problem_file.as_ref().map(|file| &file.problems);
    let job = job(arguments, files.len(), problem_file.as_ref())?;
    let reports = shards::gather(&arguments.merge, &job)?;

    // One certificate is split by its steps. Several are dealt out whole.
    let by_steps = files.len() == 1;
    let shard = arguments.shard.unwrap_or(Shard::WHOLE);
    let steps = if by_steps { shard } else { Shard::WHOLE };
    let own: Vec<usize> =
        (0..files.len()).filter(|&index| by_steps || shard.holds(index)).collect();

    let threads = arguments.thread_count();
    let threads_each = NonZeroUsize::new(threads / own.len().max(1)).unwrap_or(NonZeroUsize::MIN);
    let settings = Settings { threads: threads_each, work: arguments.max_work };
    let judge = |index: usize| {
        let bytes = input::read(&files[index], arguments.max_size).map_err(verdict::error)?;
        if arguments.merge.is_empty() {
            verdict::check(&bytes, problems, &settings, steps)
        } else {
            shards::merge(&reports, by_steps, index, &bytes)
        }
    };

    let mut ledger = Ledger::new(problems, arguments.json);
    let mut report = shards::Verdicts::new();
    parallel::in_order(&own, threads, judge, |index, verdict| {
        show_progress("");
        ledger.count(&verdict);
        if arguments.shard.is_some() {
            report.insert(index, verdict.clone());
        }
        // A shard accepts nothing: what it has passed is only in its report.
        if arguments.shard.is_none() || verdict.is_err() {
            ledger.announce(&files[index], verdict)?;
        }
        show_progress(&format!("{} of {} certificates", index + 1, files.len()));
        Ok(())
    })?;
    show_progress("");
    ledger.flush()?;

    let message = if arguments.shard.is_some() {
        shards::write(shard, &job, report)?;
        Some(ledger.summary("to be merged"))
    } else if files.len() == 1 && files == arguments.paths {
        None
    } else {
        Some(ledger.summary("accepted"))
    };
    Ok(Ending { status: ledger.status(), message })
}

fn problem_file(arguments: &Arguments) -> Result<Option<ProblemFile>> {
    let Some(path) = &arguments.problem else { return Ok(None) };
    let text = input::read(path, arguments.max_size).map_err(at(path))?;
    let mut problems = Problems::read(&text).map_err(at(path))?;
    if let Some(term) = &arguments.assume {
        problems.assume(term).map_err(at("--assume"))?;
    }
    Ok(Some(ProblemFile { problems, sha256: digest(&text) }))
}

/// All that the verdicts of shards depend on, besides the certificates' own bytes.
fn job(arguments: &Arguments, files: usize, problem_file: Option<&ProblemFile>) -> Result<String> {
    if arguments.shard.is_none() && arguments.merge.is_empty() {
        return Ok(String::new());
    }
    // Two builds may divide a certificate differently, and so leave a part of it to no shard.
    let build = digest(&std::fs::read(std::env::current_exe()?)?);
    let problem = problem_file.map(|file| &file.sha256);
    Ok(format!("{files} files, problem {problem:?}, assuming {:?}, by {build}", arguments.assume))
}

fn show_progress(text: &str) {
    if stderr().is_terminal() {
        eprint!("\r\x1b[K{text}");
    }
}
