//! A sparse row of the tableau, over the integers: their sums cost far less than rational ones.

use certqe_check::arithmetic::Signs;

use super::Column;
use crate::algebra::flint::{Int, Rat};

/// `scale` times a basic column is the sum of `terms`.
#[derive(Clone)]
pub struct Row {
    /// Positive.
    scale: Int,
    /// By rising column, and none zero.
    terms: Vec<(Column, Int)>,
}

impl Row {
    pub fn new(mut terms: Vec<(Column, Int)>) -> Row {
        terms.sort_unstable_by_key(|term| term.0);
        Row { scale: Int::ONE, terms }
    }

    pub fn scale(&self) -> &Int {
        &self.scale
    }

    pub fn terms(&self) -> &[(Column, Int)] {
        &self.terms
    }

    pub fn get(&self, column: Column) -> Option<&Int> {
        let place = self.terms.binary_search_by_key(&column, |term| term.0).ok()?;
        Some(&self.terms[place].1)
    }

    /// How fast the basic column moves with this one.
    pub fn rate(&self, column: Column) -> Rat {
        self.get(column).map_or(Rat::ZERO, |coefficient| Rat::new(coefficient, &self.scale))
    }

    /// The value of the basic column. The sum is reduced to lowest terms only once.
    pub fn evaluate<'a>(&self, value: impl Fn(Column) -> &'a Rat) -> Rat {
        let (mut numerator, mut denominator) = (Int::ZERO, Int::ONE);
        for (column, coefficient) in &self.terms {
            let value = value(*column);
            if value.sign() == Signs::Eq {
                continue;
            } else if *value.denominator() == denominator {
                numerator.add_product(coefficient, value.numerator());
                continue;
            }
            let ratio = Rat::new(&denominator, value.denominator());
            numerator *= ratio.denominator();
            denominator *= ratio.denominator();
            numerator.add_product(&(coefficient * ratio.numerator()), value.numerator());
        }
        Rat::new(&numerator, &(&denominator * &self.scale))
    }

    fn take(&mut self, column: Column) -> Int {
        let place = self.terms.binary_search_by_key(&column, |term| term.0);
        self.terms.remove(place.expect("the row has the column")).1
    }

    /// The same equation as a row of `entering`, where this is the row of `leaving`.
    pub fn solved_for(mut self, entering: Column, leaving: Column) -> Row {
        let coefficient = self.take(entering);
        self.terms.insert(self.terms.partition_point(|t| t.0 < leaving), (leaving, -&self.scale));
        if coefficient.sign() == Signs::Gt {
            self.terms.iter_mut().for_each(|term| term.1 = -&term.1);
        }
        Row { scale: coefficient.abs(), terms: self.terms }
    }

    /// Replaces a column by its row, reports the columns that are new, and returns the work.
    pub fn substitute(&mut self, column: Column, row: &Row, mut new: impl FnMut(Column)) -> u64 {
        let ratio = Rat::new(&self.take(column), &row.scale);
        let (factor, stretch) = (ratio.numerator(), ratio.denominator());
        if !stretch.is_one() {
            self.scale *= stretch;
            self.terms.iter_mut().for_each(|term| term.1 *= stretch);
        }
        let length = self.terms.len() + row.terms.len();
        let mut own =
            std::mem::replace(&mut self.terms, Vec::with_capacity(length)).into_iter().peekable();
        for (column, coefficient) in &row.terms {
            self.terms.extend(std::iter::from_fn(|| own.next_if(|term| term.0 < *column)));
            let mut term = own.next_if(|term| term.0 == *column).unwrap_or_else(|| {
                new(*column);
                (*column, Int::ZERO)
            });
            term.1.add_product(factor, coefficient);
            if !term.1.is_zero() {
                self.terms.push(term);
            }
        }
        self.terms.extend(own);
        let bits = self.scale.bits() + factor.bits();
        self.cancel();
        150 + length as u64 * if bits < 62 { 18 + bits / 2 } else { 60 + bits }
    }

    fn cancel(&mut self) {
        let mut content = self.scale.clone();
        for term in &self.terms {
            if content.is_one() {
                return;
            }
            content = content.gcd(&term.1);
        }
        self.scale = self.scale.div_floor(&content);
        self.terms.iter_mut().for_each(|term| term.1 = term.1.div_floor(&content));
    }
}
