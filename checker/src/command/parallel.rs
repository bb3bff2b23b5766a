//! Judges several certificates side by side.

use std::io::{Error, Result};
use std::sync::{Mutex, mpsc};

use super::verdict::Verdict;
use crate::with_deep_stack;

/// Judges the items in parallel, and hands over the verdicts in their order.
pub fn in_order(
    items: &[usize],
    threads: usize,
    judge: impl Fn(usize) -> Verdict + Sync,
    mut take: impl FnMut(usize, Verdict) -> Result<()>,
) -> Result<()> {
    let (senders, receivers): (Vec<_>, Vec<_>) = items.iter().map(|_| mpsc::channel()).unzip();
    let queue = Mutex::new(items.iter().zip(senders));
    let next = || queue.lock().ok()?.next();
    let work = || {
        while let Some((&item, sender)) = next() {
            // Once `take` has failed, nobody receives.
            if sender.send(judge(item)).is_err() {
                break;
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..threads.min(items.len()) {
            scope.spawn(|| with_deep_stack(work));
        }
        for (&item, receiver) in items.iter().zip(receivers) {
            take(item, receiver.recv().map_err(|_| Error::other("a thread has failed"))?)?;
        }
        Ok(())
    })
}
