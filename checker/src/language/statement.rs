//! What a certificate is about.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Arena, Formula, Node};
use crate::arithmetic::Var;

/// A variable as the user knows it. All range over the reals: a Boolean is true where positive.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Variable {
    Real(String),
    Bool(String),
}

impl Variable {
    pub fn name(&self) -> &str {
        let (Variable::Real(name) | Variable::Bool(name)) = self;
        name
    }

    pub fn is_boolean(&self) -> bool {
        matches!(self, Variable::Bool(_))
    }

    /// The name of its sort in SMT-LIB.
    pub fn sort(&self) -> &'static str {
        if self.is_boolean() { "Bool" } else { "Real" }
    }
}

/// A problem. Its formulas stand in an arena.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Statement {
    /// Every variable, at the index of its number.
    pub variables: Vec<Variable>,
    /// The variables that an answer or a model speaks of, in rising order.
    pub free: Vec<Var>,
    /// Implies the user's formula, whatever a division by zero yields.
    pub lower: Formula,
    /// Follows from the user's formula, likewise. It is `lower` unless a divisor may be zero.
    pub upper: Formula,
    /// An answer is claimed only where this holds.
    pub assumption: Formula,
}

impl Statement {
    pub fn variable(&self, var: Var) -> &Variable {
        &self.variables[var as usize]
    }

    /// The free variables and those that a quantifier of the problem binds, in rising order.
    pub fn variables_in_use(&self, arena: &Arena) -> Vec<Var> {
        let mut in_use: BTreeSet<Var> = self.free.iter().copied().collect();
        let mut seen = BTreeSet::new();
        let mut pending = vec![self.lower, self.upper];
        while let Some(formula) = pending.pop() {
            if arena.is_quantifier_free(formula) || !seen.insert(formula) {
                continue;
            }
            if let Node::Quantified(_, vars, _) = arena.node(formula) {
                in_use.extend(vars);
            }
            pending.extend(arena.node(formula).parts());
        }
        in_use.into_iter().collect()
    }
}
