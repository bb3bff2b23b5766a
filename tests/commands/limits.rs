//! Giving up: on time, on memory, and on Ctrl-C.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;

use serde_json::Value;

use crate::{Folder, HARD, certqe, certqe_in, finish, send};

/// The same as `HARD`, with its variables declared.
fn hard_query() -> String {
    let script = certqe(&["convert", "-e", HARD]).out;
    script.replace("(check-sat)", "(apply qe)")
}

#[test]
fn a_time_out_says_where_the_time_went_and_what_to_try() {
    let output = certqe(&["qe", "-e", HARD, "--method", "cad", "--compact", "--timeout", "1"]);
    assert_eq!((output.status, output.out.as_str()), (3, ""));
    for part in ["time limit", "cells", "try --generic", "try --order", "try --method auto"] {
        assert!(output.err.contains(part), "{}", output.err);
    }
    assert!(!output.err.contains("--compact"));
}

#[test]
fn reading_is_within_the_time_limit() {
    let output = certqe(&["qe", "-e", "(a + b + c + d + e)^45 > 0", "--timeout", "0.05"]);
    assert!(output.status == 3 && output.err.contains("time: reading"), "{output:?}");
}

#[test]
fn every_solving_command_keeps_to_the_memory_limit() {
    let system = "x^31 + y^29*z = 1 and y^31 + z^29*x = 2 and z^31 + x^29*y + x = 3";
    for (command, problem) in
        [("qe", HARD), ("classify", HARD), ("solve", system), ("points", system)]
    {
        let output =
            certqe(&[command, "-e", problem, "--memory", "20M", "--timeout", "120", "--json"]);
        let json: Value = serde_json::from_str(&output.out).unwrap();
        assert_eq!((output.status, &json["status"]), (3, &"unknown".into()), "{command}");
        assert!(output.err.contains("the memory limit was reached (20 MiB"), "{}", output.err);
    }
}

#[test]
fn a_session_goes_on_after_it_ran_out_of_memory() {
    let query = format!("(push) {} (get-info :reason-unknown) (pop)", hard_query());
    let script =
        format!("{query} {query} (declare-const x Real) (assert (= (* x x) 2)) (check-sat)");
    let output = certqe_in(".".as_ref(), &["smt", "--memory", "100M", "--timeout", "120"], script);
    assert_eq!(output.out, "unknown\n(:reason-unknown memout)\n".repeat(2) + "sat\n");
    assert_eq!(output.status, 0);
}

#[test]
fn ctrl_c_ends_a_run_and_keeps_the_old_certificate() {
    let folder = Folder::with(&[("out.ron", "old")]);
    let mut child = folder.start(&["smt", "--cert", "out.ron", "--timeout", "120"]);
    write!(child.stdin.as_ref().unwrap(), "(echo \"started\") {}", hard_query()).unwrap();
    BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    send("INT", child.id());
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!((folder.list(""), folder.read("out.ron")), (vec!["out.ron".into()], "old".into()));
}

#[test]
fn a_certificate_that_has_no_place_is_not_worked_for() {
    let folder = Folder::with(&[]);
    for place in ["missing/out.ron", "."] {
        let run = folder.start(&["qe", "-e", HARD, "--cert", place, "--timeout", "60"]);
        assert_eq!(finish(run, "").status, 2);
    }
}
