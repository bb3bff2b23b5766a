//! A problem, as the readers make it and the solver takes it.

use std::fmt::{self, Debug, Formatter};

use certqe_check::arithmetic::Var;
use certqe_check::language::{Arena, Formula, Statement, Variable};
use certqe_check::smtlib::Script;

use crate::proof::renumber::import;

/// A formula over the reals, with its free variables and an assumption about them.
///
/// ```
/// use certqe::{Problem, Syntax};
///
/// let mut problem = Problem::from_text("exists x. x^2 + p*x + q = 0")?;
/// problem.assume("p > 0")?;
/// assert_eq!(problem.free(), ["p", "q"]);
///
/// let (redlog, _notes) = Problem::read("rlqe ex(x, x**2 = a);", Syntax::Redlog)?;
/// assert_eq!(redlog.free(), ["a"]);
///
/// let error = Problem::from_text("exists x. sin x > 0").unwrap_err();
/// assert_eq!(error.position.column, 11);
/// # Ok::<(), certqe::ReadError>(())
/// ```
#[derive(Clone)]
pub struct Problem {
    pub(crate) arena: Arena,
    pub(crate) statement: Statement,
    /// The divisors that may be zero, each with its position, for messages.
    pub(crate) divisors: Vec<String>,
    /// The declarations of an SMT-LIB file, in which an assumption is read.
    pub(crate) script: Option<Box<Script>>,
    /// The assumptions that have quantifiers, as a problem whose answer is yet to be assumed.
    pub(crate) premise: Option<Box<Problem>>,
}

impl Problem {
    /// One that comes from no file, and has no assumption.
    pub(crate) fn plain(
        arena: Arena,
        variables: Vec<Variable>,
        free: Vec<Var>,
        formula: Formula,
    ) -> Problem {
        let statement = Statement {
            variables,
            free,
            lower: formula,
            upper: formula,
            assumption: Formula::TRUE,
        };
        Problem { arena, statement, divisors: Vec::new(), script: None, premise: None }
    }

    /// The names of the free variables.
    pub fn free(&self) -> Vec<&str> {
        let Statement { free, variables, .. } = &self.statement;
        free.iter().map(|&var| variables[var as usize].name()).collect()
    }

    /// Those of the free variables that are Boolean.
    pub fn booleans(&self) -> Vec<&str> {
        let Statement { free, variables, .. } = &self.statement;
        let free = free.iter().map(|&var| &variables[var as usize]);
        free.filter(|variable| matches!(variable, Variable::Bool(_))).map(Variable::name).collect()
    }

    /// Assumes a quantifier-free formula of another arena.
    pub(crate) fn restrict(&mut self, arena: &Arena, formula: Formula) {
        let formula = import(&mut self.arena, arena, formula);
        self.statement.assumption = self.arena.and([self.statement.assumption, formula]);
    }
}

impl Debug for Problem {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.debug_struct("Problem").field("free", &self.free()).finish_non_exhaustive()
    }
}
