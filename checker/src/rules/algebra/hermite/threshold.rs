//! The formula which says that a weighted sum of signs reaches a bound.
//!
//! It is R(j, n) under "Hermite" in `docs/calculus/algebra.md`.

use std::collections::HashMap;

use crate::arithmetic::{Poly, Signs};
use crate::language::{Arena, Formula};
use crate::work::{Metered, spend};

/// A positive weight times a sign.
pub struct Summand {
    weight: i64,
    negative: Formula,
    positive: Formula,
}

impl Summand {
    /// The sign is that of `a * b`, which is not expanded.
    pub fn of_product(arena: &mut Arena, weight: i64, a: &Poly, b: &Poly) -> Metered<Summand> {
        let a_negative = arena.try_atom(a.try_clone()?, Signs::Lt)?;
        let a_positive = arena.try_atom(a.try_clone()?, Signs::Gt)?;
        let b_negative = arena.try_atom(b.try_clone()?, Signs::Lt)?;
        let b_positive = arena.try_atom(b.try_clone()?, Signs::Gt)?;
        let unlike =
            [arena.try_and([a_negative, b_positive])?, arena.try_and([a_positive, b_negative])?];
        let like =
            [arena.try_and([a_negative, b_negative])?, arena.try_and([a_positive, b_positive])?];
        Ok(Summand { weight, negative: arena.try_or(unlike)?, positive: arena.try_or(like)? })
    }
}

/// The summands add up to at least `bound`.
pub fn sum_reaches(arena: &mut Arena, summands: &[Summand], bound: i64) -> Metered<Formula> {
    let most = summands.iter().map(|summand| summand.weight).sum();
    reaches(arena, summands, most, bound, &mut HashMap::new())
}

/// `most` is the sum of the weights. Equal questions share their formula: `done` has it by the
/// number of summands and the bound.
fn reaches(
    arena: &mut Arena,
    summands: &[Summand],
    most: i64,
    bound: i64,
    done: &mut HashMap<(usize, i64), Formula>,
) -> Metered<Formula> {
    if bound <= -most {
        return Ok(Formula::TRUE);
    }
    if bound > most {
        return Ok(Formula::FALSE);
    }
    if let Some(&formula) = done.get(&(summands.len(), bound)) {
        return Ok(formula);
    }
    // A case is charged far more than its time, for its memory.
    spend([1 << 15])?;
    // There is a summand, or `most` would be 0.
    let Summand { weight, negative, positive } = summands[0];
    let not_negative = arena.try_not(negative)?;
    let mut ways = Vec::new();
    for (condition, at_least) in [(Formula::TRUE, -weight), (not_negative, 0), (positive, weight)] {
        let rest = reaches(arena, &summands[1..], most - weight, bound - at_least, done)?;
        ways.push(arena.try_and([condition, rest])?);
    }
    let formula = arena.try_or(ways)?;
    done.insert((summands.len(), bound), formula);
    Ok(formula)
}
