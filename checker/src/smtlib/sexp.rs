//! S-expressions, and errors that point into their text.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter};

use super::operators::is_negative_number;
use crate::escape::printable;

/// A place in a text. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Display for Position {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

impl Position {
    pub(crate) const START: Position = Position { line: 1, column: 1 };

    /// The message may quote the text, so it is escaped.
    pub fn error(self, message: impl Display) -> ReadError {
        ReadError { position: self, message: printable(&message.to_string()) }
    }
}

/// Why a text could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    pub position: Position,
    pub message: String,
}

impl Display for ReadError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.message)
    }
}

impl std::error::Error for ReadError {}

pub type Read<T> = Result<T, ReadError>;

#[derive(Clone, Debug)]
pub enum Token {
    /// A simple symbol, a keyword or a number.
    Word(String),
    /// A symbol between bars.
    Quoted(String),
    Text(String),
    List(Vec<Sexp>),
}

#[derive(Clone, Debug)]
pub struct Sexp {
    pub position: Position,
    pub token: Token,
}

impl Sexp {
    pub fn error(&self, message: impl Display) -> ReadError {
        self.position.error(message)
    }

    pub fn word(&self) -> Option<&str> {
        if let Token::Word(word) = &self.token { Some(word) } else { None }
    }

    pub fn symbol(&self) -> Read<&str> {
        match &self.token {
            Token::Word(word) if is_symbol(word) => Ok(word),
            Token::Quoted(name) => Ok(name),
            _ => Err(self.error("expected a symbol")),
        }
    }

    pub fn keyword(&self) -> Read<&str> {
        let keyword = self.word().filter(|word| word.starts_with(':'));
        keyword.ok_or_else(|| self.error("expected a keyword"))
    }

    pub fn numeral(&self) -> Option<usize> {
        let digits = self.word().filter(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
        digits?.parse().ok()
    }

    /// The name of a command, and its arguments.
    pub fn command(&self) -> Read<(&str, &[Sexp])> {
        if let Some(word) = self.word() {
            return Err(self.error(format!("expected `(` and a command, not `{word:.20}`")));
        }
        match self.list()? {
            [Sexp { token: Token::Word(name), .. }, arguments @ ..] => Ok((name, arguments)),
            _ => Err(self.error("expected a command")),
        }
    }

    /// It and all that is nested in it.
    pub fn descendants(&self) -> impl Iterator<Item = &Sexp> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let sexp = pending.pop()?;
            if let Token::List(items) = &sexp.token {
                pending.extend(items);
            }
            Some(sexp)
        })
    }

    /// About the bytes that it takes in memory.
    pub(super) fn size(&self) -> usize {
        let own = |sexp: &Sexp| match &sexp.token {
            Token::Word(text) | Token::Quoted(text) | Token::Text(text) => text.len(),
            Token::List(_) => 0,
        };
        self.descendants().map(|sexp| size_of::<Sexp>() + own(sexp)).sum()
    }

    pub fn list(&self) -> Read<&[Sexp]> {
        let Token::List(items) = &self.token else { return Err(self.error("expected `(`")) };
        Ok(items)
    }

    /// A list of the form `((name item) ...)`, with distinct names.
    pub fn bindings(&self) -> Read<Vec<(&str, &Sexp)>> {
        let mut bindings = Vec::new();
        let mut seen = HashSet::new();
        for pair in self.list()? {
            let [name, item] = pair.list()? else { return Err(pair.error("expected a pair")) };
            if !seen.insert(name.symbol()?) {
                return Err(name.error("this name is bound twice"));
            }
            bindings.push((name.symbol()?, item));
        }
        Ok(bindings)
    }
}

/// A digit starts a number, and `#` a string of bits. A colon starts a keyword, also inside a word.
/// Some solvers read `-1x` as `-1` and `x`.
fn is_symbol(word: &str) -> bool {
    let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let is_cut_short =
        word.strip_prefix('-').is_some_and(starts_with_digit) && !is_negative_number(word);
    !starts_with_digit(word) && !word.starts_with('#') && !word.contains(':') && !is_cut_short
}
