//! From a problem to the conclusion of its certificate.

use certqe_check::Kind;
use certqe_check::arithmetic::Var;
use certqe_check::format::Conclusion;
use certqe_check::language::Variable;
use certqe_check::language::{Formula, Quantifier, Statement};

use super::{Halt, Solver};
use crate::algebra::budget::{Budget, Cancel};
use crate::algebra::flint::Rat;
use crate::algebra::real::{Model, RealNumber};
use crate::methods::cad::{Cad, Task};
use crate::options::Options;
use crate::problem::Problem;
use crate::proof::{Finished, Proof, Rewrite};
use crate::simplify::Simplifier;

/// What the solver claims, before any check.
pub struct Solved {
    pub kind: Kind,
    /// In the arena of `finished`: the answer, the equations of the model, or false.
    pub formula: Formula,
    pub model: Model,
    pub finished: Finished,
}

impl Solver {
    pub(super) fn new(
        problem: &Problem,
        options: &Options,
        cancel: &Cancel,
        models: bool,
    ) -> Solver {
        let proof = Proof::new(problem.arena.clone(), problem.statement.variables.clone());
        Solver {
            proof,
            simplifier: Simplifier::default(),
            cancel: cancel.clone(),
            options: options.clone(),
            models,
            work: 0,
            problem: None,
            polar: None,
        }
    }

    /// A value for each of `vars`. One that the model lacks may be any, and a Boolean's is 1 or -1.
    pub(super) fn values(&self, mut model: Model, vars: &[Var]) -> Model {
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

    /// Proves a task's own answer by cells, with the first variables at the model's values.
    pub(super) fn confirm(&mut self, task: Task, model: &Model) -> Result<Option<Rewrite>, Halt> {
        let prenex = self.proof.prenex(task.problem);
        let mut cad = Cad::at_point(
            &mut self.proof.arena,
            Task { problem: prenex.to, ..task },
            model,
            &self.cancel,
        );
        let solved = cad.run(&self.proof.arena, &mut Budget::unlimited(&self.cancel))?;
        Ok(solved.is_confirmed().then(|| {
            let rewrite = solved.prove(&mut self.proof);
            self.proof.chain(prenex, rewrite)
        }))
    }
}

fn depends_on_division(problem: &Problem) -> Halt {
    Halt::GaveUp(format!(
        "the result may depend on what a division by zero yields; see the divisor {}",
        problem.divisors.join(", ")
    ))
}

pub fn eliminate(problem: &Problem, options: &Options, cancel: &Cancel) -> Result<Solved, Halt> {
    let Statement { lower, upper, assumption, .. } = problem.statement;
    let mut solver = Solver::new(problem, options, cancel, false);
    if options.witness {
        (solver.options.generic, solver.options.compact) = (false, false);
    }
    solver.problem = (lower == upper).then_some(lower);
    let outcome = solver.race(lower, assumption)?;
    let below = if outcome.polished {
        outcome.rewrite
    } else {
        solver.polish(outcome.rewrite, assumption)?
    };
    let mut above = below;
    if upper != lower {
        solver.options.compact = false;
        above = solver.race(upper, assumption)?.rewrite;
        let task = Task {
            assumption,
            answer: Some(below.to),
            generic: solver.options.generic,
            ..Task::exact(above.to)
        };
        if above.to != below.to {
            let agreement =
                solver.confirm(task, &Model::new())?.ok_or_else(|| depends_on_division(problem))?;
            above = solver.proof.chain(above, agreement);
        }
    }
    if let Some(data) = solver.polar.take() {
        return Ok(solver.conclude_polar(&problem.statement, data, below));
    }
    let (lower, upper) = (solver.proof.step(below), solver.proof.step(above));
    let witnesses = options.witness.then(|| solver.witnesses(&problem.statement, below.to));
    let conclusion = match witnesses.transpose()?.flatten() {
        Some(witnesses) => Conclusion::Witnessed { lower, upper, witnesses },
        None => Conclusion::Answer { lower, upper },
    };
    let finished = solver.proof.finish(problem.statement.clone(), conclusion);
    let kind = if finished.except.is_empty() { Kind::Equivalent } else { Kind::Generic };
    Ok(Solved { kind, formula: below.to, model: Model::new(), finished })
}

pub fn decide(problem: &Problem, options: &Options, cancel: &Cancel) -> Result<Solved, Halt> {
    let statement = &problem.statement;
    let mut solver = Solver::new(problem, options, cancel, true);
    let [lower, upper] = [statement.lower, statement.upper]
        .map(|f| solver.proof.arena.quantify(Quantifier::Exists, &statement.free, f));
    let mut outcome = solver.race(upper, Formula::TRUE)?;
    if outcome.rewrite.to == Formula::FALSE {
        let conclusion = Conclusion::Unsat(solver.proof.step(outcome.rewrite));
        let finished = solver.proof.finish(statement.clone(), conclusion);
        return Ok(Solved {
            kind: Kind::Unsat,
            formula: Formula::FALSE,
            model: Model::new(),
            finished,
        });
    }
    if lower != upper {
        outcome = solver.race(lower, Formula::TRUE)?;
    }
    if outcome.rewrite.to == Formula::FALSE {
        return Err(depends_on_division(problem));
    }
    let model = solver.values(outcome.model, &statement.free);
    let equations: Vec<Formula> =
        model.iter().map(|(&var, value)| value.equation(&mut solver.proof.arena, var)).collect();
    let formula = solver.proof.arena.and(equations.iter().copied());
    solver.models = false;
    let both = solver.proof.arena.and([formula, statement.lower]);
    let holds = match solver.proof.arena.exists(&statement.free, both) {
        sentence if sentence == outcome.rewrite.from => outcome.rewrite,
        sentence => solver.holds_at(sentence, &model)?,
    };
    let conclusion = Conclusion::Sat { model: equations, step: solver.proof.step(holds) };
    Ok(Solved {
        kind: Kind::Sat,
        formula,
        model,
        finished: solver.proof.finish(statement.clone(), conclusion),
    })
}
