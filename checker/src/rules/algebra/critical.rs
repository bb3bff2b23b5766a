//! Each component of an algebraic set has a point nearest to a centre.
//!
//! See "Critical points" in `docs/calculus/algebra.md`.

use super::jacobian::{try_jacobian, try_maximal_minors};
use crate::arithmetic::{Integer, Poly, Signs, Var};
use crate::format::Critical;
use crate::language::{Arena, Formula, Node};
use crate::rules::{Fault, Known, Result, require};
use crate::work::Metered;

/// The *critical system* of a set in the space of `vars`: equations that include those of the set,
/// and have a real solution on each of its components.
pub fn critical_system(
    arena: &mut Arena,
    known: &Known,
    vars: &[Var],
    set: Formula,
    data: &Critical,
) -> Result<Formula> {
    let mut equations = Vec::new();
    for &conjunct in arena.conjuncts(&set) {
        let Node::Atom(poly, Signs::Eq) = *arena.node(conjunct) else {
            return Err(Fault::NotAConjunction);
        };
        equations.push(arena.poly(poly).try_clone()?);
    }
    require(data.centre.len() == vars.len(), Fault::BadCentre)?;
    let minors = try_distance_minors(&equations, vars, &data.centre)?;
    let minors_vanish = arena.try_atoms(minors, Signs::Eq)?;
    let Some(limits) = data.limits else {
        return Ok(arena.try_and([set, minors_vanish])?);
    };

    let fact = known.fact(limits)?;
    require(equations.len() == 1, Fault::NotALimit)?;
    let off_the_set = arena.try_not(set)?;
    let Some(nearby) = fact.consequence(arena, &[off_the_set, minors_vanish])? else {
        return Err(Fault::NotALimit);
    };
    Ok(arena.try_and([set, nearby])?)
}

/// They vanish where the gradients and the direction to the centre are linearly dependent.
pub fn try_distance_minors(polys: &[Poly], vars: &[Var], centre: &[Integer]) -> Metered<Vec<Poly>> {
    let mut direction = Vec::new();
    for (&var, coordinate) in vars.iter().zip(centre) {
        direction.push(Poly::variable(var).try_sub(&Poly::constant(coordinate.value()))?);
    }
    let mut rows = try_jacobian(polys, vars)?;
    rows.push(direction);
    try_maximal_minors(&rows)
}
