//! The tables of polynomials and formulas, and what can be read from them at once.

use std::collections::HashMap;
use std::slice;
use std::sync::Arc;

use super::{Connective, Formula, Node, PolyId};
use crate::arithmetic::{Poly, Var};
use crate::work::{Metered, paid, spend};

/// The tables of polynomials and formulas. Its constructors keep every formula in normal form.
///
/// A method whose name starts with `try_` charges its work.
#[derive(Clone)]
pub struct Arena {
    polys: Vec<PolyEntry>,
    poly_ids: HashMap<Arc<Poly>, PolyId>,
    entries: Vec<Entry>,
    ids: HashMap<Node, Formula>,
}

#[derive(Clone)]
struct PolyEntry {
    poly: Arc<Poly>,
    variables: Arc<[Var]>,
}

#[derive(Clone)]
struct Entry {
    node: Node,
    free: Arc<[Var]>,
    quantifier_free: bool,
    depth: usize,
    negation: Option<Formula>,
}

/// It has `true` and `false`.
impl Default for Arena {
    fn default() -> Arena {
        let mut arena = Arena {
            polys: Vec::new(),
            poly_ids: HashMap::new(),
            entries: Vec::new(),
            ids: HashMap::new(),
        };
        arena.push(Node::Junction(Connective::And, Vec::new()), Arc::default());
        arena.push(Node::Junction(Connective::Or, Vec::new()), Arc::default());
        arena
    }
}

impl Arena {
    pub fn poly(&self, id: PolyId) -> &Arc<Poly> {
        &self.polys[id.index()].poly
    }

    /// The variables of a polynomial, in rising order.
    pub fn variables(&self, id: PolyId) -> &[Var] {
        &self.polys[id.index()].variables
    }

    pub fn node(&self, formula: Formula) -> &Node {
        &self.entries[formula.index()].node
    }

    /// The free variables, in rising order.
    pub fn free(&self, formula: Formula) -> &[Var] {
        &self.entries[formula.index()].free
    }

    /// Whether `var` is free in the formula.
    pub fn mentions(&self, formula: Formula, var: Var) -> bool {
        self.free(formula).binary_search(&var).is_ok()
    }

    pub fn is_quantifier_free(&self, formula: Formula) -> bool {
        self.entries[formula.index()].quantifier_free
    }

    pub fn depth(&self, formula: Formula) -> usize {
        self.entries[formula.index()].depth
    }

    /// The formula as a list of conjuncts, or of disjuncts, in rising order.
    pub fn operands<'a>(&'a self, connective: Connective, formula: &'a Formula) -> &'a [Formula] {
        match self.node(*formula) {
            Node::Junction(own, parts) if *own == connective => parts,
            _ => slice::from_ref(formula),
        }
    }

    pub(crate) fn conjuncts<'a>(&'a self, formula: &'a Formula) -> &'a [Formula] {
        self.operands(Connective::And, formula)
    }

    pub(crate) fn try_intern(&mut self, poly: Poly) -> Metered<PolyId> {
        if let Some(&id) = self.poly_ids.get(&poly) {
            return Ok(id);
        }
        let id = PolyId(self.polys.len() as u32);
        let variables = poly.try_variables()?.into_iter().collect();
        let poly = Arc::new(poly);
        self.poly_ids.insert(poly.clone(), id);
        self.polys.push(PolyEntry { poly, variables });
        Ok(id)
    }

    pub(super) fn find(&self, node: &Node) -> Option<Formula> {
        self.ids.get(node).copied()
    }

    /// The number of a node, which must be in normal form.
    pub(super) fn insert(&mut self, node: Node) -> Metered<Formula> {
        spend([32])?;
        if let Some(formula) = self.find(&node) {
            return Ok(formula);
        }
        let free = match &node {
            Node::Atom(poly, _) => self.polys[poly.index()].variables.clone(),
            Node::Root(atom) => union([self.variables(atom.poly), &[atom.var]])?.into(),
            Node::Junction(_, parts) => union(parts.iter().map(|&part| self.free(part)))?.into(),
            Node::Quantified(_, bound, body) => {
                let inside = paid(self.free(*body))?;
                inside.filter(|var| bound.binary_search(var).is_err()).copied().collect()
            }
        };
        Ok(self.push(node, free))
    }

    fn push(&mut self, node: Node, free: Arc<[Var]>) -> Formula {
        let formula = Formula(self.entries.len() as u32);
        let parts = node.parts();
        let quantifier_free = !matches!(node, Node::Quantified(..))
            && parts.iter().all(|&part| self.is_quantifier_free(part));
        let depth = parts.iter().map(|&part| self.depth(part) + 1).max().unwrap_or(0);
        self.ids.insert(node.clone(), formula);
        self.entries.push(Entry { node, free, quantifier_free, depth, negation: None });
        formula
    }

    pub(super) fn known_negation(&self, formula: Formula) -> Option<Formula> {
        self.entries[formula.index()].negation
    }

    pub(super) fn record_negation(&mut self, formula: Formula, negation: Formula) {
        self.entries[formula.index()].negation = Some(negation);
        self.entries[negation.index()].negation = Some(formula);
    }
}

/// The members of all the lists, each once, in rising order.
pub(super) fn union<'a, T: Copy + Ord + 'a>(
    lists: impl IntoIterator<Item = &'a [T]>,
) -> Metered<Vec<T>> {
    let mut all = Vec::new();
    for list in lists {
        spend([list.len() + 1, 8])?;
        all.extend_from_slice(list);
    }
    all.sort_unstable();
    all.dedup();
    Ok(all)
}
