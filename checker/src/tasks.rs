//! A check is a tree of tasks. Each has its own allowance of work, so the verdict does not depend
//! on how they are spread over threads. A task that only passes or fails is the duty of one shard.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{cell::Cell, panic::resume_unwind, thread};

use crate::{Shard, prelude::*};

/// The terms on which a task runs.
#[derive(Clone, Copy)]
pub struct Plan {
    pub threads: usize,
    pub work: u64,
    pub shard: Shard,
    /// The sum of its place and those of the tasks above it. It spreads duties over the shards.
    pub place: usize,
}

/// All of a task, on one thread, without a limit.
pub const PLAIN: Plan = Plan { threads: 1, work: u64::MAX, shard: Shard::WHOLE, place: 0 };

// The running task's plan, and what is left of its allowance. Outside a task nothing is counted.
thread_local!(static PLAN: Cell<Plan> = const { Cell::new(PLAIN) });
thread_local!(static LEFT: Cell<Option<u64>> = const { Cell::new(None) });

/// Pays in advance for as much work as the product of the factors. Once it has failed, it fails
/// for the rest of the task, and so does the task, whatever it returns. Code that cannot pass the
/// fault on may therefore skip its work and return any value.
#[inline]
pub fn spend(factors: impl IntoIterator<Item = usize>) -> Result<()> {
    let amount = factors.into_iter().map(|factor| factor as u64).fold(1, u64::saturating_mul);
    let after = LEFT.get().map(|left| left.saturating_sub(amount));
    LEFT.with(|left| left.set(after));
    require(after != Some(0), Fault::TooMuchWork)
}

/// Runs a job under a plan. The job itself must find out whether its allowance has lasted.
pub fn under<T>(plan: Plan, job: impl FnOnce() -> T) -> T {
    let (outer, left) = (PLAN.replace(plan), LEFT.replace(Some(plan.work)));
    let result = job();
    PLAN.set(outer);
    LEFT.set(left);
    result
}

/// Runs a task.
pub fn run<T>(plan: Plan, job: impl FnOnce() -> Result<T>) -> Result<T> {
    spend([0])?;
    let (result, lasted) = under(plan, || (job(), spend([0])));
    lasted.and(result)
}

/// Whether the running task's duty with this key falls to this shard.
pub fn holds(key: usize) -> bool {
    PLAN.get().shard.holds(PLAN.get().place + key)
}

/// Runs a task of which no other shard is counted on to do any part.
pub fn alone<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    run(Plan { shard: Shard::WHOLE, ..PLAN.get() }, job)
}

/// Runs a task in exactly one shard. Every shard must come here with the same key.
pub fn duty(key: usize, job: impl FnOnce() -> Result<()>) -> Result<()> {
    if holds(key) { alone(job) } else { Ok(()) }
}

/// Runs the duties `0..count` in parallel.
pub fn duties(count: usize, job: impl Fn(usize) -> Result<()> + Sync) -> Result<()> {
    each(count, |index| duty(0, || job(index))).map(drop)
}

/// Runs the tasks `0..count` in parallel, in every shard. Returns their results or the first fault.
pub fn each<T: Send>(count: usize, job: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
    spend([0])?;
    let (plan, next) = (PLAN.get(), AtomicUsize::new(0));
    let task = |index| {
        let result = run(Plan { threads: 1, place: plan.place + index, ..plan }, || job(index));
        // All earlier tasks have begun, so no later one can have the first fault.
        (index, result.inspect_err(|_| next.store(count, Relaxed)))
    };
    let pending = || Some(next.fetch_add(1, Relaxed)).filter(|&index| index < count);
    let work = || iter::from_fn(pending).map(task).collect::<BTreeMap<_, _>>();
    thread::scope(|scope| {
        // A helper that cannot be started leaves its share to the others.
        let spawn = |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        let helpers: Vec<_> = (1..plan.threads.min(count)).flat_map(spawn).collect();
        let mut results = work();
        let joined = helpers.into_iter().map(|helper| helper.join());
        results.extend(joined.flat_map(|own| own.unwrap_or_else(|panic| resume_unwind(panic))));
        results.into_values().collect()
    })
}
