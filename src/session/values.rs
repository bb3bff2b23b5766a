//! Models, and the values of terms in them.

use certqe_check::Kind;
use certqe_check::arithmetic::{Signs, Var};
use certqe_check::language::print::{number, symbol};
use certqe_check::language::{Statement, Variable};
use certqe_check::smtlib::{Query, Script, Sexp, Token};
use num_bigint::BigInt;
use num_traits::Signed;

use super::Failure;
use crate::algebra::descartes::Enclosure;
use crate::algebra::flint::{Int, Rat};
use crate::algebra::real::{Model, RealNumber};
use crate::syntax::read::{without_roots, write};
use crate::{Error, Options, Problem};

/// A model. Each term that is asked for becomes one more constant of it, so that its value is
/// found and checked like any model, and divisions by zero keep the values that they were given.
pub struct Valuation {
    script: Script,
    values: Model,
    declared: Vec<Var>,
}

impl Valuation {
    pub fn new(script: &Script, model: &Model) -> Valuation {
        let declared = model.keys().copied().collect();
        Valuation { script: script.clone(), values: model.clone(), declared }
    }

    fn variable(&self, var: Var) -> &Variable {
        &self.script.variables[var as usize]
    }

    /// The response to `get-model`.
    pub fn model(&self) -> String {
        let define = |&var: &Var| {
            let (name, value) = (symbol(self.variable(var).name()), self.value(var));
            let sort = if let Variable::Bool(_) = self.variable(var) { "Bool" } else { "Real" };
            format!("  (define-fun {name} () {sort} {value})\n")
        };
        format!("(\n{})", self.declared.iter().map(define).collect::<String>())
    }

    /// The response to `get-value`.
    pub fn values(&mut self, terms: &[Sexp], options: &Options) -> Result<String, Failure> {
        let mut pairs = Vec::new();
        for term in terms {
            let named = |&&var: &&Var| term.symbol() == Ok(self.variable(var).name());
            let var = match self.declared.iter().find(named) {
                Some(&var) => var,
                None => self.evaluate(&*without_roots(&self.script, term)?, options)?,
            };
            pairs.push(format!("({} {})", write(term), self.value(var)));
        }
        Ok(format!("({})", pairs.join("\n ")))
    }

    fn evaluate(&mut self, term: &Sexp, options: &Options) -> Result<Var, Failure> {
        let at = |token| Sexp { position: term.position, token };
        let word = |word: &str| at(Token::Word(word.into()));
        let list = |items: &[Sexp]| at(Token::List(items.into()));
        let mut script = self.script.clone();
        let sort = if script.closed_term(term)?.real().is_ok() { "Real" } else { "Bool" };
        // SMT-LIB allows no backslash in a symbol, so the name is free.
        let var = script.variables.len() as Var;
        let name = at(Token::Quoted(format!("\\value {var}")));
        script.execute(&list(&[word("declare-const"), name.clone(), word(sort)]))?;
        let definition = list(&[word("="), name, term.clone()]);
        script.execute(&list(&[word("assert"), definition.clone()]))?;
        // The assertions matter only for what they say about divisions by zero.
        let formula = match script.declared.divisors.is_empty() {
            true => script.formula(&definition)?.lower,
            false => match script.execute(&list(&[word("check-sat")]))? {
                Query::Decide(statement) => statement.lower,
                _ => unreachable!("it is a decision"),
            },
        };
        let (arena, mut conjuncts) = (&mut script.arena, vec![formula]);
        let mut free = arena.free(formula).to_vec();
        free.retain(|&other| other != var);
        conjuncts.extend(free.iter().map(|&other| self.values[&other].equation(arena, other)));
        free.push(var);
        let (pinned, assumption) = (arena.and(conjuncts), arena.and([]));
        let variables = script.variables.clone();
        let statement = Statement { variables, free, lower: pinned, upper: pinned, assumption };
        let reason = match crate::decide(&Problem::posed(&script, statement), options) {
            Ok(solution) if solution.kind() == Kind::Sat => {
                self.values.insert(var, solution.model[&var].clone());
                self.script = script;
                return Ok(var);
            }
            Ok(_) => "it depends on what a division by zero yields".to_string(),
            Err(error @ Error::Rejected(..)) => return Err(Failure::Rejected(error)),
            Err(error) => error.to_string(),
        };
        Err(Failure::Unavailable(term.error(format!("this term's value is not known: {reason}"))))
    }

    fn value(&self, var: Var) -> String {
        match (self.variable(var), &self.values[&var]) {
            (Variable::Bool(_), value) => is_positive(value).to_string(),
            (_, RealNumber::Rational(value)) => rational(value),
            (_, RealNumber::Irrational { poly, index, low, high }) => {
                let dense: Vec<&BigInt> =
                    poly.outer(0).iter().flat_map(|c| c.as_constant()).collect();
                // The solver's own interval has grown long digits from its refinements.
                let exact: Vec<Int> = dense.iter().map(|&c| c.into()).collect();
                let roots = Enclosure::exact(&exact).isolate().unwrap_or_default().roots;
                let (low, high) =
                    roots.get(*index as usize - 1).map_or((low, high), |r| (&r.0, &r.1));
                let coefficients: Vec<String> = dense.into_iter().map(numeral).collect();
                let (coefficients, low, high) =
                    (coefficients.join(" "), rational(low), rational(high));
                format!("(root-of-with-interval ({coefficients}) {low} {high})")
            }
        }
    }
}

fn is_positive(value: &RealNumber) -> bool {
    match value {
        RealNumber::Rational(value) => value.sign() == Signs::Gt,
        RealNumber::Irrational { low, .. } if low.sign() != Signs::Lt => true,
        RealNumber::Irrational { high, .. } if high.sign() != Signs::Gt => false,
        // The sign changes at the root only.
        RealNumber::Irrational { poly, low, .. } => {
            let sign = |x: &Rat| poly.substitute(0, &x.into()).as_constant().map(Signs::of);
            sign(low) == sign(&Rat::ZERO)
        }
    }
}

fn numeral(value: &BigInt) -> String {
    if value.is_negative() { format!("(- {})", value.abs()) } else { value.to_string() }
}

fn rational(value: &Rat) -> String {
    match (number(&value.numerator().into()), value.denominator()) {
        (whole, one) if one.is_one() => whole,
        (numerator, denominator) => format!("(/ {numerator} {})", number(&denominator.into())),
    }
}
