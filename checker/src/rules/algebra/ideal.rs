//! Chains of identities, each a sum of cofactors times earlier members.
//!
//! See "Ideal" and "Except" in `docs/calculus/algebra.md`.

use crate::arithmetic::{Poly, Signs};
use crate::format::{Combination, Ideal};
use crate::language::{Arena, Formula, Node};
use crate::rules::{Fact, Fault, Result, require};
use crate::tasks;

pub fn ideal(arena: &mut Arena, step: &Ideal) -> Result<Fact> {
    let Ideal { hypotheses, lines, conclusions } = step;
    let members = members(hypotheses, lines);
    tasks::duties(lines.len(), |identity| {
        let earlier = &members[..hypotheses.len() + identity];
        require(defect(&lines[identity], earlier)?.is_zero(), Fault::FalseIdentity { identity })
    })?;
    let mut concluded = Vec::new();
    for &place in conclusions {
        concluded.push(*members.get(place as usize).ok_or(Fault::NoSuchEntry)?);
    }

    let all_vanish = arena.try_atoms(concluded, Signs::Eq)?;
    let scales = lines.iter().flat_map(|line| &line.scale);
    let no_scale_vanishes = arena.try_atoms(scales, Signs::Ne)?;
    let hypotheses_vanish = arena.try_atoms(hypotheses, Signs::Eq)?;
    let fact = Fact::new(Formula::TRUE, all_vanish);
    Ok(fact.assuming(arena, &[no_scale_vanishes, hypotheses_vanish])?)
}

/// An assumption that a polynomial does not vanish becomes an exception.
pub fn except(arena: &Arena, premise: &Fact, atom: Formula) -> Result<Fact> {
    let Node::Atom(poly, Signs::Ne) = *arena.node(atom) else {
        return Err(Fault::NotGeneric);
    };
    let mut fact = premise.with_sides(premise.left, premise.right)?;
    fact.assumptions.remove(&atom);
    fact.except.insert(poly);
    Ok(fact)
}

/// The hypotheses, and then the polynomials of the lines.
pub(super) fn members<'a>(hypotheses: &'a [Poly], lines: &'a [Combination]) -> Vec<&'a Poly> {
    hypotheses.iter().chain(lines.iter().map(|line| &line.poly)).collect()
}

/// The difference of the two sides of a line.
pub(super) fn defect(line: &Combination, earlier: &[&Poly]) -> Result<Poly> {
    let mut defect = Poly::try_product(&line.scale)?.try_neg()?.try_mul(&line.poly)?;
    for (place, cofactor) in &line.cofactors {
        let member = earlier.get(*place as usize).ok_or(Fault::NoSuchEntry)?;
        defect.try_add_product(cofactor, member)?;
    }
    Ok(defect)
}

/// The line's polynomial is in the ideal of the earlier members, whatever the variables are.
pub(super) fn require_member(line: &Combination, earlier: &[&Poly], identity: usize) -> Result<()> {
    require(defect(line, earlier)?.is_zero(), Fault::FalseIdentity { identity })?;
    for scale in &line.scale {
        require(scale.is_constant(), Fault::FalseIdentity { identity })?;
        require(!scale.is_zero(), Fault::FalseIdentity { identity })?;
    }
    Ok(())
}
