//! Variant quantifier elimination (Hong and Safey El Din, 2012).
//!
//! For `exists Y. F = 0 and G > 0` it finds polynomials in the parameters off whose zeros the
//! truth value is locally constant, with the premises of the rule `Boundary`. The cells between
//! them, and the sentences at their samples, are handed on by `runner`.
//!
//! `waves`, with `torus` and `expansion`, is a second way for stability problems whose boundary is
//! too large.

mod expansion;
mod gauge;
mod lemma;
mod runner;
mod saturation;
mod sentences;
mod split;
mod stratum;
mod torus;
mod waves;

use certqe_check::arithmetic::{Poly, Signs, Var};
use certqe_check::format::{StepId, System};
use certqe_check::language::{Arena, Connective, Formula, Node};

pub use self::runner::enlist;
use self::stratum::Stratum;
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::convert::Embedding;
use crate::algebra::flint::MPoly;
use crate::algebra::groebner::{Ideal, Order};
use crate::proof::Proof;

/// The most subsets of the inequalities that are examined.
const MAX_STRATA: usize = 1 << 12;

/// How many choices of weights are tried. All but a set of measure zero are good.
const WEIGHINGS: u32 = 4;

/// A precondition that does not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// For almost all parameters, the Jacobian of the equations loses rank at a complex solution.
    Singular,
    /// With all weights tried, the limits of critical points lie over almost all parameters.
    NoBoundary,
    TooManyStrata,
}

/// An existential block over equations and strict inequalities.
pub struct Block {
    pub vars: Vec<Var>,
    pub body: Formula,
    pub system: System,
    /// It has two variables to spare, the last ones.
    embedding: Embedding,
    unknowns: Vec<usize>,
    parameters: Vec<usize>,
}

impl Block {
    /// `None` unless the body is such a conjunction.
    pub fn new(arena: &Arena, vars: &[Var], body: Formula) -> Option<Block> {
        let mut system = System { equations: Vec::new(), inequalities: Vec::new() };
        for &conjunct in arena.operands(Connective::And, &body) {
            let &Node::Atom(poly, signs) = arena.node(conjunct) else { return None };
            match signs {
                Signs::Eq => system.equations.push(Poly::clone(arena.poly(poly))),
                Signs::Gt => system.inequalities.push(Poly::clone(arena.poly(poly))),
                Signs::Lt => system.inequalities.push(-&**arena.poly(poly)),
                _ => return None,
            }
        }
        let embedding =
            Embedding::new(arena.free(body).iter().copied().chain([Var::MAX - 1, Var::MAX]));
        let (unknowns, parameters) =
            (0..arena.free(body).len()).partition(|&i| vars.contains(&arena.free(body)[i]));
        Some(Block { vars: vars.to_vec(), body, system, embedding, unknowns, parameters })
    }

    /// The polynomials as their atoms have them, each once, and without zero.
    fn import<'a>(&self, polys: impl IntoIterator<Item = &'a Poly>) -> Vec<MPoly> {
        let mut all = Vec::new();
        for poly in polys.into_iter().map(|poly| self.embedding.import(poly).normalised()) {
            if !poly.is_zero() && !all.contains(&poly) {
                all.push(poly);
            }
        }
        all
    }

    /// In the graded order, whose bases are the cheapest.
    fn ideal(&self, generators: Vec<MPoly>, budget: &mut Budget) -> Result<Ideal, Stop> {
        Ideal::new(self.embedding.ring, generators, &Order::graded(&self.variables()), budget)
    }

    /// The unknowns, then the parameters.
    fn variables(&self) -> Vec<usize> {
        [&self.unknowns[..], &self.parameters].concat()
    }
}

/// The projection of a block. It can be resumed with more work.
pub struct Projection {
    /// The block's, with weights.
    pub system: System,
    weighing: u32,
    strata: Vec<Stratum>,
    /// For the first strata, as far as they are done.
    pub premises: Vec<(StepId, StepId)>,
    /// Distinct irreducible polynomials in the parameters.
    pub boundary: Vec<Poly>,
}

impl Projection {
    pub fn new(block: &Block) -> Projection {
        let (strata, premises, boundary) = Default::default();
        Projection { system: block.system.clone(), weighing: 0, strata, premises, boundary }
    }

    /// Finds weights for which every stratum has a boundary. That is cheap beside `eliminate`.
    pub fn examine(
        &mut self,
        block: &Block,
        budget: &mut Budget,
    ) -> Result<Result<(), Obstacle>, Stop> {
        while self.weighing < WEIGHINGS {
            let Some(subsets) = self.system.subsets(block.vars.len(), MAX_STRATA) else {
                return Ok(Err(Obstacle::TooManyStrata));
            };
            for active in &subsets[self.strata.len()..] {
                match (Stratum::new(block, &self.system, active, budget)?, active.len()) {
                    (Some(stratum), _) => self.strata.push(stratum),
                    (None, 0) => return Ok(Err(Obstacle::Singular)),
                    (None, 1) => return Ok(Err(Obstacle::NoBoundary)),
                    (None, _) => break,
                }
            }
            if self.strata.len() == subsets.len() {
                return Ok(Ok(()));
            }
            self.weighing += 1;
            self.strata.clear();
            let weight =
                |place: u32| Poly::constant((place + self.weighing).pow(self.weighing) + 1);
            let weighed = block.system.inequalities.iter().zip(0..).map(|(g, j)| g * &weight(j));
            self.system.inequalities = weighed.collect();
        }
        Ok(Err(Obstacle::NoBoundary))
    }

    /// After `examine`: finds the boundary, and proves the premises.
    pub fn eliminate(
        &mut self,
        block: &Block,
        proof: &mut Proof,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for stratum in &self.strata[self.premises.len()..] {
            let (premises, factors) = stratum.eliminate(block, proof, budget)?;
            self.premises.push(premises);
            for factor in factors.iter().map(|factor| block.embedding.export(factor)) {
                if !self.boundary.contains(&factor) {
                    self.boundary.push(factor);
                }
            }
        }
        Ok(())
    }
}
