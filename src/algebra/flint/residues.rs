//! From residues back to numbers, and polynomials modulo a word-size prime.

use std::{mem, slice};

use flint3_sys::*;

use super::{Int, UPoly};

/// Chinese remaindering for one list of distinct primes.
pub struct Remainders {
    comb: fmpz_comb_struct,
    /// FLINT may read them for as long as `comb` lives.
    primes: Box<[u64]>,
    pub modulus: Int,
}

unsafe impl Sync for Remainders {}

/// One thread's working space for a `Remainders`.
pub struct Lifter<'a> {
    tables: &'a Remainders,
    scratch: fmpz_comb_temp_struct,
}

impl Remainders {
    pub fn new(primes: &[u64]) -> Remainders {
        assert!(!primes.is_empty() && primes.iter().all(|&prime| prime < 1 << 62));
        let primes = Box::<[u64]>::from(primes);
        let mut comb = unsafe { mem::zeroed() };
        unsafe { fmpz_comb_init(&mut comb, primes.as_ptr(), primes.len() as slong) };
        let modulus = primes.iter().fold(Int::ONE, |product, &p| &product * &Int::from(p as i64));
        Remainders { comb, primes, modulus }
    }

    pub fn lifter(&self) -> Lifter<'_> {
        let mut scratch = unsafe { mem::zeroed() };
        unsafe { fmpz_comb_temp_init(&mut scratch, &self.comb) };
        Lifter { tables: self, scratch }
    }

    /// The fraction congruent to `value` whose parts have at most these many bits, if there is one.
    pub fn fraction(&self, value: &Int, above: u64, below: u64) -> Option<(Int, Int)> {
        assert!(above + below + 2 < self.modulus.bits());
        let residue = Int::with(|r| unsafe { fmpz_mod(r, &value.0, &self.modulus.0) });
        let (top, bottom) = (&Int::ONE << above, &Int::ONE << below);
        let (mut n, mut d) = (Int::ZERO, Int::ZERO);
        let found = unsafe {
            let modulus = &self.modulus.0;
            _fmpq_reconstruct_fmpz_2(&mut n.0, &mut d.0, &residue.0, modulus, &top.0, &bottom.0)
        };
        (found != 0).then_some((n, d))
    }
}

impl Lifter<'_> {
    /// The integer of least magnitude that has these residues.
    pub fn lift(&mut self, residues: &[u64]) -> Int {
        assert_eq!(residues.len(), self.tables.primes.len());
        let (comb, scratch) = (&self.tables.comb, &mut self.scratch);
        Int::with(|r| unsafe { fmpz_multi_CRT_ui(r, residues.as_ptr(), comb, scratch, 1) })
    }
}

impl Drop for Remainders {
    fn drop(&mut self) {
        unsafe { fmpz_comb_clear(&mut self.comb) }
    }
}

impl Drop for Lifter<'_> {
    fn drop(&mut self) {
        unsafe { fmpz_comb_temp_clear(&mut self.scratch) }
    }
}

impl Int {
    pub fn lcm(&self, other: &Int) -> Int {
        Int::with(|r| unsafe { fmpz_lcm(r, &self.0, &other.0) })
    }
}

impl UPoly {
    /// From coefficients by rising degree.
    pub fn from_integers(coefficients: &[Int]) -> UPoly {
        let terms = coefficients.iter().enumerate().rev();
        UPoly::with(|r| {
            terms.for_each(|(i, c)| unsafe { fmpz_poly_set_coeff_fmpz(r, i as slong, &c.0) })
        })
    }
}

/// A dense polynomial in one variable modulo a prime.
pub struct NPoly(nmod_poly_struct);

impl NPoly {
    fn with(prime: u64, write: impl FnOnce(*mut nmod_poly_struct)) -> NPoly {
        assert!(prime > 1);
        let mut result = NPoly(unsafe { mem::zeroed() });
        unsafe { nmod_poly_init(&mut result.0, prime) };
        write(&mut result.0);
        result
    }

    /// From coefficients by rising degree.
    pub fn new(prime: u64, coefficients: impl IntoIterator<Item = u64>) -> NPoly {
        let terms = (0..).zip(coefficients);
        NPoly::with(prime, |r| terms.for_each(|(i, c)| unsafe { nmod_poly_set_coeff_ui(r, i, c) }))
    }

    /// The monic polynomial of the shortest linear recurrence, by Berlekamp and Massey's algorithm.
    pub fn recurrence(prime: u64, sequence: &[u64]) -> NPoly {
        assert!(sequence.iter().all(|&term| term < prime));
        NPoly::with(prime, |r| unsafe {
            let mut state = mem::zeroed();
            nmod_berlekamp_massey_init(&mut state, prime);
            nmod_berlekamp_massey_add_points(&mut state, sequence.as_ptr(), sequence.len() as _);
            nmod_berlekamp_massey_reduce(&mut state);
            nmod_poly_make_monic(r, state.V1.as_ptr());
            nmod_berlekamp_massey_clear(&mut state);
        })
    }

    fn prime(&self, other: &NPoly) -> u64 {
        assert_eq!(self.0.mod_.n, other.0.mod_.n);
        self.0.mod_.n
    }

    /// By rising degree. Empty for the zero polynomial.
    pub fn coefficients(&self) -> &[u64] {
        match self.0.length {
            0 => &[],
            length => unsafe { slice::from_raw_parts(self.0.coeffs, length as usize) },
        }
    }

    pub fn derivative(&self) -> NPoly {
        NPoly::with(self.0.mod_.n, |r| unsafe { nmod_poly_derivative(r, &self.0) })
    }

    /// The monic gcd with the derivative, and the quotient by it, which is square-free.
    pub fn repeated_and_square_free(&self) -> (NPoly, NPoly) {
        assert!(self.0.length > 0);
        let (prime, derivative) = (self.0.mod_.n, self.derivative());
        let repeated = NPoly::with(prime, |r| unsafe { nmod_poly_gcd(r, &self.0, &derivative.0) });
        let square_free = NPoly::with(prime, |r| unsafe { nmod_poly_div(r, &self.0, &repeated.0) });
        (repeated, square_free)
    }

    pub fn remainder(&self, modulus: &NPoly) -> NPoly {
        assert!(modulus.0.length > 0);
        NPoly::with(self.prime(modulus), |r| unsafe { nmod_poly_rem(r, &self.0, &modulus.0) })
    }

    /// The product, less its `dropped` lowest terms, divided by that power of the variable.
    pub fn high_product(&self, other: &NPoly, dropped: usize) -> NPoly {
        NPoly::with(self.prime(other), |r| unsafe {
            nmod_poly_mul(r, &self.0, &other.0);
            nmod_poly_shift_right(r, r, dropped as slong);
        })
    }

    pub fn product_modulo(&self, other: &NPoly, modulus: &NPoly) -> NPoly {
        assert!(modulus.0.length > 0 && self.prime(other) == self.prime(modulus));
        NPoly::with(self.prime(other), |r| unsafe {
            nmod_poly_mulmod(r, &self.0, &other.0, &modulus.0)
        })
    }

    pub fn inverse_modulo(&self, modulus: &NPoly) -> Option<NPoly> {
        assert!(modulus.0.length > 1);
        let mut found = false;
        let invert = |r| found = unsafe { nmod_poly_invmod(r, &self.0, &modulus.0) } != 0;
        let inverse = NPoly::with(self.prime(modulus), invert);
        found.then_some(inverse)
    }
}

impl Drop for NPoly {
    fn drop(&mut self) {
        unsafe { nmod_poly_clear(&mut self.0) }
    }
}
