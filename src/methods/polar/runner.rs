//! A problem that is one block of equations: polar varieties make finite systems of it, and
//! Hermite's method takes those.

use certqe_check::Kind;
use certqe_check::arithmetic::Poly;
use certqe_check::format::{CaseSplit, Conclusion, Polar};
use certqe_check::language::{Connective, Formula, Quantifier, Statement};
use certqe_check::rules::algebra::polar::polar;
use certqe_check::unmetered::{equations, systems};

use super::System;
use crate::algebra::budget::{Budget, Halt, MILLISECOND};
use crate::algebra::real::Model;
use crate::options::Method;
use crate::progress::Phase;
use crate::proof::Rewrite;
use crate::strategy::{Goal, Outcome, Runner, Solved, Solver};

/// In a race, the work that the other methods get first. Their answers are shorter, their claims
/// never `almost`, and signatures would otherwise always win.
const HEAD_START: u64 = 300 * MILLISECOND;

pub fn enlist(solver: &mut Solver, goal: Goal, runners: &mut Vec<Box<dyn Runner>>) {
    let whole = solver.options.generic && solver.problem == Some(goal.formula);
    let system = System::new(&solver.proof.arena, goal.formula).filter(|_| whole);
    let mut budget = Budget::unlimited(&solver.cancel);
    match solver.options.method {
        Method::Polar => {}
        Method::Auto if system.as_ref().is_some_and(System::is_underdetermined) => {
            budget.charge(HEAD_START);
        }
        _ => return,
    }
    runners.push(Box::new(OneBlock {
        system,
        budget,
        plan: None,
        finite: solver.methods.finite_systems(solver),
    }));
}

enum Plan {
    /// The equations of a section that almost always has a real point.
    Section(Vec<Poly>),
    /// Coordinates, and the disjunction of the polar systems in them.
    Varieties(Box<Polar>, Formula),
}

struct OneBlock {
    system: Option<System>,
    /// For the plan.
    budget: Budget,
    plan: Option<Plan>,
    /// It takes the finite systems.
    finite: Box<dyn Runner>,
}

impl Runner for OneBlock {
    fn run(&mut self, solver: &mut Solver, goal: Goal, allowance: u64) -> Result<Outcome, Halt> {
        let system = self.system.as_ref().ok_or_else(|| {
            let needed = match solver.options.generic {
                true => "a problem that is `exists VARIABLES.` and a conjunction of equations",
                false => "--generic",
            };
            Halt::GaveUp(format!("the polar method needs {needed}"))
        })?;
        self.budget.allow(allowance);
        let plan = match &mut self.plan {
            Some(plan) => plan,
            None => self.plan.insert(plan(solver, system, &mut self.budget)?),
        };
        let allowance = allowance.saturating_sub(self.budget.spent());
        let mut solve = |solver: &mut Solver, formula| {
            self.finite.run(solver, Goal { formula, ..goal }, allowance)
        };
        match plan {
            Plan::Section(section) => by_section(solver, system, section, solve),
            Plan::Varieties(data, systems) => {
                let outcome = match solver.options.compact {
                    true => Outcome { polished: true, ..Rewrite::same(*systems).into() },
                    false => solve(solver, *systems)?,
                };
                solver.polar = Some(data.clone());
                Ok(outcome)
            }
        }
    }

    fn spent(&self) -> u64 {
        self.budget.spent() + self.finite.spent()
    }

    fn phase(&self) -> Phase {
        Phase::Polar
    }
}

fn plan(solver: &mut Solver, system: &System, budget: &mut Budget) -> Result<Plan, Halt> {
    if let Some(section) = system.linear_section(budget)? {
        return Ok(Plan::Section(section));
    }
    let data = system.polar(budget)?.map_err(Halt::GaveUp)?;
    let systems = systems(&mut solver.proof.arena, &data);
    Ok(Plan::Varieties(Box::new(data), systems))
}

/// The problem is the disjunction of itself and its section, which is true off the exceptions.
fn by_section(
    solver: &mut Solver,
    System { vars, body, .. }: &System,
    section: &[Poly],
    solve: impl FnOnce(&mut Solver, Formula) -> Result<Outcome, Halt>,
) -> Result<Outcome, Halt> {
    let arena = &mut solver.proof.arena;
    let section = equations(arena, section);
    let parts = [arena.and([section, *body]), *body];
    let (narrow, right) = (arena.exists(vars, parts[0]), arena.or(parts));
    let solved = solve(solver, narrow)?.rewrite;
    if parts[0] == parts[1] {
        return Ok(solved.into());
    } else if solved.to != Formula::TRUE {
        return Err(Halt::GaveUp("the assumption makes a linear section singular".into()));
    }
    let proof = &mut solver.proof;
    let split = proof.arena.operands(Connective::And, body).to_vec();
    let (assume, identities) = Default::default();
    let absorbed = proof.by_signs(CaseSplit { assume, left: *body, right, identities, split });
    let (absorbed, apart) =
        (proof.quantify(Quantifier::Exists, vars, absorbed), proof.distribute(vars, &parts));
    let (first, last) =
        (proof.chain(absorbed, apart), proof.replace(Connective::Or, apart.to, &[solved]));
    Ok(proof.chain(first, last).into())
}

/// The rewrite takes the polar systems to the answer.
pub fn conclude(
    mut solver: Solver,
    statement: &Statement,
    data: Box<Polar>,
    rewrite: Rewrite,
) -> Solved {
    // Should the rule not hold, the checker will say why.
    let everywhere = polar(&mut solver.proof.arena, statement.lower, &data) == Ok(true);
    let step =
        solver.proof.arena.is_quantifier_free(rewrite.to).then(|| solver.proof.step(rewrite));
    let finished = solver.proof.finish(statement.clone(), Conclusion::Polar(data, step));
    let exact = if finished.except.is_empty() { Kind::Equivalent } else { Kind::Generic };
    let kind = if everywhere { exact } else { Kind::Almost };
    Solved { kind, formula: rewrite.to, model: Model::new(), finished }
}
