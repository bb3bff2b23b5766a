//! Removes from a critical ideal the components on which a product of inequalities vanishes.

use std::slice;

use super::Block;
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::MPoly;
use crate::algebra::groebner::{Ideal, Order};

/// Few polynomials that extend an ideal to its quotient by `poly`. None if that is the ideal.
///
/// The quotient is the second coordinate of the pairs `(p, 0)` and `(poly, 1)`, where they combine
/// to zero in the first. That is several times quicker than Rabinowitsch's trick, and a saturation
/// can stop at the first power that is enough.
pub fn quotient(
    block: &Block,
    generators: &[MPoly],
    poly: &MPoly,
    budget: &mut Budget,
) -> Result<Vec<MPoly>, Stop> {
    let (ring, variables) = (block.embedding.ring, block.variables());
    let spare = [variables.len(), variables.len() + 1];
    let [first, second] = spare.map(|var| ring.variable(var));
    let mut pairs =
        vec![&(poly * &first) + &second, &first * &first, &first * &second, second.pow(2)];
    pairs.extend(generators.iter().flat_map(|p| [p * &first, p * &second]));
    let order = Order::blocks(&[&spare, &variables]);
    let mut basis = Ideal::new(ring, pairs, &order, budget)?.eliminant(1, budget)?;
    basis.retain(|pair| pair.degree(spare[1]) == 1);

    // Each member needs a proof, so those that follow from lower ones are left out.
    let mut grown = block.ideal(generators.to_vec(), budget)?;
    for member in basis.iter().map(|pair| pair.coefficient(spare[1], 1).normalised()) {
        if !grown.contains(slice::from_ref(&member), budget)?[0] {
            grown = block.ideal([grown.generators, vec![member]].concat(), budget)?;
        }
    }
    Ok(grown.generators.split_off(generators.len()))
}
