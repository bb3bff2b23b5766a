//! Arithmetic modulo primes of 62 bits, in Montgomery's representation.

use crate::prelude::*;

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

impl Field {
    /// The fields of `count` distinct primes. By Proth's theorem, `p = k * 2^32 + 1` with
    /// `k < 2^32` is prime if `3^((p - 1) / 2)` is -1 modulo `p`.
    pub fn distinct(count: usize) -> Result<Vec<Field>> {
        spend([count, 1 << 22])?;
        let candidates = (1 << 29..1 << 30).rev().map(|k: u64| Field::new((k << 32) + 1));
        let is_prime = |f: &Field| f.pow(f.small(3), f.modulus / 2) == f.neg(f.one);
        let fields: Vec<Field> = candidates.filter(is_prime).take(count).collect();
        require(fields.len() == count, Fault::TooMuchWork).map(|()| fields)
    }

    fn new(modulus: u64) -> Field {
        let one = (1u128 << 64) % u128::from(modulus);
        Field { modulus, square: (one * one % u128::from(modulus)) as u64, one: one as u64 }
    }

    pub fn small(&self, value: u64) -> u64 {
        self.mul(value, self.square)
    }

    pub fn integer(&self, value: &BigInt) -> u64 {
        // `square` stands for 2^64, the base of the digits.
        let horner = |sum, digit| self.dot(sum, self.square, digit % self.modulus, self.square);
        let magnitude = value.iter_u64_digits().rev().fold(0, horner);
        if value.is_negative() { self.neg(magnitude) } else { magnitude }
    }

    pub fn neg(&self, a: u64) -> u64 {
        if a == 0 { 0 } else { self.modulus - a }
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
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
        // `modulus * (modulus - 2)` is -1 modulo `2^64`.
        let multiple = wide((sum as u64).wrapping_mul(self.modulus.wrapping_sub(2)), self.modulus);
        self.add((sum.wrapping_add(multiple) >> 64) as u64, 0)
    }

    pub fn pow(&self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rfold(self.one, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The determinant of Sylvester's matrix, as a numerator and a non-zero denominator.
    /// The lengths give the formal degrees: a leading coefficient may be zero.
    pub fn sylvester<'a>(&self, mut a: &'a mut [u64], mut b: &'a mut [u64]) -> (u64, u64) {
        let (mut numerator, mut denominator, mut negative) = (self.one, self.one, false);
        loop {
            let (m, n) = (a.len() - 1, b.len() - 1);
            if m < n {
                (a, b) = (b, a);
                negative ^= m * n % 2 == 1;
            } else if n == 0 {
                let value = self.mul(numerator, self.pow(b[0], m as u64));
                return (if negative { self.neg(value) } else { value }, denominator);
            } else if b[n] == 0 {
                // The first column has one entry.
                numerator = self.mul(numerator, a[m]);
                b = &mut b[..n];
            } else {
                // Scale a's n rows by b[n], clear their first entries, and expand the first column.
                let minus = self.neg(a[m]);
                let (low, high) = a[..m].split_at_mut(m - n);
                low.iter_mut().for_each(|x| *x = self.mul(*x, b[n]));
                high.iter_mut().zip(&*b).for_each(|(x, y)| *x = self.dot(*x, b[n], minus, *y));
                denominator = self.mul(denominator, self.pow(b[n], n as u64 - 1));
                negative ^= n % 2 == 1;
                a = &mut a[..m];
            }
        }
    }
}
