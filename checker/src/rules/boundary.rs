//! The rule of boundaries (Hong and Safey El Din): a proper submersion keeps its fibres.

use super::algebra::critical::{jacobian, maximal_minors};
use super::{algebra::polar::leading_form, block, cells::Decided, cells::cells};
use crate::prelude::*;

pub(super) fn boundary(arena: &mut Arena, known: &Known, step: &Boundary) -> Result<Fact> {
    let Boundary { system, cells: proof, .. } = step;
    let (vars, body) = block(arena, known.formula(proof.problem)?).ok_or(Fault::NotTheSystem)?;
    require(system.at(arena, &[], &[]) == body, Fault::NotTheSystem)?;
    let free = &proof.order[..proof.order.len().saturating_sub(vars.len())];

    // Every premise is used near a point where no boundary polynomial vanishes.
    let mut given = vec![atoms(arena, &system.equations, Signs::Eq)];
    for &poly in &step.boundary {
        let factor = proof.polynomials.get(poly as usize).ok_or(Fault::NoSuchEntry)?;
        let proper = factor.main_variable().is_some_and(|level| (level as usize) < free.len());
        require(proper, Fault::NotABoundary { poly })?;
        given.push(arena.atom(factor.rename(|level| free[level as usize]), Signs::Ne));
    }
    let follows = |arena: &Arena, premise: StepId, more: &[Formula]| {
        known.fact(premise).map(|fact| fact.consequence(arena, &[&given, more].concat()))
    };

    let (gauge, premise) = &step.gauge;
    let bounded = follows(arena, *premise, &[body])? == Some(arena.atom(gauge.clone(), Signs::Le));
    require(bounded && is_coercive(gauge, &vars), Fault::Unbounded)?;

    let subsets = system.subsets(vars.len(), step.strata.len()).ok_or(Fault::SubsetLeftOut)?;
    let closure = atoms(arena, &system.inequalities, Signs::Ge);
    for (stratum, (active, &(near, at))) in subsets.iter().zip(&step.strata).enumerate() {
        let critical = atoms(arena, &system.critical(active, &vars), Signs::Eq);
        let limit = follows(arena, near, &[critical, body])?.filter(|&f| is_closed(arena, f));
        let limit = limit.ok_or(Fault::NotALimitSet { stratum })?;
        let edge = atoms(arena, active, Signs::Eq);
        let absurd = follows(arena, at, &[critical, limit, edge, closure])?;
        require(absurd == Some(Formula::FALSE), Fault::BoundaryLeftOut { stratum })?;
    }

    let mut decided = Decided::default();
    decided.boundary.extend(step.boundary.iter().map(|&poly| Reading::S(poly)));
    for (sample, (point, premise)) in step.samples.iter().enumerate() {
        let (fact, matrix) = (known.fact(*premise)?, system.at(arena, free, point));
        let absolute = fact.assumptions.is_empty() && fact.except.is_empty();
        let posed = point.len() == free.len() && fact.left == arena.exists(&vars, matrix);
        require(absolute && posed && fact.right <= Formula::FALSE, Fault::Undecided { sample })?;
        decided.values.insert(point.clone(), fact.right == Formula::TRUE);
    }
    cells(arena, known, proof, &decided)
}

impl System {
    /// Its formula, with the coordinates of a point for the variables `free`.
    pub fn at(&self, arena: &mut Arena, free: &[Var], point: &[Rational]) -> Formula {
        let values = || free.iter().zip(point);
        let put = |poly: &Poly| values().fold(poly.clone(), |f, (&var, x)| f.substitute(var, x));
        let mut side = |polys: &[Poly], s| atoms(arena, &Vec::from_iter(polys.iter().map(put)), s);
        let sides = [side(&self.equations, Signs::Eq), side(&self.inequalities, Signs::Gt)];
        arena.and(sides)
    }

    /// The sets of inequalities up to the first size at which the Jacobian has more rows than its
    /// `columns`. `None` if they are more than `most`.
    pub fn subsets(&self, columns: usize, most: usize) -> Option<Vec<Vec<Poly>>> {
        let mut subsets: Vec<Vec<Poly>> = vec![Vec::new()];
        for poly in &self.inequalities {
            let open = subsets.iter().filter(|set| self.equations.len() + set.len() <= columns);
            let wider = Vec::from_iter(open.map(|set| [set, slice::from_ref(poly)].concat()));
            (subsets.len() <= most).then(|| subsets.extend(wider))?;
        }
        (subsets.len() <= most).then_some(subsets)
    }

    /// These vanish where the active inequalities are equal, and their gradients in `vars` are
    /// linearly dependent with those of the equations.
    pub fn critical(&self, active: &[Poly], vars: &[Var]) -> Vec<Poly> {
        let mut polys = maximal_minors(&jacobian(&[&self.equations, active].concat(), vars));
        polys.extend(active.windows(2).map(|pair| pair[0].clone() - &pair[1]));
        polys
    }
}

/// It is built from equations and weak inequalities.
fn is_closed(arena: &Arena, formula: Formula) -> bool {
    arena.subformulas(formula).into_iter().all(|part| match arena.node(part) {
        Node::Atom(_, signs) => signs.meets(Signs::Eq),
        node => matches!(node, Node::Junction(..)),
    })
}

/// Its form of highest degree in `vars` is a sum of even powers of each, with positive constants.
pub fn is_coercive(poly: &Poly, vars: &[Var]) -> bool {
    let (top, terms) = (poly.total_degree(vars), leading_form(poly, vars, 0).terms());
    let pure = |term: &Term| term.1.len() == 1 && Signs::of(&term.0) == Signs::Gt;
    top > 0 && top.is_multiple_of(2) && terms.len() == vars.len() && terms.iter().all(pure)
}
