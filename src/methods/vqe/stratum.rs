//! One subset of the inequalities: the critical points of the projection on the set where those
//! are all equal to a small positive number, and the limits of these points as it goes to zero.

use certqe_check::arithmetic::{Poly, Signs};
use certqe_check::format::{CaseSplit, Step, StepId, System};
use certqe_check::language::Formula;

use super::lemma::Lemma;
use super::{Block, saturation};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::eliminant::{hypersurface, is_dominant, multiple};
use crate::algebra::flint::MPoly;
use crate::proof::Proof;

pub struct Stratum {
    /// The equations, the minors, and the differences of the active inequalities.
    critical: Vec<Divided>,
    /// The first active inequality, if there is one.
    edge: Vec<MPoly>,
    /// The inequalities by whose product the critical ideal is saturated.
    positive: Vec<Poly>,
    /// Members of that saturation, each with the power of the product that it needs.
    limit: Vec<(MPoly, u32)>,
}

/// A polynomial without its factors in the parameters alone. Those join the boundary, which costs
/// little, and the ideal loses the components that lie over their zeros, which saves much.
struct Divided {
    whole: MPoly,
    content: Vec<(MPoly, u32)>,
    primitive: MPoly,
}

impl Divided {
    fn new(block: &Block, whole: MPoly) -> Divided {
        let content = block.unknowns.iter().fold(whole.clone(), |poly, &var| poly.content_in(var));
        let primitive = whole.divide(&content).expect("it is a divisor").normalised();
        Divided { whole, content: content.factor(), primitive }
    }
}

/// A rough cost of the minors, which cannot be interrupted: there is one for each set of columns.
fn expansion_work(rows: usize, columns: usize) -> u64 {
    let layers = (0..rows.min(columns)).scan(1000.0, |work, size| {
        *work *= 2.0 * (columns - size) as f64 / (size + 1) as f64;
        Some(*work * columns as f64)
    });
    layers.sum::<f64>() as u64
}

impl Stratum {
    /// `None` if the limits lie over almost all parameters. A saturation is costly to prove, so it
    /// is by as little as will do.
    pub fn new(
        block: &Block,
        system: &System,
        active: &[Poly],
        budget: &mut Budget,
    ) -> Result<Option<Stratum>, Stop> {
        budget.spend(expansion_work(system.equations.len() + active.len(), block.vars.len()))?;
        let critical = system.critical(active, &block.vars);
        let critical = block.import(system.equations.iter().chain(&critical));
        let mut critical: Vec<Divided> =
            critical.into_iter().map(|poly| Divided::new(block, poly)).collect();
        // Beside a constant the checker's conjunction is just false, and grants no other member.
        if let Some(place) = critical.iter().position(|poly| poly.whole.main_variable().is_none()) {
            critical = vec![critical.swap_remove(place)];
        }
        let first = &active[..active.len().min(1)];
        let mut stratum =
            Stratum { critical, edge: block.import(first), positive: vec![], limit: vec![] };
        if stratum.has_boundary(block, budget)? {
            return Ok(Some(stratum));
        }
        let mut choices = vec![first, &system.inequalities];
        choices.retain(|choice| !choice.is_empty());
        choices.dedup_by_key(|choice| choice.len());
        for positive in choices {
            (stratum.positive, stratum.limit) = (positive.to_vec(), Vec::new());
            let (mut ideal, product) = (stratum.primitive(), stratum.product(block));
            for power in 1.. {
                let members = saturation::quotient(block, &ideal, &product, budget)?;
                if members.is_empty() {
                    break;
                }
                ideal.extend(members.iter().cloned());
                stratum.limit.extend(members.into_iter().map(|member| (member, power)));
                if stratum.has_boundary(block, budget)? {
                    return Ok(Some(stratum));
                }
            }
        }
        Ok(None)
    }

    fn has_boundary(&self, block: &Block, budget: &mut Budget) -> Result<bool, Stop> {
        Ok(!is_dominant(&self.generators(), &block.unknowns, budget)?)
    }

    fn primitive(&self) -> Vec<MPoly> {
        self.critical.iter().map(|poly| poly.primitive.clone()).collect()
    }

    fn product(&self, block: &Block) -> MPoly {
        block.import(&self.positive).iter().fold(block.embedding.ring.one(), |p, g| &p * g)
    }

    /// The ideal of the limits: the saturation, the critical ideal, and the edge.
    fn generators(&self) -> Vec<MPoly> {
        let limit = self.limit.iter().map(|member| member.0.clone());
        limit.chain(self.primitive()).chain(self.edge.iter().cloned()).collect()
    }

    /// The stratum's two premises, and the irreducible polynomials off which it has no limit.
    pub fn eliminate(
        &self,
        block: &Block,
        proof: &mut Proof,
        budget: &mut Budget,
    ) -> Result<((StepId, StepId), Vec<MPoly>), Stop> {
        let generators = self.generators();
        let main = hypersurface(&generators, &block.unknowns, &block.parameters, budget)?;
        let mut ideal = block.ideal(generators, budget)?;
        let (rest, chain) = multiple(&mut ideal, &main, &block.parameters, budget)?;
        let mut factors = [main.factor(), rest.factor()].concat();

        let mut lemma = Lemma::new(proof, &block.embedding);
        factors.iter().for_each(|factor| lemma.assume(&factor.0, Signs::Ne));
        lemma.product(&(&main * &rest), &factors);
        let used = lemma.chain(&ideal.generators, &chain);
        used.iter().for_each(|&place| lemma.assume(&ideal.generators[place], Signs::Eq));
        let at = lemma.log();
        let limit = used.range(..self.limit.len()).map(|&place| self.limit[place].clone());
        let near = self.prove_limit(block, &limit.collect::<Vec<_>>(), proof, budget)?;
        factors.extend(self.critical.iter().flat_map(|poly| poly.content.clone()));
        Ok(((near, at), factors.into_iter().map(|factor| factor.0).collect()))
    }

    /// The primitive parts, and these members of the saturation, vanish at the critical points
    /// where the inequalities hold.
    fn prove_limit(
        &self,
        block: &Block,
        members: &[(MPoly, u32)],
        proof: &mut Proof,
        budget: &mut Budget,
    ) -> Result<StepId, Stop> {
        let (mut lemma, critical) = (Lemma::new(proof, &block.embedding), self.primitive());
        for Divided { whole, content, primitive } in &self.critical {
            lemma.assume(whole, Signs::Eq);
            content.iter().for_each(|factor| lemma.assume(&factor.0, Signs::Ne));
            if !content.is_empty() {
                lemma.product(whole, &[&content[..], &[(primitive.clone(), 1)]].concat());
            }
        }
        if !members.is_empty() {
            let (product, positive) = (self.product(block), block.import(&self.positive));
            let mut multiples = Vec::new();
            for (member, power) in members {
                let multiple = member * &product.pow(*power as usize);
                let powers = positive.iter().map(|g| (g.clone(), *power));
                lemma.product(&multiple, &powers.chain([(member.clone(), 1)]).collect::<Vec<_>>());
                multiples.push(multiple);
            }
            let chain = block.ideal(critical.clone(), budget)?.derive(&multiples, budget)?;
            lemma.chain(&critical, &chain);
            self.positive.iter().for_each(|g| lemma.assume(&block.embedding.import(g), Signs::Gt));
        }
        let zeros = critical.iter().chain(members.iter().map(|member| &member.0));
        lemma.cases.split = zeros.map(|poly| lemma.atom(poly, Signs::Eq)).collect();
        let empty = lemma.cases.split.contains(&Formula::FALSE);
        lemma.cases.split.retain(|&zero| zero != Formula::FALSE);
        lemma.cases.right = lemma.proof.arena.and(lemma.cases.split.iter().copied());
        if !empty {
            return Ok(lemma.log());
        }
        // The rule makes no split between two constants, so false is reached by way of the zeros.
        let absurd =
            CaseSplit { left: lemma.cases.right, right: Formula::FALSE, ..lemma.cases.clone() };
        let (first, second) = (lemma.log(), proof.push(Step::Signs(Box::new(absurd))));
        Ok(proof.push(Step::Chain(first, vec![second])))
    }
}
