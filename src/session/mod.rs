//! An SMT-LIB session: the response to each command.
//!
//! What a script means is the checker's business, so that `certqe-check --problem` reads the same.

mod settings;
mod values;

use std::time::Duration;

use certqe_check::smtlib::{Query, Script, Sexp, Token};
use certqe_check::{Certificate, Kind, ReadError};

pub use self::settings::{Channel, Settings};
use self::values::Valuation;
use crate::syntax::read::without_roots;
use crate::{Error, Format, Options, Problem, Solution};

/// What a command is answered with.
pub enum Response {
    /// Printed only under `:print-success`.
    Success,
    Text(String),
    /// The result of a command that solves. `Session::certificate` then has its proof.
    Solved(String),
    /// A command that solves has given up, for this reason.
    Unknown(String),
    Exit,
}

/// Why a command has had no effect.
pub enum Failure {
    /// It cannot be read, or is outside real arithmetic.
    Input(ReadError),
    /// It asks for what is not there, such as a model after `unsat`.
    Unavailable(ReadError),
    /// The checker has rejected the solver's proof.
    Rejected(Error),
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Failure {
        Failure::Input(error)
    }
}

/// The result of the last command that solved, while the assertions stay the same.
enum Last {
    Nothing,
    Solved(Box<Solution>, Option<Box<Valuation>>),
    Unknown(&'static str),
}

pub struct Session {
    pub settings: Settings,
    script: Script,
    pub options: Options,
    /// Whether the session goes on after bad input.
    continues: bool,
    last: Last,
    levels: usize,
    /// The level of the first command in force that was refused as outside real arithmetic.
    refused: Option<usize>,
    solving: Duration,
    checking: Duration,
}

impl Session {
    pub fn new(options: Options, continues: bool) -> Session {
        Session {
            settings: Settings::default(),
            script: Script::default(),
            options,
            continues,
            last: Last::Nothing,
            levels: 0,
            refused: None,
            solving: Duration::ZERO,
            checking: Duration::ZERO,
        }
    }

    pub fn certificate(&self) -> Option<&Certificate> {
        match &self.last {
            Last::Solved(solution, _) => Some(solution.certificate()),
            _ => None,
        }
    }

    pub fn execute(&mut self, command: &Sexp) -> Result<Response, Failure> {
        let query = self.query(command)?;
        let (head, arguments) = command.list()?.split_first().expect("the script has read it");
        match (query, head.symbol()?) {
            (Query::Decide(statement), _) => {
                self.check_sat(Problem::posed(&self.script, statement))
            }
            (Query::Eliminate(_), "apply") if !arguments.iter().any(names_elimination) => {
                Ok(unsupported())
            }
            (Query::Eliminate(statement), name) => {
                let problem = Problem::posed(&self.script, statement);
                let show = |solution: &Solution| match (name, solution.formula(Format::Smt2)) {
                    ("apply", answer) => goal(&answer),
                    (_, answer) => answer,
                };
                self.conclude(crate::eliminate(&problem, &self.limited()), show)
            }
            (Query::Changed, name) => {
                self.follow(name, arguments);
                Ok(Response::Success)
            }
            (Query::Other, _) => self.inspect(head, arguments),
        }
    }

    /// Reads a command, and notes if it states something outside real arithmetic.
    fn query(&mut self, command: &Sexp) -> Result<Query, ReadError> {
        let query = self.script.execute(&*without_roots(&self.script, command)?);
        let name = command.list().ok().and_then(|items| items.first()?.word()).unwrap_or_default();
        let states = ["assert", "declare-", "define-"].iter().any(|start| name.starts_with(start));
        if states && query.as_ref().is_err_and(|error| error.message.contains("not supported")) {
            self.refused.get_or_insert(self.levels);
        }
        query
    }

    /// Keeps up with a change of the assertions.
    fn follow(&mut self, name: &str, arguments: &[Sexp]) {
        let count = || arguments.first().and_then(|n| n.word()?.parse().ok()).unwrap_or(1);
        self.last = Last::Nothing;
        match name {
            "push" => self.levels += count(),
            "pop" => {
                self.levels -= count();
                self.refused = self.refused.filter(|&level| level <= self.levels);
            }
            "reset-assertions" => (self.levels, self.refused) = (0, None),
            "reset" => (self.levels, self.refused, self.settings) = Default::default(),
            _ => {}
        }
    }

    /// A script may lower the time limit of the command line, but not lift it.
    fn limited(&self) -> Options {
        let timeout = self.options.timeout.into_iter().chain(self.settings.timeout()).min();
        Options { timeout, ..self.options.clone() }
    }

    fn check_sat(&mut self, problem: Problem) -> Result<Response, Failure> {
        let result = crate::decide(&problem, &self.limited()).and_then(|solution| {
            // Fewer assertions than the client meant may well have a model.
            match (solution.kind(), self.refused) {
                (Kind::Sat, Some(_)) => {
                    Err(Error::GaveUp("part of the problem was refused".into()))
                }
                _ => Ok(solution),
            }
        });
        self.conclude(result, |solution| solution.kind().name().to_string())
    }

    fn conclude(
        &mut self,
        result: Result<Solution, Error>,
        show: impl Fn(&Solution) -> String,
    ) -> Result<Response, Failure> {
        self.last = Last::Nothing;
        match result {
            Ok(solution) => {
                self.solving += solution.solving_time();
                self.checking += solution.checking_time().unwrap_or_default();
                let note = if solution.checking_time().is_some() { "" } else { "\n; not checked" };
                let text = show(&solution) + note;
                self.last = Last::Solved(Box::new(solution), None);
                Ok(Response::Solved(text))
            }
            Err(error @ Error::Rejected(..)) => Err(Failure::Rejected(error)),
            Err(error) => {
                self.last = Last::Unknown(match error {
                    Error::Timeout => "timeout",
                    Error::OutOfMemory => "memout",
                    _ => "incomplete",
                });
                Ok(Response::Unknown(error.to_string()))
            }
        }
    }

    /// The commands that have no bearing on any statement.
    fn inspect(&mut self, head: &Sexp, arguments: &[Sexp]) -> Result<Response, Failure> {
        let name = head.symbol()?;
        Ok(match (name, arguments) {
            ("exit", []) => Response::Exit,
            ("echo", [Sexp { token: Token::Text(text), .. }]) => Response::Text(string(text)),
            ("set-logic", [logic]) => logic.symbol().map(|_| Response::Success)?,
            ("set-info", [key, ..]) => keyword(key).map(|_| Response::Success)?,
            ("set-option", [key, value]) => match self.settings.set(keyword(key)?, value)? {
                true => Response::Success,
                false => unsupported(),
            },
            ("get-option", [key]) => {
                self.settings.get(keyword(key)?).map_or_else(unsupported, Response::Text)
            }
            ("get-info", [key]) => self.info(key)?,
            ("get-model", []) => Response::Text(self.valuation(head)?.model()),
            ("get-value", [terms]) if !terms.list()?.is_empty() => {
                let options = self.limited();
                Response::Text(self.valuation(head)?.values(terms.list()?, &options)?)
            }
            ("get-proof", []) => {
                let missing = || Failure::Unavailable(head.error("nothing has been proved"));
                let mut text = Vec::new();
                self.certificate().ok_or_else(missing)?.write(&mut text).expect("it is in memory");
                Response::Text(String::from_utf8_lossy(&text).into_owned())
            }
            (
                "exit" | "echo" | "set-logic" | "set-info" | "set-option" | "get-option"
                | "get-info" | "get-model" | "get-value" | "get-proof",
                _,
            ) => return Err(head.error(format!("`{name}` takes other arguments")).into()),
            _ if name.starts_with("get-") => unsupported(),
            _ => Response::Success,
        })
    }

    fn valuation(&mut self, at: &Sexp) -> Result<&mut Valuation, Failure> {
        match &mut self.last {
            Last::Solved(solution, valuation) if solution.kind() == Kind::Sat => Ok(valuation
                .get_or_insert_with(|| Box::new(Valuation::new(&self.script, &solution.model)))),
            _ => Err(Failure::Unavailable(at.error("there is a model only right after `sat`"))),
        }
    }

    fn info(&self, key: &Sexp) -> Result<Response, Failure> {
        let name = keyword(key)?;
        let value = match (name, &self.last) {
            (":name", _) => string("certqe"),
            (":version", _) => string(env!("CARGO_PKG_VERSION")),
            (":authors", _) => string("the certqe contributors"),
            (":error-behavior", _) if self.continues => "continued-execution".into(),
            (":error-behavior", _) => "immediate-exit".into(),
            (":assertion-stack-levels", _) => self.levels.to_string(),
            (":reason-unknown", Last::Unknown(reason)) => reason.to_string(),
            (":reason-unknown", _) => {
                return Err(Failure::Unavailable(key.error("the last result is not `unknown`")));
            }
            (":all-statistics", _) => {
                let [solving, checking] = [self.solving, self.checking].map(|t| t.as_secs_f64());
                let text = format!("(:solve-seconds {solving:.3} :check-seconds {checking:.3})");
                return Ok(Response::Text(text));
            }
            _ => return Ok(unsupported()),
        };
        Ok(Response::Text(format!("({name} {value})")))
    }
}

fn unsupported() -> Response {
    Response::Text("unsupported".into())
}

/// A text as an SMT-LIB string.
pub fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

fn keyword(key: &Sexp) -> Result<&str, ReadError> {
    key.word().filter(|word| word.starts_with(':')).ok_or_else(|| key.error("expected a keyword"))
}

/// Whether one of z3's tactics is, or has in it, an elimination of quantifiers.
fn names_elimination(tactic: &Sexp) -> bool {
    match &tactic.token {
        Token::List(parts) => parts.iter().any(names_elimination),
        _ => matches!(tactic.word(), Some("qe" | "qe2" | "qe-light" | "qe_rec")),
    }
}

/// An answer as z3 prints the result of a tactic. The goal `true` has no formulas.
fn goal(answer: &str) -> String {
    let formulas = if answer == "true" { String::new() } else { format!("  {answer}\n") };
    format!("(goals\n(goal\n{formulas}  :precision precise :depth 1)\n)")
}
