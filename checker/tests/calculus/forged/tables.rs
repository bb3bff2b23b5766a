//! The text of a certificate, its tables, and references into them.

use certqe_check::Certificate;
use certqe_check::Fault::{self, *};
use certqe_check::Kind;
use certqe_check::arithmetic::{Integer, Signs};
use certqe_check::format::{CaseSplit, Cells, Identity, Product, Step, StepId, TestPoints};
use certqe_check::language::Connective::{And, Or};
use certqe_check::language::Quantifier::Exists;
use certqe_check::language::{Formula, Node, PolyId};
use certqe_check::limits::MAX_NESTING;

use crate::build::tree::generically_nonzero;
use crate::build::*;
use crate::verified;

/// The verdict on a true claim whose table of formulas ends with one more entry.
fn with_entry(node: Node) -> Result<Kind, Fault> {
    let mut document = document(f("true"), [Step::Same(f("true"))]);
    document.formulas.push(node);
    verdict(document)
}

/// The place of the second entry would name whatever a rule builds next.
#[test]
fn no_entry_stands_twice() {
    let mut twice = document(f("x > 0"), [Step::Same(f("x > 0"))]);
    twice.polynomials.push(poly("x"));
    assert_eq!(verdict(twice), Err(NotNormal));
    assert_eq!(with_entry(Node::Atom(p("x"), Signs::Gt)), Err(NotNormal));
}

#[test]
fn true_and_false_cannot_be_exchanged() {
    let mut exchanged = document(f("true"), [Step::Same(f("true"))]);
    exchanged.formulas.swap(0, 1);
    assert_eq!(verdict(exchanged), Err(NotNormal));
}

/// An atom with every sign or none, for one, would give virtual substitution no test points.
#[test]
fn malformed_entries_are_not_normal() {
    let (a, b, both) = (f("u > 7"), f("v > 7"), f("u > 7 & v > 7"));
    assert_eq!(with_entry(Node::Junction(Or, vec![a, both])), EQUIVALENT);
    for node in [
        Node::Atom(p("-u"), Signs::Gt),
        Node::Atom(p("2*u"), Signs::Gt),
        Node::Atom(p("0"), Signs::Gt),
        Node::Atom(p("1"), Signs::Lt),
        Node::Atom(p("u"), Signs::Any),
        Node::Atom(p("u"), Signs::Never),
        Node::Junction(Or, vec![b, a]),
        Node::Junction(Or, vec![a, a, b]),
        Node::Junction(Or, vec![a]),
        Node::Junction(Or, vec![Formula::TRUE, a]),
        Node::Junction(And, vec![a, both]),
        Node::Quantified(Exists, vec![X], a),
        Node::Quantified(Exists, vec![], a),
        Node::Quantified(Exists, vec![4, 3], both),
    ] {
        assert_eq!(with_entry(node.clone()), Err(NotNormal), "{node:?}");
    }
}

#[test]
fn malformed_entries_refer_to_nothing() {
    let own = Formula(document(f("true"), [Step::Same(f("true"))]).formulas.len() as u32);
    assert_eq!(with_entry(Node::Quantified(Exists, vec![X], own)), Err(NoSuchEntry));
    let next = document(f("true"), [Step::Same(f("true"))]).polynomials.len() as u32;
    assert_eq!(with_entry(Node::Atom(PolyId(next), Signs::Gt)), Err(NoSuchEntry));
}

#[test]
fn malformed_nesting_is_too_large() {
    let (a, mut last) = (f("u > 8"), f("v > 8"));
    let mut deep = document(a, [Step::Same(a)]);
    for connective in [And, Or].into_iter().cycle().take(MAX_NESTING + 1) {
        deep.formulas.push(Node::Junction(connective, vec![a, last]));
        last = Formula(deep.formulas.len() as u32 - 1);
    }
    assert_eq!(verdict(deep), Err(TooDeep));
}

#[test]
fn a_step_does_not_rest_on_itself_or_a_later_one() {
    assert_eq!(proves("true", "false", [Step::Reverse(StepId(0))]), Err(NoSuchEntry));
    let circle = [Step::Reverse(StepId(1)), Step::Reverse(StepId(0))];
    assert_eq!(proves("true", "false", circle), Err(NoSuchEntry));
}

#[test]
fn malformed_steps_refer_to_nothing() {
    let (ok, bad, nowhere) = (f("true"), Formula(u32::MAX), PolyId(u32::MAX));
    let one = || Integer(1.into());
    let plain =
        CaseSplit { assume: vec![], left: ok, right: ok, identities: vec![], split: vec![] };
    let signs = |step| Step::Signs(Box::new(step));
    let identity = |poly, factor| {
        let identities = vec![Identity(one(), poly, vec![Product(one(), vec![(factor, 1)])])];
        signs(CaseSplit { identities, ..plain.clone() })
    };
    for step in [
        Step::Same(bad),
        Step::Replace(And, bad, vec![]),
        Step::Scope { vars: vec![], inside: bad, outside: ok },
        Step::Scope { vars: vec![], inside: ok, outside: bad },
        Step::Distribute(vec![], vec![bad]),
        Step::Witness(vec![], bad),
        Step::Rename { formula: bad, from: X, to: Y },
        signs(CaseSplit { assume: vec![bad], ..plain.clone() }),
        signs(CaseSplit { split: vec![bad], ..plain.clone() }),
        signs(CaseSplit { left: bad, ..plain.clone() }),
        signs(CaseSplit { right: bad, ..plain.clone() }),
        identity(nowhere, p("x")),
        identity(p("x"), nowhere),
        Step::Resolve { assume: vec![bad], formula: ok, hints: vec![] },
        Step::Resolve { assume: vec![], formula: bad, hints: vec![] },
        Step::Resolve { assume: vec![], formula: ok, hints: vec![StepId(0)] },
        Step::Substitute { var: X, body: bad, points: TestPoints::Lower },
        Step::Shift { var: X, body: bad, degree: 1 },
        Step::Cells(Box::new(Cells { assumption: bad, ..generically_nonzero() })),
        Step::Cells(Box::new(Cells { problem: bad, ..generically_nonzero() })),
        Step::Cells(Box::new(Cells { answer: bad, ..generically_nonzero() })),
    ] {
        assert_eq!(proves("true", "true", [step.clone()]), Err(NoSuchEntry), "{step:?}");
    }
}

#[test]
fn a_rejection_names_the_step_and_its_rule() {
    let steps = [Step::Same(f("true")), Step::Negate(StepId(1))];
    let rejection = Certificate(document(f("true"), steps)).check().err().unwrap();
    assert_eq!(rejection.step, Some((1, "Negate")));
    assert_eq!(rejection.to_string(), format!("step 1 (Negate): {NoSuchEntry}"));
}

#[test]
fn malformed_text_is_unreadable() {
    let text = text(document(f("x > 0"), [Step::Same(f("x > 0"))]));
    let error = |from, to| {
        verified::agree(&text.replace(from, to));
        Certificate::parse(&text.replace(from, to)).unwrap_err().message
    };
    assert!(error("version:1", "version:2").contains("version 2 is unknown"));
    assert!(error("version:1", "version:2,novel:0").contains("version 2 is unknown"));
    assert!(error("version:1", "version:1,trusted:true").contains("trusted"));
    assert!(error("Same(", "Oracle(").contains("Oracle"));
}
