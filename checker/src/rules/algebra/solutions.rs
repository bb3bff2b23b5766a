//! The rule of finite systems: a list has as many distinct complex solutions as there can be.

use std::cmp::Reverse;

use super::{ideal::*, quotient::Algebra};
use crate::prelude::*;
use crate::rules::cells::{count::descartes, sample::Sample};

/// How many primes are tried on the discriminant.
const ATTEMPTS: usize = 64;

/// The real solutions of the system in `vars` are distinct points, one for each listed box.
pub(crate) fn solutions(vars: &[Var], data: &Solutions) -> Result<()> {
    let (eliminant, size) = (&data.eliminant, data.eliminant.degree(0));
    let dense = data.values.iter().map(|value| &value.1).chain([eliminant]).all(|f| f.is_in(&[0]));
    require(dense && !eliminant.is_zero() && data.form.is_in(vars), Fault::BadValues)?;
    let excess = data.multiple.as_ref().map_or(Ok(0), |part| excess(vars, &data.system, part))?;
    let leading = leading_monomials(vars, data)?;
    spend([size + excess, vars.len(), vars.len(), 1 << 10])?;
    require(staircase(&leading, vars.len(), size + excess), Fault::SolutionsLeftOut)?;
    if size == 0 {
        return require(data.points.is_empty(), Fault::NotInBox { point: 0 });
    }
    spend([size, size, ATTEMPTS])?;
    let slope = eliminant.derivative(0);
    let reduce = |f: &Field, poly| integers(poly).map(|c| f.integer(c)).collect::<Vec<_>>();
    let resultant = |f: &Field| f.sylvester(&mut reduce(f, eliminant), &mut reduce(f, &slope)).0;
    require(Field::distinct(ATTEMPTS)?.iter().any(|f| resultant(f) != 0), Fault::NotDistinct)?;
    substitution(vars, data)?;

    require(data.points.is_sorted_by(|a, b| a.root.1 <= b.root.0), Fault::Disorder)?;
    tasks::duties(data.points.len(), |point| {
        let inside = encloses(&data.points[point], eliminant, &data.values[..vars.len()])?;
        require(inside, Fault::NotInBox { point })
    })?;
    let complete = || descartes(&mut Sample::default(), eliminant, &data.cuts, data.points.len());
    tasks::duty(0, || require(complete()?, Fault::SolutionsLeftOut))
}

/// A lower bound on the dimension of the nilradical: the kernel of the trace form.
fn excess(vars: &[Var], system: &[Poly], part: &Multiple) -> Result<usize> {
    let (algebra, data) = (Algebra::new(&part.algebra)?, &part.algebra);
    let entries = data.matrices.iter().flatten().flatten().chain(&data.denominator);
    let closed = entries.chain(&data.basis).chain(&part.nilpotents).all(|poly| poly.is_in(vars));
    let regular = !data.denominator.iter().any(Poly::is_zero);
    require(data.vars == vars && closed && regular, Fault::NotAnAlgebra)?;
    let residues = system.iter().flat_map(|poly| algebra.residue(poly));
    require(residues.chain(algebra.conditions()).all(|r| r.is_zero()), Fault::NotTheQuotient)?;
    let (mut ends, trace) = (BTreeSet::new(), algebra.trace());
    for poly in &part.nilpotents {
        let traces = algebra.shifted(&[(poly, &trace)]).concat();
        require(traces.iter().all(Poly::is_zero), Fault::NotNilpotent)?;
        ends.extend(algebra.residue(poly).iter().rposition(|entry| !entry.is_zero()));
    }
    Ok(ends.len())
}

/// The coefficients of a polynomial in variable 0.
fn integers(poly: &Poly) -> impl Iterator<Item = &BigInt> {
    poly.outer(0).iter().filter_map(Poly::as_constant)
}

/// Checks the lines. Returns the members' leading exponents, in the graded reverse lexicographic
/// order, where the coefficient is a unit modulo the modulus.
fn leading_monomials(vars: &[Var], data: &Solutions) -> Result<Vec<Vec<usize>>> {
    let (members, modulus) = (members(&data.system, &data.lines), &data.modulus.0);
    let degree = |poly: &Poly| poly.total_degree(vars);
    let degrees: Vec<usize> = members.iter().copied().map(degree).collect();
    let cofactors = data.lines.iter().flat_map(|line| &line.cofactors).map(|cofactor| &cofactor.1);
    let known = members.iter().copied().chain(cofactors).all(|poly| poly.is_in(vars));
    require(known && *modulus > BigInt::one(), Fault::BadValues)?;
    tasks::duties(data.lines.len(), |identity| {
        let (line, place) = (&data.lines[identity], data.system.len() + identity);
        if identity < data.exact as usize {
            return member(line, &members[..place], identity);
        }
        let multiple = defect(line, &members[..place])?.divide(&Poly::constant(modulus.clone()));
        require(multiple.is_some() && line.scale.is_empty(), Fault::FalseIdentity { identity })?;
        let fits = |(i, c): &(u32, Poly)| degree(c) + degrees[*i as usize] <= degrees[place];
        require(line.cofactors.iter().all(fits), Fault::DegreeFall { identity })
    })?;
    let keyed = |term: Term| {
        let exponents: Vec<usize> = vars.iter().rev().map(|&v| term_degree(&term, &[v])).collect();
        (term_degree(&term, vars), Reverse(exponents), term.0)
    };
    let leading = members.iter().filter_map(|member| member.terms().into_iter().map(keyed).max());
    Ok(leading.filter(|term| term.2.gcd(modulus).is_one()).map(|term| term.1.0).collect())
}

/// Whether at most `most` monomials are multiples of none of `leading`.
fn staircase(leading: &[Vec<usize>], width: usize, most: usize) -> bool {
    let (mut found, mut pending) = (BTreeSet::new(), vec![vec![0; width]]);
    while let Some(monomial) = pending.pop().filter(|_| found.len() <= most) {
        let divides = |lead: &Vec<usize>| lead.iter().zip(&monomial).all(|(l, m)| l <= m);
        if !leading.iter().any(divides) && found.insert(monomial.clone()) {
            let above = |var| (0..width).map(|v| monomial[v] + usize::from(v == var)).collect();
            pending.extend((0..width).map(above));
        }
    }
    found.len() <= most
}

/// At each root of the eliminant, the values solve the system, and give the form that root.
fn substitution(vars: &[Var], data: &Solutions) -> Result<()> {
    let (one, derivative) = (Poly::constant(1), data.eliminant.derivative(0));
    let listed = data.values.iter().take(vars.len()).map(|value| value.0.clone());
    require(listed.eq(vars.iter().map(|&var| Poly::variable(var))), Fault::BadValues)?;
    let mut table = HashMap::from([(&one, (&derivative, BigInt::one()))]);
    for Value(monomial, numerator, scale) in &data.values {
        let new = table.insert(monomial, (numerator, scale.0.clone())).is_none();
        require(new && scale.0.is_positive(), Fault::BadValues)?;
    }
    let value = |monomial: &Poly| table.get(monomial).ok_or(Fault::BadValues);
    let vanishes = |poly: Poly| poly.divide(&data.eliminant).is_some();
    // Products are listed, not computed, because reducing one would need an inverse.
    let products = &data.values[vars.len()..];
    tasks::duties(products.len(), |place| {
        let Value(monomial, numerator, scale) = &products[place];
        let var = Poly::variable(monomial.main_variable().ok_or(Fault::BadValues)?);
        let (a, b) = (value(&var)?, value(&monomial.divide(&var).ok_or(Fault::BadValues)?)?);
        let (below, common) = (&a.1 * &b.1, scale.0.gcd(&(&a.1 * &b.1)));
        let left = &a.0.scaled(&scale.0 / &common) * b.0;
        let difference = left.plus(&derivative.scaled(-below / common), numerator);
        require(vanishes(difference), Fault::NotASolution)
    })?;
    // The value of `poly`, less `expected`, vanishes.
    let equals = |poly: &Poly, expected: Poly| {
        let (mut sum, mut below) = (-&(&expected * &derivative), BigInt::one());
        for (coefficient, powers) in poly.terms() {
            let (numerator, scale) = value(&Poly::from_terms([(BigInt::one(), powers)]))?;
            let common = below.lcm(scale);
            sum = sum.scaled(&common / below) + &numerator.scaled(coefficient * (&common / scale));
            below = common;
        }
        Ok(vanishes(sum))
    };
    let solves = |i: usize| require(equals(&data.system[i], Poly::ZERO)?, Fault::NotASolution);
    tasks::duties(data.system.len(), solves)?;
    require(equals(&data.form, Poly::variable(0))?, Fault::NotDistinct)
}

/// The eliminant changes its sign over the point's root, and there the values stay in its box.
fn encloses(point: &RealPoint, eliminant: &Poly, values: &[Value]) -> Result<bool> {
    let (low, high) = &point.root;
    let bits = 2 * low.bits().max(high.bits()) + 64;
    let over = |poly: &Poly, low: &Rational, high: &Rational| {
        spend([poly.degree(0), bits, 16])?;
        let coefficients: Vec<Ball> = integers(poly).map(|c| Ball::exact(c << bits)).collect();
        Ball::horner(&coefficients, &Ball::enclosing(low, high, bits), bits)
    };
    let slope = over(&eliminant.derivative(0), low, high)?;
    let mut inside = low < high && point.coordinates.len() == values.len();
    for (Value(_, numerator, scale), (from, to)) in values.iter().zip(&point.coordinates) {
        let value = over(numerator, low, high)?;
        let side = |end: &Rational| {
            let mut difference = value.scaled(end.denom());
            difference.add(&slope.scaled(&-(end.numer() * &scale.0)));
            difference.sign()
        };
        inside &= from < to && side(from) * side(to) == Signs::Lt;
    }
    let sign = |end| over(eliminant, end, end).map(|value| value.sign());
    Ok(inside && sign(low)? * sign(high)? == Signs::Lt)
}
