//! One block of equations by polar varieties (Le and Safey El Din, 2021).
//!
//! `noether` finds coordinates in which the problem reduces to finite systems, and `section` a
//! linear system that makes the others needless. `runner` hands these on.

mod noether;
mod runner;
mod section;

use std::hash::{BuildHasher, Hash};

use certqe_check::arithmetic::{Poly, Signs, Var};
use certqe_check::language::{Arena, Connective, Formula, Node, Quantifier};
use rustc_hash::FxBuildHasher;

pub use self::runner::{conclude, enlist};
use crate::algebra::convert::Embedding;
use crate::algebra::groebner::Order;
use crate::algebra::scatter::mix;

/// `exists vars. body`, where the body says that the equations hold.
pub struct System {
    pub vars: Vec<Var>,
    pub body: Formula,
    parameters: Vec<Var>,
    equations: Vec<Poly>,
    embedding: Embedding,
}

impl System {
    pub fn new(arena: &Arena, formula: Formula) -> Option<System> {
        let Node::Quantified(Quantifier::Exists, vars, body) = arena.node(formula) else {
            return None;
        };
        let equation = |&atom: &Formula| match *arena.node(atom) {
            Node::Atom(poly, Signs::Eq) => Some(Poly::clone(arena.poly(poly))),
            _ => None,
        };
        Some(System {
            vars: vars.clone(),
            body: *body,
            parameters: arena.free(formula).to_vec(),
            equations: arena
                .operands(Connective::And, body)
                .iter()
                .map(equation)
                .collect::<Option<_>>()?,
            embedding: Embedding::new(arena.free(*body).iter().copied()),
        })
    }

    /// Whether there are fewer equations than bound variables.
    pub fn is_underdetermined(&self) -> bool {
        self.equations.len() < self.vars.len()
    }

    /// The graded order of the variables from `level` on. The earlier a variable, the less it is.
    fn order(&self, level: usize) -> Order {
        Order::graded(&self.places(&self.vars[level..]))
    }

    fn places(&self, vars: &[Var]) -> Vec<usize> {
        vars.iter().rev().map(|&var| self.embedding.place(var)).collect()
    }

    /// An integer of magnitude at most `bound` that looks random, and depends on the input alone.
    fn draw(&self, seed: impl Hash, bound: u64) -> i64 {
        let hash = FxBuildHasher.hash_one((seed, &self.equations));
        let mixed = mix(hash, 31) >> 16;
        (mixed % (2 * bound + 1)) as i64 - bound as i64
    }
}
