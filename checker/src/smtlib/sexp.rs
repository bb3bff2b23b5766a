//! S-expressions, read one at a time so that a pipe is never asked for more than a command.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter};
use std::iter::Peekable;

use crate::limits::MAX_NESTING;

/// A place in a text. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Position {
    pub fn error(self, message: impl Display) -> ReadError {
        ReadError { position: self, message: message.to_string() }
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
        write!(f, "line {}, column {}: {}", self.position.line, self.position.column, self.message)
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
            Token::Word(name) if !name.starts_with(|c| matches!(c, '0'..='9' | ':')) => Ok(name),
            Token::Quoted(name) => Ok(name),
            _ => Err(self.error("expected a symbol")),
        }
    }

    pub fn list(&self) -> Read<&[Sexp]> {
        let Token::List(items) = &self.token else { return Err(self.error("expected `(`")) };
        Ok(items)
    }

    /// A list of the form `((name item) ...)`, with distinct names.
    pub fn bindings(&self) -> Read<Vec<(&str, &Sexp)>> {
        let (mut bindings, mut seen) = (Vec::new(), HashSet::new());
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

/// The s-expressions in a stream of bytes.
pub fn sexps(bytes: impl Iterator<Item = u8>) -> impl Iterator<Item = Read<Sexp>> {
    let mut reader = Reader { bytes: bytes.peekable(), position: Position { line: 1, column: 1 } };
    std::iter::from_fn(move || reader.read().transpose())
}

struct Reader<I: Iterator<Item = u8>> {
    bytes: Peekable<I>,
    position: Position,
}

impl<I: Iterator<Item = u8>> Reader<I> {
    fn advance(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = self.bytes.next_if(|&byte| wanted(byte))?;
        if byte == b'\n' || byte == b'\r' && self.bytes.peek() != Some(&b'\n') {
            self.position = Position { line: self.position.line + 1, column: 1 };
        } else if byte & 0xc0 != 0x80 {
            self.position.column += 1;
        }
        Some(byte)
    }

    /// Old benchmark files have Latin-1 in their descriptions.
    fn take(&mut self, wanted: impl Fn(u8) -> bool) -> String {
        let text = String::from_utf8(std::iter::from_fn(|| self.advance(&wanted)).collect());
        text.unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect())
    }

    /// The text up to the closing mark. In a string, a doubled mark stands for itself.
    fn delimited(&mut self, start: Position, mark: u8) -> Read<String> {
        let unclosed = || start.error(format!("this `{}` is never closed", mark as char));
        let mut pieces = Vec::new();
        while pieces.is_empty() || mark == b'"' && self.advance(|byte| byte == mark).is_some() {
            pieces.push(self.take(|byte| byte != mark));
            self.advance(|_| true).ok_or_else(unclosed)?;
        }
        Ok(pieces.join("\""))
    }

    fn read(&mut self) -> Read<Option<Sexp>> {
        let special = |byte: u8| byte.is_ascii_whitespace() || b"();|\"".contains(&byte);
        let mut open: Vec<(Position, Vec<Sexp>)> = Vec::new();
        while open.len() <= MAX_NESTING && self.bytes.peek().is_some() {
            let mut position = self.position;
            let token = match self.advance(special) {
                Some(b'(') => {
                    open.push((position, Vec::new()));
                    continue;
                }
                Some(b')') => {
                    let stray = || position.error("this `)` closes nothing");
                    let (start, items) = open.pop().ok_or_else(stray)?;
                    position = start;
                    Token::List(items)
                }
                Some(b';') => {
                    self.take(|byte| byte != b'\n' && byte != b'\r');
                    continue;
                }
                Some(b'|') => Token::Quoted(self.delimited(position, b'|')?),
                Some(b'"') => Token::Text(self.delimited(position, b'"')?),
                Some(_space) => continue,
                None => match self.take(|byte| !special(byte)) {
                    mark if mark == "\u{feff}" => continue,
                    word => Token::Word(word),
                },
            };
            let sexp = Sexp { position, token };
            let Some((_, items)) = open.last_mut() else { return Ok(Some(sexp)) };
            items.push(sexp);
        }
        match open.pop() {
            None => Ok(None),
            Some((at, _)) if open.len() < MAX_NESTING => Err(at.error("this `(` is never closed")),
            Some((at, _)) => Err(at.error(format!("nested more than {MAX_NESTING} deep"))),
        }
    }
}
