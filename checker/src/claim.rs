//! What an accepted certificate proves.

mod notes;
mod text;

use std::collections::BTreeSet;

use crate::arithmetic::{Rational, Var};
use crate::format::{Case, Interval, Witnesses};
use crate::language::print::Printer;
use crate::language::{Arena, Formula, PolyId, Statement};
use crate::witness::assignments;
pub(crate) use text::line;

/// The kinds of claim, for a problem Ψ and an answer Φ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Φ and Ψ agree at every real point.
    Equivalent,
    /// Φ and Ψ agree wherever no excepted polynomial vanishes.
    Generic,
    /// Φ implies Ψ wherever no excepted polynomial vanishes, and they differ on a null set.
    Almost,
    /// Ψ holds at the model.
    Sat,
    /// Ψ holds nowhere.
    Unsat,
    /// The real solutions of Ψ are distinct points, one for each listed box. Boxes may overlap.
    Solve,
    /// Each listed box has a solution of Ψ of its own, and these meet every connected component.
    Points,
    /// Off the exceptions, Ψ's block has so many distinct solutions on each listed region.
    Classify,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Kind::Equivalent => "equivalent",
            Kind::Generic => "generic",
            Kind::Almost => "almost",
            Kind::Sat => "sat",
            Kind::Unsat => "unsat",
            Kind::Solve => "solve",
            Kind::Points => "points",
            Kind::Classify => "classify",
        }
    }
}

/// A statement that the checker has proved. It prints as the text that an auditor reads.
#[derive(Clone)]
pub struct Claim {
    pub(crate) arena: Arena,
    pub(crate) statement: Statement,
    pub(crate) kind: Kind,
    /// The answer; the model's equations; the equations of the points; or false.
    pub(crate) formula: Formula,
    pub(crate) except: BTreeSet<PolyId>,
    /// Where there are 0, 1, … solutions. The last stands for that many or more.
    pub(crate) regions: Vec<Formula>,
    pub(crate) boxes: Vec<Vec<Interval>>,
    pub(crate) witnesses: Option<Witnesses>,
    /// With witnesses: the variables V of `docs/calculus/witness.md`.
    pub(crate) outermost: BTreeSet<Var>,
}

/// One case of a claim's witnesses, in SMT-LIB terms.
pub(crate) struct PrintedCase {
    /// Whether the values falsify a universal problem, rather than satisfy an existential one.
    pub counterexample: bool,
    /// In the order in which they are chosen.
    pub values: Vec<String>,
    pub guard: String,
}

impl Claim {
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The names of the free variables.
    pub fn free(&self) -> Vec<&str> {
        self.statement.free.iter().map(|&var| self.statement.variable(var).name()).collect()
    }

    /// As an SMT-LIB term: where the claim holds. It is `true` if nothing is assumed.
    pub fn assumption(&self) -> String {
        self.printer().formula(self.statement.assumption)
    }

    /// As SMT-LIB terms: a formula that implies the problem, and one that follows from it. Both
    /// are the problem itself, unless a divisor may be zero.
    pub fn bounds(&self) -> (String, String) {
        let printer = self.printer();
        let lower = printer.formula(self.statement.lower);
        let upper =
            if self.is_exact() { lower.clone() } else { printer.formula(self.statement.upper) };
        (lower, upper)
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.statement.lower == self.statement.upper
    }

    /// As an SMT-LIB term: the answer, the equations of the model, or `false`.
    pub fn formula(&self) -> String {
        self.printer().for_answers().formula(self.formula)
    }

    /// As SMT-LIB terms: where there are exactly 0, 1, … solutions, and lastly that many or more.
    pub fn regions(&self) -> Vec<String> {
        let printer = self.printer();
        self.regions.iter().map(|&region| printer.formula(region)).collect()
    }

    /// For each point, an open interval for each free variable.
    pub fn boxes(&self) -> Vec<String> {
        let end = |end: &Rational| format!("{}/{}", end.numer(), end.denom());
        let interval = |(low, high): &Interval| format!("({}, {})", end(low), end(high));
        let sides = |sides: &Vec<Interval>| Vec::from_iter(sides.iter().map(interval)).join(" ");
        self.boxes.iter().map(sides).collect()
    }

    /// The excepted polynomials, as SMT-LIB terms.
    pub fn except(&self) -> Vec<String> {
        let printer = self.printer();
        self.except.iter().map(|&poly| printer.poly(self.arena.poly(poly))).collect()
    }

    /// Whether the formula has polynomial atoms only.
    pub fn is_plain(&self) -> bool {
        self.arena.is_plain(self.formula)
    }

    /// The formula, the exceptions and the regions in the checker's own terms, which may change in
    /// any release.
    #[doc(hidden)]
    pub fn parts(&self) -> (&Arena, &Statement, Formula, &BTreeSet<PolyId>, &[Formula]) {
        (&self.arena, &self.statement, self.formula, &self.except, &self.regions)
    }

    /// A variable to which a case gives no value is chosen first, since the others may depend on it.
    pub(crate) fn cases(&self) -> Vec<PrintedCase> {
        let Some(Witnesses { counterexample, cases, .. }) = &self.witnesses else {
            return Vec::new();
        };
        let printer = self.printer();
        let print = |case: &Case| {
            let assigned: BTreeSet<Var> = case.stages.iter().map(|stage| stage.var).collect();
            let any = |&var: &Var| format!("(any {})", printer.symbol(var));
            let mut values: Vec<String> = self.outermost.difference(&assigned).map(any).collect();
            values.extend(assignments(&self.arena, &printer, case));
            PrintedCase {
                counterexample: *counterexample,
                values,
                guard: printer.formula(case.guard),
            }
        };
        cases.iter().map(print).collect()
    }

    /// A witness is read by its names, so no idle variable may take one of them.
    fn printer(&self) -> Printer<'_> {
        let favoured: Vec<Var> =
            self.statement.free.iter().chain(&self.outermost).copied().collect();
        Printer::new(&self.arena, &self.statement.variables, &favoured)
    }
}
