//! Sections by coordinates on which the equations are linear.
//!
//! Such a section has a real point wherever its determinant is not zero, so no polar variety can
//! add to the answer. Sparse and multilinear systems often have one, and random coordinates hide it.

use certqe_check::arithmetic::{Poly, Var};
use certqe_check::unmetered::{jacobian, maximal_minors};

use super::System;
use crate::algebra::budget::{Budget, Stop};

/// The most sets of unknowns that are looked at.
const MOST_TRIALS: usize = 2000;

/// The ranges from which the values of the other variables are drawn, in turn.
const RANGES: [u64; 4] = [0, 1, 3, 1000];

impl System {
    /// The equations `x = value` of such a section, if one is found.
    pub fn linear_section(&self, budget: &mut Budget) -> Result<Option<Vec<Poly>>, Stop> {
        let terms: Vec<_> = self.equations.iter().flat_map(Poly::terms).collect();
        let linear = |unknowns: &Vec<Var>| {
            let degree = |powers: &[(Var, usize)]| -> usize {
                powers.iter().filter(|power| unknowns.contains(&power.0)).map(|power| power.1).sum()
            };
            terms.iter().all(|term| degree(&term.1) <= 1)
        };
        let mut pending = vec![Vec::new()];
        for _ in 0..MOST_TRIALS {
            let Some(unknowns) = pending.pop() else { break };
            budget.spend(1000 * terms.len() as u64)?;
            if unknowns.len() < self.equations.len() {
                let later = self.vars.iter().filter(|&var| Some(var) > unknowns.last());
                pending.extend(later.map(|&var| [&unknowns[..], &[var]].concat()).filter(linear));
            } else if let Some(section) =
                RANGES.iter().find_map(|&range| self.section(&unknowns, range))
            {
                return Ok(Some(section));
            }
        }
        Ok(None)
    }

    fn section(&self, unknowns: &[Var], range: u64) -> Option<Vec<Poly>> {
        let others = self.vars.iter().filter(|var| !unknowns.contains(var));
        let values: Vec<_> =
            others.map(|&var| (var, Poly::constant(self.draw(var, range)))).collect();
        let cut = |poly: &Poly| {
            values.iter().fold(poly.clone(), |p, (var, value)| p.compose(*var, value))
        };
        let system: Vec<Poly> = self.equations.iter().map(cut).collect();
        let regular = maximal_minors(&jacobian(&system, unknowns)).iter().any(|det| !det.is_zero());
        regular.then(|| values.iter().map(|(var, value)| Poly::variable(*var) - value).collect())
    }
}
