//! The rule of polar varieties: in Noether position, a real algebraic set that is not empty has a
//! point on one of finitely many finite systems (Safey El Din and Schost, 2003).

use super::critical::{jacobian, maximal_minors};
use super::{equations, ideal};
use crate::prelude::*;

/// Whether the problem and the disjunction of its polar systems agree for all values of the
/// parameters. If the rule holds and they do not, they agree for almost all.
pub fn polar(arena: &mut Arena, problem: Formula, data: &Polar) -> Result<bool> {
    let (Polar { vars, point, .. }, body) = (data, equations(arena, &data.equations));
    let stated = vars.is_sorted_by(|a, b| a < b) && arena.exists(vars, body) == problem;
    let used = vars.iter().all(|&var| arena.mentions(body, var));
    require(stated && used && !arena.is_quantifier_free(problem), Fault::WrongConclusion)?;
    let shear = |(y, by): &(Var, Poly)| vars.contains(y) && by.is_in(vars) && by.degree(*y) == 0;
    require(data.shears.iter().all(shear), Fault::NotInvertible)?;
    let (varieties, mut everywhere) = (varieties(data), true);
    require(data.noether.len() == varieties.len(), Fault::MissingPolarVariety)?;
    for (level, (generators, (lines, bound))) in varieties.iter().zip(&data.noether).enumerate() {
        let members = ideal::members(generators, lines);
        let line = |i: usize| ideal::member(&lines[i], &members[..generators.len() + i], i);
        tasks::duties(lines.len(), line)?;
        let forms: Vec<Poly> = members.iter().map(|poly| leading_form(poly, vars, level)).collect();
        everywhere &= forms.iter().all(|form| form.is_in(vars));
        let put = |f: Poly, (x, c): &(Var, Integer)| f.compose(*x, &Poly::constant(c.0.clone()));
        let at_point = |form| point.iter().filter(|pair| !vars.contains(&pair.0)).fold(form, put);
        let finite = spans(forms.into_iter().map(at_point), &vars[level..], *bound as usize)?;
        require(finite, Fault::NotNoether { variety: level })?;
    }
    Ok(everywhere)
}

/// Variety `k` has the points at which the projection on the first `k + 1` coordinates is not a
/// submersion. For the last no minors are left, so it is the whole set.
pub fn varieties(data: &Polar) -> Vec<Vec<Poly>> {
    let shear = |poly: Poly, (y, by): &(Var, Poly)| poly.compose(*y, &(Poly::variable(*y) + by));
    let sheared = |poly: &Poly| data.shears.iter().fold(poly.clone(), shear);
    let system: Vec<Poly> = data.equations.iter().map(sheared).collect();
    let variety = |level: usize| {
        let columns = data.vars.get(level + 1..).unwrap_or_default();
        [system.clone(), maximal_minors(&jacobian(&system, columns))].concat()
    };
    (0..=data.vars.len().saturating_sub(system.len())).map(variety).collect()
}

/// For some `k`, variety `k` has a real point whose first `k` coordinates are zero.
pub fn systems(arena: &mut Arena, data: &Polar) -> Formula {
    let mut parts = Vec::new();
    for (level, variety) in varieties(data).into_iter().enumerate() {
        let cut = |f: Poly| data.vars[..level].iter().fold(f, |f, &y| f.compose(y, &Poly::ZERO));
        let body = equations(arena, &variety.into_iter().map(cut).collect::<Vec<_>>());
        parts.push(arena.exists(&data.vars, body));
    }
    arena.or(parts)
}

/// The terms of the highest degree in `vars`, but for those with one of the first `level`.
pub fn leading_form(poly: &Poly, vars: &[Var], level: usize) -> Poly {
    let top = poly.total_degree(vars);
    Poly::from_terms(poly.terms().into_iter().filter(|t| term_degree(t, &vars[level..]) == top))
}

/// Whether Macaulay's matrix of the forms in this degree has full rank, even modulo a prime.
fn spans(forms: impl Iterator<Item = Poly>, vars: &[Var], bound: usize) -> Result<bool> {
    let sum = vars.iter().fold(Poly::ZERO, |sum, &var| sum + &Poly::variable(var));
    let monomials = |degree| sum.pow(degree).terms().into_iter().map(|term| term.1);
    let columns: BTreeMap<_, usize> = monomials(bound).zip(0..).collect();
    spend([columns.len(), columns.len(), 1 << 10])?;
    let (field, mut pivots) = (Field::distinct(1)?[0], BTreeMap::<usize, Vec<u64>>::new());
    for form in forms {
        for by in bound.checked_sub(form.total_degree(vars)).into_iter().flat_map(monomials) {
            spend([columns.len(), pivots.len() + 1])?;
            let mut row = vec![0; columns.len()];
            for (c, powers) in (&form * &Poly::from_terms([(1.into(), by)])).terms() {
                row[*columns.get(&powers).ok_or(Fault::BadModel)?] = field.integer(&c);
            }
            for (&column, pivot) in &pivots {
                let minus = field.neg(row[column]);
                let pairs = row.iter_mut().zip(pivot).filter(|_| minus != 0);
                pairs.for_each(|(r, p)| *r = field.dot(*r, pivot[column], minus, *p));
            }
            pivots.extend(row.iter().position(|&r| r != 0).map(|column| (column, row)));
        }
    }
    Ok(pivots.len() == columns.len())
}
