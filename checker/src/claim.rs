//! What an accepted certificate proves, and how it is printed.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use crate::arithmetic::Rational;
use crate::format::{Interval, Witnesses};
use crate::language::print::Printer;
use crate::language::{Arena, Formula, PolyId, Statement};
use crate::witness::assignments;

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
    /// The real solutions of Ψ are distinct points, one for each listed box.
    Solve,
    /// Each listed box has a solution of Ψ, and these meet every connected component.
    Points,
    /// Off the exceptions, Ψ's block has so many distinct solutions on each listed region.
    Classify,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["equivalent", "generic", "almost", "sat", "unsat", "solve", "points", "classify"]
            [self as usize]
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
}

impl Claim {
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The names of the free variables.
    pub fn free(&self) -> Vec<&str> {
        let Statement { variables, free, .. } = &self.statement;
        free.iter().map(|&var| variables[var as usize].name()).collect()
    }

    /// As an SMT-LIB term: the answer, the equations of the model, or `false`.
    pub fn formula(&self) -> String {
        self.printer().for_answers().formula(self.formula)
    }

    /// As SMT-LIB terms: where there are exactly 0, 1, … solutions, and lastly that many or more.
    pub fn regions(&self) -> Vec<String> {
        self.regions.iter().map(|&region| self.printer().formula(region)).collect()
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

    fn printer(&self) -> Printer<'_> {
        Printer::new(&self.arena, &self.statement.variables, &self.statement.free)
    }
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Statement { free, lower, upper, assumption, .. } = &self.statement;
        let printer = self.printer();
        // No name may start a line of its own, or steer a terminal.
        let escaped = |text: &str| text.escape_debug().to_string().replace("\\'", "'");
        let mut line = |label: &str, text: &str| writeln!(f, "{label:<9} {}", escaped(text));
        line("claim:", self.kind.name())?;
        line("free:", &printer.sorted(free))?;
        if *assumption != Formula::TRUE {
            line("assuming:", &printer.formula(*assumption))?;
        }
        line(if lower == upper { "problem:" } else { "lower:" }, &printer.formula(*lower))?;
        if lower != upper {
            line("upper:", &printer.formula(*upper))?;
        }
        match self.kind {
            Kind::Unsat | Kind::Classify => {}
            Kind::Solve | Kind::Points => line("points:", &self.boxes.len().to_string())?,
            Kind::Sat => line("model:", &self.formula())?,
            _ => line("answer:", &self.formula())?,
        }
        self.boxes().iter().try_for_each(|sides| line("box:", sides))?;
        for (count, region) in self.regions().iter().enumerate() {
            let how = if count + 1 == self.regions.len() { "at least" } else { "exactly" };
            line(&format!("{how} {count}:"), region)?;
        }
        if let Some(Witnesses { counterexample, cases, .. }) = &self.witnesses {
            for case in cases {
                let values = assignments(&self.arena, &printer, case).join(" ");
                let label = if *counterexample { "false at:" } else { "true at:" };
                line(label, &format!("{values} where {}", printer.formula(case.guard)))?;
            }
        }
        self.except().iter().try_for_each(|poly| line("except:", poly))
    }
}
