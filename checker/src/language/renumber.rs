//! Copies a formula into another arena, with other numbers for its variables.

use super::{Arena, Formula, IdMap, Node};
use crate::arithmetic::{Poly, Var};

/// A one-to-one map of variables, so that a formula under it means what it meant.
pub struct Renumbering(IdMap<Var, Var>);

impl Renumbering {
    /// Maps each of `from` to the variable at the same place in `to`. Neither has one twice.
    pub fn new(from: &[Var], to: &[Var]) -> Renumbering {
        Renumbering(from.iter().copied().zip(to.iter().copied()).collect())
    }

    pub fn variables(&self, vars: &[Var]) -> Option<Vec<Var>> {
        vars.iter().map(|var| self.0.get(var).copied()).collect()
    }

    /// `None` if the formula has a variable that is not mapped, or an indexed root, which no
    /// SMT-LIB file can state.
    pub fn formula(&self, source: &Arena, formula: Formula, target: &mut Arena) -> Option<Formula> {
        let mut images = IdMap::<Formula, Formula>::default();
        for part in source.subformulas(formula) {
            let image = match source.node(part) {
                Node::Atom(poly, signs) => {
                    target.atom(self.poly(source.poly(*poly), source.free(part))?, *signs)
                }
                Node::Root(_) => return None,
                Node::Junction(connective, parts) => {
                    target.junction(*connective, parts.iter().map(|part| images[part]))
                }
                Node::Quantified(quantifier, vars, body) => {
                    target.quantify(*quantifier, &self.variables(vars)?, images[body])
                }
            };
            images.insert(part, image);
        }
        Some(images[&formula])
    }

    /// `vars` are the variables of `poly`.
    fn poly(&self, poly: &Poly, vars: &[Var]) -> Option<Poly> {
        if self.variables(vars)? == vars {
            return Some(poly.clone());
        }
        Some(poly.rename(|var| self.0[&var]))
    }
}
