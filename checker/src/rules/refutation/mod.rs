//! Case splits on signs, and unit propagation: `docs/calculus/refutation.md`.

mod supposition;

use std::collections::BTreeSet;

use num_traits::Zero;

use self::supposition::Supposition;
use super::{Fact, Fault, Known, Result, require};
use crate::arithmetic::{Poly, Signs};
use crate::format::{CaseSplit, Identity, Product};
use crate::language::{Arena, Formula};
use crate::limits::MAX_NESTING;
use crate::tasks;
use crate::work::{Metered, paid, spend};

/// A case costs far more than its time, so that an exponential split is soon refused.
const CASE: usize = 1 << 18;

/// The two sides agree in every case that the assumptions and the identities leave possible.
pub(super) fn signs(arena: &mut Arena, known: &Known, step: &CaseSplit) -> Result<Fact> {
    known.formulas(&step.assume)?;
    known.formulas(&step.split)?;
    known.formulas(&[step.left, step.right])?;
    require(step.split.len() <= MAX_NESTING, Fault::TooDeep)?;
    for (index, identity) in paid(&step.identities)?.enumerate() {
        require_listed(known, identity)?;
        tasks::duty(index, || require_identity(arena, identity, index))?;
    }

    let mut case = Supposition::default();
    for &assumption in &step.assume {
        case.suppose(arena, assumption)?;
    }
    settle(arena, step, case, &step.split)?;

    let mut fact = Fact::new(step.left, step.right);
    fact.assumptions.extend(&step.assume);
    Ok(fact)
}

fn require_listed(known: &Known, Identity(_, poly, sum): &Identity) -> Result<()> {
    known.poly(*poly)?;
    for Product(_, powers) in sum {
        for &(factor, _) in powers {
            known.poly(factor)?;
        }
    }
    Ok(())
}

fn require_identity(arena: &Arena, identity: &Identity, index: usize) -> Result<()> {
    let Identity(scale, poly, sum) = identity;
    require(!scale.is_zero(), Fault::FalseIdentity { identity: index })?;
    let mut difference = arena.poly(*poly).try_scaled(-scale.value())?;
    for Product(constant, powers) in sum {
        let mut product = Poly::constant(1);
        for &(factor, exponent) in powers {
            product = product.try_mul(&arena.poly(factor).try_pow(exponent as usize)?)?;
        }
        difference.try_add_product(&Poly::constant(constant.value()), &product)?;
    }
    require(difference.is_zero(), Fault::FalseIdentity { identity: index })
}

/// The numbers are those of the steps on the page.
fn settle(
    arena: &mut Arena,
    step: &CaseSplit,
    mut case: Supposition,
    split: &[Formula],
) -> Result<()> {
    spend([CASE])?;
    // 1.
    for identity in paid(&step.identities)? {
        deduce(arena, &mut case, identity)?;
    }
    // 2 and 3.
    if case.is_absurd() {
        return Ok(());
    }
    for &assumption in &step.assume {
        if case.evaluate(arena, assumption)? == Some(false) {
            return Ok(());
        }
    }
    // 4.
    if let Some(left) = case.evaluate(arena, step.left)?
        && let Some(right) = case.evaluate(arena, step.right)?
    {
        return require(left == right, Fault::OpenCase);
    }
    // 5. The split is shorter than the charge for a case.
    let is_open = |&formula: &Formula| case.direct_value(arena, formula).is_none();
    let Some(next) = split.iter().position(is_open) else {
        return Err(Fault::OpenCase);
    };
    for side in [split[next], arena.try_not(split[next])?] {
        let mut narrower = case.try_clone()?;
        narrower.suppose(arena, side)?;
        settle(arena, step, narrower, &split[next + 1..])?;
    }
    Ok(())
}

/// Bounds the sign of an identity's polynomial by the signs of its summands.
fn deduce(arena: &Arena, case: &mut Supposition, identity: &Identity) -> Metered<()> {
    let Identity(scale, poly, sum) = identity;
    let mut of_sum = Signs::Eq;
    for Product(constant, powers) in paid(sum)? {
        let mut of_product = Signs::of(constant);
        for &(factor, exponent) in paid(powers)? {
            of_product = of_product * case.signs(arena, factor).pow(exponent);
        }
        of_sum = of_sum + of_product;
    }
    case.restrict(arena, *poly, of_sum * Signs::of(scale));
    Ok(())
}

/// Under the assumptions the formula is false, by reverse unit propagation along the hints.
pub(super) fn resolve(
    arena: &mut Arena,
    assume: &[Formula],
    formula: Formula,
    hints: &[&Fact],
) -> Result<Fact> {
    let mut fact = Fact::new(formula, Formula::FALSE);
    fact.assumptions.extend(assume);

    let mut case = Supposition::default();
    for &assumption in assume {
        case.suppose(arena, assumption)?;
    }
    case.suppose(arena, formula)?;
    for (hint, premise) in hints.iter().enumerate() {
        // The premise says that this and its assumptions do not all hold.
        let refuted = match premise.right.as_constant() {
            Some(false) => premise.left,
            Some(true) => arena.try_not(premise.left)?,
            None => return Err(Fault::NotAConflict { hint }),
        };
        let members = paid(&premise.assumptions)?.copied().chain([refuted]);
        let open: BTreeSet<Formula> =
            members.filter(|&member| case.direct_value(arena, member) != Some(true)).collect();
        require(open.len() <= 1, Fault::NotUnit { hint })?;
        let consequence = match open.first() {
            Some(&member) => arena.try_not(member)?,
            None => Formula::FALSE,
        };
        case.suppose(arena, consequence)?;
        fact.except.extend(paid(&premise.except)?);
    }
    require(case.is_absurd(), Fault::NoConflict)?;
    Ok(fact)
}
