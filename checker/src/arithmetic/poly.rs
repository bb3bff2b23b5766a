//! Polynomials over the integers, in recursive form: the greatest variable is the outermost.
//!
//! In a task that has spent its allowance of work, the results mean nothing: see `tasks::spend`.

use self::Shape::{Constant, Powers};
use crate::prelude::*;

/// A variable, by its number.
pub type Var = u32;

/// A coefficient, and the powers of the variables that it multiplies.
pub type Term = (BigInt, Vec<(Var, usize)>);

/// A term's total degree in some variables.
pub fn term_degree(term: &Term, vars: &[Var]) -> usize {
    term.1.iter().filter(|power| vars.contains(&power.0)).map(|power| power.1).sum()
}

pub(crate) fn words(number: &BigInt) -> usize {
    1 + number.bits() as usize / 64
}

/// A polynomial. Equal polynomials have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Poly(Shape);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape {
    Constant(BigInt),
    /// At least two coefficients, by rising degree, in smaller variables. The last is not zero.
    Powers(Var, Vec<Poly>),
}

impl Poly {
    pub const ZERO: Poly = Poly(Constant(BigInt::ZERO));

    pub fn constant(value: impl Into<BigInt>) -> Poly {
        Poly(Constant(value.into()))
    }

    pub fn variable(var: Var) -> Poly {
        Poly(Powers(var, vec![Poly::ZERO, Poly::constant(1)]))
    }

    /// The coefficients must be in variables smaller than `var`.
    fn nest(var: Var, mut cs: Vec<Poly>) -> Poly {
        while cs.pop_if(|last| last.is_zero()).is_some() {}
        if cs.len() > 1 { Poly(Powers(var, cs)) } else { cs.pop().unwrap_or(Poly::ZERO) }
    }

    /// The sum of `coefficients[i] * var^i`.
    pub fn from_coefficients(var: Var, coefficients: Vec<Poly>) -> Poly {
        if coefficients.iter().all(|c| c.main_variable() < Some(var)) {
            return Poly::nest(var, coefficients);
        }
        coefficients.into_iter().rfold(Poly::ZERO, |sum, c| c.plus(&sum, &Poly::variable(var)))
    }

    pub fn from_terms(terms: impl IntoIterator<Item = Term>) -> Poly {
        let mut sum = Poly::ZERO;
        for (coefficient, mut powers) in terms {
            powers.sort_unstable();
            sum.add_term(&Poly::constant(coefficient), &powers);
        }
        sum
    }

    fn add_term(&mut self, constant: &Poly, powers: &[(Var, usize)]) {
        let Some(&(var, _)) = powers.last() else {
            return self.add_product(constant, &Poly::constant(1));
        };
        let (lower, own) = powers.split_at(powers.partition_point(|power| power.0 < var));
        let exponent: usize = own.iter().map(|power| power.1).sum();
        self.edit(var, exponent + 1, |sums| sums[exponent].add_term(constant, lower));
    }

    /// The terms in rising lexicographic order, each with its variables rising.
    pub fn terms(&self) -> Vec<Term> {
        let (var, coefficients) = match &self.0 {
            Constant(c) => return Vec::from_iter((!c.is_zero()).then(|| (c.clone(), Vec::new()))),
            Powers(var, coefficients) => (*var, coefficients),
        };
        let mut terms = coefficients[0].terms();
        for (exponent, coefficient) in coefficients.iter().enumerate().skip(1) {
            let start = terms.len();
            terms.extend(coefficient.terms());
            terms[start..].iter_mut().for_each(|term| term.1.push((var, exponent)));
        }
        terms
    }

    /// It, its coefficients, theirs, and so on. The first constant is the leading one.
    fn parts(&self) -> impl Iterator<Item = &Poly> {
        let mut pending = vec![self];
        iter::from_fn(move || {
            let poly = pending.pop()?;
            pending.extend(poly.main_variable().map_or(&[][..], |var| poly.outer(var)));
            Some(poly)
        })
    }

    pub fn is_zero(&self) -> bool {
        self.as_constant().is_some_and(Zero::is_zero)
    }

    pub fn as_constant(&self) -> Option<&BigInt> {
        if let Constant(c) = &self.0 { Some(c) } else { None }
    }

    /// The words in its coefficients, zeros included.
    pub fn size(&self) -> usize {
        self.parts().filter_map(Poly::as_constant).map(words).sum()
    }

    /// The greatest variable that occurs.
    pub fn main_variable(&self) -> Option<Var> {
        if let Powers(var, _) = self.0 { Some(var) } else { None }
    }

    pub fn variables(&self) -> BTreeSet<Var> {
        self.parts().filter_map(Poly::main_variable).collect()
    }

    /// Whether it has no other variables.
    pub fn is_in(&self, vars: &[Var]) -> bool {
        self.variables().iter().all(|var| vars.contains(var))
    }

    pub fn degree(&self, var: Var) -> usize {
        match &self.0 {
            Powers(main, cs) if *main > var => cs.iter().map(|c| c.degree(var)).fold(0, Ord::max),
            _ => self.outer(var).len() - 1,
        }
    }

    pub fn total_degree(&self, vars: &[Var]) -> usize {
        self.terms().iter().map(|term| term_degree(term, vars)).fold(0, Ord::max)
    }

    /// The coefficients in `var` by rising degree, where no greater variable occurs. Never empty.
    pub fn outer(&self, var: Var) -> &[Poly] {
        match &self.0 {
            Powers(main, coefficients) if *main == var => coefficients,
            _ => slice::from_ref(self),
        }
    }

    /// The last of `outer`.
    pub fn leading(&self, var: Var) -> &Poly {
        self.outer(var).last().unwrap_or(self)
    }

    /// Applies a map that is linear over the greater variables. It gets the coefficients in `var`.
    fn map(&self, var: Var, image: &impl Fn(&[Poly]) -> Poly) -> Poly {
        match &self.0 {
            Powers(main, cs) if *main > var => {
                Poly::nest(*main, cs.iter().map(|c| c.map(var, image)).collect())
            }
            _ => image(self.outer(var)),
        }
    }

    /// The coefficients in any variable, by rising degree. Never empty.
    pub fn coefficients(&self, var: Var) -> Vec<Poly> {
        let pass = if self.main_variable() > Some(var) { self.size() } else { 1 };
        let degree = spend([self.degree(var), pass, 32]).map_or(0, |()| self.degree(var));
        let coefficient = |i| self.map(var, &|cs| cs.get(i).cloned().unwrap_or(Poly::ZERO));
        (0..=degree).map(coefficient).collect()
    }

    pub fn derivative(&self, var: Var) -> Poly {
        self.map(var, &|cs| Poly::nest(var, (1..cs.len()).map(|i| cs[i].scaled(i)).collect()))
    }

    /// A positive multiple of the polynomial at `var = value`.
    pub fn substitute(&self, var: Var, value: &Rational) -> Poly {
        let (degree, bits, below) = (self.degree(var), value.bits(), value.denom());
        let cost = [degree, degree.saturating_mul(bits) / 64, 1 + bits / 64 + degree / 256];
        let first = spend(cost).ok().map(|()| below.pow(degree as u32));
        let weights = iter::successors(first, |weight| Some(weight / below * value.numer()));
        let weights: Vec<Poly> = weights.take(degree + 1).map(Poly::constant).collect();
        self.map(var, &|cs| Poly::dot(cs, &weights))
    }

    /// The polynomial with `image` for `var`.
    pub fn compose(&self, var: Var, image: &Poly) -> Poly {
        self.coefficients(var).into_iter().rfold(Poly::ZERO, |sum, c| c.plus(&sum, image))
    }

    pub fn rename(&self, new_name: impl Fn(Var) -> Var) -> Poly {
        let mut terms = self.terms();
        terms.iter_mut().flat_map(|term| &mut term.1).for_each(|(var, _)| *var = new_name(*var));
        Poly::from_terms(terms)
    }

    /// Changes the terms without a greater variable, by at least `length` coefficients in `var`.
    /// Only here does a polynomial grow. A long list costs the square of its length.
    fn edit(&mut self, var: Var, length: usize, change: impl FnOnce(&mut [Poly])) {
        let mut coefficients = match &mut self.0 {
            Powers(main, cs) if *main > var => return cs[0].edit(var, length, change),
            Powers(main, cs) if *main == var => mem::take(cs),
            _ => vec![mem::replace(self, Poly::ZERO)],
        };
        if spend([length.saturating_sub(coefficients.len()), 16 + length / 1024]).is_ok() {
            coefficients.resize(length.max(coefficients.len()), Poly::ZERO);
            change(&mut coefficients);
        }
        *self = Poly::nest(var, coefficients);
    }

    /// Adds `a * b`. All ring operations come down to this one.
    pub fn add_product(&mut self, a: &Poly, b: &Poly) {
        let top = a.main_variable().max(b.main_variable());
        match (&mut self.0, &a.0, &b.0) {
            _ if a.is_zero() || b.is_zero() => {}
            (Constant(sum), Constant(a), Constant(b)) => {
                *sum += spend([words(a) + 4, words(b) + 4]).map_or(BigInt::ZERO, |()| a * b)
            }
            (Powers(main, cs), ..) if Some(*main) > top => cs[0].add_product(a, b),
            _ => {
                let var = top.unwrap_or_default();
                let (a, b) = (a.outer(var), b.outer(var));
                let paid = |(_, a): &(usize, &Poly)| !a.is_zero() && spend([b.len()]).is_ok();
                self.edit(var, a.len() + b.len() - 1, |sums| {
                    for (i, a) in a.iter().enumerate().filter(paid) {
                        sums[i..].iter_mut().zip(b).for_each(|(sum, b)| sum.add_product(a, b));
                    }
                });
            }
        }
    }

    /// `self + a * b`.
    pub fn plus(mut self, a: &Poly, b: &Poly) -> Poly {
        self.add_product(a, b);
        self
    }

    pub fn scaled(&self, factor: impl Into<BigInt>) -> Poly {
        self * &Poly::constant(factor)
    }

    /// The sum of the products of like entries.
    pub fn dot<'a>(a: &[Poly], b: impl IntoIterator<Item = &'a Poly>) -> Poly {
        a.iter().zip(b).fold(Poly::ZERO, |sum, (a, b)| sum.plus(a, b))
    }

    pub fn product<P: Borrow<Poly>>(factors: impl IntoIterator<Item = P>) -> Poly {
        factors.into_iter().fold(Poly::constant(1), |product, factor| &product * factor.borrow())
    }

    /// A high power pays for an estimate of its cost first, so that a huge one is never begun.
    pub fn pow(&self, exponent: usize) -> Poly {
        let afford = || {
            let dimension = self.variables().len().min(self.terms().len().saturating_sub(1));
            let terms = (1..=dimension).fold(1usize, |n, k| n.saturating_mul(exponent + k) / k);
            spend([terms, exponent, self.size(), 1 + exponent / 64]).is_ok()
        };
        Poly::product(iter::repeat_n(self, if exponent < 16 || afford() { exponent } else { 0 }))
    }

    /// The primitive multiple with a positive leading coefficient, and the sign of the ratio.
    pub fn normalise(self) -> (Poly, Signs) {
        let integers = || self.parts().filter_map(Poly::as_constant);
        let lead = integers().next().cloned().unwrap_or_default();
        let shrink = |gcd: BigInt, c: &BigInt| Some(gcd.gcd(&(c % &gcd))).filter(|g| !g.is_one());
        let content = integers().skip(1).try_fold(lead.abs(), shrink).unwrap_or(BigInt::one());
        let divisor = Some(content * lead.signum()).filter(|divisor| !divisor.is_one());
        (divisor.and_then(|d| self.divide(&Poly::constant(d))).unwrap_or(self), Signs::of(&lead))
    }

    /// The quotient, if there is one over the integers.
    pub fn divide(&self, divisor: &Poly) -> Option<Poly> {
        if let (Constant(a), Constant(b)) = (&self.0, &divisor.0) {
            let (quotient, remainder) = (!b.is_zero()).then(|| a.div_rem(b))?;
            return remainder.is_zero().then(|| Poly::constant(quotient));
        }
        let var = self.main_variable().max(divisor.main_variable())?;
        let (lead, tail) = divisor.outer(var).split_last()?;
        let (mut rest, mut quotient) = (self.outer(var).to_vec(), Vec::new());
        while rest.len() > tail.len() {
            spend([tail.len()]).ok()?;
            let digit = rest.pop()?.divide(lead)?;
            let minus = if tail.is_empty() { Poly::ZERO } else { -&digit };
            let aligned = rest.iter_mut().rev().zip(tail.iter().rev());
            aligned.for_each(|(r, t)| r.add_product(&minus, t));
            quotient.push(digit);
        }
        quotient.reverse();
        rest.iter().all(Poly::is_zero).then(|| Poly::nest(var, quotient))
    }

    /// The remainder of `lead^(gap + 1) * self`, where `gap` is the difference of the degrees.
    /// No variable of either polynomial may exceed `var`.
    pub fn pseudo_remainder(&self, divisor: &Poly, var: Var) -> Poly {
        let (lead, width) = (divisor.leading(var), divisor.degree(var));
        let (mut rest, mut scale) = (self.outer(var).to_vec(), Poly::constant(1));
        while rest.len() > width && spend([width]).is_ok() {
            // A coefficient is scaled only when the divisor reaches it.
            let start = rest.len() - width - 1;
            (rest[start], scale) = (&rest[start] * &scale, &scale * lead);
            let minus = -&rest.pop().unwrap_or(Poly::ZERO);
            let aligned = rest[start..].iter_mut().zip(divisor.outer(var));
            aligned.for_each(|(r, d)| *r = (&*r * lead).plus(&minus, d));
        }
        Poly::nest(var, rest)
    }

    /// The resultant up to its sign, by Collins's subresultant sequence.
    /// No variable of either polynomial may exceed `var`.
    pub fn resultant(&self, other: &Poly, var: Var) -> Option<Poly> {
        let mut pair = [self.clone(), other.clone()];
        pair.sort_by_key(|poly| poly.degree(var));
        let [mut b, mut a] = pair;
        let (mut g, mut h) = (Poly::constant(1), Poly::constant(1));
        while b.degree(var) > 0 {
            let gap = a.degree(var).checked_sub(b.degree(var))?;
            let next = a.pseudo_remainder(&b, var).divide(&(&g * &h.pow(gap)))?;
            (g, a, b) = (b.leading(var).clone(), b, next);
            h = if gap == 0 { h } else { g.pow(gap).divide(&h.pow(gap - 1))? };
        }
        b.pow(a.degree(var)).divide(&h.pow(a.degree(var).checked_sub(1)?))
    }
}

operators! {
    Add::add(a: Poly, b: &Poly) -> Poly { a.plus(b, &Poly::constant(1)) }
    Sub::sub(a: Poly, b: &Poly) -> Poly { a.plus(b, &Poly::constant(-1)) }
    Mul::mul(a: &Poly, b: &Poly) -> Poly { Poly::ZERO.plus(a, b) }
    Neg::neg(a: &Poly) -> Poly { a.scaled(-1) }
}
