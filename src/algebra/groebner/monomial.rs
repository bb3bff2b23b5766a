//! Monomial orders, and a table in which each monomial has one number.

use std::cmp::Ordering;
use std::ops::Range;

use crate::algebra::flint::{Int, MPoly, Ring};
use crate::algebra::scatter::weyl;

/// An exponent for each variable of an order, in the order's own sequence.
pub type Exponents = Vec<u32>;

/// Blocks of variables, compared one after the other, each by degree and then reverse lexicographically.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Order {
    variables: Vec<usize>,
    blocks: Vec<Range<usize>>,
}

impl Order {
    /// One block. The greatest variable comes first.
    pub fn graded(variables: &[usize]) -> Order {
        Order::blocks(&[variables])
    }

    /// The greatest block comes first: it is the one that a basis eliminates.
    pub fn blocks(blocks: &[&[usize]]) -> Order {
        let mut order = Order { variables: Vec::new(), blocks: Vec::new() };
        for block in blocks.iter().filter(|block| !block.is_empty()) {
            order.blocks.push(order.variables.len()..order.variables.len() + block.len());
            order.variables.extend(*block);
        }
        order
    }

    /// The ring's variable for each place of an `Exponents`.
    pub fn variables(&self) -> &[usize] {
        &self.variables
    }

    pub fn monomial(&self, ring: Ring, exponents: &[u32]) -> MPoly {
        ring.sum([(
            Int::ONE,
            self.variables.iter().zip(exponents).map(|(&var, &e)| (var, e as usize)),
        )])
    }

    /// A polynomial in the order's variables, as one of another ring.
    pub fn transfer(&self, poly: &MPoly, ring: Ring) -> MPoly {
        let powers = |exponents: Exponents| {
            self.variables.iter().zip(exponents).map(|(&var, e)| (var, e as usize))
        };
        ring.sum(poly.integers().iter().cloned().zip(self.exponents(poly).into_iter().map(powers)))
    }

    /// Those of each term of a polynomial.
    pub fn exponents(&self, poly: &MPoly) -> Vec<Exponents> {
        let mut exponents = vec![Exponents::new(); poly.terms()];
        for &var in &self.variables {
            exponents.iter_mut().zip(poly.exponents(var)).for_each(|(list, e)| list.push(e as u32));
        }
        exponents
    }

    pub fn is_graded(&self) -> bool {
        self.blocks.len() <= 1
    }

    pub fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        let in_block = |block: &Range<usize>| {
            let (a, b) = (&a[block.clone()], &b[block.clone()]);
            degree(a).cmp(&degree(b)).then_with(|| b.iter().rev().cmp(a.iter().rev()))
        };
        self.blocks.iter().map(in_block).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

pub fn degree(exponents: &[u32]) -> u32 {
    exponents.iter().sum()
}

pub fn divides(divisor: &[u32], multiple: &[u32]) -> bool {
    divisor.iter().zip(multiple).all(|(d, m)| d <= m)
}

/// A place in `Monomials`.
pub(super) type Monomial = u32;

const VACANT: Monomial = Monomial::MAX;

pub(super) struct Monomials {
    width: usize,
    exponents: Vec<u32>,
    /// Linear in the exponents, so that a product is looked up before it is formed.
    hashes: Vec<u64>,
    /// A divisor's bits are among its multiple's.
    masks: Vec<u64>,
    /// Open addressing, at most half full.
    buckets: Vec<Monomial>,
}

impl Monomials {
    pub const ONE: Monomial = 0;

    pub fn new(width: usize) -> Monomials {
        let (exponents, hashes, masks) = Default::default();
        let mut table = Monomials { width, exponents, hashes, masks, buckets: vec![VACANT; 64] };
        table.intern(&vec![0; width]);
        table
    }

    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    pub fn get(&self, monomial: Monomial) -> &[u32] {
        &self.exponents[monomial as usize * self.width..][..self.width]
    }

    pub fn degree(&self, monomial: Monomial) -> u32 {
        degree(self.get(monomial))
    }

    /// The bucket of the monomial that `is_it` accepts, or the vacant one where it belongs.
    #[inline]
    fn bucket(&self, hash: u64, is_it: impl Fn(&[u32]) -> bool) -> usize {
        let mut place = (hash >> 32) as usize;
        loop {
            place &= self.buckets.len() - 1;
            let held = self.buckets[place];
            if held == VACANT || self.hashes[held as usize] == hash && is_it(self.get(held)) {
                return place;
            }
            place += 1;
        }
    }

    pub fn intern(&mut self, exponents: &[u32]) -> Monomial {
        let mix = |hash: u64, &e: &u32| weyl(hash.wrapping_add(e.into()));
        let hash = exponents.iter().fold(0, mix);
        let place = self.bucket(hash, |held| held == exponents);
        if self.buckets[place] != VACANT {
            return self.buckets[place];
        }
        let (new, share) = (self.len() as Monomial, (64 / self.width.max(1)).clamp(1, 32) as u32);
        let bits = |(var, &e): (u32, &u32)| ((1u64 << e.min(share)) - 1).rotate_left(var * share);
        self.masks.push((0..).zip(exponents).map(bits).fold(0, |mask, bits| mask | bits));
        self.exponents.extend(exponents);
        self.hashes.push(hash);
        self.buckets[place] = new;
        if 2 * self.len() > self.buckets.len() {
            self.buckets = vec![VACANT; 4 * self.buckets.len()];
            for monomial in 0..=new {
                let place = self.bucket(self.hashes[monomial as usize], |_| false);
                self.buckets[place] = monomial;
            }
        }
        new
    }

    fn combine(&mut self, a: Monomial, b: Monomial, join: impl Fn(u32, u32) -> u32) -> Monomial {
        let joined: Exponents =
            self.get(a).iter().zip(self.get(b)).map(|(&a, &b)| join(a, b)).collect();
        self.intern(&joined)
    }

    pub fn product(&mut self, a: Monomial, b: Monomial) -> Monomial {
        let hash = self.hashes[a as usize].wrapping_add(self.hashes[b as usize]);
        let (left, right) = (self.get(a), self.get(b));
        let is_it = |held: &[u32]| held.iter().zip(left).zip(right).all(|((h, l), r)| *h == l + r);
        match self.buckets[self.bucket(hash, is_it)] {
            VACANT => self.combine(a, b, |a, b| a + b),
            known => known,
        }
    }

    pub fn quotient(&mut self, multiple: Monomial, divisor: Monomial) -> Monomial {
        self.combine(multiple, divisor, |m, d| m - d)
    }

    pub fn lcm(&mut self, a: Monomial, b: Monomial) -> Monomial {
        self.combine(a, b, u32::max)
    }

    #[inline]
    pub fn divides(&self, divisor: Monomial, multiple: Monomial) -> bool {
        self.masks[divisor as usize] & !self.masks[multiple as usize] == 0
            && divides(self.get(divisor), self.get(multiple))
    }
}
