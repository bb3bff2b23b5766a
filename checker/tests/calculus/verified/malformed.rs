//! Malformed and oversized files. `certqe-verify` names what is wrong, or gives up at a cap.

use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use super::command::proved_program;
use crate::build::raw::{list, text};

/// Runs it in a folder with these files. It must print no verdict, and end so.
#[track_caller]
fn ends(files: &[(&str, &[u8])], arguments: &str, status: i32, reason: &str) {
    let Some(program) = proved_program() else { return };
    let folder = TempDir::new().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap_or(Path::new("."))).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    let output =
        Command::new(program).args(arguments.split(' ')).current_dir(&folder).output().unwrap();
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    let as_expected =
        output.status.code() == Some(status) && out.is_empty() && err.contains(reason);
    assert!(
        as_expected,
        "not {status} for `{reason}`, but {}: {err:.300} {out:.300}",
        output.status
    );
}

#[track_caller]
fn is_unreadable(certificate: impl AsRef<[u8]>, reason: &str) {
    ends(&[("a.ron", certificate.as_ref())], "a.ron", 2, reason);
}

#[track_caller]
fn with_problem(script: impl AsRef<[u8]>, options: &str, status: i32, reason: &str) {
    let certificate = text("", "", "");
    let files = [("a.ron", certificate.as_bytes()), ("a.smt2", script.as_ref())];
    ends(&files, format!("a.ron --problem a.smt2 {options}").trim(), status, reason);
}

fn junk() -> Vec<u8> {
    (1..=u8::MAX).cycle().take(10_000).collect()
}

#[test]
fn what_is_no_certificate() {
    is_unreadable("", "line 1, column 1");
    is_unreadable(junk(), "line 1, column 1");
    is_unreadable([0; 1000], "UTF-32");
    is_unreadable(b"\xff\xfe(\0\0\xd8", "damaged UTF-16");
    is_unreadable(b"\x1f\x8b junk", "gzip");
    is_unreadable("(assert true)", "line 1, column 9");
}

#[test]
fn a_certificate_that_is_cut_short() {
    let whole = text(r#""1*x0""#, "Atom(0, Gt)", "");
    for length in (1..whole.len()).step_by(17) {
        is_unreadable(&whole[..length], "line ");
    }
}

#[test]
fn missing_files_and_folders() {
    ends(&[], "a.ron", 2, "No such file");
    ends(&[("folder/notes.txt", b"")], "folder", 2, "has no *.ron");
    ends(&[("folder/a.ron", b"")], "folder", 2, "folder/a.ron: error");
    ends(&[("folder/a.ron", b"")], "folder --problem folder", 2, "directory");
    ends(&[("a.ron", b"")], "a.ron --problem a.smt2", 2, "No such file");
}

#[test]
fn deep_nesting() {
    is_unreadable("(".repeat(1_000_000), "deep");
    is_unreadable(text(&"[".repeat(1_000_000), "", ""), "deep");
    is_unreadable("/*".repeat(1_000_000), "never closed");
    with_problem(format!("(assert {}", "(not ".repeat(1_000_000)), "", 2, "deep");
}

#[test]
fn huge_numbers() {
    let polynomial = |poly: &str| text(&format!(r#""{poly}""#), "", "");
    for huge in ["4294967296", &"7".repeat(100_000)] {
        is_unreadable(polynomial(&format!("1*x0^{huge}")), "exponent");
        is_unreadable(polynomial(&format!("1*x{huge}")), "variable");
        is_unreadable(text("", "", &format!("Same({huge})")), "below 2^32");
        with_problem(format!("(assert (> (^ 2 {huge}) 0))"), "", 2, "exponent");
    }
    is_unreadable(polynomial(&"7".repeat(100_000)), "64 bits");
    is_unreadable(
        polynomial(&list(1000, "+", |i| format!("1*x0^100000*x1^{}", i + 1))),
        "too high",
    );
    with_problem("(push 99999999999999999999)", "", 2, "levels");
}

#[test]
fn huge_lists() {
    let chain = format!("Chain(0, [{}, oops])", list(200_000, ",", |_| "0".into()));
    is_unreadable(text("", "", &chain), "natural number");
    let steps = format!("{}, Reverse(4294967295)", list(50_000, ",", |_| "Same(0)".into()));
    ends(&[("a.ron", text("", "", &steps).as_bytes())], "a.ron", 1, "step 50001");
}

#[test]
fn a_file_past_the_limit_on_size() {
    let padded = text("", "", "") + &" ".repeat(1 << 20);
    ends(&[("a.ron", padded.as_bytes())], "a.ron --max-size 1", 2, "over 1 MiB");
    with_problem(" ".repeat(2 << 20), "--max-size 1", 2, "over 1 MiB");
}

#[test]
fn what_is_no_problem() {
    with_problem("; empty", "", 2, "no command");
    with_problem(junk(), "", 2, "line 1, column 1");
    with_problem(text("", "", ""), "", 2, "line 1, column 1");
    with_problem("(assert true)", "--assume (", 2, "--assume");
}

/// `certqe-check` refuses these for their work.
#[test]
fn endless_work_ends_at_a_cap() {
    let caps = "--timeout 0.3 --memory 200";
    for base in ["3", "1*x0", "1*x1+1*x0+1"] {
        let step =
            r#"Signs(left: 0, right: 0, identities: [("1", 0, [("1", [(0, 4294967295)])])])"#;
        let certificate = text(&format!(r#""{base}""#), "", step);
        ends(&[("a.ron", certificate.as_bytes())], &format!("a.ron {caps}"), 3, "gave up");
    }
    with_problem("(assert (> (^ (^ (^ 9 100000) 100000) 100000) 0))", caps, 3, "gave up");
}

/// Half a claim could be taken for a stronger one: here, the assumption would be missing.
#[test]
fn no_part_of_a_claim_is_printed_before_it_gives_up() {
    let statement = format!(r#"[Real("{}")], free: [0]"#, "a".repeat(100_000));
    let certificate = text(r#""1*x0^100000""#, "Atom(0, Gt)", "")
        .replace("[], free: []", &statement)
        .replace("assumption: 0", "assumption: 2");
    ends(&[("a.ron", certificate.as_bytes())], "a.ron --memory 100 --timeout 5", 3, "gave up");
}
