//! Carries formulas from one table to another.

use certqe_check::arithmetic::Poly;
use certqe_check::language::{Arena, Formula, IdMap, Node, PolyId, RootAtom};

/// The same node over other tables.
pub fn renumbered(
    node: &Node,
    poly: impl FnOnce(PolyId) -> PolyId,
    part: impl Fn(Formula) -> Formula,
) -> Node {
    match node {
        Node::Atom(id, signs) => Node::Atom(poly(*id), *signs),
        Node::Root(atom) => Node::Root(RootAtom { poly: poly(atom.poly), ..*atom }),
        Node::Junction(kind, parts) => {
            Node::Junction(*kind, parts.iter().copied().map(part).collect())
        }
        Node::Quantified(kind, vars, body) => Node::Quantified(*kind, vars.clone(), part(*body)),
    }
}

/// Copies a formula of `source` into `target`.
pub fn import(target: &mut Arena, source: &Arena, formula: Formula) -> Formula {
    let mut images = IdMap::default();
    for part in source.subformulas(formula) {
        let poly = |id| target.intern(Poly::clone(source.poly(id)));
        let node = renumbered(source.node(part), poly, |part| images[&part]);
        images.insert(part, target.build(node));
    }
    images[&formula]
}
