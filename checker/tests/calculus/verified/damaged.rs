//! Damaged certificates and problems. `CERTQE_MUTATIONS`, `CERTQE_SCRIPTS` and `CERTQE_SEED` make
//! other runs, and `CERTQE_ORIGINALS` names a folder to take in place of `certs/`.

use std::path::{Path, PathBuf};

use quickcheck::Gen;

use super::case::has_an_unproved_rule;
use super::command::Job;
use super::comparison::Comparison;
use super::outcome::Outcome;
use super::{notation, posed, script, stored_folder};
use crate::damage::{self, below, files, setting};

/// So many certificates go to one process.
const BATCH: usize = 500;

fn generator() -> Gen {
    Gen::from_size_and_seed(usize::MAX, setting("CERTQE_SEED", 1))
}

fn originals(extension: &str) -> Vec<String> {
    files(&std::env::var_os("CERTQE_ORIGINALS").map_or(stored_folder(), PathBuf::from), extension)
}

/// Most damage is to what a certificate says, and some to how it is written.
pub fn copy(g: &mut Gen, original: &str) -> Vec<u8> {
    match below(g, 4) {
        0 => notation::damaged(g, original),
        _ => damage::damaged(g, original).into_bytes(),
    }
}

fn compare_copies(comparison: &mut Comparison, originals: &[String], count: usize) {
    let mut g = generator();
    let mut copies = originals.iter().cycle().take(count).map(|text| copy(&mut g, text)).peekable();
    while copies.peek().is_some() {
        comparison.add(&Job::alone(copies.by_ref().take(BATCH)));
    }
    comparison.assert_explained();
}

#[test]
fn damaged_certificates_of_the_proved_rules() {
    let Some(mut comparison) = Comparison::of_damage() else { return };
    let mut proved = originals("ron");
    proved.retain(|text| !has_an_unproved_rule(text));
    compare_copies(&mut comparison, &proved, setting("CERTQE_MUTATIONS", 2000) as usize);
    assert!(comparison.count(Outcome::Rejected) > comparison.count(Outcome::Unreadable));
    assert!(comparison.count(Outcome::Accepted) > 0);
}

#[test]
fn damaged_certificates_of_the_other_rules() {
    let Some(mut comparison) = Comparison::of_damage() else { return };
    let mut unproved = files(&stored_folder(), "ron");
    unproved.retain(|text| has_an_unproved_rule(text));
    compare_copies(&mut comparison, &unproved, 200);
    assert!(comparison.count(Outcome::UnprovedRule) > 0);
}

#[test]
fn damaged_certificates_with_their_problems() {
    let Some(mut comparison) = Comparison::of_damage() else { return };
    let mut g = generator();
    let pairs = Vec::from_iter(originals("ron").into_iter().zip(originals("smt2")));
    let each = setting("CERTQE_MUTATIONS", 2000) as usize / 2 / pairs.len();
    for (text, script) in pairs.iter().filter(|(text, _)| !has_an_unproved_rule(text)) {
        let copies = (0..each).map(|_| copy(&mut g, text));
        comparison.add(&Job::alone(copies).about(script.as_bytes(), None));
    }
    comparison.assert_explained();
    assert!(comparison.count(Outcome::Accepted) > 0);
}

#[test]
fn damaged_problems_with_their_certificates() {
    let Some(mut comparison) = Comparison::of_damage() else { return };
    let mut g = generator();
    let mut pairs = Vec::from_iter(originals("ron").into_iter().zip(originals("smt2")));
    pairs.retain(|(text, _)| !has_an_unproved_rule(text));
    for (text, script) in pairs.iter().cycle().take(setting("CERTQE_SCRIPTS", 200) as usize / 2) {
        comparison.add(&Job::alone([text.as_str()]).about(&script::damaged(&mut g, script), None));
    }
    comparison.assert_explained();
    assert!(comparison.count(Outcome::Accepted) > 0 && comparison.count(Outcome::Rejected) > 0);
}

#[test]
fn damaged_problems_are_read_alike() {
    let Some(mut comparison) = Comparison::of_damage() else { return };
    let mut g = generator();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/calculus/verified/scripts");
    let scripts = files(&folder, "smt2");
    for script in &scripts {
        let outcomes = comparison.add(&posed::job(script.as_bytes()));
        comparison.assert_explained();
        assert!(outcomes.contains(&Some(Outcome::Accepted)), "{script}");
    }
    for script in scripts.iter().cycle().take(setting("CERTQE_SCRIPTS", 200) as usize) {
        comparison.add(&posed::job(&script::damaged(&mut g, script)));
    }
    comparison.assert_explained();
}
