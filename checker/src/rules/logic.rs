//! The rules of logic. Those for quantifiers speak of `exists`; `negate` gives their duals.

use crate::{language::RootAtom, prelude::*};

pub fn same(formula: Formula) -> Fact {
    Fact::new(formula, formula)
}

pub fn reverse(premise: &Fact) -> Fact {
    Fact { left: premise.right, right: premise.left, ..premise.clone() }
}

pub fn negate(arena: &mut Arena, premise: &Fact) -> Fact {
    Fact { left: arena.not(premise.left), right: arena.not(premise.right), ..premise.clone() }
}

pub fn chain(first: &Fact, rest: &[&Fact]) -> Result<Fact> {
    let mut fact = first.clone();
    for (link, premise) in (1..).zip(rest) {
        require(premise.left == fact.right, Fault::BrokenChain { link })?;
        fact.right = premise.right;
        fact.assumptions.extend(&premise.assumptions);
        fact.except.extend(&premise.except);
    }
    Ok(fact)
}

/// An assumption that a polynomial does not vanish becomes an exception.
pub fn except(arena: &Arena, premise: &Fact, atom: Formula) -> Result<Fact> {
    let Node::Atom(poly, Signs::Ne) = *arena.node(atom) else { return Err(Fault::NotGeneric) };
    let mut fact = premise.clone();
    fact.assumptions.remove(&atom);
    fact.except.insert(poly);
    Ok(fact)
}

/// Rewrites operands in turn. Each may assume the others, as they stand at its turn, to be neutral.
pub fn replace(arena: &mut Arena, by: Connective, whole: Formula, steps: &[&Fact]) -> Result<Fact> {
    let mut fact = same(whole);
    let mut operands: BTreeSet<_> = arena.operands(by, &whole).iter().copied().collect();
    for (index, premise) in steps.iter().enumerate() {
        let present = arena.operands(by, &premise.left).iter().all(|o| operands.remove(o));
        require(present, Fault::NotAnOperand { premise: index })?;
        for &assumption in &premise.assumptions {
            let source = if by == Connective::And { assumption } else { arena.not(assumption) };
            let granted = arena.operands(by, &source).iter().all(|o| operands.contains(o));
            fact.assumptions.extend((!granted).then_some(assumption));
        }
        fact.except.extend(&premise.except);
        operands.extend(arena.operands(by, &premise.right));
    }
    fact.right = arena.junction(by, operands);
    Ok(fact)
}

pub fn quantify(arena: &mut Arena, vars: &[Var], premise: &Fact) -> Result<Fact> {
    for &var in vars {
        let assumed = premise.assumptions.iter().any(|&formula| arena.mentions(formula, var));
        require(!assumed, Fault::BoundInAssumption { var })?;
        let excepted = premise.except.iter().any(|&poly| arena.variables(poly).contains(&var));
        require(!excepted, Fault::BoundInException { var })?;
    }
    let (left, right) = (arena.exists(vars, premise.left), arena.exists(vars, premise.right));
    Ok(Fact { left, right, ..premise.clone() })
}

/// `exists vars. (inside and outside)` is `(exists vars. inside) and outside`.
pub fn scope(arena: &mut Arena, vars: &[Var], inside: Formula, outside: Formula) -> Result<Fact> {
    let stays = |&var| require(!arena.mentions(outside, var), Fault::LeavesScope { var });
    vars.iter().try_for_each(stays)?;
    let (both, narrow) = (arena.and([inside, outside]), arena.exists(vars, inside));
    Ok(Fact::new(arena.exists(vars, both), arena.and([narrow, outside])))
}

/// `exists` distributes over `or`.
pub fn distribute(arena: &mut Arena, vars: &[Var], parts: &[Formula]) -> Fact {
    let whole = arena.or(parts.iter().copied());
    let each: Vec<Formula> = parts.iter().map(|&part| arena.exists(vars, part)).collect();
    Fact::new(arena.exists(vars, whole), arena.or(each))
}

/// Where a formula holds, the values of `vars` are a witness to `exists vars. formula`.
pub fn witness(arena: &mut Arena, vars: &[Var], formula: Formula) -> Fact {
    Fact::new(arena.exists(vars, formula), Formula::TRUE).assuming(arena, &[formula])
}

/// `exists from. formula` is `exists to. formula[from := to]`.
pub fn rename(arena: &mut Arena, formula: Formula, from: Var, to: Var) -> Result<Fact> {
    require(!arena.mentions(formula, to), Fault::NotFresh { var: to })?;
    never_binds(arena, formula, &[from, to])?;
    let renamed = renamed(arena, formula, from, to);
    Ok(Fact::new(arena.exists(&[from], formula), arena.exists(&[to], renamed)))
}

/// The formula with `to` for `from` in every atom.
pub fn renamed(arena: &mut Arena, formula: Formula, from: Var, to: Var) -> Formula {
    let name = |var| if var == from { to } else { var };
    let Ok(renamed) = arena.map_atoms(formula, |arena, atom| {
        Ok::<_, std::convert::Infallible>(match *arena.node(atom) {
            Node::Atom(poly, signs) => arena.atom(arena.poly(poly).rename(name), signs),
            Node::Root(root) => {
                let poly = arena.intern(arena.poly(root.poly).rename(name));
                arena.build(Node::Root(RootAtom { var: name(root.var), poly, ..root }))
            }
            _ => atom,
        })
    });
    renamed
}

/// Nothing is captured when terms in these variables are put into the formula, or for them.
pub fn never_binds(arena: &Arena, formula: Formula, vars: &[Var]) -> Result<()> {
    let parts = (!arena.is_quantifier_free(formula)).then(|| arena.subformulas(formula));
    for part in parts.into_iter().flatten() {
        let Node::Quantified(_, bound, _) = arena.node(part) else { continue };
        bound.iter().try_for_each(|&var| require(!vars.contains(&var), Fault::Captured { var }))?;
    }
    Ok(())
}
