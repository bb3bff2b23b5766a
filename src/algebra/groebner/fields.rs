//! Arithmetic in eight prime fields at once, and the supply of their primes.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use super::kernels;
use super::lanes::{LANES, Lanes, Wide};
use crate::algebra::flint::{Int, previous_prime};
use crate::algebra::scatter::split_mix;

/// Like `std::array::from_fn`, which stays a call for each lane without link-time optimisation.
#[inline(always)]
fn by_lane<T>(mut value: impl FnMut(usize) -> T) -> [T; LANES] {
    [value(0), value(1), value(2), value(3), value(4), value(5), value(6), value(7)]
}

/// A prime below `2^31` for each lane. They need not be distinct.
#[derive(Clone, Copy)]
pub struct Fields {
    pub(super) primes: Lanes,
    /// `1 / prime` modulo `2^32`.
    inverses: Lanes,
    /// `2^64` modulo the prime.
    lift: Lanes,
    pub one: Lanes,
}

impl Fields {
    pub fn new(primes: [u32; LANES]) -> Fields {
        assert!(primes.iter().all(|&prime| prime % 2 == 1 && prime < 1 << 31));
        let newton =
            |p: u32| (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        let power = |bits: u32| Lanes(primes.map(|p| ((1u128 << bits) % u128::from(p)) as u32));
        let inverses = Lanes(primes.map(newton));
        Fields { primes: Lanes(primes), inverses, lift: power(64), one: power(32) }
    }

    pub fn primes(&self) -> [u64; LANES] {
        self.primes.0.map(u64::from)
    }

    #[inline(always)]
    fn reduce_lane(&self, lane: usize, wide: u64) -> u32 {
        let prime = self.primes.0[lane];
        let multiple =
            u64::from((wide as u32).wrapping_mul(self.inverses.0[lane])) * u64::from(prime);
        let difference = ((wide >> 32) as u32).wrapping_sub((multiple >> 32) as u32);
        difference.min(difference.wrapping_add(prime))
    }

    #[inline]
    pub(super) fn reduce(&self, wide: Wide) -> Lanes {
        Lanes(by_lane(|lane| self.reduce_lane(lane, wide.0[Wide::place(lane)])))
    }

    #[inline]
    pub fn mul(&self, a: Lanes, b: Lanes) -> Lanes {
        Lanes(by_lane(|i| self.reduce_lane(i, u64::from(a.0[i]) * u64::from(b.0[i]))))
    }

    #[inline]
    pub fn add(&self, a: Lanes, b: Lanes) -> Lanes {
        Lanes(by_lane(|i| (a.0[i] + b.0[i]).min((a.0[i] + b.0[i]).wrapping_sub(self.primes.0[i]))))
    }

    #[inline]
    pub fn neg(&self, a: Lanes) -> Lanes {
        Lanes(by_lane(|i| if a.0[i] == 0 { 0 } else { self.primes.0[i] - a.0[i] }))
    }

    pub fn dot(&self, a: &[Lanes], b: &[Lanes]) -> Lanes {
        self.reduce(kernels::dot(self.primes, a, b))
    }

    fn powers(&self, mut base: Lanes, exponents: [u32; LANES]) -> Lanes {
        let mut power = self.one;
        for bit in 0..u32::BITS - exponents.iter().fold(0, |all, e| all | e).leading_zeros() {
            let product = self.mul(power, base);
            power = Lanes(by_lane(|i| {
                if exponents[i] >> bit & 1 == 1 { product.0[i] } else { power.0[i] }
            }));
            base = self.mul(base, base);
        }
        power
    }

    pub fn pow(&self, base: Lanes, exponent: u32) -> Lanes {
        self.powers(base, [exponent; LANES])
    }

    /// `None` if any lane is zero.
    pub fn inverse(&self, a: Lanes) -> Option<Lanes> {
        (!a.0.contains(&0)).then(|| self.powers(a, self.primes.0.map(|prime| prime - 2)))
    }

    /// A number for each lane.
    pub fn words(&self, values: [u64; LANES]) -> Lanes {
        self.mul(Lanes(by_lane(|i| (values[i] % u64::from(self.primes.0[i])) as u32)), self.lift)
    }

    pub fn integer(&self, value: &Int) -> Lanes {
        self.words(by_lane(|lane| value.residue(self.primes.0[lane].into())))
    }

    /// The least non-negative integers that the residues stand for.
    pub fn values(&self, a: Lanes) -> [u64; LANES] {
        by_lane(|lane| self.reduce_lane(lane, a.0[lane].into()).into())
    }

    /// Residues that look random, and depend on `seed` and the primes alone.
    pub fn scattered(&self, seed: u64) -> Lanes {
        self.words(by_lane(|lane| {
            let start = (seed * LANES as u64 + lane as u64) ^ u64::from(self.primes.0[lane]) << 32;
            split_mix(start) >> 16
        }))
    }
}

/// An endless supply of distinct primes of 31 bits.
#[derive(Clone)]
pub struct Primes(u64);

impl Primes {
    /// The start depends on the input, so no fixed input is unlucky for all the first primes.
    pub fn for_input(input: impl Hash) -> Primes {
        Primes((1 << 31) - FxBuildHasher.hash_one(input) % (1 << 28))
    }

    pub fn prime(&mut self) -> u32 {
        self.0 = previous_prime(self.0);
        self.0 as u32
    }

    /// The next eight.
    pub fn fields(&mut self) -> Fields {
        Fields::new(by_lane(|_| self.prime()))
    }
}
