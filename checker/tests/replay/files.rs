//! Files, folders, standard input and compression.

use crate::*;

#[test]
fn one_certificate_prints_its_claim_and_nothing_else() {
    let outcome = Desk::new().put("a.ron", valid(0)).run("a.ron");
    assert_eq!((outcome.status, &outcome.err[..]), (0, ""));
    assert!(outcome.out.starts_with("a.ron: accepted\n") && outcome.out.contains("(> x 0.0)"));
}

#[test]
fn json_has_the_claims_fields_whatever_the_names() {
    let (mut odd, name) = (document(0), "\"a\\\n\u{1}é");
    odd.statement.variables = vec![Variable::Real(name.into())];
    let outcome = Desk::new().put("\".ron", text(odd)).run("\".ron --json");
    let expected = serde_json::json!({
        "file": "\".ron", "status": "accepted", "claim": "equivalent", "free": [name],
        "formula": format!("(> |{name}| 0.0)"), "except": [], "plain": true,
        "sorts": ["Real"], "assumption": "true", "problem": format!("(> |{name}| 0.0)"), "notes": [],
    });
    assert_eq!(serde_json::from_str::<serde_json::Value>(&outcome.out).unwrap(), expected);
}

#[test]
fn folders_are_searched_and_printed_in_order_on_any_number_of_threads() {
    let desk = Desk::new();
    let names: Vec<String> = (0..30).map(|i| format!("all/{}/{i:02}.ron", i / 10)).collect();
    for (bound, name) in (0..).zip(&names) {
        desk.put(name, valid(bound));
    }
    desk.put("all/notes.txt", "no certificate").put("first", valid(0));
    let [one, many] = [1, 7].map(|n| desk.run(&format!("first all --json --threads {n}")));
    assert_eq!((one.status, &one.out), (0, &many.out));
    assert_eq!(one.column("file"), [&["first".to_string()], &names[..]].concat());
    assert_eq!(one.column("formula")[30], "(> (+ x (- 29.0)) 0.0)");
    assert_eq!(many.err, "certqe-check: 31 accepted, 0 rejected, 0 in error\n");
}

#[test]
fn the_worst_verdict_is_the_status_and_the_others_are_still_given() {
    let desk = Desk::new();
    desk.put("all/a.ron", invalid()).put("all/b.ron", valid(0));
    assert_eq!(desk.run("all").status, 1);
    let outcome = desk.put("all/c.ron", [0xff]).run("missing.ron all --json");
    assert_eq!(outcome.status, 2);
    assert_eq!(outcome.column("status"), ["error", "rejected", "accepted", "error"]);
    assert!(outcome.err.contains("1 accepted, 1 rejected, 2 in error"), "{outcome:?}");
}

#[test]
fn a_folder_without_certificates_is_an_error() {
    let desk = Desk::new();
    desk.put("none/deeper/a.smt2", problem(0)).put("a.ron", valid(0));
    desk.run("a.ron none").refuses(2, "none: this folder has no");
}

#[cfg(unix)]
#[test]
fn a_link_to_a_folder_is_not_followed_but_one_to_a_file_is() {
    let desk = Desk::new();
    desk.put("all/a.ron", valid(0));
    std::os::unix::fs::symlink(".", desk.path("all/cycle")).unwrap();
    std::os::unix::fs::symlink("a.ron", desk.path("all/b.ron")).unwrap();
    assert_eq!(desk.run("all --json").column("file"), ["all/a.ron", "all/b.ron"]);
}

#[test]
fn a_dash_is_standard_input() {
    let desk = Desk::new();
    desk.put("1.smt2", problem(1));
    assert_eq!(desk.pipe("- --problem 1.smt2 --json", &valid(1)).column("status"), ["accepted"]);
    desk.pipe("- --problem 1.smt2", &valid(2)).refuses(1, "rejected");
    desk.pipe("-", b"").refuses(2, "line 1");
}

#[test]
fn a_marked_encoding_is_read_and_any_other_is_named() {
    let encodings = |text: &str| -> [(Vec<u8>, Option<&str>); 5] {
        let marked = format!("\u{feff}{text}");
        [
            (marked.clone().into(), None),
            (marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), None),
            (marked.encode_utf16().flat_map(u16::to_be_bytes).collect(), None),
            (text.encode_utf16().flat_map(u16::to_le_bytes).collect(), Some("UTF-16")),
            (marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(), Some("UTF-32")),
        ]
    };
    let desk = Desk::new();
    for (name, text) in [("a.ron", String::from_utf8(valid(0)).unwrap()), ("a.smt2", problem(0))] {
        for (bytes, named) in encodings(&text) {
            desk.put("a.ron", valid(0)).put("a.smt2", problem(0)).put(name, bytes);
            let outcome = desk.run("a.ron --problem a.smt2");
            match named {
                Some(encoding) => outcome.refuses(2, encoding),
                None => assert_eq!(outcome.status, 0, "{outcome:?}"),
            }
        }
    }
}

#[test]
fn a_bad_problem_or_assumption_is_named() {
    let desk = Desk::new();
    desk.put("a.ron", valid(0)).put("bad.smt2", "\n(assert y)").put("a.smt2", problem(0));
    desk.run("a.ron --problem bad.smt2").refuses(2, "bad.smt2: line 2, column 9");
    desk.put("empty.smt2", "; nothing\n")
        .run("a.ron --problem empty.smt2")
        .refuses(2, "no command");
    for (term, reason) in [
        ("true\ttrue", "one term"),
        ("(>\t(/\t1\tx)\t0)", "constants only"),
        ("(exists\t((y\tReal))\t(>\ty\tx))", "quantifiers"),
    ] {
        desk.run(&format!("a.ron --problem a.smt2 --assume {term}")).refuses(2, reason);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_an_error() {
    let desk = Desk::new();
    desk.put("all/a.ron", valid(0)).put("all/b.ron", valid(1));
    for arguments in ["all", "all --shard 1/1"] {
        let full = std::fs::File::create("/dev/full").unwrap();
        finish(desk.command(arguments).stdout(full).spawn().unwrap()).refuses(2, "No space");
    }
}

#[cfg(feature = "gzip")]
pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[cfg(feature = "gzip")]
#[test]
fn gzip_is_found_by_content() {
    let (desk, packed) = (Desk::new(), gzip(&valid(0)));
    desk.put("all/a.ron.gz", &packed).put("all/b.ron", &packed).put("all/c.ron.gz", valid(0));
    assert_eq!(desk.pipe("all - --json", &packed).column("status"), ["accepted"; 4]);
    desk.pipe("-", &packed[..packed.len() - 1]).refuses(2, "error");
}

#[cfg(not(feature = "gzip"))]
#[test]
fn without_the_feature_gzip_is_named() {
    Desk::new().pipe("-", &[0x1f, 0x8b, 8, 0]).refuses(2, "feature `gzip`");
}
