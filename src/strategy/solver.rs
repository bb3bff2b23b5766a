//! The state that the methods share, and the two traits by which they reach each other.

use certqe_check::arithmetic::{Poly, Var};
use certqe_check::format::Polar;
use certqe_check::language::{Arena, Formula, Variable};

use super::cells::{Covering, Decomposition, OpenCells, Task};
use super::goal::{Goal, Outcome};
use super::pool::CellPool;
use super::substitution::{Kind, Substitution};
use crate::algebra::budget::{Budget, Cancel, Halt, Stop};
use crate::algebra::flint::Rat;
use crate::algebra::real::{Model, RealNumber};
use crate::options::Options;
use crate::problem::Problem;
use crate::progress::Phase;
use crate::proof::{Proof, Rewrite};
use crate::simplify::Simplifier;

/// A method's attempt at a goal. It keeps what it has done, so that it can be resumed.
pub trait Runner: Send {
    /// `allowance` includes the work of earlier runs.
    fn run(&mut self, solver: &mut Solver, goal: Goal, allowance: u64) -> Result<Outcome, Halt>;

    fn spent(&self) -> u64;

    /// What a user is told while it runs.
    fn phase(&self) -> Phase;

    /// Gives away the parts of its work that can go on without it.
    fn divide(&mut self) -> Vec<Box<dyn Runner>> {
        Vec::new()
    }

    /// Its handle on the pool of the race, if it has one.
    fn pool(&mut self) -> Option<&mut CellPool> {
        None
    }
}

/// Who takes which kind of problem. A method hands its subproblems over through this, and so
/// imports no other method.
pub trait Methods: Sync {
    /// The runners of a race, in the order in which a tie is decided.
    fn runners(&self, solver: &mut Solver, goal: Goal, pool: &CellPool) -> Vec<Box<dyn Runner>>;

    /// For an existential sentence, it tries only the model's values for variables of the first
    /// block. If the sentence then comes out false, that proves nothing.
    fn decomposition(
        &self,
        arena: &mut Arena,
        task: Task,
        model: &Model,
        cancel: &Cancel,
    ) -> Box<dyn Decomposition>;

    /// The problem must be one existential block, and the boundary distinct irreducible polynomials.
    fn open_cells(
        &self,
        arena: &Arena,
        task: Task,
        boundary: &[Poly],
        cancel: &Cancel,
    ) -> Box<dyn OpenCells>;

    /// Takes the best step of at most this kind on `exists vars. body`, if there is one.
    fn substitute(
        &self,
        solver: &mut Solver,
        block: (&[Var], Formula),
        most: Kind,
        budget: &mut Budget,
    ) -> Result<Option<Substitution>, Stop>;

    /// A runner for systems with finitely many solutions. It takes no part in a race.
    fn finite_systems(&self, solver: &Solver) -> Box<dyn Runner>;

    /// Proves a task's own answer by cells, if it is right. The problem need not be prenex.
    fn confirm(
        &self,
        proof: &mut Proof,
        task: Task,
        model: &Model,
        cancel: &Cancel,
    ) -> Result<Option<Rewrite>, Stop> {
        let prenex = proof.prenex(task.problem);
        let task = Task { problem: prenex.to, ..task };
        let mut search = self.decomposition(&mut proof.arena, task, model, cancel);
        let covering = search.run(&proof.arena, &mut Budget::unlimited(cancel))?;
        Ok(covering.is_confirmed().then(|| {
            let rewrite = covering.prove(proof);
            proof.chain(prenex, rewrite)
        }))
    }
}

/// A proof under way, with all that the runners which work on it share.
#[derive(Clone)]
pub struct Solver {
    pub methods: &'static dyn Methods,
    pub proof: Proof,
    pub simplifier: Simplifier,
    pub cancel: Cancel,
    pub options: Options,
    /// Whether a true existential sentence comes with values for its variables.
    pub models: bool,
    /// The counted work of everything that is finished.
    pub work: u64,
    /// The formula whose answer is the conclusion itself, and so may be only `almost` right.
    pub problem: Option<Formula>,
    /// Set if the race was won with a rewrite that starts at these polar systems of the problem.
    pub polar: Option<Box<Polar>>,
}

impl Solver {
    pub fn new(
        methods: &'static dyn Methods,
        problem: &Problem,
        options: &Options,
        cancel: &Cancel,
    ) -> Solver {
        let proof = Proof::new(problem.arena.clone(), problem.statement.variables.clone());
        Solver { proof, cancel: cancel.clone(), options: options.clone(), ..Solver::idle(methods) }
    }

    /// One without a problem.
    pub(super) fn idle(methods: &'static dyn Methods) -> Solver {
        let (proof, simplifier, cancel, options) = Default::default();
        let (problem, polar) = (None, None);
        Solver {
            methods,
            proof,
            simplifier,
            cancel,
            options,
            models: false,
            work: 0,
            problem,
            polar,
        }
    }

    /// A value for each of `vars`. One that the model lacks may be any, and a Boolean's is 1 or -1.
    pub fn values(&self, mut model: Model, vars: &[Var]) -> Model {
        let value = |&var: &Var| {
            let number = model.remove(&var).unwrap_or(RealNumber::Rational(Rat::ZERO));
            let positive = match &number {
                RealNumber::Rational(value) => *value > Rat::ZERO,
                RealNumber::Irrational { high, .. } => *high > Rat::ZERO,
            };
            match self.proof.variables[var as usize] {
                Variable::Real(_) => (var, number),
                Variable::Bool(_) => {
                    (var, RealNumber::Rational(Rat::from(if positive { 1 } else { -1 })))
                }
            }
        };
        vars.iter().map(value).collect()
    }

    /// That the conjuncts can all hold.
    pub fn closure(&mut self, conjuncts: impl IntoIterator<Item = Formula>) -> Formula {
        let arena = &mut self.proof.arena;
        let all = arena.and(conjuncts);
        let free = arena.free(all).to_vec();
        arena.exists(&free, all)
    }

    /// Runs a search for cells that is not to be resumed. The model is as for `decomposition`.
    pub fn cells(
        &mut self,
        task: Task,
        model: &Model,
        budget: &mut Budget,
    ) -> Result<Box<dyn Covering>, Stop> {
        let arena = &mut self.proof.arena;
        self.methods.decomposition(arena, task, model, &self.cancel).run(arena, budget)
    }

    /// Starts or resumes a search that the pool keeps. It follows the user's order of the
    /// variables; those that the order does not name come last.
    pub fn pooled_cells(
        &mut self,
        pool: &CellPool,
        task: Task,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        let start = |proof: &mut Proof| {
            let mut search =
                self.methods.decomposition(&mut proof.arena, task, &Model::new(), &self.cancel);
            search.rank(&|var| {
                let name = proof.variables.get(var as usize).map(Variable::name);
                let mut order = self.options.order.iter();
                order.position(|listed| Some(&**listed) == name).unwrap_or(usize::MAX)
            });
            search
        };
        pool.request(&mut self.proof, task, start, self.models, budget)
    }

    /// Proves a task's own answer by cells, with the first variables at the model's values.
    pub fn confirm(&mut self, task: Task, model: &Model) -> Result<Option<Rewrite>, Stop> {
        self.methods.confirm(&mut self.proof, task, model, &self.cancel)
    }

    /// An exact elimination by cells, for an answer that a user may read.
    pub fn task(&self, problem: Formula) -> Task {
        let real =
            |&var: &Var| !matches!(self.proof.variables.get(var as usize), Some(Variable::Bool(_)));
        Task { products: self.proof.arena.free(problem).iter().all(real), ..Task::exact(problem) }
    }

    pub(super) fn wants_model(&self, rewrite: Rewrite) -> bool {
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
        let mut unlimited = Budget::unlimited(&self.cancel);
        model.append(&mut self.cells(task, model, &mut unlimited)?.witness());
        Ok(())
    }
}
