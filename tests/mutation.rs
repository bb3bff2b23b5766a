//! Damages the stored certificates. Each must then be refused, or its claim must still be true.
//!
//! `CERTQE_MUTATIONS=100000 cargo test --release --test mutation -- --nocapture` makes a long run,
//! and `CERTQE_SEED` another one.

#[path = "../checker/tests/damage/mod.rs"]
mod damage;

use std::path::Path;

use certqe::{Certificate, Claim, Kind, Options, Problem, decide};
use certqe_check::language::print::Printer;
use damage::{damaged, files, setting};
use quickcheck::Gen;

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
    let mut g = Gen::from_size_and_seed(usize::MAX, setting("CERTQE_SEED", 1));
    let texts = files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("certs"), "ron");
    let claims: Vec<Claim> =
        texts.iter().map(|text| Certificate::parse(text).unwrap().check().unwrap()).collect();

    let (mut unreadable, mut rejected, mut same, mut other) = (0, 0, 0, 0);
    for round in 0..setting("CERTQE_MUTATIONS", 2000) as usize {
        let original = round % texts.len();
        let text = damaged(&mut g, &texts[original]);
        match Certificate::parse(&text).map(|certificate| certificate.check()) {
            Err(_) => unreadable += 1,
            Ok(Err(_)) => rejected += 1,
            Ok(Ok(claim)) if claim.to_string() == claims[original].to_string() => same += 1,
            Ok(Ok(claim)) => {
                assert!(
                    is_true(&claim, &claims[original]),
                    "{}\nbecame\n{claim}\n{text}",
                    claims[original]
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
