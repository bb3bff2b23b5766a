//! Proves the leading minors of a symmetric matrix from their values on a full grid.

use super::grid::{Grid, Measured};
use crate::prelude::*;

/// Weights with `2 * sizes[i][j] <= w[i] + w[j]`. Their sum bounds each term of each leading minor.
pub fn weights(sizes: &[Vec<u64>]) -> Vec<u64> {
    let mut weights: Vec<u64> = Vec::new();
    for (i, row) in sizes.iter().enumerate() {
        let needed = row.iter().zip(&weights).map(|(size, w)| (2 * size).saturating_sub(*w));
        weights.push(needed.fold(row[i], Ord::max));
    }
    weights
}

/// The matrix with this lower triangle has these leading minors, none of them zero.
pub(crate) fn check(triangle: &[Vec<Poly>], minors: &[Poly]) -> Result<()> {
    let mut grid = Grid::new(&triangle.iter().flatten().chain(minors).collect::<Vec<_>>());
    let (size, start) = (triangle.len(), |row: usize| row * (row + 1) / 2);
    let bound = |of: fn(&Measured) -> usize, extra: usize| {
        let row = |i| grid.polys[start(i)..start(i + 1)].iter().map(|f| (of(f) + extra) as u64);
        let rows: Vec<Vec<u64>> = (0..size).map(|i| row(i).collect()).collect();
        let left = weights(&rows).iter().sum::<u64>() as usize;
        grid.polys[start(size)..].iter().map(of).fold(left, Ord::max)
    };
    grid.total_degree = bound(|f| f.total_degree, 0);
    // A determinant has `size!` terms.
    grid.norm_bits = bound(|f| f.norm_bits, size.ilog2() as usize + 1);
    grid.degrees = vec![grid.total_degree; grid.variables.len()];
    let test = |field: &Field, values: &mut [Vec<u64>]| {
        let (entries, claimed) = values.split_at(start(size));
        agree(field, entries.iter().map(|entry| entry[0]).collect(), claimed.iter().map(|c| c[0]))
    };
    grid.check(size.pow(3) / 6 + 32, &test, Fault::FalseMinors)
}

/// Gauss's elimination without division. What is left of `triangle` is `scale` times a Schur
/// complement, so a pivot is `scale` times the ratio of two minors. No pivot may be zero.
fn agree(field: &Field, mut triangle: Vec<u64>, minors: impl Iterator<Item = u64>) -> bool {
    let (mut scale, mut previous, mut column) = (field.one, field.one, Vec::new());
    minors.enumerate().all(|(k, minor)| {
        let (pivot, mut start) = (triangle[k * (k + 3) / 2], (k + 1) * (k + 2) / 2);
        column.clear();
        while let Some(&first) = triangle.get(start + k) {
            column.push(field.neg(first));
            let row = triangle[start + k + 1..].iter_mut().zip(&column);
            row.for_each(|(entry, minus)| *entry = field.dot(*entry, pivot, first, *minus));
            start += k + 1 + column.len();
        }
        let right = pivot != 0 && field.mul(pivot, previous) == field.mul(minor, scale);
        (scale, previous) = (field.mul(scale, pivot), minor);
        right
    })
}
