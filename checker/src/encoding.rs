//! The encodings in which a problem or a certificate may be saved.

use std::borrow::Cow;

use crate::smtlib::{Position, Read};

/// Drops a byte-order mark, and turns UTF-16 that has one into UTF-8. Other wide encodings are
/// named in an error. Anything else is left as it is.
pub fn narrowed(bytes: &[u8]) -> Read<Cow<'_, [u8]>> {
    match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => Ok(Cow::Borrowed(rest)),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => unreadable("in UTF-32"),
        [0xff, 0xfe, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        [0, ..] | [_, 0, ..] => unreadable("in UTF-16 or UTF-32 without a byte-order mark"),
        _ => Ok(Cow::Borrowed(bytes)),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Read<Cow<'_, [u8]>> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    match String::from_utf16(&units) {
        Ok(text) if odd_byte.is_empty() => Ok(Cow::Owned(text.into_bytes())),
        _ => unreadable("in damaged UTF-16"),
    }
}

fn unreadable<T>(how: &str) -> Read<T> {
    Err(Position::START.error(format!("this text is {how}: save it as UTF-8")))
}
