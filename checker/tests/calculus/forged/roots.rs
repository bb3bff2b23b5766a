//! The list of real roots on one line, and signs at algebraic points.

use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::format::{Fibre, Stretch};

use crate::build::tree::*;
use crate::build::*;

/// The claim that `poly` is positive everywhere, since `fibre` says that it has no roots.
fn positive(poly: &str, fibre: impl Fn(Fibre) -> Fibre) -> Result<Kind, Fault> {
    let rootless = line("", [fibre(tree::fibre(poly, &[]))], [whole("9", leaf(poly))]);
    decide(&format!("forall x. {poly} > 0"), true, rootless)
}

/// The claim that `p` and `q` vanish together, at the first root.
fn common_root(p: &str, q: &str, roots: &str, fibres: &[Fibre]) -> Result<Kind, Fault> {
    let witness = section((p, fibres[0].roots[0]), leaf(&format!("{p}, {q}")));
    decide(&format!("exists x. {p} = 0 & {q} = 0"), true, line(roots, fibres, [witness]))
}

fn left_out(poly: &str) -> Result<Kind, Fault> {
    Err(RootsLeftOut { poly: local(poly) })
}

#[test]
fn roots_left_out_by_degree() {
    assert_eq!(positive("x^2 - 2", |fibre| fibre), left_out("x^2 - 2"));
}

#[test]
fn one_root_left_out() {
    let q = "x^2 - x";
    let with = |fibre| {
        let parts = [below((q, 0), "-1", leaf(q)), above((q, 0), "2", leaf(q))];
        decide("forall x. x^2 >= x", true, line("0", [fibre], parts))
    };
    assert_eq!(with(fibre(q, &[0])), left_out(q));
    assert_eq!(with(descartes(fibre(q, &[0]), "-1, 1/2")), left_out(q));
    assert_eq!(with(sturm(fibre(q, &[0]), "1")), left_out(q));
    // One root, listed twice, makes up the number.
    assert_eq!(with(fibre(q, &[0, 0])), Err(Disorder));
}

#[test]
fn one_root_in_two_places() {
    let q = "x^3 - 3*x^2 - 2*x + 6";
    for roots in ["-2..-1, 1..2, 1..2", "-2..-1, 1..3/2, 5/4..2", "-2..-1, 1..2, 2..1"] {
        let parts = [below((q, 0), "-9", leaf(q))];
        let forged = line(roots, [fibre(q, &[0, 1, 2])], parts);
        assert_eq!(decide(&format!("exists x. {q} < 0"), false, forged), Err(Disorder), "{roots}");
    }
    let q = "x^2 - x";
    let parts = [below((q, 0), "-1", leaf(q)), above((q, 0), "2", leaf(q))];
    let twice = line("0, 0", [fibre(q, &[0, 1])], parts);
    assert_eq!(decide("forall x. x^2 >= x", true, twice), Err(Disorder));
}

#[test]
fn roots_out_of_order() {
    let fibres = [fibre("x - 1", &[0]), fibre("x", &[1])];
    let parts = [below(("x", 1), "-1", leaf("x")), above(("x - 1", 0), "2", leaf("x - 1"))];
    assert_eq!(
        decide("forall x. x <= 0 | x >= 1", true, line("1, 0", fibres, parts)),
        Err(Disorder)
    );
}

#[test]
fn a_listed_root_is_a_root() {
    let q = "x^2 + 1";
    for roots in ["0, 1", "0..1, 1..2", "0..1 of x^2 + 1, 1..2 of x^2 + 1"] {
        let forged = common_root(q, q, roots, &[fibre(q, &[0, 1])]);
        assert_eq!(forged, Err(NotARoot { poly: local(q) }), "{roots}");
    }
}

/// The interval is open, so the root at its end belongs to its neighbour.
#[test]
fn a_root_at_the_end_of_an_interval_is_not_inside() {
    let q = "x^2 - x";
    let parts = [below((q, 0), "-1", leaf(q)), above((q, 0), "2", leaf(q))];
    let forged = line("0, 0..1/2", [fibre(q, &[0, 1])], parts);
    assert_eq!(decide("forall x. x^2 >= x", true, forged), Err(NotARoot { poly: local(q) }));
}

#[test]
fn one_interval_does_not_make_two_roots_equal() {
    let (p, q) = ("x^2 - 2", "x^2 - 3");
    let fibres = |q| [fibre(p, &[0, 1]), fibre(q, &[0, 1])];
    assert_eq!(common_root(p, q, "-2..-1, 1..2", &fibres(q)), Err(SharedRoot));
    let shared = "-2..-1 of x^2 - 2, 1..2 of x^2 - 2";
    assert_eq!(common_root(p, q, shared, &fibres(q)), Err(NotADivisor { poly: local(q) }));
    let multiple = "x^4 - x^2 - 2";
    let honest = [fibre(p, &[0, 1]), descartes(fibre(multiple, &[0, 1]), "0")];
    assert_eq!(common_root(p, multiple, shared, &honest), EQUIVALENT);
}

#[test]
fn a_repeated_factor_divides_the_polynomial_and_its_derivative() {
    let q = "x^2 - 2";
    let not_a_divisor = Err(NotADivisor { poly: local(q) });
    assert_eq!(positive(q, |fibre| repeated(fibre, q)), not_a_divisor);
    // The quotient by `x` has the one root 0.
    assert_eq!(common_root(q, "x", "0", &[repeated(fibre(q, &[0]), "x")]), not_a_divisor);
    assert_eq!(common_root("x^2", "x", "0", &[repeated(fibre("x^2", &[0]), "x")]), EQUIVALENT);
}

#[test]
fn descartes_rule_counts_every_interval() {
    assert_eq!(positive("x^2 - x + 1", |fibre| descartes(fibre, "0, 1")), EQUIVALENT);
    // Both roots are in the left ray, between the cuts, or in the right ray; or there are no cuts.
    for cuts in ["3", "0, 3", "-3, 0, 3, 4", "0", ""] {
        let q = "x^2 - 3*x + 2";
        assert_eq!(positive(q, |fibre| descartes(fibre, cuts)), left_out(q), "{cuts}");
    }
}

#[test]
fn a_root_does_not_hide_at_a_cut() {
    for cuts in ["0", "0, 1", "-1, 0", "-1, 0, 1"] {
        assert_eq!(positive("x^2", |fibre| descartes(fibre, cuts)), left_out("x^2"), "{cuts}");
    }
}

#[test]
fn malformed_cuts_are_out_of_order() {
    for cuts in ["1, 0", "0, 0"] {
        assert_eq!(positive("x^2 + 1", |fibre| descartes(fibre, cuts)), Err(Disorder));
    }
}

#[test]
fn a_sturm_sequence_counts_the_roots() {
    assert_eq!(positive("x^2 + 1", |fibre| sturm(fibre, "-1")), EQUIVALENT);
    assert_eq!(positive("x^4 + x + 1", |fibre| sturm(fibre, "-3*x - 4, 1")), EQUIVALENT);
    assert_eq!(positive("x^4 + 2*x^2 + 1", |fibre| sturm(fibre, "-x^2 - 1")), EQUIVALENT);
    assert_eq!(positive("x^2 - 2", |fibre| sturm(fibre, "1")), left_out("x^2 - 2"));
}

#[test]
fn a_wrong_sturm_sequence() {
    for (q, rest) in [
        ("x^2 - 2", "-1"),
        ("x^2 - 2", ""),
        ("x^2 - 2", "1, -1"),
        ("x^2 - 2", "-x"),
        // The remainder is `-3*x + 4`: this has its sign and degree, but is no multiple of it.
        ("x^4 + x - 1", "-3*x - 4, 1"),
        ("x^4 + x - 1", "-3*x + 4, 1"),
    ] {
        assert_eq!(
            positive(q, |fibre| sturm(fibre, rest)),
            Err(NotSturm { poly: local(q) }),
            "{rest}"
        );
    }
}

#[test]
fn a_divisor_or_a_remainder_keeps_its_degree_at_the_sample() {
    assert_eq!(positive("x^2 - 2", |fibre| sturm(fibre, "0")), Err(Misplaced));
    assert_eq!(positive("x^2 - 2", |fibre| repeated(fibre, "0")), Err(Misplaced));
    // At `x = sqrt 2` this divisor is zero, and so is every pseudo-remainder by it.
    let (root, q) = ("x^2 - 2", "y^2 + 1");
    let vanishing = repeated(fibre(q, &[0]), "x^2*y - 2*y");
    let witness = line("0", [vanishing], [section((q, 0), leaf(q))]);
    let top = line("-2..-1, 1..2", [fibre(root, &[0, 1])], [section((root, 1), witness)]);
    assert_eq!(
        decide("exists x y. y^2 + 1 = 0 & (x^2 = 2 | y^2 + 1 = 0)", true, top),
        Err(Misplaced)
    );
}

#[test]
fn malformed_fibres() {
    assert_eq!(positive("x", |_| fibre("y", &[])), Err(Misplaced));
    assert_eq!(positive("x", |_| fibre("1", &[])), Err(Misplaced));
    assert_eq!(positive("x", |fibre| repeated(fibre, "y")), Err(Misplaced));
    assert_eq!(positive("x", |_| fibre("x", &[0])), Err(NoSuchEntry));
}

/// The claim that `atom` holds at `x = sqrt 2` and the positive root `y` of `q`.
fn at_tower(q: &str, atom: &str) -> Result<Kind, Fault> {
    let (root, poly) = ("x^2 - 2", atom.trim_end_matches(['<', '=', '>', ' ', '0']));
    let point = section((q, 1), leaf(&format!("#{root}, #{q}, {poly}")));
    let inner = line("-2..-1, 1..2", [fibre(q, &[0, 1])], [point]);
    let top = line("-2..-1, 1..2", [fibre(root, &[0, 1])], [section((root, 1), inner)]);
    decide(&format!("exists x y. x = root 2 ({root}) & y = root 2 ({q}) & {atom}"), true, top)
}

/// Where the atom is false the point is no witness.
#[test]
fn signs_at_algebraic_points_are_exact() {
    let close = "2^100*y - 2^100*x - 1";
    for (q, poly, sign) in [
        ("y^2 - x", "y^4 - 2", "="),
        ("y^2 - x", "y - x", "<"),
        ("y^2 - 2", "y - x", "="),
        ("y^2 - 2", "y + x", ">"),
        ("y^2 - 2", close, "<"),
        ("y^2 - 2", "2^1100*y - 2^1100*x + 1", ">"),
    ] {
        for relation in ["<", "=", ">"] {
            let expected = if relation == sign { EQUIVALENT } else { Err(WrongAnswer) };
            assert_eq!(at_tower(q, &format!("{poly} {relation} 0")), expected, "{poly} {relation}");
        }
    }
}

/// The claim that `atom` holds on a stretch over `x = sqrt 2`.
fn over_root_two(atom: &str, roots: &str, fibre: Fibre, on: Stretch) -> Result<Kind, Fault> {
    let (root, inner) = ("x^2 - 2", line(roots, [fibre], [on]));
    let top = line("-2..-1, 1..2", [tree::fibre(root, &[0, 1])], [section((root, 1), inner)]);
    decide(&format!("exists x y. {atom} | x < 0"), true, top)
}

/// The same for the equation of `q`, at its first root.
fn vanishes(q: &str, roots: &str, fibre: Fibre) -> Result<Kind, Fault> {
    over_root_two(&format!("{q} = 0"), roots, fibre, section((q, 0), leaf(q)))
}

#[test]
fn descartes_rule_waits_for_the_signs_that_it_needs_and_no_others() {
    let q = "y^2 + x^2*y - 2*y - 1";
    assert_eq!(vanishes(q, "-1, 1", descartes(fibre(q, &[0, 1]), "0")), EQUIVALENT);
    let q = "y^2 + 2^100*x^2 - 2^101 + 1";
    let (rootless, atom) = (descartes(fibre(q, &[]), "0"), format!("{q} > 0"));
    assert_eq!(over_root_two(&atom, "", rootless, whole("0", leaf(q))), EQUIVALENT);
}

#[test]
fn a_repeated_factor_may_divide_only_over_the_sample() {
    let q = "y^2 - 2*x*y + 2";
    let with = |roots| vanishes(q, roots, repeated(fibre(q, &[0]), "x*y - 2"));
    assert_eq!(with("7/5..3/2"), EQUIVALENT);
    assert_eq!(with("3/2..2"), Err(NotARoot { poly: local(q) }));
}

/// Both have the Lazard evaluation `y - 1`. The second's leading coefficient has a double root.
#[test]
fn a_lazard_evaluation_over_an_algebraic_point() {
    for q in ["x^2*y - 2*y - x^2 + 2", "x^4*y^2 - 4*x^2*y^2 + 4*y^2 + x^2*y - 2*y - x^2 + 2"] {
        assert_eq!(vanishes(q, "1", fibre(q, &[0])), EQUIVALENT);
        assert_eq!(vanishes(q, "0", fibre(q, &[0])), Err(NotARoot { poly: local(q) }));
    }
}

/// The root is 1, but at a low precision the polynomial has no sign anywhere.
#[test]
fn a_root_is_not_narrowed_by_an_unknown_sign() {
    let q = "2^200*x^2*y - 2^201*y + y - 1";
    for (atom, expected) in [("8*y > 7", EQUIVALENT), ("8*y < 7", Err(WrongAnswer))] {
        let on = section((q, 0), leaf("x, 8*y - 7"));
        assert_eq!(over_root_two(atom, "1/2..9/8", fibre(q, &[0]), on), expected);
    }
}

#[test]
fn malformed_fibres_are_of_a_lower_level_or_constant_with_a_sturm_sequence() {
    let on = || whole("0", leaf(""));
    assert_eq!(over_root_two("y > 0", "", fibre("x", &[]), on()), Err(Misplaced));
    let q = "x^2*y - 2*y + 1";
    let constant = over_root_two("y > 0", "", sturm(fibre(q, &[]), ""), on());
    assert_eq!(constant, Err(NotSturm { poly: local(q) }));
}

#[test]
fn a_small_value_is_not_rounded_to_zero() {
    let q = "2^100*x - 1";
    assert_eq!(common_root(q, "x^2", "0..1", &[fibre(q, &[0])]), Err(WrongAnswer));
}
