//! A checked certificate as a Coq file: a theorem in the user's names, and its proof.
//!
//! Nothing here is trusted. Coq checks the certificate again, and compares its claim with the
//! theorem in normal form, so the layout is free.

mod layout;
mod names;
mod notation;
mod theorem;

use certqe_check::format::{Conclusion, Step};
use certqe_check::language::print::Printer;
use certqe_check::language::{Formula, Node};
use certqe_check::{Certificate, Claim, Kind};

use self::names::Names;
pub use self::names::{identifier, is_identifier};
use self::notation::Notation;
use crate::options::Options;
use crate::proof::Proof;
use crate::verified::rules::{Rule, forbidden};

const IMPORTS: &str = "\
From Coq Require Import Reals.
From Certqe Require Import Certqe.
Local Open Scope R_scope.";

/// Coq expands every `let`, so a theorem may have only so many terms and connectives without them.
const MOST_NODES: f64 = 4e6;

/// Why a sound certificate gives no theorem.
#[derive(Debug, PartialEq)]
pub enum Refusal {
    Claim(Kind),
    Rule(Rule),
    RootOfBoolean,
    TooLarge,
}

/// The file's text. The theorem is called `title`, or as nearly so as Coq allows.
pub fn export(certificate: &Certificate, claim: &Claim, title: &str) -> Result<String, Refusal> {
    if !matches!(claim.kind(), Kind::Equivalent | Kind::Generic | Kind::Sat | Kind::Unsat) {
        return Err(Refusal::Claim(claim.kind()));
    }
    let (arena, statement, ..) = claim.parts();
    let mut proof = needed(certificate, claim);
    require_proved(&proof)?;
    let stated = stated_formulas(claim);
    if stated.iter().map(|&formula| notation::size(arena, formula)).sum::<f64>() > MOST_NODES {
        return Err(Refusal::TooLarge);
    }

    let mut bound = Vec::new();
    let mut has_roots = false;
    for part in stated.into_iter().flat_map(|formula| arena.subformulas(formula)) {
        match arena.node(part) {
            Node::Quantified(_, vars, _) => bound.extend(vars),
            Node::Root(atom) if statement.variables[atom.var as usize].is_boolean() => {
                return Err(Refusal::RootOfBoolean);
            }
            Node::Root(_) => has_roots = true,
            Node::Atom(..) | Node::Junction(..) => {}
        }
    }
    bound.sort_unstable();
    bound.dedup();
    let shown = [statement.free.as_slice(), &bound].concat();
    let mut names = Names::new();
    let variables = names.rename(&statement.variables, &shown);

    let mut remarks = theorem::remarks(claim, has_roots);
    if matches!(certificate.0.conclusion, Conclusion::Witnessed { .. }) {
        remarks.push("The certificate's witnesses are no part of the theorem.".into());
    }
    remarks.extend(names::legend(&statement.variables, &variables, &shown));
    let comment = layout::comment(&remarks);

    let printer = Printer::new(arena, &variables, &statement.free);
    let notation = &mut Notation::new(arena, &printer, &statement.free, names);
    let theorem = layout::render(&theorem::theorem(&identifier(title), claim, notation));

    // Coq finds a binder's variable in the certificate by its name.
    proof.0.statement.variables = variables;
    let replay = format!("certqe_replay {}.", string_literal(&proof));
    Ok(format!("{comment}\n{IMPORTS}\n\n{theorem}\nProof.\n{replay}\nQed.\n"))
}

/// The part of the certificate that the theorem rests on, which is all but the witnesses.
fn needed(Certificate(document): &Certificate, claim: &Claim) -> Certificate {
    let conclusion = match document.conclusion {
        Conclusion::Witnessed { lower, upper, .. } => Conclusion::Answer { lower, upper },
        ref other => other.clone(),
    };
    let (arena, statement, ..) = claim.parts();
    let mut proof = Proof::new(arena.clone(), statement.variables.clone());
    for step in &document.steps {
        proof.push(step.clone());
    }
    proof.finish(statement.clone(), conclusion).certificate
}

fn require_proved(Certificate(document): &Certificate) -> Result<(), Refusal> {
    let mut rules = Vec::new();
    if let Conclusion::Polar(..) = document.conclusion {
        rules.push(Rule::Polar);
    }
    rules.extend(document.steps.iter().filter_map(|step| match step {
        Step::Hermite(_) => Some(Rule::Hermite),
        Step::Boundary(_) => Some(Rule::Boundary),
        _ => None,
    }));
    match forbidden(&Options { proved_rules: true, ..Options::default() }, &rules) {
        Some(rule) => Err(Refusal::Rule(rule)),
        None => Ok(()),
    }
}

/// The formulas that the theorem speaks of.
fn stated_formulas(claim: &Claim) -> Vec<Formula> {
    let (_, statement, answer, ..) = claim.parts();
    let mut formulas = theorem::bounds(claim);
    formulas.extend([statement.assumption, answer]);
    formulas
}

fn string_literal(certificate: &Certificate) -> String {
    let mut text = Vec::new();
    certificate.write(&mut text).expect("a certificate can be written to memory");
    format!("\"{}\"", String::from_utf8_lossy(&text).replace('"', "\"\""))
}
