//! Counts work against an allowance. See `docs/calculus/limits.md`.
//!
//! The unit is roughly one operation on words. Work is paid for before it is done. Two kinds of
//! loop have no charge of their own: a fixed number of passes over a value that has just been paid
//! for, and a fixed number of passes over the text of the step that is being checked.

use std::cell::Cell;

/// The charge for one item of a list that is sorted, looked up or put into a set.
const ITEM: usize = 16;

/// The allowance is spent.
#[derive(Clone, Copy, Debug)]
pub struct Spent;

/// The result of a computation that can only fail for lack of work.
pub type Metered<T> = Result<T, Spent>;

thread_local! {
    /// What is left of the running task's allowance. Outside a task nothing is counted.
    static LEFT: Cell<Option<u64>> = const { Cell::new(None) };
}

/// Pays for as much work as the product of the factors.
#[inline]
pub fn spend(factors: impl IntoIterator<Item = usize>) -> Metered<()> {
    let Some(left) = LEFT.get() else {
        return Ok(());
    };
    let amount = factors.into_iter().map(|factor| factor as u64).fold(1, u64::saturating_mul);
    if amount >= left {
        return Err(Spent);
    }
    LEFT.with(|cell| cell.set(Some(left - amount)));
    Ok(())
}

/// Fails at once if an estimate is more than what is left, and pays nothing.
pub fn afford(factors: impl IntoIterator<Item = usize>) -> Metered<()> {
    within(LEFT.get(), || spend(factors))
}

/// Pays for a loop that does a little for each item, and returns the items.
#[inline]
pub fn paid<I: IntoIterator<IntoIter: ExactSizeIterator>>(items: I) -> Metered<I::IntoIter> {
    let items = items.into_iter();
    spend([items.len(), ITEM])?;
    Ok(items)
}

/// Runs a job with an allowance of its own or, given `None`, without counting.
#[inline]
pub fn within<T>(allowance: Option<u64>, job: impl FnOnce() -> T) -> T {
    let outer = LEFT.replace(allowance);
    let result = job();
    LEFT.set(outer);
    result
}

/// Whether an allowance is in force.
pub fn is_counted() -> bool {
    LEFT.get().is_some()
}
