//! Stability problems whose critical values are out of reach, and whose long waves decide.

use crate::{agrees, certificate, vqe};

/// MacCormack's scheme, averaged over its two staggerings, for these Courant numbers.
fn maccormack(a: &str, b: &str) -> String {
    let amplification = |stagger: &str| {
        let (sines, cosines) =
            (format!("({a}*s1 + {b}*s2)"), format!("{a}*(1 - c1) {stagger} {b}*(1 - c2)"));
        format!("((1 - ({sines}^2 + ({cosines})^2)/2)^2 + {sines}^2)")
    };
    let growth = format!("{}*{}", amplification("+"), amplification("-"));
    format!("exists c1, s1, c2, s2. c1^2 + s1^2 = 1 and c2^2 + s2^2 = 1 and {growth} > 1")
}

#[track_caller]
fn is_unstable_outside_the_astroid(a: &str, b: &str) {
    let solution = vqe(&maccormack(a, b)).unwrap();
    assert!(!certificate(&solution).contains("Boundary("));
    assert!(agrees(&solution, &format!("({a}^2 + {b}^2 - 1)^3 + 27*{a}^2*{b}^2 > 0")));
}

#[test]
fn the_long_waves_decide_on_a_diagonal() {
    is_unstable_outside_the_astroid("a", "(2*a)");
}

#[test]
fn the_long_waves_decide_towards_a_cusp() {
    is_unstable_outside_the_astroid("a", "(a/5000)");
}
