//! Answers with witnesses: each guard implies the problem's matrix at its terms.
//!
//! See `docs/calculus/witness.md`.

mod print;

pub use self::print::assignments;
use crate::arithmetic::Signs::{Eq, Gt, Lt, Ne};
use crate::arithmetic::Var;
use crate::conclusion::statement::{defines, is_real, require_among, require_granted};
use crate::format::{Assigned, Case, RootSpec, Stage, StepId, TestPoint, Witnesses};
use crate::language::{Arena, Formula, Node, Quantifier, Statement};
use crate::rules::substitution::instance;
use crate::rules::{Fault, Known, Result, require};
use crate::work::{Metered, paid};

/// V and M: the variables of the outermost blocks of a problem or of its negation, and a matrix
/// whose truth settles it.
pub(crate) fn try_matrix(
    arena: &mut Arena,
    statement: &Statement,
    negated: bool,
) -> Metered<(Vec<Var>, Formula)> {
    let problem = if negated { arena.try_not(statement.upper)? } else { statement.lower };
    let mut vars = Vec::new();
    let mut bodies = Vec::new();
    for &conjunct in arena.conjuncts(&problem) {
        if let Node::Quantified(Quantifier::Exists, bound, body) = arena.node(conjunct) {
            vars.extend(bound);
            bodies.push(*body);
        } else {
            bodies.push(conjunct);
        }
    }
    Ok((vars, arena.try_and(bodies)?))
}

/// Returns V.
pub(crate) fn check(
    arena: &mut Arena,
    known: &Known,
    statement: &Statement,
    answer: Formula,
    witnesses: &Witnesses,
) -> Result<Vec<Var>> {
    let (mut vars, matrix) = try_matrix(arena, statement, witnesses.counterexample)?;
    vars.sort_unstable();
    for var in &vars {
        require(statement.free.binary_search(var).is_err(), Fault::BadWitness)?;
    }
    let mut checker = Checker { arena, known, statement, vars, matrix };
    for case in &witnesses.cases {
        checker.require_case(case)?;
    }
    let arena = &mut *checker.arena;
    let some_guard = arena.try_or(witnesses.cases.iter().map(|case| case.guard))?;
    let region = if witnesses.counterexample { arena.try_not(answer)? } else { answer };
    checker.require_shows(witnesses.cover, region, some_guard)?;
    Ok(checker.vars)
}

struct Checker<'a> {
    arena: &'a mut Arena,
    known: &'a Known,
    statement: &'a Statement,
    /// V, in rising order.
    vars: Vec<Var>,
    matrix: Formula,
}

impl Checker<'_> {
    fn require_case(&mut self, case: &Case) -> Result<()> {
        let free = &self.statement.free;
        // The variables that a value may still mention: it is evaluated before those taken out.
        let mut open: Vec<Var> = paid(&self.vars)?.chain(paid(free)?).copied().collect();
        open.sort_unstable();
        let mut target = self.matrix;
        for stage in &case.stages {
            let body = self.known.formula(stage.body)?;
            require(self.vars.binary_search(&stage.var).is_ok(), Fault::BadWitness)?;
            require(open.binary_search(&stage.var).is_ok(), Fault::BadWitness)?;
            require_among(self.arena.free(body), &open)?;
            self.require_shows(stage.step, body, target)?;
            target = self.at_value(stage, &open)?;
            open = paid(open)?.filter(|&var| var != stage.var).collect();
        }
        let guard = self.known.formula(case.guard)?;
        require_among(self.arena.free(guard), free)?;
        require(self.arena.is_quantifier_free(guard), Fault::QuantifierLeft)?;
        self.require_shows(case.step, guard, target)
    }

    /// The stage's value exists, and its body holds there.
    fn at_value(&mut self, stage: &Stage, open: &[Var]) -> Result<Formula> {
        let Stage { var, body, value, .. } = *stage;
        let arena = &mut *self.arena;
        match value {
            Assigned::Exactly(atom) => {
                require_among(arena.free(self.known.formula(atom)?), open)?;
                require(defines(arena, self.statement, atom, var)?, Fault::BadWitness)?;
                let both = arena.try_and([atom, body])?;
                Ok(arena.try_exists(&[var], both)?)
            }
            Assigned::Point(point) => {
                require(is_real(self.statement, var), Fault::BadWitness)?;
                require(is_proper(point), Fault::BadWitness)?;
                if let TestPoint::Near(poly, ..) = point {
                    require_among(arena.variables(self.known.poly(poly)?), open)?;
                }
                instance(arena, var, body, point)
            }
        }
    }

    /// "The step shows `premise` → `consequence`".
    fn require_shows(
        &mut self,
        step: StepId,
        premise: Formula,
        consequence: Formula,
    ) -> Result<()> {
        let fact = self.known.fact(step)?;
        require(fact.sides() == (consequence, Formula::TRUE), Fault::WrongConclusion)?;
        require(fact.except().is_empty(), Fault::WrongConclusion)?;
        let given = self.arena.try_and([premise, self.statement.assumption])?;
        require_granted(self.arena, given, fact)
    }
}

/// Its side and its slope are of the kinds in the page's table.
fn is_proper(point: TestPoint) -> bool {
    match point {
        TestPoint::Infinity(side) => matches!(side, Lt | Gt),
        TestPoint::Near(_, RootSpec::Linear(slopes), side) => {
            matches!(slopes, Lt | Gt | Ne) && matches!(side, Lt | Eq | Gt)
        }
        TestPoint::Near(_, RootSpec::Rising | RootSpec::Falling, side) => {
            matches!(side, Lt | Eq | Gt)
        }
    }
}
