//! Faugère's F4, run once in order to learn a trace.
//!
//! A coefficient counts as zero only if it is so in all eight lanes, so that the trace is the
//! generic one. If a leading coefficient vanishes in only some, the run starts again.

use std::collections::BTreeSet;
use std::mem;

use super::fields::Primes;
use super::kernels::add_multiple;
use super::lanes::{Lanes, Wide};
use super::monomial::{Monomial, Monomials, Order};
use super::pairs::{Element, Pair, Pairs};
use super::trace::{Entry, Image, Recipe, Reduction, Row, Slot, Specialisation, Trace, make_monic};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::{MPoly, Ring};

const NONE: u32 = u32::MAX;

/// A polynomial times a monomial.
type Multiple = (Slot, Monomial);

/// A matrix whose rows are those of the trace from `first` on.
struct Matrix {
    first: usize,
    /// The monomial of each column, in falling order.
    columns: Vec<Monomial>,
    /// For each column, the monic row that starts there.
    pivots: Vec<u32>,
    dense: Vec<Wide>,
}

impl Trace {
    /// The ring's variables that are not in `order` are parameters, and the trace is that of the
    /// basis over the field of their rational functions.
    pub fn learn(
        ring: Ring,
        generators: &[MPoly],
        order: &Order,
        primes: &mut Primes,
        budget: &mut Budget,
    ) -> Result<Trace, Stop> {
        loop {
            let fields = primes.fields();
            let values = (0..ring.variables() as u64).map(|var| fields.scattered(var)).collect();
            if let Some(trace) =
                Trace::learn_at(ring, generators, order, Specialisation { fields, values }, budget)?
            {
                return Ok(trace);
            }
        }
    }

    /// The same for parameters that are not free, but have to be given. `None` if they are unlucky.
    pub fn learn_at(
        ring: Ring,
        generators: &[MPoly],
        order: &Order,
        at: Specialisation,
        budget: &mut Budget,
    ) -> Result<Option<Trace>, Stop> {
        let mut trace = Trace {
            ring,
            order: order.clone(),
            table: Monomials::new(order.variables().len()),
            entries: Vec::new(),
            rows: Vec::new(),
            width: 0,
            basis: Vec::new(),
            first: Image { at, coefficients: Vec::new() },
        };
        Ok(trace.complete(generators, budget)?.then_some(trace))
    }

    /// Whether the specialisation was lucky.
    fn complete(&mut self, generators: &[MPoly], budget: &mut Budget) -> Result<bool, Stop> {
        let mut pairs = Pairs::default();
        let mut rows: Vec<_> = generators.iter().map(|g| (self.input(g), Monomials::ONE)).collect();
        let (mut leaders, mut sugar) = (Vec::new(), None);
        loop {
            let Some(found) = self.echelon(&leaders, &rows, budget)? else { return Ok(false) };
            for slot in found {
                budget.spend(100 * pairs.len() as u64)?;
                let lead = self.entries[slot].monomials[0];
                // In a graded order a fall in degree is best used at once, so there is no sugar.
                let sugar = sugar.filter(|_| !self.order.is_graded()).unwrap_or(0);
                let excess = self.degree(slot).max(sugar) - self.table.degree(lead);
                pairs.insert(&mut self.table, Element { slot, lead, excess });
            }
            self.basis = pairs.basis.iter().map(|element| element.slot).collect();
            let Some((least, selected)) = pairs.select() else { return Ok(true) };
            ((leaders, rows), sugar) = (self.halves(&selected), Some(least));
        }
    }

    /// The total degree of a slot.
    pub(super) fn degree(&self, slot: Slot) -> u32 {
        self.entries[slot].monomials.iter().map(|&m| self.table.degree(m)).max().unwrap_or(0)
    }

    /// The multiples in the pairs: one pivot for each lcm, and the rows to be reduced.
    fn halves(&mut self, pairs: &[Pair]) -> (Vec<Multiple>, Vec<Multiple>) {
        let halves = pairs.iter().flat_map(|pair| pair.of.map(|e| (pair.lcm, e.slot, e.lead)));
        let mut halves: Vec<_> = halves.collect::<BTreeSet<_>>().into_iter().collect();
        halves.sort_by(|a, b| self.order.compare(self.table.get(a.0), self.table.get(b.0)));
        let (mut leaders, mut rows) = (Vec::new(), Vec::new());
        for group in halves.chunk_by(|a, b| a.0 == b.0) {
            for (place, &(lcm, slot, lead)) in group.iter().enumerate() {
                let list = if place == 0 { &mut leaders } else { &mut rows };
                list.push((slot, self.table.quotient(lcm, lead)));
            }
        }
        (leaders, rows)
    }

    fn input(&mut self, poly: &MPoly) -> Slot {
        let exponents = self.order.exponents(poly);
        let mut terms: Vec<_> =
            poly.integers().iter().map(|c| (0, c.clone(), Vec::new())).collect();
        for var in poly.variables().into_iter().filter(|var| !self.order.variables().contains(var))
        {
            let powers = terms.iter_mut().zip(poly.exponents(var)).filter(|(_, e)| *e > 0);
            powers.for_each(|(term, e)| term.2.push((var, e as u32)));
        }
        let mut falling: Vec<usize> = (0..terms.len()).collect();
        falling.sort_by(|&a, &b| self.order.compare(&exponents[b], &exponents[a]));
        let mut monomials = Vec::new();
        for term in falling {
            let monomial = self.table.intern(&exponents[term]);
            if monomials.last() != Some(&monomial) {
                monomials.push(monomial);
            }
            terms[term].0 = monomials.len() - 1;
        }
        self.first.coefficients.push(self.first.at.input(&terms, monomials.len()));
        self.entries.push(Entry { monomials, recipe: Recipe::Input(terms) });
        self.entries.len() - 1
    }

    /// Symbolic preprocessing. The matrix starts with `rows`, and has a pivot wherever one exists.
    fn matrix(
        &mut self,
        leaders: &[Multiple],
        rows: &[Multiple],
        budget: &mut Budget,
    ) -> Result<Matrix, Stop> {
        let (first, mut columns) = (self.rows.len(), Vec::new());
        // By monomial: its column so far, and whether it has a pivot.
        let mut seen: Vec<(u32, bool)> = Vec::new();
        let mut reducers: Vec<(Monomial, Slot)> =
            self.basis.iter().map(|&slot| (self.entries[slot].monomials[0], slot)).collect();
        reducers.sort_by_key(|&(_, slot)| self.entries[slot].monomials.len());
        let (mut given, mut examined) = (rows.iter().chain(leaders).copied(), 0);
        loop {
            let mut next = given.next();
            while next.is_none() && examined < columns.len() {
                let monomial: Monomial = columns[examined];
                examined += 1;
                let mut candidates = reducers.iter().filter(|_| !seen[monomial as usize].1);
                let reducer = candidates.find(|r| self.table.divides(r.0, monomial));
                next = reducer.map(|&(lead, slot)| (slot, self.table.quotient(monomial, lead)));
            }
            let Some((slot, multiplier)) = next else { break };
            let factors = self.entries[slot].monomials.iter();
            let row: Vec<Monomial> = factors.map(|&m| self.table.product(m, multiplier)).collect();
            let known = columns.len();
            seen.resize(self.table.len(), (NONE, false));
            for &monomial in &row {
                if mem::replace(&mut seen[monomial as usize].0, 0) == NONE {
                    columns.push(monomial);
                }
            }
            // A new column is stored, looked up among the reducers, and sorted in.
            let (width, new) = (self.order.variables().len(), columns.len() - known);
            budget.spend((300 + (15 + 2 * width) * row.len() + (150 + 40 * width) * new) as u64)?;
            if self.rows.len() >= first + rows.len() {
                seen[row[0] as usize].1 = true;
            }
            self.rows.push(Row { slot, multiplier, columns: row });
        }
        columns.sort_unstable_by(|&a, &b| self.order.compare(self.table.get(b), self.table.get(a)));
        (0..).zip(&columns).for_each(|(column, &monomial)| seen[monomial as usize].0 = column);
        let mut pivots = vec![NONE; columns.len()];
        for (place, row) in self.rows.iter_mut().enumerate().skip(first) {
            row.columns.iter_mut().for_each(|entry| *entry = seen[*entry as usize].0);
            if place >= first + rows.len() {
                pivots[row.columns[0] as usize] = place as u32;
            }
        }
        self.width = self.width.max(columns.len());
        Ok(Matrix { first, pivots, dense: vec![Wide::default(); columns.len()], columns })
    }

    /// Clears every column that has a pivot other than the row itself.
    fn reduce(
        &self,
        matrix: &mut Matrix,
        start: u32,
        budget: &mut Budget,
    ) -> Result<(Reduction, Vec<Lanes>), Stop> {
        let (fields, values) = (&self.first.at.fields, &self.first.coefficients);
        let (row, dense) = (&self.rows[start as usize], &mut matrix.dense[..]);
        add_multiple(fields.primes, dense, fields.one, &row.columns, &values[row.slot]);
        let (mut reducers, mut support, mut result) = (Vec::new(), Vec::new(), Vec::new());
        let from = row.columns.first().map_or(dense.len(), |&column| column as usize);
        let mut work = 3 * (dense.len() - from);
        for column in from..dense.len() {
            if dense[column].0.iter().fold(0, |any, word| any | word) == 0 {
                continue;
            }
            let (value, pivot) =
                (fields.reduce(mem::take(&mut dense[column])), matrix.pivots[column]);
            if value == Lanes::ZERO {
                continue;
            } else if pivot == NONE || pivot == start {
                support.push(column as u32);
                result.push(value);
            } else {
                let Row { slot, columns, .. } = &self.rows[pivot as usize];
                add_multiple(
                    fields.primes,
                    dense,
                    fields.neg(value),
                    &columns[1..],
                    &values[*slot][1..],
                );
                reducers.push(pivot);
                work += 20 + 2 * columns.len();
            }
        }
        budget.spend(work as u64)?;
        Ok((Reduction { start, reducers, support, monic: false, interim: false }, result))
    }

    fn record(&mut self, matrix: &Matrix, reduction: Reduction, values: Vec<Lanes>) -> Slot {
        let monomials = reduction.support.iter().map(|&c| matrix.columns[c as usize]).collect();
        self.entries.push(Entry { monomials, recipe: Recipe::Reduction(reduction) });
        self.first.coefficients.push(values);
        self.entries.len() - 1
    }

    /// Records a monic row, and makes it the pivot of its first column.
    fn record_pivot(
        &mut self,
        matrix: &mut Matrix,
        reduction: Reduction,
        values: Vec<Lanes>,
    ) -> Slot {
        let columns = reduction.support.clone();
        let slot = self.record(matrix, reduction, values);
        matrix.pivots[columns[0] as usize] = self.rows.len() as u32;
        self.rows.push(Row { slot, multiplier: Monomials::ONE, columns });
        slot
    }

    /// The new rows of the reduced echelon form, by falling leading monomial. `None` if unlucky.
    fn echelon(
        &mut self,
        leaders: &[Multiple],
        rows: &[Multiple],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Slot>>, Stop> {
        let mut matrix = self.matrix(leaders, rows, budget)?;
        let (oldest, mut heads) = (self.entries.len(), Vec::new());
        for start in matrix.first..matrix.first + rows.len() {
            let (reduction, mut values) = self.reduce(&mut matrix, start as u32, budget)?;
            let Some(&head) = reduction.support.first() else { continue };
            if make_monic(&self.first.at.fields, &mut values).is_none() {
                return Ok(None);
            }
            heads.push(head as usize);
            self.record_pivot(
                &mut matrix,
                Reduction { monic: true, interim: true, ..reduction },
                values,
            );
        }
        heads.sort_unstable();
        let mut found = Vec::new();
        for &head in heads.iter().rev() {
            let start = matrix.pivots[head];
            let (reduction, values) = self.reduce(&mut matrix, start, budget)?;
            found.push(self.record_pivot(&mut matrix, reduction, values));
        }
        self.release(&matrix, oldest);
        found.reverse();
        Ok(Some(found))
    }

    /// Frees the rows of a matrix that no slot from `oldest` on uses.
    fn release(&mut self, matrix: &Matrix, oldest: Slot) {
        let mut used = vec![false; self.rows.len() - matrix.first];
        for entry in &self.entries[oldest..] {
            if let Recipe::Reduction(Reduction { start, reducers, .. }) = &entry.recipe {
                reducers
                    .iter()
                    .chain([start])
                    .for_each(|&row| used[row as usize - matrix.first] = true);
            }
        }
        let unused = self.rows[matrix.first..].iter_mut().zip(used).filter(|(_, used)| !used);
        unused.for_each(|(row, _)| row.columns = Vec::new());
    }

    /// Adds the normal forms of some polynomials to the trace.
    pub fn normal_forms(
        &mut self,
        polys: &[MPoly],
        budget: &mut Budget,
    ) -> Result<Vec<Slot>, Stop> {
        let rows: Vec<_> = polys.iter().map(|poly| (self.input(poly), Monomials::ONE)).collect();
        let mut matrix = self.matrix(&[], &rows, budget)?;
        let (oldest, mut slots) = (self.entries.len(), Vec::new());
        for start in matrix.first..matrix.first + rows.len() {
            let (reduction, values) = self.reduce(&mut matrix, start as u32, budget)?;
            slots.push(self.record(&matrix, reduction, values));
        }
        self.release(&matrix, oldest);
        Ok(slots)
    }

    /// Makes the basis the reduced one, and returns it: monic, by rising leading monomial.
    pub fn reduced_basis(&mut self, budget: &mut Budget) -> Result<Vec<Slot>, Stop> {
        let lead = |slot: &Slot| self.table.get(self.entries[*slot].monomials[0]);
        self.basis.sort_by(|a, b| self.order.compare(lead(a), lead(b)));
        let leaders: Vec<_> = self.basis.iter().map(|&slot| (slot, Monomials::ONE)).collect();
        let mut matrix = self.matrix(&leaders, &[], budget)?;
        let oldest = self.entries.len();
        for place in 0..leaders.len() {
            let start = (matrix.first + place) as u32;
            let (reduction, values) = self.reduce(&mut matrix, start, budget)?;
            if !reduction.reducers.is_empty() {
                self.basis[place] = self.record_pivot(&mut matrix, reduction, values);
            }
        }
        self.release(&matrix, oldest);
        Ok(self.basis.clone())
    }
}
