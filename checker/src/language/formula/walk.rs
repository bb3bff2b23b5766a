//! Walks over a formula, each of which meets a shared part once.

use std::collections::BTreeSet;

use super::{Arena, Formula, IdMap, Node};
use crate::work::{Metered, Spent, paid, spend};

impl Arena {
    /// The formula and all its parts, each once, parts first.
    pub(crate) fn try_subformulas(&self, formula: Formula) -> Metered<BTreeSet<Formula>> {
        let mut seen = BTreeSet::new();
        let mut pending = vec![formula];
        while let Some(next) = pending.pop() {
            if seen.insert(next) {
                pending.extend(paid(self.node(next).parts())?);
            }
        }
        Ok(seen)
    }

    /// Rebuilds a formula with `image` in place of each atom. It does not look at binders.
    pub(crate) fn try_map_atoms<E: From<Spent>>(
        &mut self,
        formula: Formula,
        mut image: impl FnMut(&mut Arena, Formula) -> Result<Formula, E>,
    ) -> Result<Formula, E> {
        let mut images = IdMap::default();
        for part in self.try_subformulas(formula)? {
            let rebuilt = match self.node(part).clone() {
                Node::Atom(..) | Node::Root(_) => image(self, part)?,
                Node::Junction(connective, parts) => {
                    self.try_junction(connective, parts.iter().map(|part| images[part]))?
                }
                Node::Quantified(quantifier, vars, body) => {
                    self.try_quantify(quantifier, &vars, images[&body])?
                }
            };
            images.insert(part, rebuilt);
        }
        Ok(images[&formula])
    }

    /// Kleene's three-valued evaluation. `known` is asked about all that operands do not settle.
    pub(crate) fn try_evaluate(
        &self,
        formula: Formula,
        mut known: impl FnMut(Formula) -> Metered<Option<bool>>,
    ) -> Metered<Option<bool>> {
        self.kleene(formula, &mut known, &mut IdMap::default())
    }

    fn kleene(
        &self,
        formula: Formula,
        known: &mut impl FnMut(Formula) -> Metered<Option<bool>>,
        done: &mut IdMap<Formula, Option<bool>>,
    ) -> Metered<Option<bool>> {
        spend([8])?;
        let Node::Junction(connective, parts) = self.node(formula) else {
            return known(formula);
        };
        if let Some(&value) = done.get(&formula) {
            return Ok(value);
        }
        let absorbing = connective.absorbing();
        let mut value = Some(!absorbing);
        for &part in parts {
            match self.kleene(part, known, done)? {
                None => value = None,
                Some(own) if own == absorbing => {
                    value = Some(absorbing);
                    break;
                }
                Some(_) => {}
            }
        }
        if value.is_none() {
            value = known(formula)?;
        }
        done.insert(formula, value);
        Ok(value)
    }
}
