//! Keeps text from a file, or a file's name, from acting on a terminal.

use std::fmt::Display;
use std::io::{self, Write};

pub use certqe_check::escape::printable;
use serde_json::Value;

fn is_safe(c: char) -> bool {
    matches!(c, ' '..='~') || printable(c.encode_utf8(&mut [0; 4])).starts_with(c)
}

/// Writes one line, whatever the text holds.
pub fn line(mut out: impl Write, text: impl Display) -> io::Result<()> {
    writeln!(out, "{}", printable(&text.to_string()))
}

/// For a text whose line ends are its own.
pub fn lines(mut out: impl Write, text: &str) -> io::Result<()> {
    text.split_terminator('\n').try_for_each(|text| line(&mut out, text))
}

/// Writes one line of JSON. Its own escapes keep every string as it is for a program that reads it.
pub fn json(mut out: impl Write, value: &Value) -> io::Result<()> {
    let mut text = String::new();
    for c in value.to_string().chars() {
        match is_safe(c) {
            true => text.push(c),
            false => text.extend(c.encode_utf16(&mut [0; 2]).iter().map(|u| format!("\\u{u:04x}"))),
        }
    }
    writeln!(out, "{text}")
}

/// With one character in place of each that is not safe, so that lines and columns stay.
pub fn masked(text: &str) -> String {
    text.replace(|c| c != '\n' && !is_safe(c), "\u{fffd}")
}
