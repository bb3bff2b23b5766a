//! The tables of virtual substitution, against evaluation at close approximations of the points.

use certqe_check::arithmetic::Poly;
use certqe_check::arithmetic::Signs::{self, *};
use certqe_check::format::{Step, StepId, TestPoints};
use certqe_check::language::{Arena, Formula};
use certqe_check::rules::Known;
use certqe_check::rules::substitution::{RootSpec, TestPoint, instance};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use quickcheck::{Arbitrary, Gen};

use super::oracle::{BITS, scaled, truth, value};
use super::{Point, holds, pick};
use crate::build::{X, poly};

const RELATIONS: [Signs; 6] = [Lt, Eq, Le, Gt, Ne, Ge];

const SPECS: [RootSpec; 5] = [
    RootSpec::Linear(Lt),
    RootSpec::Linear(Gt),
    RootSpec::Linear(Ne),
    RootSpec::Rising,
    RootSpec::Falling,
];

/// Fewer than `N` coefficients in `x`: constants, for the tables' short cuts, or parameters.
#[derive(Clone, Debug)]
struct Coefficients<const N: usize>(Vec<Poly>);

impl<const N: usize> Arbitrary for Coefficients<N> {
    fn arbitrary(g: &mut Gen) -> Self {
        let options = ["0", "1", "-1", "2", "-2", "y", "z", "u", "v", "y - 1", "-z"];
        let count = pick(g, &Vec::from_iter(2..N));
        Coefficients((0..count).map(|_| poly(pick(g, &options))).collect())
    }
}

impl<const N: usize> Coefficients<N> {
    /// The polynomial in `x^step`.
    fn in_powers(&self, step: usize) -> Poly {
        let x = Poly::variable(X).pow(step);
        self.0.iter().rfold(Poly::ZERO, |sum, c| &sum * &x + c)
    }

    /// The root at a point, by the school formula, if there is one of this kind.
    fn root(&self, spec: RootSpec, point: &[i64]) -> Option<BigInt> {
        let [c, b, a] = [0, 1, 2].map(|i| self.0.get(i).map_or(BigInt::ZERO, |c| value(c, point)));
        let discriminant: BigInt = &b * &b - 4 * &a * &c;
        if let RootSpec::Linear(slopes) = spec {
            return (a.is_zero() && slopes.meets(Signs::of(&b))).then(|| (-c << BITS) / b);
        } else if a.is_zero() || discriminant.is_negative() {
            return None;
        }
        let radical = (discriminant << (2 * BITS)).sqrt();
        Some(((-b << BITS) + if spec == RootSpec::Rising { radical } else { -radical }) / (2 * a))
    }
}

/// `2^exponent`, on a side of zero.
fn offset(side: Signs, exponent: isize) -> BigInt {
    BigInt::from(i8::from(side == Gt) - i8::from(side == Lt)) << (BITS as isize + exponent)
}

/// Compares every relation of `g` at a test point with its value at `x`, where that exists.
fn agrees(arena: &mut Arena, g: &Poly, test: TestPoint, x: Option<BigInt>, at: &Point) {
    for relation in RELATIONS {
        let atom = arena.atom(g.clone(), relation);
        let image = instance(arena, X, atom, test).unwrap();
        let mut point = scaled(&at.0);
        assert!(!arena.mentions(image, X));
        let found = truth(arena, image, &point, &[]);
        let expected = x.clone().is_some_and(|x| {
            point[0] = x;
            truth(arena, atom, &point, &[])
        });
        assert_eq!(found, expected, "{g} {relation:?} at {test:?}, {at:?}");
    }
}

fn at_every_root(f: &Coefficients<4>, g: &Poly, point: &Point) {
    let mut arena = Arena::default();
    let id = arena.intern(f.in_powers(1));
    for (spec, side) in SPECS.into_iter().flat_map(|spec| [Lt, Eq, Gt].map(|side| (spec, side))) {
        let x = f.root(spec, &point.0).map(|root| root + offset(side, -40));
        agrees(&mut arena, g, TestPoint::Near(id, spec, side), x, point);
    }
}

#[test]
fn at_and_beside_a_root() {
    fn property(f: Coefficients<4>, g: Coefficients<6>, point: Point) {
        at_every_root(&f, &g.in_powers(1), &point);
    }
    holds(300, property as fn(_, _, _));
}

/// Here the sign beside the root comes from a first, second or higher derivative.
#[test]
fn at_and_beside_a_common_root() {
    fn property(f: Coefficients<4>, cofactor: Coefficients<3>, twice: bool, point: Point) {
        let g = &f.in_powers(1).pow(1 + usize::from(twice)) * &cofactor.in_powers(1);
        at_every_root(&f, &g, &point);
    }
    holds(100, property as fn(_, _, _, _));
}

/// The conjugate of a zero must not be taken for one.
#[test]
fn at_each_of_two_rational_roots() {
    for point in (0..125).map(|i| Point([0, i % 5 - 2, i / 5 % 5 - 2, i / 25 - 2, 0])) {
        let roots_y_and_z = Coefficients(["u*y*z", "-u*y - u*z", "u"].map(poly).to_vec());
        at_every_root(&roots_y_and_z, &poly("x - y"), &point);
    }
}

#[test]
fn at_both_infinities() {
    fn property(g: Coefficients<6>, point: Point) {
        for side in [Lt, Gt] {
            let (test, x) = (TestPoint::Infinity(side), Some(offset(side, 20)));
            agrees(&mut Arena::default(), &g.in_powers(1), test, x, &point);
        }
    }
    holds(300, property as fn(_, _));
}

/// `first and second and third`, or `first and (second or third)`.
#[derive(Clone, Debug)]
struct Body([(Coefficients<4>, Signs); 3], bool);

impl Arbitrary for Body {
    fn arbitrary(g: &mut Gen) -> Body {
        Body(
            std::array::from_fn(|_| (Arbitrary::arbitrary(g), pick(g, &RELATIONS))),
            bool::arbitrary(g),
        )
    }
}

impl Body {
    /// The first atom and the whole, in `x^step`.
    fn build(&self, arena: &mut Arena, step: usize) -> (Formula, Formula) {
        let [a, b, c] = self.0.each_ref().map(|(f, signs)| arena.atom(f.in_powers(step), *signs));
        let rest = if self.1 { arena.and([b, c]) } else { arena.or([b, c]) };
        (a, arena.and([a, rest]))
    }

    /// Values of `x` that meet every interval on which the atoms keep their signs.
    fn domain(&self, step: u32, point: &Point) -> Vec<BigInt> {
        let roots = self.0.iter().flat_map(|(f, _)| SPECS.map(|spec| f.root(spec, &point.0)));
        let radical = |root: BigInt| (root.abs() << (BITS * (step as usize - 1))).nth_root(step);
        let cuts = roots.flatten().map(radical).flat_map(|x| [-&x, x]).chain([BigInt::ZERO]);
        cuts.flat_map(|x| [Lt, Eq, Gt].map(|side| &x + offset(side, -40))).collect()
    }
}

/// The two sides of the fact that a step proves.
fn sides(arena: &mut Arena, step: Step) -> (Formula, Formula) {
    let mut known = Known::new(usize::MAX, usize::MAX);
    known.apply(arena, &step).unwrap();
    known.fact(StepId(0)).unwrap().sides()
}

fn eliminates(body: &Body, points: impl Fn(Formula) -> TestPoints, point: &Point) -> bool {
    let mut arena = Arena::default();
    let (first, formula) = body.build(&mut arena, 1);
    let step = Step::Substitute { var: X, body: formula, points: points(first) };
    let (left, right) = sides(&mut arena, step);
    let at = |side| truth(&arena, side, &scaled(&point.0), &body.domain(1, point));
    at(left) == at(right)
}

#[test]
fn the_lower_and_the_upper_test_points_suffice() {
    fn property(body: Body, point: Point) -> bool {
        [TestPoints::Lower, TestPoints::Upper].iter().all(|&set| eliminates(&body, |_| set, &point))
    }
    holds(1500, property as fn(_, _) -> _);
}

#[test]
fn the_roots_of_an_equation_suffice() {
    fn property(mut body: Body, point: Point) -> quickcheck::TestResult {
        body.0[0].1 = Eq;
        let (first, whole) = body.build(&mut Arena::default(), 1);
        if first.min(whole) <= Formula::FALSE {
            return quickcheck::TestResult::discard();
        }
        quickcheck::TestResult::from_bool(eliminates(&body, TestPoints::Gauss, &point))
    }
    holds(1000, property as fn(_, _) -> _);
}

#[test]
fn a_shift_keeps_the_truth_value() {
    fn property(body: Body, point: Point) -> bool {
        (1..=4).all(|degree| {
            let mut arena = Arena::default();
            let (_, formula) = body.build(&mut arena, degree as usize);
            let (left, right) = sides(&mut arena, Step::Shift { var: X, body: formula, degree });
            let at =
                |side, step| truth(&arena, side, &scaled(&point.0), &body.domain(step, &point));
            at(left, degree) == at(right, 1)
        })
    }
    holds(200, property as fn(_, _) -> _);
}
