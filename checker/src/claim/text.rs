//! A claim as the text that an auditor reads. `docs/checking.md` has its lines.

use std::fmt::{self, Display, Formatter};

use super::{Claim, Kind};
use crate::escape::unmistakable;
use crate::language::Formula;

/// No name in the text can start a line of its own, act on a terminal, or pass for another.
pub(crate) fn line(label: &str, text: &str) -> String {
    format!("{:<9} {}\n", format!("{label}:"), unmistakable(text))
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut write = |label: &str, text: &str| f.write_str(&line(label, text));
        write("claim", self.kind.name())?;
        write("free", &self.printer().sorted(&self.statement.free))?;
        if self.statement.assumption != Formula::TRUE {
            write("assuming", &self.assumption())?;
        }
        let (lower, upper) = self.bounds();
        if self.is_exact() {
            write("problem", &lower)?;
        } else {
            write("lower", &lower)?;
            write("upper", &upper)?;
        }
        match self.kind {
            Kind::Equivalent | Kind::Generic | Kind::Almost => write("answer", &self.formula())?,
            Kind::Sat => write("model", &self.formula())?,
            Kind::Solve | Kind::Points => write("points", &self.boxes.len().to_string())?,
            Kind::Unsat | Kind::Classify => {}
        }
        for sides in self.boxes() {
            write("box", &sides)?;
        }
        for (count, region) in self.regions().iter().enumerate() {
            let how = if count + 1 == self.regions.len() { "at least" } else { "exactly" };
            write(&format!("{how} {count}"), region)?;
        }
        for case in self.cases() {
            let label = if case.counterexample { "false at" } else { "true at" };
            write(label, &format!("{} where {}", case.values.join(" "), case.guard))?;
        }
        for poly in self.except() {
            write("except", &poly)?;
        }
        for note in self.notes() {
            write("note", note)?;
        }
        Ok(())
    }
}
