//! Writes small certificates from text. Each test's thread has its own tables.

pub mod algebra;
mod infix;
pub mod raw;
pub mod tree;

use std::cell::RefCell;

use certqe_check::arithmetic::{Poly, Signs, Var};
use certqe_check::format::{CaseSplit, Conclusion, Document, Step, StepId, VERSION};
use certqe_check::language::{Arena, Formula, Node, PolyId, Statement, Variable};
use certqe_check::{Certificate, Claim, Fault, Kind, Settings};

use crate::verified;
pub use infix::{NAMES, poly};

pub const X: Var = 0;
pub const Y: Var = 1;
pub const Z: Var = 2;

thread_local!(static TABLES: RefCell<Arena> = RefCell::default());

/// The table's entry for a formula such as `exists y. x < y & (y < 0 | y = root 1 (y^2 - x))`.
pub fn f(text: &str) -> Formula {
    TABLES.with_borrow_mut(|arena| infix::formula(arena, text))
}

/// The table's entry for a polynomial.
pub fn p(text: &str) -> PolyId {
    TABLES.with_borrow_mut(|arena| arena.intern(poly(text)))
}

/// The entries of a list with commas.
pub fn each<T>(list: &str, read: impl Fn(&str) -> T) -> Vec<T> {
    list.split(',').map(str::trim).filter(|item| !item.is_empty()).map(read).collect()
}

/// All that an arena holds, as the tables of a certificate.
pub fn tables(mut arena: Arena) -> (Vec<Poly>, Vec<Node>) {
    // New entries take the next numbers, and so tell how many there are.
    let polys = arena.intern(Poly::variable(Var::MAX)).0;
    let formulas = arena.atom(Poly::variable(Var::MAX), Signs::Eq).0;
    let polys = (0..polys).map(|id| Poly::clone(arena.poly(PolyId(id)))).collect();
    (polys, (0..formulas).map(|id| arena.node(Formula(id)).clone()).collect())
}

/// A certificate that its last step answers `problem`. Every variable counts as free.
pub fn document(problem: Formula, steps: impl Into<Vec<Step>>) -> Document {
    let (polynomials, formulas) = tables(TABLES.with_borrow(Arena::clone));
    let steps = steps.into();
    let last = StepId(steps.len() as u32 - 1);
    Document {
        version: VERSION,
        statement: Statement {
            variables: NAMES.chars().map(|name| Variable::Real(name.into())).collect(),
            free: (0..NAMES.len() as Var).collect(),
            lower: problem,
            upper: problem,
            assumption: Formula::TRUE,
        },
        conclusion: Conclusion::Answer { lower: last, upper: last },
        polynomials,
        formulas,
        steps,
    }
}

/// The shards, of `count`, that reject the certificate.
pub fn rejecting(certificate: &Certificate, count: usize) -> Vec<usize> {
    let rejects = |number: &usize| {
        let shard = format!("{number}/{count}").parse().unwrap();
        certificate.check_shard(&Settings::default(), shard).is_err()
    };
    (1..=count).filter(rejects).collect()
}

pub fn text(document: Document) -> String {
    let mut text = Vec::new();
    Certificate(document).write(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// Checks the document as an auditor would: from its text.
pub fn claim(document: Document) -> Result<Claim, Fault> {
    claim_of_text(&text(document))
}

/// Its shards must agree with the verdict, and so must the checker that is proved sound. A lack of
/// work may not show as anything but that.
pub fn claim_of_text(text: &str) -> Result<Claim, Fault> {
    let certificate = Certificate::parse(text).unwrap();
    let verdict = certificate.check().map_err(|rejection| rejection.fault);
    for count in [2, 3] {
        assert_eq!(rejecting(&certificate, count).is_empty(), verdict.is_ok(), "of {count} shards");
    }
    let mut settings = Settings::default();
    for work in [300, 3000, 30_000] {
        settings.work = work;
        let fault = certificate.check_with(&settings).err().map(|rejection| rejection.fault);
        let is_the_same = fault.as_ref() == verdict.as_ref().err();
        assert!(is_the_same || fault == Some(Fault::TooMuchWork), "{fault:?} within {work}");
    }
    verified::agree(text);
    verdict
}

pub fn verdict(document: Document) -> Result<Kind, Fault> {
    claim(document).map(|claim| claim.kind())
}

/// The verdict on a proof that `problem` is equivalent to `answer`.
pub fn proves(problem: &str, answer: &str, steps: impl Into<Vec<Step>>) -> Result<Kind, Fault> {
    let answer = f(answer);
    let claim = claim(document(f(problem), steps))?;
    assert_eq!(claim.parts().2, answer, "another answer is proved:\n{claim}");
    Ok(claim.kind())
}

/// Under the assumptions the sides agree, by a split on the signs of their atoms.
pub fn by_signs(assume: &[&str], left: &str, right: &str) -> Step {
    let (assume, left, right) = (assume.iter().map(|text| f(text)).collect(), f(left), f(right));
    let split = TABLES.with_borrow(|arena| {
        let parts = [left, right].into_iter().flat_map(|side| arena.subformulas(side));
        parts.filter(|&part| arena.node(part).poly().is_some()).collect()
    });
    Step::Signs(Box::new(CaseSplit { assume, left, right, identities: Vec::new(), split }))
}

pub const EQUIVALENT: Result<Kind, Fault> = Ok(Kind::Equivalent);
