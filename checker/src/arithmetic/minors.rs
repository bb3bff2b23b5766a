//! Proves the leading minors of a symmetric matrix from their values on a grid.
//!
//! See "Listed minors" in `docs/calculus/polar.md`.

use super::Poly;
use super::grid::{Arrays, Bounds, Grid, Identity};
use super::modular::Field;
use crate::rules::{Fault, Result};
use crate::work::spend;

/// Weights with `2 * sizes[i][j] <= w[i] + w[j]`. Their sum bounds each term of each leading minor.
pub fn weights(sizes: &[Vec<u64>]) -> Vec<u64> {
    let mut weights: Vec<u64> = Vec::new();
    for (i, row) in sizes.iter().enumerate() {
        let mut weight = row[i];
        for (size, &earlier) in row.iter().zip(&weights) {
            weight = weight.max((2 * size).saturating_sub(earlier));
        }
        weights.push(weight);
    }
    weights
}

/// Where a row starts, when a lower triangle is listed row by row.
fn start_of(row: usize) -> usize {
    row * (row + 1) / 2
}

/// Requires that the matrix with this lower triangle has these leading minors, and that none of
/// them vanishes on the grid. There is a minor for each row, and at least one.
pub(crate) fn check(triangle: &[Vec<Poly>], minors: &[Poly]) -> Result<()> {
    let size = triangle.len();
    let grid = Grid::new(&Vec::from_iter(triangle.iter().flatten().chain(minors)))?;
    let (of_entries, of_minors) = grid.measures.split_at(start_of(size));

    // Bounds both the true minors, whose entries count `extra` more, and the listed ones.
    let bound = |measure: fn(&Bounds) -> usize, extra: usize| {
        let mut sizes = Vec::new();
        for row in 0..size {
            let entries = &of_entries[start_of(row)..start_of(row + 1)];
            sizes.push(entries.iter().map(|entry| (measure(entry) + extra) as u64).collect());
        }
        let on_true_minors = weights(&sizes).iter().sum::<u64>() as usize;
        of_minors.iter().map(measure).fold(on_true_minors, Ord::max)
    };
    let total_degree = bound(|of| of.total_degree, 0);
    // A determinant has `size!` terms, which is less than a factor `size` for each row.
    let norm_bits = bound(|of| of.norm_bits, size.ilog2() as usize + 1);
    let degrees = vec![total_degree; grid.variables.len()];
    let bounds = Bounds { degrees, total_degree, norm_bits };

    let cost = size.pow(3) / 6 + 32;
    let holds_at_point = &|field: &Field, values: &mut Arrays| {
        spend([cost])?;
        let mut values: Vec<u64> = values.iter().map(|constant| constant[0]).collect();
        let (entries, listed) = values.split_at_mut(start_of(size));
        Ok(has_minors(field, entries, listed))
    };
    grid.check(&Identity { bounds, holds_at_point, least_cost: cost }, Fault::FalseMinors)
}

/// Gauss's elimination without division. What is left of `triangle` is `scale` times a Schur
/// complement, so a pivot is `scale` times the ratio of two minors. No pivot may be zero.
fn has_minors(field: &Field, triangle: &mut [u64], minors: &[u64]) -> bool {
    let mut scale = field.one;
    let mut previous_minor = field.one;
    let mut minus_column = Vec::new();
    for (k, &minor) in minors.iter().enumerate() {
        let pivot = triangle[start_of(k) + k];
        if pivot == 0 || field.mul(pivot, previous_minor) != field.mul(minor, scale) {
            return false;
        }
        minus_column.clear();
        for row in k + 1..minors.len() {
            let first = triangle[start_of(row) + k];
            minus_column.push(field.neg(first));
            let rest = &mut triangle[start_of(row) + k + 1..];
            for (entry, &minus) in rest.iter_mut().zip(&minus_column) {
                *entry = field.dot(*entry, pivot, first, minus);
            }
        }
        scale = field.mul(scale, pivot);
        previous_minor = minor;
    }
    true
}
