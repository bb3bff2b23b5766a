//! Each forgery would prove something false, were one side condition not checked.

use certqe_check::Fault;
use certqe_check::arithmetic::{Poly, Signs};
use certqe_check::format::{
    CaseSplit, Combination, Conclusion, Hermite, Ideal, Quotient, Step, StepId,
};
use certqe_check::language::{Arena, Formula};
use certqe_check::rules::Known;

use crate::{classify, hermite};

fn poly(text: &str) -> Poly {
    text.parse().unwrap()
}

fn polys(texts: &[&str]) -> Vec<Poly> {
    texts.iter().map(|text| poly(text)).collect()
}

fn conjunction(arena: &mut Arena, atoms: &[(&str, Signs)]) -> Formula {
    let atoms: Vec<_> = atoms.iter().map(|&(text, signs)| arena.atom(poly(text), signs)).collect();
    arena.and(atoms)
}

fn apply(arena: &mut Arena, steps: &[Step]) -> Result<Known, Fault> {
    let mut known = Known::new(usize::MAX, usize::MAX);
    steps.iter().try_for_each(|step| known.apply(arena, step)).map(|()| known)
}

/// That `x0 * x1 = 0` gives `x1 = 0`.
fn cancellation(scale: &[&str], member: u32) -> Step {
    let line = Combination {
        scale: polys(scale),
        poly: poly("1*x1"),
        cofactors: vec![(member, poly("1"))],
    };
    Step::Ideal(Box::new(Ideal {
        hypotheses: polys(&["1*x0*x1"]),
        lines: vec![line],
        conclusions: vec![1],
    }))
}

#[test]
fn a_wrong_cofactor() {
    let fault = apply(&mut Arena::default(), &[cancellation(&[], 0)]).err();
    assert_eq!(fault, Some(Fault::FalseIdentity { identity: 0 }));
}

#[test]
fn a_line_that_rests_on_itself() {
    assert_eq!(
        apply(&mut Arena::default(), &[cancellation(&[], 1)]).err(),
        Some(Fault::NoSuchEntry)
    );
}

#[test]
fn the_denominator_of_a_cofactor_is_assumed() {
    let arena = &mut Arena::default();
    let known = apply(arena, &[cancellation(&["1*x0"], 0)]).unwrap();
    assert!(
        known.fact(StepId(0)).unwrap().assumptions().contains(&arena.atom(poly("1*x0"), Signs::Ne))
    );
}

#[test]
fn a_denominator_left_out_of_the_exceptions() {
    let mut certificate = hermite("exists y. x*y^3 + x*y = 1 + y^2", true).into_certificate();
    for step in &mut certificate.0.steps {
        if let Step::Except(premise, _) = *step {
            *step = Step::Chain(premise, Vec::new());
        }
    }
    assert!(matches!(certificate.check().err().unwrap().fault, Fault::OpenAssumption { .. }));
}

#[test]
fn an_inequality_as_an_exception() {
    let arena = &mut Arena::default();
    let (atom, (identities, split)) = (arena.atom(poly("1*x0"), Signs::Gt), Default::default());
    let assumed =
        CaseSplit { assume: vec![atom], left: atom, right: Formula::TRUE, identities, split };
    let steps = [Step::Signs(Box::new(assumed)), Step::Except(StepId(0), atom)];
    assert_eq!(apply(arena, &steps).err(), Some(Fault::NotGeneric));
}

/// In the first variables, one for each matrix, after the premise.
fn count(basis: &[&str], matrices: &[&[&[&str]]], at_least: u32) -> Step {
    let algebra = Quotient {
        vars: (0..matrices.len() as u32).collect(),
        basis: polys(basis),
        denominator: Vec::new(),
        matrices: matrices.iter().map(|rows| rows.iter().map(|row| polys(row)).collect()).collect(),
    };
    Step::Hermite(Box::new(Hermite {
        premise: StepId(0),
        algebra,
        at_least,
        generic: false,
        minors: Vec::new(),
    }))
}

fn fault(body: &[(&str, Signs)], step: Step) -> Option<Fault> {
    let arena = &mut Arena::default();
    let body = conjunction(arena, body);
    apply(arena, &[Step::Same(body), step]).err()
}

const SQUARE: (&str, Signs) = ("1*x0^2-1", Signs::Eq);
const SWAP: &[&[&str]] = &[&["0", "1"], &["1", "0"]];

#[test]
fn the_honest_count_is_accepted() {
    assert_eq!(fault(&[SQUARE], count(&["1", "1*x0"], &[SWAP], 2)), None);
}

#[test]
fn matrices_that_do_not_commute() {
    let body = [SQUARE, ("1*x1^2-1", Signs::Eq), ("1*x0*x1", Signs::Eq)];
    let x: &[&[&str]] = &[&["0", "1", "0"], &["1", "0", "0"], &["0", "0", "0"]];
    let y: &[&[&str]] = &[&["0", "0", "1"], &["0", "0", "0"], &["1", "0", "0"]];
    assert_eq!(
        fault(&body, count(&["1", "1*x0", "1*x1"], &[x, y], 1)),
        Some(Fault::NotTheQuotient)
    );
}

#[test]
fn matrices_that_do_not_satisfy_an_equation() {
    let body = [SQUARE, ("1*x0-5", Signs::Eq)];
    assert_eq!(fault(&body, count(&["1", "1*x0"], &[SWAP], 1)), Some(Fault::NotTheQuotient));
}

#[test]
fn a_basis_that_is_not_its_own_coordinates() {
    let body = [("1*x0", Signs::Eq), ("1*x0^2-1*x0", Signs::Eq)];
    let step = count(&["1", "1*x0"], &[&[&["0", "0"], &["0", "1"]]], 2);
    assert_eq!(fault(&body, step), Some(Fault::NotTheQuotient));
}

#[test]
fn an_algebra_that_leaves_a_solution_out() {
    let body = [SQUARE, ("1*x0", Signs::Lt)];
    assert_eq!(fault(&body, count(&["1"], &[&[&["1"]]], 1)), Some(Fault::MissingRelation));
    assert_eq!(fault(&body, count(&[], &[&[]], 1)), Some(Fault::MissingRelation));
}

#[test]
fn a_matrix_with_a_bound_variable() {
    assert_eq!(
        fault(&[("1*x0", Signs::Gt)], count(&["1"], &[&[&["1*x0"]]], 2)),
        Some(Fault::NotAnAlgebra)
    );
}

#[test]
fn a_side_condition_that_is_no_atom() {
    let arena = &mut Arena::default();
    let inside = conjunction(arena, &[("1*x0-2", Signs::Lt), ("1*x0+2", Signs::Gt)]);
    let parts = [conjunction(arena, &[SQUARE]), arena.not(inside)];
    let steps = [Step::Same(arena.and(parts)), count(&["1", "1*x0"], &[SWAP], 1)];
    assert_eq!(apply(arena, &steps).err(), Some(Fault::NotAConjunction));
}

#[test]
fn relations_that_are_only_assumed() {
    let arena = &mut Arena::default();
    let (atom, (identities, split)) = (conjunction(arena, &[SQUARE]), Default::default());
    let assumed =
        CaseSplit { assume: vec![atom], left: Formula::TRUE, right: atom, identities, split };
    let steps = [Step::Signs(Box::new(assumed)), count(&["1", "1*x0"], &[SWAP], 3)];
    assert_eq!(apply(arena, &steps).err(), Some(Fault::BoundInAssumption { var: 0 }));
}

#[test]
fn regions_under_other_counts() {
    let honest = classify("exists x. x^2 = a", false).into_certificate();
    let forgeries: [fn(&mut Vec<StepId>); 2] =
        [|steps| steps.swap(0, 2), |steps| steps.truncate(2)];
    for forge in forgeries {
        let mut certificate = honest.clone();
        let Conclusion::Classify(steps) = &mut certificate.0.conclusion else { unreachable!() };
        forge(steps);
        assert_eq!(certificate.check().err().unwrap().fault, Fault::WrongConclusion);
    }
}
