//! The order of the levels fits the problem's prefix. See "Data" in `docs/calculus/cells.md`.

use std::collections::BTreeSet;

use crate::arithmetic::Var;
use crate::format::Cells;
use crate::language::{Arena, Formula, Node, Quantifier};
use crate::limits::MAX_NESTING;
use crate::rules::{Fault, Result, require};
use crate::work::paid;

/// A problem, taken apart.
pub struct Prenex {
    /// The quantifier of each level; none at the free ones.
    pub quantifiers: Vec<Option<Quantifier>>,
    pub matrix: Formula,
}

pub fn prenex(arena: &Arena, proof: &Cells) -> Result<Prenex> {
    let mut blocks = Vec::new();
    let mut matrix = proof.problem;
    while let Node::Quantified(quantifier, vars, body) = arena.node(matrix) {
        blocks.push((*quantifier, paid(vars)?.copied().collect::<BTreeSet<Var>>()));
        matrix = *body;
    }
    require(arena.is_quantifier_free(matrix), Fault::QuantifierLeft)?;
    require(arena.is_quantifier_free(proof.answer), Fault::QuantifierLeft)?;
    require(arena.is_quantifier_free(proof.assumption), Fault::QuantifierLeft)?;
    require(proof.order.len() <= MAX_NESTING, Fault::TooDeep)?;
    require(set_of(&proof.order).len() == proof.order.len(), Fault::BadOrder)?;

    // The order ends with the blocks. They are taken off it from the innermost.
    let mut quantifiers = vec![None; proof.order.len()];
    let mut end = proof.order.len();
    for (quantifier, vars) in blocks.into_iter().rev() {
        require(vars.len() <= end, Fault::BadOrder)?;
        let start = end - vars.len();
        require(set_of(&proof.order[start..end]) == vars, Fault::BadOrder)?;
        quantifiers[start..end].fill(Some(quantifier));
        end = start;
    }

    let free = set_of(&proof.order[..end]);
    for formula in [proof.problem, proof.answer, proof.assumption] {
        require(arena.free(formula).iter().all(|var| free.contains(var)), Fault::BadOrder)?;
    }
    Ok(Prenex { quantifiers, matrix })
}

fn set_of(vars: &[Var]) -> BTreeSet<Var> {
    vars.iter().copied().collect()
}
