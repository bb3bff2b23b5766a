//! Arithmetic modulo primes of 62 bits, in Montgomery's representation.
//!
//! Callers pay for these operations in bulk.

use std::mem;

use num_bigint::BigInt;
use num_traits::Signed;

use crate::work::{Metered, Spent, spend};

/// Every modulus has more bits than this, and exactly one more.
pub const PRIME_BITS: usize = 61;

/// The residues modulo `k * 2^32 + 1`. A residue `a` is held as `a * 2^64`, fully reduced.
#[derive(Clone, Copy)]
pub struct Field {
    modulus: u64,
    /// `2^128` modulo `modulus`.
    square: u64,
    pub one: u64,
}

/// A residue whose division has been put off. The denominator is not zero.
pub struct Fraction {
    pub numerator: u64,
    pub denominator: u64,
}

impl Field {
    /// The fields of the first `count` of "the checker's primes" in `docs/calculus/cells.md`.
    pub fn distinct(count: usize) -> Metered<Vec<Field>> {
        spend([count, 1 << 22])?;
        let candidates = (1 << 29..1 << 30).rev().map(|k: u64| Field::new((k << 32) + 1));
        let fields: Vec<Field> = candidates.filter(Field::is_prime).take(count).collect();
        if fields.len() < count {
            return Err(Spent);
        }
        Ok(fields)
    }

    fn new(modulus: u64) -> Field {
        let one = (1u128 << 64) % u128::from(modulus);
        let square = one * one % u128::from(modulus);
        Field { modulus, square: square as u64, one: one as u64 }
    }

    /// By Proth's theorem, `p = k * 2^32 + 1` with `k < 2^32` is prime if `3^((p - 1) / 2)` is -1.
    fn is_prime(&self) -> bool {
        self.pow(self.small(3), self.modulus / 2) == self.neg(self.one)
    }

    /// The residue of a number below the modulus.
    pub fn small(&self, value: u64) -> u64 {
        self.mul(value, self.square)
    }

    pub fn integer(&self, value: &BigInt) -> u64 {
        let mut magnitude = 0;
        for digit in value.iter_u64_digits().rev() {
            // `square` stands for 2^64, the base of the digits.
            magnitude = self.dot(magnitude, self.square, digit % self.modulus, self.square);
        }
        if value.is_negative() { self.neg(magnitude) } else { magnitude }
    }

    pub fn neg(&self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.modulus - a }
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        // Below the modulus, the difference wraps around and is the greater.
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.modulus))
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.dot(a, b, 0, 0)
    }

    /// `a * b + c * d`. Nothing wraps: the sum is below `2^125`, and the multiple below `2^126`.
    #[inline]
    pub fn dot(&self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        let wide = |x: u64, y: u64| u128::from(x) * u128::from(y);
        let sum = wide(a, b).wrapping_add(wide(c, d));
        // `modulus * (modulus - 2)` is -1 modulo `2^64`, so the multiple cancels the low word.
        let multiple = wide((sum as u64).wrapping_mul(self.modulus.wrapping_sub(2)), self.modulus);
        self.add((sum.wrapping_add(multiple) >> 64) as u64, 0)
    }

    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        let mut power = self.one;
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.mul(power, power);
            if (exponent >> bit) & 1 == 1 {
                power = self.mul(power, base);
            }
        }
        power
    }

    /// The determinant of Sylvester's matrix, from coefficients by rising degree, which it uses up.
    /// The lengths give the formal degrees m and n: a leading coefficient may be zero.
    /// It takes about `(m^2 + n^2) / 2` operations.
    pub fn sylvester<'a>(&self, mut a: &'a mut [u64], mut b: &'a mut [u64]) -> Fraction {
        let mut numerator = self.one;
        let mut denominator = self.one;
        let mut negative = false;
        loop {
            let m = a.len() - 1;
            let n = b.len() - 1;
            if m < n {
                mem::swap(&mut a, &mut b);
                negative ^= m * n % 2 == 1;
            } else if n == 0 {
                // The matrix is diagonal.
                numerator = self.mul(numerator, self.pow(b[0], m as u64));
                if negative {
                    numerator = self.neg(numerator);
                }
                return Fraction { numerator, denominator };
            } else if b[n] == 0 {
                // The first column has one entry.
                numerator = self.mul(numerator, a[m]);
                b = &mut b[..n];
            } else {
                // Scale a's n rows by b[n], clear their first entries, and expand the first column.
                let lead = b[n];
                let minus_top = self.neg(a[m]);
                a = &mut a[..m];
                let (low, high) = a.split_at_mut(m - n);
                for entry in low {
                    *entry = self.mul(*entry, lead);
                }
                for (entry, &coefficient) in high.iter_mut().zip(&*b) {
                    *entry = self.dot(*entry, lead, minus_top, coefficient);
                }
                denominator = self.mul(denominator, self.pow(lead, n as u64 - 1));
                negative ^= n % 2 == 1;
            }
        }
    }
}
