//! What a query is given does not grow with the session.

use certqe_check::arithmetic::{Poly, Signs};
use certqe_check::smtlib::{Query, sexps};

use super::Session;
use crate::Options;

/// The variables, polynomials and formulas that the solver would get for each query. Nothing is solved.
fn sizes(start: &str, round: impl Fn(usize) -> String, rounds: usize) -> Vec<[usize; 3]> {
    let script = start.to_string() + &(1..=rounds).map(round).collect::<String>();
    let mut session = Session::new(Options::default(), false);
    let mut sizes = Vec::new();
    for command in sexps(script.bytes()).map(Result::unwrap) {
        match session.script.execute(&command).unwrap() {
            Query::Decide(statement) | Query::Eliminate(statement) => {
                let mut problem = session.problem(statement);
                // A new entry takes the next number, and so tells how many there are.
                let polys = problem.arena.intern(Poly::variable(1000)).0;
                let formulas = problem.arena.atom(Poly::variable(1000), Signs::Eq).0;
                sizes.push([problem.statement.variables.len(), polys as usize, formulas as usize]);
            }
            _ => session.follow(command.command().unwrap().0),
        }
    }
    sizes
}

#[test]
fn the_last_of_many_queries_is_as_small_as_the_second() {
    let declare = "(declare-const x Real) (assert (> x 0))";
    let global = format!("(set-option :global-declarations true) {declare}");
    for (start, round) in [
        (declare, "(push) (assert (< (* x x) N)) (check-sat) (pop)"),
        (declare, "(push) (declare-const y Real) (assert (= (/ N y) x)) (check-sat) (pop)"),
        (declare, "(check-sat-assuming ((exists ((y Real)) (< N y x))))"),
        (declare, "(get-qe (exists ((y Real)) (< N y x)))"),
        (&global, "(push) (assert (forall ((y Real)) (< x (+ N (* y y))))) (check-sat) (pop)"),
        ("", "(declare-const x Real) (assert (> x N)) (check-sat) (reset)"),
        ("", "(declare-const x Real) (assert (> x N)) (apply qe) (reset-assertions)"),
    ] {
        let sizes = sizes(start, |n| round.replace('N', &n.to_string()), 600);
        assert_eq!((sizes.len(), sizes[599]), (600, sizes[1]), "{round}");
    }
}
