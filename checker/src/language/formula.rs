//! Formulas in negation normal form, shared in an arena so that equal formulas have equal numbers.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::arithmetic::{Poly, Signs, Var};

/// A polynomial's place in an arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct PolyId(pub u32);

/// A formula's place in an arena. Its parts have smaller numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Formula(pub u32);

impl Formula {
    pub const TRUE: Formula = Formula(0);
    pub const FALSE: Formula = Formula(1);

    pub fn constant(value: bool) -> Formula {
        if value { Formula::TRUE } else { Formula::FALSE }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Connective {
    And,
    Or,
}

impl Connective {
    /// The value of one operand that settles the whole.
    pub fn absorbing(self) -> bool {
        self == Connective::Or
    }

    pub fn dual(self) -> Connective {
        if self == Connective::Or { Connective::And } else { Connective::Or }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Quantifier {
    Exists,
    Forall,
}

impl Quantifier {
    /// The value of one instance that settles the whole.
    pub fn absorbing(self) -> bool {
        self == Quantifier::Exists
    }

    pub fn dual(self) -> Quantifier {
        if self == Quantifier::Exists { Quantifier::Forall } else { Quantifier::Exists }
    }
}

/// `var - root` has one of `signs`, where `root` is the `index`-th distinct real root, from 1,
/// of `poly` in `var`. Where there is no such root, or `poly` vanishes, it has the value `otherwise`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RootAtom {
    pub var: Var,
    pub signs: Signs,
    pub poly: PolyId,
    pub index: u32,
    pub otherwise: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    /// A primitive polynomial, with a positive leading coefficient, has one of these signs.
    Atom(PolyId, Signs),
    Root(RootAtom),
    /// Distinct operands in rising order. `true` and `false` are the empty junctions.
    Junction(Connective, Vec<Formula>),
    /// Distinct variables in rising order, each of them free in the body.
    Quantified(Quantifier, Vec<Var>, Formula),
}

/// A map whose keys are small numbers.
pub type IdMap<K, V> = BTreeMap<K, V>;

type Oracle<'a> = &'a mut dyn FnMut(Formula) -> Option<bool>;
type Values = IdMap<Formula, Option<bool>>;

#[derive(Clone)]
struct Entry {
    node: Node,
    free: Arc<[Var]>,
    quantifier_free: bool,
    depth: usize,
    negation: Option<Formula>,
}

/// The tables of polynomials and formulas. Its constructors keep every formula in normal form.
#[derive(Clone)]
pub struct Arena {
    polys: Vec<(Arc<Poly>, Arc<[Var]>)>,
    poly_ids: HashMap<Arc<Poly>, PolyId>,
    entries: Vec<Entry>,
    ids: HashMap<Node, Formula>,
}

impl Default for Arena {
    fn default() -> Arena {
        let (polys, poly_ids, entries, ids) = Default::default();
        let mut arena = Arena { polys, poly_ids, entries, ids };
        arena.insert(Node::Junction(Connective::And, Vec::new()));
        arena.insert(Node::Junction(Connective::Or, Vec::new()));
        arena
    }
}

impl Arena {
    pub fn poly(&self, id: PolyId) -> &Arc<Poly> {
        &self.polys[id.0 as usize].0
    }

    /// The variables of a polynomial, in rising order.
    pub fn variables(&self, id: PolyId) -> &[Var] {
        &self.polys[id.0 as usize].1
    }

    pub fn node(&self, formula: Formula) -> &Node {
        &self.entries[formula.0 as usize].node
    }

    /// The free variables, in rising order.
    pub fn free(&self, formula: Formula) -> &[Var] {
        &self.entries[formula.0 as usize].free
    }

    pub fn mentions(&self, formula: Formula, var: Var) -> bool {
        self.free(formula).binary_search(&var).is_ok()
    }

    pub fn is_quantifier_free(&self, formula: Formula) -> bool {
        self.entries[formula.0 as usize].quantifier_free
    }

    /// Whether it is built from polynomial atoms alone.
    pub fn is_plain(&self, formula: Formula) -> bool {
        let plain = |part| matches!(self.node(part), Node::Atom(..) | Node::Junction(..));
        self.subformulas(formula).into_iter().all(plain)
    }

    pub fn depth(&self, formula: Formula) -> usize {
        self.entries[formula.0 as usize].depth
    }

    pub fn intern(&mut self, poly: Poly) -> PolyId {
        if let Some(&id) = self.poly_ids.get(&poly) {
            return id;
        }
        let (id, poly) = (PolyId(self.polys.len() as u32), Arc::new(poly));
        self.poly_ids.insert(poly.clone(), id);
        self.polys.push((poly.clone(), poly.variables().into_iter().collect()));
        id
    }

    fn insert(&mut self, node: Node) -> Formula {
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let (id, parts) = (Formula(self.entries.len() as u32), node.parts());
        let free = match &node {
            Node::Atom(poly, _) => self.polys[poly.0 as usize].1.clone(),
            Node::Root(atom) => union([self.variables(atom.poly), &[atom.var]]).into(),
            Node::Junction(..) => union(parts.iter().map(|&part| self.free(part))).into(),
            Node::Quantified(_, vs, body) => {
                self.free(*body).iter().filter(|v| vs.binary_search(v).is_err()).copied().collect()
            }
        };
        let quantifier_free = !matches!(node, Node::Quantified(..))
            && parts.iter().all(|&part| self.is_quantifier_free(part));
        let depth = parts.iter().map(|&part| self.depth(part) + 1).fold(0, Ord::max);
        self.ids.insert(node.clone(), id);
        self.entries.push(Entry { node, free, quantifier_free, depth, negation: None });
        id
    }

    /// The formula that means what `node` says, in normal form.
    pub fn build(&mut self, node: Node) -> Formula {
        match node {
            Node::Atom(..) if self.ids.contains_key(&node) => self.insert(node),
            Node::Atom(poly, signs) => self.atom(Poly::clone(self.poly(poly)), signs),
            Node::Root(_) => self.insert(node),
            Node::Junction(connective, parts) => self.junction(connective, parts),
            Node::Quantified(quantifier, vars, body) => self.quantify(quantifier, &vars, body),
        }
    }

    /// `poly` has one of `signs`.
    pub fn atom(&mut self, poly: Poly, signs: Signs) -> Formula {
        let possible = poly.as_constant().map_or(Signs::Any, Signs::of);
        if let Some(value) = possible.satisfies(signs) {
            return Formula::constant(value);
        }
        let (poly, ratio) = poly.normalise();
        let poly = self.intern(poly);
        self.insert(Node::Atom(poly, signs * ratio))
    }

    pub fn junction(&mut self, kind: Connective, of: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat = Vec::new();
        of.into_iter().for_each(|part| flat.extend(self.operands(kind, &part)));
        flat.sort_unstable();
        flat.dedup();
        match (&flat[..], Formula::constant(kind.absorbing())) {
            (&[only], _) => only,
            (_, absorbing) if flat.contains(&absorbing) => absorbing,
            _ => self.insert(Node::Junction(kind, flat)),
        }
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        self.junction(Connective::And, parts)
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        self.junction(Connective::Or, parts)
    }

    /// The formula as a list of conjuncts, or of disjuncts.
    pub fn operands<'a>(&'a self, connective: Connective, formula: &'a Formula) -> &'a [Formula] {
        match self.node(*formula) {
            Node::Junction(own, parts) if *own == connective => parts,
            _ => std::slice::from_ref(formula),
        }
    }

    /// Binds those of `vars` that are free in `body`, in one block with a like quantifier.
    pub fn quantify(&mut self, quantifier: Quantifier, vars: &[Var], body: Formula) -> Formula {
        let used: Vec<Var> = vars.iter().copied().filter(|&v| self.mentions(body, v)).collect();
        let (inner, body) = match self.node(body) {
            _ if used.is_empty() => return body,
            Node::Quantified(own, inner, body) if *own == quantifier => (&inner[..], *body),
            _ => (&[][..], body),
        };
        self.insert(Node::Quantified(quantifier, union([inner, &used]), body))
    }

    pub fn exists(&mut self, vars: &[Var], body: Formula) -> Formula {
        self.quantify(Quantifier::Exists, vars, body)
    }

    pub fn not(&mut self, formula: Formula) -> Formula {
        if let Some(known) = self.entries[formula.0 as usize].negation {
            return known;
        }
        let negation = match self.node(formula).clone() {
            Node::Atom(poly, signs) => Node::Atom(poly, !signs),
            Node::Root(atom @ RootAtom { signs, otherwise, .. }) => {
                Node::Root(RootAtom { signs: !signs, otherwise: !otherwise, ..atom })
            }
            Node::Junction(connective, parts) => {
                let parts: BTreeSet<Formula> = parts.iter().map(|&part| self.not(part)).collect();
                Node::Junction(connective.dual(), parts.into_iter().collect())
            }
            Node::Quantified(q, vars, body) => Node::Quantified(q.dual(), vars, self.not(body)),
        };
        let negation = self.insert(negation);
        self.entries[formula.0 as usize].negation = Some(negation);
        self.entries[negation.0 as usize].negation = Some(formula);
        negation
    }

    /// The formula and all its parts, each once, parts first.
    pub fn subformulas(&self, formula: Formula) -> BTreeSet<Formula> {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![formula]);
        while let Some(next) = pending.pop() {
            if seen.insert(next) {
                pending.extend(self.node(next).parts());
            }
        }
        seen
    }

    /// Rebuilds a formula with `image` in place of each atom. It does not look at binders.
    pub fn map_atoms<E>(
        &mut self,
        formula: Formula,
        mut image: impl FnMut(&mut Arena, Formula) -> Result<Formula, E>,
    ) -> Result<Formula, E> {
        let mut images = IdMap::default();
        for part in self.subformulas(formula) {
            let new = match self.node(part).clone() {
                Node::Atom(..) | Node::Root(_) => image(self, part)?,
                Node::Junction(kind, parts) => self.junction(kind, parts.iter().map(|p| images[p])),
                Node::Quantified(kind, vars, body) => self.quantify(kind, &vars, images[&body]),
            };
            images.insert(part, new);
        }
        Ok(images[&formula])
    }

    /// Kleene's three-valued evaluation. `known` is asked about all that operands do not settle.
    pub fn evaluate(&self, formula: Formula, known: Oracle) -> Option<bool> {
        self.kleene(formula, known, &mut IdMap::default())
    }

    fn kleene(&self, formula: Formula, known: Oracle, done: &mut Values) -> Option<bool> {
        let Node::Junction(connective, parts) = self.node(formula) else { return known(formula) };
        if let Some(&value) = done.get(&formula) {
            return value;
        }
        let (absorbing, mut total) = (connective.absorbing(), true);
        let values = parts.iter().map(|&part| self.kleene(part, known, done));
        let absorbed = values.inspect(|v| total &= v.is_some()).any(|v| v == Some(absorbing));
        let value = if absorbed || total { Some(absorbed == absorbing) } else { known(formula) };
        done.insert(formula, value);
        value
    }
}

impl Node {
    /// The immediate subformulas.
    pub fn parts(&self) -> &[Formula] {
        match self {
            Node::Atom(..) | Node::Root(_) => &[],
            Node::Junction(_, parts) => parts,
            Node::Quantified(_, _, body) => std::slice::from_ref(body),
        }
    }

    /// The polynomial of an atom.
    pub fn poly(&self) -> Option<PolyId> {
        let (Node::Atom(poly, _) | Node::Root(RootAtom { poly, .. })) = *self else { return None };
        Some(poly)
    }
}

fn union<'a>(lists: impl IntoIterator<Item = &'a [Var]>) -> Vec<Var> {
    let mut all: Vec<Var> = lists.into_iter().flatten().copied().collect();
    all.sort_unstable();
    all.dedup();
    all
}
