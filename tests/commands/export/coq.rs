//! Exported theorems, given to `coqc`. It has to find the library, as in `scripts/test-tactic`.

use std::process::Command;

use super::{doubling_problem, exportable, hostile_problem};
use crate::{Folder, Output, POSITIVE_ROOT, finish, spawn};

fn coqc(folder: &Folder, file: &str) -> Output {
    folder.write("checked.v", file);
    finish(spawn(Command::new("coqc").arg("checked.v").current_dir(folder.path("."))), "")
}

/// They go to Coq together, so that it loads the library once.
fn assert_compile(folder: &Folder, files: impl IntoIterator<Item = String>) {
    let module = |(place, file)| format!("Module M{place}.\n{file}End M{place}.\n");
    let modules: String = files.into_iter().enumerate().map(module).collect();
    let whole = format!("From Certqe Require Certqe.\n{modules}");
    let output = coqc(folder, &whole);
    assert_eq!(output.status, 0, "{}\n{whole}", output.err);
}

/// Coq itself confirms that the theorem says what it should.
fn stating(file: String, statement: &str) -> String {
    format!("{file}Check (out : {statement}).\n")
}

#[test]
#[ignore = "needs the Coq library"]
fn the_stored_certificates_are_theorems() {
    let folder = Folder::with(&[]);
    let file = |name: String| {
        assert_eq!(folder.export_stored(&name).status, 0, "{name}");
        folder.read("out.v")
    };
    assert_compile(&folder, exportable().into_iter().map(file));
}

#[test]
#[ignore = "needs the Coq library"]
fn each_kind_of_claim_has_its_statement() {
    let folder = Folder::with(&[
        ("unsat.smt2", "(declare-const x Real) (assert (< (* x x) 0)) (check-sat)"),
        (
            "sat.smt2",
            "(declare-const p Bool) (declare-const q Bool) (declare-const x Real)
             (assert (and p (not q) (= (* 3 x) 1))) (check-sat)",
        ),
    ]);
    let linear = "exists x. a*x = 1";
    let cases: [(&[&str], &str); 8] = [
        (
            &["qe", "-e", POSITIVE_ROOT],
            "forall u, (exists x, x ^ 2 + u * x + 1 = 0 /\\ x > 0) <-> u + 2 <= 0",
        ),
        (&["qe", "-e", "forall x. x^2 >= 0"], "forall x, x ^ 2 >= 0"),
        (&["qe", "-e", "exists x. x^2 < 0"], "~ exists x, x ^ 2 < 0"),
        (&["qe", "-e", linear, "--assume", "a > 0"], "forall a, a > 0 -> exists x, a * x - 1 = 0"),
        (
            &["qe", "-e", linear, "--generic", "--method", "cad"],
            "forall a, a <> 0 -> exists x, a * x - 1 = 0",
        ),
        (
            &["qe", "-e", "bool p; exists x. p and x > 0"],
            "forall p : Prop, (exists x, p /\\ x > 0) <-> p",
        ),
        (&["smt", "unsat.smt2"], "forall x, ~ x ^ 2 < 0"),
        (
            &["smt", "sat.smt2"],
            "exists (p q : Prop) x, p /\\ ~ q /\\ 3 * x - 1 = 0 /\\ p /\\ ~ q /\\ 3 * x - 1 = 0",
        ),
    ];
    let files = cases.map(|(command, statement)| stating(folder.theorem(command), statement));
    assert_compile(&folder, files);
}

#[test]
#[ignore = "needs the Coq library"]
fn every_part_of_the_notation_is_understood() {
    let real = "(declare-const a Real) (declare-const b Real)";
    let folder = Folder::with(&[
        ("doubling.smt2", &doubling_problem(8)),
        ("hostile.smt2", &hostile_problem()),
        ("bounds.smt2", &format!("{real} (assert (or (= b 0) (> (/ a b) 1)))")),
        ("bounds-sat.smt2", &format!("{real} (assert (> (/ a b) 1)) (check-sat)")),
        ("bounds-unsat.smt2", &format!("{real} (assert (< a (/ a b) a)) (check-sat)")),
        (
            "booleans.smt2",
            "(declare-const p Bool) (declare-const a Real) (assert (forall ((q Bool) (x Real))
               (or (xor p q) (> (* x x x x) (ite q a (* a x))))))",
        ),
    ]);
    let clauses = Vec::from_iter((0..210).map(|place| format!("a{place} > 0"))).join(" or ");
    let commands: [&[&str]; 14] = [
        &["qe", "hostile.smt2"],
        &["qe", "bounds.smt2", "--assume", "(> b 0)"],
        &["smt", "bounds-sat.smt2"],
        &["smt", "bounds-unsat.smt2"],
        &["qe", "booleans.smt2", "--method", "cad"],
        &["qe", "booleans.smt2", "--method", "cad", "--generic"],
        &["qe", "-e", "(exists x. x^2 = a) and (forall x. x^2 > a - 1 or exists a. a^2 < x)"],
        &["qe", "-e", "exists x. x^3 - 3*x + 1 = 0 and x > 0 and x < 1 and x < root", "--compact"],
        &["qe", "-e", "forall x. not x > root(1, x, a^3 - x^2) or x > 0", "--compact"],
        &["qe", "-e", "exists x. x^2 = a - 3^400"],
        &["qe", "-e", "exists x. x^2 = (a + b + c + 1)^9"],
        &["qe", "-e", &clauses],
        &["smt", "doubling.smt2"],
        &["qe", "-e", "true"],
    ];
    assert_compile(&folder, commands.map(|command| folder.theorem(command)));
}

#[test]
#[ignore = "needs the Coq library"]
fn an_edited_theorem_does_not_compile() {
    let folder = Folder::with(&[]);
    let file = folder.theorem(&["qe", "-e", POSITIVE_ROOT]);
    assert_eq!(coqc(&folder, &file).status, 0);
    let false_answer = file.replace("u + 2 <= 0", "u + 3 <= 0");
    let with_its_certificate = false_answer.replace("1*x0+2", "1*x0+3");
    assert!(file != false_answer && false_answer != with_its_certificate);
    for edited in [false_answer, with_its_certificate] {
        let output = coqc(&folder, &edited);
        assert!(output.status == 1 && !output.err.contains("Syntax error"), "{output:?}");
    }
}
