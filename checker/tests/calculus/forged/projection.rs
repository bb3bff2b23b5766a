//! What is true over one sample, passed off as true over its whole cell.

use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::format::{Cells, Resultant, Subtree};

use crate::build::tree::*;
use crate::build::*;

fn missing(p: &str, q: &str) -> Result<Kind, Fault> {
    Err(MissingResultant { of: local(p).min(local(q)), with: local(p).max(local(q)) })
}

fn altered(of: &str, with: &str) -> Result<Kind, Fault> {
    Err(FalseResultant { of: local(of), with: local(with) })
}

fn root_in_sector(poly: &str) -> Result<Kind, Fault> {
    Err(RootInSector { poly: local(poly) })
}

const BETWEEN: &str = "exists y. x < y & y < 0";

/// The line over `x = -1`, `0` or `1` for `BETWEEN`.
fn between_at(x: i32) -> Subtree {
    let (roots, own, zero) = [("-1, 0", 0, 1), ("0", 0, 0), ("0, 1", 1, 0)][(x + 1) as usize];
    let (fibres, own, zero) =
        ([fibre("y - x", &[own]), fibre("y", &[zero])], ("y - x", own), ("y", zero));
    match x {
        -1 => line(roots, fibres, [between(own, zero, "-1/2", leaf("y - x, y"))]),
        _ => line(roots, fibres, [below(own, "-1", leaf("y - x")), above(zero, "2", leaf("y"))]),
    }
}

#[test]
fn a_sector_needs_the_resultant_of_its_bounds() {
    let forged =
        |listed: &[_]| check(cells(BETWEEN, "true", everywhere("-1", between_at(-1)), listed));
    assert_eq!(forged(&[]), missing("y - x", "y"));
    assert_eq!(forged(&[resultant("y - x", "y", "x")]), root_in_sector("x"));
    assert_eq!(forged(&[resultant("y - x", "y", "")]), altered("y - x", "y"));
    assert_eq!(forged(&[on_grid(resultant("y - x", "y", ""), 1)]), altered("y - x", "y"));
}

#[test]
fn neighbours_need_their_resultant() {
    let forged =
        |listed: &[_]| check(cells(BETWEEN, "false", everywhere("1", between_at(1)), listed));
    assert_eq!(forged(&[]), missing("y - x", "y"));
    assert_eq!(forged(&[resultant("y", "y - x", "x")]), root_in_sector("x"));
}

#[test]
fn the_honest_proof_is_accepted_by_expansion_and_on_the_grid() {
    for listed in [resultant("y - x", "y", "x"), on_grid(resultant("y - x", "y", "x"), 1)] {
        let top = around_zero("x", |x| answer("x", between_at(x)));
        assert_eq!(check(cells(BETWEEN, "x < 0", top, &[listed])), EQUIVALENT);
    }
}

#[test]
fn other_roots_are_kept_out_of_a_sector() {
    let forged = |problem, x, roots, [low, high, other]: [u32; 3]| {
        let fibres = [fibre("y", &[low]), fibre("y - 1", &[high]), fibre("y - x", &[other])];
        let inside = between(("y", low), ("y - 1", high), "1/2", leaf("y, y - 1, y - x"));
        let top = everywhere(x, line(roots, fibres, [inside]));
        check(cells(problem, "true", top, &[resultant("y", "y - 1", "")]))
    };
    let from_above = forged("exists y. 0 < y & y < 1 & y < x", "2", "0, 1, 2", [0, 1, 2]);
    assert_eq!(from_above, missing("y - 1", "y - x"));
    let from_below = forged("exists y. 0 < y & y < 1 & y > x", "-1", "-1, 0, 1", [1, 2, 0]);
    assert_eq!(from_below, missing("y", "y - x"));
}

/// A witness on the section `y = 0`, where `poly` is read too.
fn on_the_axis(poly: &str) -> Subtree {
    line("0", [fibre("y", &[0])], [section(("y", 0), leaf(&format!("y, {poly}")))])
}

#[test]
fn a_section_needs_its_resultant_with_every_polynomial_read() {
    let problem = "exists y. y = 0 & y = x";
    let forged =
        |listed: &[_]| check(cells(problem, "true", everywhere("0", on_the_axis("y - x")), listed));
    assert_eq!(forged(&[]), missing("y", "y - x"));
    assert_eq!(forged(&[resultant("y", "y - x", "x")]), root_in_sector("x"));

    let cover = || around_zero("y", |y| leaf(if y == 0 { "y - x" } else { "y" }));
    let top =
        around_zero("x", |x| answer("x", if x == 0 { on_the_axis("y - x") } else { cover() }));
    assert_eq!(check(cells(problem, "x = 0", top, &[resultant("y", "y - x", "x")])), EQUIVALENT);
}

#[test]
fn a_polynomial_of_a_lower_level_goes_down() {
    let top = everywhere("1", on_the_axis("x"));
    assert_eq!(check(cells("exists y. y = 0 & x > 0", "true", top, &[])), root_in_sector("x"));
}

/// A section over a sector is a curve, not a point.
#[test]
fn projection_is_spared_only_over_a_point() {
    let inner = line("0", [fibre("z", &[0])], [section(("z", 0), leaf("z, z - x"))]);
    let top = everywhere("0", line("0", [fibre("y", &[0])], [section(("y", 0), inner)]));
    let forged = cells("exists y z. z = 0 & z = x & (y = 0 | z = 0)", "true", top, &[]);
    assert_eq!(check(forged), missing("z", "z - x"));
}

const SQUARE: &str = "y^2 - x";

fn every_number_is_a_square(listed: &[Resultant]) -> Result<Kind, Fault> {
    let witness = line("-1, 1", [fibre(SQUARE, &[0, 1])], [section((SQUARE, 1), leaf(SQUARE))]);
    check(cells("exists y. y^2 = x", "true", everywhere("1", witness), listed))
}

#[test]
fn a_discriminant_left_out() {
    assert_eq!(every_number_is_a_square(&[]), Err(MissingDiscriminant { poly: local(SQUARE) }));
    for honest in [resultant(SQUARE, SQUARE, "x"), on_grid(resultant(SQUARE, SQUARE, "x"), -4)] {
        assert_eq!(every_number_is_a_square(&[honest]), root_in_sector("x"));
    }
}

#[test]
fn a_discriminant_altered() {
    for factors in ["", "x^2 + 1", "x, x"] {
        let listed = resultant(SQUARE, SQUARE, factors);
        assert_eq!(
            every_number_is_a_square(&[on_grid(listed.clone(), -4)]),
            altered(SQUARE, SQUARE)
        );
        assert_eq!(every_number_is_a_square(&[listed]), altered(SQUARE, SQUARE));
    }
}

#[test]
fn a_polynomial_without_roots_is_still_projected() {
    let rootless = line("", [descartes(fibre(SQUARE, &[]), "0")], [whole("0", leaf(SQUARE))]);
    let forged = cells("exists y. y^2 = x", "false", everywhere("-1", rootless), &[]);
    assert_eq!(check(forged), Err(MissingDiscriminant { poly: local(SQUARE) }));
}

#[test]
fn the_leading_coefficient_is_part_of_the_discriminant() {
    let q = "x*y - 1";
    let forged = |factors| {
        let top = everywhere("1", line("1", [fibre(q, &[0])], [section((q, 0), leaf(q))]));
        check(cells("exists y. x*y = 1", "true", top, &[resultant(q, q, factors)]))
    };
    assert_eq!(forged(""), altered(q, q));
    assert_eq!(forged("x"), root_in_sector("x"));
}

/// The discriminant of a square is zero, which is invariant on every cell.
#[test]
fn a_discriminant_is_not_zero() {
    let q = "y^4 - 2*x*y^2 + x^2";
    let forged = |listed| {
        let witness =
            line("-1, 1", [repeated(fibre(q, &[0, 1]), SQUARE)], [section((q, 1), leaf(q))]);
        check(cells(&format!("exists y. {q} = 0"), "true", everywhere("1", witness), &[listed]))
    };
    assert_eq!(forged(on_grid(resultant(q, q, ""), 0)), altered(q, q));
    assert_eq!(forged(resultant(q, q, "")), altered(q, q));
    assert_eq!(forged(resultant(q, q, "0")), Err(Misplaced));
}

/// The resultants of `y` with these are `-1` on too small a grid, or modulo too few primes. The
/// first two are short vectors of the lattice of polynomials that vanish at the grid's first nodes.
#[test]
fn a_resultant_that_passes_a_smaller_test() {
    let greatest_prime = "y - 4611685941117976577*x - 1";
    let at_one_node = "y + 1153342318*x - 425284131 - 1";
    let at_two_nodes = "y + 291150398446*x^2 - 881731144701*x - 2752671785133 - 1";
    for q in [at_one_node, at_two_nodes, greatest_prime] {
        let (top, listed) = (everywhere("0", on_the_axis(q)), on_grid(resultant("y", q, ""), -1));
        let forged = cells(&format!("exists y. y = 0 & {q} < 0"), "true", top, &[listed]);
        assert_eq!(check(forged), altered("y", q));
    }
}

/// Modulo the first prime, this resultant is `-1` on both axes of the grid.
#[test]
fn a_resultant_that_passes_below_its_total_degree() {
    let q = "z + 46026822646561*x*y + 11136328853183*x + 51790942658771*y - 17297601542272 - 1";
    let witness = line("0", [fibre("z", &[0])], [section(("z", 0), leaf(&format!("z, {q}")))]);
    let top = line("", [], [whole("0", line("", [], [whole("0", answer("", witness))]))]);
    let listed = [on_grid(resultant("z", q, ""), -1)];
    let forged = cells(&format!("exists z. z = 0 & {q} < 0"), "true", top, &listed);
    assert_eq!(check(forged), altered("z", q));
}

#[test]
fn malformed_resultants() {
    assert_eq!(every_number_is_a_square(&[resultant(SQUARE, "x", "x, x")]), Err(Misplaced));
    assert_eq!(every_number_is_a_square(&[resultant("1", "1", "")]), Err(Misplaced));
    let own_level = on_grid(resultant(SQUARE, SQUARE, "y + x"), -4);
    assert_eq!(every_number_is_a_square(&[own_level]), Err(Misplaced));
    let powers = |exponent| {
        let factors = vec![(local("x"), exponent), (local("y"), exponent)];
        on_grid(Resultant { factors, ..resultant("z", "z - x", "") }, 1)
    };
    // No factor at all, too high a degree, and too large a grid.
    for (exponent, fault) in [(0, Misplaced), (u32::MAX, TooMuchWork), (100_000, TooMuchWork)] {
        assert_eq!(every_number_is_a_square(&[powers(exponent)]), Err(fault));
    }
}

/// Over `x = y = 0`, this polynomial vanishes for every `z`.
const PENCIL: &str = "x*z + y";

/// Under the assumption `x = 0`, with `y_line` over that point.
fn pencil(matrix: &str, formula: &str, y_line: Subtree, listed: &[Resultant]) -> Cells {
    let top = around_zero("x", |x| if x == 0 { y_line.clone() } else { leaf("x") });
    Cells { assumption: f("x = 0"), ..cells(&format!("exists z. {matrix}"), formula, top, listed) }
}

fn any_z() -> Subtree {
    line("", [fibre(PENCIL, &[])], [whole("0", leaf(PENCIL))])
}

#[test]
fn nullification_does_not_spread_over_a_cell_or_hide_in_one() {
    let listed = [resultant(PENCIL, PENCIL, "x")];
    for (y, formula) in [("0", "true"), ("1", "false")] {
        let y_line = line("0", [fibre("y", &[0])], [whole(y, answer("", any_z()))]);
        let mut forged = pencil("x*z + y = 0", formula, y_line, &listed);
        assert_eq!(check(forged.clone()), root_in_sector("y"));
        forged.products.retain(|factors| factors[0].0 != local("y"));
        assert_eq!(check(forged), Err(MissingFactors));
    }
    let y_line = around_zero("y", |_| answer("y", any_z()));
    assert_eq!(check(pencil("x*z + y = 0", "y = 0", y_line, &listed)), EQUIVALENT);
}

/// Over `x = 0`, the Lazard evaluation of `x*y - x` is `y - 1`.
#[test]
fn a_nullified_polynomial_has_the_roots_of_its_lazard_evaluation() {
    let q = "x*y - x";
    let with = |roots, places: &[u32]| {
        let witness = line(roots, [fibre(q, places)], [below((q, 0), "-1", leaf("x, x*y - x"))]);
        let origin = line("0", [fibre("x", &[0])], [section(("x", 0), witness)]);
        decide("exists x y. x = 0 & x*y = x", true, origin)
    };
    assert_eq!(with("1", &[0]), EQUIVALENT);
    assert_eq!(with("0", &[0]), Err(NotARoot { poly: local(q) }));
    assert_eq!(with("", &[]), Err(RootsLeftOut { poly: local(q) }));
}

/// The theorem that spares the discriminant on a section does not cover a nullified bound.
#[test]
fn a_section_of_a_nullified_polynomial_needs_every_discriminant() {
    let (own, q) = ("x*z", "z^2 + y");
    let witness = line("0", [fibre(own, &[0])], [section((own, 0), leaf(q))]);
    let y_line = line("0", [fibre("y", &[0])], [whole("0", answer("", witness))]);
    let listed = [resultant(own, own, "x"), resultant(own, q, "x, x, y")];
    let forged = pencil("z^2 + y = 0", "true", y_line, &listed);
    assert_eq!(check(forged), Err(MissingDiscriminant { poly: local(q) }));
}

/// Past `x = 4` the roots are gone, though none has crossed the section.
#[test]
fn a_position_on_a_section_needs_the_discriminant() {
    let q = "y^2 - 4*y + x";
    let fibres = [fibre("y", &[0]), fibre(q, &[1, 2])];
    let witness = line("0, 1, 3", fibres, [section(("y", 0), leaf("y, #y^2 - 4*y + x"))]);
    let parts = [below(("x", 0), "-1", leaf("x")), above(("x", 0), "3", answer("", witness))];
    let (top, problem) =
        (line("0", [fibre("x", &[0])], parts), format!("exists y. y = 0 & y < root 1 ({q})"));
    let forged =
        Cells { assumption: f("x > 0"), ..cells(&problem, "true", top, &[resultant("y", q, "x")]) };
    assert_eq!(check(forged), Err(MissingDiscriminant { poly: local(q) }));
}

/// On the section `y = 0`, the discriminant `y^2 + x - 1` of the level above must keep its
/// valuation, which its sign does not show. The claim is true, but not by Lazard's theorem.
#[test]
fn malformed_sections_keep_only_the_sign_of_a_vanishing_projection_factor() {
    let (q, factor) = ("z^2 - y^2 - x + 1", "y^2 + x - 1");
    let witness = line("0", [repeated(fibre(q, &[0]), "z")], [section((q, 0), leaf(q))]);
    let top = everywhere("1", line("0", [fibre("y", &[0])], [section(("y", 0), witness)]));
    let listed = [resultant(q, q, factor), resultant("y", factor, "x - 1")];
    let proof = cells(&format!("exists y z. {q} = 0"), "true", top, &listed);
    assert_eq!(check(proof), Err(MissingDiscriminant { poly: local(factor) }));
}

/// The parabola keeps the two lines apart, but only as far as it reaches.
#[test]
fn a_bound_needs_its_discriminant_though_it_is_not_read() {
    let (low, high, apart) = ("y + x + 1", "y - x - 1", "x^2 + x + 1");
    let fibres = [fibre(low, &[0]), fibre(SQUARE, &[1, 2]), fibre(high, &[3])];
    let inside = between((SQUARE, 2), (high, 3), "3/2", leaf(&format!("{low}, {high}")));
    let witness = answer("", line("-2, -1, 1, 2", fibres, [inside]));
    let top = line("", [sturm(fibre(apart, &[]), "-1")], [whole("1", witness)]);
    let listed = [resultant(SQUARE, low, apart), resultant(SQUARE, high, apart)];
    let forged = cells(&format!("exists y. {low} > 0 & {high} < 0"), "true", top, &listed);
    assert_eq!(check(forged), Err(MissingDiscriminant { poly: local(SQUARE) }));
}

#[test]
fn a_sign_on_a_section_needs_no_discriminant() {
    let q = "y^2 + x*y + 1";
    let (top, problem) = (everywhere("0", on_the_axis(q)), format!("exists y. y = 0 & {q} > 0"));
    assert_eq!(check(cells(&problem, "true", top, &[resultant("y", q, "")])), EQUIVALENT);
}

#[test]
fn a_leading_coefficient_that_does_not_vanish_needs_no_factors_of_its_own() {
    let q = "x^2*y - x";
    let witness = line("1", [fibre(q, &[0])], [section((q, 0), leaf(q))]);
    let parts = [below(("x", 0), "-1", leaf("x")), above(("x", 0), "1", answer("", witness))];
    let (top, listed) = (line("0", [fibre("x", &[0])], parts), [resultant(q, q, "x, x")]);
    let proof = cells("exists y. x^2*y = x", "true", top, &listed);
    assert_eq!(check(Cells { assumption: f("x > 0"), ..proof }), EQUIVALENT);
}

/// The resultant is the first prime plus 1, though the coefficients are all small.
#[test]
fn a_resultant_that_passes_below_its_height() {
    let (p, q) = ("y - 1000", "4*y^6 + 611*y^5 + 685*y^4 + 941*y^3 + 117*y^2 + 976*y + 578");
    for (p, q) in [(p, q), (q, p)] {
        assert_eq!(every_number_is_a_square(&[on_grid(resultant(p, q, ""), 1)]), altered(p, q));
    }
}
