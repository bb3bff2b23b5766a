//! Damages how a certificate is written: its syntax, its numbers and its names.

use std::ops::Range;

use quickcheck::{Arbitrary, Gen};

use crate::damage::{below, runs};

/// Each side of the limits on variables and exponents, and of the machine's integers.
const EDGES: &str = "100000 100001 262144 262145 2147483647 2147483648 4294967294 4294967295 \
    4294967296 4294967297 4611686018427387904 9223372036854775807 9223372036854775808 \
    18446744073709551615 18446744073709551616";

/// What may stand before a number, and after one.
const PREFIXES: [&str; 12] = ["-", "+", "0", "00", "0x", "0x-", "0x+", "-0x", "0b", "0o", "_", " "];
const SUFFIXES: [&str; 12] =
    ["_", "_0", ".0", "e0", "u32", "/1", "/0", "/-1", "/+1", "/0x1", "^0", "*x0"];

/// Names as they stand between quotation marks.
const NAMES: [&str; 24] = [
    "",
    "x",
    "a",
    "u",
    "true",
    "false",
    "quotient",
    "a|b",
    "a b",
    "?0",
    "?",
    "x_1",
    "1",
    "-1",
    "and",
    "root",
    "é",
    "α",
    "\u{202e}",
    r"\n",
    r"\\",
    r"\u{1F600}",
    r"\x41",
    r"\u{d800}",
];

const SYNTAX: [&str; 24] = [
    "(", ")", "[", "]", "{", "}", ",", ":", "\"", "'", "\\", "#", " ", "\n", "\r", "\t", "\u{c}",
    "\u{feff}", "//", "/* */", "/*", "None", "()", "r#",
];

pub fn damaged(g: &mut Gen, original: &str) -> Vec<u8> {
    loop {
        let (range, replacement) = edit(g, original);
        let mut text = original.as_bytes().to_vec();
        text.splice(range, replacement);
        if text != original.as_bytes() {
            return text;
        }
    }
}

fn edit(g: &mut Gen, text: &str) -> (Range<usize>, Vec<u8>) {
    let at = below(g, text.len());
    let number = g.choose(&runs(text, u8::is_ascii_digit)).unwrap().clone();
    let (range, replacement) = match below(g, 10) {
        0 | 1 => (number, *g.choose(&Vec::from_iter(EDGES.split_whitespace())).unwrap()),
        2 => (number.start..number.start, *g.choose(&PREFIXES).unwrap()),
        3 => (number.end..number.end, *g.choose(&SUFFIXES).unwrap()),
        4 => (after_one_of(g, text, &["/"]), *g.choose(&["-", "+", "0", "1/"]).unwrap()),
        5 => {
            let start = after_one_of(g, text, &["Real(\"", "Bool(\""]).start;
            (start..start + text[start..].find('"').unwrap_or(0), *g.choose(&NAMES).unwrap())
        }
        6 => (at..at, *g.choose(&SYNTAX).unwrap()),
        7 => (at..at + 1, ""),
        8 => return (at..at + 1, vec![u8::arbitrary(g)]),
        _ => return field(g, text),
    };
    (range, replacement.into())
}

/// The empty range after one of the marks, or at the start if there is none.
fn after_one_of(g: &mut Gen, text: &str, marks: &[&str]) -> Range<usize> {
    let found = marks.iter().flat_map(|mark| text.match_indices(mark));
    let ends: Vec<usize> = found.map(|(start, mark)| start + mark.len()).collect();
    let end = g.choose(&ends).copied().unwrap_or(0);
    end..end
}

/// Drops or repeats a field, or puts its value into brackets.
fn field(g: &mut Gen, text: &str) -> (Range<usize>, Vec<u8>) {
    let value = after_one_of(g, text, &[":"]).start;
    let start = text[..value].rfind(['(', ',']).map_or(0, |before| before + 1);
    let mut depth = 0;
    let ends_it = |c| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        depth < 0 || (depth == 0 && c == ',')
    };
    let end = value + text[value..].find(ends_it).unwrap_or(0);
    let (name, old) = (&text[start..value], &text[value..end]);
    let new = match below(g, 5) {
        0 => return (start..end + usize::from(text[end..].starts_with(',')), Vec::new()),
        1 => format!("{name}{old},{name}{old}"),
        2 => format!("{name}Some({old})"),
        3 => format!("{name}({old})"),
        _ => format!("{name}None"),
    };
    (start..end, new.into())
}
