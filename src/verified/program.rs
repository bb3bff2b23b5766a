//! Finds and runs `certqe-verify`.

use std::collections::BTreeMap;
use std::env;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use certqe_check::{Certificate, Kind};
use rustix::fs::{Access, access};
use serde_json::Value;
use tempfile::TempDir;

const NAME: &str = "certqe-verify";
const VARIABLE: &str = "CERTQE_VERIFY";

/// How often it is asked whether the program has ended.
const POLL: Duration = Duration::from_millis(2);

/// Why a certificate is not verified.
pub enum Refusal {
    Timeout,
    /// The program finds the proof wrong, or to be one of another kind of claim.
    Rejected(String),
    /// It has given no verdict.
    Undecided(String),
}

pub struct Program(PathBuf);

impl Program {
    /// The error says how to get it.
    pub fn find() -> Result<Program, String> {
        let is_program = |path: &PathBuf| path.is_file() && access(path, Access::EXEC_OK).is_ok();
        let (found, complaint) = match env::var_os(VARIABLE).filter(|name| !name.is_empty()) {
            Some(name) => (
                Some(PathBuf::from(&name)).filter(is_program),
                format!("{VARIABLE} is `{}`, which is not a program", name.display()),
            ),
            None => {
                let own = env::current_exe().ok().map(|own| own.with_file_name(NAME));
                let folders = env::var_os("PATH").unwrap_or_default();
                let listed = env::split_paths(&folders).map(|folder| folder.join(NAME));
                (
                    own.into_iter().chain(listed).find(is_program),
                    format!(
                        "it is neither beside this program nor on PATH, and {VARIABLE} is not set"
                    ),
                )
            }
        };
        found.and_then(|path| std::path::absolute(path).ok()).map(Program).ok_or_else(|| {
            format!("{NAME} was not found: {complaint}. scripts/build-verified builds it")
        })
    }

    /// Succeeds if the program accepts the certificate, as a proof of this kind of claim.
    pub fn verify(
        &self,
        certificate: &Certificate,
        kind: Kind,
        deadline: Option<Instant>,
    ) -> Result<(), Refusal> {
        let failed =
            |error| Refusal::Undecided(format!("{} could not be run: {error}", self.0.display()));
        let Output { status, out, err } =
            self.run(certificate, deadline).map_err(failed)?.ok_or(Refusal::Timeout)?;
        let report: Value = serde_json::from_str(&out).unwrap_or_default();
        let message = report["message"].as_str().unwrap_or(err.trim());
        match (status.code(), report["status"].as_str(), report["claim"].as_str()) {
            (Some(0), Some("accepted"), Some(claim)) if claim == kind.name() => Ok(()),
            (Some(0), Some("accepted"), Some(claim)) => {
                Err(Refusal::Rejected(format!("it proves `{claim}`, not `{}`", kind.name())))
            }
            (Some(1), Some("rejected"), _) => Err(Refusal::Rejected(format!("{message:.500}"))),
            _ => Err(Refusal::Undecided(
                format!("{NAME} gave no verdict ({status}) {message:.500}").trim_end().into(),
            )),
        }
    }

    /// `None` if the time is over first. The output goes to files, which cannot fill up as pipes do.
    fn run(
        &self,
        certificate: &Certificate,
        deadline: Option<Instant>,
    ) -> io::Result<Option<Output>> {
        let run = Run::start()?;
        let [input, out, err] = ["proof.ron", "out", "err"].map(|name| run.folder.join(name));
        let mut file = BufWriter::new(File::create(&input)?);
        certificate.write(&mut file).and_then(|()| file.flush())?;
        let mut command = Command::new(&self.0);
        command.arg(&input).arg("--json").stdin(Stdio::null());
        command.stdout(File::create(&out)?).stderr(File::create(&err)?);
        run.with_child(|child| command.spawn().map(|started| *child = Some(started)))?;
        while deadline.is_none_or(|deadline| Instant::now() < deadline) {
            if let Some(status) =
                run.with_child(|child| child.as_mut().map_or(Ok(None), Child::try_wait))?
            {
                return Ok(Some(Output { status, out: text(&out)?, err: text(&err)? }));
            }
            std::thread::sleep(POLL);
        }
        Ok(None)
    }
}

struct Output {
    status: ExitStatus,
    out: String,
    err: String,
}

fn text(path: &Path) -> io::Result<String> {
    Ok(String::from_utf8_lossy(&std::fs::read(path)?).into_owned())
}

/// What must not outlive this process. Dropping it kills the child, and then removes the folder.
pub struct Belongings {
    child: Option<Child>,
    _folder: TempDir,
}

impl Drop for Belongings {
    fn drop(&mut self) {
        if let Some(child) = &mut self.child {
            child.kill().and_then(|()| child.wait()).ok();
        }
    }
}

type Runs = BTreeMap<u64, Belongings>;

fn runs() -> MutexGuard<'static, Runs> {
    static RUNS: Mutex<Runs> = Mutex::new(BTreeMap::new());
    RUNS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends every run of the program. None starts or goes on while the result is kept, so the process
/// may end.
pub fn end_all() -> MutexGuard<'static, Runs> {
    let mut runs = runs();
    runs.clear();
    runs
}

/// A run's place among those that `end_all` ends.
struct Run {
    number: u64,
    folder: PathBuf,
}

impl Run {
    fn start() -> io::Result<Run> {
        static STARTED: AtomicU64 = AtomicU64::new(0);
        let (mut runs, number) = (runs(), STARTED.fetch_add(1, Ordering::Relaxed));
        let folder = TempDir::with_prefix("certqe-")?;
        let run = Run { number, folder: folder.path().into() };
        runs.insert(number, Belongings { child: None, _folder: folder });
        Ok(run)
    }

    fn with_child<T>(
        &self,
        job: impl FnOnce(&mut Option<Child>) -> io::Result<T>,
    ) -> io::Result<T> {
        job(&mut runs().get_mut(&self.number).ok_or(io::ErrorKind::Interrupted)?.child)
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        runs().remove(&self.number);
    }
}
