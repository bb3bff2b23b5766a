//! The tree of cells: its order, leaves, samples and coverings.

use certqe_check::Fault::*;
use certqe_check::Kind;
use certqe_check::format::{Cells, Reading, Subtree};
use certqe_check::limits::MAX_NESTING;

use crate::build::tree::*;
use crate::build::*;

const ZERO: (&str, u32) = ("x", 0);

/// The two sectors beside zero, with these samples, and no section.
fn two_sides(left: &str, right: &str) -> Subtree {
    line("0", [fibre("x", &[0])], [below(ZERO, left, leaf("x")), above(ZERO, right, leaf("x"))])
}

#[test]
fn a_section_left_out() {
    assert_eq!(decide("exists x. x = 0", false, two_sides("-1", "1")), Err(Gap));
    let witness = line("0", [fibre("x", &[0])], [section(ZERO, leaf("x"))]);
    assert_eq!(decide("exists x. x = 0", true, witness), EQUIVALENT);
}

#[test]
fn an_outer_sector_left_out() {
    let only = |stretch| line("0", [fibre("x", &[0])], [stretch]);
    assert_eq!(decide("exists x. x < 0", false, only(above(ZERO, "1", leaf("x")))), Err(Gap));
    assert_eq!(decide("forall x. x <= 0", true, only(below(ZERO, "-1", leaf("x")))), Err(Gap));
    assert_eq!(decide("forall x. x <= 0", false, only(above(ZERO, "1", leaf("x")))), EQUIVALENT);
}

#[test]
fn an_inner_sector_left_out() {
    let fibres = [fibre("x", &[0]), fibre("x - 1", &[1])];
    let outer = [below(ZERO, "-1", leaf("x")), above(("x - 1", 1), "2", leaf("x - 1"))];
    assert_eq!(decide("exists x. x > 0 & x < 1", false, line("0, 1", fibres, outer)), Err(Gap));
}

#[test]
fn every_cell_left_out() {
    assert_eq!(decide("forall x. x > 0", true, line("", [], [])), Err(Gap));
}

#[test]
fn one_free_cell_is_not_enough() {
    let top = line("0", [fibre("x", &[0])], [above(ZERO, "1", answer("", leaf("x")))]);
    assert_eq!(check(cells("x > 0", "true", top, &[])), Err(Gap));
}

#[test]
fn only_a_closed_value_covers_the_ends_of_its_sector() {
    assert_eq!(decide("forall x. x <= 0 | x > 0", true, two_sides("-1", "1")), EQUIVALENT);
    assert_eq!(decide("forall x. x < 0 | x >= 0", true, two_sides("-1", "1")), EQUIVALENT);
    assert_eq!(decide("forall x. x < 0 | x > 0", true, two_sides("-1", "1")), Err(Gap));
}

#[test]
fn a_closed_problem_with_an_open_answer_is_not_closed() {
    let side = || answer("x", leaf("x"));
    let top = line("0", [fibre("x", &[0])], [below(ZERO, "-1", side()), above(ZERO, "1", side())]);
    assert_eq!(check(cells("x <= 0 | x >= 0", "x != 0", top, &[])), Err(Gap));
}

/// The matrix is closed, but its witness `1/x` escapes as `x` tends to zero.
#[test]
fn a_value_from_a_witness_is_not_closed() {
    let q = "x*y - 1";
    let side = |y| answer("", line(y, [fibre(q, &[0])], [section((q, 0), leaf(q))]));
    let sectors = [below(ZERO, "-1", side("-1")), above(ZERO, "1", side("1"))];
    let top = line("0", [fibre("x", &[0])], sectors);
    assert_eq!(check(cells("exists y. x*y >= 1", "true", top, &[resultant(q, q, "x")])), Err(Gap));
}

#[test]
fn a_covering_is_closed_only_if_all_its_stretches_are() {
    let all = |matrix: &str| {
        let side = || answer("", around_zero("y", |_| leaf("x, y")));
        let sectors = [below(ZERO, "-1", side()), above(ZERO, "1", side())];
        let top = line("0", [fibre("x", &[0])], sectors);
        check(cells(&format!("forall y. {matrix}"), "true", top, &[]))
    };
    assert_eq!(all("y <= 0 | y >= 0 | x != 0"), EQUIVALENT);
    assert_eq!(all("y <= 0 | x != 0"), Err(Gap));
}

#[test]
fn a_position_among_roots_is_not_closed() {
    let sectors = [below(ZERO, "-1", leaf("#x")), above(ZERO, "1", leaf("#x"))];
    assert_eq!(
        decide("forall x. x != root 1 (x)", true, line("0", [fibre("x", &[0])], sectors)),
        Err(Gap)
    );
}

#[test]
fn sections_are_skipped_only_in_a_generic_proof_at_a_free_level() {
    assert_eq!(check(generically_nonzero()), Ok(Kind::Generic));
    assert_eq!(check(Cells { generic: false, ..generically_nonzero() }), Err(Gap));
    let bound = cells("exists x. x = 0", "false", answer("", two_sides("-1", "1")), &[]);
    assert_eq!(check(Cells { generic: true, ..bound }), Err(Gap));
}

#[test]
fn a_section_skipped_deeper_down_is_excepted_too() {
    let side = || answer("", leaf("y"));
    let sectors = [below(("y", 0), "-1", side()), above(("y", 0), "1", side())];
    let top = line("", [], [whole("0", line("0", [fibre("y", &[0])], sectors))]);
    assert_eq!(
        check(Cells { generic: true, ..cells("y = 0", "false", top, &[]) }),
        Ok(Kind::Generic)
    );
}

#[test]
fn a_skipped_section_is_a_root_of_the_excepted_polynomial() {
    let (other, side) = (("x - 1", 0), || answer("", leaf("x")));
    let sectors = [below(other, "-1", side()), above(other, "2", side())];
    let top = line("0, 1", [fibre("x", &[0]), fibre("x - 1", &[1])], sectors);
    let forged = Cells { generic: true, ..cells("x = 0", "false", top, &[]) };
    assert_eq!(check(forged), Err(NotItsRoot { poly: local("x - 1") }));
}

#[test]
fn all_stretches_have_one_value() {
    assert_eq!(decide("forall x. x < 0", true, two_sides("-1", "1")), Err(WrongAnswer));
}

#[test]
fn a_sample_outside_its_sector() {
    assert_eq!(decide("forall x. x >= 0", true, two_sides("1", "1")), Err(SampleOutside));
    assert_eq!(decide("forall x. x <= 0", true, two_sides("-1", "-1")), Err(SampleOutside));
}

#[test]
fn a_sample_on_the_bound_of_its_sector() {
    assert_eq!(decide("forall x. x >= 0", true, two_sides("0", "1")), Err(SampleOutside));
    assert_eq!(decide("forall x. x <= 0", true, two_sides("-1", "0")), Err(SampleOutside));
}

#[test]
fn a_sample_inside_the_isolating_interval_of_its_bound() {
    let q = "x^2 - 2";
    let forged = |sentence, stretch| {
        decide(sentence, true, line("-2..-1, 1..2", [fibre(q, &[0, 1])], [stretch]))
    };
    let beyond = above((q, 1), "5/4", leaf("#x^2 - 2"));
    assert_eq!(forged("exists x. x > root 2 (x^2 - 2) & x^2 < 2", beyond), Err(SampleOutside));
    let before = below((q, 0), "-5/4", leaf("#x^2 - 2"));
    assert_eq!(forged("exists x. x < root 1 (x^2 - 2) & x^2 < 2", before), Err(SampleOutside));
}

#[test]
fn a_sector_has_no_root_of_a_polynomial_that_it_reads() {
    let one_sector =
        |fibres: &[_]| decide("forall x. x > 0", true, line("0", fibres, [whole("1", leaf("x"))]));
    assert_eq!(one_sector(&[fibre("x", &[0])]), Err(RootInSector { poly: local("x") }));
    assert_eq!(one_sector(&[]), Err(MissingFibre { poly: local("x") }));
}

#[test]
fn an_answer_right_at_every_sample_but_not_on_the_whole_cells() {
    let with = |formula, readings| {
        let cell = || answer(readings, leaf("x"));
        let parts = [below(ZERO, "-1", cell()), section(ZERO, cell()), above(ZERO, "2", cell())];
        let top = line("0, 1", [fibre("x", &[0]), fibre("x - 1", &[1])], parts);
        check(cells("x > 0", formula, top, &[]))
    };
    assert_eq!(with("x > 0", "x"), EQUIVALENT);
    assert_eq!(with("x > 1", "x - 1"), Err(RootInSector { poly: local("x - 1") }));
    assert_eq!(with("x > 1", "x"), Err(Unsettled));
}

#[test]
fn an_answer_wrong_on_one_cell() {
    let top = around_zero("x", |_| answer("x", leaf("x")));
    assert_eq!(check(cells("x > 0", "x >= 0", top, &[])), Err(WrongAnswer));
}

#[test]
fn the_readings_settle_the_matrix() {
    assert_eq!(
        decide("forall x. x > 0", true, line("", [], [whole("1", leaf(""))])),
        Err(Unsettled)
    );
}

#[test]
fn an_atom_has_the_sign_of_its_own_factors_only() {
    let from_x = |sentence, exponent| {
        let mut proof = cells(sentence, "true", answer("", around_zero("x", |_| leaf("x"))), &[]);
        proof.products.push(vec![(local("x"), exponent)]);
        check(proof)
    };
    assert_eq!(from_x("forall x. x^2 >= 0", 2), EQUIVALENT);
    assert_eq!(from_x("forall x. x^2 >= 1", 2), Err(Unsettled));
    assert_eq!(from_x("forall x. x^3 >= 0", 3), Err(WrongAnswer));
}

#[test]
fn a_factor_may_have_the_opposite_sign() {
    let witness = line("0", [fibre("-x", &[0])], [above(("-x", 0), "1", leaf("-x"))]);
    let mut proof = cells("exists x. x > 0", "true", answer("", witness), &[]);
    proof.products = vec![vec![(local("-x"), 1)]];
    assert_eq!(check(proof), EQUIVALENT);
}

#[test]
fn a_cell_is_excused_only_where_the_assumption_is_false() {
    let under = |assumption| {
        let top = around_zero("x", |x| if x > 0 { answer("", leaf("x")) } else { leaf("x") });
        check(Cells { assumption: f(assumption), ..cells("x > 0", "true", top, &[]) })
    };
    assert_eq!(under("x > 0"), EQUIVALENT);
    assert_eq!(under("x >= 0"), Err(Unsettled));
    assert_eq!(under("true"), Err(Unsettled));
}

#[test]
fn an_indexed_root_is_read_by_its_position() {
    let q = "x^2 - 2";
    let witness = |index: u32, reading| {
        let sentence = format!("exists x. x^2 < 2 & x > root {index} ({q})");
        let inside = between((q, 0), (q, 1), "0", leaf(reading));
        decide(&sentence, true, line("-2..-1, 1..2", [fibre(q, &[0, 1])], [inside]))
    };
    assert_eq!(witness(1, "#x^2 - 2"), EQUIVALENT);
    assert_eq!(witness(2, q), Err(Unsettled));
    // The sector is no witness.
    for index in [0, 2, 3] {
        assert_eq!(witness(index, "#x^2 - 2"), Err(WrongAnswer));
    }
}

#[test]
fn an_indexed_root_is_in_the_last_variable_of_its_polynomial() {
    let top = answer("", leaf(""));
    assert_eq!(check(cells("x > root 1 (y - x)", "y > root 1 (y - x)", top, &[])), Err(BadOrder));
}

/// With `x` on the later level, this tree would show the true `forall y. exists x`.
#[test]
fn the_order_follows_the_prefix() {
    let tree = || {
        let equal = line("0", [fibre("y - x", &[0])], [section(("y - x", 0), leaf("y - x"))]);
        answer("", line("", [], [whole("0", equal)]))
    };
    assert_eq!(check(cells("forall x. exists y. y = x", "true", tree(), &[])), EQUIVALENT);
    assert_eq!(check(cells("exists y. forall x. y = x", "true", tree(), &[])), Err(BadOrder));
}

#[test]
fn malformed_orders() {
    let ordered = |formula, order: &[u32]| {
        let proof = cells("exists y. y > x", formula, answer("", leaf("")), &[]);
        check(Cells { order: order.to_vec(), ..proof })
    };
    for order in [&[][..], &[Y], &[X], &[Y, X], &[X, X, Y], &[X, Y, Y]] {
        assert_eq!(ordered("true", order), Err(BadOrder), "{order:?}");
    }
    assert_eq!(ordered("y > 0", &[X, Y]), Err(BadOrder));
    assert_eq!(ordered("true", &Vec::from_iter(0..=MAX_NESTING as u32)), Err(TooDeep));
}

#[test]
fn malformed_problems_are_not_prenex() {
    let inner = "x > 0 | (exists y. y > x)";
    assert_eq!(check(cells(inner, "true", answer("", leaf("")), &[])), Err(QuantifierLeft));
    assert_eq!(check(cells("true", inner, answer("", leaf("")), &[])), Err(QuantifierLeft));
}

/// A free level is not quantified, and the answer is not compared with a part of the problem.
#[test]
fn the_answer_stands_between_the_free_levels_and_the_prefix() {
    let witness = |subtree| line("0", [fibre("x", &[0])], [above(ZERO, "1", subtree)]);
    assert_eq!(check(cells("x > 0", "true", answer("", witness(leaf("x"))), &[])), Err(Misplaced));
    let refuted = || answer("", leaf("x"));
    assert_eq!(check(cells("exists x. x < 0", "false", witness(refuted()), &[])), Err(Misplaced));
    let nested = answer("", witness(answer("", leaf(""))));
    assert_eq!(check(cells("exists x. x^2 < 0", "true", nested, &[])), Err(Misplaced));
}

#[test]
fn malformed_trees() {
    let sentence = "forall x. x > 0";
    let over = |subtree| line("", [], [whole("1", subtree)]);
    assert_eq!(decide(sentence, true, over(over(leaf("")))), Err(Misplaced));
    assert_eq!(decide(sentence, true, over(leaf("y"))), Err(Misplaced));
    assert_eq!(decide(sentence, true, over(leaf("1"))), Err(Misplaced));
    assert_eq!(decide(sentence, true, over(Subtree::Line(0))), Err(NotATree));
    assert_eq!(decide(sentence, true, over(Subtree::Line(1))), Err(NoSuchEntry));
    let unknown = Subtree::Leaf(vec![Reading::S(u32::MAX)]);
    assert_eq!(decide(sentence, true, over(unknown)), Err(NoSuchEntry));
}

#[test]
fn open_sectors_that_overlap_leave_nothing_out() {
    let fibres = [fibre("x", &[0]), fibre("x - 1", &[1])];
    let parts = [below(("x - 1", 1), "-1", leaf("x - 1")), above(ZERO, "2", leaf("x"))];
    assert_eq!(decide("forall x. x < 1 | x > 0", true, line("0, 1", fibres, parts)), EQUIVALENT);
}
