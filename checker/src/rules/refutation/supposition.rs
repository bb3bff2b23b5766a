//! What is supposed about an arbitrary point. See the head of `docs/calculus/refutation.md`.

use crate::arithmetic::Signs;
use crate::language::{Arena, Formula, IdMap, Node, PolyId};
use crate::work::{Metered, spend};

/// At a point where all that was supposed holds, each polynomial has one of its signs, each direct
/// value is right, and `absurd` is not set.
#[derive(Default)]
pub struct Supposition {
    signs: IdMap<PolyId, Signs>,
    /// Of formulas that are not atoms.
    values: IdMap<Formula, bool>,
    absurd: bool,
}

impl Supposition {
    pub fn try_clone(&self) -> Metered<Supposition> {
        spend([self.signs.len() + self.values.len(), 4])?;
        let Supposition { signs, values, absurd } = self;
        Ok(Supposition { signs: signs.clone(), values: values.clone(), absurd: *absurd })
    }

    /// No point is like this.
    pub fn is_absurd(&self) -> bool {
        self.absurd
    }

    /// The possible signs of a polynomial.
    pub fn signs(&self, arena: &Arena, poly: PolyId) -> Signs {
        match self.signs.get(&poly) {
            Some(&signs) => signs,
            None => arena.poly(poly).as_constant().map_or(Signs::Any, Signs::of),
        }
    }

    /// Intersects the possible signs of a polynomial with these.
    pub fn restrict(&mut self, arena: &Arena, poly: PolyId, signs: Signs) {
        let signs = self.signs(arena, poly) & signs;
        if signs == Signs::Never {
            self.absurd = true;
        }
        self.signs.insert(poly, signs);
    }

    /// The value of a formula, without a look inside it.
    pub fn direct_value(&self, arena: &Arena, formula: Formula) -> Option<bool> {
        match *arena.node(formula) {
            Node::Atom(poly, relation) => self.signs(arena, poly).satisfies(relation),
            _ => formula.as_constant().or_else(|| self.values.get(&formula).copied()),
        }
    }

    /// The value of a formula in Kleene's logic.
    pub fn evaluate(&self, arena: &Arena, formula: Formula) -> Metered<Option<bool>> {
        arena.try_evaluate(formula, |part| Ok(self.direct_value(arena, part)))
    }

    pub fn suppose(&mut self, arena: &mut Arena, formula: Formula) -> Metered<()> {
        if self.direct_value(arena, formula) == Some(false) {
            self.absurd = true;
        }
        if let Node::Atom(poly, relation) = *arena.node(formula) {
            self.restrict(arena, poly, relation);
        } else {
            self.values.insert(formula, true);
            self.values.insert(arena.try_not(formula)?, false);
        }
        Ok(())
    }
}
