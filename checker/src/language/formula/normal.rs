//! The constructors of formulas, as in the table "Normal form" in `docs/calculus/format.md`.

use std::borrow::Borrow;

use super::arena::union;
use super::{Arena, Connective, Formula, Node, Quantifier, RootAtom};
use crate::arithmetic::{Poly, Signs, Var};
use crate::work::{Metered, paid};

impl Arena {
    /// The formula that means what `node` says, in normal form.
    pub(crate) fn try_build(&mut self, node: Node) -> Metered<Formula> {
        match node {
            Node::Atom(poly, signs) => match self.find(&node) {
                Some(formula) => Ok(formula),
                None => self.try_atom(self.poly(poly).try_clone()?, signs),
            },
            Node::Root(_) => self.insert(node),
            Node::Junction(connective, parts) => self.try_junction(connective, parts),
            Node::Quantified(quantifier, vars, body) => self.try_quantify(quantifier, &vars, body),
        }
    }

    /// `poly` has one of `signs`.
    pub(crate) fn try_atom(&mut self, poly: Poly, signs: Signs) -> Metered<Formula> {
        let possible = poly.as_constant().map_or(Signs::Any, Signs::of);
        if let Some(value) = possible.satisfies(signs) {
            return Ok(Formula::constant(value));
        }
        let (poly, ratio) = poly.try_normalise()?;
        let poly = self.try_intern(poly)?;
        self.insert(Node::Atom(poly, signs * ratio))
    }

    /// Each of the polynomials has one of `signs`.
    pub(crate) fn try_atoms<P: Borrow<Poly>>(
        &mut self,
        polys: impl IntoIterator<Item = P>,
        signs: Signs,
    ) -> Metered<Formula> {
        let mut atoms = Vec::new();
        for poly in polys {
            atoms.push(self.try_atom(poly.borrow().try_clone()?, signs)?);
        }
        self.try_and(atoms)
    }

    pub(crate) fn try_junction(
        &mut self,
        connective: Connective,
        parts: impl IntoIterator<Item = Formula>,
    ) -> Metered<Formula> {
        let parts = Vec::from_iter(parts);
        let operands = union(parts.iter().map(|part| self.operands(connective, part)))?;
        if let [only] = operands[..] {
            return Ok(only);
        }
        let absorbing = Formula::constant(connective.absorbing());
        if operands.contains(&absorbing) {
            return Ok(absorbing);
        }
        self.insert(Node::Junction(connective, operands))
    }

    pub(crate) fn try_and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Metered<Formula> {
        self.try_junction(Connective::And, parts)
    }

    pub(crate) fn try_or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Metered<Formula> {
        self.try_junction(Connective::Or, parts)
    }

    /// Binds those of `vars` that are free in `body`, in one block with a like quantifier.
    pub(crate) fn try_quantify(
        &mut self,
        quantifier: Quantifier,
        vars: &[Var],
        body: Formula,
    ) -> Metered<Formula> {
        let used: Vec<Var> = paid(vars)?.copied().filter(|&var| self.mentions(body, var)).collect();
        if used.is_empty() {
            return Ok(body);
        }
        let node = match self.node(body) {
            Node::Quantified(own, inner_vars, inner_body) if *own == quantifier => {
                Node::Quantified(quantifier, union([&inner_vars[..], &used])?, *inner_body)
            }
            _ => Node::Quantified(quantifier, union([&used[..]])?, body),
        };
        self.insert(node)
    }

    pub(crate) fn try_exists(&mut self, vars: &[Var], body: Formula) -> Metered<Formula> {
        self.try_quantify(Quantifier::Exists, vars, body)
    }

    pub(crate) fn try_not(&mut self, formula: Formula) -> Metered<Formula> {
        if let Some(negation) = self.known_negation(formula) {
            return Ok(negation);
        }
        // The dual of a normal form is normal, once its parts are sorted.
        let dual = match self.node(formula).clone() {
            Node::Atom(poly, signs) => Node::Atom(poly, !signs),
            Node::Root(atom) => {
                Node::Root(RootAtom { signs: !atom.signs, otherwise: !atom.otherwise, ..atom })
            }
            Node::Junction(connective, mut parts) => {
                for part in paid(&mut parts)? {
                    *part = self.try_not(*part)?;
                }
                parts.sort_unstable();
                Node::Junction(connective.dual(), parts)
            }
            Node::Quantified(quantifier, vars, body) => {
                Node::Quantified(quantifier.dual(), vars, self.try_not(body)?)
            }
        };
        let negation = self.insert(dual)?;
        self.record_negation(formula, negation);
        Ok(negation)
    }
}
