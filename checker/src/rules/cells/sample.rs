//! A real algebraic point, built a coordinate at a time, and exact signs at it.

use crate::prelude::*;

/// The precision of a first attempt.
const START_BITS: usize = 60;

/// The precision at which a value that may be zero is divided by the coordinate's polynomial.
const DOUBT_BITS: usize = START_BITS << 1;

/// The precision at which a value is so small that Euclid's algorithm is asked whether it is zero.
const SUSPECT_BITS: usize = START_BITS << 4;

/// The only root of `poly` over the earlier coordinates between `low` and `high`.
#[derive(Clone)]
pub struct Number {
    /// Its leading coefficient does not vanish at the earlier coordinates.
    pub poly: Arc<Poly>,
    pub low: Rational,
    pub high: Rational,
    /// The sign of `poly` at `low`, whose opposite it has at `high`. If that is zero, the number
    /// is the rational `low`.
    pub sign_below: Signs,
}

#[derive(Clone)]
struct Coordinate {
    number: Number,
    /// The last enclosure of an algebraic number, and its precision.
    ball: (usize, Ball),
    /// Polynomials with the rational coordinates up to this one substituted.
    specialised: IdMap<Local, Arc<Poly>>,
    /// The signs of polynomials of this level.
    signs: IdMap<Local, Signs>,
}

/// Its methods take *specialised* polynomials: those in which no rational coordinate is left.
#[derive(Clone, Default)]
pub struct Sample(Vec<Coordinate>);

impl Sample {
    /// The level of the line above it.
    pub fn level(&self) -> Var {
        self.0.len() as Var
    }

    /// Adds a coordinate, at which the polynomials `zeros` are known to vanish.
    pub fn push(&mut self, number: Number, zeros: impl Iterator<Item = Local>) {
        let signs = zeros.map(|id| (id, Signs::Eq)).collect();
        let (ball, specialised) = Default::default();
        self.0.push(Coordinate { number, ball, specialised, signs });
    }

    pub fn pop(&mut self) {
        self.0.pop();
    }

    /// A positive multiple of `poly` with coordinate `var` put in, if that is rational and occurs.
    fn put(&self, poly: &Poly, var: Var) -> Option<Poly> {
        let Number { low, sign_below, .. } = &self.0[var as usize].number;
        (*sign_below == Signs::Eq && poly.degree(var) > 0).then(|| poly.substitute(var, low))
    }

    /// Puts in all rational coordinates, and shares the work between samples.
    pub fn specialise(&mut self, id: Local, poly: &Poly) -> Arc<Poly> {
        let mut levels = (0..self.level()).zip(&self.0).rev();
        let known = levels.find_map(|(var, c)| Some((var + 1, c.specialised.get(&id)?.clone())));
        let (start, mut current) = known.unwrap_or_else(|| (0, Arc::new(poly.clone())));
        for var in start..self.level() {
            let Some(next) = self.put(&current, var) else { continue };
            current = Arc::new(next);
            self.0[var as usize].specialised.insert(id, current.clone());
        }
        current
    }

    /// The sign of a polynomial of the table, whose level is `level`.
    pub fn sign_of(&mut self, id: Local, poly: &Poly, level: Var) -> Result<Signs> {
        if !self.0.get(level as usize).ok_or(Fault::Misplaced)?.signs.contains_key(&id) {
            let specialised = self.specialise(id, poly);
            let sign = self.sign(&specialised)?;
            self.0[level as usize].signs.insert(id, sign);
        }
        Ok(self.0[level as usize].signs[&id])
    }

    pub fn sign(&mut self, poly: &Poly) -> Result<Signs> {
        let Some(var) = poly.main_variable() else { return Ok(self.enclose(poly, 0)?.sign()) };
        let mut remainder = Poly::constant(1);
        for bits in precisions() {
            let sign = self.enclose(poly, bits)?.sign();
            if sign != Signs::Any {
                return Ok(sign);
            } else if bits == DOUBT_BITS {
                let defining = self.algebraic(var)?.poly.clone();
                remainder = self.remainder(poly, &defining, var)?;
            }
            if remainder.is_zero() || bits == SUSPECT_BITS && self.shares_root(&remainder, var)? {
                return Ok(Signs::Eq);
            }
        }
        Err(Fault::TooPrecise)
    }

    /// Whether coordinate `var` is a root of `poly`: whether their gcd changes sign around it.
    fn shares_root(&mut self, poly: &Poly, var: Var) -> Result<bool> {
        let number = self.algebraic(var)?.clone();
        let (mut gcd, mut next) = (Poly::clone(&number.poly), poly.clone());
        while !next.is_zero() {
            (next, gcd) = (self.remainder(&gcd, &next, var)?.normalise().0, next);
        }
        let below = self.sign(&gcd.substitute(var, &number.low))?;
        Ok(below * self.sign(&gcd.substitute(var, &number.high))? == Signs::Lt)
    }

    /// Drops the leading coefficients in `var` that vanish at the sample.
    pub fn trim(&mut self, poly: &Poly, var: Var) -> Result<Poly> {
        let mut coefficients = poly.outer(var).to_vec();
        while coefficients.last().map(|c| self.sign(c)).transpose()? == Some(Signs::Eq) {
            coefficients.pop();
        }
        Ok(Poly::from_coefficients(var, coefficients))
    }

    /// A non-zero multiple of the remainder over the sample, trimmed. So must the divisor be.
    pub fn remainder(&mut self, poly: &Poly, divisor: &Poly, var: Var) -> Result<Poly> {
        // Exact division is much the cheaper, since its numbers do not grow.
        let exact = poly.divide(divisor).is_some();
        if exact { Ok(Poly::ZERO) } else { self.trim(&poly.pseudo_remainder(divisor, var), var) }
    }

    fn algebraic(&mut self, var: Var) -> Result<&mut Number> {
        let number = self.0.get_mut(var as usize).map(|coordinate| &mut coordinate.number);
        number.filter(|number| number.sign_below != Signs::Eq).ok_or(Fault::Misplaced)
    }

    /// Encloses the coefficients on the line above, all times one positive number.
    pub fn coefficients(&mut self, poly: &Poly, bits: usize) -> Result<Vec<Ball>> {
        let var = self.level();
        self.enclose_all(poly.outer(var), if poly.is_in(&[var]) { 0 } else { bits })
    }

    fn enclose_all(&mut self, polys: &[Poly], bits: usize) -> Result<Vec<Ball>> {
        polys.iter().map(|poly| self.enclose(poly, bits)).collect()
    }

    /// Encloses `2^bits` times the value.
    fn enclose(&mut self, poly: &Poly, bits: usize) -> Result<Ball> {
        spend([8 + bits / 64])?;
        let Some(var) = poly.main_variable() else {
            return Ok(Ball::exact(poly.as_constant().map_or(BigInt::ZERO, |c| c << bits)));
        };
        self.algebraic(var)?;
        if self.0[var as usize].ball.0 != bits {
            self.0[var as usize].ball = (bits, self.narrow(var, bits)?);
        }
        Ball::horner(&self.enclose_all(poly.outer(var), bits)?, &self.0[var as usize].ball.1, bits)
    }

    /// Encloses a coordinate to about `bits`, by Abbott's quadratic interval refinement.
    /// Only `probe` matters for soundness; the rest chooses where to look.
    fn narrow(&mut self, var: Var, bits: usize) -> Result<Ball> {
        let mut number = self.algebraic(var)?.clone();
        let (mut working, mut gain, mut coefficients) = (bits + START_BITS, 2usize, Vec::new());
        loop {
            let Ball { centre, radius } = Ball::enclosing(&number.low, &number.high, working);
            if radius.bits() as usize <= working - bits + 2 {
                *self.algebraic(var)? = number.clone();
                return Ok(Ball::enclosing(&number.low, &number.high, bits));
            } else if coefficients.is_empty() {
                require(working <= MAX_PRECISION, Fault::TooPrecise)?;
                coefficients = self.enclose_all(number.poly.outer(var), working)?;
            }
            let value = |x: &BigInt| Ball::horner(&coefficients, &Ball::exact(x.clone()), working);
            let mut probe = |x: BigInt| {
                let (sign, x) = (value(&x)?.sign(), Rational::dyadic(x, working));
                if number.low < x && x < number.high && sign == number.sign_below {
                    number.low = x;
                } else if number.low < x && x < number.high && sign == -number.sign_below {
                    number.high = x;
                }
                Ok(sign)
            };
            let radius = BigInt::from(radius);
            let height = |x: BigInt| value(&x).map(|ball| ball.centre.abs());
            let (a, b) = (height(&centre - &radius)?, height(&centre + &radius)?);
            let secant = &centre + &radius * (&a - &b) / (a + b + 1);
            let step = (&radius >> gain).max(BigInt::from(1) << (working - bits));
            let signs = [probe(&secant - &step)?, probe(&secant + &step)?];
            let caught = signs[0] * signs[1] == Signs::Lt;
            gain = if caught { gain * 2 } else { (gain / 2).max(2) };
            if !caught && (probe(centre)?.meets(Signs::Eq) || signs.contains(&Signs::Any)) {
                (working, coefficients) = (working + working / 2, Vec::new());
            }
        }
    }

    /// The Lazard evaluation over the sample, specialised and trimmed: the first derivative,
    /// in lexicographic order, that does not vanish identically there.
    pub fn lazard(&mut self, poly: &Poly) -> Result<Poly> {
        let mut poly = poly.clone();
        for var in 0..self.level() {
            let put = |sample: &Sample, poly: &Poly| sample.put(poly, var).unwrap_or(poly.clone());
            while !poly.is_zero() && self.annuls(&put(self, &poly), var)? {
                poly = poly.derivative(var);
            }
            poly = put(self, &poly);
        }
        self.trim(&poly, self.level())
    }

    /// Whether the coordinates up to `last` make the polynomial vanish identically.
    fn annuls(&mut self, poly: &Poly, last: Var) -> Result<bool> {
        let Some(var) = poly.main_variable().filter(|&var| var > last) else {
            return Ok(self.sign(poly)? == Signs::Eq);
        };
        poly.outer(var).iter().try_fold(true, |all, c| Ok(all && self.annuls(c, last)?))
    }
}

/// The precisions to try, in rising order.
pub fn precisions() -> impl Iterator<Item = usize> {
    (0..).map(|step| START_BITS << step).take_while(|&bits| bits <= MAX_PRECISION)
}
