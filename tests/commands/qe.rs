//! `certqe qe`, and the commands that read its certificates.

use std::path::Path;

use certqe::Certificate;
use certqe_check::format::Step;
use serde_json::Value;

use crate::{Folder, HARD, POSITIVE_ROOT, certqe, certqe_in};

#[test]
fn an_answer_is_printed_with_a_certificate_that_evaluates() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &[&str]| certqe_in(folder.path(), arguments, "");
    let solved = run(&["qe", "-e", POSITIVE_ROOT, "--cert", "out.ron"]);
    assert_eq!((solved.status, solved.out.as_str()), (0, "u + 2 <= 0\n"));
    assert_eq!(run(&["eval", "out.ron", "u=-2"]).out, "true\n");
    assert_eq!(run(&["eval", "out.ron", "u=-199/100"]).out, "false\n");
    for bad in
        [&["eval", "out.ron"][..], &["eval", "out.ron", "v=1"], &["eval", "out.ron", "u=1/0"]]
    {
        assert_eq!(run(bad).status, 2, "{bad:?}");
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1, "no draft is left behind");
}

#[test]
fn a_damaged_certificate_is_not_evaluated() {
    let folder = tempfile::tempdir().unwrap();
    certqe_in(folder.path(), &["qe", "-e", POSITIVE_ROOT, "--cert", "out.ron"], "");
    let text = std::fs::read_to_string(folder.path().join("out.ron")).unwrap();
    let damaged = text.replace("x0+2\"", "x0+3\"");
    assert!(damaged != text && Certificate::parse(&damaged).is_ok());
    let output = certqe_in(folder.path(), &["eval", "-", "u=0"], &damaged);
    assert_eq!((output.status, output.out.as_str()), (1, ""));
}

#[test]
fn json_has_the_claim_and_says_whether_it_was_checked() {
    for (flags, checked) in [(&[][..], true), (&["--no-check"], false)] {
        let output = certqe(
            &[&["qe", "--json", "--generic", "--method", "cad", "-e", "exists x. a*x = 1"], flags]
                .concat(),
        );
        let json: Value = serde_json::from_str(&output.out).unwrap();
        assert_eq!((&json["status"], &json["claim"]), (&"solved".into(), &"generic".into()));
        assert_eq!(
            (&json["free"][0], &json["except"][0], &json["formula"]),
            (&"a".into(), &"a".into(), &"true".into())
        );
        assert_eq!(
            (&json["plain"], &json["checked"], &json["method"]),
            (&true.into(), &checked.into(), &"cad".into())
        );
    }
    assert!(certqe(&["qe", "-e", POSITIVE_ROOT, "--no-check"]).out.contains("not checked"));
}

#[test]
fn standard_input_is_read_in_either_syntax() {
    let smtlib = "(declare-const |the u| Real) (assert (exists ((x Real)) (= (* x x) |the u|)))";
    let output = certqe_in(
        Path::new("."),
        &["qe", "-", "--format", "smt2", "--assume", "(distinct |the u| 5)"],
        smtlib,
    );
    assert_eq!(output.out, "(>= |the u| 0.0)\n");
    assert_eq!(certqe_in(Path::new("."), &["qe", "-"], "(exists x. x^2 = u)").out, "u >= 0\n");
}

#[test]
fn bad_input_is_pointed_at() {
    let cases = [
        ("exists x.\n  x^2 + > 0", "line 2, column 9"),
        ("x^y > 0", "line 1, column 2"),
        ("x + 1", "line 1, column 1"),
    ];
    for (text, place) in cases {
        let output = certqe(&["qe", "-e", text]);
        assert!(
            output.status == 2 && output.err.contains(place) && output.out.is_empty(),
            "{}",
            output.err
        );
    }
    let missing = certqe(&["qe", "no-such-file.qe", "--json"]);
    assert_eq!(missing.status, 2);
    assert_eq!(serde_json::from_str::<Value>(&missing.out).unwrap()["status"], "error");
}

#[test]
fn giving_up_leaves_the_old_certificate() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("out.ron"), "old").unwrap();
    let output = certqe_in(
        folder.path(),
        &["qe", "-e", HARD, "--timeout", "0.2", "--cert", "out.ron", "--json"],
        "",
    );
    assert_eq!(output.status, 3);
    assert_eq!(serde_json::from_str::<Value>(&output.out).unwrap()["status"], "unknown");
    assert_eq!(std::fs::read_to_string(folder.path().join("out.ron")).unwrap(), "old");
}

#[test]
fn no_answer_is_printed_if_its_certificate_cannot_be_saved() {
    let output = certqe(&["qe", "-e", POSITIVE_ROOT, "--cert", "no-such-folder/out.ron"]);
    assert_eq!((output.status, output.out.as_str()), (2, ""));
}

#[test]
fn every_stored_certificate_is_explained() {
    for entry in std::fs::read_dir("certs").unwrap() {
        let path = entry.unwrap().path().display().to_string();
        if path.ends_with(".ron") {
            let output = certqe(&["explain", &path]);
            assert!(output.status == 0 && output.out.contains("Rules:"), "{path}: {}", output.err);
        }
    }
    let cell =
        |path| certqe(&["explain", "certs/positive-root.ron", "--step", "0", "--cell", path]);
    assert!(cell("1.0").out.contains("Where u is the root -2 of u + 2"));
    assert_eq!(cell("1.7").status, 2);
}

#[test]
fn many_points_are_evaluated_from_a_certificate_or_from_json() {
    let folder = Folder::with(&[("points", "# a grid\nb=1\n\nb = -1e-3,\r\nb=0\nb=1,5\n")]);
    let problem = "bool p; p and exists x. `b`*x^2 = `flow rate`";
    let flags = ["--generic", "--method", "cad", "--assume", "`flow rate` < 9", "--json"];
    let solved = folder.run(&[&["qe", "-e", problem, "--cert", "out.ron"], &flags[..]].concat());
    folder.write("out.json", solved.out);
    for file in ["out.ron", "out.json"] {
        let output = folder.run(&["eval", file, "p=true", "flow rate=2", "--points", "points"]);
        assert_eq!((output.status, output.out.as_str()), (2, "true\nfalse\nundetermined\n"));
        assert!(output.err.contains("points: line 6"), "{}", output.err);
        assert_eq!(output.err.contains("nothing is checked"), file == "out.json");
        let lines = "p=false flow rate=2 b=1\nflow rate = 10; b=1; p=true";
        let output = certqe_in(&folder.path(""), &["eval", file, "--points", "-"], lines);
        assert_eq!(output.out, "false\nundetermined\n");
    }
}

#[test]
fn an_assumption_may_have_roots_and_quantifiers() {
    let folder = Folder::with(&[]);
    let assumed =
        ["--assume", "sqrt(a) > 1", "--assume", "exists t. t^2 + a = 9", "--assume", "a != 5"];
    let problem = ["qe", "-e", "exists x. x^2 + 4 = a", "--cert", "out.ron"];
    assert_eq!(folder.run(&[&problem[..], &assumed].concat()).status, 0);
    let values = ["-1", "1", "2", "4", "5", "9", "10"]
        .map(|a| folder.run(&["eval", "out.ron", &format!("a={a}")]).out.chars().next().unwrap());
    assert_eq!(String::from_iter(values), "uuftutu");
}

#[test]
fn cells_follow_the_given_order() {
    let folder = Folder::with(&[("ball.qe", "exists x, y. x^2 + y^2 + a^2 + b^2 + x*y*a < 1")]);
    let solve = |order: &str| {
        folder.run(&["qe", "ball.qe", "--method", "cad", "--order", order, "--cert", "out.ron"])
    };
    for order in [["a", "b", "x", "y"], ["b", "a", "y", "x"]] {
        assert_eq!(solve(&order.join(",")).status, 0);
        let document = Certificate::parse(&folder.read("out.ron")).unwrap().0;
        let names = document.steps.iter().find_map(|step| match step {
            Step::Cells(cells) if cells.order.len() == 4 => Some(
                cells.order.iter().map(|&var| document.statement.variables[var as usize].name()),
            ),
            _ => None,
        });
        assert_eq!(names.unwrap().collect::<Vec<_>>(), order);
    }
    assert_eq!(solve("a,z").status, 2);
}

#[test]
fn the_shell_is_told_of_every_command() {
    let (script, help) = (certqe(&["completions", "bash"]).out, certqe(&["--help"]).out);
    for word in ["qe", "batch", "smt", "classify", "eval"] {
        assert!(script.contains(word) && help.contains(word));
        assert!(certqe(&[word, "--help"]).out.contains("Example"), "{word}");
    }
    assert!(script.contains("--memory"));
    assert!(certqe(&["--version"]).out.contains(env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_newcomer_is_told_what_was_meant() {
    assert!(certqe(&["qe", POSITIVE_ROOT]).err.contains("a formula goes after -e"));
    let root = "(exists ((x Real)) (= (* x x) pop))";
    for (query, noted) in [
        (format!("(get-qe {root})"), true),
        (format!("(push) (assert {root}) (check-sat) (pop)"), true),
        (format!("(assert {root}) (apply qe)"), false),
    ] {
        let output = certqe(&["qe", "-e", &format!("(declare-const pop Real) {query}")]);
        assert_eq!((output.status, output.err.contains("`certqe smt`")), (0, noted), "{query}");
    }
}

#[test]
fn eval_says_when_false_is_not_proved() {
    let (folder, conic) = (Folder::with(&[]), "exists x, y. x^2 + a*y^2 + y + 1 = 0");
    let solved = folder.run(&[
        "qe",
        "--generic",
        "--method",
        "polar",
        "-e",
        conic,
        "--cert",
        "c.ron",
        "--json",
    ]);
    assert!(solved.out.contains("almost"), "{solved:?}");
    folder.write("c.json", solved.out);
    for file in ["c.ron", "c.json"] {
        let [no, yes] = ["a=7", "a=-7"].map(|point| folder.run(&["eval", file, point]));
        assert!(no.out == "false\n" && no.err.contains("`false` is not proved"), "{no:?}");
        assert!(yes.out == "true\n" && !yes.err.contains("not proved"), "{yes:?}");
    }
}

#[test]
fn an_assumption_that_holds_nowhere_gets_a_note() {
    let note = |assumption| certqe(&["qe", "-e", "exists x. x^2 = a", "--assume", assumption]).err;
    assert!(note("a > 0 and a < 0").contains("holds nowhere"));
    assert_eq!(note("a > 0 and a < 1"), "");
}
