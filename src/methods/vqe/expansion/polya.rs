//! Pólya's certificates: an expansion is not positive if its product with a positive multiplier has
//! no positive coefficient. An *obstacle* is the formula that one of those is positive.

use certqe_check::arithmetic::{Poly, Signs, Var};
use certqe_check::format::CaseSplit;
use certqe_check::language::{Connective, Formula, Quantifier};

use super::Expansion;
use crate::algebra::flint::{Int, MPoly};
use crate::methods::vqe::lemma::{Lemma, Powers};
use crate::proof::{Proof, Rewrite, case_split};

/// The most weights that are tried in a multiplier.
const MAX_WEIGHTS: usize = 256;

/// `w^2 + 2^scale*w*n^2*t^2` for two monomials, where `side` holds. There w is positive, so this is
/// a positive multiple of `1 + 2^scale*|n^2/w|*t^2`.
#[derive(Clone)]
pub struct Multiplier {
    side: Formula,
    /// The factors of its two coefficients. The second may be missing.
    terms: Vec<Powers>,
}

impl Multiplier {
    pub fn one(side: Formula) -> Multiplier {
        Multiplier { side, terms: vec![Vec::new()] }
    }

    #[cfg(test)]
    pub fn is_one(&self) -> bool {
        self.terms.iter().all(Vec::is_empty)
    }
}

/// A quotient of monomials, as its numerator n and the product w of that and its denominator.
pub struct Weight {
    numerator: MPoly,
    product: MPoly,
}

/// That a coefficient of a product is positive on the multiplier's side.
#[derive(Clone, Copy)]
pub struct Obstacle {
    pub formula: Formula,
    /// Whether a greater scale would help, or else a smaller one.
    pub wants_more: bool,
}

impl Expansion {
    /// Parts of the space of directions, by how each angle compares with the first. No inequality
    /// is weak: cells then cover their own boundaries, and the answer needs far fewer exceptions.
    pub fn regions(&self, proof: &mut Proof) -> Vec<Formula> {
        self.directions.iter().fold(vec![Formula::TRUE], |regions, &var| {
            let excess = Poly::variable(var).pow(2) - &Poly::constant(1);
            let parts =
                [Signs::Gt, Signs::Lt, Signs::Eq].map(|s| proof.arena.atom(excess.clone(), s));
            let pairs = regions.into_iter().flat_map(|region| parts.map(|part| [region, part]));
            pairs.map(|pair| proof.arena.and(pair)).collect()
        })
    }

    /// The weights with small exponents. Those come first that raise the degree in the parameters
    /// least: the cost of cells grows with about its sixth power.
    pub fn weights(&self, parameters: &[Var]) -> Vec<Weight> {
        let one = self.embedding.ring.one();
        let mut weights = vec![Weight { numerator: one.clone(), product: one }];
        let in_parameters = |monomial: &MPoly| -> usize {
            parameters.iter().map(|&var| monomial.degree(self.embedding.place(var))).sum()
        };
        // t^2*d is the product of two tangents, so the exponents of d are centred on 1.
        let ranges = parameters.iter().map(|var| (var, -1..=1i32));
        for (&var, range) in ranges.chain(self.directions.iter().map(|var| (var, -1..=3))) {
            let power = |exponent: i32| self.variable(var).pow(exponent as usize);
            let times = |(weight, e): (&Weight, i32)| Weight {
                numerator: &weight.numerator * &power(e.max(0)),
                product: &weight.product * &power(e.abs()),
            };
            weights = weights
                .iter()
                .flat_map(|w| range.clone().map(move |e| (w, e)))
                .map(times)
                .collect();
            weights.sort_by_key(|weight| {
                let [above, both] = [&weight.numerator, &weight.product].map(in_parameters);
                (above.max(both - above), weight.product.total_degree())
            });
            weights.truncate(MAX_WEIGHTS);
        }
        weights
    }

    /// The part of a region where a weight has this sign.
    pub fn side(
        &self,
        proof: &mut Proof,
        region: Formula,
        weight: &Weight,
        sign: Signs,
    ) -> Formula {
        let atom = proof.arena.atom(self.embedding.export(&weight.product), sign);
        proof.arena.and([region, atom])
    }

    /// The multiplier on a side where the weight is not zero.
    pub fn multiplier(
        &self,
        side: Formula,
        weight: &Weight,
        sign: Signs,
        scale: i32,
    ) -> Multiplier {
        let w = if sign == Signs::Lt { -&weight.product } else { weight.product.clone() };
        let two =
            |exponent: i32| (self.embedding.ring.constant(&Int::from(2)), exponent.max(0) as u32);
        let second = vec![two(scale), (w.clone(), 1), (weight.numerator.clone(), 2)];
        Multiplier { side, terms: vec![vec![two(-scale), (w, 2)], second] }
    }

    /// The coefficients of the product with a multiplier. Each is a sum of products, and comes with
    /// the places of the coefficients that it combines.
    fn product(&self, multiplier: &Multiplier) -> Vec<(Vec<Powers>, Vec<usize>)> {
        let count = self.coefficients.len() + multiplier.terms.len() - 1;
        let mut product = vec![(Vec::new(), Vec::new()); count];
        for (place, coefficient) in self.coefficients.iter().enumerate() {
            for (term, (sum, places)) in multiplier.terms.iter().zip(&mut product[place..]) {
                sum.push([&term[..], &[(coefficient.clone(), 1)]].concat());
                places.push(place);
            }
        }
        product
    }

    fn expand(&self, sum: &[Powers]) -> MPoly {
        let ring = self.embedding.ring;
        let product = |term: &Powers| {
            term.iter().fold(ring.one(), |product, (f, e)| &product * &f.pow(*e as usize))
        };
        sum.iter().fold(ring.zero(), |sum, term| &sum + &product(term))
    }

    /// One for each coefficient of the product that is not made of `settled` coefficients alone.
    pub fn obstacles(
        &self,
        proof: &mut Proof,
        multiplier: &Multiplier,
        settled: &[bool],
    ) -> Vec<Obstacle> {
        let mut product = self.product(multiplier);
        product.retain(|(_, places)| places.iter().any(|&place| !settled[place]));
        let obstacle = |(sum, places): &(Vec<_>, Vec<usize>)| {
            let positive = self.positive(proof, &self.expand(sum));
            let formula = proof.arena.and([multiplier.side, positive]);
            Obstacle { formula, wants_more: settled[places[0]] }
        };
        product.iter().map(obstacle).collect()
    }

    /// Rewrites the block to false. The obstacles are those of the multipliers, and the signs of
    /// the settled coefficients. Each comes with a rewrite of `somewhere` to false.
    pub fn refute(
        &self,
        proof: &mut Proof,
        multipliers: &[Multiplier],
        obstacles: &[(Formula, Rewrite)],
    ) -> Rewrite {
        let t = self.variable(self.radius);
        let mut lemma = Lemma::new(proof, &self.embedding);
        for multiplier in multipliers {
            let power = |(term, e): (Powers, u32)| [term, vec![(t.clone(), 2 * e)]].concat();
            let mut named = |sum: &[Powers]| {
                let poly = self.expand(sum);
                lemma.sum(&poly, sum);
                (poly, 1)
            };
            let coefficients =
                self.product(multiplier).into_iter().map(|(sum, _)| vec![named(&sum)]);
            let by_powers: Vec<_> = coefficients.zip(0..).map(power).collect();
            let whole =
                named(&multiplier.terms.iter().cloned().zip(0..).map(power).collect::<Vec<_>>());
            named(&[vec![whole, (self.growth.clone(), 1)]]);
            named(&by_powers);
        }
        let identities = lemma.cases.identities;
        let (mut parts, refuted): (Vec<Formula>, Vec<Rewrite>) = obstacles.iter().copied().unzip();
        let arena = &mut proof.arena;
        let formulas = multipliers.iter().map(|m| &m.side).chain(&parts).chain([&self.body]);
        let atoms = formulas
            .flat_map(|formula| arena.operands(Connective::And, formula))
            .copied()
            .collect();
        let any = arena.or(parts.iter().copied());
        let either = arena.or([self.body, any]);
        let absorbed = proof.by_signs(CaseSplit { identities, ..case_split(either, any, atoms) });

        // The block or an obstacle: that is the block, and it is also false.
        let vars = [&[self.radius], &self.directions[..]].concat();
        let refute_all = |proof: &mut Proof, parts: &[Formula]| {
            let apart = proof.distribute(&vars, parts);
            let gone = proof.replace(Connective::Or, apart.to, &refuted);
            proof.chain(apart, gone)
        };
        let to_false = refute_all(proof, &parts);
        parts.push(self.body);
        let to_block = refute_all(proof, &parts);
        let absorbed = proof.quantify(Quantifier::Exists, &vars, absorbed);
        [absorbed, to_false].into_iter().fold(proof.reverse(to_block), |a, b| proof.chain(a, b))
    }
}
