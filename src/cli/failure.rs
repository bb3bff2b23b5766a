//! How a command ends without an answer.

use std::io::{self, Write};
use std::path::Path;

use miette::{LabeledSpan, NamedSource, Report, SourceOffset, miette};
use serde_json::{Value, json};

use super::{advice, files};
use crate::{Certificate, Error, Options, ReadError};

/// Longer lines are not quoted in a message.
const QUOTED_WIDTH: usize = 300;

/// The gravest first. Its number is the exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    Rejected = 1,
    Input = 2,
    GaveUp = 3,
}

impl Cause {
    pub const ALL: [Cause; 3] = [Cause::Rejected, Cause::Input, Cause::GaveUp];
}

pub struct Failure {
    cause: Cause,
    pub message: String,
    /// The message with its place shown in the text.
    quotation: Option<Report>,
    /// After a limit is reached: where the time went, and what to try.
    advice: Vec<String>,
}

impl Failure {
    pub fn new(cause: Cause, message: impl ToString) -> Failure {
        Failure { cause, message: message.to_string(), quotation: None, advice: Vec::new() }
    }

    pub fn input(message: impl ToString) -> Failure {
        Failure::new(Cause::Input, message)
    }

    pub fn at(name: &str, text: &str, error: &ReadError) -> Failure {
        let (message, at) = (format!("{name}: {error}"), error.position);
        let short = text.lines().nth(at.line - 1).is_some_and(|line| line.len() < QUOTED_WIDTH);
        let quotation = short.then(|| {
            let offset = SourceOffset::from_location(text, at.line, at.column).offset();
            miette!(labels = [LabeledSpan::at_offset(offset, "here")], "{message}")
                .with_source_code(NamedSource::new(name, text.to_string()))
        });
        Failure { quotation, ..Failure::input(message) }
    }

    /// `cert` is where a good certificate would have gone.
    pub fn of_solver(error: Error, options: &Options, cert: Option<&Path>) -> Failure {
        let limit = match &error {
            Error::Rejected(_, certificate) => return Failure::of_bug(&error, certificate, cert),
            Error::GaveUp(_) => return Failure::new(Cause::GaveUp, format!("gave up: {error}")),
            Error::Timeout => format!("{} s", options.timeout.unwrap_or_default().as_secs_f64()),
            Error::OutOfMemory => {
                advice::size(options.memory.unwrap_or_default()) + "; see --memory"
            }
        };
        let advice = vec![advice::account(&options.progress)];
        Failure { advice, ..Failure::new(Cause::GaveUp, format!("gave up: {error} ({limit})")) }
    }

    /// A rejected certificate is kept for a bug report.
    fn of_bug(error: &Error, certificate: &Certificate, cert: Option<&Path>) -> Failure {
        let fallback = || std::env::temp_dir().join(format!("certqe-{}.ron", std::process::id()));
        let path = cert.map_or_else(fallback, Path::to_path_buf).with_extension("rejected.ron");
        let rest = match files::save(&path, certificate) {
            Ok(()) => format!("; please report it with {}", path.display()),
            Err(unsaved) => format!(", and the certificate was lost: {}", unsaved.message),
        };
        Failure::new(Cause::Rejected, format!("{error}. This is a bug{rest}"))
    }

    /// They are shown only if a limit was reached.
    pub fn suggest(mut self, remedies: &[&str]) -> Failure {
        if !self.advice.is_empty() {
            self.advice.extend(remedies.iter().map(|remedy| format!("try {remedy}")));
        }
        self
    }

    pub fn to_json(&self) -> Value {
        let status = if self.cause == Cause::GaveUp { "unknown" } else { "error" };
        json!({ "status": status, "message": self.message, "advice": self.advice })
    }

    /// Returns the exit status. There is nowhere left to report a failure to write.
    pub fn report(self, json: bool) -> u8 {
        if json {
            writeln!(io::stdout(), "{}", self.to_json()).ok();
        }
        let advice: String = self.advice.iter().map(|line| format!("  {line}\n")).collect();
        match &self.quotation {
            Some(quotation) => write!(io::stderr(), "{quotation:?}").ok(),
            None => write!(io::stderr(), "certqe: {}\n{advice}", self.message).ok(),
        };
        self.cause as u8
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::input(error)
    }
}
