//! `certqe export`, as far as it can be seen without Coq.

mod coq;

use std::path::PathBuf;

use certqe::{Certificate, Claim, Kind};

use crate::{Folder, Output, POSITIVE_ROOT, certqe_in};

/// Each stored certificate that gives no theorem, and a word of the reason.
const REFUSED: [(&str, &str); 8] = [
    ("circle-signatures", "Polar"),
    ("conic-almost", "almost"),
    ("conics-minors", "Polar"),
    ("cubic-regions", "classify"),
    ("cylinder", "Boundary"),
    ("folium", "Hermite"),
    ("two-circles", "solve"),
    ("umbrella", "points"),
];

/// Names that would end a comment or a string, be a keyword or a constant, or look like another.
const HOSTILE: &str = "x *) Axiom no : False. (*\t\"). Admitted. (*\t(*)\tforall\tR\tTrue\tProp\t_\t\
    _x_\tisn't\tlib\t1\t.5\ta b\ta_b\ta'\ta\t\u{430}\t∀\tλ₁\t温度\t×\tline\nbreak\t\u{1b}[2J\troot\t\
    S\tO\tRplus\tpow\tCertqe\tPI\tnat";

fn stored(name: &str) -> PathBuf {
    PathBuf::from_iter([env!("CARGO_MANIFEST_DIR"), "certs", name]).with_extension("ron")
}

/// The names of the stored certificates that give a theorem.
fn exportable() -> Vec<String> {
    let paths = stored("any").parent().unwrap().read_dir().unwrap().map(|e| e.unwrap().path());
    let certificates = paths.filter(|path| path.extension().is_some_and(|end| end == "ron"));
    let names = certificates.map(|path| path.file_stem().unwrap().to_str().unwrap().to_string());
    names.filter(|name| REFUSED.iter().all(|refused| refused.0 != name)).collect()
}

/// A problem with each of the hostile names free, and a bound variable named like a keyword.
fn hostile_problem() -> String {
    let names = || HOSTILE.split('\t').map(|name| format!("|{name}|"));
    let declarations: String = names().map(|name| format!("(declare-const {name} Real)")).collect();
    let sum = names().collect::<Vec<_>>().join(" ");
    format!("{declarations} (assert (exists ((|fun| Real)) (= (* |fun| |fun|) (+ {sum}))))")
}

impl Folder {
    fn export(&self, certificate: &str) -> Output {
        self.run(&["export", certificate, "-o", "out.v"])
    }

    fn export_stored(&self, name: &str) -> Output {
        self.export(stored(name).to_str().unwrap())
    }

    /// Runs a command that solves, and returns the Coq file of its certificate.
    fn theorem(&self, command: &[&str]) -> String {
        let solved = self.run(&[command, &["--cert", "in.ron"]].concat());
        assert_eq!(solved.status, 0, "{solved:?}");
        let exported = self.export("in.ron");
        assert_eq!((exported.status, exported.err.as_str()), (0, ""), "{command:?}");
        self.read("out.v")
    }
}

/// What comes before the proof, and the claim of the certificate in it.
fn parts(file: &str) -> (&str, Claim) {
    let (head, proof) = file.split_once("\nProof.\ncertqe_replay \"").unwrap();
    let text = proof.strip_suffix("\".\nQed.\n").unwrap();
    assert!(!text.replace("\"\"", "").contains('"'));
    (head, Certificate::parse(&text.replace("\"\"", "\"")).unwrap().check().unwrap())
}

#[test]
fn the_proof_holds_a_certificate_of_the_same_claim() {
    let (folder, names) = (Folder::with(&[]), exportable());
    assert!(!names.is_empty());
    for name in names {
        let output = folder.export_stored(&name);
        assert_eq!(output.status, 0, "{name}: {output:?}");
        let text = std::fs::read_to_string(stored(&name)).unwrap();
        let claims =
            [Certificate::parse(&text).unwrap().check().unwrap(), parts(&folder.read("out.v")).1];
        let [given, kept] = claims.map(|claim| (claim.kind(), claim.formula(), claim.except()));
        assert_eq!(given, kept, "{name}");
    }
}

#[test]
fn what_coq_cannot_prove_is_refused_and_the_old_file_stays() {
    let folder = Folder::with(&[("out.v", "old")]);
    for (name, reason) in REFUSED {
        let Output { status, err, .. } = folder.export_stored(name);
        assert_eq!(status, 3, "{name}: {err}");
        let said = err.split_once("no theorem").unwrap().1;
        assert!(said.contains(reason) && said.contains("--verified"), "{err}");
    }
    assert_eq!((folder.list("."), folder.read("out.v")), (vec!["out.v".into()], "old".into()));
}

#[test]
fn a_forged_or_unreadable_certificate_gives_no_file() {
    let sound = std::fs::read_to_string(stored("positive-root")).unwrap();
    let forged = sound.replacen("\"1*x0+2\"", "\"1*x0+3\"", 1);
    assert_ne!(sound, forged);
    let folder = Folder::with(&[("forged", &forged), ("cut", &sound[..sound.len() / 2])]);
    assert_eq!(["forged", "cut", "missing"].map(|name| folder.export(name).status), [1, 2, 2]);
    assert_eq!(folder.list("."), ["cut", "forged"]);
}

#[test]
fn the_output_needs_a_place_of_its_own() {
    let sound = std::fs::read_to_string(stored("positive-root")).unwrap();
    let folder = Folder::with(&[("in.ron", &sound)]);
    for output in ["./in.ron", "nowhere/out.v", "."] {
        assert_eq!(folder.run(&["export", "in.ron", "-o", output]).status, 2, "{output}");
    }
    assert_eq!(folder.read("in.ron"), sound);
}

#[test]
fn the_theorem_is_named_after_its_file() {
    let folder = Folder::with(&[]);
    let file = folder.theorem(&["qe", "-e", POSITIVE_ROOT]);
    assert!(file.contains("Theorem out :"));
    assert!(folder.run(&["export", "in.ron"]).out.contains("Theorem in' :"));
    let piped = certqe_in(&folder.path("."), &["export", "-"], folder.read("in.ron"));
    assert_eq!(piped.out, file.replace("Theorem out", "Theorem exported"));

    let unfit = folder.run(&["export", "in.ron", "-o", "a-b.v"]);
    assert!(unfit.status == 0 && unfit.err.contains("such as a_b.v"), "{unfit:?}");
    assert!(folder.read("a-b.v").contains("Theorem a_b :"));
}

#[test]
fn any_name_stays_a_name() {
    let folder = Folder::with(&[("in.smt2", &hostile_problem())]);
    let file = folder.theorem(&["qe", "in.smt2"]);
    let (head, claim) = parts(&file);
    assert_eq!((claim.kind(), claim.free().len()), (Kind::Equivalent, HOSTILE.split('\t').count()));
    for name in ["a_b", "a'", "a", "λ₁", "温度", "root", "S", "Rplus"] {
        assert!(claim.free().contains(&name), "{name}");
    }
    let (comment, rest) = head.strip_prefix("(*").unwrap().split_once("*)").unwrap();
    assert!(!comment.contains("(*") && !comment.contains('"'), "{comment}");
    assert!(comment.contains("a_b_1 stands for |a b|"), "{comment}");
    assert!(!rest.contains("Axiom no") && !rest.contains("Admitted.") && !rest.contains('"'));
    assert!(!file.contains(|c: char| c.is_control() && c != '\n'));
}

/// Written out, it has 2^levels atoms. Its certificate has a few formulas for each level.
fn doubling_problem(levels: usize) -> String {
    let mut text = "(declare-const x Real) (declare-const y Real)
        (define-fun P () Real (+ (* x x) (* x y) (* y y))) (define-fun F0 () Bool (> P 1))"
        .to_string();
    for level in 1..=levels {
        let last = level - 1;
        text += &format!(
            "(declare-const a{level} Bool) (declare-const b{level} Bool)
             (define-fun F{level} () Bool (or (and F{last} a{level}) (and F{last} b{level})))"
        );
    }
    text + &format!("(assert (and F{levels} (< P 1))) (check-sat)")
}

#[test]
fn shared_parts_stay_shared_until_coq_could_not_expand_them() {
    let certificate = |levels| {
        let folder = Folder::with(&[("in.smt2", &doubling_problem(levels))]);
        assert_eq!(folder.run(&["smt", "in.smt2", "--cert", "in.ron"]).out, "unsat\n");
        folder
    };
    let folder = certificate(12);
    assert_eq!(folder.export("in.ron").status, 0);
    assert!(parts(&folder.read("out.v")).0.len() < 5000);

    let refused = certificate(20).export("in.ron");
    assert!(refused.status == 3 && refused.err.contains("certqe-verify"), "{refused:?}");
}
