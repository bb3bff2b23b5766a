//! The meaning of the built-in operators.

use super::term::{Term, Value};
use super::{Read, Script, Sexp};
use crate::arithmetic::{Poly, Signs, Var};
use crate::language::Connective::{And, Or};
use crate::language::print::relation;
use crate::language::terms::{Bounds, Real};
use crate::language::{Arena, Formula, Variable};

const TOO_LARGE: &str = "too large to expand: over the limit on terms, digits, degree or cases";

/// A hidden constant: the value of `(/ dividend 0)`, for use where `by_zero` holds.
#[derive(Clone)]
pub(super) struct Quotient {
    pub var: Var,
    dividend: Real,
    by_zero: Formula,
    /// It agrees with the earlier quotients of equal dividends.
    pub congruence: Formula,
}

impl Script {
    pub(super) fn operator(&mut self, head: &Sexp, arguments: &[Term]) -> Read<Value> {
        let (name, arena) = (head.symbol()?, &mut self.arena);
        let formulas = |terms: &[Term]| terms.iter().map(Term::bool).collect::<Read<Vec<_>>>();
        Ok(Value::Bool(match (name, arguments) {
            ("true" | "false", []) => Bounds::exact(Formula::constant(name == "true")),
            ("not", [a]) => a.bool()?.not(arena),
            ("and", [_, ..]) => Bounds::junction(arena, And, &formulas(arguments)?),
            ("or", [_, ..]) => Bounds::junction(arena, Or, &formulas(arguments)?),
            ("=>" | "implies", [premises @ .., conclusion]) if !premises.is_empty() => {
                let excused = Bounds::junction(arena, And, &formulas(premises)?).not(arena);
                Bounds::junction(arena, Or, &[excused, conclusion.bool()?])
            }
            ("xor", [first, rest @ ..]) if !rest.is_empty() => {
                let differ = |odd: Bounds, next| odd.iff(arena, next).not(arena);
                formulas(rest)?.into_iter().fold(first.bool()?, differ)
            }
            ("equiv" | "iff", [a, b]) => a.bool()?.iff(arena, b.bool()?),
            ("=" | "distinct" | "<" | "<=" | ">" | ">=", [_, _, ..]) => {
                let signs = Signs::ALL.into_iter().find(|&signs| relation(signs) == name);
                chain(arena, signs.unwrap_or(Signs::Eq), arguments)?
            }
            ("ite", [condition, Term { value: Value::Bool(yes), .. }, no]) => {
                condition.bool()?.select(arena, *yes, no.bool()?)
            }
            _ => return Ok(Value::Real(self.arithmetic(head, arguments)?.into())),
        }))
    }

    fn arithmetic(&mut self, head: &Sexp, arguments: &[Term]) -> Read<Real> {
        let (name, arena, count) = (head.symbol()?, &mut self.arena, arguments.len());
        // Many tools write -1 for (- 1).
        let magnitude = head.word().and_then(|word| Real::decimal(word.strip_prefix('-')?));
        let result = match (name, arguments) {
            (_, []) if magnitude.is_some() => magnitude.as_ref().map(Real::negated),
            (_, []) => return Err(head.error(format!("`{name}` is not declared"))),
            ("ite", [test, a, b]) => Some(Real::select(arena, test.bool()?, a.real()?, b.real()?)),
            ("-", [a]) => Some(a.real()?.negated()),
            ("to_real" | "+" | "*", [a]) => Some(a.real()?.clone()),
            ("abs", [a]) => a.real()?.extreme(arena, Signs::Ge, &a.real()?.negated()),
            ("^", [base, exponent]) => {
                let unnatural = || exponent.at.error("an exponent must be a natural number");
                base.real()?.pow(arena, exponent.real()?.as_natural().ok_or_else(unnatural)?)
            }
            ("+" | "-" | "*" | "/" | "min" | "max", [first, rest @ ..]) if count > 1 => {
                let reals = rest.iter().map(|term| Ok((term.real()?, term.at)));
                let (first, rest) = (first.real()?.clone(), reals.collect::<Read<Vec<_>>>()?);
                rest.into_iter().try_fold(first, |a, (b, at)| self.binary(name, &a, b, at))
            }
            _ => Err(head.error(format!("`{name}` with {count} arguments is not supported")))?,
        };
        result.ok_or_else(|| head.error(TOO_LARGE))
    }

    fn binary(&mut self, name: &str, a: &Real, b: &Real, at: &Sexp) -> Option<Real> {
        match name {
            "+" => a.add(&mut self.arena, b),
            "-" => a.add(&mut self.arena, &b.negated()),
            "*" => a.mul(&mut self.arena, b),
            "min" => a.extreme(&mut self.arena, Signs::Le, b),
            "max" => a.extreme(&mut self.arena, Signs::Ge, b),
            _ => self.divide(a, b, at),
        }
    }

    /// `(/ t 0)` is an unknown function of `t`. Outside quantifiers a hidden constant stands for
    /// its value (Ackermann's reduction). Under them, the term has no known value.
    fn divide(&mut self, dividend: &Real, divisor: &Real, at: &Sexp) -> Option<Real> {
        let Script { arena, declared, .. } = self;
        let reciprocal = divisor.reciprocal(arena);
        let quotient = dividend.mul(arena, &reciprocal)?;
        declared.divisors.extend((!reciprocal.total).then(|| at.clone()));
        let hidden = |var| declared.quotients.iter().any(|quotient| quotient.var == var);
        let constant = |var| declared.constants.contains(&var) || hidden(var);
        let ground = |term: &Real| term.is_function_of(arena, constant);
        if reciprocal.total || !ground(dividend) || !ground(divisor) {
            return Some(quotient);
        }
        let by_zero = divisor.compare(arena, Signs::Eq, &Real::polynomial(Poly::ZERO))?.lower;
        let same = |other: &&Quotient| other.by_zero == by_zero && other.dividend == *dividend;
        let earlier = declared.quotients.iter().find(same).map(|earlier| earlier.var);
        let var = earlier.or_else(|| self.hide(dividend.clone(), by_zero))?;
        Some(quotient.or_else(&mut self.arena, var))
    }

    fn hide(&mut self, dividend: Real, by_zero: Formula) -> Option<Var> {
        let (var, arena, mut laws) = (self.variables.len() as Var, &mut self.arena, Vec::new());
        self.variables.push(Variable::Real("quotient".to_string()));
        for other in &self.declared.quotients {
            let alike = dividend.compare(arena, Signs::Eq, &other.dividend)?.lower;
            let same_call = arena.and([by_zero, other.by_zero, alike]);
            let difference = Poly::variable(var) - &Poly::variable(other.var);
            let law = [arena.atom(difference, Signs::Eq), arena.not(same_call)];
            laws.push(arena.or(law));
        }
        let congruence = arena.and(laws);
        self.declared.quotients.push(Quotient { var, dividend, by_zero, congruence });
        Some(var)
    }
}

/// Compares each term with the next one, or for `distinct` with all later ones.
fn chain(arena: &mut Arena, signs: Signs, terms: &[Term]) -> Read<Bounds> {
    let (reach, mut links) = (if signs == Signs::Ne { terms.len() } else { 1 }, Vec::new());
    for (i, a) in terms.iter().enumerate() {
        for b in terms[i + 1..].iter().take(reach) {
            let link = match (&a.value, signs) {
                (Value::Bool(a), Signs::Eq) => Some(a.iff(arena, b.bool()?)),
                (Value::Bool(a), Signs::Ne) => Some(a.iff(arena, b.bool()?).not(arena)),
                _ => a.real()?.compare(arena, signs, b.real()?),
            };
            links.push(link.ok_or_else(|| a.at.error(TOO_LARGE))?);
        }
    }
    Ok(Bounds::junction(arena, And, &links))
}
