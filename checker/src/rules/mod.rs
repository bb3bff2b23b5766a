//! The kernel. A `Fact` can be made only here, by one function for each rule.

pub mod algebra;
pub mod boundary;
mod cells;
mod fault;
mod logic;
mod refutation;
pub mod substitution;

pub use self::{fault::Fault, logic::renamed};
pub(crate) use fault::{Result, require};

use self::algebra::{hermite::hermite, ideal::ideal};
use self::{boundary::boundary, cells::cells, logic::*, refutation::*, substitution::*};
use crate::prelude::*;

/// Wherever the assumptions hold and nothing in `except` vanishes, `left` and `right` agree.
#[derive(Clone)]
pub struct Fact {
    assumptions: BTreeSet<Formula>,
    /// Non-zero polynomials.
    except: BTreeSet<PolyId>,
    left: Formula,
    right: Formula,
}

impl Fact {
    fn new(left: Formula, right: Formula) -> Fact {
        Fact { assumptions: BTreeSet::new(), except: BTreeSet::new(), left, right }
    }

    /// Assumes the conjuncts of these formulas too.
    fn assuming(mut self, arena: &Arena, given: &[Formula]) -> Fact {
        self.assumptions.extend(given.iter().flat_map(|g| arena.operands(Connective::And, g)));
        self
    }

    /// What it shows to follow, without an exception, from conjuncts of these formulas.
    fn consequence(&self, arena: &Arena, given: &[Formula]) -> Option<Formula> {
        let granted = Fact::new(Formula::TRUE, self.right).assuming(arena, given);
        let sound = self.assumptions.is_subset(&granted.assumptions) && self.except.is_empty();
        (sound && self.left == Formula::TRUE).then_some(self.right)
    }

    pub fn assumptions(&self) -> &BTreeSet<Formula> {
        &self.assumptions
    }

    pub fn except(&self) -> &BTreeSet<PolyId> {
        &self.except
    }

    pub fn sides(&self) -> (Formula, Formula) {
        (self.left, self.right)
    }
}

/// Each of the polynomials has one of these signs.
pub fn atoms(arena: &mut Arena, polys: &[impl Borrow<Poly>], signs: Signs) -> Formula {
    let atoms = Vec::from_iter(polys.iter().map(|poly| arena.atom(poly.borrow().clone(), signs)));
    arena.and(atoms)
}

/// The variables and the body of an existential formula.
pub(crate) fn block(arena: &Arena, formula: Formula) -> Option<(Vec<Var>, Formula)> {
    let Node::Quantified(Quantifier::Exists, vars, body) = arena.node(formula) else { return None };
    Some((vars.clone(), *body))
}

/// What a step may refer to: the certificate's tables, and the facts so far.
pub struct Known {
    polynomials: usize,
    formulas: usize,
    facts: Vec<Fact>,
}

impl Known {
    pub fn new(polynomials: usize, formulas: usize) -> Known {
        Known { polynomials, formulas, facts: Vec::new() }
    }

    pub fn poly(&self, id: PolyId) -> Result<PolyId> {
        require((id.0 as usize) < self.polynomials, Fault::NoSuchEntry).map(|()| id)
    }

    pub fn formula(&self, id: Formula) -> Result<Formula> {
        require((id.0 as usize) < self.formulas, Fault::NoSuchEntry).map(|()| id)
    }

    pub fn all<'a>(&self, ids: &'a [Formula]) -> Result<&'a [Formula]> {
        ids.iter().try_fold(ids, |ids, &id| self.formula(id).map(|_| ids))
    }

    pub fn fact(&self, id: StepId) -> Result<&Fact> {
        self.facts.get(id.0 as usize).ok_or(Fault::NoSuchEntry)
    }

    /// Checks the next step, and records what it proves.
    pub fn apply(&mut self, arena: &mut Arena, step: &Step) -> Result<()> {
        let (formula, fact) = (|&id| self.formula(id), |&id| self.fact(id));
        let facts = |ids: &[StepId]| Result::<Vec<_>>::from_iter(ids.iter().map(|&i| self.fact(i)));
        let proved = match step {
            Step::Same(both) => same(formula(both)?),
            Step::Reverse(premise) => reverse(fact(premise)?),
            Step::Negate(premise) => negate(arena, fact(premise)?),
            Step::Chain(first, rest) => chain(fact(first)?, &facts(rest)?)?,
            Step::Replace(by, whole, ids) => replace(arena, *by, formula(whole)?, &facts(ids)?)?,
            Step::Quantify(vars, premise) => quantify(arena, vars, fact(premise)?)?,
            Step::Scope { vars, inside, outside } => {
                scope(arena, vars, formula(inside)?, formula(outside)?)?
            }
            Step::Distribute(vars, parts) => distribute(arena, vars, self.all(parts)?),
            Step::Witness(vars, body) => witness(arena, vars, formula(body)?),
            Step::Rename { formula: body, from, to } => rename(arena, formula(body)?, *from, *to)?,
            Step::Signs(cases) => signs(arena, self, cases)?,
            Step::Resolve { assume, formula: refuted, hints } => {
                resolve(arena, self.all(assume)?, formula(refuted)?, &facts(hints)?)?
            }
            Step::Substitute { var, body, points } => {
                substitute(arena, *var, formula(body)?, *points)?
            }
            Step::Shift { var, body, degree } => shift(arena, *var, formula(body)?, *degree)?,
            Step::Cells(proof) => cells(arena, self, proof, &cells::Decided::default())?,
            Step::Boundary(step) => boundary(arena, self, step)?,
            Step::Ideal(lines) => ideal(arena, lines)?,
            Step::Hermite(step) => hermite(arena, step, fact(&step.premise)?)?,
            Step::Except(premise, atom) => except(arena, fact(premise)?, formula(atom)?)?,
        };
        self.facts.push(proved);
        Ok(())
    }
}
