//! Redlog's input: REDUCE statements that assign formulas and call `rlqe`.

mod settings;

use certqe_check::arithmetic::Signs;
use certqe_check::language::Quantifier;
use certqe_check::smtlib::Sexp;
use certqe_check::{Position, ReadError};

use super::lexer::tokens;
use super::token::Kind;
use super::{Level, Parser, START, Translation, Value};
use crate::syntax::Syntax;
use crate::syntax::translate::script;
use crate::syntax::translate::sexp::{self, bind, join, quantify};

/// Calls that ask for an elimination.
const ELIMINATIONS: [&str; 8] =
    ["rlqe", "rlcad", "rlhqe", "rlqea", "rlgqe", "rlgcad", "rlghqe", "rlqeipo"];

/// Calls whose result is equivalent to their argument.
const REWRITINGS: [&str; 7] = ["rlsimpl", "rlpnf", "rlapnf", "rlnnf", "rldnf", "rlcnf", "rlgsn"];

/// Names that REDUCE gives a meaning, and that people use for variables all the same.
const CONSTANTS: [(&str, &str); 2] = [("i", "the imaginary unit"), ("e", "Euler's number")];

/// Parts of REDUCE as a programming language.
const PROGRAMS: [&str; 15] = [
    "for",
    "if",
    "while",
    "begin",
    "procedure",
    "let",
    "operator",
    "in",
    "lisp",
    "symbolic",
    "ws",
    "df",
    "nil",
    "resetreduce",
    "retry",
];

pub fn translate(text: &str) -> Result<Translation, ReadError> {
    let mut parser = Parser::new(Syntax::Redlog, tokens(text, START, Syntax::Redlog)?);
    parser.check_exponents(&[])?;
    let (mut posed, mut last_formula) = (Vec::new(), None);
    while *parser.peek() != Kind::End && !parser.is_one_of(&["end", "quit", "bye"]) {
        let line = parser.at().line;
        match (parser.statement()?, std::mem::take(&mut parser.posed)) {
            (Some(formula), true) => posed.push((formula, line)),
            (Some(formula), false) => last_formula = Some((formula, line)),
            (None, _) => {}
        }
        if *parser.peek() != Kind::End {
            parser.expect(&Kind::Mark(';'), "an operator, or `;`")?;
        }
    }
    let calls = posed.len();
    let (formula, line) = (posed.pop().or(last_formula))
        .ok_or_else(|| parser.at().error("there is no formula: expected `rlqe FORMULA;`"))?;
    if calls != 1 {
        parser
            .notes
            .push(format!("with {calls} calls of `rlqe`, the problem is that of line {line}"));
    }
    if parser.tokens[parser.cursor..]
        .iter()
        .skip(1)
        .any(|t| !matches!(t.kind, Kind::Mark(';') | Kind::End))
    {
        parser.notes.push(format!(
            "the text after `end`, `quit` or `bye` in line {} is passed over",
            parser.at().line
        ));
    }
    for (name, meaning) in CONSTANTS {
        if parser.variables.contains(name) {
            parser
                .notes
                .push(format!("`{name}` is read as a real variable; in REDUCE it is {meaning}"));
        }
    }
    Ok(parser.finish(vec![formula]))
}

impl Parser {
    fn is_one_of(&self, words: &[&str]) -> bool {
        words.iter().any(|word| self.is_word(0, word))
    }

    /// The formula that a statement states or assigns, if any.
    fn statement(&mut self) -> Result<Option<Sexp>, ReadError> {
        if self.ahead(1).kind == Kind::Define {
            let (name, at) = self.name("a name")?;
            self.next();
            let value = self.expression(Level::Iff)?;
            let formula = match &value {
                Value::Formula(formula) => Some(self.builder.copy(at, formula)?),
                Value::Term(_) => None,
            };
            self.define(name, at, value)?;
            return Ok(formula);
        } else if self.take_words(&["algebraic"]) {
            // That is the mode in which every statement is read.
            self.deepen()?;
            let formula = self.statement();
            self.depth -= 1;
            return formula;
        } else if !self.setting()? && !matches!(self.peek(), Kind::Mark(';') | Kind::End) {
            let at = self.at();
            let value = self.expression(Level::Iff)?;
            return Ok(value.formula(at).ok());
        }
        Ok(None)
    }

    /// A quantifier or one of Redlog's operators, if one comes next.
    pub(super) fn redlog_form(&mut self) -> Result<Option<Value>, ReadError> {
        let (at, called) = (self.at(), self.ahead(1).kind == Kind::Mark('('));
        let Kind::Name(name) = self.peek() else { return Ok(None) };
        let name = name.clone();
        let quantifier = if name.ends_with("ex") { Quantifier::Exists } else { Quantifier::Forall };
        let formula = match name.as_str() {
            "ex" | "all" if called => {
                self.cursor += 2;
                let variables = self.one_or_list(Parser::bound_variable)?;
                self.expect(&Kind::Mark(','), "`,` and a formula")?;
                let body = self.formula(Level::Iff)?;
                self.expect(&Kind::Mark(')'), "an operator, or `)`")?;
                quantify(at, quantifier, &variables, body)
            }
            "rlex" | "rlall" => {
                let (body, kept) = self.arguments(Parser::bound_variable)?;
                let is_kept = |name: &str| kept.iter().any(|kept| kept.symbol() == Ok(name));
                let free = script::constants(std::slice::from_ref(&body));
                let bound = free.iter().filter(|constant| !is_kept(&constant.name));
                let bound: Vec<Sexp> =
                    bound.map(|constant| sexp::name(at, &constant.name)).collect();
                quantify(at, quantifier, &bound, body)
            }
            "sub" if called => self.substitution(at)?,
            name if ELIMINATIONS.contains(&name) || REWRITINGS.contains(&name) => {
                let (body, theory) = self.arguments(|parser| parser.formula(Level::Iff))?;
                self.posed |= ELIMINATIONS.contains(&name);
                if !theory.is_empty() {
                    self.notes.push(format!("the theory of `{name}` is read as further conjuncts"));
                }
                theory.into_iter().fold(body, |all, assumption| join(at, "and", all, assumption))
            }
            name if PROGRAMS.contains(&name) => {
                return Err(at.error(format!(
                    "`{name}` is not supported: a file may hold assignments, formulas and `rlqe`"
                )));
            }
            _ => return Ok(None),
        };
        Ok(Some(Value::Formula(formula)))
    }

    fn one_or_list(
        &mut self,
        item: impl Fn(&mut Parser) -> Result<Sexp, ReadError>,
    ) -> Result<Vec<Sexp>, ReadError> {
        if !self.take_mark('{') {
            return Ok(vec![item(self)?]);
        }
        let mut items = Vec::new();
        while !self.take_mark('}') {
            if !items.is_empty() {
                self.expect(&Kind::Mark(','), "`,` or `}`")?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `NAME FORMULA`, `NAME(FORMULA)` or `NAME(FORMULA, {ITEM, ...})`.
    fn arguments(
        &mut self,
        item: impl Fn(&mut Parser) -> Result<Sexp, ReadError>,
    ) -> Result<(Sexp, Vec<Sexp>), ReadError> {
        self.next();
        if !self.take_mark('(') {
            return Ok((self.formula(Level::Power)?, Vec::new()));
        }
        let formula = self.formula(Level::Iff)?;
        let items = if self.take_mark(',') { self.one_or_list(item)? } else { Vec::new() };
        self.expect(&Kind::Mark(')'), "an operator, or `)`")?;
        Ok((formula, items))
    }

    /// `sub(x = TERM, ..., FORMULA)`, with the equations in a list or not.
    fn substitution(&mut self, at: Position) -> Result<Sexp, ReadError> {
        self.cursor += 2;
        let (listed, mut pairs) = (self.take_mark('{'), Vec::new());
        let formula = loop {
            let start = self.cursor;
            if self.ahead(1).kind != Kind::Relation(Signs::Eq) {
                break self.formula(Level::Iff)?;
            }
            let variable = self.bound_variable()?;
            self.next();
            let value = self.term(Level::Sum)?.plain();
            if listed {
                self.take_mark('}');
            }
            if !self.take_mark(',') {
                // That was no equation to substitute, but the start of the formula.
                self.cursor = start;
                break self.formula(Level::Iff)?;
            }
            pairs.push([variable, value.ok_or_else(|| at.error("`sub` takes polynomials only"))?]);
        };
        self.expect(&Kind::Mark(')'), "an operator, or `)`")?;
        if pairs.is_empty() {
            return Err(at.error("expected `sub(VARIABLE = TERM, FORMULA)`"));
        }
        Ok(bind(at, pairs, formula))
    }
}
