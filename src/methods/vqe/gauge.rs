//! Shows that the solutions of a block are bounded, by a polynomial that grows in all directions
//! and is not positive on them.

use certqe_check::arithmetic::{Integer, Poly, Signs, Term, Var};
use certqe_check::format::{CaseSplit, Identity, Product, Step, StepId, System};
use certqe_check::language::{Arena, Connective, Formula};
use certqe_check::unmetered::is_coercive;

use super::Block;
use crate::proof::{Proof, Rewrite};

/// A gauge that is a sum of constraints, as for spheres, tori and balls.
pub fn gauge(block: &Block, proof: &mut Proof) -> Option<(Poly, StepId)> {
    let System { equations, inequalities } = &block.system;
    let opposite = equations.iter().chain(inequalities).map(|poly| -poly);
    let mut summands: Vec<(Vec<Var>, Poly)> = Vec::new();
    for poly in equations.iter().cloned().chain(opposite) {
        let own = leading_variables(&poly, &block.vars);
        summands.extend(is_coercive(&poly, &own).then_some((own, poly)));
    }
    summands.sort_by_key(|summand| std::cmp::Reverse(summand.0.len()));
    let mut open = block.vars.clone();
    summands.retain(|summand| open.extract_if(.., |var| summand.0.contains(var)).count() > 0);
    let sum = summands.iter().fold(Poly::ZERO, |sum, summand| sum + &summand.1);
    if !is_coercive(&sum, &block.vars) {
        return None;
    }
    let arena = &mut proof.arena;
    let mut scaled = |poly: &Poly| {
        let normal = poly.clone().normalise().0;
        let ratio = poly.divide(&normal).and_then(|ratio| ratio.as_constant().cloned());
        (Integer(ratio.expect("it is a multiple")), arena.intern(normal))
    };
    let (scale, normal) = scaled(&sum);
    let products = summands.iter().map(|summand| scaled(&summand.1));
    let products = products.map(|(scale, poly)| Product(scale, vec![(poly, 1)])).collect();
    let cases = CaseSplit {
        assume: arena.operands(Connective::And, &block.body).to_vec(),
        left: Formula::TRUE,
        right: arena.atom(sum.clone(), Signs::Le),
        identities: vec![Identity(scale, normal, products)],
        split: Vec::new(),
    };
    Some((sum, proof.push(Step::Signs(Box::new(cases)))))
}

/// Those of `vars` that occur in the terms of highest degree in them.
fn leading_variables(poly: &Poly, vars: &[Var]) -> Vec<Var> {
    let mut terms = poly.terms();
    terms.iter_mut().for_each(|term| term.1.retain(|power| vars.contains(&power.0)));
    let degree = |term: &Term| term.1.iter().map(|power| power.1).sum::<usize>();
    let top = terms.iter().map(degree).max();
    terms.retain(|term| Some(degree(term)) == top);
    let occurs = |var: &Var| terms.iter().flat_map(|term| &term.1).any(|power| power.0 == *var);
    vars.iter().copied().filter(occurs).collect()
}

/// A guess at a ball that holds the solutions, for another method to confirm.
pub struct Ball {
    gauge: Poly,
    /// The sentence that there is a solution outside it.
    pub escape: Formula,
    vars: Vec<Var>,
    outside: Formula,
}

impl Ball {
    /// How many guesses there are.
    pub const SIZES: usize = 5;

    /// Its squared radius is `16^(size^2) * (1 + |X|^2)^size`.
    pub fn new(block: &Block, arena: &mut Arena, size: usize) -> Ball {
        let vars = arena.free(block.body).to_vec();
        let squares = |bound: bool| {
            let own = vars.iter().filter(|var| block.vars.contains(var) == bound);
            own.fold(Poly::ZERO, |sum, &var| sum + &Poly::variable(var).pow(2))
        };
        let base = &(squares(false) + &Poly::constant(1)) * &Poly::constant(16).pow(size);
        let gauge = squares(true) - &base.pow(size);
        let beyond = arena.atom(gauge.clone(), Signs::Gt);
        let outside = arena.and([block.body, beyond]);
        Ball { gauge, escape: arena.exists(&vars, outside), vars, outside }
    }

    /// The gauge, from a refutation of `escape`.
    pub fn gauge(self, block: &Block, proof: &mut Proof, refuted: Rewrite) -> (Poly, StepId) {
        let beyond = proof.arena.atom(self.gauge.clone(), Signs::Gt);
        let assume = proof.arena.operands(Connective::And, &block.body).to_vec();
        let hints = vec![proof.push(Step::Witness(self.vars, self.outside)), proof.step(refuted)];
        let never = proof.push(Step::Resolve { assume, formula: beyond, hints });
        let always = proof.push(Step::Negate(never));
        (self.gauge, proof.push(Step::Reverse(always)))
    }
}
