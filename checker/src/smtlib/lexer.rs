//! Reads s-expressions one at a time, so that a pipe is never asked for more than a command.

use std::collections::HashMap;
use std::iter::{self, Peekable};

use super::{Position, Read, ReadError, Sexp, Token};
use crate::limits::MAX_NESTING;

/// The s-expressions in a stream of bytes. One with an error in it is still read to its end, so
/// that none of its parts is taken for a command.
pub fn sexps(bytes: impl Iterator<Item = u8>) -> impl Iterator<Item = Read<Sexp>> {
    let mut lexer =
        Lexer { bytes: bytes.peekable(), position: Position::START, spellings: HashMap::new() };
    iter::from_fn(move || lexer.sexp().transpose())
}

struct Lexer<I: Iterator<Item = u8>> {
    bytes: Peekable<I>,
    position: Position,
    /// The bytes of each symbol so far that is not ASCII.
    spellings: HashMap<String, Vec<u8>>,
}

enum Lexeme {
    Open,
    Close,
    Leaf(Token),
    Faulty(ReadError),
}

impl<I: Iterator<Item = u8>> Lexer<I> {
    fn sexp(&mut self) -> Read<Option<Sexp>> {
        let mut open: Vec<(Position, Vec<Sexp>)> = Vec::new();
        while let Some((position, lexeme)) = self.lexeme() {
            let sexp = match lexeme {
                Lexeme::Open if open.len() >= MAX_NESTING => {
                    self.skip(open.len() + 1);
                    return Err(position.error(format!("nested more than {MAX_NESTING} deep")));
                }
                Lexeme::Open => {
                    open.push((position, Vec::new()));
                    continue;
                }
                Lexeme::Close => match open.pop() {
                    Some((position, items)) => Sexp { position, token: Token::List(items) },
                    None => return Err(position.error("this `)` closes nothing")),
                },
                Lexeme::Leaf(token) => Sexp { position, token },
                Lexeme::Faulty(error) => {
                    self.skip(open.len());
                    return Err(error);
                }
            };
            match open.last_mut() {
                Some((_, items)) => items.push(sexp),
                None => return Ok(Some(sexp)),
            }
        }
        match open.pop() {
            Some((position, _)) => Err(position.error("this `(` is never closed")),
            None => Ok(None),
        }
    }

    /// Reads on until so many lists are closed.
    fn skip(&mut self, mut open: usize) {
        while open > 0 {
            match self.lexeme() {
                Some((_, Lexeme::Open)) => open += 1,
                Some((_, Lexeme::Close)) => open -= 1,
                Some(_) => {}
                None => return,
            }
        }
    }

    fn lexeme(&mut self) -> Option<(Position, Lexeme)> {
        let ends_word = |byte: u8| byte.is_ascii_whitespace() || b"();|\"".contains(&byte);
        loop {
            self.bytes.peek()?;
            let start = self.position;
            let token = match self.advance(ends_word) {
                Some(b'(') => return Some((start, Lexeme::Open)),
                Some(b')') => return Some((start, Lexeme::Close)),
                Some(b';') => {
                    self.take(|byte| byte != b'\n' && byte != b'\r');
                    continue;
                }
                Some(b'|') => self.quoted_symbol(start).map(Token::Quoted),
                Some(b'"') => self.string(start).map(Token::Text),
                Some(_space) => continue,
                None => {
                    let word = self.take(|byte| !ends_word(byte));
                    if word == "\u{feff}".as_bytes() {
                        continue;
                    }
                    self.name(start, word).map(Token::Word)
                }
            };
            return Some((start, token.map_or_else(Lexeme::Faulty, Lexeme::Leaf)));
        }
    }

    fn quoted_symbol(&mut self, start: Position) -> Read<String> {
        let bytes = self.up_to(start, b'|')?;
        if bytes.ends_with(b"\\") {
            return Err(start.error("solvers differ on whether `\\|` ends a symbol"));
        }
        self.name(start, bytes)
    }

    /// A doubled quotation mark stands for itself.
    fn string(&mut self, start: Position) -> Read<String> {
        let mut bytes = self.up_to(start, b'"')?;
        while self.advance(|byte| byte == b'"').is_some() {
            bytes.push(b'"');
            bytes.extend(self.up_to(start, b'"')?);
        }
        Ok(decoded(&bytes))
    }

    /// Different bytes are different symbols, so they may not be decoded to one name.
    fn name(&mut self, start: Position, bytes: Vec<u8>) -> Read<String> {
        let name = decoded(&bytes);
        if !name.is_ascii() && *self.spellings.entry(name.clone()).or_insert(bytes.clone()) != bytes
        {
            return Err(start.error(format!("`{name}` is written both in UTF-8 and in Latin-1")));
        }
        Ok(name)
    }

    /// The bytes before the closing mark, which is read too.
    fn up_to(&mut self, start: Position, mark: u8) -> Read<Vec<u8>> {
        let bytes = self.take(|byte| byte != mark);
        match self.advance(|byte| byte == mark) {
            Some(_) => Ok(bytes),
            None => Err(start.error(format!("this `{}` is never closed", mark as char))),
        }
    }

    fn take(&mut self, wanted: impl Fn(u8) -> bool) -> Vec<u8> {
        iter::from_fn(|| self.advance(&wanted)).collect()
    }

    fn advance(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let byte = self.bytes.next_if(|&byte| wanted(byte))?;
        let ends_line = byte == b'\n' || (byte == b'\r' && self.bytes.peek() != Some(&b'\n'));
        let continues_character = byte & 0xc0 == 0x80;
        if ends_line {
            self.position = Position { line: self.position.line + 1, column: 1 };
        } else if !continues_character {
            self.position.column += 1;
        }
        Some(byte)
    }
}

/// UTF-8, or else Latin-1, which old benchmark files have in their descriptions.
fn decoded(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_string(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}
