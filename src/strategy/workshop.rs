//! The decompositions that the lanes of one race have asked for. Lanes share them, and a long one
//! goes on in the background, on another thread if there is one, while the lanes take their turns.

use std::sync::{Arc, Mutex, MutexGuard};

use certqe_check::language::Formula;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Solver;
use super::lane::Outcome;
use crate::algebra::budget::{Budget, Cancel, Stop};
use crate::algebra::real::Model;
use crate::methods::cad::{Cad, HEAD_START, Solved, Task};

enum Job {
    Idle(Box<Cad>),
    /// It is running in the background.
    Away,
    Solved(Box<Solved>),
    Proved(Outcome),
}

#[derive(Default)]
struct Jobs {
    by_task: FxHashMap<Task, Job>,
    /// Those that a lane waits for.
    wanted: Vec<Task>,
    /// Who has asked for each first.
    clients: FxHashMap<Task, u8>,
    /// Whether two have asked for the same.
    shared: bool,
}

#[derive(Clone)]
pub struct Workshop {
    jobs: Arc<Mutex<Jobs>>,
    client: u8,
    /// Whether somebody calls `beside`, so that lanes may leave jobs to it.
    staffed: bool,
    cancel: Cancel,
}

impl Workshop {
    pub fn new(cancel: &Cancel, staffed: bool) -> Workshop {
        Workshop { jobs: Arc::default(), client: 0, staffed, cancel: cancel.clone() }
    }

    /// The same workshop, for one of its clients.
    pub fn door(&self, client: u8) -> Workshop {
        Workshop { client, ..self.clone() }
    }

    /// An empty one of the same kind.
    pub fn annex(&self) -> Workshop {
        Workshop::new(&self.cancel, self.staffed)
    }

    pub fn is_shared(&self) -> bool {
        self.jobs().shared
    }

    /// Takes this client's jobs to a workshop of its own, and returns that.
    pub fn move_out(&mut self) -> Workshop {
        let annex = self.annex();
        {
            let (Jobs { by_task, wanted, clients, .. }, mut own) =
                (&mut *self.jobs(), annex.jobs());
            own.by_task.extend(by_task.extract_if(|task, _| clients[task] == self.client));
            own.wanted.extend(wanted.extract_if(.., |task| clients[task] == self.client));
        }
        *self = annex;
        self.clone()
    }

    fn jobs(&self) -> MutexGuard<'_, Jobs> {
        self.jobs.lock().expect("a panic ends the race")
    }

    /// The outcome of a task. `Stop::Exhausted` may also mean that it is left to the background.
    pub fn request(
        &self,
        solver: &mut Solver,
        task: Task,
        budget: &mut Budget,
    ) -> Result<Outcome, Stop> {
        let Jobs { by_task, wanted, clients, shared } = &mut *self.jobs();
        *shared |= *clients.entry(task).or_insert(self.client) != self.client;
        let mut job = by_task.remove(&task).unwrap_or_else(|| {
            let cad = Cad::new(&mut solver.proof.arena, task, &self.cancel);
            Job::Idle(cad.ranked(|var| solver.rank(var)).into())
        });
        let arena = &mut solver.proof.arena;
        if let Job::Idle(cad) = &mut job {
            // Waiting costs a round, so it pays only for a job that is large beside the lane's work.
            let patience = if self.staffed { HEAD_START.max(budget.spent() / 4) } else { u64::MAX };
            match budget.within(patience.saturating_sub(cad.spent()), |share| cad.run(arena, share))
            {
                Ok(solved) => job = Job::Solved(solved.into()),
                Err(Stop::Cancelled) => return Err(Stop::Cancelled),
                Err(Stop::Exhausted) if budget.left() == 0 => {}
                Err(Stop::Exhausted) => {
                    cad.prepare(arena);
                    wanted.push(task);
                }
            }
        }
        let job = match job {
            Job::Solved(solved) => Job::Proved(prove(solver, task, *solved)),
            other => other,
        };
        wanted.extend(matches!(job, Job::Away).then_some(task));
        match by_task.entry(task).or_insert(job) {
            Job::Proved(outcome) => Ok(outcome.clone()),
            _ => Err(Stop::Exhausted),
        }
    }

    /// Gives each wanted job `work` more while `turns` runs.
    pub fn beside<T>(&self, work: u64, turns: impl FnOnce() -> T) -> T {
        let mut running = self.take_wanted();
        let result = rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                running.par_iter_mut().with_max_len(1).for_each(|(_, job)| {
                    if let Job::Idle(cad) = job
                        && let Ok(Some(solved)) = cad.round(work)
                    {
                        *job = Job::Solved(solved.into());
                    }
                })
            });
            turns()
        });
        self.jobs().by_task.extend(running);
        result
    }

    /// Whether a job has been solved that no lane has collected yet.
    pub fn has_news(&self) -> bool {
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

fn prove(solver: &mut Solver, task: Task, mut solved: Solved) -> Outcome {
    let arena = &mut solver.proof.arena;
    let satisfied = solved.answer(arena) == Formula::TRUE && arena.free(task.problem).is_empty();
    let model = if solver.models && satisfied { solved.witness() } else { Model::new() };
    Outcome { rewrite: solved.prove(&mut solver.proof), model, polished: true }
}
