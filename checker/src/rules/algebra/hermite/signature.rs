//! The sequences from which the signature of a form is read.
//!
//! See "The count" in `docs/calculus/algebra.md`, and "Listed minors" in `polar.md`.

use num_traits::{Signed, Zero};

use crate::arithmetic::{Poly, minors};
use crate::format::Minors;
use crate::rules::{Fault, Result, require};
use crate::work::{Metered, spend};

/// The rescaled form has the listed leading minors, and none of them is zero.
pub fn require_minors(form: &[Vec<Poly>], listed: &Minors) -> Result<()> {
    require(!form.is_empty(), Fault::FalseMinors)?;
    require(listed.minors.len() == form.len(), Fault::FalseMinors)?;
    require(listed.scales.len() >= form.len(), Fault::FalseMinors)?;
    require(!listed.divisor.is_zero(), Fault::FalseMinors)?;
    require(!listed.roots.iter().any(Poly::is_zero), Fault::FalseMinors)?;
    let Some(triangle) = try_rescaled(form, listed)? else {
        // A division is not exact.
        return Err(Fault::FalseMinors);
    };
    let mut claimed = Vec::new();
    for (constant, poly) in &listed.minors {
        claimed.push(poly.try_scaled(constant.value())?);
    }
    minors::check(&triangle, &claimed)
}

/// The lower triangle of G, which has the form's signature where it is regular and no root
/// vanishes. `None` if a row has no scale, or a division is not exact.
pub fn try_rescaled(form: &[Vec<Poly>], by: &Minors) -> Metered<Option<Vec<Vec<Poly>>>> {
    if by.scales.len() < form.len() {
        return Ok(None);
    }
    let divisor = Poly::try_product(&by.roots)?.try_pow(2)?.try_scaled(by.divisor.abs())?;
    let entry = |i: usize, j: usize| {
        let scale = by.scales[i].try_mul(&by.scales[j])?;
        form[i][j].try_mul(&scale)?.try_divide(&divisor)
    };
    (0..form.len()).map(|i| (0..=i).map(|j| entry(i, j)).collect()).collect()
}

/// The leading minors of the negated form, from size 0 and up to positive factors.
pub fn listed_sequence(listed: &Minors) -> Metered<Vec<Poly>> {
    let mut sequence = vec![Poly::constant(1)];
    for (size, (constant, poly)) in (1usize..).zip(&listed.minors) {
        let sign = if size.is_multiple_of(2) { constant.signum() } else { -constant.signum() };
        sequence.push(poly.try_scaled(sign)?);
    }
    Ok(sequence)
}

/// What is expanded of a matrix H.
pub struct Expanded {
    /// The coefficients of `det(T - H)`, by falling degree.
    pub characteristic: Vec<Poly>,
    /// The leading minors of `-H`, by rising size from 0.
    pub minors: Vec<Poly>,
}

/// Berkowitz's method (1984), which needs no division: it extends the characteristic polynomial of
/// each leading block to the next.
pub fn berkowitz(matrix: &[Vec<Poly>]) -> Metered<Expanded> {
    spend([matrix.len(); 4])?;
    let mut characteristic = vec![Poly::constant(1)];
    let mut minors = vec![Poly::constant(1)];
    for (k, row) in matrix.iter().enumerate() {
        // With the block A of size k: 1, -corner, -row * column, -row * A * column, and so on.
        let block = &matrix[..k];
        let mut column: Vec<Poly> =
            block.iter().map(|above| above[k].try_clone()).collect::<Metered<_>>()?;
        let mut series = vec![Poly::constant(1), row[k].try_neg()?];
        for power in 0..k {
            if power > 0 {
                let entries = block.iter().map(|above| Poly::try_dot(above, &column));
                column = entries.collect::<Metered<_>>()?;
            }
            series.push(Poly::try_dot(row, &column)?.try_neg()?);
        }
        let convolution = |i: usize| Poly::try_dot(&characteristic, series[..=i].iter().rev());
        characteristic = (0..k + 2).map(convolution).collect::<Metered<_>>()?;
        minors.push(characteristic[k + 1].try_clone()?);
    }
    Ok(Expanded { characteristic, minors })
}
