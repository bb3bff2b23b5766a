//! The statements and quantifiers of the text syntax.

use std::collections::BTreeMap;

use certqe_check::ReadError;
use certqe_check::arithmetic::Signs;
use certqe_check::language::Quantifier;
use certqe_check::smtlib::Sexp;

use super::expression::FUNCTIONS;
use super::lexer::tokens;
use super::token::{Gap, Kind};
use super::{Level, Parser, START, Translation};
use crate::syntax::Syntax;
use crate::syntax::translate::Term;
use crate::syntax::translate::script::{self, Constant};
use crate::syntax::translate::sexp::{call, quantify};

pub fn translate(text: &str) -> Result<Translation, ReadError> {
    let mut parser = Parser::new(Syntax::Text, tokens(text, START, Syntax::Text)?);
    parser.check_exponents(&[])?;
    let formula = parser.document()?;
    parser.check_joined_names()?;
    Ok(parser.finish(vec![formula]))
}

/// A formula about the free variables of a problem, each given with whether it is Boolean.
pub fn assumption(text: &str, free: &[(&str, bool)]) -> Result<Sexp, ReadError> {
    let mut parser = Parser::new(Syntax::Text, tokens(text, START, Syntax::Text)?);
    parser.check_exponents(&Vec::from_iter(free.iter().map(|pair| pair.0)))?;
    parser.evident.extend(free.iter().map(|pair| pair.0.to_string()));
    parser.booleans.extend(free.iter().filter(|pair| pair.1).map(|pair| pair.0.to_string()));
    let formula = parser.document()?;
    let used = script::constants(std::slice::from_ref(&formula));
    match used.iter().find(|constant| free.iter().all(|pair| pair.0 != constant.name)) {
        Some(Constant { name, at, .. }) => {
            Err(at.error(format!("`{name}` is not a free variable of the problem")))
        }
        None => Ok(formula),
    }
}

impl Parser {
    fn document(&mut self) -> Result<Sexp, ReadError> {
        while self.declaration()? {
            let ended = self.take_mark(';') || self.take_words(&["in"]);
            if !ended && self.ahead(0).gap != Gap::Line {
                return Err(self.unexpected("an operator, `;` or a new line"));
            }
        }
        let formula = self.formula(Level::Iff)?;
        if (self.take_mark('.') || self.take_mark(';')) && *self.peek() != Kind::End {
            return Err(self.at().error("the formula has ended: join several by `and`"));
        }
        self.expect(&Kind::End, "an operator, or the end")?;
        Ok(formula)
    }

    /// `NAME := ...`, `let NAME = ...` or `bool NAME, ...`, if one comes next.
    fn declaration(&mut self) -> Result<bool, ReadError> {
        let names_one = self.ahead(1).kind.name().is_some();
        if names_one && self.take_words(&["bool"]) {
            loop {
                let (name, at) = self.name("a name")?;
                if self.variables.contains(&name) || self.definitions.contains_key(&name) {
                    return Err(at.error(format!("`{name}` is already in use")));
                }
                self.booleans.insert(name);
                if !self.take_mark(',') {
                    return Ok(true);
                }
            }
        }
        if !(names_one && self.take_words(&["let"]) || self.ahead(1).kind == Kind::Define) {
            return Ok(false);
        }
        let (name, at) = self.name("a name")?;
        if !self.take(&Kind::Relation(Signs::Eq)) {
            self.expect(&Kind::Define, "`=` or `:=`")?;
        }
        if self.definitions.contains_key(&name) {
            return Err(at.error(format!("`{name}` is already defined")));
        }
        let value = self.expression(Level::Iff)?;
        self.define(name, at, value)?;
        Ok(true)
    }

    fn binder(&mut self) -> Option<Quantifier> {
        if self.is_word(0, "there") && self.ahead(1).kind == Kind::Binder(Quantifier::Exists) {
            self.next();
        }
        if let &Kind::Binder(quantifier) = self.peek() {
            self.next();
            return Some(quantifier);
        }
        self.take_words(&["for", "all"]).then_some(Quantifier::Forall)
    }

    /// Whether the word at this distance is one that ends a list of variables.
    fn ends_variables(&self, distance: usize) -> bool {
        let pair = |a, b| self.is_word(distance, a) && self.is_word(distance + 1, b);
        let called = self.ahead(distance + 1).kind == Kind::Mark('(');
        let name = self.ahead(distance).kind.name();
        name.is_some_and(|name| self.definitions.contains_key(name) || self.booleans.contains(name))
            || called && FUNCTIONS.iter().any(|function| self.is_word(distance, function))
            || pair("such", "that")
            || pair("for", "all")
            || self.is_word(distance, "there")
            || self.is_word(distance, "in") && self.ahead(distance + 1).kind.name().is_some()
    }

    /// How many names a binder has, and whether only a bracket shows where they end.
    fn count_variables(&self) -> Result<(usize, bool), ReadError> {
        let is_comma = |i: usize| self.ahead(i).kind == Kind::Mark(',');
        let is_name = |i: usize| self.ahead(i).kind.name().is_some() && !self.ends_variables(i);
        let length = (0..).take_while(|&i| is_name(i) || is_comma(i)).count();
        let names = |end: usize| (0..end).filter(|&i| is_name(i)).count();
        let last_comma = (0..length).rfind(|&i| is_comma(i));
        let repeats = length > 1 && self.ahead(0).kind == self.ahead(1).kind;
        // In `∃x, y - 1 < x` the body starts at `y`, but in `∃x, y -x < y` it may not.
        let signed = matches!(self.ahead(length).kind, Kind::Mark('-' | '+' | '|' | '√'))
            && self.ahead(length).gap > Gap::None
            && self.ahead(length + 1).gap == Gap::None;
        match (&self.ahead(length).kind, last_comma) {
            _ if !is_name(0) => Err(self.unexpected("the names of variables, then `.`")),
            (Kind::Mark('.' | ':' | '∈') | Kind::Binder(_) | Kind::Name(_), _) => {
                Ok((names(length), false))
            }
            _ if length == 1 || repeats => Ok((1, false)),
            (_, Some(comma)) if comma + 1 == length => Ok((names(length), false)),
            (Kind::Mark('(' | '[' | '{'), _) => Ok((names(length), true)),
            (_, Some(comma)) if comma + 2 == length && !signed => Ok((names(comma), false)),
            _ => Err(self.at().error("it is unclear where the variables end: put `.` after them")),
        }
    }

    /// How many names there are in `(∃x, y)`, if that comes next.
    fn enclosed_variables(&self) -> Option<usize> {
        if *self.peek() != Kind::Mark('(') || !matches!(self.ahead(1).kind, Kind::Binder(_)) {
            return None;
        }
        let is_name = |&i: &usize| self.ahead(i).kind.name().is_some();
        let end = (2..).find(|i| !is_name(i) && self.ahead(*i).kind != Kind::Mark(','))?;
        let listed = end > 2 && !(2..end).any(|i| self.ends_variables(i));
        (listed && self.ahead(end).kind == Kind::Mark(')'))
            .then(|| (2..end).filter(is_name).count())
    }

    pub(super) fn text_quantifier(&mut self) -> Result<Option<Sexp>, ReadError> {
        let at = self.at();
        let enclosed = self.enclosed_variables();
        self.cursor += usize::from(enclosed.is_some());
        let Some(quantifier) = self.binder() else { return Ok(None) };
        if *self.peek() == Kind::Not && self.ahead(0).gap == Gap::None {
            return Err(at.error(
                "unique existence is not supported: write it out, or use QEPCAD's `(X1 x)`",
            ));
        }
        let (count, by_bracket) = match enclosed {
            Some(count) => (count, false),
            None => self.count_variables()?,
        };
        let mut variables: Vec<Sexp> = Vec::new();
        for _ in 0..count {
            self.take_mark(',');
            variables.push(self.bound_variable()?);
        }
        if enclosed.is_some() {
            self.expect(&Kind::Mark(')'), "`)`")?;
        }
        let condition = self.range(&variables)?;
        let separated = ['.', ':', ','].into_iter().any(|mark| self.take_mark(mark))
            || self.take_words(&["such", "that"]);
        let mut body = if separated || !matches!(self.peek(), Kind::Mark('(' | '[' | '{')) {
            self.formula(Level::Iff)?
        } else {
            // Logicians end the scope at the bracket, and provers as late as they can.
            let body = if by_bracket { self.operand()? } else { self.expression(Level::Relation)? };
            if self.binding(&body).is_some() {
                return Err(at.error(
                    "it is unclear how far this quantifier reaches: put `.` after its variables, or brackets around it",
                ));
            }
            body.formula(at)?
        };
        if let Some(condition) = condition {
            let head = if quantifier == Quantifier::Exists { "and" } else { "=>" };
            body = call(at, head, [condition, body]);
        }
        Ok(Some(quantify(at, quantifier, &variables, body)))
    }

    /// What follows the variables in `forall x > 0` or `exists x in R`.
    fn range(&mut self, variables: &[Sexp]) -> Result<Option<Sexp>, ReadError> {
        if self.take_mark('∈') || self.take_words(&["in"]) {
            if !["ℝ", "r", "real", "reals"].iter().any(|set| self.take_words(&[set])) {
                return Err(self.at().error("variables range over the reals: `ℝ` or `R`"));
            }
        } else if let (&Kind::Relation(signs), [variable]) = (self.peek(), variables) {
            let at = self.next().at;
            self.in_bound = true;
            let bound = self.term(Level::Sum)?;
            self.in_bound = false;
            let variable = Term::variable(variable.clone());
            return self.builder.compare(at, variable, signs, bound).map(Some);
        }
        Ok(None)
    }

    /// `ax` is one name. That is surely a slip if it leaves a bound `x` unused, and may be one
    /// if `x` is bound, or `a` and `x` are both variables.
    fn check_joined_names(&mut self) -> Result<(), ReadError> {
        let mut uses = BTreeMap::new();
        for token in &self.tokens {
            if let Kind::Name(name) = &token.kind {
                uses.entry(name.as_str()).or_insert(token.at);
            }
        }
        let is_joined = |name: &str| {
            (2..=3).contains(&name.chars().count()) && name.chars().all(char::is_alphabetic)
        };
        for (&name, &at) in uses.iter().filter(|pair| is_joined(pair.0)) {
            let letters: Vec<String> = name.chars().map(String::from).collect();
            let is_idle = |letter: &&String| {
                self.bound.contains(*letter) && !self.variables.contains(*letter)
            };
            let advice = format!("`{name}` is one name; a product is `{}`", letters.join("*"));
            match letters.iter().find(is_idle) {
                _ if !self.variables.contains(name) => {}
                Some(idle) => {
                    return Err(at.error(format!("`{idle}` is bound but never used. {advice}")));
                }
                None if letters.iter().all(|letter| self.variables.contains(letter))
                    || !self.bound.contains(name)
                        && letters.last().is_some_and(|last| self.bound.contains(last)) =>
                {
                    self.notes.push(advice);
                }
                None => {}
            }
        }
        Ok(())
    }
}
