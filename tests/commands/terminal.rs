//! Text from a file, or a file's name, cannot act on a terminal.

use serde_json::Value;

use crate::{Folder, Output};

/// It clears the screen in two ways, reverses the line, and starts one of its own.
const NAME: &str = "a\u{1b}[2J\u{9b}2J\u{202e}\naccepted";

fn assert_harmless(output: &Output) {
    let all = format!("{}{}", output.out, output.err);
    assert!(!all.contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{output:?}");
    assert!(all.contains("2J"), "{output:?}");
}

#[test]
fn names_in_answers_are_escaped() {
    let (problem, equation) = (format!("exists x. `{NAME}`*x = 1"), format!("`{NAME}`^2 = 2"));
    let folder = Folder::with(&[("p.qe", &problem), ("e.qe", &equation)]);
    for arguments in [
        &["qe", "p.qe", "--witness"][..],
        &["qe", "p.qe", "--witness", "--format", "smt2"],
        &["qe", "p.qe", "--format", "qepcad"],
        &["qe", "p.qe", "--format", "latex"],
        &["qe", "p.qe", "--generic", "--method", "cad"],
        &["classify", "p.qe", "--generic"],
        &["solve", "e.qe", "--exact"],
        &["solve", "e.qe", "--json"],
        &["batch", "p.qe", "--out", "proofs"],
    ] {
        let output = folder.run(arguments);
        assert_harmless(&output);
        assert!(output.status == 0 && !output.out.contains("\naccepted"), "{output:?}");
    }
    let output = folder.run(&["qe", "p.qe", "--json"]);
    assert_harmless(&output);
    assert_eq!(serde_json::from_str::<Value>(&output.out).unwrap()["free"][0], NAME);
}

#[test]
fn messages_notes_and_quotations_are_escaped() {
    let (file, quoted) = (format!("{NAME}.qe"), "x > 0 and \u{202e} # \u{1b}[2J");
    let folder = Folder::with(&[(&file, "x >"), ("quoted.qe", quoted), ("p.qe", "x > 0")]);
    folder.write(NAME, b"x > 0 # caf\xe9");
    for arguments in [
        &["qe", &file][..],
        &["qe", &file, "--json"],
        &["qe", "quoted.qe"],
        &["qe", NAME],
        &["qe", "p.qe", &file],
        &["qe", "p.qe", "--order", NAME],
        &["eval", &file],
        &["batch", ".", "--out", "proofs"],
    ] {
        assert_harmless(&folder.run(arguments));
    }
}
