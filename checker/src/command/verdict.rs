//! What is found about one certificate, and how it is printed.

use std::io::{self, Write, stderr, stdout};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::input::digest;
use super::json;
use crate::claim::line;
use crate::encoding::narrowed;
use crate::escape::printable;
use crate::{Certificate, Place, Problems, Settings, Shard};

pub type Verdict = Result<Passed, Failure>;

/// No fault was found in some bytes.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Passed {
    /// Their digest.
    pub sha256: String,
    /// The queries that they answer, each as it is printed.
    pub answers: Vec<String>,
    /// Their claim and those queries, as lines and as the members of a JSON object.
    text: String,
    json: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Failure {
    Rejected(String),
    Error(String),
}

pub fn error(error: impl ToString) -> Failure {
    Failure::Error(error.to_string())
}

fn rejected(reason: impl ToString) -> Failure {
    Failure::Rejected(reason.to_string())
}

pub fn check(bytes: &[u8], posed: Option<&Problems>, settings: &Settings, part: Shard) -> Verdict {
    let narrow = narrowed(bytes).map_err(error)?;
    let text = str::from_utf8(&narrow).map_err(|why| error(format!("this is not UTF-8: {why}")))?;
    let certificate = Certificate::parse(text).map_err(error)?;
    let claim = certificate.check_shard(settings, part).map_err(rejected)?.0;
    let answered = posed.map(|posed| posed.answered_by(&claim)).transpose().map_err(rejected)?;
    let mut passed = Passed {
        sha256: digest(bytes),
        answers: Vec::new(),
        text: claim.to_string(),
        json: json::claim(&claim),
    };
    if let Some(answered) = answered {
        passed.list("query", "queries", &answered);
        passed.answers = answered.iter().map(|place| place.to_string()).collect();
    }
    Ok(passed)
}

impl Passed {
    /// Adds some queries: a line with the label for each, and one field.
    pub fn list(&mut self, label: &str, field: &str, places: &[&Place]) {
        for place in places {
            self.text += &line(label, &place.to_string());
        }
        self.json += &format!(",{}", json::members(&[(field, json::places(places))]));
    }
}

pub fn print(path: &Path, verdict: &Verdict, as_json: bool) -> io::Result<()> {
    let file = path.display().to_string();
    let status = match verdict {
        Ok(_) => "accepted",
        Err(Failure::Rejected(_)) => "rejected",
        Err(Failure::Error(_)) => "error",
    };
    if as_json {
        let head =
            json::members(&[("file", json::string(&file)), ("status", json::string(status))]);
        let rest = match verdict {
            Ok(passed) => printable(&passed.json),
            Err(Failure::Rejected(reason) | Failure::Error(reason)) => {
                json::members(&[("message", json::string(reason))])
            }
        };
        return writeln!(stdout(), "{{{head},{rest}}}");
    }
    let head = format!("{}: {status}", printable(&file));
    match verdict {
        // In a merge the lines come from a report, which is a file too.
        Ok(passed) => {
            let lines: String = passed.text.lines().map(|line| printable(line) + "\n").collect();
            write!(stdout(), "{head}\n{lines}")
        }
        Err(Failure::Rejected(reason) | Failure::Error(reason)) => {
            writeln!(stderr(), "{head}: {}", printable(reason))
        }
    }
}
