//! The rule of quotient algebras: signatures of Hermite's forms count real solutions.
//!
//! See "Hermite" in `docs/calculus/algebra.md`.

mod count;
mod signature;
mod threshold;

pub use self::count::{Count, MAX_SIDES, MinorsOf};
use self::signature::require_minors;
pub(crate) use self::signature::try_rescaled;
use crate::arithmetic::{Poly, Signs, Var};
use crate::format::Hermite;
use crate::language::{Arena, Formula};
use crate::rules::logic::{quantify, try_renamed};
use crate::rules::{Fact, Fault, Result, require};
use crate::work::{paid, spend};

/// The most solutions that a formula may ask for.
pub const MAX_COUNT: u32 = 1000;

pub(in crate::rules) fn hermite(arena: &mut Arena, step: &Hermite, premise: &Fact) -> Result<Fact> {
    let algebra = &step.algebra;
    // No assumption or exception of the premise mentions the variables.
    let mut fact = quantify(arena, &algebra.vars, premise)?;

    let mut listed = step.minors.iter();
    let minors_of = &mut |form: &[Vec<Poly>]| {
        let Some(Some(minors)) = listed.next() else {
            return Ok(None);
        };
        require_minors(form, minors)?;
        Ok(Some(minors.clone()))
    };
    let count = Count::new(arena, algebra, premise.right, step.generic, minors_of)?;
    fact.left = at_least(arena, step.at_least, &algebra.vars, premise.left)?;
    fact.right = count.try_at_least(arena, step.at_least)?;

    let conditions_vanish = arena.try_atoms(&count.vanishing, Signs::Eq)?;
    let denominator_does_not = arena.try_atoms(&algebra.denominator, Signs::Ne)?;
    require(conditions_vanish != Formula::FALSE, Fault::NotTheQuotient)?;
    require(denominator_does_not != Formula::FALSE, Fault::NotTheQuotient)?;
    for poly in count.except {
        fact.except.insert(arena.try_intern(poly.try_primitive()?)?);
    }
    Ok(fact.assuming(arena, &[conditions_vanish, denominator_does_not])?)
}

/// AtLeast: there are `count` distinct values of `vars` that satisfy the body.
pub fn at_least(arena: &mut Arena, count: u32, vars: &[Var], body: Formula) -> Result<Formula> {
    require(arena.is_quantifier_free(body), Fault::QuantifierLeft)?;
    let greatest = paid(vars)?.chain(arena.free(body).last()).copied().max().unwrap_or(0);
    require(count <= MAX_COUNT, Fault::TooLarge)?;
    require(greatest < Var::MAX / MAX_COUNT, Fault::TooLarge)?;
    spend([count as usize, count as usize, vars.len(), 1 << 16])?;

    // The first copy has the variables themselves, and the others have fresh ones.
    let name = |copy: u32, var: Var| copy * (greatest + 1) + var;
    let mut bound = Vec::new();
    let mut parts = Vec::new();
    for copy in 0..count {
        let mut solves = body;
        for &var in vars {
            bound.push(name(copy, var));
            solves = try_renamed(arena, solves, var, name(copy, var))?;
        }
        parts.push(solves);
        for earlier in 0..copy {
            let mut differences = Vec::new();
            for &var in vars {
                let own = Poly::variable(name(copy, var));
                differences.push(own.try_sub(&Poly::variable(name(earlier, var)))?);
            }
            let coincide = arena.try_atoms(differences, Signs::Eq)?;
            parts.push(arena.try_not(coincide)?);
        }
    }
    let all = arena.try_and(parts)?;
    Ok(arena.try_exists(&bound, all)?)
}
