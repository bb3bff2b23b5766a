//! The conditions on signatures in a compact answer, at one point and with a proof.

use std::collections::BTreeSet;

use certqe_check::Kind;
use certqe_check::arithmetic::{Poly, Rational, Signs, Var};
use certqe_check::language::{Arena, Connective, Formula, Node, Variable};

use crate::driver::{decide, solve};
use crate::options::Options;
use crate::problem::Problem;

/// An answer holds such a condition as a block `exists unknowns. equations`, which implies the
/// problem. This is whether the block has a real solution, if the checker accepts a proof of that or
/// of the contrary. A signature that is lifted from primes would be quicker, but only likely.
pub fn has_solution(arena: &Arena, block: Formula, point: &[(Var, Rational)]) -> Option<bool> {
    let Node::Quantified(_, _, body) = arena.node(block) else { return None };
    let atoms = arena.operands(Connective::And, body).iter();
    let at_point =
        |poly: &Poly| point.iter().fold(poly.clone(), |p, (var, x)| p.substitute(*var, x));
    let polys = atoms.filter_map(|&atom| arena.node(atom).poly());
    let system = system(polys.map(|poly| at_point(arena.poly(poly))).collect());
    let options = Options::default();
    match system.statement.lower {
        Formula::TRUE => Some(true),
        Formula::FALSE => Some(false),
        _ => match solve(&system, &options) {
            Ok(points) => Some(points.iter().len() > 0),
            // At special points there may be infinitely many complex solutions.
            Err(_) => decide(&system, &options).ok().map(|solution| solution.kind() == Kind::Sat),
        },
    }
}

/// The problem that the polynomials vanish, with all their variables free.
fn system(polys: Vec<Poly>) -> Problem {
    let unknowns = Vec::from_iter(BTreeSet::from_iter(polys.iter().flat_map(Poly::variables)));
    let number = |var| unknowns.partition_point(|&other| other < var) as Var;
    let mut arena = Arena::default();
    let equations = Vec::from_iter(polys.iter().map(|p| arena.atom(p.rename(number), Signs::Eq)));
    let formula = arena.and(equations);
    let free = Vec::from_iter(0..unknowns.len() as Var);
    let variables = free.iter().map(|var| Variable::Real(format!("y{var}"))).collect();
    Problem::plain(arena, variables, free, formula)
}
