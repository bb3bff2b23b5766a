//! The conditions on signatures in a compact answer, prepared for probing at many points.
//! The values are lifted from primes, so they are very likely right, but not proved.

use certqe_check::arithmetic::{Rational, Var};
use certqe_check::language::{Arena, Connective, Formula, Node};
use rustc_hash::FxHashMap;

use crate::algebra::budget::{Budget, Cancel, Stop};
use crate::algebra::convert::Embedding;
use crate::algebra::flint::Rat;
use crate::algebra::groebner::Order;
use crate::algebra::signature::TraceForm;

/// An answer holds such a condition as the block `exists unknowns. system`. It is `Sync`.
pub struct Signatures {
    /// For each block, the variables of its ring and its form.
    forms: FxHashMap<Formula, (Vec<Var>, TraceForm)>,
}

fn unlimited<T>(job: impl FnOnce(&mut Budget) -> Result<T, Stop>) -> T {
    job(&mut Budget::unlimited(&Cancel::default())).expect("nothing stops it")
}

impl Signatures {
    /// Learns one Gröbner basis for each condition.
    pub fn new(arena: &Arena, answer: Formula) -> Signatures {
        let form = |block: Formula| {
            let Node::Quantified(_, unknowns, body) = arena.node(block) else { return None };
            let embedding = Embedding::new(arena.free(*body).iter().copied());
            let atoms = arena.operands(Connective::And, body).iter();
            let polys = atoms.filter_map(|&atom| arena.node(atom).poly());
            let system = polys.map(|poly| embedding.import(arena.poly(poly))).collect();
            let places: Vec<usize> = unknowns.iter().map(|&var| embedding.place(var)).collect();
            let form = unlimited(|budget| TraceForm::new(system, Order::graded(&places), budget));
            Some((block, (arena.free(*body).to_vec(), form)))
        };
        Signatures { forms: arena.subformulas(answer).into_iter().filter_map(form).collect() }
    }

    /// Whether a block's signature is positive, at a point with a value for each of its parameters.
    /// `None` if the formula is not a block of the answer.
    pub fn holds(&self, block: Formula, point: &[(Var, Rational)]) -> Option<bool> {
        let (variables, form) = self.forms.get(&block)?;
        let value = |var: &Var| {
            point.iter().find(|pair| pair.0 == *var).map_or(Rat::ZERO, |pair| (&pair.1).into())
        };
        let values: Vec<Rat> = variables.iter().map(value).collect();
        Some(unlimited(|budget| form.signature(&values, budget)) > 0)
    }
}
