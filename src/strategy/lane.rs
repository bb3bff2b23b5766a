//! One way through a problem. It keeps what it has done, so it can be resumed with more work.

use certqe_check::arithmetic::Var;
use certqe_check::language::{Connective, Formula, Node, Quantifier, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::workshop::Workshop;
use super::{Halt, Runner, Solver};
use crate::algebra::budget::{Budget, Cancel};
use crate::algebra::flint::Rat;
use crate::algebra::real::{Model, RealNumber};
use crate::methods::cad::{Cad, Task};
use crate::methods::vs::Kind;
use crate::progress::Phase;
use crate::proof::{Rewrite, block};

/// Which steps a lane takes.
#[derive(Clone, Copy, Debug)]
pub struct Policy {
    /// The most costly kind of virtual substitution, if any.
    pub substitution: Option<Kind>,
    /// Whether what is left goes to cells.
    pub cells: bool,
}

/// A formula to be freed of its quantifiers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Goal {
    pub formula: Formula,
    /// A quantifier-free formula whose conjuncts may be assumed.
    pub context: Formula,
    /// Its answer goes under no quantifier, so it may have exceptions and indexed roots.
    pub outermost: bool,
}

#[derive(Clone)]
pub struct Outcome {
    pub rewrite: Rewrite,
    /// If models are wanted and the goal is a true existential sentence: the values that matter.
    pub model: Model,
    /// The answer is as short as cells can make it.
    pub polished: bool,
}

impl From<Rewrite> for Outcome {
    fn from(rewrite: Rewrite) -> Outcome {
        Outcome { rewrite, model: Model::new(), polished: false }
    }
}

/// What is done about a goal.
#[derive(Clone, Copy)]
pub enum Move {
    /// Go on with an equivalent formula. If that lost a variable, this formula gives its value.
    Rewrite(Rewrite, Option<(Var, Formula)>),
    /// Take the operands one by one.
    Operands(Connective),
    /// Take the negation.
    Negate,
    /// Free the body of an existential block of its own quantifiers first.
    Inside,
    /// Give the prenex form to cells.
    Cells(Rewrite),
}

pub struct Lane {
    pub policy: Policy,
    pub budget: Budget,
    /// Formulas that have come out of the simplifier, with their contexts.
    pub simplified: FxHashSet<(Formula, Formula)>,
    moves: FxHashMap<Goal, Move>,
    done: FxHashMap<Goal, Outcome>,
    workshop: Workshop,
}

impl Runner for Lane {
    fn run(&mut self, solver: &mut Solver, goal: Goal, allowance: u64) -> Result<Outcome, Halt> {
        self.budget.allow(allowance);
        self.eliminate(solver, goal)
    }

    fn spent(&self) -> u64 {
        self.budget.spent()
    }

    fn phase(&self) -> Phase {
        Phase::Substitution
    }

    fn workshop(&mut self) -> Option<&mut Workshop> {
        Some(&mut self.workshop)
    }
}

impl Lane {
    pub fn new(policy: Policy, cancel: &Cancel) -> Lane {
        Lane::sharing(policy, cancel, Workshop::new(cancel, false))
    }

    pub fn sharing(policy: Policy, cancel: &Cancel, workshop: Workshop) -> Lane {
        let (simplified, moves, done) = Default::default();
        Lane { policy, budget: Budget::unlimited(cancel), simplified, moves, done, workshop }
    }

    pub fn eliminate(&mut self, solver: &mut Solver, mut goal: Goal) -> Result<Outcome, Halt> {
        // Less context makes more subproblems alike.
        let arena = &mut solver.proof.arena;
        let relevant = |fact: &&Formula| {
            arena.free(**fact).iter().all(|&var| arena.mentions(goal.formula, var))
        };
        let facts: Vec<Formula> = arena
            .operands(Connective::And, &goal.context)
            .iter()
            .filter(relevant)
            .copied()
            .collect();
        goal.context = arena.and(facts);
        if let Some(outcome) = self.done.get(&goal) {
            return Ok(outcome.clone());
        } else if arena.is_quantifier_free(goal.formula) {
            let outcome = Outcome::from(self.simplify(solver, goal.formula, goal.context));
            return Ok(self.done.entry(goal).or_insert(outcome).clone());
        }
        let step = match self.moves.get(&goal) {
            Some(&step) => step,
            None => self.choose(solver, goal)?,
        };
        self.moves.insert(goal, step);
        let outcome = match step {
            Move::Rewrite(rewrite, lost) => {
                let mut outcome = self.after(solver, goal, rewrite)?;
                if let Some((var, formula)) = lost.filter(|_| solver.wants_model(outcome.rewrite)) {
                    solver.complete(&mut outcome.model, var, formula)?;
                }
                outcome
            }
            Move::Operands(connective) => self.operands(solver, goal, connective)?,
            Move::Negate => {
                let formula = solver.proof.arena.not(goal.formula);
                let dual = self.eliminate(solver, Goal { formula, ..goal })?;
                Outcome { rewrite: solver.proof.negate(dual.rewrite), model: Model::new(), ..dual }
            }
            Move::Inside => {
                let (vars, formula) = block(&solver.proof.arena, Quantifier::Exists, goal.formula);
                let body = self.eliminate(solver, Goal { formula, outermost: false, ..goal })?;
                let rewrite = solver.proof.quantify(Quantifier::Exists, &vars, body.rewrite);
                self.after(solver, goal, rewrite)?
            }
            Move::Cells(prenex) => self.cells(solver, goal, prenex)?,
        };
        self.done.insert(goal, outcome.clone());
        Ok(outcome)
    }

    pub fn simplify(&mut self, solver: &mut Solver, formula: Formula, context: Formula) -> Rewrite {
        let rewrite = solver.simplifier.simplify(&mut solver.proof, formula, context);
        self.budget.charge(std::mem::take(&mut solver.simplifier.work));
        rewrite
    }

    fn after(&mut self, solver: &mut Solver, goal: Goal, first: Rewrite) -> Result<Outcome, Halt> {
        let rest = self.eliminate(solver, Goal { formula: first.to, ..goal })?;
        Ok(Outcome { rewrite: solver.proof.chain(first, rest.rewrite), ..rest })
    }

    /// The smallest operand goes first, and those that are done join the context of the others.
    fn operands(
        &mut self,
        solver: &mut Solver,
        goal: Goal,
        connective: Connective,
    ) -> Result<Outcome, Halt> {
        let arena = &solver.proof.arena;
        let (mut plain, mut quantified): (Vec<Formula>, Vec<Formula>) = arena
            .operands(connective, &goal.formula)
            .iter()
            .partition(|&&part| arena.is_quantifier_free(part));
        quantified.sort_by_cached_key(|&part| arena.subformulas(part).len());
        let (mut rewrites, mut model, mut context) = (Vec::new(), Model::new(), goal.context);
        for formula in quantified {
            let arena = &mut solver.proof.arena;
            let fact =
                |part: Formula| if connective == Connective::And { part } else { arena.not(part) };
            let mut facts: Vec<Formula> = plain.drain(..).map(fact).collect();
            facts.retain(|&fact| matches!(arena.node(fact), Node::Atom(..)));
            facts.push(context);
            context = arena.and(facts);
            let mut outcome = self.eliminate(solver, Goal { formula, context, ..goal })?;
            model.append(&mut outcome.model);
            rewrites.push(outcome.rewrite);
            if outcome.rewrite.to == Formula::constant(connective.absorbing()) {
                break;
            }
            plain.extend(solver.proof.arena.operands(connective, &outcome.rewrite.to));
        }
        let joined = solver.proof.replace(connective, goal.formula, &rewrites);
        let simplified = self.simplify(solver, joined.to, goal.context);
        Ok(Outcome { rewrite: solver.proof.chain(joined, simplified), model, polished: false })
    }

    fn cells(&mut self, solver: &mut Solver, goal: Goal, prenex: Rewrite) -> Result<Outcome, Halt> {
        let (generic, compact) =
            (goal.outermost && solver.options.generic, goal.outermost && solver.options.compact);
        let task = Task { assumption: goal.context, generic, compact, ..solver.task(prenex.to) };
        let _phase = solver.options.progress.enter(Phase::Cells);
        let outcome = self.workshop.request(solver, task, &mut self.budget)?;
        Ok(Outcome { rewrite: solver.proof.chain(prenex, outcome.rewrite), ..outcome })
    }
}

impl Solver {
    /// An exact elimination by cells, for an answer that a user may read.
    pub fn task(&self, problem: Formula) -> Task {
        let real =
            |&var: &Var| !matches!(self.proof.variables.get(var as usize), Some(Variable::Bool(_)));
        Task { products: self.proof.arena.free(problem).iter().all(real), ..Task::exact(problem) }
    }

    /// The place of a variable in the user's order. Those that it does not name come last.
    pub fn rank(&self, var: Var) -> usize {
        let name = self.proof.variables.get(var as usize).map(Variable::name);
        self.options.order.iter().position(|listed| Some(&**listed) == name).unwrap_or(usize::MAX)
    }

    fn wants_model(&self, rewrite: Rewrite) -> bool {
        self.models && rewrite.to == Formula::TRUE && self.proof.arena.free(rewrite.from).is_empty()
    }

    /// Gives `var` a value that satisfies a quantifier-free formula, as some value is known to.
    /// A variable that has had no value so far may have any.
    pub fn complete(&mut self, model: &mut Model, var: Var, formula: Formula) -> Result<(), Halt> {
        let vars = self.proof.arena.free(formula).to_vec();
        for &other in &vars {
            model.entry(other).or_insert(RealNumber::Rational(Rat::ZERO));
        }
        model.remove(&var);
        let task = Task {
            answer: Some(Formula::TRUE),
            ..Task::exact(self.proof.arena.exists(&vars, formula))
        };
        let mut cad = Cad::at_point(&mut self.proof.arena, task, model, &self.cancel);
        model.append(
            &mut cad.run(&self.proof.arena, &mut Budget::unlimited(&self.cancel))?.witness(),
        );
        Ok(())
    }
}
