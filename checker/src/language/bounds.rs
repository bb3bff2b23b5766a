//! Propositions that may have no truth value at some points, since a term in them has none.

use super::Connective::{self, And, Or};
use super::{Arena, Formula, Quantifier};
use crate::arithmetic::Var;
use crate::rules::Result;

/// A proposition between two formulas. They differ only where a term in it has no value.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// Implies the proposition.
    pub lower: Formula,
    /// Follows from the proposition.
    pub upper: Formula,
}

impl Bounds {
    pub fn exact(formula: Formula) -> Bounds {
        Bounds { lower: formula, upper: formula }
    }

    pub fn is_exact(self) -> bool {
        self.lower == self.upper
    }

    pub fn not(self, arena: &mut Arena) -> Result<Bounds> {
        Ok(Bounds { lower: arena.try_not(self.upper)?, upper: arena.try_not(self.lower)? })
    }

    pub fn junction(arena: &mut Arena, connective: Connective, parts: &[Bounds]) -> Result<Bounds> {
        let lower = arena.try_junction(connective, parts.iter().map(|part| part.lower))?;
        if parts.iter().all(|part| part.is_exact()) {
            return Ok(Bounds::exact(lower));
        }
        let upper = arena.try_junction(connective, parts.iter().map(|part| part.upper))?;
        Ok(Bounds { lower, upper })
    }

    /// If `self` then `yes`, else `no`.
    pub fn select(self, arena: &mut Arena, yes: Bounds, no: Bounds) -> Result<Bounds> {
        let negated = self.not(arena)?;
        let first = Bounds::junction(arena, And, &[self, yes])?;
        let second = Bounds::junction(arena, And, &[negated, no])?;
        Bounds::junction(arena, Or, &[first, second])
    }

    pub fn iff(self, arena: &mut Arena, other: Bounds) -> Result<Bounds> {
        let negated = other.not(arena)?;
        self.select(arena, other, negated)
    }

    pub fn xor(self, arena: &mut Arena, other: Bounds) -> Result<Bounds> {
        self.iff(arena, other)?.not(arena)
    }

    pub fn quantify(self, arena: &mut Arena, kind: Quantifier, vars: &[Var]) -> Result<Bounds> {
        Ok(Bounds {
            lower: arena.try_quantify(kind, vars, self.lower)?,
            upper: arena.try_quantify(kind, vars, self.upper)?,
        })
    }
}
