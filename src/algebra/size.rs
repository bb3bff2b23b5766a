//! The size of a formula once its shared parts are written out.

use certqe_check::language::{Arena, Formula, Node};
use rustc_hash::FxHashMap;

/// The sum of the weights of its nodes, each as often as it occurs.
pub fn weighted(arena: &Arena, formula: Formula, weight: impl Fn(&Node) -> f64) -> f64 {
    let mut sizes = FxHashMap::<Formula, f64>::default();
    for part in arena.subformulas(formula) {
        let node = arena.node(part);
        sizes.insert(part, weight(node) + node.parts().iter().map(|part| sizes[part]).sum::<f64>());
    }
    sizes[&formula]
}

pub fn atoms(arena: &Arena, formula: Formula) -> u64 {
    weighted(arena, formula, |node| node.parts().is_empty().into()) as u64
}
