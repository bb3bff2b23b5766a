//! Joins the projection to open cells of the parameters, and has the sentence at each sample decided.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use certqe_check::arithmetic::{Poly, Rational, Signs};
use certqe_check::format::{Boundary, Step, StepId};
use certqe_check::language::{Formula, Node, Quantifier};
use rustc_hash::FxHashMap;

use super::gauge::gauge;
use super::sentences::Sentences;
use super::split::{by_cases, by_components};
use super::torus::Torus;
use super::waves::Waves;
use super::{Block, Obstacle, Projection};
use crate::algebra::budget::{Budget, Halt, MILLISECOND, Stop};
use crate::options::Method;
use crate::progress::Phase;
use crate::proof::{Proof, Rewrite, block};
use crate::strategy::{Goal, OpenCells, Outcome, Runner, Solver, Task};

/// Once its preconditions are established, the method gets this many times the work of an eliminator.
/// Its cost is singly exponential in the quantified variables, and theirs doubly.
const FAVOUR: u64 = 8;

/// The work that the projection of a stability problem gets before its long waves are tried.
const PATIENCE: u64 = 2000 * MILLISECOND;

pub fn enlist(solver: &mut Solver, goal: Goal, runners: &mut Vec<Box<dyn Runner>>) {
    let arena = &solver.proof.arena;
    let has_equation = || {
        let mut parts = arena.subformulas(goal.formula).into_iter();
        parts.any(|part| matches!(arena.node(part), Node::Atom(_, Signs::Eq | Signs::Ne)))
    };
    let promising = solver.options.generic && !arena.free(goal.formula).is_empty();
    let method = solver.options.method;
    if method == Method::Vqe || method == Method::Auto && promising && has_equation() {
        runners.push(Box::new(Variant {
            budget: Budget::unlimited(&solver.cancel),
            favoured: false,
            wanted: 0,
            sentences: Sentences::default(),
            jobs: FxHashMap::default(),
            splits: FxHashMap::default(),
            done: FxHashMap::default(),
        }));
    }
}

struct Variant {
    budget: Budget,
    favoured: bool,
    /// A Gröbner basis cannot be resumed, so after a turn in vain it saves up for a longer one.
    wanted: u64,
    sentences: Sentences,
    jobs: FxHashMap<Formula, Job>,
    splits: FxHashMap<Formula, Rewrite>,
    done: FxHashMap<Formula, Outcome>,
}

/// The work on one block.
struct Job {
    block: Block,
    gauge: Option<(Poly, StepId)>,
    projection: Projection,
    /// For a stability problem, until that way has failed.
    detour: Option<Detour>,
    lift: Option<Box<dyn OpenCells>>,
    samples: BTreeMap<Vec<Rational>, StepId>,
}

/// The way by long waves, which is taken if the projection is slow.
struct Detour {
    torus: Torus,
    /// The work after which it is taken.
    start: u64,
    waves: Option<Waves>,
}

impl Runner for Variant {
    fn run(&mut self, solver: &mut Solver, goal: Goal, allowance: u64) -> Result<Outcome, Halt> {
        if !solver.options.generic {
            return Err(unmet("--generic"));
        }
        self.budget.allow(allowance.saturating_mul(if self.favoured { FAVOUR } else { 1 }));
        if self.budget.left() < self.wanted {
            return Err(Stop::Exhausted.into());
        }
        self.wanted = self.budget.left().saturating_mul(2);
        self.eliminate(solver, goal)
    }

    fn spent(&self) -> u64 {
        self.budget.spent()
    }

    fn phase(&self) -> Phase {
        Phase::Variant
    }
}

fn unmet(precondition: &str) -> Halt {
    Halt::GaveUp(format!("variant quantifier elimination needs {precondition}"))
}

/// A step that brings an existential block nearer to conjunctions of equations and strict
/// inequalities.
fn towards_systems(proof: &mut Proof, formula: Formula) -> Result<Rewrite, Halt> {
    let (vars, body) = block(&proof.arena, Quantifier::Exists, formula);
    if let Some(regrouped) = proof.regroup(formula) {
        Ok(regrouped)
    } else if proof.arena.is_quantifier_free(body) {
        let cases = by_cases(proof, body).ok_or_else(|| unmet("polynomial atoms"))?;
        Ok(proof.quantify(Quantifier::Exists, &vars, cases))
    } else {
        Err(unmet("quantifiers that do not alternate"))
    }
}

impl Variant {
    fn eliminate(&mut self, solver: &mut Solver, goal: Goal) -> Result<Outcome, Halt> {
        let (formula, arena) = (goal.formula, &mut solver.proof.arena);
        if let Some(outcome) = self.done.get(&formula) {
            return Ok(outcome.clone());
        }
        let outcome = match arena.node(formula).clone() {
            _ if arena.is_quantifier_free(formula) => Rewrite::same(formula).into(),
            _ if arena.free(formula).is_empty() => {
                self.sentences.decide(solver, formula, &mut self.budget)?.into()
            }
            Node::Junction(connective, parts) => {
                let mut rewrites = Vec::new();
                for formula in parts {
                    rewrites.push(self.eliminate(solver, Goal { formula, ..goal })?.rewrite);
                }
                let joined = solver.proof.replace(connective, formula, &rewrites);
                let short = solver.simplifier.simplify(&mut solver.proof, joined.to, goal.context);
                solver.proof.chain(joined, short).into()
            }
            Node::Quantified(Quantifier::Exists, ..) => match self.block(solver, goal)? {
                Ok(outcome) => outcome,
                Err(split) => {
                    self.splits.insert(formula, split);
                    let rest = self.eliminate(solver, Goal { formula: split.to, ..goal })?;
                    Outcome { rewrite: solver.proof.chain(split, rest.rewrite), ..rest }
                }
            },
            _ => {
                let formula = arena.not(formula);
                let dual = self.eliminate(solver, Goal { formula, ..goal })?;
                Outcome { rewrite: solver.proof.negate(dual.rewrite), ..dual }
            }
        };
        self.done.insert(formula, outcome.clone());
        Ok(outcome)
    }

    /// The answer for an existential block, or else an equivalent formula that suits better.
    fn block(&mut self, solver: &mut Solver, goal: Goal) -> Result<Result<Outcome, Rewrite>, Halt> {
        self.budget.spend(20_000)?;
        let (proof, formula) = (&mut solver.proof, goal.formula);
        if let Some(&split) = self.splits.get(&formula) {
            return Ok(Err(split));
        }
        let (vars, body) = block(&proof.arena, Quantifier::Exists, formula);
        let job = match self.jobs.entry(formula) {
            Entry::Occupied(job) => job.into_mut(),
            Entry::Vacant(place) => {
                let Some(block) = Block::new(&proof.arena, &vars, body) else {
                    return towards_systems(proof, formula).map(Err);
                };
                let (gauge, projection) = (gauge(&block, proof), Projection::new(&block));
                let start = self.budget.spent() + PATIENCE;
                let detour = Torus::new(&block).map(|torus| Detour { torus, start, waves: None });
                let (lift, samples) = Default::default();
                place.insert(Job { block, gauge, projection, detour, lift, samples })
            }
        };
        let budget = &mut self.budget;
        if job.gauge.is_none() {
            let ball = self.sentences.find_ball(solver, &job.block, budget)?;
            job.gauge = Some(ball.ok_or_else(|| unmet("bounded solutions, but no polynomial in the parameters was found to bound them"))?);
        }
        if let Some(Detour { start, .. }) = job.detour {
            self.favoured = true;
            if start <= budget.spent() {
                self.wanted = 0;
            }
            if let Some(rewrite) = job.by_waves(solver, goal.context, budget)? {
                return Ok(Ok(rewrite.into()));
            }
        }
        let proof = &mut solver.proof;
        match job.projection.examine(&job.block, budget)? {
            Ok(()) => self.favoured = true,
            Err(Obstacle::Singular) => {
                let parts = by_components(&job.block, proof, budget)?.ok_or_else(|| {
                    unmet(
                        "smooth equations, but their Jacobian loses rank for almost all parameters",
                    )
                })?;
                return Ok(Err(proof.quantify(Quantifier::Exists, &vars, parts)));
            }
            Err(Obstacle::NoBoundary) => {
                return Err(unmet("critical points whose limits lie over a hypersurface"));
            }
            Err(Obstacle::TooManyStrata) => return Err(unmet("fewer inequalities")),
        }
        job.projection.eliminate(&job.block, proof, budget)?;

        self.wanted = 0;
        let (assumption, compact) = (goal.context, solver.options.compact);
        let task = Task { assumption, generic: true, compact, ..Task::exact(formula) };
        let start = || {
            solver.methods.open_cells(&proof.arena, task, &job.projection.boundary, &solver.cancel)
        };
        let lift = job.lift.get_or_insert_with(start);
        while let Some(point) = lift.next_sample(budget)? {
            let matrix = job.block.system.at(&mut solver.proof.arena, lift.free(), &point);
            let sentence = solver.proof.arena.exists(&vars, matrix);
            let decided = self.sentences.decide(solver, sentence, budget)?;
            job.samples.insert(point, solver.proof.step(decided));
            lift.tell(decided.to == Formula::TRUE);
        }
        let rewrite = self.jobs.remove(&formula).expect("it was added").conclude(solver);
        Ok(Ok(Outcome { polished: true, ..rewrite.into() }))
    }
}

impl Job {
    /// `None` if the projection is done in time, or the waves do not settle the problem.
    fn by_waves(
        &mut self,
        solver: &mut Solver,
        context: Formula,
        budget: &mut Budget,
    ) -> Result<Option<Rewrite>, Halt> {
        let Job { block, projection, detour: Some(Detour { torus, start, waves }), .. } = self
        else {
            return Ok(None);
        };
        if let Some(patience) = start.checked_sub(budget.spent()).filter(|&work| work > 0) {
            let is_cut_short = budget.left() < patience;
            let outcome = budget.within(patience, |share| {
                let examined = projection.examine(block, share)?;
                examined.map_or(Ok(()), |()| projection.eliminate(block, &mut solver.proof, share))
            });
            match outcome {
                Err(Stop::Exhausted) if !is_cut_short => *start = 0,
                Err(stop) => return Err(stop.into()),
                Ok(()) => {
                    self.detour = None;
                    return Ok(None);
                }
            }
        }
        if waves.is_none() {
            *waves = Waves::new(solver, block, torus)?;
        }
        let rewrite =
            waves.as_mut().map_or(Ok(None), |waves| waves.run(solver, context, budget))?;
        self.detour = None;
        Ok(rewrite)
    }

    fn conclude(self, solver: &mut Solver) -> Rewrite {
        let (Some(lift), Some(gauge)) = (self.lift, self.gauge) else {
            unreachable!("the job is done")
        };
        let (solved, boundary, points) = lift.finish();
        let (cells, except) = solved.into_cells(&mut solver.proof.arena);
        let samples =
            points.into_iter().map(|point| (point.clone(), self.samples[&point])).collect();
        let Projection { system, premises: strata, .. } = self.projection;
        let (from, to) = (cells.problem, cells.answer);
        let step = Boundary { system, boundary, gauge, strata, samples, cells };
        solver.proof.log_generic(from, to, Step::Boundary(Box::new(step)), except)
    }
}
