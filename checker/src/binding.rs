//! Binds a claim to the SMT-LIB file that it is said to be about.

use crate::language::{Arena, Formula, Statement, Variable};
use crate::rules::{Fault, require};
use crate::smtlib::{Position, Query, Read, Script, sexps};
use crate::{Claim, Kind, with_deep_stack};

/// Every problem that an SMT-LIB file poses.
pub struct Problems {
    text: Vec<u8>,
    assumption: String,
}

impl Problems {
    /// The file poses a decision at each `check-sat`, and an elimination at each `get-qe` or
    /// `apply`, and at its end.
    pub fn read(text: &[u8]) -> Read<Problems> {
        let mut problems = Problems { text: text.to_vec(), assumption: String::new() };
        problems.assume("true").map(|()| problems)
    }

    /// Allows certificates to rest on this term about the file's constants.
    pub fn assume(&mut self, term: &str) -> Read<()> {
        self.assumption = term.to_string();
        with_deep_stack(|| self.pose(Arena::default())).map(drop)
    }

    /// The file's queries and the assumption, as formulas of this arena.
    fn pose(&self, arena: Arena) -> Read<(Vec<Query>, Formula)> {
        let (mut script, mut queries) = (Script::default(), Vec::new());
        script.arena = arena;
        let mut commands = sexps(self.text.iter().copied());
        while let Some(command) = commands.next().transpose()? {
            match script.execute(&command)? {
                Query::Other if command.list()?[0].word() == Some("exit") => break,
                query => queries.push(query),
            }
        }
        queries.push(Query::Eliminate(script.elimination()));
        let [term] = &sexps(self.assumption.bytes()).collect::<Read<Vec<_>>>()?[..] else {
            return Err(Position { line: 1, column: 1 }.error("expected one term"));
        };
        let (divisors, granted) = (script.declared.divisors.len(), script.formula(term)?.lower);
        match script.declared.divisors.get(divisors) {
            Some(divisor) => Err(divisor.error("an assumption may divide by constants only")),
            None if script.arena.is_quantifier_free(granted) => Ok((queries, granted)),
            None => Err(term.error("an assumption may not have quantifiers")),
        }
    }

    /// Accepts a claim only if it is about one of these problems. They are read into the claim's
    /// own arena, where equal formulas have equal numbers.
    pub fn include(&self, claim: &Claim) -> Result<(), Fault> {
        let posed = with_deep_stack(|| self.pose(claim.arena.clone()));
        let (queries, granted) = posed.or(Err(Fault::OtherProblem))?;
        let found = |query: &Query| match (query, matches!(claim.kind, Kind::Sat | Kind::Unsat)) {
            (Query::Decide(posed), true) | (Query::Eliminate(posed), false) => about(claim, posed),
            _ => false,
        };
        require(queries.iter().any(found), Fault::OtherProblem)?;
        let assumed = claim.statement.assumption;
        require(assumed == Formula::TRUE || assumed == granted, Fault::OtherAssumption)
    }
}

fn about(claim: &Claim, posed: &Statement) -> bool {
    let (arena, own) = (&claim.arena, &claim.statement);
    let named_alike = |&var: &u32| posed.variables[var as usize] == own.variables[var as usize];
    // A count must be over all the file's unknowns, though the normal form drops idle ones.
    let body = arena.node(own.lower).parts().first();
    let real = |var| matches!(posed.variables[var as usize], Variable::Real(_));
    let counted = |var| real(var) && body.is_some_and(|&body| arena.mentions(body, var));
    let mut unknowns = (0..posed.variables.len() as u32).filter(|var| !own.free.contains(var));
    let complete = claim.kind != Kind::Classify || unknowns.all(counted);
    let same = (posed.lower, posed.upper, &posed.free) == (own.lower, own.upper, &own.free);
    same && own.free.iter().all(named_alike) && complete
}
