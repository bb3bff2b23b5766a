//! The runner of variant quantifier elimination. It joins the projection of `vqe` to the open cells
//! of `cad`, and has the lanes decide the sentence at each sample.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use certqe_check::arithmetic::{Poly, Rational, Signs};
use certqe_check::format::{Boundary, Step, StepId};
use certqe_check::language::{Formula, Node, Quantifier};
use rustc_hash::FxHashMap;

use super::lane::{Goal, Lane, Outcome, Policy};
use super::waves::Waves;
use super::{Halt, Runner, Solver};
use crate::algebra::budget::{Budget, MILLISECOND, Stop};
use crate::methods::cad::{Lift, Progress, Task};
use crate::methods::vqe::{self, Ball, Block, Obstacle, Projection};
use crate::methods::vs::Kind;
use crate::options::Method;
use crate::progress::Phase;
use crate::proof::{Proof, Rewrite, block};

/// Once its preconditions are established, the method gets this many times the work of a lane.
/// Its cost is singly exponential in the quantified variables, and theirs doubly.
const FAVOUR: u64 = 8;

/// The work that the search for a ball around the solutions may take.
const BALL_WORK: u64 = 5000 * MILLISECOND;

/// The work that the projection of a stability problem gets before its long waves are tried.
const PATIENCE: u64 = 2000 * MILLISECOND;

pub(super) fn enlist(solver: &mut Solver, goal: Goal, runners: &mut Vec<Box<dyn Runner>>) {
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
    /// Another way, until it has failed, and the work after which it is taken.
    waves: Option<(Waves, u64)>,
    lift: Option<Lift>,
    samples: BTreeMap<Vec<Rational>, StepId>,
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
        let cases = vqe::by_cases(proof, body).ok_or_else(|| unmet("polynomial atoms"))?;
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
                let (gauge, projection) = (vqe::gauge(&block, proof), Projection::new(&block));
                let waves = Waves::new(solver, &block)?;
                let waves = waves.map(|waves| (waves, self.budget.spent() + PATIENCE));
                let (lift, samples) = Default::default();
                place.insert(Job { block, gauge, projection, waves, lift, samples })
            }
        };
        let budget = &mut self.budget;
        if job.gauge.is_none() {
            job.gauge = Some(self.sentences.find_ball(solver, &job.block, budget)?);
        }
        if let Some((_, start)) = job.waves {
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
                let parts = vqe::by_components(&job.block, proof, budget)?.ok_or_else(|| {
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
        let start = || Lift::new(&proof.arena, task, &job.projection.boundary, &solver.cancel);
        let lift = job.lift.get_or_insert_with(start);
        while let Progress::Question(point) = lift.run(budget)? {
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
        let Job { block, projection, waves: Some((waves, start)), .. } = self else {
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
                    self.waves = None;
                    return Ok(None);
                }
            }
        }
        let rewrite = waves.run(solver, context, budget)?;
        self.waves = None;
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

/// Decides many sentences of one shape. The lane that won last goes first, and the others join
/// only when it takes much longer than is usual.
struct Sentences {
    policies: Vec<Policy>,
    /// A running mean of the winners' work.
    usual: u64,
    /// The lanes of an open sentence, and the allowance that they have reached.
    open: FxHashMap<Formula, (Vec<Lane>, u64)>,
    decided: FxHashMap<Formula, Rewrite>,
}

impl Default for Sentences {
    fn default() -> Sentences {
        let kinds = [Kind::Linear, Kind::Quadratic, Kind::Harmless];
        let policies = kinds.map(|kind| Policy { substitution: Some(kind), cells: true }).to_vec();
        let (open, decided) = Default::default();
        Sentences { policies, usual: MILLISECOND / 2, open, decided }
    }
}

impl Sentences {
    fn decide(
        &mut self,
        solver: &mut Solver,
        formula: Formula,
        budget: &mut Budget,
    ) -> Result<Rewrite, Halt> {
        if let Some(&rewrite) = self.decided.get(&formula) {
            return Ok(rewrite);
        }
        let goal = Goal { formula, context: Formula::TRUE, outermost: false };
        let (lanes, allowance) = self.open.entry(formula).or_insert_with(|| {
            let lanes = self.policies.iter().map(|&policy| Lane::new(policy, &solver.cancel));
            (lanes.collect(), 4 * self.usual)
        });
        loop {
            for (place, lane) in lanes.iter_mut().enumerate() {
                budget.spend(1)?;
                let (before, share) = (lane.spent(), *allowance / if place == 0 { 1 } else { 2 });
                let result = lane.run(solver, goal, share);
                budget.charge(lane.spent() - before);
                if matches!(result, Err(Halt::Stopped(Stop::Exhausted))) {
                    continue;
                }
                let (rewrite, winner) = (result?.rewrite, lane.policy.substitution);
                self.usual = (7 * self.usual + lane.spent()) / 8 + 1;
                self.policies.sort_by_key(|policy| policy.substitution != winner);
                self.open.remove(&formula);
                self.decided.insert(formula, rewrite);
                return Ok(rewrite);
            }
            *allowance = allowance.saturating_mul(2);
        }
    }

    /// Tries ever larger balls around the solutions of a block.
    fn find_ball(
        &mut self,
        solver: &mut Solver,
        block: &Block,
        budget: &mut Budget,
    ) -> Result<(Poly, StepId), Halt> {
        for size in 0..Ball::SIZES {
            let ball = Ball::new(block, &mut solver.proof.arena, size);
            match budget.within(BALL_WORK, |share| self.decide(solver, ball.escape, share)) {
                Ok(refuted) if refuted.to == Formula::FALSE => {
                    return Ok(ball.gauge(block, &mut solver.proof, refuted));
                }
                Ok(_) => {}
                Err(Halt::Stopped(Stop::Exhausted)) if budget.left() > 0 => break,
                Err(halt) => return Err(halt),
            }
        }
        Err(unmet("bounded solutions, but no polynomial in the parameters was found to bound them"))
    }
}
