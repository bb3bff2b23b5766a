//! The rule of critical points: each component of an algebraic set has a point nearest to a centre.

use crate::prelude::*;

/// The coordinates of a space, and equations in them.
type Set<'a> = (&'a [Var], Formula);

/// Equations that include those of the set, and have a real solution on each of its components.
pub fn critical(arena: &mut Arena, known: &Known, set: Set, step: &Critical) -> Result<Formula> {
    let (vars, set) = set;
    let poly = |&atom: &Formula| match *arena.node(atom) {
        Node::Atom(poly, Signs::Eq) => Ok(Poly::clone(arena.poly(poly))),
        _ => Err(Fault::NotAConjunction),
    };
    let polys = arena.operands(Connective::And, &set).iter().map(poly);
    let polys: Vec<Poly> = polys.collect::<Result<_>>()?;
    require(step.centre.len() == vars.len(), Fault::BadCentre)?;
    let mut nearest = atoms(arena, &distance_minors(&polys, vars, &step.centre), Signs::Eq);
    if let Some(limits) = step.limits {
        let given = [arena.not(set), nearest];
        let derived = known.fact(limits)?.consequence(arena, &given);
        nearest = derived.filter(|_| polys.len() == 1).ok_or(Fault::NotALimit)?;
    }
    Ok(arena.and([set, nearest]))
}

/// They vanish where the gradients and the direction to the centre are linearly dependent.
pub fn distance_minors(polys: &[Poly], vars: &[Var], centre: &[Integer]) -> Vec<Poly> {
    let offset = |(&var, a): (&Var, &Integer)| Poly::variable(var) - &Poly::constant(a.0.clone());
    let direction = vars.iter().zip(centre).map(offset).collect();
    maximal_minors(&[jacobian(polys, vars), vec![direction]].concat())
}

pub fn jacobian(polys: &[Poly], vars: &[Var]) -> Vec<Vec<Poly>> {
    polys.iter().map(|poly| vars.iter().map(|&var| poly.derivative(var)).collect()).collect()
}

/// The minors with all the rows, up to their signs, by Laplace's expansion.
pub fn maximal_minors(rows: &[Vec<Poly>]) -> Vec<Poly> {
    let mut minors = BTreeMap::from([(Vec::new(), Poly::constant(1))]);
    for row in rows {
        // Their number is exponential, so each pays for its memory.
        let paid = |_: &_| spend([row.len(), 1 << 16]).is_ok();
        for (columns, minor) in mem::take(&mut minors).into_iter().take_while(paid) {
            for (column, entry) in row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
                let Err(place) = columns.binary_search(&column) else { continue };
                let wider = [&columns[..place], &[column], &columns[place..]].concat();
                let signed = if place % 2 == 0 { entry.clone() } else { -entry };
                minors.entry(wider).or_insert(Poly::ZERO).add_product(&signed, &minor);
            }
        }
    }
    minors.into_values().collect()
}
