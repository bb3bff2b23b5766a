//! Eliminates free unknowns before the search, as long as the sums get no longer in total.
//!
//! A chain of constraints would fill the tableau with the square of its length. After this, its
//! links are the unknowns.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Column, Simplex};

impl Simplex {
    /// No column may have a bound yet, no sum may be added later, and `free` never get a bound.
    pub fn eliminate(&mut self, free: impl Iterator<Item = Column>) {
        // The shortest sums go first, so that a long one is put together from halves.
        let mut queue: BinaryHeap<_> = free.map(|unknown| Reverse((0, unknown))).collect();
        while let Some(Reverse((expected, unknown))) = queue.pop() {
            self.tidy(unknown);
            let length =
                |sum: Column| self.columns[sum].sum.as_ref().map_or(0, |s| s.terms().len());
            let sums = self.columns[unknown].sums.clone();
            let Some(&pivot) = sums.iter().min_by_key(|&&sum| length(sum)) else { continue };
            let total: usize = sums.iter().map(|&sum| length(sum)).sum();
            if total > expected {
                queue.push(Reverse((total, unknown)));
            } else if (sums.len() - 1) * (length(pivot) - 1) <= length(pivot) {
                self.exchange(unknown, pivot, &sums);
            }
        }
        self.columns().for_each(|column| self.tidy(column));
    }

    /// Forgets the sums that no longer have this unknown.
    fn tidy(&mut self, unknown: Column) {
        let mut sums = std::mem::take(&mut self.columns[unknown].sums);
        self.work += 50 + 40 * sums.len() as u64;
        sums.sort_unstable();
        sums.dedup();
        sums.retain(|&sum| {
            self.columns[sum].sum.as_ref().is_some_and(|s| s.get(unknown).is_some())
        });
        self.columns[unknown].sums = sums;
    }

    /// Makes `pivot` an unknown, in the place of one of its terms.
    fn exchange(&mut self, unknown: Column, pivot: Column, sums: &[Column]) {
        let state = &mut self.columns[pivot];
        (state.basic, state.stale) = (false, false);
        let solved = state.sum.take().expect("it is a sum").solved_for(unknown, pivot);
        for &other in sums {
            let Some(mut sum) = self.columns[other].sum.take() else { continue };
            self.work += sum.substitute(unknown, &solved, |new| self.columns[new].sums.push(other));
            self.columns[other].sum = Some(sum);
        }
        self.eliminated.push((unknown, solved));
    }
}
