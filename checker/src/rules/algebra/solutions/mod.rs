//! The rule of finite systems: a list has as many distinct complex solutions as there can be.
//!
//! See "Finite systems" in `docs/calculus/algebra.md`. `bound` has "At most n", `values` that the
//! list solves the system, and `boxes` its real points.

mod bound;
mod boxes;
mod values;

use crate::arithmetic::Var;
use crate::format::{Solutions, Value};
use crate::rules::{Fault, Result, require};

/// The variable of the eliminant and the numerators.
const T: Var = 0;

/// The real solutions of the system in `vars` are distinct points, one for each listed box.
pub fn solutions(vars: &[Var], data: &Solutions) -> Result<()> {
    require(data.form.try_is_in(vars)?, Fault::BadValues)?;
    require(data.eliminant.try_is_in(&[T])?, Fault::BadValues)?;
    require(!data.eliminant.is_zero(), Fault::BadValues)?;
    for Value(_, numerator, _) in &data.values {
        require(numerator.try_is_in(&[T])?, Fault::BadValues)?;
    }

    let n = data.eliminant.outer_degree(T);
    bound::require_at_most(n, vars, data)?;
    if n == 0 {
        return require(data.points.is_empty(), Fault::NotInBox { point: 0 });
    }
    values::require_simple_roots(&data.eliminant)?;
    values::require_solved(vars, data)?;
    boxes::require_real_points(data, &data.values[..vars.len()])
}
