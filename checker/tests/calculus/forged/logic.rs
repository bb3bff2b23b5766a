//! The rules of logic.

use certqe_check::Fault::*;
use certqe_check::Kind;
use certqe_check::format::Step::{self, *};
use certqe_check::format::{StepId, TestPoints};
use certqe_check::language::Connective::{And, Or};
use certqe_check::language::Node;

use crate::build::tree::generically_nonzero;
use crate::build::*;

const FIRST: StepId = StepId(0);
const SECOND: StepId = StepId(1);

fn almost_never_zero() -> Step {
    Cells(Box::new(generically_nonzero()))
}

fn eliminate(var: u32, body: &str) -> Step {
    Substitute { var, body: f(body), points: TestPoints::Lower }
}

#[test]
fn a_chain_must_be_joined() {
    let chain = |second| [Same(f("x > 0 & x < 0")), second, Chain(FIRST, vec![SECOND])];
    let honest = chain(by_signs(&[], "x > 0 & x < 0", "false"));
    assert_eq!(proves("x > 0 & x < 0", "false", honest), EQUIVALENT);
    let forged = chain(Same(f("true")));
    assert_eq!(proves("x > 0 & x < 0", "true", forged), Err(BrokenChain { link: 1 }));
}

#[test]
fn a_chain_keeps_the_conditions_of_its_links() {
    let chain = |second| [Same(f("x = 0")), second, Chain(FIRST, vec![SECOND])];
    let assuming = chain(by_signs(&["x > 0"], "x = 0", "false"));
    assert_eq!(proves("x = 0", "false", assuming), Err(OpenAssumption { formula: f("x > 0").0 }));
    assert_eq!(proves("x = 0", "false", chain(almost_never_zero())), Ok(Kind::Generic));
}

#[test]
fn reversal_and_negation_keep_the_conditions() {
    let open = Err(OpenAssumption { formula: f("x > 0").0 });
    let assuming = || by_signs(&["x > 0"], "x = 0", "false");
    assert_eq!(proves("false", "x = 0", [assuming(), Reverse(FIRST)]), open);
    assert_eq!(proves("x != 0", "true", [assuming(), Negate(FIRST)]), open);
    assert_eq!(proves("false", "x = 0", [almost_never_zero(), Reverse(FIRST)]), Ok(Kind::Generic));
    assert_eq!(proves("x != 0", "true", [almost_never_zero(), Negate(FIRST)]), Ok(Kind::Generic));
}

#[test]
fn only_an_operand_is_replaced() {
    let steps = [Same(f("y > 0")), Replace(And, f("x > 0"), vec![FIRST])];
    assert_eq!(proves("x > 0", "x > 0 & y > 0", steps), Err(NotAnOperand { premise: 0 }));
}

#[test]
fn an_operand_may_assume_the_others_but_not_itself() {
    let drop = |operand, given| {
        [by_signs(&[given], operand, "true"), Replace(And, f("x > 0 & x >= 0"), vec![FIRST])]
    };
    assert_eq!(proves("x > 0 & x >= 0", "x > 0", drop("x >= 0", "x > 0")), EQUIVALENT);
    let circular = proves("x > 0 & x >= 0", "x >= 0", drop("x > 0", "x > 0"));
    assert_eq!(circular, Err(OpenAssumption { formula: f("x > 0").0 }));
}

#[test]
fn two_operands_cannot_excuse_each_other() {
    let both = "x >= 0 & (x > 0 | x = 0)";
    let steps = [
        by_signs(&["x >= 0"], "x > 0 | x = 0", "true"),
        by_signs(&["x > 0 | x = 0"], "x >= 0", "true"),
        Replace(And, f(both), vec![FIRST, SECOND]),
    ];
    assert_eq!(proves(both, "true", steps), Err(OpenAssumption { formula: f("x > 0 | x = 0").0 }));
}

#[test]
fn a_disjunct_may_assume_that_the_others_are_false() {
    let steps = |given, image| {
        [by_signs(&[given], "x >= 0", image), Replace(Or, f("x < 0 | x >= 0"), vec![FIRST])]
    };
    assert_eq!(proves("x < 0 | x >= 0", "true", steps("x >= 0", "true")), EQUIVALENT);
    let forged = proves("x < 0 | x >= 0", "x < 0", steps("x < 0", "false"));
    assert_eq!(forged, Err(OpenAssumption { formula: f("x < 0").0 }));
}

#[test]
fn a_replacement_keeps_the_exceptions() {
    let steps = [almost_never_zero(), Replace(Or, f("x = 0 | y > 0"), vec![FIRST])];
    assert_eq!(proves("x = 0 | y > 0", "y > 0", steps), Ok(Kind::Generic));
}

#[test]
fn an_assumption_does_not_pass_its_variables_quantifier() {
    let steps = [by_signs(&["x > 0"], "x = 0", "false"), Quantify(vec![X], FIRST)];
    let mut forged = document(f("exists x. x = 0"), steps);
    forged.statement.assumption = f("x > 0");
    assert_eq!(verdict(forged), Err(BoundInAssumption { var: X }));
}

#[test]
fn an_exception_does_not_pass_its_variables_quantifier() {
    let steps = |var| [almost_never_zero(), Quantify(vec![var], FIRST)];
    assert_eq!(proves("exists x. x = 0", "false", steps(X)), Err(BoundInException { var: X }));
    assert_eq!(proves("exists y. x = 0", "false", steps(Y)), Ok(Kind::Generic));
}

#[test]
fn a_conjunct_leaves_the_scope_of_other_variables_only() {
    let steps = |outside: &str| {
        let scope = Scope { vars: vec![X], inside: f("x > 0"), outside: f(outside) };
        let inner = Replace(And, f(&format!("(exists x. x > 0) & {outside}")), vec![SECOND]);
        [scope, eliminate(X, "x > 0"), inner, Chain(FIRST, vec![StepId(2)])]
    };
    assert_eq!(proves("exists x. x > 0 & y < 0", "y < 0", steps("y < 0")), EQUIVALENT);
    let forged = proves("exists x. x > 0 & x < 0", "x < 0", steps("x < 0"));
    assert_eq!(forged, Err(LeavesScope { var: X }));
}

#[test]
fn exists_distributes_over_or_only() {
    let steps = || {
        let split = Distribute(vec![X], vec![f("x > 0"), f("y > 0")]);
        let inner = Replace(Or, f("(exists x. x > 0) | y > 0"), vec![SECOND]);
        [split, eliminate(X, "x > 0"), inner, Chain(FIRST, vec![StepId(2)])]
    };
    assert_eq!(proves("exists x. x > 0 | y > 0", "true", steps()), EQUIVALENT);
    assert_eq!(proves("exists x. x > 0 & y > 0", "true", steps()), Err(WrongConclusion));
}

#[test]
fn a_witness_is_an_assumption() {
    let forged = proves("exists x. x^2 < 0", "true", [Witness(vec![X], f("x^2 < 0"))]);
    assert_eq!(forged, Err(OpenAssumption { formula: f("x^2 < 0").0 }));
}

#[test]
fn a_new_name_must_be_fresh() {
    let steps = |to, body| {
        let rename = Rename { formula: f("x > y"), from: X, to };
        [rename, eliminate(to, body), Chain(FIRST, vec![SECOND])]
    };
    assert_eq!(proves("exists x. x > y", "true", steps(Z, "z > y")), EQUIVALENT);
    assert_eq!(proves("exists x. x > y", "false", steps(Y, "y > y")), Err(NotFresh { var: Y }));
}

#[test]
fn a_new_name_must_not_be_captured() {
    let steps = [Rename { formula: f("forall y. x = y"), from: X, to: Y }];
    assert_eq!(proves("exists x. forall y. x = y", "true", steps), Err(Captured { var: Y }));
}

/// Renaming the inner `x` too would turn a false sentence into `exists y. y > 0 & y > 1`.
#[test]
fn an_inner_binder_of_the_old_name_is_not_renamed() {
    let rename = Rename { formula: f("x > 0 & (forall x. x > 1)"), from: X, to: Y };
    let steps = [rename, eliminate(Y, "y > 0 & y > 1"), Chain(FIRST, vec![SECOND])];
    let forged = proves("exists x. x > 0 & (forall x. x > 1)", "true", steps);
    assert_eq!(forged, Err(Captured { var: X }));
}

#[test]
fn an_indexed_root_is_renamed_with_its_polynomial() {
    let yields = |renamed| {
        let rename = Rename { formula: f("x > root 1 (x^2 - y)"), from: X, to: Z };
        let steps = [rename, Same(f(renamed)), Chain(FIRST, vec![SECOND]), Same(f("true"))];
        proves("true", "true", steps)
    };
    assert_eq!(yields("exists z. z > root 1 (z^2 - y)"), EQUIVALENT);
    assert_eq!(yields("x > root 1 (x^2 - y)"), Err(BrokenChain { link: 1 }));
}

/// Where there is no such root, the atom and its mirror image are both false.
#[test]
fn the_negation_of_an_indexed_root_holds_where_the_root_is_missing() {
    let (atom, mirror) = ("x > root 1 (x^2 + 1)", "x <= root 1 (x^2 + 1)");
    let steps = [Same(f(atom)), Negate(FIRST)];
    assert_eq!(proves(mirror, mirror, steps.clone()), Err(WrongConclusion));
    let mut honest = document(f(mirror), steps);
    let Node::Root(root) = &mut honest.formulas[f(mirror).0 as usize] else { panic!("not a root") };
    root.otherwise = true;
    assert_eq!(verdict(honest), EQUIVALENT);
}
