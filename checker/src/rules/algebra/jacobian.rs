//! Jacobian matrices and their minors, for critical points, polar varieties and boundaries.

use std::collections::BTreeMap;

use crate::arithmetic::{Poly, Var};
use crate::work::{Metered, paid, spend};

/// A row for each polynomial, and a column for each variable.
pub fn try_jacobian(polys: &[Poly], vars: &[Var]) -> Metered<Vec<Vec<Poly>>> {
    let gradient = |poly: &Poly| vars.iter().map(|&var| poly.try_derivative(var)).collect();
    paid(polys)?.map(gradient).collect()
}

/// The minors with all the rows, up to their signs, by Laplace's expansion. They are ordered by
/// their lists of columns. One whose every term has an entry that is zero is left out.
pub fn try_maximal_minors(rows: &[Vec<Poly>]) -> Metered<Vec<Poly>> {
    // The minors of the rows so far, by their rising lists of columns.
    let mut minors: BTreeMap<Vec<usize>, Poly> = BTreeMap::from([(Vec::new(), Poly::constant(1))]);
    for row in rows {
        let mut larger = BTreeMap::new();
        for (columns, minor) in minors {
            // Their number is exponential, so each pays for its memory.
            spend([row.len(), 1 << 16])?;
            for (column, entry) in row.iter().enumerate() {
                let Err(place) = columns.binary_search(&column) else {
                    continue;
                };
                if entry.is_zero() {
                    continue;
                }
                let mut wider = columns.clone();
                wider.insert(place, column);
                let signed = if place.is_multiple_of(2) { entry } else { &entry.try_neg()? };
                larger.entry(wider).or_insert(Poly::ZERO).try_add_product(signed, &minor)?;
            }
        }
        minors = larger;
    }
    Ok(minors.into_values().collect())
}
