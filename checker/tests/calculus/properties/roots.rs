//! Descartes' rule and the narrowing of an interval, on polynomials whose roots are known.

use certqe_check::Fault;
use certqe_check::arithmetic::{Poly, Rational};
use certqe_check::format::{Count, Fibre};
use quickcheck::{Arbitrary, Gen};

use super::{holds, pick};
use crate::build::tree::*;
use crate::build::*;

/// Integer roots in rising order, and cuts that are no integers.
#[derive(Clone, Debug)]
struct Case(Vec<i64>, Vec<Rational>);

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Case {
        let roots = (-4..=4).filter(|_| pick(g, &[true, false])).collect();
        let kept: Vec<i64> =
            (-5..=5).filter(|&at| at == 1 || pick(g, &[true, false, false])).collect();
        let cut = |at: i64| {
            let below = pick(g, &[2, 3, 4, 6]);
            format!("{}/{below}", at * below + 1).parse().unwrap()
        };
        Case(roots, kept.into_iter().map(cut).collect())
    }
}

/// Where all roots are real, the rule is exact on every interval.
#[test]
fn descartes_rule_allows_the_roots_and_no_fewer() {
    fn property(Case(mut roots, cuts): Case) {
        roots.push(7);
        let product = Poly::product(roots.iter().map(|&root| poly("x") - &Poly::constant(root)));
        let verdict = |listed: &[i64]| {
            let places = Vec::from_iter(0..listed.len() as u32);
            let counted =
                Fibre { count: Some(Count::Descartes(cuts.clone())), ..fibre("x", &places) };
            let listed = Vec::from_iter(listed.iter().map(i64::to_string)).join(",");
            let top = line(&listed, [counted], [whole("0", answer("", leaf("")))]);
            let mut proof = cells("true", "true", top, &[]);
            proof.polynomials[local("x") as usize] = product.clone();
            (proof.order, proof.resultants) = (vec![X], Vec::new());
            check(proof)
        };
        assert_eq!(verdict(&roots), EQUIVALENT);
        assert_eq!(verdict(&roots[1..]), Err(Fault::RootsLeftOut { poly: local("x") }));
    }
    holds(25, property as fn(_));
}

/// Whether the root 0 is found in an interval that reaches almost to the other roots, where the
/// secant is drawn, and `far` out on a side that has none.
fn finds_zero(others: impl Iterator<Item = i64>, far: i64) -> bool {
    let mut roots = Vec::from_iter(others.chain([0]));
    roots.sort();
    let factors = roots.iter().map(|&root| poly("x") - &Poly::constant(root));
    let q = Poly::product(factors).to_string().replace("x0", "x");
    let place = roots.binary_search(&0).unwrap();
    let end = |next: Option<&i64>, far| 1000 * next.unwrap_or(&far) - far.signum();
    let (low, high) = (end(roots[..place].last(), -far), end(roots.get(place + 1), far));
    let mut listed = Vec::from_iter(roots.iter().map(i64::to_string));
    listed[place] = format!("{low}/1000..{high}/1000");
    let all = fibre(&q, &Vec::from_iter(0..roots.len() as u32));
    let witness = section((&q, place as u32), leaf("2^70*x + 1, 2^70*x - 1"));
    let top = line(&listed.join(","), [all], [witness]);
    decide("exists x. 2^70*x > -1 & 2^70*x < 1", true, top) == EQUIVALENT
}

#[test]
fn a_root_is_narrowed_within_its_own_interval() {
    for others in [&[1000][..], &[1000, 1001, 1002], &[-1001, -1000, 3000, 3001], &[1, 2], &[2, 50]]
    {
        for (side, far) in [(1, 7), (-1, 7), (1, 7000), (-1, 7000)] {
            assert!(
                finds_zero(others.iter().map(|root| root * side), far),
                "{others:?}, {side}, {far}"
            );
        }
    }
}
