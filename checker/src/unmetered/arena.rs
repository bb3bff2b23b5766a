//! Operations on formulas that cannot fail.

use std::collections::BTreeSet;

use super::unmetered;
use crate::arithmetic::{Poly, Signs, Var};
use crate::language::{Arena, Connective, Formula, Node, PolyId, Quantifier};
use crate::work::Spent;

impl Arena {
    pub fn intern(&mut self, poly: Poly) -> PolyId {
        unmetered(|| self.try_intern(poly))
    }

    pub fn build(&mut self, node: Node) -> Formula {
        unmetered(|| self.try_build(node))
    }

    pub fn atom(&mut self, poly: Poly, signs: Signs) -> Formula {
        unmetered(|| self.try_atom(poly, signs))
    }

    pub fn junction(
        &mut self,
        connective: Connective,
        parts: impl IntoIterator<Item = Formula>,
    ) -> Formula {
        unmetered(|| self.try_junction(connective, parts))
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        unmetered(|| self.try_and(parts))
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        unmetered(|| self.try_or(parts))
    }

    pub fn quantify(&mut self, quantifier: Quantifier, vars: &[Var], body: Formula) -> Formula {
        unmetered(|| self.try_quantify(quantifier, vars, body))
    }

    pub fn exists(&mut self, vars: &[Var], body: Formula) -> Formula {
        unmetered(|| self.try_exists(vars, body))
    }

    pub fn not(&mut self, formula: Formula) -> Formula {
        unmetered(|| self.try_not(formula))
    }

    pub fn subformulas(&self, formula: Formula) -> BTreeSet<Formula> {
        unmetered(|| self.try_subformulas(formula))
    }

    pub fn evaluate(
        &self,
        formula: Formula,
        known: &mut dyn FnMut(Formula) -> Option<bool>,
    ) -> Option<bool> {
        unmetered(|| self.try_evaluate(formula, |part| Ok(known(part))))
    }

    /// Whether it is built from polynomial atoms alone.
    pub fn is_plain(&self, formula: Formula) -> bool {
        let plain = |part| matches!(self.node(part), Node::Atom(..) | Node::Junction(..));
        self.subformulas(formula).into_iter().all(plain)
    }

    /// It fails only where `image` does.
    pub fn map_atoms<E>(
        &mut self,
        formula: Formula,
        mut image: impl FnMut(&mut Arena, Formula) -> Result<Formula, E>,
    ) -> Result<Formula, E> {
        let image = |arena: &mut Arena, atom| image(arena, atom).map_err(Stop::Image);
        unmetered(|| match self.try_map_atoms(formula, image) {
            Ok(rebuilt) => Ok(Ok(rebuilt)),
            Err(Stop::Image(error)) => Ok(Err(error)),
            Err(Stop::Spent) => Err(Spent),
        })
    }
}

/// Why a formula was not rebuilt.
enum Stop<E> {
    Image(E),
    Spent,
}

impl<E> From<Spent> for Stop<E> {
    fn from(_: Spent) -> Stop<E> {
        Stop::Spent
    }
}
