//! Proves a resultant from its values on a grid. See "Resultants" in `docs/calculus/cells.md`.

use super::Poly;
use super::grid::{Arrays, Bounds, Grid, Identity};
use super::modular::{Field, Fraction};
use crate::rules::{Fault, Result};
use crate::work::spend;

/// A factor of a product.
#[derive(Clone, Copy)]
pub struct Power<'a> {
    pub base: &'a Poly,
    pub exponent: u32,
}

/// Requires that the resultant of `p` and `q` in the main variable of `p` is the product of
/// `powers`. `q` may have no greater variable, and the powers only smaller ones.
pub fn check(p: &Poly, q: &Poly, powers: &[Power], fault: Fault) -> Result<()> {
    let mut polys = vec![p, q];
    polys.extend(powers.iter().map(|power| power.base));
    let grid = Grid::new(&polys)?;
    let main_axis = grid.variables.len().checked_sub(1).ok_or(Fault::Misplaced)?;
    let of_p = &grid.measures[0];
    let of_q = &grid.measures[1];
    let of_factors = &grid.measures[2..];
    let m = of_p.degrees[main_axis];
    let n = of_q.degrees[main_axis];

    // The two columns of the table of bounds. A term of the determinant takes n entries from p and
    // m from q. Norms multiply, so their lengths add up as degrees do.
    let resultant = |size: &dyn Fn(&Bounds) -> usize| n * size(of_p) + m * size(of_q);
    let product = |size: &dyn Fn(&Bounds) -> usize| {
        let factors = of_factors.iter().zip(powers);
        let shares = factors.map(|(of, power)| size(of).saturating_mul(power.exponent as usize));
        shares.fold(0, usize::saturating_add)
    };
    let both = |size: &dyn Fn(&Bounds) -> usize| resultant(size).max(product(size));
    let total_degree = Ord::max(
        resultant(&|of| of.total_degree).saturating_sub(m * n),
        product(&|of| of.total_degree),
    );
    let degree = |axis: usize| both(&|of| of.degrees[axis]).min(total_degree);
    let degrees = (0..main_axis).map(degree).collect();
    let bounds = Bounds { degrees, total_degree, norm_bits: both(&|of| of.norm_bits) };

    let holds_at_point = &|field: &Field, values: &mut Arrays| {
        spend([(m * m + n * n) / 2 + 32])?;
        let [p, q, factors @ ..] = values else {
            return Ok(false);
        };
        let Fraction { numerator, denominator } = field.sylvester(p, q);
        let mut expected = denominator;
        for (factor, power) in factors.iter().zip(powers) {
            expected = field.mul(expected, field.pow(factor[0], power.exponent.into()));
        }
        Ok(numerator == expected)
    };
    grid.check(&Identity { bounds, holds_at_point, least_cost: m * n + 32 }, fault)
}
