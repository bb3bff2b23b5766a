//! Runs a checker as a user would, and reads its verdicts.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::{Map, Value};
use tempfile::TempDir;

/// The program that is proved sound, if it is built.
pub fn proved_program() -> Option<PathBuf> {
    std::env::var_os("CERTQE_VERIFY").map(PathBuf::from)
}

/// The input of one run.
pub struct Job {
    pub certificates: Vec<Vec<u8>>,
    pub problem: Option<Vec<u8>>,
    pub assume: Option<String>,
}

impl Job {
    pub fn alone(certificates: impl IntoIterator<Item = impl Into<Vec<u8>>>) -> Job {
        let certificates = certificates.into_iter().map(Into::into).collect();
        Job { certificates, problem: None, assume: None }
    }

    pub fn about(self, script: &[u8], assume: Option<&str>) -> Job {
        Job { problem: Some(script.to_vec()), assume: assume.map(String::from), ..self }
    }

    /// The same problem and assumption, for another certificate.
    pub fn with_only(&self, certificate: String) -> Job {
        let (problem, assume) = (self.problem.clone(), self.assume.clone());
        Job { certificates: vec![certificate.into()], problem, assume }
    }

    /// A folder with `0.ron`, `1.ron`, … and `problem.smt2`.
    pub fn save(&self) -> TempDir {
        let folder = TempDir::new().unwrap();
        for (index, text) in self.certificates.iter().enumerate() {
            std::fs::write(folder.path().join(file_name(index)), text).unwrap();
        }
        if let Some(script) = &self.problem {
            std::fs::write(folder.path().join("problem.smt2"), script).unwrap();
        }
        folder
    }

    /// The verdicts on the certificates with these numbers, which are saved in `folder`.
    pub fn run(
        &self,
        program: &Path,
        options: &[&str],
        folder: &Path,
        mut waiting: &[usize],
    ) -> Vec<Verdict> {
        let (mut verdicts, mut count) = (Vec::new(), waiting.len());
        while !waiting.is_empty() {
            let mut command = Command::new(program);
            command.current_dir(folder).arg("--json").args(options);
            command.args(waiting[..count].iter().copied().map(file_name));
            if self.problem.is_some() {
                command.args(["--problem", "problem.smt2"]);
            }
            if let Some(term) = &self.assume {
                command.args(["--assume", term]);
            }
            let mut found = read(&command.output().unwrap(), count);
            // The time is that of the whole run, so the certificate gets a run of its own.
            let again = found.pop_if(|last| last.status == Status::GaveUp && count > 1).is_some();
            waiting = &waiting[found.len()..];
            count = if again { 1 } else { waiting.len() };
            verdicts.extend(found);
        }
        verdicts
    }
}

fn file_name(index: usize) -> String {
    format!("{index}.ron")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Accepted,
    Rejected,
    Unreadable,
    Unproved,
    GaveUp,
    Crashed,
}

#[derive(Clone, Debug)]
pub struct Verdict {
    pub status: Status,
    /// The reason, unless it is accepted.
    pub message: String,
    /// The other fields of its JSON.
    pub claim: Map<String, Value>,
}

impl Verdict {
    /// The open queries of a run depend on its other certificates, so the claim is left aside.
    pub fn is_like(&self, other: &Verdict) -> bool {
        self.status == other.status && self.message == other.message
    }

    fn of_line(line: &str) -> Verdict {
        let mut claim: Map<String, Value> = serde_json::from_str(line).unwrap();
        let mut take = |field| claim.remove(field).map(|text| text.as_str().unwrap().to_string());
        let status = match take("status").unwrap().as_str() {
            "accepted" => Status::Accepted,
            "rejected" => Status::Rejected,
            "error" => Status::Unreadable,
            "unproved" => Status::Unproved,
            other => panic!("`{other}` is not a status"),
        };
        take("file");
        Verdict { status, message: take("message").unwrap_or_default(), claim }
    }
}

/// The verdicts of a run on `count` certificates. If it ended early, the last says why.
fn read(output: &Output, count: usize) -> Vec<Verdict> {
    let lines = str::from_utf8(&output.stdout).unwrap().lines();
    let mut verdicts: Vec<Verdict> = lines.map(Verdict::of_line).collect();
    let message = String::from_utf8_lossy(&output.stderr).into_owned();
    if verdicts.len() == count {
        assert_eq!(output.status.code(), Some(exit_status(&verdicts)), "{verdicts:?} {message}");
        return verdicts;
    }
    // An uncaught exception of OCaml has status 2 as well, but not the program's name.
    let status = match output.status.code() {
        Some(2) if message.starts_with("certqe-") => Status::Unreadable,
        Some(3) => Status::GaveUp,
        _ => Status::Crashed,
    };
    verdicts.push(Verdict { status, message, claim: Map::new() });
    verdicts
}

fn exit_status(verdicts: &[Verdict]) -> i32 {
    let worst_first = [(Status::Unreadable, 2), (Status::Rejected, 1), (Status::Unproved, 3)];
    let occurs = |status| verdicts.iter().any(|verdict| verdict.status == status);
    worst_first.into_iter().find(|&(status, _)| occurs(status)).map_or(0, |(_, code)| code)
}
