//! The stored certificates in `certs/` open, check, and are about the problems beside them.

use std::path::Path;

use certqe::{Options, Problem};
use certqe_check::{Certificate, Fault, Problems, Settings};

#[test]
fn every_stored_certificate_checks() {
    let mut count = 0;
    for entry in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("certs")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "ron") {
            let certificate = Certificate::parse(&std::fs::read_to_string(&path).unwrap()).unwrap();
            let claim = certificate.check().unwrap_or_else(|error| panic!("{path:?}: {error}"));
            if let Ok(smtlib) = std::fs::read(path.with_extension("smt2")) {
                let bound = Problems::read(&smtlib).unwrap().include(&claim);
                assert_eq!(bound, Ok(()), "{path:?}");
            }
            for shard in ["1/3", "2/3", "3/3"] {
                let part = certificate.check_shard(&Settings::default(), shard.parse().unwrap());
                assert_eq!(part.err(), None, "{path:?}, shard {shard}");
            }
            count += 1;
        }
    }
    assert!(count > 0);
}

#[test]
fn the_manuals_example_is_accepted() {
    let page = include_str!("../../docs/calculus/format.md");
    let text = page.split("```").nth(1).and_then(|block| block.strip_prefix("ron")).unwrap();
    assert_eq!(Certificate::parse(text).unwrap().check().unwrap().formula(), "(< y 0.0)");
}

#[test]
fn a_count_is_not_about_a_file_with_a_further_unknown() {
    let file = |unknowns| format!("(declare-const a Real) (assert (exists ({unknowns}) (= x a)))");
    let classify = |text: &str| {
        certqe::classify(&Problem::from_smtlib(text.as_bytes()).unwrap(), &Options::default())
    };
    let (one, two) = (file("(x Real)"), file("(x Real) (y Real)"));
    let claim = classify(&one).unwrap().certificate().check().unwrap();
    let bound = [&one, &two].map(|text| Problems::read(text.as_bytes()).unwrap().include(&claim));
    assert_eq!(bound, [Ok(()), Err(Fault::OtherProblem)]);
    assert!(classify(&two).is_err());
}
