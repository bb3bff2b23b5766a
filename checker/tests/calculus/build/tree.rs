//! Writes proofs by cells. Level `k` is variable `k`, and polynomials keep their table's numbers.

use std::cell::RefCell;

use certqe_check::arithmetic::{Integer, Poly, Rational};
use certqe_check::format::*;
use certqe_check::language::{Arena, Formula};
use certqe_check::{Fault, Kind};

use super::{TABLES, document, each, f, p, tables, verdict};

thread_local!(static LINES: RefCell<Vec<Line>> = RefCell::default());

pub fn local(poly: &str) -> Local {
    p(poly).0
}

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

/// Reads the signs of the listed polynomials; with `#`, the position among the roots.
pub fn leaf(polys: &str) -> Subtree {
    let reading = |item: &str| match item.strip_prefix('#') {
        Some(poly) => Reading::P(local(poly)),
        None => Reading::S(local(item)),
    };
    Subtree::Leaf(each(polys, reading))
}

/// The listed polynomials settle the answer, and `problem` the problem.
pub fn answer(polys: &str, problem: Subtree) -> Subtree {
    match (leaf(polys), problem) {
        (Subtree::Leaf(own), Subtree::Leaf(below)) => Subtree::Answer(own, Body::Leaf(below)),
        (Subtree::Leaf(own), Subtree::Line(below)) => Subtree::Answer(own, Body::Line(below)),
        _ => panic!("an answer stands above a leaf or a line"),
    }
}

/// A root is written `1/2`, `1..2`, or `1..2 of x^2 - 2`.
pub fn line(roots: &str, fibres: impl Into<Vec<Fibre>>, parts: impl Into<Vec<Stretch>>) -> Subtree {
    let root = |item: &str| {
        let Some((low, high)) = item.split_once("..") else { return Root::At(number(item)) };
        match high.split_once(" of ") {
            Some((high, divisor)) => Root::Of(local(divisor), number(low), number(high)),
            None => Root::In(number(low), number(high)),
        }
    };
    let line = Line { roots: each(roots, root), fibres: fibres.into(), stretches: parts.into() };
    LINES.with_borrow_mut(|lines| {
        lines.push(line);
        Subtree::Line(lines.len() as u32 - 1)
    })
}

pub fn fibre(poly: &str, places: &[u32]) -> Fibre {
    Fibre { poly: local(poly), roots: places.to_vec(), repeated: None, count: None }
}

pub fn repeated(fibre: Fibre, divisor: &str) -> Fibre {
    Fibre { repeated: Some(local(divisor)), ..fibre }
}

pub fn descartes(fibre: Fibre, cuts: &str) -> Fibre {
    Fibre { count: Some(Count::Descartes(each(cuts, number))), ..fibre }
}

pub fn sturm(fibre: Fibre, rest: &str) -> Fibre {
    Fibre { count: Some(Count::Sturm(each(rest, local))), ..fibre }
}

/// A polynomial and a place among the line's roots.
type End<'a> = (&'a str, u32);

fn bound((poly, place): End) -> Bound {
    Bound(local(poly), place)
}

pub fn section(at: End, subtree: Subtree) -> Stretch {
    Stretch::Section(bound(at), subtree)
}

pub fn whole(sample: &str, subtree: Subtree) -> Stretch {
    Stretch::Sector(None, number(sample), None, subtree)
}

pub fn below(upper: End, sample: &str, subtree: Subtree) -> Stretch {
    Stretch::Sector(None, number(sample), Some(bound(upper)), subtree)
}

pub fn above(lower: End, sample: &str, subtree: Subtree) -> Stretch {
    Stretch::Sector(Some(bound(lower)), number(sample), None, subtree)
}

pub fn between(lower: End, upper: End, sample: &str, subtree: Subtree) -> Stretch {
    Stretch::Sector(Some(bound(lower)), number(sample), Some(bound(upper)), subtree)
}

/// The line cut at the root 0 of `var`, with a subtree for each of the samples -1, 0 and 1.
pub fn around_zero(var: &str, subtree: impl Fn(i32) -> Subtree) -> Subtree {
    let zero = (var, 0);
    let parts =
        [below(zero, "-1", subtree(-1)), section(zero, subtree(0)), above(zero, "1", subtree(1))];
    line("0", [fibre(var, &[0])], parts)
}

/// The whole `x`-line as one sector, on which the answer is constant.
pub fn everywhere(sample: &str, problem: Subtree) -> Subtree {
    line("0", [fibre("x", &[0])], [whole(sample, answer("", problem))])
}

/// To be checked by expansion. A polynomial paired with itself stands with its derivative.
pub fn resultant(of: &str, with: &str, factors: &str) -> Resultant {
    let factors = each(factors, |factor| (local(factor), 1));
    Resultant { of: (local(of), local(with)), factors, constant: None }
}

pub fn on_grid(resultant: Resultant, constant: i32) -> Resultant {
    Resultant { constant: Some(Integer(constant.into())), ..resultant }
}

/// Each polynomial is listed as its own factor, and the constant discriminants of linear ones are
/// added. The levels are the variables up to the problem's last.
pub fn cells(problem: &str, answer: &str, top: Subtree, resultants: &[Resultant]) -> Cells {
    let (problem, answer) = (f(problem), f(answer));
    let arena = TABLES.with_borrow(Arena::clone);
    let (polynomials, _) = tables(arena.clone());
    let mentioned = arena.subformulas(problem).into_iter().flat_map(|part| arena.free(part));
    let varying = || (0..).zip(&polynomials).filter(|(_, poly)| poly.as_constant().is_none());
    let is_affine = |poly: &Poly| {
        poly.main_variable().is_some_and(|var| poly.derivative(var).as_constant().is_some())
    };
    let trivial = varying().filter(|(_, poly)| is_affine(poly));
    let trivial =
        trivial.map(|(id, _)| Resultant { of: (id, id), factors: vec![], constant: None });
    Cells {
        assumption: Formula::TRUE,
        problem,
        answer,
        order: (0..mentioned.max().map_or(0, |last| last + 1)).collect(),
        generic: false,
        products: varying().map(|(id, _)| vec![(id, 1)]).collect(),
        resultants: trivial.chain(resultants.iter().cloned()).collect(),
        top,
        lines: LINES.take(),
        polynomials,
    }
}

/// The verdict on a certificate with this one step.
pub fn check(proof: Cells) -> Result<Kind, Fault> {
    let (problem, assumption) = (proof.problem, proof.assumption);
    let mut document = document(problem, [Step::Cells(Box::new(proof))]);
    document.statement.assumption = assumption;
    verdict(document)
}

/// The verdict on a proof that a sentence in `x` has this value.
pub fn decide(sentence: &str, value: bool, line: Subtree) -> Result<Kind, Fault> {
    check(cells(sentence, &value.to_string(), answer("", line), &[]))
}

/// Off the zeros of `x`, the formula `x = 0` is false.
pub fn generically_nonzero() -> Cells {
    let side = || answer("", leaf("x"));
    let sectors = [below(("x", 0), "-1", side()), above(("x", 0), "1", side())];
    Cells { generic: true, ..cells("x = 0", "false", line("0", [fibre("x", &[0])], sectors), &[]) }
}
