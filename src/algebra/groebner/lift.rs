//! Rational reconstruction of vectors from as many primes as they turn out to need.

use rayon::prelude::*;

use super::fields::{Fields, Primes};
use super::lanes::{LANES, Lanes};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::{Int, Lifter, Remainders};

/// A number is believed if it is this many bits shorter than the modulus.
const SLACK: u64 = 56;

/// Rational numbers over their least common denominator, which is positive.
#[derive(Clone, Debug)]
pub struct Fractions {
    pub numerators: Vec<Int>,
    pub denominator: Int,
}

/// A vector whose first entries are known.
struct Partial {
    /// For each batch of primes. They are dropped when the vector is done.
    images: Vec<Vec<Lanes>>,
    /// Each numerator over the denominator so far, and the factor by which that grew for it.
    known: Vec<(Int, Int)>,
    denominator: Int,
    done: bool,
}

impl Partial {
    /// Entries mostly share their denominator, so that all but the first few cost no more primes
    /// than an integer of their size. Returns the number of entries tried.
    fn advance(&mut self, batches: &[Fields], tables: &Remainders, lifter: &mut Lifter) -> u64 {
        let (room, before) = (tables.modulus.bits() - SLACK, self.known.len());
        let mut scales: Vec<Lanes> = batches.iter().map(|f| f.integer(&self.denominator)).collect();
        for place in before..self.images[0].len() {
            let scaled = batches.iter().zip(&self.images).zip(&scales);
            let residues: Vec<u64> = scaled
                .flat_map(|((f, image), &scale)| f.values(f.mul(image[place], scale)))
                .collect();
            let value = lifter.lift(&residues);
            if value.bits() <= room {
                self.known.push((value, Int::ONE));
                continue;
            }
            let attempt = |share| tables.fraction(&value, room - room / share, room / share);
            let Some((numerator, growth)) = [16, 4, 2].into_iter().find_map(attempt) else {
                return (place - before + 20) as u64;
            };
            self.denominator *= &growth;
            scales.iter_mut().zip(batches).for_each(|(s, f)| *s = f.mul(*s, f.integer(&growth)));
            self.known.push((numerator, growth));
        }
        (self.done, self.images) = (true, Vec::new());
        (self.known.len() - before) as u64
    }

    fn finish(mut self) -> Fractions {
        let mut later = Int::ONE;
        for (numerator, growth) in self.known.iter_mut().rev() {
            *numerator *= &later;
            later *= growth;
        }
        let numerators = self.known.into_iter().map(|entry| entry.0).collect();
        Fractions { numerators, denominator: self.denominator }
    }
}

/// The rational vectors of which `image` gives the residues, at a cost of `work` each time.
///
/// `image` returns `None` for unlucky primes. It is told which vectors are still open, and may
/// leave the others empty. Batches run in parallel, and their number does not depend on threads.
pub fn reconstruct(
    vectors: usize,
    work: u64,
    primes: &mut Primes,
    budget: &mut Budget,
    image: impl Fn(Fields, &[bool]) -> Option<Vec<Vec<Lanes>>> + Sync,
) -> Result<Vec<Fractions>, Stop> {
    let new =
        |_| Partial { images: Vec::new(), known: Vec::new(), denominator: Int::ONE, done: false };
    let mut partials: Vec<Partial> = (0..vectors).map(new).collect();
    let mut batches: Vec<Fields> = Vec::new();
    while partials.iter().any(|partial| !partial.done) {
        let count = if batches.is_empty() { 1 } else { 2 + batches.len() / 12 * 2 };
        budget.spend(count as u64 * (work + 30_000))?;
        let fresh: Vec<Fields> = (0..count).map(|_| primes.fields()).collect();
        let open: Vec<bool> = partials.iter().map(|partial| !partial.done).collect();
        let images: Vec<_> = fresh.par_iter().map(|&f| Some((f, image(f, &open)?))).collect();
        for (fields, image) in images.into_iter().flatten() {
            batches.push(fields);
            let pending = partials.iter_mut().zip(image).filter(|(partial, _)| !partial.done);
            pending.for_each(|(partial, vector)| partial.images.push(vector));
        }
        if batches.is_empty() {
            continue;
        }
        let tables = Remainders::new(&batches.iter().flat_map(Fields::primes).collect::<Vec<_>>());
        let pending = partials.par_iter_mut().filter(|partial| !partial.done);
        let tried: u64 = pending
            .map_init(
                || tables.lifter(),
                |lifter, partial| partial.advance(&batches, &tables, lifter),
            )
            .sum();
        budget.charge(tried * 60 * (batches.len() * LANES) as u64);
    }
    Ok(partials.into_par_iter().map(Partial::finish).collect())
}
