//! Problems whose answers are known, and problems that break the method's assumptions.

use certqe::{Error, Format, Kind, Method, Options, Problem, eliminate};
use certqe_check::format::{Conclusion, Polar, Step};

use crate::{Form, claim, polar, solve, truth, value};

const CONIC: &str = "exists x, y. x^2 + a*y^2 + b*y + c = 0";

/// Two quadrics in space, with every monomial of the top degree.
const QUADRICS: &str = "exists x, y, z. 3*x^2 + x*y - 2*x*z + 5*y^2 + y*z + 4*z^2 + a*x - b*z = 7 + a \
    and 2*x^2 - 3*x*y + x*z - y^2 + 5*y*z + 3*z^2 + b*y + z = a*b + 2";

const VALUES: [&str; 4] = ["-31/3", "-7/5", "3/7", "47/11"];

fn data(text: &str) -> Polar {
    match polar(text, Form::Compact).into_certificate().0.conclusion {
        Conclusion::Polar(data, _) => *data,
        _ => panic!("{text} was not reduced to polar systems"),
    }
}

/// Both forms have the problem's value on a grid, and some point has each value.
fn agrees(text: &str) {
    let claims = [Form::Plain, Form::Compact].map(|form| claim(&polar(text, form)));
    let mut seen = [false; 2];
    for (a, b) in VALUES.into_iter().flat_map(|a| VALUES.map(|b| (a, b))) {
        let point = [("a", a), ("b", b), ("c", "5/13")];
        let expected = truth(text, &point);
        claims
            .iter()
            .for_each(|claim| assert_eq!(value(claim, &point), Some(expected), "{point:?}"));
        seen[usize::from(expected)] = true;
    }
    assert_eq!(seen, [true; 2]);
}

fn reason(text: &str) -> String {
    match solve(text, Method::Polar, Form::Plain) {
        Err(Error::GaveUp(reason)) => reason,
        _ => panic!("the method took {text}"),
    }
}

#[test]
fn leading_forms_with_parameters_give_almost() {
    agrees(CONIC);
    assert_eq!(polar(CONIC, Form::Plain).kind(), Kind::Almost);
    assert_eq!(polar(CONIC, Form::Compact).kind(), Kind::Almost);
}

#[test]
fn signatures_are_exact_at_special_points() {
    let circle = polar("exists x, y. x^2 + y^2 = a", Form::Compact);
    assert!(!circle.is_plain() && !circle.formula(Format::Smt2).contains("exists"));
    assert_eq!(circle.kind(), Kind::Equivalent);
    for (a, expected) in [("0", true), ("-1/1000000", false), ("2", true)] {
        assert_eq!(value(&claim(&circle), &[("a", a)]), Some(expected));
    }
    // The basis for other values of `a` does not specialise to these points.
    let conic = claim(&polar(CONIC, Form::Compact));
    assert_eq!(value(&conic, &[("a", "0"), ("b", "1"), ("c", "1")]), Some(true));
    assert_eq!(value(&conic, &[("a", "0"), ("b", "0"), ("c", "1")]), Some(false));
}

#[test]
fn two_quadrics_in_space_have_a_matrix_of_size_eight() {
    agrees(QUADRICS);
    let solution = polar(QUADRICS, Form::Plain);
    let size = |step: &Step| match step {
        Step::Hermite(step) => step.minors[0].as_ref().map(|listed| listed.minors.len()),
        _ => None,
    };
    assert_eq!(solution.certificate().0.steps.iter().filter_map(size).max(), Some(8));
    assert!(solution.is_plain() && solution.kind() == Kind::Generic);
}

#[test]
fn a_long_answer_is_written_with_definitions() {
    let solution = polar(QUADRICS, Form::Plain);
    let (text, claim) = (solution.formula(Format::Text), claim(&solution));
    assert!(text.contains(":="));
    for (a, b) in VALUES.into_iter().zip(VALUES.into_iter().rev()) {
        let point = [("a", a), ("b", b)];
        // The reader copies a definition to each use, so the minors give way to their signs.
        let shorten = |line: &str| match line.split_once(" := ") {
            Some((name, minor)) if name.starts_with('P') => {
                let positive = truth(&minor.replace(';', " > 0"), &point);
                format!("{name} := {};", if positive { 1 } else { -1 })
            }
            _ => line.to_string(),
        };
        let signs: String = text.lines().map(shorten).collect();
        assert_eq!(Some(truth(&signs, &point)), value(&claim, &point));
    }
}

#[test]
fn signatures_are_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let draw = |text: &str| {
        let (cert, picture) = (folder.path().join("a.ron"), folder.path().join("a.svg"));
        let file = std::fs::File::create(&cert).unwrap();
        polar(text, Form::Compact).certificate().write(file).unwrap();
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_certqe"));
        assert!(command.arg("plot").arg(&cert).arg("-o").arg(&picture).status().unwrap().success());
        std::fs::read_to_string(picture).unwrap()
    };
    let disc = draw("exists x. x^2 + a^2 + b^2 = 4");
    assert_eq!(disc, draw("exists x, y. x^2 + y^2 + a^2 + b^2 = 4"));
    assert_ne!(disc, draw("exists x. x^2 + a^2 + b^2 = 9"));
}

#[test]
fn matrices_with_denominators() {
    agrees("exists x, y. a*x^4 + x*y + y^2 + b*x + 1 = 0");
}

#[test]
fn unlucky_coordinates_are_changed() {
    let text = "exists x, y, z. z^2 = x*y*(x + y) - 1 + a*x";
    assert!(!data(text).shears.is_empty());
}

#[test]
fn singularities_at_infinity_need_members_of_lower_degree() {
    let text = "exists x, y, z. x^2 + y^2 = a and x^2 + 2*y^2 + z^2*x + b = 0";
    assert!(data(text).noether.iter().any(|position| !position.0.is_empty()));
    agrees(text);
}

#[test]
fn a_linear_section_settles_a_bilinear_system() {
    let text = "exists x, y, u, v. a*x*u + y*v + x = 1 and x*v - b*y*u + y = a";
    let solution = polar(text, Form::Plain);
    assert_eq!((solution.formula(Format::Text).as_str(), solution.kind()), ("true", Kind::Generic));
}

#[test]
fn equations_with_no_solution_for_most_parameters() {
    let claim = claim(&polar("exists x, y, z. x^2 + y*z = a and x^2 + y*z = b", Form::Plain));
    assert_eq!(value(&claim, &[("a", "1"), ("b", "2")]), Some(false));
}

#[test]
fn broken_assumptions_get_their_reason_and_auto_goes_on() {
    for (text, expected) in [
        ("exists x, y. (x^2 + y^2 - a)^2 = 0", "singular"),
        ("exists x, y, z. x*(y^2 + z^2 - a) = 0 and x*(x^2 - b) = 0", "dimension 2, not 1"),
        ("exists x, y. x^2 + y^2 = a and x > b", "conjunction of equations"),
    ] {
        assert!(reason(text).contains(expected), "{text}: {}", reason(text));
        assert!(solve(text, Method::Auto, Form::Plain).is_ok());
    }
    let mut options = Options::default();
    options.method = Method::Polar;
    let refused = eliminate(&Problem::from_text(CONIC).unwrap(), &options).err().unwrap();
    assert!(refused.to_string().contains("--generic"));
}

#[test]
fn auto_turns_to_polar_varieties() {
    let solution = solve(QUADRICS, Method::Auto, Form::Compact).unwrap();
    assert!(matches!(solution.certificate().0.conclusion, Conclusion::Polar(..)));
}

#[test]
fn certificates_do_not_depend_on_threads() {
    let [one, three] = [1, 3].map(|threads| {
        let mut options = Options::default();
        (options.method, options.generic) = (Method::Polar, true);
        options.threads = std::num::NonZeroUsize::new(threads);
        let solution = eliminate(&Problem::from_text(QUADRICS).unwrap(), &options).unwrap();
        let mut bytes = Vec::new();
        solution.certificate().write(&mut bytes).unwrap();
        bytes
    });
    assert!(one == three);
}

#[test]
fn a_value_that_is_small_modulo_the_first_primes_keeps_its_sign() {
    let root = claim(&polar("exists x. x^2 = a", Form::Compact));
    let a = "-179029290923489833866504219489048395896893366391833835546312729731667342176";
    assert_eq!(value(&root, &[("a", a)]), Some(false));
    assert_eq!(value(&root, &[("a", &a[1..])]), Some(true));
}

#[test]
fn a_block_with_infinitely_many_solutions_is_decided() {
    let conic = claim(&polar(CONIC, Form::Compact));
    assert_eq!(value(&conic, &[("a", "0"), ("b", "0"), ("c", "-1")]), Some(true));
}
