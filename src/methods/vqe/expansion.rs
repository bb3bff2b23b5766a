//! The block `exists d, t. t != 0 and Q0 + Q1*t^2 + Q2*t^4 + ... > 0`, whose Q have no t.
//!
//! It is true where Q0 is positive in some direction d, and false where no coefficient ever is.

mod polya;

use certqe_check::arithmetic::{Signs, Var};
use certqe_check::format::{CaseSplit, Step, TestPoints};
use certqe_check::language::{Connective, Formula, Quantifier};

pub use self::polya::{Multiplier, Weight};
use super::lemma::Lemma;
use crate::algebra::convert::Embedding;
use crate::algebra::flint::MPoly;
use crate::proof::{Proof, Rewrite, case_split};

pub struct Expansion {
    embedding: Embedding,
    radius: Var,
    directions: Vec<Var>,
    body: Formula,
    growth: MPoly,
    /// By rising powers of the square of the radius.
    coefficients: Vec<MPoly>,
}

impl Expansion {
    /// The variables are the radius and then the directions. The growth is even in the radius.
    pub(super) fn new(embedding: Embedding, vars: Vec<Var>, body: Formula, growth: MPoly) -> Self {
        let coefficients = growth.coefficients(embedding.place(vars[0])).into_iter().step_by(2);
        let (radius, directions) = (vars[0], vars[1..].to_vec());
        Expansion {
            coefficients: coefficients.collect(),
            embedding,
            radius,
            directions,
            body,
            growth,
        }
    }

    fn variable(&self, var: Var) -> MPoly {
        self.embedding.ring.variable(self.embedding.place(var))
    }

    fn positive(&self, proof: &mut Proof, poly: &MPoly) -> Formula {
        proof.arena.atom(self.embedding.export(poly), Signs::Gt)
    }

    /// That the formula holds in some direction.
    pub fn somewhere(&self, proof: &mut Proof, formula: Formula) -> Formula {
        proof.arena.exists(&self.directions, formula)
    }

    /// For each coefficient, that it is positive.
    pub fn signs(&self, proof: &mut Proof) -> Vec<Formula> {
        self.coefficients.iter().map(|coefficient| self.positive(proof, coefficient)).collect()
    }

    /// Rewrites the block to its disjunction with `exists d. Q0 > 0`, which must not be true itself.
    ///
    /// If 0 < t < 1 and t·Σ(1 + Qᵢ²) < 2·Q0, the growth is positive, as
    /// 2·tᵉ·Q + t·(1 + Q²) = t·(tᵉ⁻¹ + Q)² + (1 - t)·(t + t² + … + t²ᵉ⁻²).
    pub fn with_limit(&self, proof: &mut Proof) -> Rewrite {
        let (t, one) = (self.variable(self.radius), self.embedding.ring.one());
        let (room, mut margin) = (&one - &t, &self.coefficients[0] + &self.coefficients[0]);
        let mut terms = Vec::new();
        for (coefficient, e) in self.coefficients.iter().zip((0..).step_by(2)).skip(1) {
            margin = &margin - &(&t * &(&one + &coefficient.pow(2)));
            terms.push(vec![(t.clone(), 1), (&t.pow(e - 1) + coefficient, 2)]);
            terms.extend((1..2 * e as u32 - 1).map(|j| vec![(t.clone(), j), (room.clone(), 1)]));
        }
        terms.push(vec![(margin.clone(), 1)]);
        let mut atoms: Vec<Formula> = [t, room, margin].map(|p| self.positive(proof, &p)).to_vec();
        let small = proof.arena.and(atoms.iter().copied());
        atoms.extend(proof.arena.operands(Connective::And, &self.body));
        let mut lemma = Lemma::new(proof, &self.embedding);
        lemma.sum(&(&self.growth + &self.growth), &terms);
        let identities = lemma.cases.identities;
        let either = proof.arena.or([self.body, small]);
        let cases = CaseSplit { identities, ..case_split(self.body, either, atoms) };

        let (radius, limit) = ([self.radius], self.positive(proof, &self.coefficients[0]));
        let widened = proof.by_signs(cases);
        let widened = proof.quantify(Quantifier::Exists, &radius, widened);
        let apart = proof.distribute(&radius, &[self.body, small]);
        let tested = proof.substitute(self.radius, small, TestPoints::Lower);
        let tested = proof.replace(Connective::Or, apart.to, &[tested]);
        let evident = case_split(tested.to, Formula::TRUE, Vec::new());
        let evident = proof.by_signs(CaseSplit { assume: vec![limit], ..evident });
        let holds = [apart, tested, evident].into_iter().fold(widened, |a, b| proof.chain(a, b));

        let (block, hints) = (holds.from, vec![proof.step(holds)]);
        let (assume, both) = (vec![proof.arena.not(block)], proof.arena.or([limit, block]));
        let idle =
            proof.log(limit, Formula::FALSE, Step::Resolve { assume, formula: limit, hints });
        let absorbed = proof.replace(Connective::Or, both, &[idle]);
        let added = proof.reverse(absorbed);
        let added = proof.quantify(Quantifier::Exists, &self.directions, added);
        let apart = proof.distribute(&self.directions, &[limit, block]);
        proof.chain(added, apart)
    }
}
