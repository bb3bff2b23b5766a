//! The stored certificates, alone and with each stored problem.

use super::case::has_an_unproved_rule;
use super::command::Job;
use super::comparison::Comparison;
use super::outcome::Outcome;
use super::stored_folder;
use crate::damage::files;

fn expected(certificate: &str) -> Option<Outcome> {
    Some(if has_an_unproved_rule(certificate) { Outcome::UnprovedRule } else { Outcome::Accepted })
}

#[test]
fn both_accept_the_stored_certificates() {
    let Some(mut comparison) = Comparison::strict() else { return };
    let certificates = files(&stored_folder(), "ron");
    let outcomes = comparison.add(&Job::alone(certificates.clone()));
    comparison.assert_explained();
    assert_eq!(outcomes, Vec::from_iter(certificates.iter().map(|text| expected(text))));
}

#[test]
fn both_bind_each_to_its_own_problem_and_to_no_other() {
    let Some(mut comparison) = Comparison::strict() else { return };
    let certificates = files(&stored_folder(), "ron");
    for (own, script) in files(&stored_folder(), "smt2").iter().enumerate() {
        let job = Job::alone(certificates.clone()).about(script.as_bytes(), None);
        let mut outcomes = comparison.add(&job);
        comparison.assert_explained();
        assert_eq!(outcomes.remove(own), expected(&certificates[own]), "{script}");
        assert!(!outcomes.contains(&Some(Outcome::Accepted)), "{script}");
    }
}

#[test]
fn both_read_what_editors_save() {
    let Some(mut comparison) = Comparison::strict() else { return };
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    // The new name takes two units of UTF-16.
    let [certificate, script] = ["ron", "smt2"].map(|extension| {
        let path = stored_folder().join("positive-root").with_extension(extension);
        std::fs::read_to_string(path).unwrap().replace("\"u\"", "\"𝑢\"").replace(" u ", " 𝑢 ")
    });
    for encode in encodings {
        comparison.add(&Job::alone([encode(&certificate)]).about(&encode(&script), None));
    }
    comparison.assert_explained();
    assert_eq!(comparison.count(Outcome::Accepted), encodings.len());
}

#[test]
fn both_print_a_variable_alike_whose_name_an_idle_one_has() {
    let Some(mut comparison) = Comparison::strict() else { return };
    let path = stored_folder().join("positive-root.ron");
    let original = std::fs::read_to_string(path).unwrap();
    // Variable 1 is bound. It is numbered anew, behind an idle `x`.
    let renumbered = original
        .replace(r#"Real("x")"#, r#"Real("x"),Real("x"),Real("x_2")"#)
        .replace("Exists,[1]", "Exists,[2]")
        .replace("order:[0,1]", "order:[0,2]");
    let (tables, steps) = renumbered.split_once("steps:").unwrap();
    let text = format!("{}steps:{steps}", tables.replace("*x1", "*x2"));
    assert_eq!(comparison.add(&Job::alone([text])), [Some(Outcome::Accepted)]);
}
