//! Real root isolation by Descartes' rule of signs, for exact coefficients or for intervals.

use certqe_check::arithmetic::Signs;

use super::flint::{Ball, Int, Rat};

/// A polynomial, up to a positive factor, whose coefficients lie within `radii` of `centres`.
#[derive(Clone)]
pub struct Enclosure {
    centres: Vec<Int>,
    /// Empty if the coefficients are exact.
    radii: Vec<Int>,
    /// How often in a row an interval is split while the radii blur its count.
    patience: u64,
}

/// A subdivision of the line on which the rule counts 0 or 1.
#[derive(Default)]
pub struct Isolation {
    /// In rising order. None is a root.
    pub cuts: Vec<Rat>,
    /// An open interval for each root, in rising order, and the sign at its lower end.
    pub roots: Vec<(Rat, Rat, Signs)>,
    pub work: u64,
}

/// An end of an interval, or `None` at infinity, and the sign there.
type End = (Option<Rat>, Signs);

impl Enclosure {
    pub fn exact(coefficients: &[Int]) -> Enclosure {
        Enclosure { centres: coefficients.to_vec(), radii: Vec::new(), patience: 1 }
    }

    /// Keeps about `bits` of the leading coefficient and of the constant one.
    pub fn of_balls(balls: &[Ball], bits: u64) -> Enclosure {
        let settled = balls.iter().filter(|ball| ball.sign() != Signs::Any);
        let exponent = settled.filter_map(Ball::magnitude).min().unwrap_or(0) - bits as i64;
        let (centres, radii) = balls.iter().map(|ball| ball.fixed_point(exponent)).unzip();
        Enclosure { centres, radii, patience: bits / 16 }
    }

    fn sign(&self, i: usize) -> Signs {
        match self.radii.get(i) {
            Some(radius) if self.centres[i].abs() <= *radius => Signs::Any,
            _ => self.centres[i].sign(),
        }
    }

    /// The sign at a point, or `Any`.
    pub fn sign_at(&self, x: &Rat) -> Signs {
        let value = homogeneous(&self.centres, x.numerator(), x.denominator());
        let error = homogeneous(&self.radii, &x.numerator().abs(), x.denominator());
        if !self.radii.is_empty() && value.abs() <= error { Signs::Any } else { value.sign() }
    }

    /// Every root has a magnitude below 2 to this power (Fujiwara's bound).
    fn root_bound(&self) -> i64 {
        let degree = self.centres.len() - 1;
        let radius = |i: usize| self.radii.get(i).unwrap_or(&Int::ZERO).clone();
        let lead = (&self.centres[degree].abs() - &radius(degree)).bits() as i64 - 1;
        let share = |i: usize| {
            let excess = (&self.centres[i].abs() + &radius(i)).bits() as i64 - lead;
            -(-excess).div_euclid((degree - i) as i64)
        };
        (0..degree).map(share).max().unwrap_or(0) + 1
    }

    /// Applies a map with no negative weights to the centres, and its absolute value to the radii.
    fn transform(&mut self, factor: &Int, map: impl Fn(&mut [Int], &Int)) {
        map(&mut self.centres, factor);
        map(&mut self.radii, &factor.abs());
    }

    fn reverse(&mut self) {
        self.centres.reverse();
        self.radii.reverse();
    }

    /// An upper bound on the roots in an interval, with their parity; and whether it is sharp.
    fn variations(&self, low: Option<&Rat>, high: Option<&Rat>) -> (usize, bool) {
        let (start, step) = match (low, high) {
            (Some(low), Some(high)) => (low, high - low),
            (Some(low), None) => (low, Rat::ONE),
            (None, high) => (high.expect("the line is cut at least once"), Rat::from(-1)),
        };
        let (a, b) = (start.denominator(), step.denominator());
        let unit = a * &b.div_floor(&a.gcd(b));
        let mut image = self.clone();
        image.reverse();
        image.transform(&unit, dilate);
        image.reverse();
        image.transform(&(start.numerator() * &unit.div_floor(a)), Int::taylor_shift);
        image.transform(&(step.numerator() * &unit.div_floor(b)), dilate);
        if low.is_some() && high.is_some() {
            image.reverse();
            image.transform(&Int::ONE, Int::taylor_shift);
        }
        let signs: Vec<Signs> = (0..image.centres.len()).map(|i| image.sign(i)).collect();
        let (mut ending_negative, mut ending_positive) = (0, 0);
        for sign in &signs {
            let (negative, positive) = (ending_positive + 1, ending_negative + 1);
            ending_negative =
                if sign.meets(Signs::Lt) { negative.max(ending_negative) } else { ending_negative };
            ending_positive =
                if sign.meets(Signs::Gt) { positive.max(ending_positive) } else { ending_positive };
        }
        (ending_negative.max(ending_positive).max(1) - 1, !signs.contains(&Signs::Any))
    }

    /// A point of the interval that is surely no root. Far from 1, the exponent is bisected.
    fn cut(&self, low: Option<&Rat>, high: Option<&Rat>, bound: i64) -> Option<End> {
        let power = |exponent: i64| Rat::ONE.shifted(exponent);
        let outward = |near: &Rat, far: Option<&Rat>| match (near.sign(), far) {
            (Signs::Gt, None) => near.shifted(((bound - near.magnitude()) / 2).max(1)),
            (_, None) => power(bound.clamp(-2, 2) - 2),
            (Signs::Eq, Some(far)) => far.shifted((far.magnitude() / 2).min(-1)),
            (Signs::Gt, Some(far)) if far.magnitude() - near.magnitude() > 3 => {
                power((far.magnitude() + near.magnitude()) / 2)
            }
            (_, Some(far)) => (near + far).shifted(-1),
        };
        let mut cut = match (low, high) {
            (None, None) => Rat::ZERO,
            (_, Some(high)) if low.is_none() || high.sign() != Signs::Gt => {
                -&outward(&-high, low.map(|l| -l).as_ref())
            }
            (low, high) => outward(low?, high),
        };
        // Exact coefficients leave finitely many points to avoid; intervals may leave none free.
        for _ in 0..if self.radii.is_empty() { self.centres.len() } else { 3 } {
            if let sign @ (Signs::Lt | Signs::Gt) = self.sign_at(&cut) {
                return Some((Some(cut), sign));
            }
            let far = high.cloned().unwrap_or_else(|| &cut + &Rat::ONE);
            cut = &cut + &(&far - &cut).shifted(-2);
        }
        None
    }

    /// Exact coefficients must be those of a square-free polynomial. With intervals, `None` means
    /// that they are too wide, or hide a multiple root.
    pub fn isolate(&self) -> Option<Isolation> {
        let degree = self.centres.len() - 1;
        let lead = Some(self.sign(degree)).filter(|sign| !sign.meets(Signs::Eq))?;
        let (bound, mut isolation) = (self.root_bound(), Isolation::default());
        let words = 1 + self.centres.iter().map(Int::bits).fold(0, Ord::max) / 64;
        let whole = ((None, lead * Signs::Lt.pow(degree as u32)), (None, lead));
        // Each interval comes with a bound on its variations, and how often that was blurred.
        let mut pending: Vec<((End, End), usize, u64)> = vec![(whole, degree.max(2), 0)];
        while let Some(((low, high), count, blurred)) = pending.pop() {
            if count < 2 {
                if low.1 != high.1 {
                    let far = Rat::ONE.shifted(bound);
                    let ends = (low.0.unwrap_or_else(|| -&far), high.0.clone().unwrap_or(far));
                    isolation.roots.push((ends.0, ends.1, low.1));
                }
                isolation.cuts.extend(high.0);
                continue;
            }
            let middle = self
                .cut(low.0.as_ref(), high.0.as_ref(), bound)
                .filter(|_| blurred < self.patience)?;
            let size = words + degree as u64 * middle.0.as_ref().map_or(0, Rat::size) / 128;
            isolation.work += 3000 + (degree * degree) as u64 * (15 + 2 * size);
            let (left, left_sharp) = self.variations(low.0.as_ref(), middle.0.as_ref());
            // Variations are subadditive, so the rest is known if it is at most 1.
            let (right, right_sharp) = match count.checked_sub(left) {
                Some(rest @ (0 | 1)) if self.radii.is_empty() => (rest, true),
                _ => self.variations(middle.0.as_ref(), high.0.as_ref()),
            };
            pending.push((
                (middle.clone(), high),
                right,
                if right_sharp { 0 } else { blurred + 1 },
            ));
            pending.push(((low, middle), left, if left_sharp { 0 } else { blurred + 1 }));
        }
        Some(isolation)
    }

    /// Those cuts of an isolation without which the rule would count more roots than there are.
    /// The coefficients must be exact.
    pub fn coarsen(&self, cuts: &[Rat]) -> Vec<Rat> {
        let degree = self.centres.len() - 1;
        let mut signs = vec![self.sign(degree) * Signs::Lt.pow(degree as u32)];
        signs.extend(cuts.iter().map(|cut| self.sign_at(cut)).chain([self.sign(degree)]));
        let roots_in = |piece: usize| usize::from(signs[piece] != signs[piece + 1]);
        let (mut kept, mut roots) = (Vec::new(), roots_in(0));
        for (place, cut) in cuts.iter().enumerate() {
            let (low, high) = (kept.last(), cuts.get(place + 1));
            if low.or(high).is_none() || self.variations(low, high).0 > roots + roots_in(place + 1)
            {
                kept.push(cut.clone());
                roots = 0;
            }
            roots += roots_in(place + 1);
        }
        kept
    }
}

/// `denominator^degree` times the polynomial at the fraction.
fn homogeneous(coefficients: &[Int], numerator: &Int, denominator: &Int) -> Int {
    let (mut value, mut weight) = (Int::ZERO, Int::ONE);
    for coefficient in coefficients.iter().rev() {
        value *= numerator;
        value.add_product(coefficient, &weight);
        weight *= denominator;
    }
    value
}

/// Turns `f(x)` into `f(ratio * x)`.
fn dilate(coefficients: &mut [Int], ratio: &Int) {
    let mut power = Int::ONE;
    for coefficient in coefficients.iter_mut().skip(1).filter(|_| !ratio.is_one()) {
        power *= ratio;
        *coefficient *= &power;
    }
}

#[cfg(test)]
mod tests {
    use quickcheck::{Gen, QuickCheck, TestResult};

    use super::*;
    use crate::algebra::flint::Ring;

    #[test]
    fn fewer_cuts_count_the_same_roots() {
        fn property(coefficients: Vec<i8>) -> TestResult {
            let terms =
                coefficients.iter().zip(0..).map(|(&c, e)| (Int::from(i64::from(c)), [(0, e)]));
            let poly = Ring::new(1).sum(terms);
            if poly.degree(0) < 2 || poly.factor().iter().any(|factor| factor.1 > 1) {
                return TestResult::discard();
            }
            let exact = Enclosure::exact(poly.to_univariate(0).unwrap().coefficients());
            let isolation = exact.isolate().unwrap();
            let cuts = exact.coarsen(&isolation.cuts);
            let count = |i: usize| exact.variations(cuts[..i].last(), cuts.get(i)).0;
            ((0..=cuts.len()).map(count).sum::<usize>() == isolation.roots.len()).into()
        }
        let generator = Gen::from_size_and_seed(30, 1);
        QuickCheck::new().rng(generator).quickcheck(property as fn(_) -> _);
    }
}
