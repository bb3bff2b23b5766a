//! The rule of polar varieties: in Noether position, a real algebraic set that is not empty has a
//! point on one of finitely many finite systems (Safey El Din and Schost, 2003).
//!
//! See "The conclusion Polar" in `docs/calculus/polar.md`.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::One;

use super::ideal::{members, require_member};
use super::jacobian::{try_jacobian, try_maximal_minors};
use crate::arithmetic::modular::Field;
use crate::arithmetic::{Poly, Signs, Var, degree_in};
use crate::format::Polar;
use crate::language::{Arena, Formula};
use crate::rules::{Fault, Result, require};
use crate::tasks;
use crate::work::{Metered, paid, spend};

/// Whether the problem and the disjunction of its polar systems agree for all values of the
/// parameters. If the rule holds and they do not, they agree for almost all.
pub fn polar(arena: &mut Arena, problem: Formula, data: &Polar) -> Result<bool> {
    let vars = &data.vars[..];
    let body = arena.try_atoms(&data.equations, Signs::Eq)?;
    require(arena.try_exists(vars, body)? == problem, Fault::WrongConclusion)?;
    require(!arena.is_quantifier_free(problem), Fault::WrongConclusion)?;
    require(vars.is_sorted_by(|a, b| a < b), Fault::WrongConclusion)?;
    require(vars.iter().all(|&var| arena.mentions(body, var)), Fault::WrongConclusion)?;

    for (var, summand) in &data.shears {
        require(vars.binary_search(var).is_ok(), Fault::NotInvertible)?;
        require(summand.try_is_in(vars)?, Fault::NotInvertible)?;
        require(!summand.try_mentions(*var)?, Fault::NotInvertible)?;
    }

    let varieties = try_varieties(data)?;
    require(data.noether.len() == varieties.len(), Fault::MissingPolarVariety)?;
    let mut everywhere = true;
    for (variety, generators) in varieties.iter().enumerate() {
        let (lines, degree) = &data.noether[variety];
        let members = members(generators, lines);
        tasks::duties(lines.len(), |line| {
            require_member(&lines[line], &members[..generators.len() + line], line)
        })?;
        let mut forms = Vec::new();
        for member in members {
            let form = try_leading_form(member, vars, variety)?;
            if !form.try_is_in(vars)? {
                everywhere = false;
            }
            forms.push(at_parameters(form, data)?);
        }
        let full_rank = macaulay_has_full_rank(&forms, &vars[variety..], *degree as usize)?;
        require(full_rank, Fault::NotNoether { variety })?;
    }
    Ok(everywhere)
}

/// The generators of each Kₖ. It has the points at which the projection on the first `k + 1`
/// coordinates is not a submersion. For the last no minors are left, so it is the whole set.
pub(crate) fn try_varieties(data: &Polar) -> Metered<Vec<Vec<Poly>>> {
    let mut system = Poly::try_clone_all(&data.equations)?;
    for (var, summand) in &data.shears {
        let image = Poly::variable(*var).try_add(summand)?;
        for equation in &mut system {
            *equation = equation.try_compose(*var, &image)?;
        }
    }
    let mut varieties = Vec::new();
    for k in 0..=data.vars.len().saturating_sub(system.len()) {
        let columns = data.vars.get(k + 1..).unwrap_or_default();
        let mut generators = Poly::try_clone_all(&system)?;
        generators.extend(try_maximal_minors(&try_jacobian(&system, columns)?)?);
        varieties.push(generators);
    }
    Ok(varieties)
}

/// W: for some `k`, variety `k` has a real point whose first `k` coordinates are zero.
pub(crate) fn try_systems(arena: &mut Arena, data: &Polar) -> Metered<Formula> {
    let mut systems = Vec::new();
    for (k, mut generators) in try_varieties(data)?.into_iter().enumerate() {
        for generator in &mut generators {
            for &var in &data.vars[..k] {
                *generator = generator.try_compose(var, &Poly::ZERO)?;
            }
        }
        let body = arena.try_atoms(generators, Signs::Eq)?;
        systems.push(arena.try_exists(&data.vars, body)?);
    }
    arena.try_or(systems)
}

/// The terms of the highest degree in `vars`, but for those with one of the first `level`.
pub(crate) fn try_leading_form(poly: &Poly, vars: &[Var], level: usize) -> Metered<Poly> {
    let highest = poly.try_total_degree(vars)?;
    let mut terms = Vec::new();
    for (coefficient, powers) in poly.try_terms()? {
        if degree_in(&powers, &vars[level..])? == highest {
            terms.push((coefficient, powers));
        }
    }
    Poly::try_from_terms(terms)
}

/// The form at η. A value that is listed for a bound variable is passed over.
fn at_parameters(mut form: Poly, data: &Polar) -> Metered<Poly> {
    for (var, value) in paid(&data.point)? {
        if data.vars.binary_search(var).is_err() && form.try_mentions(*var)? {
            form = form.try_compose(*var, &Poly::constant(value.value()))?;
        }
    }
    Ok(form)
}

/// Whether Macaulay's matrix of the forms in this degree has full column rank modulo a prime.
fn macaulay_has_full_rank(forms: &[Poly], vars: &[Var], degree: usize) -> Result<bool> {
    let columns: BTreeMap<_, usize> = monomials(vars, degree)?.into_iter().zip(0..).collect();
    spend([columns.len(), columns.len(), 1 << 10])?;
    let field = Field::distinct(1)?[0];
    let mut echelon = BTreeMap::new();
    for form in forms {
        let Some(lacking) = degree.checked_sub(form.try_total_degree(vars)?) else {
            continue;
        };
        for monomial in monomials(vars, lacking)? {
            spend([columns.len(), echelon.len() + 1])?;
            let multiple = form.try_mul(&Poly::try_from_terms([(BigInt::one(), monomial)])?)?;
            let mut row = vec![0; columns.len()];
            for (coefficient, powers) in multiple.try_terms()? {
                let Some(&column) = columns.get(&powers) else {
                    // It has a parameter for which η has no value.
                    return Err(Fault::BadModel);
                };
                row[column] = field.integer(&coefficient);
            }
            add_row(&field, &mut echelon, row);
        }
    }
    Ok(echelon.len() == columns.len())
}

/// The monomials of one degree, each as its powers.
fn monomials(vars: &[Var], degree: usize) -> Metered<Vec<Vec<(Var, usize)>>> {
    let sum = Poly::try_from_terms(paid(vars)?.map(|&var| (BigInt::one(), vec![(var, 1)])))?;
    Ok(sum.try_pow(degree)?.try_terms()?.into_iter().map(|(_, powers)| powers).collect())
}

/// Reduces a row by those of `echelon`, which are listed by their first columns that are not zero,
/// and adds what is left unless that is zero.
fn add_row(field: &Field, echelon: &mut BTreeMap<usize, Vec<u64>>, mut row: Vec<u64>) {
    for (&column, pivot_row) in &*echelon {
        let minus = field.neg(row[column]);
        if minus != 0 {
            for (entry, &above) in row.iter_mut().zip(pivot_row) {
                *entry = field.dot(*entry, pivot_row[column], minus, above);
            }
        }
    }
    if let Some(column) = row.iter().position(|&entry| entry != 0) {
        echelon.insert(column, row);
    }
}
