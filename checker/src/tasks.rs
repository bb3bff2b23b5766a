//! A check is a tree of tasks. Each has its own allowance of work, so the verdict does not depend
//! on how they are spread over threads. A task that only passes or fails is the duty of one shard.
//!
//! See "Threads and shards" in `docs/calculus/limits.md`.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use crate::limits::STACK_BYTES;
use crate::rules::Result;
use crate::settings::Shard;
use crate::work::{paid, within};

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
const PLAIN: Plan = Plan { threads: 1, work: u64::MAX, shard: Shard::WHOLE, place: 0 };

thread_local! {
    /// The running task's plan.
    static PLAN: Cell<Plan> = const { Cell::new(PLAIN) };
}

/// Runs a task.
pub fn run<T>(plan: Plan, job: impl FnOnce() -> Result<T>) -> Result<T> {
    let outer = PLAN.replace(plan);
    let result = within(Some(plan.work), job);
    PLAN.set(outer);
    result
}

/// Whether the running task's duty with this key falls to this shard.
pub fn is_ours(key: usize) -> bool {
    let plan = PLAN.get();
    plan.shard.holds(plan.place + key)
}

/// Runs a task of which no other shard is counted on to do any part.
pub fn alone<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    run(Plan { shard: Shard::WHOLE, ..PLAN.get() }, job)
}

/// Runs a task in exactly one shard. Every shard must come here with the same key.
pub fn duty(key: usize, job: impl FnOnce() -> Result<()>) -> Result<()> {
    if is_ours(key) { alone(job) } else { Ok(()) }
}

/// Runs the duties `0..count` in parallel.
pub fn duties(count: usize, job: impl Fn(usize) -> Result<()> + Sync) -> Result<()> {
    each(count, |index| duty(0, || job(index)))?;
    Ok(())
}

/// Runs the tasks `0..count` in parallel, in every shard. Returns their results or the first fault.
pub fn each<T: Send>(count: usize, job: impl Fn(usize) -> Result<T> + Sync) -> Result<Vec<T>> {
    let indices = paid(0..count)?;
    let plan = PLAN.get();
    let next = AtomicUsize::new(0);
    let worker = || {
        let mut results = BTreeMap::new();
        loop {
            let index = next.fetch_add(1, Relaxed);
            if !indices.contains(&index) {
                return results;
            }
            let result = run(Plan { threads: 1, place: plan.place + index, ..plan }, || job(index));
            if result.is_err() {
                // All earlier tasks have begun, so no later one can have the first fault.
                next.store(count, Relaxed);
            }
            results.insert(index, result);
        }
    };
    thread::scope(|scope| {
        let mut helpers = Vec::new();
        for _ in 1..plan.threads.min(count) {
            // A helper that cannot be started leaves its share to the others.
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            if let Ok(helper) = builder.spawn_scoped(scope, worker) {
                helpers.push(helper);
            }
        }
        let mut results = worker();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results.into_values().collect()
    })
}
