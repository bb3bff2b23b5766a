//! The long waves alone, against the projection, which comes first on problems this small.

use certqe_check::format::Conclusion;
use certqe_check::language::Quantifier;
use quickcheck::{Gen, QuickCheck, TestResult};

use super::*;
use crate::algebra::budget::Cancel;
use crate::methods::AllMethods;
use crate::proof::block;
use crate::{Method, Options, Problem, eliminate, evaluate};

fn posed(problem: &Problem) -> Option<(Solver, Waves)> {
    let options = Options { generic: true, ..Options::default() };
    let mut solver = Solver::new(&AllMethods, problem, &options, &Cancel::default());
    let (vars, body) = block(&solver.proof.arena, Quantifier::Exists, problem.statement.lower);
    let block = Block::new(&solver.proof.arena, &vars, body)?;
    let waves = Waves::new(&mut solver, &block, &Torus::new(&block)?).unwrap()?;
    Some((solver, waves))
}

/// The checked claim, if the waves settle the problem.
fn by_waves(text: &str) -> Option<certqe_check::Claim> {
    let problem = Problem::from_text(text).unwrap();
    let (mut solver, mut waves) = posed(&problem)?;
    let mut budget = Budget::unlimited(&solver.cancel);
    let rewrite = waves.run(&mut solver, Formula::TRUE, &mut budget).unwrap()?;
    let step = solver.proof.step(rewrite);
    let conclusion = Conclusion::Answer { lower: step, upper: step };
    let claim = solver.proof.finish(problem.statement.clone(), conclusion).certificate.check();
    Some(claim.unwrap_or_else(|why| panic!("{text}: {why}")))
}

fn is_unstable(claim: &certqe_check::Claim, a: &str) -> Option<bool> {
    evaluate(claim, &[("a", a)]).unwrap()
}

#[test]
fn the_shortest_waves_may_decide() {
    let heat = by_waves("exists s, c. c^2 + s^2 = 1 and (1 - 2*a*(1 - c))^2 > 1").unwrap();
    let values = ["-1/9", "1/9", "4/9", "5/9"].map(|a| is_unstable(&heat, a));
    assert_eq!(values, [true, false, false, true].map(Some));
}

/// For MacCormack's scheme with the Courant numbers `a` and `b`.
fn takes_a_multiplier(b: &str) -> bool {
    let text = format!(
        "b := {b}; S := a*s + b*t; U := a*(1 - c); V := b*(1 - d); \
         exists c, s, d, t. c^2 + s^2 = 1 and d^2 + t^2 = 1 and \
         ((1 - (S^2 + (U + V)^2)/2)^2 + S^2)*((1 - (S^2 + (U - V)^2)/2)^2 + S^2) > 1"
    );
    let (mut solver, mut waves) = posed(&Problem::from_text(&text).unwrap()).unwrap();
    let budget = &mut Budget::unlimited(&solver.cancel);
    let (_, stable) = waves.necessary(&mut solver, Formula::TRUE, budget).unwrap();
    let plan = waves.search(&mut solver, stable, budget).plan().unwrap().unwrap();
    plan.multipliers.iter().any(|multiplier| !multiplier.is_one())
}

#[test]
fn a_multiplier_is_needed_only_towards_a_cusp() {
    assert_eq!(["2*a", "a/5000"].map(takes_a_multiplier), [false, true]);
}

#[test]
fn waves_in_between_are_not_overlooked() {
    let text = "exists c, s. c^2 + s^2 = 1 and (1 - c)*(a*s^2 - 1) > 0";
    assert!(by_waves(text).is_none());
}

#[test]
fn other_blocks_are_left_alone() {
    for body in ["c^2 + s^2 = 2 and a*s^2 > 0", "c^2 + s^2 = 1 and a*c + s > 3"] {
        assert!(by_waves(&format!("exists c, s. {body}")).is_none());
    }
    assert!(by_waves("exists c, s. c^2 + s^2 = 1 and a*(c^2 + s^2 - 1) > 0").is_none());
}

#[test]
fn random_schemes_agree_with_the_projection() {
    fn property(picks: (u8, u8, u8, u8, u8)) -> TestResult {
        let scalars = ["1", "2", "a", "(-a)", "a^2", "(a/2)", "(1 - a)"];
        let [p, q, r, u, v] =
            <[u8; 5]>::from(picks).map(|n| scalars[usize::from(n) % scalars.len()]);
        let text = format!(
            "exists c, s, d, t. c^2 + s^2 = 1 and d^2 + t^2 = 1 \
             and ({p}*s + {q}*t)^2 + {r}*(1 - c)*(1 - d) > {u}*(1 - c) + {v}*(1 - d)"
        );
        let Some(claim) = by_waves(&text) else { return TestResult::discard() };
        let options = Options { method: Method::Vqe, generic: true, ..Options::default() };
        let other = eliminate(&Problem::from_text(&text).unwrap(), &options).unwrap();
        let other = other.certificate().check().unwrap();
        let agree = |n: i32| {
            let [one, two] = [&claim, &other].map(|claim| is_unstable(claim, &format!("{n}/17")));
            one.zip(two).is_none_or(|(one, two)| one == two)
        };
        (-40..40).step_by(3).all(agree).into()
    }
    let generator = Gen::from_size_and_seed(10, 1);
    QuickCheck::new().rng(generator).tests(12).quickcheck(property as fn(_) -> _);
}
