//! "At most n": a bound on the number of distinct complex solutions.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_traits::One;

use crate::arithmetic::integer::gcd;
use crate::arithmetic::{Poly, Var, degree_in};
use crate::format::{Multiple, Solutions};
use crate::rules::algebra::ideal::{defect, members, require_member};
use crate::rules::algebra::quotient::Algebra;
use crate::rules::{Fault, Result, require};
use crate::tasks;
use crate::work::{Metered, paid, spend};

/// The exponents of a monomial, from the last variable to the first.
type Exponents = Vec<usize>;

/// The system has at most `n` distinct complex solutions.
pub fn require_at_most(n: usize, vars: &[Var], data: &Solutions) -> Result<()> {
    let nu = match &data.multiple {
        Some(multiple) => independent_nilpotents(vars, &data.system, multiple)?,
        None => 0,
    };
    let members = members(&data.system, &data.lines);
    require_lines(vars, data, &members)?;
    let mut leading = Vec::new();
    for member in members {
        if let Some((exponents, coefficient)) = leading_term(member, vars)?
            && gcd(&coefficient, &data.modulus)?.is_one()
        {
            // An exponent that is kept is charged far more than its time, for its memory.
            spend([vars.len(), 1 << 10])?;
            leading.push(exponents);
        }
    }
    require(staircase_is_within(n + nu, &leading, vars.len())?, Fault::SolutionsLeftOut)
}

/// Each line holds: exactly, or modulo the modulus and without a fall in degree.
fn require_lines(vars: &[Var], data: &Solutions, members: &[&Poly]) -> Result<()> {
    require(*data.modulus > BigInt::one(), Fault::BadValues)?;
    let mut degrees = Vec::new();
    for member in members {
        require(member.try_is_in(vars)?, Fault::BadValues)?;
        degrees.push(member.try_total_degree(vars)?);
    }
    for (_, cofactor) in data.lines.iter().flat_map(|line| &line.cofactors) {
        require(cofactor.try_is_in(vars)?, Fault::BadValues)?;
    }
    let modulus = Poly::constant(data.modulus.value());
    tasks::duties(data.lines.len(), |identity| {
        let line = &data.lines[identity];
        let own_place = data.system.len() + identity;
        let earlier = &members[..own_place];
        if identity < data.exact as usize {
            return require_member(line, earlier, identity);
        }
        let holds = defect(line, earlier)?.try_is_multiple_of(&modulus)?;
        require(holds, Fault::FalseIdentity { identity })?;
        require(line.scale.is_empty(), Fault::FalseIdentity { identity })?;
        for (place, cofactor) in &line.cofactors {
            let degree = cofactor.try_total_degree(vars)? + degrees[*place as usize];
            require(degree <= degrees[own_place], Fault::DegreeFall { identity })?;
        }
        Ok(())
    })
}

/// ν, a lower bound on the dimension of the nilradical, which is the kernel of the trace form.
fn independent_nilpotents(vars: &[Var], system: &[Poly], multiple: &Multiple) -> Result<usize> {
    let Multiple { algebra: data, nilpotents } = multiple;
    let algebra = Algebra::new(data)?;
    require(data.vars == vars, Fault::NotAnAlgebra)?;
    let entries = data.matrices.iter().flatten().flatten();
    for poly in entries.chain(&data.denominator).chain(&data.basis).chain(nilpotents) {
        require(poly.try_is_in(vars)?, Fault::NotAnAlgebra)?;
    }
    require(!data.denominator.iter().any(Poly::is_zero), Fault::NotAnAlgebra)?;

    require(all_zero(&algebra.conditions()?), Fault::NotTheQuotient)?;
    for equation in system {
        require(all_zero(&algebra.residue(equation)?), Fault::NotTheQuotient)?;
    }

    // Vectors whose last entries that are not zero stand in different places are independent.
    let trace = algebra.trace()?;
    let mut last_places = BTreeSet::new();
    for nilpotent in nilpotents {
        require(all_zero(&algebra.multiplied(&trace, nilpotent)?), Fault::NotNilpotent)?;
        if let Some(last) = algebra.residue(nilpotent)?.iter().rposition(|entry| !entry.is_zero()) {
            last_places.insert(last);
        }
    }
    Ok(last_places.len())
}

fn all_zero(polys: &[Poly]) -> bool {
    polys.iter().all(Poly::is_zero)
}

/// The greatest term in the graded reverse lexicographic order. The polynomial is in `vars`.
fn leading_term(poly: &Poly, vars: &[Var]) -> Metered<Option<(Exponents, BigInt)>> {
    let mut greatest = None;
    for (coefficient, powers) in poly.try_terms()? {
        let exponents = vars.iter().rev().map(|&var| degree_in(&powers, &[var]));
        let exponents: Exponents = exponents.collect::<Metered<_>>()?;
        let degree: usize = exponents.iter().sum();
        greatest = greatest.max(Some((degree, Reverse(exponents), coefficient)));
    }
    Ok(greatest.map(|(_, Reverse(exponents), coefficient)| (exponents, coefficient)))
}

/// Whether at most `most` monomials in `width` variables are multiples of none of `leading`.
fn staircase_is_within(most: usize, leading: &[Exponents], width: usize) -> Metered<bool> {
    spend([most, width, width, 1 << 10])?;
    let mut found = BTreeSet::new();
    let mut pending = vec![vec![0; width]];
    while let Some(monomial) = pending.pop() {
        spend([leading.len(), width + 1])?;
        let divides = |lead: &Exponents| lead.iter().zip(&monomial).all(|(own, its)| own <= its);
        if leading.iter().any(divides) || found.contains(&monomial) {
            continue;
        }
        if found.len() == most {
            return Ok(false);
        }
        for place in paid(0..width)? {
            let mut above = monomial.clone();
            above[place] += 1;
            pending.push(above);
        }
        found.insert(monomial);
    }
    Ok(true)
}
