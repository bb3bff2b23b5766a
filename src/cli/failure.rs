//! How a command ends without an answer.

use std::io::{self, Write};

use miette::{LabeledSpan, NamedSource, Report, SourceOffset, miette};
use serde_json::{Value, json};

use super::advice;
use super::terminal::{self, printable};
use crate::{Error, Options, ReadError};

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
    /// What to try, and after a limit is reached, where the time went.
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
            let (text, message) = (terminal::masked(text), printable(&message));
            let offset = SourceOffset::from_location(&text, at.line, at.column).offset();
            miette!(labels = [LabeledSpan::at_offset(offset, "here")], "{message}")
                .with_source_code(NamedSource::new(printable(name), text))
        });
        Failure { quotation, ..Failure::input(message) }
    }

    /// For any error but a rejection.
    pub fn gave_up(error: &Error, options: &Options) -> Failure {
        let limit = match error {
            Error::Timeout => format!("{} s", options.timeout.unwrap_or_default().as_secs_f64()),
            Error::OutOfMemory => {
                advice::size(options.memory.unwrap_or_default()) + "; see --memory"
            }
            Error::NoVerifier(reason) => return Failure::input(reason),
            _ => return Failure::new(Cause::GaveUp, format!("gave up: {error}")),
        };
        let advice = vec![advice::account(&options.progress)];
        Failure { advice, ..Failure::new(Cause::GaveUp, format!("gave up: {error} ({limit})")) }
    }

    /// Adds a line to the advice.
    pub fn advise(mut self, line: String) -> Failure {
        self.advice.push(line);
        self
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
            terminal::json(io::stdout(), &self.to_json()).ok();
        }
        let advice: String = self.advice.iter().map(|line| format!("  {line}\n")).collect();
        match &self.quotation {
            Some(quotation) => write!(io::stderr(), "{quotation:?}").ok(),
            None if self.message.is_empty() => None,
            None => write!(io::stderr(), "certqe: {}\n{advice}", printable(&self.message)).ok(),
        };
        self.cause as u8
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        // A reader such as `head` has seen enough, which calls for no message.
        let closed = error.kind() == io::ErrorKind::BrokenPipe;
        Failure::input(if closed { String::new() } else { error.to_string() })
    }
}
