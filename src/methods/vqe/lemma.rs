//! Writes identities between polynomials as a step of the rule `Signs`.

use std::collections::BTreeSet;

use certqe_check::arithmetic::{Integer, Signs};
use certqe_check::format::{CaseSplit, Identity, Product, Step, StepId};
use certqe_check::language::{Formula, PolyId};

use crate::algebra::convert::Embedding;
use crate::algebra::flint::{Int, MPoly};
use crate::algebra::groebner::Chain;
use crate::proof::{Proof, case_split};

/// The factors of a product, with their exponents.
pub type Powers = Vec<(MPoly, u32)>;

pub struct Lemma<'a> {
    pub proof: &'a mut Proof,
    embedding: &'a Embedding,
    pub cases: CaseSplit,
}

impl<'a> Lemma<'a> {
    /// So far it says that its assumptions are absurd.
    pub fn new(proof: &'a mut Proof, embedding: &'a Embedding) -> Lemma<'a> {
        Lemma { proof, embedding, cases: case_split(Formula::TRUE, Formula::FALSE, Vec::new()) }
    }

    fn intern(&mut self, poly: &MPoly) -> PolyId {
        self.proof.arena.intern(self.embedding.export(poly))
    }

    pub fn atom(&mut self, poly: &MPoly, signs: Signs) -> Formula {
        self.proof.arena.atom(self.embedding.export(poly), signs)
    }

    pub fn assume(&mut self, poly: &MPoly, signs: Signs) {
        let atom = self.atom(poly, signs);
        self.cases.assume.extend((atom != Formula::TRUE).then_some(atom));
    }

    /// `poly` is the product of these powers.
    pub fn product(&mut self, poly: &MPoly, factors: &[(MPoly, u32)]) {
        let factors = factors.iter().map(|(factor, e)| (self.intern(factor), *e)).collect();
        let (one, poly) = (|| Integer(1.into()), self.intern(poly));
        self.cases.identities.push(Identity(one(), poly, vec![Product(one(), factors)]));
    }

    /// `poly` is the sum of these products of powers. Each polynomial is written as a constant
    /// times the one that its atoms have, so that their signs apply.
    pub fn sum(&mut self, poly: &MPoly, terms: &[Powers]) {
        let mut product = |term: &Powers| {
            let content =
                |product, (f, e): &(MPoly, u32)| &product * &f.content().pow(u64::from(*e));
            let primitive = |(f, e): &(MPoly, u32)| (self.intern(&f.clone().normalised()), *e);
            Product(
                integer(&term.iter().fold(Int::ONE, content)),
                term.iter().map(primitive).collect(),
            )
        };
        let sum = terms.iter().map(&mut product).collect();
        if !poly.is_zero() {
            let primitive = self.intern(&poly.clone().normalised());
            self.cases.identities.push(Identity(integer(&poly.content()), primitive, sum));
        }
    }

    /// The lines vanish where the generators do. Returns the places of those that it uses.
    pub fn chain(&mut self, generators: &[MPoly], chain: &Chain) -> BTreeSet<usize> {
        let members = generators.iter().chain(chain.lines.iter().map(|line| &line.poly));
        let members: Vec<PolyId> = members.map(|member| self.intern(member)).collect();
        for (line, &own) in chain.lines.iter().zip(&members[generators.len()..]) {
            // The content is long. It is written once, and multiplied in last.
            let product = |(member, cofactor): &(usize, MPoly)| {
                let primitive = self.intern(&cofactor.clone().normalised());
                let content = self.intern(&cofactor.ring().constant(&cofactor.content()));
                Product(
                    integer(&Int::ONE),
                    vec![(members[*member], 1), (primitive, 1), (content, 1)],
                )
            };
            let sum = line.cofactors.iter().map(product).collect();
            self.cases.identities.push(Identity(integer(&line.scale), own, sum));
        }
        let used = chain.lines.iter().flat_map(|line| &line.cofactors).map(|cofactor| cofactor.0);
        used.filter(|&member| member < generators.len()).collect()
    }

    pub fn log(self) -> StepId {
        self.proof.push(Step::Signs(Box::new(self.cases)))
    }
}

fn integer(value: &Int) -> Integer {
    Integer(value.into())
}
