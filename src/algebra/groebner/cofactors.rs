//! A trace as a chain of identities: each polynomial is a combination of earlier ones.
//!
//! Cofactors in terms of the generators explode, while those of one step stay near the size of the
//! polynomials themselves.

use std::collections::{BTreeMap, BTreeSet};
use std::mem;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::fields::Primes;
use super::kernels::add_multiple;
use super::lanes::{Lanes, Wide};
use super::lift::{Fractions, reconstruct};
use super::trace::{Image, Plan, Recipe, Reduction, Slot, Specialisation, Trace};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::{Int, MPoly};

/// `scale * poly` is the sum of the cofactors times the members that they name.
#[derive(Clone, Debug)]
pub struct Line {
    pub scale: Int,
    pub poly: MPoly,
    pub cofactors: Vec<(usize, MPoly)>,
}

/// Members of an ideal: the generators, the exact lines and the modular lines, numbered in turn.
#[derive(Clone, Debug, Default)]
pub struct Chain {
    pub lines: Vec<Line>,
    /// These hold modulo `prime` only, and no product in one has a higher degree than its result.
    pub modular: Vec<Line>,
    pub prime: u64,
}

/// By how much a line with integer coefficients exceeds its slot.
type Ratios = FxHashMap<Slot, Int>;

/// For each reduction of a plan, the rows that it combines once interim rows are written out.
pub struct Combinations {
    plan: Plan,
    rows: FxHashMap<Slot, Vec<u32>>,
}

impl Trace {
    fn reduction(&self, slot: Slot) -> Option<&Reduction> {
        match &self.entries[slot].recipe {
            Recipe::Reduction(reduction) => Some(reduction),
            Recipe::Input(_) => None,
        }
    }

    /// The slot of a row that is only a stage of its echelon form, and so is written out.
    fn stage(&self, row: u32) -> Option<Slot> {
        let slot = self.rows[row as usize].slot;
        self.reduction(slot)?.interim.then_some(slot)
    }

    pub fn combinations(&self, wanted: impl IntoIterator<Item = Slot>) -> Combinations {
        let (mut plan, mut rows) = (self.plan(wanted), FxHashMap::<Slot, Vec<u32>>::default());
        for &slot in &plan.slots {
            let Some(reduction) = self.reduction(slot) else { continue };
            let mut all = Vec::new();
            for &row in [&reduction.start].into_iter().chain(&reduction.reducers) {
                all.extend(self.stage(row).map_or(&[row][..], |stage| &rows[&stage]));
            }
            plan.work += 20 * all.len() as u64;
            all.sort_unstable();
            all.dedup();
            rows.insert(slot, all);
        }
        Combinations { plan, rows }
    }

    /// The slots that are lines of the chain, in rising order.
    pub fn lines(&self, combinations: &Combinations) -> Vec<Slot> {
        let is_line = |&slot: &Slot| self.reduction(slot).is_some_and(|r| !r.interim);
        combinations.plan.slots.iter().copied().filter(is_line).collect()
    }

    /// A line is a linear combination of these: each an earlier slot, times a monomial.
    pub fn multiples<'a>(
        &'a self,
        combinations: &'a Combinations,
        line: Slot,
    ) -> impl Iterator<Item = (Slot, &'a [u32])> {
        let rows = combinations.rows[&line].iter().map(|&row| &self.rows[row as usize]);
        rows.map(|row| (row.slot, self.table.get(row.multiplier)))
    }

    /// A replay that also gives, by slot, the coefficient of each of its `multiples`.
    pub fn replay_with_cofactors(
        &self,
        combinations: &Combinations,
        at: Specialisation,
    ) -> Option<(Image, Vec<Vec<Lanes>>)> {
        let (fields, rows) = (at.fields, &combinations.rows);
        let mut dense = vec![Wide::default(); self.rows.len()];
        let mut cofactors = vec![Vec::new(); self.entries.len()];
        let observe = |slot: Slot, factors: &[Lanes], scaling: Lanes| {
            let reduction = self.reduction(slot).expect("only reductions are observed");
            let used = reduction.reducers.iter().zip(factors);
            for (&row, &factor) in used.chain([(&reduction.start, &fields.one)]) {
                let (columns, values) = match self.stage(row) {
                    Some(stage) => (&rows[&stage][..], &cofactors[stage][..]),
                    None => (&[row][..], &[fields.one][..]),
                };
                add_multiple(fields.primes, &mut dense, factor, columns, values);
            }
            let take = |&row: &u32| {
                fields.mul(scaling, fields.reduce(mem::take(&mut dense[row as usize])))
            };
            cofactors[slot] = rows[&slot].iter().map(take).collect();
        };
        let image = self.replay_observed(&combinations.plan, at, observe)?;
        Some((image, cofactors))
    }

    /// The cofactor of each slot in a line, from a coefficient for each of its multiples.
    fn collect(
        &self,
        combinations: &Combinations,
        line: Slot,
        values: Vec<Int>,
    ) -> Vec<(Slot, MPoly)> {
        let mut terms: BTreeMap<Slot, Vec<(Int, &[u32])>> = BTreeMap::new();
        for ((slot, monomial), value) in self.multiples(combinations, line).zip(values) {
            if !value.is_zero() {
                terms.entry(slot).or_default().push((value, monomial));
            }
        }
        terms.into_iter().map(|(slot, terms)| (slot, self.sum(terms))).collect()
    }

    /// The lines over the integers, with cofactors named by slot, and each line's ratio to its slot.
    fn exact_lines(
        &self,
        combinations: &Combinations,
        primes: &mut Primes,
        budget: &mut Budget,
    ) -> Result<(BTreeMap<Slot, Line>, Ratios), Stop> {
        let slots = self.lines(combinations);
        let image = |fields: super::Fields, open: &[bool]| {
            let last = open.iter().rposition(|&open| open)? / 2;
            let (mut image, mut cofactors) =
                self.replay_with_cofactors(combinations, fields.into())?;
            let both = |&slot: &Slot| {
                [mem::take(&mut image.coefficients[slot]), mem::take(&mut cofactors[slot])]
            };
            Some(slots[..=last].iter().flat_map(both).collect())
        };
        let lifted = reconstruct(2 * slots.len(), combinations.plan.work, primes, budget, image)?;
        let ratios: Ratios = slots
            .iter()
            .zip(lifted.chunks(2))
            .map(|(&s, pair)| (s, pair[0].denominator.clone()))
            .collect();
        let one = Int::ONE;
        let ratio = |slot| ratios.get(&slot).unwrap_or(&one);
        let line = |(&slot, pair): (&Slot, &[Fractions])| {
            let terms = self.collect(combinations, slot, pair[1].numerators.clone());
            // The share of each member is brought to lowest terms before all get one denominator.
            let share = |(member, cofactor): (Slot, MPoly)| {
                let content = cofactor.content();
                let above = &content * ratio(slot);
                let below = &pair[1].denominator * ratio(member);
                let common = above.gcd(&below);
                (member, cofactor.normalised(), above.div_floor(&common), below.div_floor(&common))
            };
            let shares: Vec<_> = terms.into_iter().map(share).collect();
            let scale = shares.iter().fold(Int::ONE, |scale, share| scale.lcm(&share.3));
            let scaled = |(member, cofactor, above, below): (Slot, MPoly, Int, Int)| {
                (member, cofactor.scaled(&(&above * &scale.div_floor(&below))))
            };
            let cofactors = shares.into_iter().map(scaled).collect();
            (
                slot,
                Line { scale, poly: self.polynomial(slot, pair[0].numerators.clone()), cofactors },
            )
        };
        Ok((slots.par_iter().zip(lifted.par_chunks(2)).map(line).collect(), ratios))
    }

    /// An exact chain that ends with some polynomials, whose normal forms, the slots, are zero.
    pub(in crate::algebra) fn chain(
        &self,
        generators: usize,
        members: &[(Slot, &MPoly)],
        primes: &mut Primes,
        budget: &mut Budget,
    ) -> Result<Chain, Stop> {
        let wanted = members.iter().map(|member| member.0);
        let (mut lines, _) = self.exact_lines(&self.combinations(wanted), primes, budget)?;
        for &(slot, poly) in members {
            // The line says that zero is a multiple of the member plus the rest.
            let line = lines.get_mut(&slot).expect("it is wanted");
            let own = line.cofactors.iter().position(|c| self.reduction(c.0).is_none());
            line.scale = -&line.cofactors.remove(own.expect("it is the first row")).1.content();
            line.poly = poly.clone();
        }
        Ok(Chain { lines: renumbered(generators, lines), ..Chain::default() })
    }

    /// A chain with the leading monomials of the basis, for a graded order and no parameters.
    /// Only the falls in degree, and what they rest on, are exact.
    pub(super) fn bounding_chain(
        &self,
        generators: usize,
        primes: &mut Primes,
        budget: &mut Budget,
    ) -> Result<Chain, Stop> {
        let all = self.combinations(self.basis.iter().copied());
        let degrees: Vec<u32> = (0..self.entries.len()).map(|slot| self.degree(slot)).collect();
        let falls = |&line: &Slot| {
            let mut multiples = self.multiples(&all, line);
            multiples.any(|(slot, by)| degrees[slot] + by.iter().sum::<u32>() > degrees[line])
        };
        let exact = self.combinations(self.lines(&all).into_iter().filter(falls));
        let (lines, ratios) = self.exact_lines(&exact, primes, budget)?;
        let lifted: BTreeSet<Slot> = lines.keys().copied().collect();
        // The first run was lucky, so no leading coefficient is a multiple of its primes.
        let (at, fields) = (self.first.at.clone(), self.first.at.fields);
        budget.spend(10 * all.plan.work)?;
        let (image, cofactors) =
            self.replay_with_cofactors(&all, at).expect("the first run was lucky");
        let invert =
            |(&slot, ratio)| (slot, fields.inverse(fields.integer(ratio)).expect("it is a unit"));
        let inverses: FxHashMap<Slot, Lanes> = ratios.iter().map(invert).collect();
        let residue = |value: Lanes| Int::from(fields.values(value)[0] as i64);
        let mut modular = Vec::new();
        for slot in self.lines(&all).into_iter().filter(|slot| !lifted.contains(slot)) {
            let values =
                self.multiples(&all, slot).zip(&cofactors[slot]).map(|((member, _), &c)| {
                    residue(inverses.get(&member).map_or(c, |&inverse| fields.mul(c, inverse)))
                });
            let poly = self
                .polynomial(slot, image.coefficients(slot).iter().map(|&c| residue(c)).collect());
            let cofactors = self.collect(&all, slot, values.collect());
            modular.push((slot, Line { scale: Int::ONE, poly, cofactors }));
        }
        let mut lines = renumbered(generators, lines.into_iter().chain(modular));
        let modular = lines.split_off(lifted.len());
        Ok(Chain { lines, modular, prime: fields.primes()[0] })
    }
}

/// Names the members by their places, where they were named by slot.
fn renumbered(generators: usize, lines: impl IntoIterator<Item = (Slot, Line)>) -> Vec<Line> {
    let mut places: FxHashMap<Slot, usize> = (0..generators).map(|slot| (slot, slot)).collect();
    let renumber = |(slot, mut line): (Slot, Line)| {
        line.cofactors.iter_mut().for_each(|cofactor| cofactor.0 = places[&cofactor.0]);
        places.insert(slot, places.len());
        line
    };
    lines.into_iter().map(renumber).collect()
}
