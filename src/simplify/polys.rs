//! What the simplifier knows about a polynomial in any context. It is worked out once.

use std::sync::Arc;

use certqe_check::arithmetic::{Poly, Term};
use certqe_check::language::{Arena, PolyId};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use crate::algebra::convert::Embedding;
use crate::algebra::flint::Rat;

/// A polynomial as `slope * core + constant`, where the core is normalised and has no constant term.
pub struct Shape {
    pub terms: Vec<Term>,
    pub core: PolyId,
    pub slope: BigInt,
    pub constant: BigInt,
    /// The value of the core at which the polynomial vanishes.
    pub zero: Rat,
}

#[derive(Clone, Default)]
pub struct Polys {
    shapes: FxHashMap<PolyId, Arc<Shape>>,
    factors: FxHashMap<PolyId, Arc<[(PolyId, u32)]>>,
}

impl Polys {
    /// The polynomial must be that of an atom.
    pub fn shape(&mut self, arena: &mut Arena, poly: PolyId) -> Arc<Shape> {
        let compute = || {
            let terms = arena.poly(poly).terms();
            let constant = if terms[0].1.is_empty() { terms[0].0.clone() } else { BigInt::ZERO };
            let varying = Poly::clone(arena.poly(poly)) - &Poly::constant(constant.clone());
            let core = varying.clone().normalise().0;
            let slope = varying
                .divide(&core)
                .and_then(|c| c.as_constant().cloned())
                .expect("a constant multiple");
            let zero = -&Rat::new(&(&constant).into(), &(&slope).into());
            Arc::new(Shape { terms, core: arena.intern(core), slope, constant, zero })
        };
        self.shapes.entry(poly).or_insert_with(compute).clone()
    }

    /// The irreducible factors, whose product is exactly the polynomial of an atom.
    pub fn factors(
        &mut self,
        arena: &mut Arena,
        poly: PolyId,
        work: &mut u64,
    ) -> Arc<[(PolyId, u32)]> {
        if let Some(known) = self.factors.get(&poly) {
            return known.clone();
        }
        let terms = &self.shape(arena, poly).terms;
        // A variable that occurs only once, alone, leaves no room for a factor.
        let occurrences =
            |var| terms.iter().filter(|term| term.1.iter().any(|power| power.0 == var)).count();
        let alone = |term: &Term| matches!(term.1[..], [(var, 1)] if occurrences(var) == 1);
        let factors: Arc<[(PolyId, u32)]> = if terms.iter().any(alone) {
            [(poly, 1)].into()
        } else {
            let embedding = Embedding::new(arena.variables(poly).iter().copied());
            let image = embedding.import(arena.poly(poly));
            *work += 20_000 + 5000 * image.size();
            match &image.factor()[..] {
                [(_, 1)] => [(poly, 1)].into(),
                factors => factors
                    .iter()
                    .map(|(f, exponent)| (arena.intern(embedding.export(f)), *exponent))
                    .collect(),
            }
        };
        self.factors.extend(factors.iter().map(|factor| (factor.0, [(factor.0, 1)].into())));
        self.factors.insert(poly, factors.clone());
        factors
    }
}
