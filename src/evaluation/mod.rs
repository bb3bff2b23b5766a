//! The value of an answer at a rational point.

mod blocks;

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use certqe_check::arithmetic::{Poly, Rational, Signs, Var};
use certqe_check::language::{Arena, Formula, Node, RootAtom, Statement, Variable};
use certqe_check::{Claim, Kind};
use num_bigint::BigInt;

use crate::algebra::budget::{Budget, Cancel};
use crate::algebra::convert::import;
use crate::algebra::flint::Ring;
use crate::algebra::real::{Point, RootId, Space};
use crate::syntax::limits::MAX_EXPONENT;

/// Why [`evaluate`] has no value: the claim has no answer, or a name or a value is wrong or missing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EvaluationError(String);

impl Display for EvaluationError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for EvaluationError {}

/// The answer at a point, given as pairs of a name and a value such as `-3`, `1/2`, `0.25`, `1e-3`
/// or `true`. `None` where the claim says nothing: on an exception, or outside the assumption.
///
/// If the claim is [`Kind::Almost`], `Some(false)` is the answer's value, but is not proved to be the
/// problem's: the point may be in the set of measure zero that the answer leaves out.
///
/// ```
/// use certqe::{Options, Problem, eliminate, evaluate};
///
/// let mut problem = Problem::from_text("exists x. x^2 + b = a")?;
/// problem.assume("a > 0")?;
/// let claim = eliminate(&problem, &Options::default())?.certificate().check()?;
/// assert_eq!(evaluate(&claim, &[("a", "1/2"), ("b", "0.5")])?, Some(true));
/// assert_eq!(evaluate(&claim, &[("a", "-1"), ("b", "0")])?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn evaluate(claim: &Claim, point: &[(&str, &str)]) -> Result<Option<bool>, EvaluationError> {
    Evaluator::of_claim(claim)?.at(point)
}

/// An answer, prepared for evaluation at many points.
pub struct Evaluator<'a> {
    arena: &'a Arena,
    statement: &'a Statement,
    answer: Formula,
    except: Vec<&'a Poly>,
    /// The variables that must have a value.
    used: BTreeSet<Var>,
}

impl<'a> Evaluator<'a> {
    pub fn of_claim(claim: &'a Claim) -> Result<Evaluator<'a>, EvaluationError> {
        if !matches!(claim.kind(), Kind::Equivalent | Kind::Generic | Kind::Almost) {
            let kind = claim.kind().name();
            let message = format!("the claim is `{kind}`, which has no answer to evaluate");
            return Err(EvaluationError(message));
        }
        let (arena, statement, answer, except, _) = claim.parts();
        let mut evaluator = Evaluator::new(arena, statement, answer);
        evaluator.except.extend(except.iter().map(|&poly| &**arena.poly(poly)));
        evaluator.used.extend(except.iter().flat_map(|&poly| arena.variables(poly)));
        Ok(evaluator)
    }

    /// Of the statement, only the variables and the assumption matter.
    pub fn new(arena: &'a Arena, statement: &'a Statement, answer: Formula) -> Evaluator<'a> {
        let used = [answer, statement.assumption].map(|formula| arena.free(formula)).concat();
        let used = used.into_iter().collect();
        Evaluator { arena, statement, answer, except: Vec::new(), used }
    }

    pub fn at(&self, point: &[(&str, &str)]) -> Result<Option<bool>, EvaluationError> {
        let values = self.values(point).map_err(EvaluationError)?;
        Ok(self.holds(&values, |block| blocks::has_solution(self.arena, block, &values)))
    }

    /// `None` where nothing is claimed. `signature` has the value of each condition on a signature.
    pub fn holds(
        &self,
        values: &[(Var, Rational)],
        signature: impl Fn(Formula) -> Option<bool>,
    ) -> Option<bool> {
        let arena = self.arena;
        let at = |poly: &Poly, keep: Option<Var>| {
            let others = values.iter().filter(|value| Some(value.0) != keep);
            others.fold(poly.clone(), |poly, (var, value)| poly.substitute(*var, value))
        };
        let holds = |formula: Formula| {
            arena.evaluate(formula, &mut |atom| match *arena.node(atom) {
                Node::Atom(poly, relation) => {
                    Signs::of(at(arena.poly(poly), None).as_constant()?).satisfies(relation)
                }
                Node::Root(root) => {
                    let value = &values.iter().find(|value| value.0 == root.var)?.1;
                    Some(beside_root(&at(arena.poly(root.poly), Some(root.var)), root, value))
                }
                _ => signature(atom),
            })
        };
        let excepted = self.except.iter().any(|poly| at(poly, None).is_zero());
        let claimed = !excepted && holds(self.statement.assumption) == Some(true);
        claimed.then(|| holds(self.answer)).flatten()
    }

    fn values(&self, point: &[(&str, &str)]) -> Result<Vec<(Var, Rational)>, String> {
        let Statement { free, variables, .. } = self.statement;
        let name_of = |var: &Var| variables[*var as usize].name();
        let mut values: Vec<(Var, Rational)> = Vec::new();
        for &(name, text) in point {
            let &var = free.iter().find(|var| name_of(var) == name).ok_or_else(|| {
                let names: Vec<&str> = free.iter().map(name_of).collect();
                format!("`{name}` is not a free variable; these are: {}", names.join(", "))
            })?;
            if values.iter().any(|value| value.0 == var) {
                return Err(format!("`{name}` is given twice"));
            }
            let value = match (&variables[var as usize], text) {
                (Variable::Bool(_), "true") => number("1"),
                (Variable::Bool(_), "false") => number("-1"),
                (Variable::Bool(_), _) => None,
                (Variable::Real(_), _) => number(text),
            };
            values.push((var, value.ok_or(format!("`{text}` is not a value for `{name}`"))?));
        }
        match self.used.iter().find(|&&var| values.iter().all(|value| value.0 != var)) {
            Some(var) => Err(format!("`{}` needs a value", name_of(var))),
            None => Ok(values),
        }
    }
}

fn number(text: &str) -> Option<Rational> {
    let text = text.replace('−', "-");
    let (decimal, denominator) = text.split_once('/').unwrap_or((&text, "1"));
    let (decimal, exponent) = decimal.split_once(['e', 'E']).unwrap_or((decimal, "0"));
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, ""));
    let exponent = exponent.parse::<i32>().ok().filter(|n| n.unsigned_abs() <= MAX_EXPONENT)?;
    if text.contains('_') || fraction.starts_with(['+', '-']) {
        return None;
    }
    let shift = i64::from(exponent) - fraction.len() as i64;
    let power = |exponent: i64| BigInt::from(10).pow(exponent.max(0) as u32);
    let digits: BigInt = format!("{whole}{fraction}").parse().ok()?;
    Rational::new(digits * power(shift), denominator.parse::<BigInt>().ok()? * power(-shift))
}

fn beside_root(poly: &Poly, atom: RootAtom, value: &Rational) -> bool {
    let mut space = Space::new(Ring::new(1), Budget::unlimited(&Cancel::default()));
    for (factor, _) in import(poly, space.table.ring, |_| 0).factor() {
        let id = space.table.intern(factor);
        space.fibre(Point::ORIGIN, id);
    }
    let root: Option<RootId> = (atom.index as usize)
        .checked_sub(1)
        .and_then(|i| space.roots_above(Point::ORIGIN).get(i).copied());
    root.map_or(atom.otherwise, |root| {
        let side = [Signs::Gt, Signs::Eq, Signs::Lt]
            [(space.locate(root, &value.into()) as i8 + 1) as usize];
        side.meets(atom.signs)
    })
}
