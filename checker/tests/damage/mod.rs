//! Damages what a certificate says, and leaves it readable for the most part. The tests of the
//! solver use this too.

use std::ops::Range;
use std::path::Path;

use quickcheck::{Arbitrary, Gen};

/// Words that can stand for each other.
const FAMILIES: [&[&str]; 9] = [
    &["Lt", "Le", "Eq", "Ne", "Ge", "Gt", "Any", "Never"],
    &["And", "Or"],
    &["Exists", "Forall"],
    &["true", "false"],
    &["Lower", "Upper"],
    &["Rising", "Falling"],
    &["Reverse", "Negate", "Same", "Unsat"],
    &["S", "P"],
    &["Real", "Bool"],
];

pub fn below(g: &mut Gen, bound: usize) -> usize {
    u32::arbitrary(g) as usize % bound
}

pub fn runs(text: &str, member: fn(&u8) -> bool) -> Vec<Range<usize>> {
    let mut start = 0;
    let chunks = text.as_bytes().chunk_by(|a, b| member(a) == member(b));
    let ranges = chunks.map(|chunk| {
        start += chunk.len();
        start - chunk.len()..start
    });
    ranges.filter(|range| member(&text.as_bytes()[range.start])).collect()
}

/// The items of each list that has any, each with its comma.
fn lists(text: &str) -> Vec<Vec<Range<usize>>> {
    let (mut open, mut found) = (Vec::<(usize, Vec<Range<usize>>)>::new(), Vec::new());
    for (at, byte) in text.bytes().enumerate() {
        if let (b',' | b']', Some((start, items))) = (byte, open.last_mut()) {
            items.extend(Some(*start..at).filter(|item| !text[item.clone()].trim().is_empty()));
            *start = at + 1;
        }
        match byte {
            b'(' | b'[' => open.push((at + 1, Vec::new())),
            b')' => drop(open.pop()),
            b']' => found.extend(open.pop().map(|list| list.1).filter(|items| !items.is_empty())),
            _ => {}
        }
    }
    found
}

/// Changes a number, a sign, a word, or the items of a list.
fn damage(g: &mut Gen, text: &mut String) {
    let (range, replacement) = match below(g, 8) {
        0..3 => {
            let range = g.choose(&runs(text, u8::is_ascii_digit)).unwrap().clone();
            let old: u64 = text[range.clone()].parse().unwrap_or(0);
            let new = [old.saturating_add(1), old.saturating_sub(1), 0, below(g, 12) as u64];
            (range, g.choose(&new).unwrap().to_string())
        }
        3 => {
            let Some(range) = g.choose(&runs(text, |byte| b"+-".contains(byte))).cloned() else {
                return;
            };
            (range.clone(), if &text[range] == "+" { "-" } else { "+" }.to_string())
        }
        4 => {
            let family = |range: &Range<usize>| {
                FAMILIES.into_iter().find(|f| f.contains(&&text[range.clone()]))
            };
            let words: Vec<_> = runs(text, u8::is_ascii_alphabetic)
                .into_iter()
                .filter_map(|r| Some((family(&r)?, r)))
                .collect();
            let (family, range) = g.choose(&words).unwrap().clone();
            (range, g.choose(family).unwrap().to_string())
        }
        kind => {
            let ranges = g.choose(&lists(text)).unwrap().clone();
            // Moving names renames the problem, and a count could not be compared with the original's.
            if text[ranges[0].clone()].contains("Real(") {
                return;
            }
            let mut items: Vec<&str> = ranges.iter().map(|range| &text[range.clone()]).collect();
            let (i, j) = (below(g, items.len()), below(g, items.len()));
            match kind {
                5 => items.swap(i, j),
                6 => items.insert(i, items[j]),
                _ => drop(items.remove(i)),
            }
            (ranges[0].start..ranges[ranges.len() - 1].end, items.join(","))
        }
    };
    text.replace_range(range, &replacement);
}

/// A copy with one change, and sometimes with more.
pub fn damaged(g: &mut Gen, original: &str) -> String {
    let mut text = original.to_string();
    while text == original || below(g, 4) == 0 {
        damage(g, &mut text);
    }
    text
}

/// The texts of the files in a folder that have this extension, by their names.
pub fn files(folder: &Path, extension: &str) -> Vec<String> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|own| own == extension));
    paths.sort();
    paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

/// A number from the environment.
pub fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("a number"))
}
