//! Random sessions: after `sat`, each assertion and assumption is true in the model.

mod scripts;
mod terms;

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use certqe_check::smtlib::{Sexp, sexps};
use quickcheck::{Gen, QuickCheck, TestResult};

use self::scripts::{Expected, Script};
use self::terms::{Model, Number, Term};
use crate::certqe_in;

/// The formulas that have been found true, and the divisions by zero that have had a value.
static HELD: AtomicUsize = AtomicUsize::new(0);
static BY_ZERO: AtomicUsize = AtomicUsize::new(0);

/// `None` for an irrational number.
fn number(value: &Sexp) -> Option<Number> {
    let is_rational = value.descendants().all(|part| part.word() != Some("root-of-with-interval"));
    is_rational.then(|| Model::default().value(&Term::of(value)))
}

/// The value in a response to `get-value` with one term.
fn only_value(response: &Sexp) -> Option<Number> {
    number(&response.list().unwrap()[0].list().unwrap()[1])
}

/// The rational model that is in force, if any, and whether the last result was `sat`.
#[derive(Default)]
struct Client {
    is_sat: bool,
    model: Option<Model>,
}

impl Client {
    fn accepts(&mut self, expected: &Expected, response: &Sexp) -> bool {
        let is_error = matches!(response.command(), Ok(("error", _)));
        match (expected, &mut self.model) {
            (Expected::Success, _) => response.word() == Some("success"),
            (Expected::Error, _) => is_error,
            (Expected::Result { has_refusal }, _) => {
                *self = Client { is_sat: response.word() == Some("sat"), model: None };
                let other = if *has_refusal { "unknown" } else { "sat" };
                response.word() == Some("unsat") || response.word() == Some(other)
            }
            _ if is_error || !self.is_sat => is_error && !self.is_sat,
            (Expected::Model(declared), _) => {
                let entries = response.list().unwrap().iter().map(|entry| entry.list().unwrap());
                let (names, values): (Vec<String>, Vec<_>) = entries
                    .map(|entry| (entry[1].symbol().unwrap().into(), number(&entry[4])))
                    .unzip();
                let constants =
                    names.iter().cloned().zip(values).map(|(name, value)| Some((name, value?)));
                let constants = constants.collect::<Option<_>>();
                self.model = constants.map(|constants| Model { constants, ..Model::default() });
                names == *declared
            }
            (_, None) => true,
            (Expected::Quotient(quotient), Some(model)) => {
                let Some(value) = only_value(response) else { return self.model.take().is_some() };
                if model.value(&quotient.1[1]).is_zero() {
                    BY_ZERO.fetch_add(1, Relaxed);
                    model.by_zero.entry(model.value(&quotient.1[0])).or_insert(value.clone());
                }
                model.value(quotient) == value
            }
            (Expected::Value { term, must_hold }, Some(model)) => {
                HELD.fetch_add(usize::from(*must_hold), Relaxed);
                let value = model.value(term);
                (!must_hold || value == Number::truth(true)) && only_value(response) == Some(value)
            }
        }
    }
}

fn walk(Script(commands): Script) -> TestResult {
    let text: Vec<&str> = commands.iter().map(|(command, _)| command.as_str()).collect();
    let output = certqe_in(Path::new("."), &["smt", "--threads", "1"], text.join("\n"));
    let responses: Vec<Sexp> = sexps(output.out.bytes()).map(Result::unwrap).collect();
    assert_eq!(responses.len(), commands.len(), "{output:?}");
    let mut client = Client::default();
    for (place, ((_, expected), response)) in commands.iter().zip(&responses).enumerate() {
        if !client.accepts(expected, response) {
            let line = output.out.lines().nth(response.position.line - 1).unwrap();
            return TestResult::error(format!("{}\ngave {line}", text[..=place].join("\n")));
        }
    }
    TestResult::passed()
}

#[test]
fn a_model_makes_each_assertion_and_assumption_true() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().unwrap());
    let generator = Gen::from_size_and_seed(256, setting("CERTQE_SEED", 1));
    QuickCheck::new().rng(generator).tests(60).quickcheck(walk as fn(_) -> _);
    assert!(HELD.load(Relaxed) >= 50 && BY_ZERO.load(Relaxed) >= 10, "{HELD:?}, {BY_ZERO:?}");
}
