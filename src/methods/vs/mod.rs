//! Virtual substitution: chooses a variable and an elimination set, and takes one step.
//!
//! The substitution tables are the checker's own, since the result must match its derivation.

mod choice;
mod runner;

use certqe_check::arithmetic::{Signs, Var};
use certqe_check::format::{Step, TestPoints};
use certqe_check::language::{Arena, Formula, Quantifier};
use certqe_check::rules::substitution::{RootSpec, TestPoint, elimination_set, shifted};

use self::choice::Choice;
pub use self::choice::choose;
pub use self::runner::enlist;
use crate::algebra::budget::{Budget, Stop};
use crate::proof::{Proof, Rewrite};
use crate::simplify::Simplifier;
use crate::strategy::{Kind, Solver, Substitution};

/// Takes the best step of at most this kind on `exists vars. body`, if there is one.
pub fn substitute(
    solver: &mut Solver,
    (vars, body): (&[Var], Formula),
    most: Kind,
    budget: &mut Budget,
) -> Result<Option<Substitution>, Stop> {
    let Solver { proof, simplifier, .. } = solver;
    let Some(choice) = choose(proof, simplifier, vars, body, most) else { return Ok(None) };
    budget.spend(choice.work)?;
    let rewrite = step(proof, simplifier, vars, body, choice);
    Ok(Some(Substitution { rewrite, var: choice.var, determined_by: choice.determined_by(body) }))
}

fn step(
    proof: &mut Proof,
    simplifier: &mut Simplifier,
    vars: &[Var],
    body: Formula,
    choice: Choice,
) -> Rewrite {
    let Choice { var, .. } = choice;
    let inner = match choice.action {
        choice::Action::Substitute(TestPoints::Gauss(equation)) => {
            proof.substitute(var, body, TestPoints::Gauss(equation))
        }
        choice::Action::Substitute(points) => {
            let factored = simplifier.lower_degree(proof, body, var, choice.degree);
            let substituted = proof.substitute(var, factored.to, points);
            let factored = proof.quantify(Quantifier::Exists, &[var], factored);
            proof.chain(factored, substituted)
        }
        choice::Action::Shift(degree) => {
            let lowered =
                shifted(&mut proof.arena, var, body, degree).expect("the exponents are multiples");
            let [from, to] = [body, lowered].map(|side| proof.arena.exists(&[var], side));
            proof.log(from, to, Step::Shift { var, body, degree })
        }
    };
    proof.quantify(Quantifier::Exists, vars, inner)
}

/// Every test point of a variable, on both sides. Those that are real numbers come first.
pub fn test_points(arena: &mut Arena, var: Var, body: Formula) -> Vec<TestPoint> {
    let sides =
        [TestPoints::Lower, TestPoints::Upper].map(|side| elimination_set(arena, var, body, side));
    let mut points: Vec<TestPoint> = sides.into_iter().flatten().flat_map(|set| set.0).collect();
    points.sort_by_key(|point| match point {
        TestPoint::Near(_, root, side) => {
            (u8::from(*side != Signs::Eq), !matches!(root, RootSpec::Linear(_)))
        }
        TestPoint::Infinity(_) => (2, false),
    });
    points
}
