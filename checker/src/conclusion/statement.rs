//! The conditions on a statement, and on what is said in its terms.
//!
//! See "Conclusions" in `docs/calculus/README.md`.

use std::collections::BTreeSet;

use crate::arithmetic::{Poly, Signs, Var};
use crate::language::{Arena, Formula, Node, PolyId, Statement, Variable};
use crate::rules::{Fact, Fault, Known, Result, require};
use crate::work::{Metered, paid};

/// The statement can be printed, and what is printed cannot be taken for something else.
pub fn require_well_formed(arena: &Arena, known: &Known, statement: &Statement) -> Result<()> {
    let Statement { variables, free, .. } = statement;
    require(free.is_sorted_by(|a, b| a < b), Fault::BadStatement)?;
    let mut names = BTreeSet::new();
    for &var in free {
        let variable = variables.get(var as usize).ok_or(Fault::BadStatement)?;
        let is_new = names.insert(variable.name());
        require(is_new, Fault::BadStatement)?;
    }
    for name in variables.iter().map(Variable::name) {
        require(name != "true" && name != "false", Fault::BadStatement)?;
        require(!name.contains('|'), Fault::BadStatement)?;
    }

    for &formula in known.formulas(&[statement.lower, statement.upper, statement.assumption])? {
        require_among(arena.free(formula), free)?;
        for part in arena.try_subformulas(formula)? {
            // A bound variable is free in the body of its quantifier, so it is met here too.
            if let Some(&greatest) = arena.free(part).last() {
                require((greatest as usize) < variables.len(), Fault::BadStatement)?;
            }
            match *arena.node(part) {
                // Only so may a Boolean occur.
                Node::Atom(poly, Signs::Gt | Signs::Le) if is_variable(arena, poly) => {}
                Node::Atom(..) | Node::Root(_) => require_real(statement, arena.free(part))?,
                Node::Junction(..) | Node::Quantified(..) => {}
            }
        }
    }
    Ok(())
}

/// Whether the polynomial is one variable and nothing else.
pub fn is_variable(arena: &Arena, poly: PolyId) -> bool {
    match *arena.variables(poly) {
        [var] => **arena.poly(poly) == Poly::variable(var),
        _ => false,
    }
}

pub fn is_real(statement: &Statement, var: Var) -> bool {
    matches!(statement.variables.get(var as usize), Some(Variable::Real(_)))
}

/// A Boolean prints as 1 or -1, so a statement or an exception may not tell other values apart.
pub fn require_real(statement: &Statement, vars: &[Var]) -> Result<()> {
    require(paid(vars)?.all(|&var| is_real(statement, var)), Fault::BadStatement)
}

/// Each conjunct of each of the fact's assumptions is a conjunct of `given`.
pub fn require_granted(arena: &Arena, given: Formula, fact: &Fact) -> Result<()> {
    let granted = arena.conjuncts(&given);
    for assumption in paid(fact.assumptions())? {
        let Formula(formula) = *assumption;
        for conjunct in paid(arena.conjuncts(assumption))? {
            require(granted.binary_search(conjunct).is_ok(), Fault::OpenAssumption { formula })?;
        }
    }
    Ok(())
}

/// Each of `vars` is in the rising list `allowed`.
pub fn require_among(vars: &[Var], allowed: &[Var]) -> Result<()> {
    for &var in paid(vars)? {
        require(allowed.binary_search(&var).is_ok(), Fault::StrayVariable { var })?;
    }
    Ok(())
}

/// Whether an atom allows `var` at most one value, once the other variables have theirs.
/// A Boolean's value must be 1 or -1.
pub fn defines(arena: &Arena, statement: &Statement, atom: Formula, var: Var) -> Metered<bool> {
    let is_real = is_real(statement, var);
    match *arena.node(atom) {
        Node::Atom(poly, Signs::Eq) if is_real => {
            Ok(arena.variables(poly) == [var] && arena.poly(poly).outer_degree(var) == 1)
        }
        // A Boolean's value is 1 or -1.
        Node::Atom(poly, Signs::Eq) => {
            let is_true = Poly::variable(var).try_sub(&Poly::constant(1))?;
            let is_false = Poly::variable(var).try_add(&Poly::constant(1))?;
            Ok([is_true, is_false].contains(arena.poly(poly)))
        }
        Node::Root(root) => {
            Ok(is_real && root.var == var && root.signs == Signs::Eq && !root.otherwise)
        }
        _ => Ok(false),
    }
}
