//! The searches for cells that the runners of one race have asked for. Runners share them, and a
//! long one goes on in the background, on another thread if there is one, while they take their turns.

use std::sync::{Arc, Mutex, MutexGuard};

use certqe_check::language::Formula;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cells::{Covering, Decomposition, HEAD_START, Task};
use super::goal::Outcome;
use crate::algebra::budget::{Budget, Cancel, Stop};
use crate::algebra::real::Model;
use crate::proof::Proof;

enum Job {
    Idle(Box<dyn Decomposition>),
    /// It is running in the background.
    Away,
    Solved(Box<dyn Covering>),
    Proved(Outcome),
}

#[derive(Default)]
struct Jobs {
    by_task: FxHashMap<Task, Job>,
    /// Those that a runner waits for.
    wanted: Vec<Task>,
    /// Who has asked for each first.
    clients: FxHashMap<Task, u8>,
    /// Whether two have asked for the same.
    shared: bool,
}

/// A clone is another handle on the same searches.
#[derive(Clone)]
pub struct CellPool {
    jobs: Arc<Mutex<Jobs>>,
    /// Which runner holds this handle.
    client: u8,
    /// Whether somebody calls `advance_during`, so that long searches may be left to it.
    background: bool,
    cancel: Cancel,
}

impl CellPool {
    /// One whose searches go on only while a client waits.
    pub fn new(cancel: &Cancel) -> CellPool {
        CellPool { jobs: Arc::default(), client: 0, background: false, cancel: cancel.clone() }
    }

    pub(super) fn with_background(self, background: bool) -> CellPool {
        CellPool { background, ..self }
    }

    /// The handle for one runner.
    pub fn for_client(&self, client: u8) -> CellPool {
        CellPool { client, ..self.clone() }
    }

    /// A new pool of the same kind.
    pub(super) fn empty_like(&self) -> CellPool {
        CellPool::new(&self.cancel).with_background(self.background)
    }

    /// Whether two clients have asked for the same search.
    pub(super) fn is_shared(&self) -> bool {
        self.jobs().shared
    }

    /// Takes this client's jobs to a pool of its own, and returns that.
    pub(super) fn split_off(&mut self) -> CellPool {
        let apart = self.empty_like();
        {
            let (Jobs { by_task, wanted, clients, .. }, mut own) =
                (&mut *self.jobs(), apart.jobs());
            own.by_task.extend(by_task.extract_if(|task, _| clients[task] == self.client));
            own.wanted.extend(wanted.extract_if(.., |task| clients[task] == self.client));
        }
        *self = apart;
        self.clone()
    }

    fn jobs(&self) -> MutexGuard<'_, Jobs> {
        self.jobs.lock().expect("a panic ends the race")
    }

    /// The outcome of a task. `Stop::Exhausted` may also mean that it is left to the background.
    pub(super) fn request(
        &self,
        proof: &mut Proof,
        task: Task,
        start: impl FnOnce(&mut Proof) -> Box<dyn Decomposition>,
        models: bool,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        let Jobs { by_task, wanted, clients, shared } = &mut *self.jobs();
        *shared |= *clients.entry(task).or_insert(self.client) != self.client;
        let mut job = by_task.remove(&task).unwrap_or_else(|| Job::Idle(start(proof)));
        let arena = &mut proof.arena;
        if let Job::Idle(search) = &mut job {
            // Waiting costs a round, so it pays only for a job that is large beside the runner's work.
            let patience =
                if self.background { HEAD_START.max(budget.spent() / 4) } else { u64::MAX };
            match budget
                .within(patience.saturating_sub(search.spent()), |share| search.run(arena, share))
            {
                Ok(solved) => job = Job::Solved(solved),
                Err(Stop::Cancelled) => return Err(Stop::Cancelled),
                Err(Stop::Exhausted) if budget.left() == 0 => {}
                Err(Stop::Exhausted) => {
                    search.prepare(arena);
                    wanted.push(task);
                }
            }
        }
        let job = match job {
            Job::Solved(solved) => Job::Proved(prove(proof, task, solved, models)),
            other => other,
        };
        wanted.extend(matches!(job, Job::Away).then_some(task));
        match by_task.entry(task).or_insert(job) {
            Job::Proved(outcome) => Ok(outcome.clone()),
            _ => Err(Stop::Exhausted),
        }
    }

    /// Gives each wanted job `work` more while `turns` runs.
    pub(super) fn advance_during<T>(&self, work: u64, turns: impl FnOnce() -> T) -> T {
        let mut running = self.take_wanted();
        let result = rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                running.par_iter_mut().with_max_len(1).for_each(|(_, job)| {
                    if let Job::Idle(search) = job
                        && let Ok(Some(solved)) = search.round(work)
                    {
                        *job = Job::Solved(solved);
                    }
                })
            });
            turns()
        });
        self.jobs().by_task.extend(running);
        result
    }

    /// Whether a job has been solved that no runner has collected yet.
    pub(super) fn has_news(&self) -> bool {
        let jobs = self.jobs();
        jobs.wanted.iter().any(|task| matches!(jobs.by_task[task], Job::Solved(_)))
    }

    fn take_wanted(&self) -> Vec<(Task, Job)> {
        let Jobs { by_task, wanted, .. } = &mut *self.jobs();
        let take = |task: Task| {
            let job = by_task.get_mut(&task).filter(|job| matches!(job, Job::Idle(_)))?;
            Some((task, std::mem::replace(job, Job::Away)))
        };
        wanted.drain(..).filter_map(take).collect()
    }
}

fn prove(proof: &mut Proof, task: Task, mut covering: Box<dyn Covering>, models: bool) -> Outcome {
    let arena = &mut proof.arena;
    let satisfied = covering.answer(arena) == Formula::TRUE && arena.free(task.problem).is_empty();
    let model = if models && satisfied { covering.witness() } else { Model::new() };
    Outcome { rewrite: covering.prove(proof), model, polished: true }
}
