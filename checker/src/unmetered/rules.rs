//! What the rules compute for themselves, so that the solver need not guess their results.

use super::unmetered;
use crate::arithmetic::{Integer, Poly, Rational, Signs, Var};
use crate::format::{Minors, Polar, System};
use crate::language::{Arena, Formula, Statement};
use crate::rules::algebra::critical::try_distance_minors;
use crate::rules::algebra::hermite::{Count, try_rescaled};
use crate::rules::algebra::jacobian::{try_jacobian, try_maximal_minors};
use crate::rules::algebra::polar::{try_leading_form, try_systems, try_varieties};
use crate::rules::boundary::try_is_coercive;
use crate::rules::logic::try_renamed;
use crate::witness::try_matrix;

/// All the polynomials vanish.
pub fn equations<'a>(arena: &mut Arena, polys: impl IntoIterator<Item = &'a Poly>) -> Formula {
    unmetered(|| arena.try_atoms(polys, Signs::Eq))
}

pub fn renamed(arena: &mut Arena, formula: Formula, from: Var, to: Var) -> Formula {
    unmetered(|| try_renamed(arena, formula, from, to))
}

pub fn jacobian(polys: &[Poly], vars: &[Var]) -> Vec<Vec<Poly>> {
    unmetered(|| try_jacobian(polys, vars))
}

pub fn maximal_minors(rows: &[Vec<Poly>]) -> Vec<Poly> {
    unmetered(|| try_maximal_minors(rows))
}

pub fn distance_minors(polys: &[Poly], vars: &[Var], centre: &[Integer]) -> Vec<Poly> {
    unmetered(|| try_distance_minors(polys, vars, centre))
}

pub fn rescaled(form: &[Vec<Poly>], by: &Minors) -> Option<Vec<Vec<Poly>>> {
    unmetered(|| try_rescaled(form, by))
}

pub fn leading_form(poly: &Poly, vars: &[Var], level: usize) -> Poly {
    unmetered(|| try_leading_form(poly, vars, level))
}

pub fn varieties(data: &Polar) -> Vec<Vec<Poly>> {
    unmetered(|| try_varieties(data))
}

pub fn systems(arena: &mut Arena, data: &Polar) -> Formula {
    unmetered(|| try_systems(arena, data))
}

pub fn is_coercive(poly: &Poly, vars: &[Var]) -> bool {
    unmetered(|| try_is_coercive(poly, vars))
}

pub fn matrix(arena: &mut Arena, statement: &Statement, negated: bool) -> (Vec<Var>, Formula) {
    unmetered(|| try_matrix(arena, statement, negated))
}

impl System {
    pub fn at(&self, arena: &mut Arena, free: &[Var], point: &[Rational]) -> Formula {
        unmetered(|| self.try_at(arena, free, point))
    }

    pub fn subsets(&self, columns: usize, most: usize) -> Option<Vec<Vec<Poly>>> {
        unmetered(|| self.try_subsets(columns, most))
    }

    pub fn critical(&self, active: &[Poly], vars: &[Var]) -> Vec<Poly> {
        unmetered(|| self.try_critical(active, vars))
    }
}

impl Count {
    pub fn at_least(&self, arena: &mut Arena, count: u32) -> Formula {
        unmetered(|| self.try_at_least(arena, count))
    }
}
