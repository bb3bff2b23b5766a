//! The general simplex method of Dutertre and de Moura, with bounds that can be taken back.
//!
//! A column is an *unknown* or a *sum* of unknowns. Only basic unknowns have a row in the tableau.
//! The row and the value of a basic sum are worked out when they are needed, so a pivot does not
//! grow with the number of constraints.

mod presolve;
mod row;

use std::collections::BTreeSet;

use certqe_check::arithmetic::Signs;

use self::row::Row;
use super::sat::Lit;
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::{Int, Rat};

pub type Column = usize;

/// A rational, plus a multiple of a positive infinitesimal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value(pub Rat, pub Rat);

impl Value {
    const ZERO: Value = Value(Rat::ZERO, Rat::ZERO);

    fn add_multiple(&mut self, other: &Value, factor: &Rat) {
        for (own, other) in [(&mut self.0, &other.0), (&mut self.1, &other.1)] {
            if other.sign() != Signs::Eq {
                *own = &*own + &(other * factor);
            }
        }
    }

    fn minus(&self, other: &Value) -> Value {
        Value(&self.0 - &other.0, &self.1 - &other.1)
    }

    /// The work of one operation on it.
    fn cost(&self) -> u64 {
        let size = self.0.size().max(self.1.size());
        if size < 62 { 70 } else { 200 + 3 * size }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    pub fn opposite(self) -> Side {
        if self == Side::Lower { Side::Upper } else { Side::Lower }
    }

    /// The side of `x` that bounds `factor * x` on this side.
    pub fn through(self, factor: Signs) -> Side {
        if factor == Signs::Lt { self.opposite() } else { self }
    }

    /// Whether `bound`, on this side, excludes `value`.
    pub fn excludes<T: Ord>(self, bound: &T, value: &T) -> bool {
        if self == Side::Lower { value < bound } else { value > bound }
    }
}

#[derive(Clone)]
pub struct Bound {
    pub value: Value,
    pub reason: Lit,
}

/// Bounds that contradict each other: with these multipliers, their columns add up to zero.
pub type Farkas = Vec<(Lit, Int)>;

struct State {
    value: Value,
    bounds: [Option<Bound>; 2],
    basic: bool,
    /// Of a sum, as it was given.
    terms: Vec<(Column, Int)>,
    /// Of a sum, in the present unknowns. They differ once free unknowns are eliminated.
    sum: Option<Row>,
    /// Of a sum: `value` is out of date.
    stale: bool,
    /// It is among the suspects.
    suspect: bool,
    /// Of an unknown: the sums that it is part of.
    sums: Vec<Column>,
    /// Of a basic unknown.
    row: Option<Row>,
    /// The unknowns whose rows have, or once had, this column.
    rows: Vec<Column>,
}

#[derive(Default)]
pub struct Simplex {
    columns: Vec<State>,
    /// The basic columns that may be out of bounds.
    suspects: BTreeSet<Column>,
    /// The bounds that were replaced, each with the time at which it was.
    history: Vec<(usize, Column, Side, Option<Bound>)>,
    /// The free unknowns that were eliminated, each in terms of the unknowns that then remained.
    eliminated: Vec<(Column, Row)>,
    /// Since the last verdict.
    pivots: usize,
    /// The work done, for the caller to take.
    pub work: u64,
}

impl Simplex {
    /// A new sum, or with no terms a new unknown.
    pub fn column(&mut self, terms: Vec<(Column, Int)>) -> Column {
        let (column, is_sum) = (self.columns.len(), !terms.is_empty());
        terms.iter().for_each(|term| self.columns[term.0].sums.push(column));
        self.columns.push(State {
            value: Value::ZERO,
            bounds: [None, None],
            basic: is_sum,
            sum: is_sum.then(|| Row::new(terms.clone())),
            terms,
            stale: is_sum,
            suspect: false,
            sums: Vec::new(),
            row: None,
            rows: Vec::new(),
        });
        column
    }

    pub fn columns(&self) -> std::ops::Range<Column> {
        0..self.columns.len()
    }

    pub fn terms(&self, column: Column) -> &[(Column, Int)] {
        &self.columns[column].terms
    }

    pub fn bound(&self, column: Column, side: Side) -> Option<&Bound> {
        self.columns[column].bounds[side as usize].as_ref()
    }

    pub fn is_bounded(&self, column: Column) -> bool {
        self.columns[column].bounds.iter().any(Option::is_some)
    }

    pub fn value(&mut self, column: Column) -> &Value {
        if std::mem::take(&mut self.columns[column].stale) {
            let sum = self.columns[column].sum.as_ref().expect("only a sum gets stale");
            let value = self.evaluate(sum);
            self.work += value.cost() * sum.terms().len() as u64;
            self.columns[column].value = value;
        }
        &self.columns[column].value
    }

    fn evaluate(&self, row: &Row) -> Value {
        let value = |column: Column| &self.columns[column].value;
        Value(row.evaluate(|column| &value(column).0), row.evaluate(|column| &value(column).1))
    }

    /// Sets a bound, unless a tighter one is there. Times must not fall.
    pub fn restrict(
        &mut self,
        column: Column,
        side: Side,
        bound: Bound,
        time: usize,
    ) -> Result<(), Farkas> {
        self.work += 80;
        if self.bound(column, side).is_some_and(|old| !side.excludes(&bound.value, &old.value)) {
            return Ok(());
        }
        let other = self.bound(column, side.opposite());
        if let Some(other) = other.filter(|other| side.excludes(&bound.value, &other.value)) {
            return Err(vec![(bound.reason, Int::ONE), (other.reason, -&Int::ONE)]);
        }
        let state = &self.columns[column];
        if !state.basic && side.excludes(&bound.value, &state.value) {
            self.shift(column, &bound.value.minus(&state.value));
        }
        let old = self.columns[column].bounds[side as usize].replace(bound);
        self.history.push((time, column, side, old));
        self.suspect(column);
        Ok(())
    }

    /// Takes back the bounds of this time and later.
    pub fn undo(&mut self, time: usize) {
        while let Some((_, column, side, old)) = self.history.pop_if(|entry| entry.0 >= time) {
            self.columns[column].bounds[side as usize] = old;
        }
    }

    fn suspect(&mut self, column: Column) {
        let bounded = self.is_bounded(column);
        let state = &mut self.columns[column];
        if bounded && state.basic && !std::mem::replace(&mut state.suspect, true) {
            self.suspects.insert(column);
            self.work += 80;
        }
    }

    /// The unknowns whose rows have this column.
    fn users(&mut self, column: Column) -> Vec<Column> {
        let mut users = std::mem::take(&mut self.columns[column].rows);
        self.work += 30 * users.len() as u64;
        users.sort_unstable();
        users.dedup();
        users.retain(|&user| {
            self.columns[user].row.as_ref().is_some_and(|r| r.get(column).is_some())
        });
        self.columns[column].rows.clone_from(&users);
        users
    }

    /// Moves a column that is not basic, and with it the basic ones.
    fn shift(&mut self, column: Column, step: &Value) {
        self.add_to(column, step, &Rat::ONE);
        for user in self.users(column) {
            let row = self.columns[user].row.as_ref().expect("it is basic");
            self.add_to(user, step, &row.rate(column));
        }
    }

    fn add_to(&mut self, column: Column, step: &Value, factor: &Rat) {
        let state = &mut self.columns[column];
        state.value.add_multiple(step, factor);
        self.work += 2 * state.value.cost() + 8 * state.sums.len() as u64;
        self.suspect(column);
        for place in 0..self.columns[column].sums.len() {
            let sum = self.columns[column].sums[place];
            self.columns[sum].stale = self.columns[sum].basic;
            self.suspect(sum);
        }
    }

    /// A basic column in terms of those that are not.
    fn row(&mut self, column: Column) -> Row {
        let state = &self.columns[column];
        if let Some(row) = &state.row {
            return row.clone();
        }
        let sum = state.sum.as_ref().expect("a basic unknown has a row");
        let mut row = sum.clone();
        for (unknown, _) in sum.terms() {
            if let Some(definition) = &self.columns[*unknown].row {
                self.work += row.substitute(*unknown, definition, |_| ());
            }
        }
        row
    }

    /// Moves the values into their bounds, or finds that they cannot be.
    pub fn check(&mut self, budget: &mut Budget) -> Result<Option<Farkas>, Stop> {
        while let Some(&column) = self.suspects.first() {
            if let Some((side, bound)) = self.violated(column) {
                budget.charge(std::mem::take(&mut self.work));
                budget.spend(300)?;
                let row = self.row(column);
                let Some(entering) = self.entering(&row, side) else {
                    self.pivots = 0;
                    return Ok(Some(self.explain(&row, side, bound.reason)));
                };
                self.pivot(column, bound.value, row, entering);
            }
            self.suspects.remove(&column);
            self.columns[column].suspect = false;
        }
        self.pivots = 0;
        Ok(None)
    }

    fn violated(&mut self, column: Column) -> Option<(Side, Bound)> {
        self.is_bounded(column).then(|| self.value(column))?;
        Side::BOTH.into_iter().find_map(|side| {
            let bound = self.bound(column, side)?;
            side.excludes(&bound.value, &self.columns[column].value).then(|| (side, bound.clone()))
        })
    }

    /// A column that can move the row away from this side. The one in the fewest rows keeps the
    /// tableau sparse; after many pivots, Bland's rule prevents a cycle.
    fn entering(&mut self, row: &Row, side: Side) -> Option<Column> {
        self.work += 30 * row.terms().len() as u64;
        let movable = row.terms().iter().filter(|(column, coefficient)| {
            let limit = self.bound(*column, side.opposite().through(coefficient.sign()));
            limit.is_none_or(|limit| limit.value != self.columns[*column].value)
        });
        let mut movable = movable.map(|term| term.0);
        if self.pivots > 100 + self.columns.len() {
            return movable.next();
        }
        movable.min_by_key(|&column| {
            let State { rows, sums, .. } = &self.columns[column];
            (self.is_bounded(column), rows.len() + sums.len())
        })
    }

    fn explain(&self, row: &Row, side: Side, reason: Lit) -> Farkas {
        let limit = |(column, coefficient): &(Column, Int)| {
            let bound = self.bound(*column, side.opposite().through(coefficient.sign()));
            (bound.expect("it cannot move").reason, coefficient.clone())
        };
        row.terms().iter().map(limit).chain([(reason, -row.scale())]).collect()
    }

    fn pivot(&mut self, leaving: Column, target: Value, row: Row, entering: Column) {
        self.pivots += 1;

        let mut step = Value::ZERO;
        let gap = target.minus(&self.columns[leaving].value);
        step.add_multiple(&gap, &(&Rat::ONE / &row.rate(entering)));
        self.shift(entering, &step);
        let state = &mut self.columns[leaving];
        (state.value, state.basic, state.stale, state.row) = (target, false, false, None);

        let solved = row.solved_for(entering, leaving);
        for user in self.users(entering) {
            let mut row = self.columns[user].row.take().expect("it is basic");
            self.work += row.substitute(entering, &solved, |new| self.columns[new].rows.push(user));
            self.columns[user].row = Some(row);
        }
        self.columns[entering].rows.clear();
        self.columns[entering].basic = true;
        self.suspect(entering);
        if self.columns[entering].sum.is_none() {
            solved.terms().iter().for_each(|term| self.columns[term.0].rows.push(entering));
            self.columns[entering].row = Some(solved);
        }
    }

    /// After a successful check: the values of the unknowns, for a small enough infinitesimal.
    pub fn point(&mut self) -> Vec<Rat> {
        let mut delta = Rat::ONE;
        for column in self.columns() {
            for side in Side::BOTH {
                let Some(bound) = self.bound(column, side).cloned() else { continue };
                let Value(room, rate) = self.value(column).minus(&bound.value);
                if room.sign() * rate.sign() == Signs::Lt {
                    let most = -&(&room / &rate);
                    if most < delta {
                        delta = Rat::ONE.shifted(most.magnitude() - 1);
                    }
                }
                self.work += 150;
            }
        }
        for (column, row) in self.eliminated.iter().rev() {
            self.columns[*column].value = self.evaluate(row);
        }
        let concrete = |state: &State| match state.terms.is_empty() {
            true => &state.value.0 + &(&state.value.1 * &delta),
            false => Rat::ZERO,
        };
        self.columns.iter().map(concrete).collect()
    }
}
