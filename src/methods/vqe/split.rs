//! Splits the body of a block into a disjunction whose parts suit the method better.

use certqe_check::arithmetic::Signs;
use certqe_check::format::CaseSplit;
use certqe_check::language::{Connective, Formula, Node};

use super::Block;
use super::lemma::Lemma;
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::MPoly;
use crate::algebra::groebner::{Ideal, Order};
use crate::algebra::resultant::pseudo_remainder;
use crate::proof::{Proof, Rewrite, case_split};

/// Splits on one conjunct that is a disjunction, a weak inequality or a disequation.
pub fn by_cases(proof: &mut Proof, body: Formula) -> Option<Rewrite> {
    let arena = &mut proof.arena;
    let mut rest = arena.operands(Connective::And, &body).to_vec();
    let place = rest.iter().position(|&conjunct| match arena.node(conjunct) {
        Node::Atom(_, signs) => matches!(signs, Signs::Le | Signs::Ge | Signs::Ne),
        node => matches!(node, Node::Junction(..)),
    })?;
    let cases: Vec<Formula> = match arena.node(rest.remove(place)).clone() {
        Node::Atom(poly, signs) => {
            let each = [Signs::Lt, Signs::Eq, Signs::Gt];
            each.map(|sign| arena.build(Node::Atom(poly, signs & sign))).to_vec()
        }
        node => node.parts().to_vec(),
    };
    let others = arena.and(rest.iter().copied());
    let parts: Vec<Formula> = cases.iter().map(|&case| arena.and([others, case])).collect();
    rest.extend(cases.iter().flat_map(|case| arena.operands(Connective::And, case)));
    let right = arena.or(parts);
    Some(proof.by_signs(case_split(body, right, rest)))
}

/// Brings the equations nearer to a smooth complete intersection: drops those that follow from the
/// others, or splits them by the factors of a member of their ideal. `None` if neither helps.
pub fn by_components(
    block: &Block,
    proof: &mut Proof,
    budget: &mut Budget,
) -> Result<Option<Rewrite>, Stop> {
    let equations = block.import(&block.system.equations);
    let mut ideal = block.ideal(equations.clone(), budget)?;
    let Some(member) = useful_member(block, &mut ideal, budget)? else { return Ok(None) };
    let factors = member.factor();

    let mut lemma = Lemma::new(proof, &block.embedding);
    lemma.chain(&equations, &ideal.derive(std::slice::from_ref(&member), budget)?);
    lemma.product(&member, &factors);
    let inequalities = block.system.inequalities.iter();
    let mut split: Vec<Formula> =
        inequalities.map(|g| lemma.proof.arena.atom(g.clone(), Signs::Gt)).collect();
    let (positive, mut parts) = (split.clone(), Vec::new());
    for (factor, _) in &factors {
        let (kept, dropped) = pruned(block, &equations, factor, budget)?;
        if !dropped.is_empty() {
            lemma.chain(&kept, &block.ideal(kept.clone(), budget)?.derive(&dropped, budget)?);
        }
        let atoms: Vec<Formula> = kept.iter().map(|poly| lemma.atom(poly, Signs::Eq)).collect();
        parts.push(lemma.proof.arena.and(atoms.into_iter().chain(positive.iter().copied())));
    }
    let factors = factors.iter().map(|factor| &factor.0);
    split.extend(equations.iter().chain(factors).map(|poly| lemma.atom(poly, Signs::Eq)));
    let right = lemma.proof.arena.or(parts);
    let cases = CaseSplit { left: block.body, right, split, ..lemma.cases };
    Ok(Some(proof.by_signs(cases)))
}

/// A member with no factor in the ideal, or else one with which fewer equations generate it.
fn useful_member(
    block: &Block,
    ideal: &mut Ideal,
    budget: &mut Budget,
) -> Result<Option<MPoly>, Stop> {
    let (equations, ring) = (ideal.generators.clone(), block.embedding.ring);
    // Factors show when variables are eliminated; first those that an equation is solved for.
    let (mut solved, mut pool) = (Vec::new(), equations.clone());
    for &var in &block.unknowns {
        let solves = |f: &MPoly| f.degree(var) == 1 && f.leading(var).main_variable().is_none();
        if let Some(place) = pool.iter().position(solves) {
            let solver = pool.remove(place);
            pool.iter_mut().for_each(|poly| *poly = pseudo_remainder(poly, &solver, var));
            solved.push(var);
        }
    }
    pool.extend(equations.iter().cloned());
    let singles = block.unknowns.iter().map(|&var| vec![var]);
    for first in [None, Some(solved), Some(Vec::new())].into_iter().chain(singles.map(Some)) {
        if let Some(first) = first {
            let rest: Vec<usize> =
                block.unknowns.iter().copied().filter(|var| !first.contains(var)).collect();
            let mut blocks = vec![&first[..], &rest, &block.parameters];
            blocks.retain(|block| !block.is_empty());
            let order = Order::blocks(&blocks);
            pool = Ideal::new(ring, equations.clone(), &order, budget)?.basis(budget)?;
        }
        pool.retain(|member| member.main_variable().is_some());
        pool.sort_by_key(|member| (member.total_degree(), member.terms()));
        for member in pool.drain(..).map(MPoly::normalised) {
            let factors: Vec<MPoly> = member.factor().into_iter().map(|factor| factor.0).collect();
            let useful = match &factors[..] {
                [only] if *only == member => {
                    pruned(block, &equations, &member, budget)?.0.len() < equations.len()
                }
                _ => !ideal.contains(&factors, budget)?.contains(&true),
            };
            if useful {
                return Ok(Some(member));
            }
        }
    }
    Ok(None)
}

/// `first` with the equations that are needed beside it, and those that are not.
fn pruned(
    block: &Block,
    equations: &[MPoly],
    first: &MPoly,
    budget: &mut Budget,
) -> Result<(Vec<MPoly>, Vec<MPoly>), Stop> {
    let (mut kept, mut dropped) = (equations.to_vec(), Vec::new());
    kept.retain(|poly| poly != first);
    kept.sort_by_key(|poly| (poly.total_degree(), poly.terms()));
    kept.insert(0, first.clone());
    for place in (1..kept.len()).rev() {
        let poly = [kept.remove(place)];
        match block.ideal(kept.clone(), budget)?.contains(&poly, budget)?[0] {
            true => dropped.extend(poly),
            false => kept.extend(poly),
        }
    }
    Ok((kept, dropped))
}
