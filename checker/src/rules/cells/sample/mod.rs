//! A real algebraic point, built a coordinate at a time, and exact signs at it.
//!
//! See "Signs at a sample" in `docs/calculus/cells.md`. A polynomial is *specialised* if no rational
//! coordinate is left in it, and *trimmed* if it is zero or its leading coefficient does not vanish
//! at the sample.

mod enclosure;

use std::mem;
use std::sync::Arc;

pub use self::enclosure::precisions;
use self::enclosure::{Enclosure, START_BITS};
use crate::arithmetic::{Poly, Rational, Signs, Var};
use crate::format::Local;
use crate::language::IdMap;
use crate::rules::{Fault, Result};
use crate::work::{Metered, paid, spend};

/// The precision at which a value that may be zero is divided by the coordinate's polynomial.
const DOUBT_BITS: usize = START_BITS << 1;

/// The precision at which a value is so small that Euclid's algorithm is asked whether it is zero.
const SUSPECT_BITS: usize = START_BITS << 4;

pub enum Number {
    Rational(Rational),
    Algebraic(Algebraic),
}

/// The only root of `poly`, over the earlier coordinates, strictly between `low` and `high`.
#[derive(Clone)]
pub struct Algebraic {
    /// Specialised and trimmed.
    pub poly: Arc<Poly>,
    pub low: Rational,
    pub high: Rational,
    /// The sign of `poly` at `low`, which is not zero. At `high` it has the opposite.
    pub sign_below: Signs,
}

struct Coordinate {
    number: Number,
    /// The last enclosure of an algebraic number.
    enclosure: Enclosure,
    /// Polynomials with the rational coordinates up to this one substituted.
    specialised: IdMap<Local, Arc<Poly>>,
    /// The signs of polynomials of this level.
    signs: IdMap<Local, Signs>,
}

/// A method takes a specialised polynomial, unless it takes the polynomial's number too.
#[derive(Default)]
pub struct Sample {
    coordinates: Vec<Coordinate>,
}

impl Sample {
    /// The level of the line above it.
    pub fn level(&self) -> Var {
        self.coordinates.len() as Var
    }

    /// Adds a coordinate, at which the polynomials `zeros` are known to vanish.
    pub fn push(&mut self, number: Number, zeros: &[Local]) -> Metered<()> {
        self.coordinates.push(Coordinate {
            number,
            enclosure: Enclosure::default(),
            specialised: IdMap::new(),
            signs: paid(zeros)?.map(|&id| (id, Signs::Eq)).collect(),
        });
        Ok(())
    }

    pub fn pop(&mut self) {
        self.coordinates.pop();
    }

    /// The coordinate of a variable of a specialised polynomial.
    fn algebraic(&mut self, var: Var) -> Result<&mut Algebraic> {
        match self.coordinates.get_mut(var as usize) {
            Some(Coordinate { number: Number::Algebraic(number), .. }) => Ok(number),
            _ => Err(Fault::Misplaced),
        }
    }

    /// A positive multiple of `poly` with coordinate `var` put in, if that is rational and occurs.
    fn put(&self, poly: &Poly, var: Var) -> Metered<Option<Poly>> {
        if let Number::Rational(value) = &self.coordinates[var as usize].number
            && poly.try_mentions(var)?
        {
            return Ok(Some(poly.try_substitute(var, value)?));
        }
        Ok(None)
    }

    /// Puts in all rational coordinates, and shares the work between samples.
    pub fn specialise(&mut self, id: Local, poly: &Poly) -> Metered<Arc<Poly>> {
        spend([self.coordinates.len() + 1, 4])?;
        // `current` is the polynomial with the coordinates before `start` put in, if that is new.
        let mut current: Option<Arc<Poly>> = None;
        let mut start = 0;
        for var in (0..self.level()).rev() {
            if let Some(known) = self.coordinates[var as usize].specialised.get(&id) {
                current = Some(known.clone());
                start = var + 1;
                break;
            }
        }
        for var in start..self.level() {
            if let Some(next) = self.put(current.as_deref().unwrap_or(poly), var)? {
                let next = Arc::new(next);
                self.coordinates[var as usize].specialised.insert(id, next.clone());
                current = Some(next);
            }
        }
        match current {
            Some(specialised) => Ok(specialised),
            None => Ok(Arc::new(poly.try_clone()?)),
        }
    }

    /// A polynomial of the line above, specialised and trimmed.
    pub fn fibre(&mut self, id: Local, poly: &Poly) -> Result<Poly> {
        let specialised = self.specialise(id, poly)?;
        self.trim(&specialised, self.level())
    }

    /// The sign of a polynomial of the table, which must be of a level that the sample has.
    pub fn sign_of(&mut self, id: Local, poly: &Poly) -> Result<Signs> {
        let level = poly.main_variable().ok_or(Fault::Misplaced)? as usize;
        let coordinate = self.coordinates.get(level).ok_or(Fault::Misplaced)?;
        if let Some(&sign) = coordinate.signs.get(&id) {
            return Ok(sign);
        }
        let specialised = self.specialise(id, poly)?;
        let sign = self.sign(&specialised)?;
        self.coordinates[level].signs.insert(id, sign);
        Ok(sign)
    }

    /// The sign at a rational point of the line above.
    pub fn sign_above(&mut self, poly: &Poly, value: &Rational) -> Result<Signs> {
        self.sign(&poly.try_substitute(self.level(), value)?)
    }

    pub fn sign(&mut self, poly: &Poly) -> Result<Signs> {
        let Some(var) = poly.main_variable() else {
            spend([8])?;
            return Ok(poly.as_constant().map_or(Signs::Any, Signs::of));
        };
        // From `DOUBT_BITS` on, the remainder by the polynomial of coordinate `var`.
        let mut remainder = Poly::constant(1);
        for bits in precisions() {
            let sign = self.enclose(poly, bits)?.sign();
            if sign != Signs::Any {
                return Ok(sign);
            }
            if bits == DOUBT_BITS {
                let defining = self.algebraic(var)?.poly.clone();
                remainder = self.remainder(poly, &defining, var)?;
                if remainder.is_zero() {
                    return Ok(Signs::Eq);
                }
            }
            if bits == SUSPECT_BITS && self.vanishes_by_gcd(&remainder, var)? {
                return Ok(Signs::Eq);
            }
        }
        Err(Fault::TooPrecise)
    }

    /// Whether coordinate `var` is a root of a trimmed polynomial: whether the greatest common
    /// divisor with the coordinate's own polynomial changes its sign across the interval.
    fn vanishes_by_gcd(&mut self, poly: &Poly, var: Var) -> Result<bool> {
        let number = self.algebraic(var)?.clone();
        let mut gcd = number.poly.try_clone()?;
        let mut next = poly.try_clone()?;
        while !next.is_zero() {
            let remainder = self.remainder(&gcd, &next, var)?.try_primitive()?;
            gcd = mem::replace(&mut next, remainder);
        }
        let below = self.sign(&gcd.try_substitute(var, &number.low)?)?;
        let above = self.sign(&gcd.try_substitute(var, &number.high)?)?;
        Ok(below * above == Signs::Lt)
    }

    /// Drops the leading coefficients in `var` that vanish at the sample.
    pub fn trim(&mut self, poly: &Poly, var: Var) -> Result<Poly> {
        let mut coefficients = poly.outer(var);
        while let Some((leading, lower)) = coefficients.split_last()
            && self.sign(leading)? == Signs::Eq
        {
            coefficients = lower;
        }
        Ok(Poly::try_from_coefficients(var, Poly::try_clone_all(coefficients)?)?)
    }

    /// Whether a trimmed polynomial of the line above, which is not zero, divides `poly` there.
    pub fn divides(&mut self, divisor: &Poly, poly: &Poly) -> Result<bool> {
        Ok(self.remainder(poly, divisor, self.level())?.is_zero())
    }

    /// A non-zero multiple of the remainder over the sample, trimmed. So must the divisor be.
    fn remainder(&mut self, poly: &Poly, divisor: &Poly, var: Var) -> Result<Poly> {
        // Exact division is much the cheaper, since its numbers do not grow.
        if poly.try_is_multiple_of(divisor)? {
            return Ok(Poly::ZERO);
        }
        self.trim(&poly.try_pseudo_remainder(divisor, var)?, var)
    }

    /// The Lazard evaluation of a polynomial that need not be specialised: its first derivative, in
    /// lexicographic order, that does not vanish identically over the sample. It is trimmed.
    pub fn lazard_evaluation(&mut self, poly: &Poly) -> Result<Poly> {
        let mut poly = poly.try_clone()?;
        for var in paid(0..self.level())? {
            loop {
                let substituted = self.put(&poly, var)?;
                if poly.is_zero() || !self.annuls(substituted.as_ref().unwrap_or(&poly), var)? {
                    poly = substituted.unwrap_or(poly);
                    break;
                }
                poly = poly.try_derivative(var)?;
            }
        }
        self.trim(&poly, self.level())
    }

    /// Whether the coordinates up to `last` make the polynomial vanish identically.
    fn annuls(&mut self, poly: &Poly, last: Var) -> Result<bool> {
        match poly.main_variable() {
            Some(var) if var > last => {
                for coefficient in paid(poly.outer(var))? {
                    if !self.annuls(coefficient, last)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            _ => Ok(self.sign(poly)? == Signs::Eq),
        }
    }
}
