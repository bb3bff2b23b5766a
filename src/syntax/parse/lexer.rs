//! Cuts a text into tokens.

use certqe_check::arithmetic::Signs;
use certqe_check::{Position, ReadError};

use super::spelling::{self, continues_name, starts_name};
use super::token::{Gap, Kind, Token};
use crate::syntax::Syntax;
use crate::syntax::limits::{MAX_DIGITS, MAX_EXPONENT, MAX_TOKENS};

/// The position after `text`, if it starts at `start`.
pub fn advance(start: Position, text: &str) -> Position {
    text.chars().fold(start, |at, c| match c {
        '\n' => Position { line: at.line + 1, column: 1 },
        _ => Position { column: at.column + 1, ..at },
    })
}

/// The tokens of a text that starts at `at`, ending in `Kind::End`.
pub fn tokens(text: &str, at: Position, syntax: Syntax) -> Result<Vec<Token>, ReadError> {
    let mut lexer =
        Lexer { rest: text, at, syntax, tokens: Vec::new(), gap: Gap::Line, rival: None };
    while let Some(first) = lexer.rest.chars().next() {
        let (kind, length) = match lexer.blank(first)? {
            Some(length) => (None, length),
            None => lexer.token(first).map(|(kind, length)| (Some(kind), length))?,
        };
        let (taken, rest) = lexer.rest.split_at(length);
        lexer.gap = match kind {
            Some(kind) => {
                lexer.tokens.push(Token {
                    kind,
                    at: lexer.at,
                    gap: lexer.gap,
                    rival: lexer.rival.take(),
                });
                Gap::None
            }
            None if taken.contains('\n') || lexer.gap == Gap::Line => Gap::Line,
            None => Gap::Space,
        };
        if lexer.tokens.len() > MAX_TOKENS {
            return Err(lexer.at.error(format!("too large: over {MAX_TOKENS} tokens")));
        }
        (lexer.at, lexer.rest) = (advance(lexer.at, taken), rest);
    }
    lexer.tokens.push(Token { kind: Kind::End, at: lexer.at, gap: Gap::Line, rival: None });
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    rest: &'a str,
    at: Position,
    syntax: Syntax,
    tokens: Vec<Token>,
    gap: Gap,
    /// For the token that is being read.
    rival: Option<String>,
}

impl Lexer<'_> {
    /// The end of the characters from `from` on that are members.
    fn run(&self, from: usize, member: impl Fn(char) -> bool) -> usize {
        self.rest[from..].find(|c| !member(c)).map_or(self.rest.len(), |length| from + length)
    }

    /// The length of the white space or the comment that comes next.
    fn blank(&self, first: char) -> Result<Option<usize>, ReadError> {
        let redlog = self.syntax == Syntax::Redlog;
        let is_comment =
            || self.rest[..self.run(0, continues_name)].eq_ignore_ascii_case("comment");
        let end = |found: Option<usize>, length| {
            found.map(|end| Some(end + length)).ok_or(self.at.error("this comment is never closed"))
        };
        match first {
            _ if spelling::is_blank(first) => Ok(Some(first.len_utf8())),
            '#' if !redlog => Ok(Some(self.run(0, |c| c != '\n'))),
            '/' | '-'
                if self.syntax == Syntax::Text
                    && ["//", "-- "].iter().any(|mark| self.rest.starts_with(mark)) =>
            {
                Err(self.at.error("this is no operator; comments start with `#`"))
            }
            '%' if redlog => Ok(Some(self.run(0, |c| c != '\n'))),
            '/' if self.rest.starts_with("/*") => end(self.rest[2..].find("*/"), 4),
            'c' | 'C' if redlog && is_comment() => end(self.rest.find([';', '$']), 1),
            _ => Ok(None),
        }
    }

    fn token(&mut self, first: char) -> Result<(Kind, usize), ReadError> {
        let digit = |c: char| c.is_ascii_digit();
        // In `exists x.5*x = 1` the point ends the variables.
        let after_name = self.gap == Gap::None
            && self.tokens.last().is_some_and(|token| token.kind.name().is_some());
        if digit(first) || first == '.' && self.rest[1..].starts_with(digit) && !after_name {
            return self.number();
        } else if first == '`' {
            return self.quoted();
        } else if spelling::superscript(first).is_some() {
            let length = self.run(0, |c| spelling::superscript(c).is_some());
            let plain: String =
                self.rest[..length].chars().filter_map(spelling::superscript).collect();
            return match plain.parse() {
                Ok(exponent) if self.gap == Gap::None => Ok((Kind::Exponent(exponent), length)),
                _ => Err(self.at.error("a superscript must be an integer, right after its base")),
            };
        } else if self.syntax == Syntax::Qepcad && self.rest.starts_with("_root_") {
            return Ok((Kind::Root, "_root_".len()));
        } else if self.syntax == Syntax::Redlog && (starts_name(first) || first == '!') {
            return self.escaped();
        } else if starts_name(first) {
            let length = self.run(0, continues_name);
            let word = self.folded(&self.rest[..length]);
            let keyword = spelling::keyword(&word, self.syntax);
            return Ok((keyword.unwrap_or(Kind::Name(word)), length));
        }
        spelling::symbol(self.rest, self.syntax)
            .ok_or_else(|| self.at.error(spelling::why_not(first)))
    }

    /// The name that a word stands for.
    fn folded(&self, word: &str) -> String {
        let name = spelling::canonical(word);
        if self.syntax == Syntax::Redlog { name.to_ascii_lowercase() } else { name }
    }

    /// A backquote inside the name is doubled.
    fn quoted(&self) -> Result<(Kind, usize), ReadError> {
        let mut end = 0;
        while self.rest[end..].starts_with('`') {
            let length = self.rest[end + 1..].find('`');
            end += 2 + length.ok_or_else(|| self.at.error("this backquote is never closed"))?;
        }
        Ok((self.checked(self.rest[1..end - 1].replace("``", "`"))?, end))
    }

    /// REDUCE reads names in lower case, and `!` makes the next character part of one as it is.
    fn escaped(&self) -> Result<(Kind, usize), ReadError> {
        if self.rest.starts_with("!=") {
            return Ok((Kind::Relation(Signs::Ne), 2));
        }
        let (mut name, mut chars) = (String::new(), self.rest.chars());
        while chars.as_str().starts_with(|c| continues_name(c) || c == '!')
            && !chars.as_str().starts_with("!=")
        {
            match chars.next() {
                Some('!') => name.extend(chars.next()),
                plain => name.extend(plain.map(|c| c.to_ascii_lowercase())),
            }
        }
        let (length, folded) = (self.rest.len() - chars.as_str().len(), self.folded(&name));
        let is_word = name.starts_with(starts_name) && name.chars().all(continues_name);
        // A needless escape changes nothing: `!e!x` is `ex`.
        if self.rest[..length].contains('!') && !(is_word && name == folded) {
            return Ok((self.checked(name)?, length));
        }
        Ok((spelling::keyword(&folded, self.syntax).unwrap_or(Kind::Name(folded)), length))
    }

    fn checked(&self, name: String) -> Result<Kind, ReadError> {
        if name.contains('|') || ["true", "false"].contains(&name.as_str()) {
            return Err(self
                .at
                .error("as in SMT-LIB, a name cannot be `true` or `false`, or hold `|`"));
        }
        Ok(Kind::Quoted(name))
    }

    fn number(&mut self) -> Result<(Kind, usize), ReadError> {
        let (text, digit) = (self.rest, |c: char| c.is_ascii_digit());
        let has_fraction =
            |at: usize| text[at..].strip_prefix('.').is_some_and(|t| t.starts_with(digit));
        let point = self.run(0, digit);
        let mut end = if has_fraction(point) { self.run(point + 1, digit) } else { point };
        if has_fraction(end) {
            return Err(self.at.error("this number has two points: write it without separators"));
        } else if end > MAX_DIGITS {
            return Err(self
                .at
                .error(format!("too large: a number has at most {MAX_DIGITS} digits")));
        }
        let (digits, mut shift) = (text[..end].replace('.', ""), 0);
        if text[end..].starts_with(['e', 'E']) && self.syntax != Syntax::Qepcad {
            let sign = text[end + 1..].chars().next().filter(|c| "+-−–".contains(*c));
            let start = end + 1 + sign.map_or(0, char::len_utf8);
            if text[start..].starts_with(digit) {
                self.rival = Some(self.folded(&text[end..self.run(end, continues_name)]));
                end = self.run(start, digit);
                let size = text[start..end].parse::<u32>().ok().filter(|&n| n <= MAX_EXPONENT);
                let size = size.ok_or_else(|| {
                    self.at.error(format!("too large: an exponent is at most {MAX_EXPONENT}"))
                })?;
                shift = size as isize * if sign.is_some_and(|sign| sign != '+') { -1 } else { 1 };
            }
        }
        Ok((Kind::Number(decimal(&digits, point as isize + shift)), end))
    }
}

/// The digits with a point after so many of them, as SMT-LIB spells it.
fn decimal(digits: &str, point: isize) -> String {
    let zeros = |count: isize| "0".repeat(count.max(0) as usize);
    let padded = zeros(-point) + digits + &zeros(point - digits.len() as isize);
    let (whole, fraction) = padded.split_at(point.max(0) as usize);
    let whole =
        Some(whole.trim_start_matches('0')).filter(|whole| !whole.is_empty()).unwrap_or("0");
    if fraction.is_empty() { whole.to_string() } else { format!("{whole}.{fraction}") }
}
