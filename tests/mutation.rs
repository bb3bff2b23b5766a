//! Damages the stored certificates. Each must then be refused, or its claim must still be true.
//!
//! `CERTQE_MUTATIONS=100000 cargo test --release --test mutation -- --nocapture` makes a long run,
//! and `CERTQE_SEED` another one.

use std::ops::Range;
use std::path::Path;

use certqe::{Certificate, Claim, Kind, Options, Problem, decide};
use certqe_check::language::print::Printer;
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

fn below(g: &mut Gen, bound: usize) -> usize {
    u32::arbitrary(g) as usize % bound
}

fn runs(text: &str, member: fn(&u8) -> bool) -> Vec<Range<usize>> {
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

/// The lines of a printed claim that start with a label, without it.
fn fields(claim: &Claim, label: &str) -> Vec<String> {
    claim
        .to_string()
        .lines()
        .filter_map(|line| Some(line.strip_prefix(label)?.to_string()))
        .collect()
}

/// Whether a term about the claim's free variables holds somewhere, by a proof of its own.
fn holds_somewhere(claim: &Claim, term: &str) -> bool {
    let off: String = claim.except().iter().map(|poly| format!("(distinct {poly} 0)")).collect();
    let body = format!("(and {} {off} {term})", fields(claim, "assuming:").concat());
    let script = format!("(assert (exists {} {body}))", fields(claim, "free:")[0]);
    decide(&Problem::from_smtlib(script.as_bytes()).unwrap(), &Options::default()).unwrap().kind()
        == Kind::Sat
}

/// A printed box, such as `(-1/2, 1/3) (0/1, 1/1)`, as a term.
fn inside(claim: &Claim, sides: &str) -> String {
    let number = |text: &str| format!("(/ {})", text.replace('/', " "));
    let ends: Vec<String> =
        sides.split([' ', ',', '(', ')']).filter(|end| !end.is_empty()).map(number).collect();
    let side = |(name, ends): (&str, &[String])| format!("(<= {} {name} {})", ends[0], ends[1]);
    format!("(and {})", claim.free().into_iter().zip(ends.chunks(2)).map(side).collect::<String>())
}

/// Decides the claim afresh from its text. Counts and components are compared with the original's.
fn is_true(claim: &Claim, original: &Claim) -> bool {
    let bounds = |claim| {
        ["lower:", "upper:"]
            .map(|label| [fields(claim, "problem:"), fields(claim, label)].concat().remove(0))
    };
    // This printer writes a condition on a signature as the block that it counts.
    let (arena, statement, answer, ..) = claim.parts();
    let formula = Printer::new(arena, &statement.variables, &statement.free).formula(answer);
    let [lower, upper] = bounds(claim);
    let never = |term: String| !holds_somewhere(claim, &term);
    let same_problem = bounds(claim) == bounds(original);
    match claim.kind() {
        Kind::Equivalent | Kind::Generic => {
            never(format!("(or (xor {lower} {formula}) (xor {upper} {formula}))"))
        }
        Kind::Almost => never(format!("(and {formula} (not {lower}))")),
        Kind::Unsat => never(upper),
        Kind::Sat => holds_somewhere(claim, &format!("(and {formula} {lower})")),
        Kind::Classify => {
            let (mut before, after) = (original.regions(), claim.regions());
            let rest = before.split_off((after.len() - 1).min(before.len()));
            before.push(format!("(or false {})", rest.concat()));
            same_problem && before.iter().zip(&after).all(|(a, b)| never(format!("(xor {a} {b})")))
        }
        Kind::Solve | Kind::Points => {
            let boxes: Vec<String> =
                claim.boxes().iter().map(|sides| inside(claim, sides)).collect();
            let complete = match claim.kind() {
                Kind::Solve => never(format!("(and {lower} (not (or false {})))", boxes.concat())),
                _ => same_problem && boxes.len() == original.boxes().len(),
            };
            complete
                && boxes
                    .iter()
                    .all(|inside| holds_somewhere(claim, &format!("(and {lower} {inside})")))
        }
        _ => {
            never(format!("(and {formula} (not {lower}))"))
                && same_problem
                && formula == original.formula()
        }
    }
}

#[test]
fn a_damaged_certificate_is_refused_or_still_true() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |text| text.parse().expect("a number"));
    let mut g = Gen::from_size_and_seed(usize::MAX, setting("CERTQE_SEED", 1));
    let folder = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("certs")).unwrap();
    let mut paths: Vec<_> = folder
        .map(|entry| entry.unwrap().path())
        .filter(|p| p.extension().is_some_and(|e| e == "ron"))
        .collect();
    paths.sort();
    let texts: Vec<String> =
        paths.iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let claims: Vec<Claim> =
        texts.iter().map(|text| Certificate::parse(text).unwrap().check().unwrap()).collect();

    let (mut unreadable, mut rejected, mut same, mut other) = (0, 0, 0, 0);
    for round in 0..setting("CERTQE_MUTATIONS", 2000) as usize {
        let (original, mut text) = (round % texts.len(), texts[round % texts.len()].clone());
        while text == texts[original] || below(&mut g, 4) == 0 {
            damage(&mut g, &mut text);
        }
        match Certificate::parse(&text).map(|certificate| certificate.check()) {
            Err(_) => unreadable += 1,
            Ok(Err(_)) => rejected += 1,
            Ok(Ok(claim)) if claim.to_string() == claims[original].to_string() => same += 1,
            Ok(Ok(claim)) => {
                assert!(
                    is_true(&claim, &claims[original]),
                    "{:?} became\n{claim}\n{text}",
                    paths[original]
                );
                other += 1;
            }
        }
    }
    println!(
        "{unreadable} unreadable, {rejected} rejected, {same} with the same claim, {other} with another true one"
    );
    assert!(rejected > unreadable, "most damage should reach the rules");
}
