//! Interval propagation, as a guide to lemmas. It proves nothing itself: when it meets a
//! contradiction, the products of the bounds on the way let the simplex method find it too.

use certqe_check::arithmetic::Signs;
use certqe_check::language::Arena;

use super::{Search, round, within};
use crate::algebra::flint::{Int, Rat};
use crate::methods::cdcl::encode::Encoding;
use crate::methods::cdcl::simplex::{Column, Side};

const PASSES: usize = 8;

/// A longer bound than this many bits is rounded outward, to half as many significant ones.
const BITS: i64 = 32;

/// A bound is dropped if its binary logarithm is further from zero.
const RANGE: i64 = 256;

/// A place in the list of limits.
type LimitId = usize;

struct Limit {
    column: Column,
    side: Side,
    value: Rat,
    strict: bool,
    premises: Vec<LimitId>,
    /// The factors of the product that it follows from, if it does.
    factors: Option<[Column; 2]>,
}

struct Intervals {
    limits: Vec<Limit>,
    /// By column and side.
    best: Vec<[Option<LimitId>; 2]>,
    work: u64,
}

/// Two limits that contradict each other.
type Clash = [LimitId; 2];

impl Search {
    /// Says whether it has added lemmas.
    pub(super) fn refute_by_intervals(&mut self, arena: &mut Arena) -> bool {
        let best = vec![[None; 2]; self.encoding.simplex.columns().len()];
        let mut intervals = Intervals { limits: Vec::new(), best, work: 0 };
        let outcome = intervals.propagate(&self.encoding);
        self.interval_work += intervals.work;
        self.encoding.sat.work += intervals.work;
        let Err(clash) = outcome else { return false };
        let (limits, mut added) = (&intervals.limits, false);
        let mut used = vec![false; limits.len()];
        clash.iter().for_each(|&id| used[id] = true);
        for (id, limit) in limits.iter().enumerate().rev() {
            if !used[id] {
                continue;
            }
            limit.premises.iter().for_each(|&premise| used[premise] = true);
            let Some(factors) = limit.factors else { continue };
            // A bound on a factor follows if its opposite is contradictory.
            let given =
                limit.premises.iter().map(|&premise| (&limits[premise], limits[premise].side));
            let all: Vec<_> = given.chain([(limit, limit.side.opposite())]).collect();
            let [xs, ys] = factors.map(|factor| {
                let own = all.iter().filter(|(limit, _)| limit.column == factor);
                own.map(|(limit, side)| (limit.value.clone(), within(*side))).collect::<Vec<_>>()
            });
            for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
                added |= self.multiply(arena, factors, [x, y]);
            }
        }
        added
    }
}

impl Intervals {
    fn propagate(&mut self, encoding: &Encoding) -> Result<(), Clash> {
        let simplex = &encoding.simplex;
        for (column, side) in simplex.columns().flat_map(|c| Side::BOTH.map(|side| (c, side))) {
            let Some(bound) = simplex.bound(column, side) else { continue };
            let (value, strict) = (bound.value.0.clone(), bound.value.1.sign() != Signs::Eq);
            self.record(Limit {
                column,
                side,
                value,
                strict,
                premises: Vec::new(),
                factors: None,
            })?;
        }
        let products =
            || encoding.monomials.iter().filter_map(|(&whole, m)| Some((whole, m.factors?)));
        for _ in 0..PASSES {
            let before = self.limits.len();
            products().try_for_each(|(whole, factors)| self.forward(whole, factors))?;
            for column in simplex.columns().filter(|&column| simplex.is_bounded(column)) {
                self.sum(column, simplex.terms(column))?;
            }
            products().rev().try_for_each(|(whole, factors)| self.backward(whole, factors))?;
            if self.limits.len() == before {
                break;
            }
        }
        Ok(())
    }

    fn get(&self, column: Column, side: Side) -> Option<&Rat> {
        self.best[column][side as usize].map(|id| &self.limits[id].value)
    }

    fn all(&self, columns: &[Column]) -> Vec<LimitId> {
        columns.iter().flat_map(|&column| self.best[column]).flatten().collect()
    }

    fn record(&mut self, limit: Limit) -> Result<(), Clash> {
        let (id, Limit { column, side, .. }) = (self.limits.len(), &limit);
        let other = self.best[*column][side.opposite() as usize].filter(|&other| {
            let Limit { value, strict, .. } = &self.limits[other];
            side.excludes(&limit.value, value) || *value == limit.value && (*strict || limit.strict)
        });
        self.best[*column][*side as usize] = Some(id);
        self.work += 200 + 20 * limit.premises.len() as u64;
        self.limits.push(limit);
        other.map_or(Ok(()), |other| Err([id, other]))
    }

    /// Records a bound if it is better than the last.
    fn derive(
        &mut self,
        (column, side, mut value): (Column, Side, Rat),
        factors: Option<[Column; 2]>,
        premises: impl FnOnce(&Intervals) -> Vec<LimitId>,
    ) -> Result<(), Clash> {
        self.work += 300;
        if value.size() as i64 > BITS {
            value = round(&value, BITS / 2 - value.magnitude(), side);
        }
        let better = self.get(column, side).is_none_or(|old| side.excludes(&value, old));
        if !better || value.magnitude().abs() > RANGE {
            return Ok(());
        }
        self.record(Limit { column, side, value, strict: false, premises: premises(self), factors })
    }

    /// Bounds each term of a sum by the bounds of the sum and the other terms.
    fn sum(&mut self, column: Column, terms: &[(Column, Int)]) -> Result<(), Clash> {
        for side in Side::BOTH {
            let Some(own) = self.best[column][side as usize] else { continue };
            let limit = |(unknown, c): &(Column, Int)| {
                self.best[*unknown][side.opposite().through(c.sign()) as usize]
            };
            let limits: Vec<Option<LimitId>> = terms.iter().map(limit).collect();
            let open = limits.iter().filter(|limit| limit.is_none()).count();
            self.work += 30 + terms.len() as u64 * if open > 1 { 10 } else { 100 };
            if open > 1 {
                continue;
            }
            let mut room = self.limits[own].value.clone();
            for ((_, coefficient), limit) in terms.iter().zip(&limits) {
                let Some(limit) = limit else { continue };
                room = &room - &(&self.limits[*limit].value * &coefficient.clone().into());
            }
            for ((unknown, coefficient), limit) in terms.iter().zip(&limits) {
                let share = match limit {
                    Some(_) if open > 0 => continue,
                    Some(limit) => &self.limits[*limit].value,
                    None => &Rat::ZERO,
                };
                let value = &(&room / &coefficient.clone().into()) + share;
                let others = limits.iter().filter(|other| *other != limit).flatten().copied();
                let bound = (*unknown, side.through(coefficient.sign()), value);
                self.derive(bound, None, |_| others.chain([own]).collect())?;
            }
        }
        Ok(())
    }

    fn interval(&self, column: Column) -> Interval {
        Side::BOTH.map(|side| self.get(column, side).cloned())
    }

    fn forward(&mut self, whole: Column, factors @ [x, y]: [Column; 2]) -> Result<(), Clash> {
        let mut product = times(&self.interval(x), &self.interval(y));
        if x == y {
            product[0] = product[0].take().max(Some(Rat::ZERO));
        }
        self.narrow(whole, product, factors, &factors)
    }

    fn backward(&mut self, whole: Column, factors @ [x, y]: [Column; 2]) -> Result<(), Clash> {
        if x == y {
            let Some(root) = self.get(whole, Side::Upper).map(root_above) else { return Ok(()) };
            return self.narrow(x, [Some(-&root), Some(root)], factors, &[whole]);
        }
        for (own, other) in [(x, y), (y, x)] {
            let [low, high] = self.interval(other);
            let has = |end: &Option<Rat>, sign| end.as_ref().is_some_and(|end| end.sign() == sign);
            if has(&low, Signs::Gt) || has(&high, Signs::Lt) {
                let inverse =
                    [high, low].map(|end| Some(end.map_or(Rat::ZERO, |e| &Rat::ONE / &e)));
                self.narrow(own, times(&self.interval(whole), &inverse), factors, &[whole, other])?;
            }
        }
        Ok(())
    }

    fn narrow(
        &mut self,
        column: Column,
        interval: Interval,
        factors: [Column; 2],
        sources: &[Column],
    ) -> Result<(), Clash> {
        self.work += 400;
        for (side, end) in Side::BOTH.into_iter().zip(interval) {
            let Some(value) = end else { continue };
            self.derive((column, side, value), Some(factors), |intervals| intervals.all(sources))?;
        }
        Ok(())
    }
}

/// The lower end and the upper. `None` is infinite.
type Interval = [Option<Rat>; 2];

fn times(x: &Interval, y: &Interval) -> Interval {
    let sign =
        |end: &Option<Rat>, i: usize| end.as_ref().map_or([Signs::Lt, Signs::Gt][i], Rat::sign);
    let (mut finite, mut infinite) = (Vec::new(), Signs::Never);
    for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        match (&x[i], &y[j], sign(&x[i], i) * sign(&y[j], j)) {
            (Some(a), Some(b), _) => finite.push(a * b),
            (_, _, Signs::Eq) => finite.push(Rat::ZERO),
            (_, _, sign) => infinite = infinite | sign,
        }
    }
    [(Signs::Lt, finite.iter().min()), (Signs::Gt, finite.iter().max())]
        .map(|(sign, end)| end.filter(|_| !infinite.meets(sign)).cloned())
}

/// A short number whose square is at least the value, and not much more.
fn root_above(value: &Rat) -> Rat {
    if value.sign() != Signs::Gt {
        return Rat::ZERO;
    }
    let half = value.magnitude() / 2;
    let mut root = Rat::ZERO;
    for exponent in (half - 10..=half + 1).rev() {
        let next = &root + &Rat::ONE.shifted(exponent);
        if &next * &next < *value {
            root = next;
        }
    }
    &root + &Rat::ONE.shifted(half - 10)
}
