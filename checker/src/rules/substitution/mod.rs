//! Virtual substitution in degree at most 2 (Weispfenning 1988, 1997), and degree shifts:
//! `docs/calculus/substitution.md`.

mod tables;

use std::collections::BTreeSet;

use self::tables::{Root, at_infinity};
use super::logic::require_never_bound;
use super::{Fact, Fault, Result, require};
use crate::arithmetic::Signs::{self, Eq, Gt, Lt, Ne};
use crate::arithmetic::{Poly, Var};
use crate::format::TestPoints;
pub use crate::format::{RootSpec, TestPoint};
use crate::language::{Arena, Formula, Node, PolyId};
use crate::work::paid;

pub(super) fn substitute(
    arena: &mut Arena,
    var: Var,
    body: Formula,
    points: TestPoints,
) -> Result<Fact> {
    let (set, rest) = elimination_set(arena, var, body, points)?;
    let mut cases = vec![rest];
    for point in set {
        cases.push(instance(arena, var, body, point)?);
    }
    let left = arena.try_exists(&[var], body)?;
    let right = arena.try_or(cases)?;
    Ok(Fact::new(left, right))
}

/// The test points, and *Rest*: a formula for what they leave out.
pub fn elimination_set(
    arena: &mut Arena,
    var: Var,
    body: Formula,
    points: TestPoints,
) -> Result<(BTreeSet<TestPoint>, Formula)> {
    let inward = match points {
        TestPoints::Lower => Gt,
        TestPoints::Upper => Lt,
        TestPoints::Gauss(equation) => return gauss_set(arena, var, body, equation),
    };
    let mut set = BTreeSet::from([TestPoint::Infinity(-inward)]);
    for part in arena.try_subformulas(body)? {
        if !arena.mentions(part, var) {
            continue;
        }
        match *arena.node(part) {
            Node::Atom(poly, relation) => set.extend(ends(poly, relation, inward)),
            Node::Junction(..) => {}
            Node::Root(_) | Node::Quantified(..) => return Err(Fault::OutOfReach),
        }
    }
    Ok((set, Formula::FALSE))
}

/// The roots of an equation. They leave out that it vanishes identically.
fn gauss_set(
    arena: &mut Arena,
    var: Var,
    body: Formula,
    equation: Formula,
) -> Result<(BTreeSet<TestPoint>, Formula)> {
    let mut others: BTreeSet<Formula> = paid(arena.conjuncts(&body))?.copied().collect();
    let is_conjunct = others.remove(&equation);
    require(is_conjunct, Fault::NotAnEquation)?;
    // As a conjunct, it is in the table.
    let Node::Atom(poly, Eq) = *arena.node(equation) else {
        return Err(Fault::NotAnEquation);
    };
    let others = arena.try_and(others)?;
    let vanishes = arena.try_atoms(arena.poly(poly).try_coefficients(var)?, Eq)?;
    let solvable = arena.try_exists(&[var], others)?;
    let rest = arena.try_and([vanishes, solvable])?;
    Ok((BTreeSet::from_iter(ends(poly, Eq, Gt)), rest))
}

/// Where an atom can become true as the variable moves `inward`: the second table of "Roots".
fn ends(poly: PolyId, relation: Signs, inward: Signs) -> Vec<TestPoint> {
    let slopes = if relation == Eq { Ne } else { (relation & Ne) * inward };
    let side = if relation.meets(Eq) { Eq } else { inward };
    let mut ends = vec![TestPoint::Near(poly, RootSpec::Linear(slopes), side)];
    if slopes.meets(Gt) {
        ends.push(TestPoint::Near(poly, RootSpec::Rising, side));
    }
    if slopes.meets(Lt) {
        ends.push(TestPoint::Near(poly, RootSpec::Falling, side));
    }
    ends
}

/// The test point exists, and `body` holds there.
pub fn instance(arena: &mut Arena, var: Var, body: Formula, point: TestPoint) -> Result<Formula> {
    // How far out is far enough, or how close is close enough, may not depend on a bound variable.
    // For `Substitute`, `elimination_set` has tested that. A witness comes here directly.
    let is_one_number = matches!(point, TestPoint::Near(_, _, Eq));
    if !is_one_number {
        require_outside_quantifiers(arena, var, body)?;
    }
    match point {
        TestPoint::Infinity(side) => replace_atoms(arena, var, body, |arena, g, relation| {
            Ok(at_infinity(arena, g, relation, side)?)
        }),
        TestPoint::Near(poly, spec, side) => {
            require_never_bound(arena, body, arena.variables(poly))?;
            let coefficients = arena.poly(poly).try_coefficients(var)?;
            require(coefficients.len() <= 3, Fault::DegreeViolation)?;
            let root = Root::new(coefficients, spec);
            let guard = root.guard(arena)?;
            if guard == Formula::FALSE {
                return Ok(Formula::FALSE);
            }
            let holds = replace_atoms(arena, var, body, |arena, g, relation| {
                Ok(root.near(arena, g, relation, side)?)
            })?;
            Ok(arena.try_and([guard, holds])?)
        }
    }
}

/// `var` is not free in a quantified part of `body`.
fn require_outside_quantifiers(arena: &Arena, var: Var, body: Formula) -> Result<()> {
    if arena.is_quantifier_free(body) {
        return Ok(());
    }
    for part in arena.try_subformulas(body)? {
        if let Node::Quantified(..) = arena.node(part) {
            require(!arena.mentions(part, var), Fault::OutOfReach)?;
        }
    }
    Ok(())
}

/// Replaces each atom with `var` by the image of its coefficients in `var` and its relation.
fn replace_atoms(
    arena: &mut Arena,
    var: Var,
    body: Formula,
    image: impl Fn(&mut Arena, &[Poly], Signs) -> Result<Formula>,
) -> Result<Formula> {
    require_never_bound(arena, body, &[var])?;
    arena.try_map_atoms(body, |arena, atom| {
        if !arena.mentions(atom, var) {
            return Ok(atom);
        }
        let Node::Atom(poly, relation) = *arena.node(atom) else {
            // It is an indexed root.
            return Err(Fault::OutOfReach);
        };
        let coefficients = arena.poly(poly).try_coefficients(var)?;
        image(arena, &coefficients, relation)
    })
}

pub(super) fn shift(arena: &mut Arena, var: Var, body: Formula, degree: u32) -> Result<Fact> {
    let shifted = shifted(arena, var, body, degree)?;
    let left = arena.try_exists(&[var], body)?;
    let right = arena.try_exists(&[var], shifted)?;
    Ok(Fact::new(left, right))
}

/// `body` with `var` in place of `var^degree`, and the condition that such a power exists.
pub fn shifted(arena: &mut Arena, var: Var, body: Formula, degree: u32) -> Result<Formula> {
    require(degree > 0, Fault::NotAPower)?;
    let lowered = replace_atoms(arena, var, body, |arena, g, relation| {
        let mut kept = Vec::new();
        for (exponent, coefficient) in g.iter().enumerate() {
            if exponent.is_multiple_of(degree as usize) {
                kept.push(coefficient.try_clone()?);
            } else {
                require(coefficient.is_zero(), Fault::NotAPower)?;
            }
        }
        Ok(arena.try_atom(Poly::try_from_coefficients(var, kept)?, relation)?)
    })?;
    let is_a_power = arena.try_atom(Poly::variable(var), Signs::Any.pow(degree))?;
    Ok(arena.try_and([lowered, is_a_power])?)
}
