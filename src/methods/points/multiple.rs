//! The part of a quotient algebra that belongs to multiple solutions, with its nilpotent elements.
//!
//! They account for the gap between the algebra's dimension and the number of distinct solutions.
//! That is far cheaper to show than that the radical's generators lie in the radical.

use certqe_check::arithmetic::Poly;
use certqe_check::format::{self, Multiple};

use super::Space;
use super::finite::Finite;
use super::representation::Powers;
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::{Int, MPoly, Ring, UPoly};
use crate::algebra::groebner::{
    Exponents, Fields, Fractions, Ideal, Lanes, Primes, Slot, Specialisation, Trace, Vector,
    reconstruct, times_variable,
};

impl Finite {
    /// `repeated`, at the linear form with these coefficients, vanishes at just the multiple
    /// solutions, and its square is zero in their local algebras.
    pub fn multiple(
        &mut self,
        space: &Space,
        form: &[Int],
        repeated: &[Int],
        budget: &mut Budget,
    ) -> Result<Multiple, Stop> {
        let (ring, order, width) = (space.embedding.ring, space.order(), space.variables.len());
        let square = ring.univariate(&UPoly::from_integers(repeated), 0).pow(2).to_univariate(0);
        let square = square.expect("it has one variable").coefficients().to_vec();
        let mut local = self.adjoin(&[(square, form.to_vec())], budget)?;

        // Seidenberg's lemma: the square-free parts of the minimal polynomials give the radical.
        let mut square_free = Vec::new();
        for place in 0..width {
            let powers = Powers::new(&mut local.ideal, &local.quotient, place, &[], budget)?;
            if powers.distinct < powers.degree {
                let eliminant = powers.representation(&mut local.ideal, 0, budget)?.eliminant;
                square_free.push((eliminant, space.coordinate(place)));
            }
        }
        let mut radical = local.adjoin(&square_free, budget)?;
        let basis = local.quotient.basis.clone();
        let beyond: Vec<Exponents> =
            basis.iter().filter(|&m| !radical.quotient.basis.contains(m)).cloned().collect();
        let monomial = |exponents: &Exponents| order.monomial(ring, exponents);
        let nilpotents =
            beyond.iter().zip(radical.coordinates(&beyond, budget)?).map(|(m, (row, below))| {
                let terms = radical.quotient.basis.iter().zip(row);
                space.embedding.export(&terms.fold(monomial(m).scaled(&below), |poly, (b, c)| {
                    &poly - &monomial(b).scaled(&c)
                }))
            });

        let products =
            (0..width).flat_map(|place| basis.iter().map(move |b| times_variable(b, place)));
        let rows = local.coordinates(&products.collect::<Vec<_>>(), budget)?;
        let common = rows.iter().fold(Int::ONE, |common, row| common.lcm(&row.1));
        let scaled = |(row, below): &(Vec<Int>, Int)| {
            let factor = common.div_floor(below);
            row.iter().map(|entry| Poly::constant(&(entry * &factor))).collect()
        };
        let algebra = format::Quotient {
            vars: space.vars.clone(),
            basis: basis.iter().map(|b| space.embedding.export(&monomial(b))).collect(),
            denominator: vec![Poly::constant(&common)],
            matrices: rows
                .chunks(basis.len())
                .map(|rows| rows.iter().map(scaled).collect())
                .collect(),
        };
        Ok(Multiple { algebra, nilpotents: nilpotents.collect() })
    }

    /// The coordinates of each monomial in the basis, and their denominator.
    fn coordinates(
        &mut self,
        monomials: &[Exponents],
        budget: &mut Budget,
    ) -> Result<Vec<(Vec<Int>, Int)>, Stop> {
        let polys: Vec<MPoly> = monomials.iter().map(|m| self.ideal.trace.monomial(m)).collect();
        let slots = self.ideal.trace.normal_forms(&polys, budget)?;
        let lifted: Vec<Fractions> = self.ideal.fractions(&slots, budget)?;
        let dense = slots.into_iter().zip(lifted).map(|(slot, fractions)| {
            let mut row = vec![Int::ZERO; self.quotient.basis.len()];
            let terms = self.ideal.trace.monomials(slot).zip(fractions.numerators);
            terms.for_each(|(monomial, c)| row[self.quotient.place(monomial)] = c);
            (row, fractions.denominator)
        });
        Ok(dense.collect())
    }

    /// Adds generators, each a polynomial in a linear form, both given by their coefficients.
    ///
    /// Reducing one outright would take every monomial up to its degree, so Horner's scheme runs in
    /// the algebra. The result has far larger numbers than the new basis has. So it is never lifted:
    /// its coordinates are parameters, which get their values anew for each prime.
    fn adjoin(
        &mut self,
        more: &[(Vec<Int>, Vec<Int>)],
        budget: &mut Budget,
    ) -> Result<Finite, Stop> {
        let Finite { ideal, quotient } = self;
        let (ring, order, size) =
            (ideal.trace.ring(), ideal.trace.order().clone(), quotient.basis.len());
        let matrices = (0..order.variables().len())
            .map(|place| quotient.multiplication(&mut ideal.trace, place, budget));
        let matrices = matrices.collect::<Result<Vec<_>, Stop>>()?;
        let plan = ideal.trace.plan(matrices.iter().flat_map(|matrix| matrix.slots()));
        let at = |fields: Fields| {
            let image = ideal.trace.replay(&plan, fields.into())?;
            let matrices: Vec<_> = matrices.iter().map(|matrix| matrix.at(&image)).collect();
            let mut values = vec![Lanes::ZERO; ring.variables()];
            values.extend(
                more.iter().flat_map(|(poly, form)| horner(&fields, poly, form, &matrices)),
            );
            Some(Specialisation { fields, values })
        };

        let wide = Ring::new(ring.variables() + more.len() * size);
        let mut generators: Vec<MPoly> =
            ideal.generators.iter().map(|g| order.transfer(g, wide)).collect();
        for first in (ring.variables()..wide.variables()).step_by(size) {
            let terms = (first..)
                .zip(&quotient.basis)
                .map(|(c, b)| &wide.variable(c) * &order.monomial(wide, b));
            generators.push(terms.fold(wide.zero(), |sum, term| &sum + &term));
        }
        let mut primes: Primes = ideal.primes.clone();
        let mut trace = loop {
            let learnt = at(primes.fields())
                .map(|at| Trace::learn_at(wide, &generators, &order, at, budget));
            if let Some(trace) = learnt.transpose()?.flatten() {
                break trace;
            }
        };
        let slots: Vec<Slot> = trace.reduced_basis(budget)?;
        let second = trace.plan(slots.iter().copied());
        let image = |fields: Fields, _: &[bool]| {
            let image = trace.replay(&second, at(fields)?)?;
            Some(slots.iter().map(|&slot| image.coefficients(slot).to_vec()).collect())
        };
        let lifted = reconstruct(slots.len(), plan.work + second.work, &mut primes, budget, image)?;
        let basis = slots
            .iter()
            .zip(lifted)
            .map(|(&slot, f)| order.transfer(&trace.polynomial(slot, f.numerators), ring));
        let ideal = Ideal::new(ring, basis.collect(), &order, budget)?;
        Ok(Finite::new(ideal, budget)?.expect("it has no more solutions than before"))
    }
}

/// The coordinates of a polynomial in a linear form, from the matrices of the variables.
fn horner(fields: &Fields, poly: &[Int], form: &[Int], matrices: &[Vec<Vector>]) -> Vec<Lanes> {
    let mut value = vec![Lanes::ZERO; matrices[0].len()];
    for coefficient in poly.iter().rev() {
        let mut next = vec![Lanes::ZERO; value.len()];
        next[0] = fields.integer(coefficient);
        for (weight, columns) in form.iter().zip(matrices).filter(|pair| !pair.0.is_zero()) {
            let weight = fields.integer(weight);
            for (column, &entry) in columns.iter().zip(&value) {
                column.add_to(fields, fields.mul(weight, entry), &mut next);
            }
        }
        value = next;
    }
    value
}
