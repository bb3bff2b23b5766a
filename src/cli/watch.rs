//! A thread beside the command. It shows progress on a terminal, ends the process cleanly on a
//! signal, and holds the limits where the library's do not reach.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::ProgressBar;
use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::failure::Failure;
use super::{advice, whole};
use crate::algebra::flint;
use crate::driver::memory;
use crate::progress::Phase;
use crate::verified::program;
use crate::{Error, Options};

const TICK: Duration = Duration::from_millis(20);

/// A shorter run shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);

/// The least by which work that cannot be cancelled may pass the memory limit.
const OVERDRAFT: u64 = 256 << 20;

/// The latest run. Its memory limit stays in force, since what it has left behind may go on.
struct Watched {
    options: Options,
    /// The stage that is under way, if any.
    stage: Option<Phase>,
    line: Option<ProgressBar>,
}

static WATCHED: Mutex<Option<Watched>> = Mutex::new(None);

fn watched() -> MutexGuard<'static, Option<Watched>> {
    WATCHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `json` is whether a failure is reported so.
pub fn start(json: bool) -> io::Result<()> {
    flint::abort::report_from_process(move |why| {
        give_up(&Error::GaveUp(why), &Options::default(), json)
    });
    // With SIGXFSZ caught, a write past the limit on file sizes fails like one to a full disk.
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGXFSZ])?;
    let watch = move || loop {
        std::thread::sleep(TICK);
        let mut watched = watched();
        if let Some(signal) = signals.pending().find(|&signal| signal != SIGXFSZ) {
            interrupt(signal, watched.as_mut());
        }
        let Some(run) = watched.as_mut() else { continue };
        if let Some(error) = run.excess() {
            run.clear();
            give_up(&error, &run.options, json);
        }
        run.show();
    };
    std::thread::Builder::new().spawn::<_, ()>(watch).map(drop)
}

/// Runs a stage of a command. It must print nothing, since the line of progress may be showing.
pub fn during<T>(options: &Options, stage: Phase, job: impl FnOnce() -> T) -> T {
    let _phase = options.progress.enter(stage);
    *watched() = Some(Watched { options: options.clone(), stage: Some(stage), line: None });
    let result = job();
    if let Some(run) = watched().as_mut() {
        run.stage = None;
        run.clear();
    }
    result
}

/// Keeps the thread from reporting anything more, as the command is about to report its own end.
pub fn stop() {
    *watched() = None;
}

/// Leaves no draft of a file and no `certqe-verify` behind. The process may end while this is kept.
pub fn settle() -> impl Sized {
    (whole::settle(), program::end_all())
}

fn give_up(error: &Error, options: &Options, json: bool) -> ! {
    let _settled = settle();
    std::process::exit(Failure::gave_up(error, options).report(json).into())
}

/// Dies of the signal, so that a shell stops its loop too.
fn interrupt(signal: i32, run: Option<&mut Watched>) -> ! {
    let _settled = settle();
    if let Some(run) = run.filter(|run| run.stage.is_some()) {
        run.clear();
        let account = advice::account(&run.options.progress);
        writeln!(io::stderr(), "certqe: interrupted\n  {account}").ok();
    }
    signal_hook::low_level::emulate_default_handler(signal).ok();
    std::process::exit(128 + signal)
}

impl Watched {
    fn excess(&self) -> Option<Error> {
        let Options { timeout, memory, ref progress, .. } = self.options;
        let solving = !matches!(self.stage, Some(Phase::Reading));
        let overdraft = |limit: u64| if solving { OVERDRAFT.max(limit / 8) } else { 0 };
        if memory.is_some_and(|limit| memory::resident() > limit.saturating_add(overdraft(limit))) {
            return Some(Error::OutOfMemory);
        }
        (!solving && timeout.is_some_and(|limit| progress.elapsed() > limit))
            .then_some(Error::Timeout)
    }

    /// indicatif draws nothing unless standard error is a terminal.
    fn show(&mut self) {
        let progress = &self.options.progress;
        let Some(phase) = self.stage.and(progress.phase()) else { return };
        if progress.elapsed() >= PATIENCE {
            let (seconds, memory) =
                (progress.elapsed().as_secs(), advice::size(memory::resident()));
            let line = self.line.get_or_insert_with(ProgressBar::new_spinner);
            line.set_message(format!("{seconds} s, {memory}: {}", phase.name()));
            line.tick();
        }
    }

    fn clear(&mut self) {
        self.line.take().inspect(ProgressBar::finish_and_clear);
    }
}
