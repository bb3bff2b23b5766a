//! The quotient algebra of a zero-dimensional ideal, at any specialisation.

use rustc_hash::FxHashMap;

use super::fields::Fields;
use super::lanes::Lanes;
use super::monomial::Exponents;
use super::staircase::{staircase, times_variable};
use super::trace::{Image, Slot, Trace};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::MPoly;

/// The monomial basis of the algebra.
pub struct Quotient {
    /// In rising order, so that 1 is the first. It is empty if the system has no solution.
    pub basis: Vec<Exponents>,
    places: FxHashMap<Exponents, usize>,
}

/// Elements of the algebra whose normal forms a trace computes.
pub struct Elements(Vec<Recipe>);

enum Recipe {
    Basis(usize),
    /// A slot, and the place in the basis of each of its monomials.
    NormalForm(Slot, Vec<usize>),
}

/// An element of the algebra at a specialisation.
pub enum Vector {
    Unit(usize),
    /// The first coordinates. The others are zero.
    Dense(Vec<Lanes>),
}

impl Quotient {
    /// `None` unless the ideal has dimension zero, or no zeros.
    pub fn new(trace: &Trace) -> Option<Quotient> {
        let basis = staircase(&trace.leading(), trace.order())?;
        Some(Quotient { places: basis.iter().cloned().zip(0..).collect(), basis })
    }

    /// The place in the basis of one of its monomials.
    pub fn place(&self, monomial: &[u32]) -> usize {
        self.places[monomial]
    }

    /// Makes the trace compute these monomials. It is quickest after `Trace::reduced_basis`.
    pub fn elements(
        &self,
        trace: &mut Trace,
        monomials: &[Exponents],
        budget: &mut Budget,
    ) -> Result<Elements, Stop> {
        let outside = monomials.iter().filter(|&monomial| !self.places.contains_key(monomial));
        let outside: Vec<MPoly> = outside.map(|monomial| trace.monomial(monomial)).collect();
        let mut slots = trace.normal_forms(&outside, budget)?.into_iter();
        let recipe = |monomial| match self.places.get(monomial) {
            Some(&place) => Recipe::Basis(place),
            None => {
                let slot = slots.next().expect("there is a normal form for each");
                Recipe::NormalForm(slot, trace.monomials(slot).map(|m| self.places[m]).collect())
            }
        };
        Ok(Elements(monomials.iter().map(recipe).collect()))
    }

    /// The columns of the matrix of multiplication by the variable at a place of the order.
    pub fn multiplication(
        &self,
        trace: &mut Trace,
        place: usize,
        budget: &mut Budget,
    ) -> Result<Elements, Stop> {
        let products: Vec<_> = self.basis.iter().map(|b| times_variable(b, place)).collect();
        self.elements(trace, &products, budget)
    }
}

impl Elements {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// What a `Plan` must include.
    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.0.iter().filter_map(|recipe| match recipe {
            Recipe::Basis(_) => None,
            Recipe::NormalForm(slot, _) => Some(*slot),
        })
    }

    pub fn at(&self, image: &Image) -> Vec<Vector> {
        let vector = |recipe: &Recipe| match recipe {
            Recipe::Basis(place) => Vector::Unit(*place),
            Recipe::NormalForm(slot, places) => {
                let mut dense = vec![Lanes::ZERO; places.first().map_or(0, |last| last + 1)];
                places.iter().zip(image.coefficients(*slot)).for_each(|(&at, &c)| dense[at] = c);
                Vector::Dense(dense)
            }
        };
        self.0.iter().map(vector).collect()
    }
}

impl Vector {
    /// Adds a multiple of it to an element, given by all its coordinates.
    pub fn add_to(&self, fields: &Fields, factor: Lanes, sum: &mut [Lanes]) {
        match self {
            Vector::Unit(place) => sum[*place] = fields.add(sum[*place], factor),
            Vector::Dense(coordinates) => sum
                .iter_mut()
                .zip(coordinates)
                .for_each(|(s, &c)| *s = fields.add(*s, fields.mul(factor, c))),
        }
    }

    pub fn coordinate(&self, fields: &Fields, place: usize) -> Lanes {
        match self {
            Vector::Unit(own) if *own == place => fields.one,
            Vector::Unit(_) => Lanes::ZERO,
            Vector::Dense(coordinates) => coordinates.get(place).copied().unwrap_or(Lanes::ZERO),
        }
    }

    /// The value of the linear form that has these values on the basis.
    pub fn under(&self, fields: &Fields, form: &[Lanes]) -> Lanes {
        match self {
            Vector::Unit(place) => form[*place],
            Vector::Dense(coordinates) => fields.dot(coordinates, form),
        }
    }
}
