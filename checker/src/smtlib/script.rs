//! Reads commands, and keeps the declarations and assertions that are in force.

use std::collections::HashMap;
use std::sync::Arc;

use super::operators::Quotient;
use super::term::{Definition, is_boolean};
use super::{Read, Sexp};
use crate::arithmetic::Var;
use crate::language::Quantifier::{self, Exists, Forall};
use crate::language::terms::Bounds;
use crate::language::{Arena, Connective, Formula, Statement, Variable};
use crate::limits::MAX_NESTING;

const GLOBAL: [&str; 2] = [":global-declarations", ":global-decls"];

/// What a command asks about.
pub enum Query {
    /// Whether the statement is satisfiable.
    Decide(Statement),
    /// For an equivalent without quantifiers.
    Eliminate(Statement),
    /// The command has changed the declarations or the assertions.
    Changed,
    /// The command has no bearing on any statement.
    Other,
}

/// What a `pop` takes back, unless declarations are global.
#[derive(Clone, Default)]
pub struct Declared {
    /// Each with the number of definitions before it.
    pub definitions: HashMap<String, (usize, Definition)>,
    pub(super) constants: Vec<Var>,
    pub(super) quotients: Vec<Quotient>,
    /// The divisors that may be zero.
    pub divisors: Vec<Sexp>,
}

#[derive(Clone, Default)]
pub struct Script {
    pub arena: Arena,
    pub variables: Vec<Variable>,
    pub declared: Declared,
    /// The subterms read so far in the current term.
    pub(super) expanded: usize,
    assertions: Vec<Bounds>,
    /// At each `push`: the declarations, and the number of assertions.
    levels: Vec<Arc<(Declared, usize)>>,
    global: bool,
}

impl Script {
    pub fn execute(&mut self, command: &Sexp) -> Read<Query> {
        let empty = || command.error("expected a command");
        let (head, arguments) = command.list()?.split_first().ok_or_else(empty)?;
        Ok(match (head.symbol()?, arguments) {
            ("check-sat", []) | ("check-sat-using", _) => self.decision(&[])?,
            ("check-sat-assuming", [terms]) => self.decision(terms.list()?)?,
            ("apply", _) => Query::Eliminate(self.elimination()),
            ("get-qe", [term]) => {
                let formula = self.formula(term)?;
                Query::Eliminate(self.statement(&[formula], Forall))
            }
            ("set-option", [key, value]) if key.word().is_some_and(|key| GLOBAL.contains(&key)) => {
                self.global = value.word() == Some("true");
                Query::Other
            }
            ("set-logic" | "set-info" | "set-option" | "echo" | "exit", _) => Query::Other,
            (name, _) if name.starts_with("get-") && name != "get-qe" => Query::Other,
            _ => self.change(command, head, arguments).map(|()| Query::Changed)?,
        })
    }

    fn change(&mut self, command: &Sexp, head: &Sexp, arguments: &[Sexp]) -> Read<()> {
        match (head.symbol()?, arguments) {
            ("assert", [term]) => self.formula(term).map(|bounds| self.assertions.push(bounds))?,
            ("declare-fun", [_, sorts, _]) if !sorts.list()?.is_empty() => {
                return Err(sorts.error("uninterpreted functions are not supported"));
            }
            ("declare-const", [name, sort]) | ("declare-fun", [name, _, sort]) => {
                let (var, value) = self.fresh(name.symbol()?, sort)?;
                self.define(name, Definition::Constant(value))?;
                self.declared.constants.push(var);
            }
            ("define-fun", [name, parameters, sort, body]) if !parameters.list()?.is_empty() => {
                parameters.bindings()?.iter().try_for_each(|pair| is_boolean(pair.1).map(drop))?;
                let function = Arc::new([parameters, sort, body].map(Sexp::clone));
                self.define(name, Definition::Function(function))?;
            }
            ("define-const", [name, sort, body]) | ("define-fun", [name, _, sort, body]) => {
                let value = self.closed_term(body)?.of_sort(sort)?;
                self.define(name, Definition::Constant(value))?;
            }
            ("push", [] | [_]) => {
                let level = Arc::new((self.declared.clone(), self.assertions.len()));
                self.levels.extend(vec![level; levels(arguments)?]);
            }
            ("pop", [] | [_]) => {
                let too_many = || command.error("more levels are popped than were pushed");
                let kept =
                    self.levels.len().checked_sub(levels(arguments)?).ok_or_else(too_many)?;
                self.levels.split_off(kept).first().inspect(|level| self.restore(level));
            }
            (name @ ("reset" | "reset-assertions"), []) => {
                (self.levels, self.global) = (Vec::new(), self.global && name != "reset");
                self.restore(&Default::default());
            }
            // Provers declare sorts that they never use. A use is refused.
            ("declare-sort" | "declare-datatypes", _) if is_enumeration(command, 0) => {}
            (name, _) => return Err(head.error(format!("`{name}` is not supported in this form"))),
        }
        Ok(())
    }

    fn restore(&mut self, (declared, assertions): &(Declared, usize)) {
        self.assertions.truncate(*assertions);
        if !self.global {
            self.declared = declared.clone();
        }
    }

    pub(super) fn define(&mut self, name: &Sexp, definition: Definition) -> Read<()> {
        let (symbol, definitions) = (name.symbol()?, &mut self.declared.definitions);
        if definitions.contains_key(symbol) || ["true", "false"].contains(&symbol) {
            return Err(name.error(format!("`{symbol}` is already declared")));
        }
        definitions.insert(symbol.to_string(), (definitions.len(), definition));
        Ok(())
    }

    pub fn formula(&mut self, term: &Sexp) -> Read<Bounds> {
        self.closed_term(term)?.bool()
    }

    /// The conjunction of the assertions, as a problem of quantifier elimination.
    pub fn elimination(&mut self) -> Statement {
        self.statement(&self.assertions.clone(), Forall)
    }

    fn decision(&mut self, extra: &[Sexp]) -> Read<Query> {
        let extra: Read<Vec<Bounds>> = extra.iter().map(|term| self.formula(term)).collect();
        Ok(Query::Decide(self.statement(&[extra?, self.assertions.clone()].concat(), Exists)))
    }

    /// A model may choose the hidden constants, but an answer must be right for all of them.
    fn statement(&mut self, conjuncts: &[Bounds], choice: Quantifier) -> Statement {
        let (arena, Declared { constants, quotients, .. }) = (&mut self.arena, &self.declared);
        let problem = Bounds::junction(arena, Connective::And, conjuncts);
        let hidden: Vec<Var> = quotients.iter().map(|quotient| quotient.var).collect();
        let lawful = arena.and(quotients.iter().map(|quotient| quotient.congruence));
        let lower = match (choice, arena.not(lawful)) {
            (Exists, _) => arena.and([lawful, problem.lower]),
            (Forall, unlawful) => arena.or([unlawful, problem.lower]),
        };
        let upper = arena.and([lawful, problem.upper]);
        let (lower, upper) = (arena.quantify(choice, &hidden, lower), arena.exists(&hidden, upper));
        let (variables, free) = (self.variables.clone(), constants.clone());
        Statement { variables, free, lower, upper, assumption: Formula::TRUE }
    }
}

fn levels(arguments: &[Sexp]) -> Read<usize> {
    let Some(count) = arguments.first() else { return Ok(1) };
    let levels = count.word().and_then(|word| word.parse().ok()).filter(|&n| n <= MAX_NESTING);
    levels.ok_or_else(|| count.error("expected a number of levels"))
}

/// No constructor is nested deeply enough to take arguments, and none looks like a literal.
fn is_enumeration(sexp: &Sexp, depth: usize) -> bool {
    let literal = |name: &str| name.starts_with('-') || name == "true" || name == "false";
    let Ok(items) = sexp.list() else { return !sexp.symbol().is_ok_and(literal) };
    depth < 4 && items.iter().all(|item| is_enumeration(item, depth + 1))
}
