//! The proof of one case. Each assumes the conditions on the parameters.

use certqe_check::Fault;
use certqe_check::arithmetic::{Poly, Signs};
use certqe_check::format::{CaseSplit, Combination, Hermite, Minors, Quotient, Step};
use certqe_check::language::{Connective, Formula, Quantifier};
use certqe_check::rules::algebra::hermite::{Count, at_least};

use super::matrices::Algebra;
use super::{Block, Conditions};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::convert::Embedding;
use crate::algebra::flint::MPoly;
use crate::algebra::groebner::Ideal;
use crate::algebra::minors::leading_minors;
use crate::proof::ideal::combination;
use crate::proof::{Proof, Rewrite};

/// From this size on, leading minors are interpolated. Below it, the checker expands them itself.
const LEAST_INTERPOLATED: u64 = 4;

/// A polynomial, and factors that do not vanish, whose product with it is in an ideal.
type Multiple<'a> = (&'a MPoly, Vec<MPoly>);

fn export(embedding: &Embedding, polys: &[MPoly]) -> Vec<Poly> {
    polys.iter().map(|poly| embedding.export(poly)).collect()
}

/// The generators, and a chain whose last lines are the polynomials.
fn derive(
    ideal: &mut Ideal,
    embedding: &Embedding,
    multiples: &[Multiple],
    budget: &mut Budget,
) -> Result<(Vec<Poly>, Vec<Combination>), Stop> {
    let member =
        |(poly, units): &Multiple| units.iter().fold(MPoly::clone(poly), |p, unit| &p * unit);
    let chain = ideal.derive(&multiples.iter().map(member).collect::<Vec<_>>(), budget)?;
    let mut lines: Vec<_> = chain.lines.iter().map(|line| combination(line, embedding)).collect();
    for (line, (poly, units)) in lines.iter_mut().rev().zip(multiples.iter().rev()) {
        line.poly = embedding.export(poly);
        line.scale.extend(export(embedding, units));
    }
    Ok((export(embedding, &ideal.generators), lines))
}

impl Block {
    /// The formula that says that the body has so many solutions.
    pub fn at_least(&self, proof: &mut Proof, count: u32) -> Formula {
        let formula = at_least(&mut proof.arena, count, &self.vars, self.body)
            .expect("the count is within limits");
        // The copies of the variables need names, and must not be given out as fresh ones.
        let last = proof.arena.free(self.body).last().map_or(0, |&var| var as usize);
        while proof.variables.len() < count as usize * (last + 1) {
            proof.fresh(self.vars[0]);
        }
        formula
    }

    fn hermite(
        &self,
        proof: &mut Proof,
        premise: Rewrite,
        algebra: Quotient,
        count: u32,
        generic: bool,
        mut minors_of: impl FnMut(&[Vec<Poly>]) -> Result<Option<Minors>, Stop>,
    ) -> Result<(Rewrite, Vec<Poly>), Stop> {
        let (mut minors, mut stop) = (Vec::new(), None);
        let record = &mut |form: &[Vec<Poly>]| {
            let found = minors_of(form).inspect_err(|&reason| stop = Some(reason));
            minors.push(found.map_err(|_| Fault::TooLarge)?);
            Ok(minors[minors.len() - 1].clone())
        };
        let tally = Count::new(&mut proof.arena, &algebra, premise.to, generic, record);
        let tally = tally.map_err(|_| stop.expect("the relations are stated"))?;
        minors.truncate(minors.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
        let (from, to) = (self.at_least(proof, count), tally.at_least(&mut proof.arena, count));
        let step =
            Hermite { premise: proof.step(premise), algebra, at_least: count, generic, minors };
        Ok((
            proof.log_generic(from, to, Step::Hermite(Box::new(step)), tally.except),
            tally.vanishing,
        ))
    }

    /// For `Case::Empty`.
    pub fn refute(
        &mut self,
        proof: &mut Proof,
        conditions: &Conditions,
        factors: &[MPoly],
        count: u32,
        budget: &mut Budget,
    ) -> Result<Rewrite, Stop> {
        let mut rewrites = Vec::new();
        for (poly, signs) in
            self.sides.iter().filter(|side| !side.1.meets(Signs::Eq) && factors.contains(&side.0))
        {
            let [strict, right] =
                [*signs, Signs::Ne].map(|signs| self.atom(&mut proof.arena, poly, signs));
            let (identities, split) = Default::default();
            rewrites.push(proof.by_signs(CaseSplit {
                assume: vec![strict],
                left: Formula::TRUE,
                right,
                identities,
                split,
            }));
        }
        let ideal = &mut self.bases.get_mut(&conditions.zero).expect("the case is known").ideal;
        let one = self.embedding.ring.one();
        let (hypotheses, lines) =
            derive(ideal, &self.embedding, &[(&one, factors.to_vec())], budget)?;
        rewrites.push(proof.by_ideal(hypotheses, lines, 1));
        let premise = proof.replace(Connective::And, self.body, &rewrites);
        let (vars, matrices) = (self.vars.clone(), vec![Vec::new(); self.vars.len()]);
        let zero_ring = Quotient { vars, basis: Vec::new(), denominator: Vec::new(), matrices };
        Ok(self.hermite(proof, premise, zero_ring, count, false, |_| Ok(None))?.0)
    }

    /// For `Case::Infinite`: adds members of the ideal to the equations.
    pub fn strengthen(
        &mut self,
        proof: &mut Proof,
        conditions: &Conditions,
        members: &[MPoly],
        budget: &mut Budget,
    ) -> Result<Rewrite, Stop> {
        let ideal = &mut self.bases.get_mut(&conditions.zero).expect("the case is known").ideal;
        let multiples: Vec<Multiple> = members.iter().map(|member| (member, Vec::new())).collect();
        let (hypotheses, lines) = derive(ideal, &self.embedding, &multiples, budget)?;
        let lemma = proof.by_ideal(hypotheses, lines, members.len());
        let body = proof.replace(Connective::And, self.body, &[lemma]);
        Ok(proof.quantify(Quantifier::Exists, &self.vars, body))
    }

    /// For `Case::Finite`.
    pub fn count(
        &mut self,
        proof: &mut Proof,
        conditions: &Conditions,
        algebra: &Algebra,
        (count, generic): (u32, bool),
        budget: &mut Budget,
    ) -> Result<Rewrite, Stop> {
        let forms = |side: &(MPoly, Signs)| match side.1 {
            Signs::Ne => 1.0,
            Signs::Lt | Signs::Gt => 2.0,
            _ => 3.0,
        };
        let degrees = self.sides.iter().map(|side| 2 * side.0.total_degree()).sum();
        let (size, berkowitz) = (algebra.basis.len() as u64, algebra.work(degrees).min(1 << 48));
        let interpolate = generic && size >= LEAST_INTERPOLATED;
        let each = if interpolate { 50 * size.pow(2) * algebra.size() } else { berkowitz };
        let work = self.sides.iter().map(forms).product::<f64>() * (each as f64 + 50_000.0);
        // It is capped, so that a budget without a limit is not used up.
        budget.spend((work as u64).min(1 << 48))?;

        let (embedding, relations) = (&self.embedding, &algebra.relations);
        let ideal = &mut self.bases.get_mut(&conditions.zero).expect("the case is known").ideal;
        let multiples: Vec<Multiple> =
            relations.iter().map(|r| (&r.poly, r.cancelled.clone())).collect();
        let (hypotheses, mut lines) = derive(ideal, embedding, &multiples, budget)?;
        let first = (hypotheses.len() + lines.len() - relations.len()) as u32;
        lines.extend((first..).zip(relations).map(|(member, relation)| Combination {
            scale: Vec::new(),
            poly: embedding.export(&(&relation.poly * &relation.multiplier)),

            cofactors: vec![(member, embedding.export(&relation.multiplier))],
        }));
        let border = proof.by_ideal(hypotheses, lines, relations.len());
        let premise = proof.replace(Connective::And, self.body, &[border]);
        let matrix =
            |rows: &Vec<Vec<MPoly>>| rows.iter().map(|row| export(embedding, row)).collect();
        let quotient = Quotient {
            vars: self.vars.clone(),
            basis: export(embedding, &algebra.basis),
            denominator: export(embedding, &algebra.denominator),
            matrices: algebra.matrices.iter().map(matrix).collect(),
        };
        let units = export(embedding, &algebra.units);
        let minors_of =
            |form: &[Vec<Poly>]| match interpolate.then(|| leading_minors(form, &units, budget)) {
                Some(Ok(None)) => budget.spend(berkowitz).map(|()| None),
                found => found.unwrap_or(Ok(None)),
            };
        let (rewrite, vanishing) =
            self.hermite(proof, premise, quotient, count, generic, minors_of)?;
        let lemma = self.vanish(proof, conditions, algebra, &vanishing, budget)?;
        Ok(match lemma.to {
            // The conditions contradict each other.
            Formula::FALSE => proof.replace(Connective::And, rewrite.from, &[lemma]),
            _ => proof.cut(lemma, rewrite),
        })
    }

    /// The matrices commute and satisfy the equations only under the conditions: what is left over
    /// is in their ideal, once it is multiplied by enough of the leading coefficients.
    fn vanish(
        &mut self,
        proof: &mut Proof,
        conditions: &Conditions,
        algebra: &Algebra,
        polys: &[Poly],
        budget: &mut Budget,
    ) -> Result<Rewrite, Stop> {
        let polys = polys.iter().filter(|poly| !poly.is_zero());
        let mut polys: Vec<MPoly> =
            polys.map(|poly| self.embedding.import(poly).normalised()).collect();
        polys.sort();
        polys.dedup();
        let ideal =
            &mut self.bases.get_mut(&conditions.zero).expect("the case is known").conditions;
        let mut multiples: Vec<Multiple> = Vec::new();
        for poly in &polys {
            let (mut product, mut units, mut supply) =
                (poly.clone(), Vec::new(), algebra.units.iter().cycle());
            while !ideal.contains(std::slice::from_ref(&product), budget)?[0] {
                let unit =
                    supply.next().expect("with constant leading coefficients it is a member");
                product = &product * unit;
                units.push(unit.clone());
            }
            multiples.push((poly, units));
        }
        let (hypotheses, lines) = derive(ideal, &self.embedding, &multiples, budget)?;
        Ok(proof.by_ideal(hypotheses, lines, polys.len()))
    }
}
