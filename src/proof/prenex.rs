//! Moves quantifiers outward. No variable is ever bound again within its own scope.

use std::collections::BTreeSet;

use certqe_check::arithmetic::Var;
use certqe_check::language::{Arena, Connective, Formula, Node, Quantifier};

use super::{Proof, Rewrite};

impl Proof {
    /// A prenex form with few alternations.
    pub fn prenex(&mut self, formula: Formula) -> Rewrite {
        let first = match self.arena.node(formula) {
            Node::Quantified(quantifier, ..) => *quantifier,
            _ => Quantifier::Exists,
        };
        self.prenex_from(first, formula)
    }

    fn prenex_from(&mut self, quantifier: Quantifier, formula: Formula) -> Rewrite {
        if self.arena.is_quantifier_free(formula) {
            return Rewrite::same(formula);
        }
        let lifted = self.lift(quantifier, formula);
        let (vars, body) = block(&self.arena, quantifier, lifted.to);
        let inner = self.prenex_from(quantifier.dual(), body);
        let inner = self.quantify(quantifier, &vars, inner);
        self.chain(lifted, inner)
    }

    /// Gathers in front all the quantifiers of one kind that no other kind stands above.
    pub fn lift(&mut self, quantifier: Quantifier, formula: Formula) -> Rewrite {
        match self.arena.node(formula).clone() {
            _ if self.arena.is_quantifier_free(formula) => Rewrite::same(formula),
            _ if quantifier == Quantifier::Forall => {
                let negation = self.arena.not(formula);
                let dual = self.lift(Quantifier::Exists, negation);
                self.negate(dual)
            }
            Node::Quantified(Quantifier::Exists, vars, body) => {
                let inner = self.lift(quantifier, body);
                self.quantify(quantifier, &vars, inner)
            }
            Node::Junction(connective, parts) => {
                let mut taken: BTreeSet<Var> = self.arena.free(formula).iter().copied().collect();
                let lifted: Vec<Rewrite> =
                    parts.iter().map(|&part| self.lift(quantifier, part)).collect();
                for part in &lifted {
                    taken.extend(bound_in(&self.arena, block(&self.arena, quantifier, part.to).1));
                }
                let apart: Vec<Rewrite> =
                    lifted.into_iter().map(|part| self.rename_apart(part, &mut taken)).collect();
                let prepared = self.replace(connective, formula, &apart);
                let pulled = self.pull(connective, prepared.to);
                self.chain(prepared, pulled)
            }
            _ => Rewrite::same(formula),
        }
    }

    /// Splits an existential block over its disjuncts, or else merges those of its conjuncts into
    /// it. `None` if there is nothing to split or merge.
    pub fn regroup(&mut self, formula: Formula) -> Option<Rewrite> {
        let (vars, body) = block(&self.arena, Quantifier::Exists, formula);
        match self.arena.node(body).clone() {
            Node::Junction(Connective::Or, parts) => Some(self.distribute(&vars, &parts)),
            _ => Some(self.lift(Quantifier::Exists, formula)).filter(|merged| merged.changes()),
        }
    }

    fn rename_apart(&mut self, mut part: Rewrite, taken: &mut BTreeSet<Var>) -> Rewrite {
        for var in block(&self.arena, Quantifier::Exists, part.to).0 {
            if !taken.insert(var) {
                let (vars, body) = block(&self.arena, Quantifier::Exists, part.to);
                let renamed = self.rename(&vars, body, var);
                part = self.chain(part, renamed);
            }
        }
        part
    }

    /// Joins the existential blocks of a junction's operands, whose variables are all distinct.
    fn pull(&mut self, connective: Connective, formula: Formula) -> Rewrite {
        let parts = self.arena.operands(connective, &formula).to_vec();
        let blocks: Vec<_> =
            parts.iter().map(|&part| block(&self.arena, Quantifier::Exists, part)).collect();
        let Some(first) = blocks.iter().position(|block| !block.0.is_empty()) else {
            return Rewrite::same(formula);
        };
        if connective == Connective::Or {
            let (vars, bodies): (Vec<Vec<Var>>, Vec<Formula>) = blocks.into_iter().unzip();
            let spread = self.distribute(&vars.concat(), &bodies);
            return self.reverse(spread);
        }
        let (vars, inside) = &blocks[first];
        let outside = self.arena.and(parts.iter().copied().filter(|&part| part != parts[first]));
        let narrowed = self.scope(vars, *inside, outside);
        let (widened, both) = (self.reverse(narrowed), self.arena.and([*inside, outside]));
        let rest = self.pull(connective, both);
        let rest = self.quantify(Quantifier::Exists, vars, rest);
        self.chain(widened, rest)
    }
}

/// The variables of the outermost block, if it is of this kind, and what is under it.
pub fn block(arena: &Arena, quantifier: Quantifier, formula: Formula) -> (Vec<Var>, Formula) {
    match arena.node(formula) {
        Node::Quantified(own, vars, body) if *own == quantifier => (vars.clone(), *body),
        _ => (Vec::new(), formula),
    }
}

fn bound_in(arena: &Arena, formula: Formula) -> Vec<Var> {
    let parts = if arena.is_quantifier_free(formula) {
        BTreeSet::new()
    } else {
        arena.subformulas(formula)
    };
    let binders = parts.into_iter().filter_map(|part| match arena.node(part) {
        Node::Quantified(_, vars, _) => Some(vars),
        _ => None,
    });
    binders.flatten().copied().collect()
}
