//! The rule of boundaries (Hong and Safey El Din): `docs/calculus/boundary.md`.
//!
//! A proper submersion keeps its fibres.

use num_traits::Signed;

use super::algebra::jacobian::{try_jacobian, try_maximal_minors};
use super::algebra::polar::try_leading_form;
use super::cells::{Decided, cells};
use super::logic::existential_block;
use super::{Fact, Fault, Known, Result, require};
use crate::arithmetic::{Poly, Rational, Signs, Var};
use crate::format::{Boundary, StepId, System};
use crate::language::{Arena, Formula, Node};
use crate::work::{Metered, paid};

pub(super) fn boundary(arena: &mut Arena, known: &Known, step: &Boundary) -> Result<Fact> {
    let Boundary { system, cells: proof, .. } = step;
    let Some((vars, body)) = existential_block(arena, known.formula(proof.problem)?) else {
        return Err(Fault::NotTheSystem);
    };
    require(system.try_at(arena, &[], &[])? == body, Fault::NotTheSystem)?;
    // The rule of cells requires that the order ends with the bound variables.
    let free = &proof.order[..proof.order.len().saturating_sub(vars.len())];
    let premises = Premises { known, context: context(arena, step, free)? };

    let (gauge, gauge_premise) = &step.gauge;
    let at_most_zero = arena.try_atom(gauge.try_clone()?, Signs::Le)?;
    let given = premises.give(arena, *gauge_premise, &[body])?;
    require(given == Some(at_most_zero), Fault::Unbounded)?;
    require(try_is_coercive(gauge, &vars)?, Fault::Unbounded)?;

    let Some(subsets) = system.try_subsets(vars.len(), step.strata.len())? else {
        return Err(Fault::SubsetLeftOut);
    };
    let closure = arena.try_atoms(&system.inequalities, Signs::Ge)?;
    for (stratum, (active, &(near, at))) in subsets.iter().zip(&step.strata).enumerate() {
        let critical = arena.try_atoms(system.try_critical(active, &vars)?, Signs::Eq)?;
        let Some(limit) = premises.give(arena, near, &[critical, body])? else {
            return Err(Fault::NotALimitSet { stratum });
        };
        require(is_closed(arena, limit)?, Fault::NotALimitSet { stratum })?;
        let edge = arena.try_atoms(active, Signs::Eq)?;
        let given = premises.give(arena, at, &[critical, limit, closure, edge])?;
        require(given == Some(Formula::FALSE), Fault::BoundaryLeftOut { stratum })?;
    }

    let mut decided = Decided::with_boundary(&step.boundary);
    for (sample, (point, premise)) in step.samples.iter().enumerate() {
        let fact = known.fact(*premise)?;
        require(point.len() == free.len(), Fault::Undecided { sample })?;
        let matrix = system.try_at(arena, free, point)?;
        require(fact.left == arena.try_exists(&vars, matrix)?, Fault::Undecided { sample })?;
        require(fact.assumptions.is_empty(), Fault::Undecided { sample })?;
        require(fact.except.is_empty(), Fault::Undecided { sample })?;
        let Some(value) = fact.right.as_constant() else {
            return Err(Fault::Undecided { sample });
        };
        decided.insert(point, value)?;
    }
    cells(arena, known, proof, &decided)
}

/// What every premise may assume: that each f is zero, and that no e is.
fn context(arena: &mut Arena, step: &Boundary, free: &[Var]) -> Result<Vec<Formula>> {
    let mut context = vec![arena.try_atoms(&step.system.equations, Signs::Eq)?];
    for &poly in &step.boundary {
        let e = step.cells.polynomials.get(poly as usize).ok_or(Fault::NoSuchEntry)?;
        let Some(level) = e.main_variable() else {
            return Err(Fault::NotABoundary { poly });
        };
        require((level as usize) < free.len(), Fault::NotABoundary { poly })?;
        context.push(arena.try_atom(e.try_rename(|level| free[level as usize])?, Signs::Ne)?);
    }
    Ok(context)
}

struct Premises<'a> {
    known: &'a Known,
    context: Vec<Formula>,
}

impl Premises<'_> {
    /// R, if the premise shows that these formulas "give R".
    fn give(&self, arena: &Arena, premise: StepId, given: &[Formula]) -> Result<Option<Formula>> {
        let granted: Vec<Formula> = paid(&self.context)?.chain(given).copied().collect();
        Ok(self.known.fact(premise)?.consequence(arena, &granted)?)
    }
}

impl System {
    /// Its formula, with the coordinates of a point for the variables `free`.
    pub(crate) fn try_at(
        &self,
        arena: &mut Arena,
        free: &[Var],
        point: &[Rational],
    ) -> Metered<Formula> {
        let mut sides = Vec::new();
        for (polys, signs) in [(&self.equations, Signs::Eq), (&self.inequalities, Signs::Gt)] {
            let mut values = Poly::try_clone_all(polys)?;
            for value in &mut values {
                for (&var, coordinate) in free.iter().zip(point) {
                    *value = value.try_substitute(var, coordinate)?;
                }
            }
            sides.push(arena.try_atoms(values, signs)?);
        }
        arena.try_and(sides)
    }

    /// The sets of inequalities up to the first size at which the Jacobian has more rows than its
    /// `columns`. `None` if they are more than `most`.
    pub(crate) fn try_subsets(
        &self,
        columns: usize,
        most: usize,
    ) -> Metered<Option<Vec<Vec<Poly>>>> {
        let mut subsets: Vec<Vec<Poly>> = vec![Vec::new()];
        for inequality in &self.inequalities {
            if subsets.len() > most {
                return Ok(None);
            }
            for place in paid(0..subsets.len())? {
                let has_room = self.equations.len() + subsets[place].len() <= columns;
                if has_room {
                    let mut wider = Poly::try_clone_all(&subsets[place])?;
                    wider.push(inequality.try_clone()?);
                    subsets.push(wider);
                }
            }
        }
        Ok(if subsets.len() > most { None } else { Some(subsets) })
    }

    /// Crit(J). These vanish where the active inequalities are equal, and their gradients in `vars`
    /// are linearly dependent with those of the equations.
    pub(crate) fn try_critical(&self, active: &[Poly], vars: &[Var]) -> Metered<Vec<Poly>> {
        let mut rows = try_jacobian(&self.equations, vars)?;
        rows.extend(try_jacobian(active, vars)?);
        let mut polys = try_maximal_minors(&rows)?;
        for pair in active.windows(2) {
            polys.push(pair[0].try_clone()?.try_sub(&pair[1])?);
        }
        Ok(polys)
    }
}

/// It is built from equations and weak inequalities.
fn is_closed(arena: &Arena, formula: Formula) -> Metered<bool> {
    Ok(arena.try_subformulas(formula)?.into_iter().all(|part| match arena.node(part) {
        Node::Atom(_, signs) => matches!(signs, Signs::Eq | Signs::Le | Signs::Ge),
        Node::Junction(..) => true,
        Node::Root(_) | Node::Quantified(..) => false,
    }))
}

/// Its form of highest degree in `vars` is a sum of even powers of each, with positive constants.
pub fn try_is_coercive(poly: &Poly, vars: &[Var]) -> Metered<bool> {
    let degree = poly.try_total_degree(vars)?;
    let terms = try_leading_form(poly, vars, 0)?.try_terms()?;
    // Distinct terms of one positive degree, each in one variable, are one for each if as many.
    Ok(degree > 0
        && degree.is_multiple_of(2)
        && terms.len() == vars.len()
        && terms.iter().all(|(_, powers)| powers.len() == 1)
        && terms.iter().all(|(coefficient, _)| coefficient.is_positive()))
}
