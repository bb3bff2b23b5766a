//! The theorem that each kind of claim becomes, and what its reader has to be told.

use certqe_check::arithmetic::{Poly, Signs};
use certqe_check::language::{Connective, Formula, Node, Quantifier};
use certqe_check::{Claim, Kind};

use super::layout::{Doc, bracketed, joined, stacked, text};
use super::notation::{Notation, operator};

/// The bounds of the problem that the theorem speaks of.
pub fn bounds(claim: &Claim) -> Vec<Formula> {
    let (_, statement, ..) = claim.parts();
    match claim.kind() {
        Kind::Unsat => vec![statement.upper],
        _ if claim.kind() == Kind::Sat || statement.lower == statement.upper => {
            vec![statement.lower]
        }
        _ => vec![statement.lower, statement.upper],
    }
}

pub fn theorem(name: &str, claim: &Claim, notation: &mut Notation) -> Doc {
    let (_, statement, ..) = claim.parts();
    let (quantifier, body) = match claim.kind() {
        Kind::Sat => (Quantifier::Exists, at_model(claim, notation)),
        // The answer to an unsatisfiable problem is `false`.
        _ => (Quantifier::Forall, answered(claim, notation)),
    };
    let mut head = text(format!("Theorem {name} :"));
    if !statement.free.is_empty() {
        head = head.append(" ").append(notation.binder(quantifier, &statement.free).nest(2));
    }
    head.append(Doc::hardline().append(body).append(".").nest(2))
}

/// The assumption and the exceptions imply that each bound is equivalent to the answer.
fn answered(claim: &Claim, notation: &mut Notation) -> Doc {
    let (arena, statement, answer, except, _) = claim.parts();
    let assumed = arena.operands(Connective::And, &statement.assumption);
    let mut chain: Vec<Doc> = assumed.iter().map(|&part| notation.operand(part)).collect();
    for &poly in except {
        // A Boolean is 1 or -1, and no other polynomial in one is excepted.
        if !arena.variables(poly).iter().any(|&var| statement.variables[var as usize].is_boolean())
        {
            chain.push(notation.compared(arena.poly(poly), Signs::Ne));
        }
    }
    let bounds = bounds(claim);
    let stands_alone = chain.is_empty() && bounds.len() == 1;
    let equivalences = bounds.into_iter().map(|bound| match answer {
        Formula::TRUE if stands_alone => notation.formula(bound),
        Formula::TRUE => notation.operand(bound),
        Formula::FALSE => text("~ ").append(bracketed(notation.formula(bound)).nest(2)),
        _ => {
            let doc = stacked([notation.operand(bound), notation.operand(answer)], " <->");
            if stands_alone { doc } else { bracketed(doc) }
        }
    });
    chain.push(stacked(equivalences, operator(Connective::And)));
    stacked(chain, " ->")
}

/// The model's equations, and then the lower bound.
fn at_model(claim: &Claim, notation: &mut Notation) -> Doc {
    let (arena, statement, model, ..) = claim.parts();
    let mut equations = arena.operands(Connective::And, &model).to_vec();
    if equations.is_empty() {
        return notation.formula(statement.lower);
    }
    equations.sort_by_key(|&equation| arena.free(equation));
    let value = |&equation: &Formula| match (arena.node(equation), arena.free(equation)) {
        (&Node::Atom(poly, _), &[var]) if statement.variables[var as usize].is_boolean() => {
            let is_true = **arena.poly(poly) == Poly::variable(var) - &Poly::constant(1);
            notation.literal(var, is_true)
        }
        _ => notation.operand(equation),
    };
    let and = operator(Connective::And);
    let values = joined(&equations.iter().map(value).collect::<Vec<_>>(), and);
    stacked([values, notation.operand(statement.lower)], and)
}

/// The sentences of the comment above the theorem.
pub fn remarks(claim: &Claim, has_roots: bool) -> Vec<String> {
    let (_, statement, ..) = claim.parts();
    let mut remarks = vec!["Written by certqe export. Coq checks the certificate in the proof."];
    if claim.kind() == Kind::Generic {
        remarks.push("The answer is generic: nothing is claimed where an exception is zero.");
    }
    if statement.lower != statement.upper {
        remarks.push(match claim.kind() {
            Kind::Sat => {
                "A divisor in the problem may be zero. The formula after the model implies the \
                 problem, whatever such a division yields."
            }
            Kind::Unsat => {
                "A divisor in the problem may be zero. The formula that is refuted follows from the \
                 problem, whatever such a division yields."
            }
            _ => {
                "A divisor in the problem may be zero. Whatever such a division yields, the first \
                 formula implies the problem, and the second follows from it."
            }
        });
    }
    if has_roots {
        remarks
            .push("is_root f k r says that r is the k-th distinct real root of f, from the left.");
    }
    remarks.into_iter().map(String::from).collect()
}
