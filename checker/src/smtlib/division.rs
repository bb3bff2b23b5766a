//! Division. In SMT-LIB, `(/ t 0)` is an unknown function of `t`.
//!
//! Outside quantifiers a hidden constant stands for its value (Ackermann's reduction). Under them,
//! the term has no known value.

use super::term::WORK_PER_BYTE;
use super::{Script, Sexp};
use crate::arithmetic::{Poly, Signs, Var};
use crate::language::Connective::{And, Or};
use crate::language::Quantifier::{self, Exists, Forall};
use crate::language::{Bounds, Formula, Real, Variable};
use crate::limits::MAX_VARIABLE;
use crate::rules::{Fault, Result, require};
use crate::work::spend;

/// A hidden constant: the value of `(/ dividend 0)`, for use where `by_zero` holds.
#[derive(Clone)]
pub(super) struct Quotient {
    var: Var,
    dividend: Real,
    by_zero: Formula,
    /// It agrees with the earlier quotients of equal dividends.
    congruence: Formula,
}

impl Script {
    /// `at` is the text of the divisor.
    pub(super) fn divide(&mut self, dividend: &Real, divisor: &Real, at: &Sexp) -> Result<Real> {
        let reciprocal = divisor.reciprocal(&mut self.arena)?;
        let quotient = dividend.mul(&mut self.arena, &reciprocal)?;
        if reciprocal.total {
            return Ok(quotient);
        }
        // The copy of the text is kept, which costs memory.
        spend([at.size(), WORK_PER_BYTE])?;
        self.declared.divisors.push(at.clone());
        if !self.is_ground(dividend)? || !self.is_ground(divisor)? {
            return Ok(quotient);
        }
        let zero = Real::polynomial(Poly::ZERO);
        let by_zero = divisor.compare(&mut self.arena, Signs::Eq, &zero)?.lower;
        let hidden = self.hidden_constant(dividend, by_zero)?;
        quotient.or_else(&mut self.arena, hidden)
    }

    /// Whether it always has a value, and has no bound variable.
    fn is_ground(&self, term: &Real) -> Result<bool> {
        let is_constant = |var| self.declared.constants.binary_search(&var).is_ok();
        let is_hidden = |var| self.declared.quotients.binary_search_by_key(&var, |q| q.var).is_ok();
        term.is_function_of(&self.arena, |var| is_constant(var) || is_hidden(var))
    }

    /// The same division, written twice, has one hidden constant.
    fn hidden_constant(&mut self, dividend: &Real, by_zero: Formula) -> Result<Var> {
        spend([self.declared.quotients.len(), dividend.size()?])?;
        for earlier in &self.declared.quotients {
            if earlier.by_zero == by_zero && earlier.dividend == *dividend {
                return Ok(earlier.var);
            }
        }
        let var = self.variables.len() as Var;
        require(var <= MAX_VARIABLE, Fault::TooLarge)?;
        let congruence = self.congruence(var, dividend, by_zero)?;
        self.variables.push(Variable::Real("quotient".to_string()));
        self.declared.variables = self.variables.len();
        self.declared.quotients.push(Quotient {
            var,
            dividend: dividend.copy()?,
            by_zero,
            congruence,
        });
        Ok(var)
    }

    /// Where both divisors are zero and the dividends are equal, so are two hidden constants.
    fn congruence(&mut self, var: Var, dividend: &Real, by_zero: Formula) -> Result<Formula> {
        let arena = &mut self.arena;
        let mut laws = Vec::new();
        for other in &self.declared.quotients {
            let same_dividend = dividend.compare(arena, Signs::Eq, &other.dividend)?;
            let conditions = [Bounds::exact(by_zero), Bounds::exact(other.by_zero), same_dividend];
            let same_call = Bounds::junction(arena, And, &conditions)?;
            let difference = Poly::variable(var).try_sub(&Poly::variable(other.var))?;
            let same_value = Bounds::exact(arena.try_atom(difference, Signs::Eq)?);
            let other_call = same_call.not(arena)?;
            laws.push(Bounds::junction(arena, Or, &[same_value, other_call])?);
        }
        // Dividends are ground, so the bounds are equal.
        Ok(Bounds::junction(arena, And, &laws)?.lower)
    }

    /// Binds the hidden constants of a problem. A model may choose them (`Exists`), but an answer
    /// must be right for all of them (`Forall`).
    pub(super) fn bind_quotients(&mut self, problem: Bounds, choice: Quantifier) -> Bounds {
        let arena = &mut self.arena;
        let quotients = &self.declared.quotients;
        let hidden: Vec<Var> = quotients.iter().map(|quotient| quotient.var).collect();
        let lawful = arena.and(quotients.iter().map(|quotient| quotient.congruence));
        let unlawful = arena.not(lawful);
        let lower = match choice {
            Exists => arena.and([lawful, problem.lower]),
            Forall => arena.or([unlawful, problem.lower]),
        };
        let upper = arena.and([lawful, problem.upper]);
        Bounds {
            lower: arena.quantify(choice, &hidden, lower),
            upper: arena.quantify(Exists, &hidden, upper),
        }
    }
}
