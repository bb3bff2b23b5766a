//! Elimination by comprehensive Gröbner systems and Hermite's quadratic forms (Weispfenning, 1998).
//!
//! `system` finds the cases of the parameters, `matrices` the quotient algebra in one case, and
//! `certify` the steps of the proof. `runner` walks the cases, and hands on the infinite ones.

mod certify;
mod matrices;
mod runner;
mod system;

use std::sync::Arc;

use certqe_check::arithmetic::{Signs, Var};
use certqe_check::language::{Arena, Connective, Formula, Node};
use certqe_check::rules::algebra::hermite::MAX_SIDES;
use rustc_hash::FxHashMap;

pub use self::runner::{Equations, classify, enlist};
use self::system::{Basis, Case, Conditions};
use crate::algebra::convert::Embedding;
use crate::algebra::flint::MPoly;
use crate::algebra::groebner::Order;

/// `exists vars. body`, where the body is a conjunction of atoms with an equation among them.
pub struct Block {
    pub vars: Vec<Var>,
    pub body: Formula,
    embedding: Embedding,
    /// The order of `vars` alone.
    bound: Order,
    /// The same, with the parameters in a block below.
    order: Order,
    equations: Vec<MPoly>,
    /// The other atoms.
    sides: Vec<(MPoly, Signs)>,
    /// By the equations on the parameters.
    bases: FxHashMap<Vec<MPoly>, Basis>,
    cases: FxHashMap<Conditions, Arc<Case>>,
}

impl Block {
    pub fn new(arena: &Arena, vars: &[Var], body: Formula) -> Option<Block> {
        let embedding = Embedding::new(arena.free(body).iter().copied());
        let (mut equations, mut sides) = (Vec::new(), Vec::new());
        for &atom in arena.operands(Connective::And, &body) {
            let Node::Atom(poly, signs) = *arena.node(atom) else { return None };
            match (embedding.import(arena.poly(poly)), signs) {
                (poly, Signs::Eq) => equations.push(poly),
                side => sides.push(side),
            }
        }
        let (bound, free): (Vec<Var>, Vec<Var>) =
            arena.free(body).iter().partition(|var| vars.contains(var));
        let places =
            |vars: Vec<Var>| vars.into_iter().map(|var| embedding.place(var)).collect::<Vec<_>>();
        let (bound, free) = (places(bound), places(free));
        (!equations.is_empty() && sides.len() <= MAX_SIDES).then(|| Block {
            vars: vars.to_vec(),
            body,
            bound: Order::graded(&bound),
            order: Order::blocks(&[&bound, &free]),
            embedding,
            equations,
            sides,
            bases: FxHashMap::default(),
            cases: FxHashMap::default(),
        })
    }

    pub fn atom(&self, arena: &mut Arena, poly: &MPoly, signs: Signs) -> Formula {
        arena.atom(self.embedding.export(poly), signs)
    }
}
