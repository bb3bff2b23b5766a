//! The rules of logic: `docs/calculus/logic.md`.
//!
//! Those for quantifiers speak of `exists`; `negate` gives their duals.

use std::collections::BTreeSet;

use super::{Fact, Fault, Result, require};
use crate::arithmetic::Var;
use crate::language::{Arena, Connective, Formula, Node, Quantifier, RootAtom};
use crate::work::{Metered, paid, spend};

pub(super) fn same(formula: Formula) -> Fact {
    Fact::new(formula, formula)
}

pub(super) fn reverse(premise: &Fact) -> Result<Fact> {
    Ok(premise.with_sides(premise.right, premise.left)?)
}

pub(super) fn negate(arena: &mut Arena, premise: &Fact) -> Result<Fact> {
    let left = arena.try_not(premise.left)?;
    let right = arena.try_not(premise.right)?;
    Ok(premise.with_sides(left, right)?)
}

pub(super) fn chain(first: &Fact, rest: &[&Fact]) -> Result<Fact> {
    let mut fact = first.with_sides(first.left, first.right)?;
    for (link, premise) in (1..).zip(rest) {
        require(premise.left == fact.right, Fault::BrokenChain { link })?;
        fact.right = premise.right;
        fact.assumptions.extend(paid(&premise.assumptions)?);
        fact.except.extend(paid(&premise.except)?);
    }
    Ok(fact)
}

/// Rewrites operands in turn. Each may assume the others, as they stand at its turn, to be neutral.
pub(super) fn replace(
    arena: &mut Arena,
    connective: Connective,
    whole: Formula,
    premises: &[&Fact],
) -> Result<Fact> {
    let mut fact = same(whole);
    let mut operands: BTreeSet<Formula> =
        paid(arena.operands(connective, &whole))?.copied().collect();
    for (index, premise) in premises.iter().enumerate() {
        // 1. Remove the operands of the left side.
        for operand in paid(arena.operands(connective, &premise.left))? {
            let was_present = operands.remove(operand);
            require(was_present, Fault::NotAnOperand { premise: index })?;
        }
        // 2. Keep the assumptions that the remaining operands do not discharge.
        for &assumption in paid(&premise.assumptions)? {
            let source = match connective {
                Connective::And => assumption,
                Connective::Or => arena.try_not(assumption)?,
            };
            let mut parts = paid(arena.operands(connective, &source))?;
            let discharged = parts.all(|part| operands.contains(part));
            if !discharged {
                fact.assumptions.insert(assumption);
            }
        }
        // 3. Add the exceptions, and the operands of the right side.
        fact.except.extend(paid(&premise.except)?);
        operands.extend(paid(arena.operands(connective, &premise.right))?);
    }
    fact.right = arena.try_junction(connective, operands)?;
    Ok(fact)
}

pub(super) fn quantify(arena: &mut Arena, vars: &[Var], premise: &Fact) -> Result<Fact> {
    spend([vars.len(), premise.assumptions.len() + premise.except.len(), 4])?;
    for &var in vars {
        for &assumption in &premise.assumptions {
            require(!arena.mentions(assumption, var), Fault::BoundInAssumption { var })?;
        }
        for &poly in &premise.except {
            let occurs = arena.variables(poly).binary_search(&var).is_ok();
            require(!occurs, Fault::BoundInException { var })?;
        }
    }
    let left = arena.try_exists(vars, premise.left)?;
    let right = arena.try_exists(vars, premise.right)?;
    Ok(premise.with_sides(left, right)?)
}

/// `exists vars. (inside and outside)` is `(exists vars. inside) and outside`.
pub(super) fn scope(
    arena: &mut Arena,
    vars: &[Var],
    inside: Formula,
    outside: Formula,
) -> Result<Fact> {
    for &var in vars {
        require(!arena.mentions(outside, var), Fault::LeavesScope { var })?;
    }
    let both = arena.try_and([inside, outside])?;
    let narrow = arena.try_exists(vars, inside)?;
    let left = arena.try_exists(vars, both)?;
    let right = arena.try_and([narrow, outside])?;
    Ok(Fact::new(left, right))
}

/// `exists` distributes over `or`.
pub(super) fn distribute(arena: &mut Arena, vars: &[Var], parts: &[Formula]) -> Result<Fact> {
    let whole = arena.try_or(parts.iter().copied())?;
    let mut quantified = Vec::new();
    for &part in parts {
        quantified.push(arena.try_exists(vars, part)?);
    }
    let left = arena.try_exists(vars, whole)?;
    let right = arena.try_or(quantified)?;
    Ok(Fact::new(left, right))
}

/// Where a formula holds, the values of `vars` are a witness to `exists vars. formula`.
pub(super) fn witness(arena: &mut Arena, vars: &[Var], formula: Formula) -> Result<Fact> {
    let left = arena.try_exists(vars, formula)?;
    Ok(Fact::new(left, Formula::TRUE).assuming(arena, &[formula])?)
}

/// `exists from. formula` is `exists to. formula[from := to]`.
pub(super) fn rename(arena: &mut Arena, formula: Formula, from: Var, to: Var) -> Result<Fact> {
    require(!arena.mentions(formula, to), Fault::NotFresh { var: to })?;
    require_never_bound(arena, formula, &[from, to])?;
    let renamed = try_renamed(arena, formula, from, to)?;
    let left = arena.try_exists(&[from], formula)?;
    let right = arena.try_exists(&[to], renamed)?;
    Ok(Fact::new(left, right))
}

/// The formula with `to` for `from` in every atom.
pub fn try_renamed(arena: &mut Arena, formula: Formula, from: Var, to: Var) -> Metered<Formula> {
    let new_name = |var| if var == from { to } else { var };
    arena.try_map_atoms(formula, |arena, atom| match *arena.node(atom) {
        Node::Atom(poly, signs) => arena.try_atom(arena.poly(poly).try_rename(new_name)?, signs),
        Node::Root(root) => {
            let poly = arena.try_intern(arena.poly(root.poly).try_rename(new_name)?)?;
            arena.try_build(Node::Root(RootAtom { var: new_name(root.var), poly, ..root }))
        }
        Node::Junction(..) | Node::Quantified(..) => Ok(atom),
    })
}

/// No quantifier in the formula binds one of `vars`. So nothing is captured when terms in these
/// variables are put into the formula, or for them.
pub(super) fn require_never_bound(arena: &Arena, formula: Formula, vars: &[Var]) -> Result<()> {
    if arena.is_quantifier_free(formula) {
        return Ok(());
    }
    for part in arena.try_subformulas(formula)? {
        if let Node::Quantified(_, bound, _) = arena.node(part) {
            spend([bound.len(), vars.len()])?;
            for &var in bound {
                require(!vars.contains(&var), Fault::Captured { var })?;
            }
        }
    }
    Ok(())
}

/// The variables and the body of an existential formula.
pub fn existential_block(arena: &Arena, formula: Formula) -> Option<(Vec<Var>, Formula)> {
    match arena.node(formula) {
        Node::Quantified(Quantifier::Exists, vars, body) => Some((vars.clone(), *body)),
        _ => None,
    }
}
