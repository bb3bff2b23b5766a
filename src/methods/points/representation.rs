//! Rouillier's rational univariate representation, from linear recurrences modulo primes.
//!
//! For a linear form `l` on the quotient algebra and a separating element `t`, the sequence
//! `l(t^k)` has the eliminant `w` as its recurrence. The generating series of `l(m * t^k)` is a
//! fraction over `w`, and at each root its numerator is `m` times that of `l(t^k)`.
//!
//! With multiple solutions the recurrence has repeated roots, and `w` is its square-free part. The
//! same then holds for the poles of highest order, provided that `t` is general enough.

use std::array::from_fn;

use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::{Int, NPoly};
use crate::algebra::groebner::{
    Elements, Exponents, Fields, Ideal, Image, LANES, Lanes, Plan, Quotient, reconstruct,
    times_variable,
};

/// A function on the solutions: a numerator over `scale` times the derivative of the eliminant.
pub struct Value {
    pub numerator: Vec<Int>,
    pub scale: Int,
}

/// Polynomials are lists of coefficients by rising degree.
pub struct Representation {
    /// Primitive and square-free.
    pub eliminant: Vec<Int>,
    pub values: Vec<Value>,
}

/// The powers of one variable in a quotient algebra, and their products with some monomials.
pub struct Powers {
    size: usize,
    matrix: Elements,
    monomials: Elements,
    plan: Plan,
    work: u64,
    /// The degree of the variable's minimal polynomial, and the number of its distinct roots.
    pub degree: usize,
    pub distinct: usize,
}

fn lane(rows: &[[u64; LANES]], lane: usize) -> Vec<u64> {
    rows.iter().map(|row| row[lane]).collect()
}

/// The coefficients below `x^length` of a polynomial for each lane, the highest first: those
/// have the smallest denominators, which is best for reconstruction.
fn falling(fields: &Fields, polys: [&NPoly; LANES], length: usize) -> Vec<Lanes> {
    let coefficient = |k| polys.map(|poly| poly.coefficients().get(k).copied().unwrap_or(0));
    (0..length).rev().map(|k| fields.words(coefficient(k))).collect()
}

/// The rising coefficients with their content taken out, and that content.
fn primitive(falling: impl DoubleEndedIterator<Item = Int>, bound: &Int) -> (Vec<Int>, Int) {
    let rising: Vec<Int> = falling.rev().collect();
    let content = rising.iter().fold(bound.clone(), |content, c| content.gcd(c));
    (rising.iter().map(|c| c.div_floor(&content)).collect(), content)
}

/// The primitive multiple of the monic polynomial that has these lower coefficients.
fn from_monic(lower: &[Int], denominator: &Int) -> Vec<Int> {
    primitive([denominator].into_iter().chain(lower).cloned(), denominator).0
}

impl Powers {
    /// `place` is the variable's place in the order.
    pub fn new(
        ideal: &mut Ideal,
        quotient: &Quotient,
        place: usize,
        monomials: &[Exponents],
        budget: &mut Budget,
    ) -> Result<Powers, Stop> {
        let trace = &mut ideal.trace;
        let matrix = quotient.multiplication(trace, place, budget)?;
        let monomials = quotient.elements(trace, monomials, budget)?;
        let (plan, size) =
            (trace.plan(matrix.slots().chain(monomials.slots())), quotient.basis.len());
        let work = plan.work + (size * size * (2 * matrix.slots().count() + 200)) as u64;
        budget.spend(work)?;
        let mut powers = Powers { size, matrix, monomials, plan, work, degree: 0, distinct: 0 };
        let prime = trace.first().at.fields.primes()[0];
        let minimal = NPoly::recurrence(prime, &lane(&powers.sequences(trace.first())[0], 0));
        powers.degree = minimal.coefficients().len() - 1;
        powers.distinct = minimal.repeated_and_square_free().1.coefficients().len() - 1;
        Ok(powers)
    }

    /// `2 * size` terms for the powers alone, and then `size` terms for each monomial.
    fn sequences(&self, image: &Image) -> Vec<Vec<[u64; LANES]>> {
        let (fields, matrix, monomials) =
            (&image.at.fields, self.matrix.at(image), self.monomials.at(image));
        let mut form: Vec<Lanes> = (0..self.size as u64).map(|j| fields.scattered(j)).collect();
        let mut sequences = vec![Vec::new(); 1 + monomials.len()];
        for power in 0..2 * self.size {
            sequences[0].push(fields.values(form[0]));
            for (sequence, monomial) in
                sequences[1..].iter_mut().zip(&monomials).filter(|_| power < self.size)
            {
                sequence.push(fields.values(monomial.under(fields, &form)));
            }
            form = matrix.iter().map(|column| column.under(fields, &form)).collect();
        }
        sequences
    }

    /// In one lane: the repeated part of the minimal polynomial, the monic eliminant, and the
    /// numerators of the monomials. `None` if the prime is unlucky.
    fn polynomials(
        &self,
        sequences: &[Vec<[u64; LANES]>],
        place: usize,
        prime: u64,
    ) -> Option<Vec<NPoly>> {
        let minimal = NPoly::recurrence(prime, &lane(&sequences[0], place));
        let (repeated, eliminant) = minimal.repeated_and_square_free();
        if [&minimal, &eliminant].map(|poly| poly.coefficients().len() - 1)
            != [self.degree, self.distinct]
        {
            return None;
        }
        let numerator = |sequence: &[[u64; LANES]]| {
            let series =
                NPoly::new(prime, sequence[..self.degree].iter().rev().map(|row| row[place]));
            series.high_product(&minimal, self.degree).remainder(&eliminant)
        };
        let inverse = numerator(&sequences[0]).inverse_modulo(&eliminant)?;
        let factor = inverse.product_modulo(&eliminant.derivative(), &eliminant);
        let values: Vec<NPoly> = sequences[1..]
            .iter()
            .map(|s| numerator(s).product_modulo(&factor, &eliminant))
            .collect();
        Some([repeated, eliminant].into_iter().chain(values).collect())
    }

    /// The same for all lanes, without the leading ones of the first two.
    fn image(&self, ideal: &Ideal, fields: Fields) -> Option<Vec<Vec<Lanes>>> {
        let sequences = self.sequences(&ideal.trace.replay(&self.plan, fields.into())?);
        let lanes = fields
            .primes()
            .into_iter()
            .enumerate()
            .map(|(place, p)| self.polynomials(&sequences, place, p));
        let lanes: Vec<Vec<NPoly>> = lanes.collect::<Option<_>>()?;
        let length = |i| if i == 0 { self.degree - self.distinct } else { self.distinct };
        Some(
            (0..=sequences.len())
                .map(|i| falling(&fields, from_fn(|l| &lanes[l][i]), length(i)))
                .collect(),
        )
    }

    /// Whether the poles of highest order give the coordinates of points. That is so if they give
    /// each variable's square as the square of its value.
    pub fn reads_points(
        ideal: &mut Ideal,
        quotient: &Quotient,
        place: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let width = ideal.trace.order().variables().len();
        let variables = (0..width).map(|var| (var, times_variable(&vec![0; width], var)));
        let monomials: Vec<Exponents> =
            variables.flat_map(|(var, x)| [times_variable(&x, var), x]).collect();
        let (powers, first) =
            (Powers::new(ideal, quotient, place, &monomials, budget)?, ideal.trace.first());
        let polys = powers.polynomials(&powers.sequences(first), 0, first.at.fields.primes()[0]);
        Ok(polys.is_some_and(|polys| {
            let (eliminant, slope) = (&polys[1], polys[1].derivative());
            polys[2..].chunks(2).all(|pair| {
                pair[0].product_modulo(&slope, eliminant).coefficients()
                    == pair[1].product_modulo(&pair[1], eliminant).coefficients()
            })
        }))
    }

    /// The gcd of the minimal polynomial and its derivative.
    pub fn repeated(&self, ideal: &mut Ideal, budget: &mut Budget) -> Result<Vec<Int>, Stop> {
        let mut primes = ideal.primes.clone();
        let lifted =
            reconstruct(1, self.work, &mut primes, budget, |fields, _| self.image(ideal, fields))?;
        Ok(from_monic(&lifted[0].numerators, &lifted[0].denominator))
    }

    /// The first `variables` monomials are those of degree one. They are lifted in one vector with
    /// the eliminant, since they share its denominator.
    pub fn representation(
        &self,
        ideal: &mut Ideal,
        variables: usize,
        budget: &mut Budget,
    ) -> Result<Representation, Stop> {
        let mut primes = ideal.primes.clone();
        let image = |fields: Fields, _: &[bool]| {
            let mut polys = self.image(ideal, fields)?;
            polys[0] = polys.drain(1..2 + variables).flatten().collect();
            Some(polys)
        };
        let lifted = reconstruct(
            1 + self.monomials.count() - variables,
            self.work,
            &mut primes,
            budget,
            image,
        )?;
        let mut polys = lifted
            .iter()
            .flat_map(|f| f.numerators.chunks(self.distinct).map(|poly| (poly, &f.denominator)));
        let (lower, denominator) = polys.next().expect("the eliminant comes first");
        let eliminant = from_monic(lower, denominator);
        let value = |(falling, denominator): (&[Int], &Int)| {
            // The numerators belong to the monic eliminant.
            let common = eliminant[self.distinct].gcd(denominator);
            let (lead, scale) =
                (eliminant[self.distinct].div_floor(&common), denominator.div_floor(&common));
            let (numerator, content) = primitive(falling.iter().map(|c| c * &lead), &scale);
            Value { numerator, scale: scale.div_floor(&content) }
        };
        let values = polys.map(value).collect();
        Ok(Representation { eliminant, values })
    }
}
