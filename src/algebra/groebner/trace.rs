//! A run of F4 as a straight-line program, which is replayed for other primes and parameters.

use std::mem;

use super::fields::Fields;
use super::kernels::add_multiple;
use super::lanes::{Lanes, Wide};
use super::monomial::{Exponents, Monomial, Monomials, Order};
use crate::algebra::flint::{Int, MPoly, Ring};

/// A polynomial of a trace. Its terms are fixed, and its coefficients depend on the specialisation.
pub type Slot = usize;

/// Where a trace is run: each lane has a prime, and a value for each parameter.
#[derive(Clone)]
pub struct Specialisation {
    pub fields: Fields,
    /// By the ring's variables. Only those that the order leaves out are read.
    pub values: Vec<Lanes>,
}

impl From<Fields> for Specialisation {
    /// For a system with no parameters.
    fn from(fields: Fields) -> Specialisation {
        Specialisation { fields, values: Vec::new() }
    }
}

/// A monomial times a polynomial, laid out in the columns of its matrix.
pub(super) struct Row {
    pub slot: Slot,
    pub multiplier: Monomial,
    pub columns: Vec<u32>,
}

/// A term of an input: its place among the monomials, its coefficient and its powers of parameters.
pub(super) type InputTerm = (usize, Int, Vec<(usize, u32)>);

pub(super) enum Recipe {
    Input(Vec<InputTerm>),
    Reduction(Reduction),
}

/// A row less the multiples of monic rows that clear their leading columns.
pub(super) struct Reduction {
    pub start: u32,
    pub reducers: Vec<u32>,
    /// The columns that are left.
    pub support: Vec<u32>,
    pub monic: bool,
    /// It is only a stage on the way to the reduced echelon form.
    pub interim: bool,
}

pub(super) struct Entry {
    /// In falling order.
    pub monomials: Vec<Monomial>,
    pub recipe: Recipe,
}

/// The useful part of a run of F4: no pair is formed in a replay, and no row reduces to zero.
///
/// The first slots are the generators.
pub struct Trace {
    pub(super) ring: Ring,
    pub(super) order: Order,
    pub(super) table: Monomials,
    pub(super) entries: Vec<Entry>,
    pub(super) rows: Vec<Row>,
    /// The most columns of a matrix.
    pub(super) width: usize,
    /// A minimal Gröbner basis. Its tails are not reduced.
    pub(super) basis: Vec<Slot>,
    /// The run from which it was learnt.
    pub(super) first: Image,
}

/// The coefficients of a trace's polynomials at one specialisation.
pub struct Image {
    pub at: Specialisation,
    pub(super) coefficients: Vec<Vec<Lanes>>,
}

impl Image {
    /// One for each of `Trace::monomials`.
    pub fn coefficients(&self, slot: Slot) -> &[Lanes] {
        &self.coefficients[slot]
    }
}

/// The slots that some wanted ones depend on, those included, in rising order.
pub struct Plan {
    pub(super) slots: Vec<Slot>,
    /// The counted work of one replay.
    pub work: u64,
}

impl Specialisation {
    pub(super) fn input(&self, terms: &[InputTerm], length: usize) -> Vec<Lanes> {
        let (fields, mut sums) = (&self.fields, vec![Lanes::ZERO; length]);
        for (place, coefficient, powers) in terms {
            let times = |product, &(var, e): &(usize, u32)| {
                fields.mul(product, fields.pow(self.values[var], e))
            };
            let term = powers.iter().fold(fields.integer(coefficient), times);
            sums[*place] = fields.add(sums[*place], term);
        }
        sums
    }
}

impl Trace {
    pub fn ring(&self) -> Ring {
        self.ring
    }

    pub fn order(&self) -> &Order {
        &self.order
    }

    pub fn slots(&self) -> std::ops::Range<Slot> {
        0..self.entries.len()
    }

    /// The run from which the trace was learnt. It has every slot.
    pub fn first(&self) -> &Image {
        &self.first
    }

    /// In falling order. There are none if the polynomial is zero.
    pub fn monomials(&self, slot: Slot) -> impl ExactSizeIterator<Item = &[u32]> {
        self.entries[slot].monomials.iter().map(|&monomial| self.table.get(monomial))
    }

    /// The minimal generators of the leading ideal.
    pub fn leading(&self) -> Vec<Exponents> {
        self.basis
            .iter()
            .map(|&slot| self.table.get(self.entries[slot].monomials[0]).to_vec())
            .collect()
    }

    /// The polynomial with a slot's monomials and these coefficients.
    pub fn polynomial(&self, slot: Slot, coefficients: Vec<Int>) -> MPoly {
        self.sum(coefficients.into_iter().zip(self.monomials(slot)))
    }

    pub fn monomial(&self, exponents: &[u32]) -> MPoly {
        self.order.monomial(self.ring, exponents)
    }

    pub(super) fn sum<'a>(&self, terms: impl IntoIterator<Item = (Int, &'a [u32])>) -> MPoly {
        let variables = self.order.variables().iter().copied();
        let powers =
            |exponents: &'a [u32]| variables.clone().zip(exponents.iter().map(|&e| e as usize));
        self.ring.sum(terms.into_iter().map(|(c, exponents)| (c, powers(exponents))))
    }

    pub fn plan(&self, wanted: impl IntoIterator<Item = Slot>) -> Plan {
        let mut needed = vec![false; self.entries.len()];
        wanted.into_iter().for_each(|slot| needed[slot] = true);
        let mut work = 0;
        for slot in (0..needed.len()).rev() {
            if let (true, Recipe::Reduction(reduction)) = (needed[slot], &self.entries[slot].recipe)
            {
                work += 1000 + 20 * reduction.support.len() as u64;
                for &row in reduction.reducers.iter().chain([&reduction.start]) {
                    needed[self.rows[row as usize].slot] = true;
                    work += 20 + 2 * self.rows[row as usize].columns.len() as u64;
                }
            }
        }
        Plan { slots: (0..needed.len()).filter(|&slot| needed[slot]).collect(), work }
    }

    /// `None` if a leading coefficient vanishes in some lane.
    pub fn replay(&self, plan: &Plan, at: Specialisation) -> Option<Image> {
        self.replay_observed(plan, at, |_, _, _| ())
    }

    /// `observe` gets each reduction's slot, the factors of its reducers, and its final scaling.
    pub(super) fn replay_observed(
        &self,
        plan: &Plan,
        at: Specialisation,
        mut observe: impl FnMut(Slot, &[Lanes], Lanes),
    ) -> Option<Image> {
        let (fields, mut dense) = (at.fields, vec![Wide::default(); self.width]);
        let (mut coefficients, mut factors) = (vec![Vec::new(); self.entries.len()], Vec::new());
        for &slot in &plan.slots {
            let entry = &self.entries[slot];
            let reduction = match &entry.recipe {
                Recipe::Reduction(reduction) => reduction,
                Recipe::Input(terms) => {
                    coefficients[slot] = at.input(terms, entry.monomials.len());
                    continue;
                }
            };
            // What cancels leaves multiples of the primes behind, which do no harm to later rows.
            let start = &self.rows[reduction.start as usize];
            add_multiple(
                fields.primes,
                &mut dense,
                fields.one,
                &start.columns,
                &coefficients[start.slot],
            );
            factors.clear();
            for &row in &reduction.reducers {
                let Row { slot, columns, .. } = &self.rows[row as usize];
                let factor = fields.neg(fields.reduce(mem::take(&mut dense[columns[0] as usize])));
                add_multiple(
                    fields.primes,
                    &mut dense,
                    factor,
                    &columns[1..],
                    &coefficients[*slot][1..],
                );
                factors.push(factor);
            }
            let take = |&column: &u32| fields.reduce(mem::take(&mut dense[column as usize]));
            let mut result: Vec<Lanes> = reduction.support.iter().map(take).collect();
            let scaling =
                if reduction.monic { make_monic(&fields, &mut result)? } else { fields.one };
            observe(slot, &factors, scaling);
            coefficients[slot] = result;
        }
        Some(Image { at, coefficients })
    }
}

/// Returns the factor by which it has scaled the row.
pub(super) fn make_monic(fields: &Fields, row: &mut [Lanes]) -> Option<Lanes> {
    let inverse = fields.inverse(row[0])?;
    row.iter_mut().for_each(|entry| *entry = fields.mul(*entry, inverse));
    Some(inverse)
}
