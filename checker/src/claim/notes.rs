//! What a claim does not say, where its reader might take it to.

use super::{Claim, Kind};
use crate::language::Formula;

const ALMOST: &str =
    "where the answer is false the problem may still hold, on a set of measure zero";

const ALMOST_ASSUMING: &str = "the measure is that of the whole space: if the assumed set has \
    measure zero, nothing is claimed where the answer is false";

const EXCEPT_ASSUMING: &str = "an exception may vanish wherever the assumption holds, and then the answer may be wrong on all of that set";

const BOXES: &str = "the points are distinct and each is in its box, but boxes may overlap";

const ORDER: &str = "values are chosen from left to right, and how large an infinity or how small \
    an epsilon must be depends on those before it";

const NO_EXAMPLE: &str = "no witness is listed, as the answer is false wherever it is claimed";

const NO_COUNTEREXAMPLE: &str =
    "no counterexample is listed, as the answer is true wherever it is claimed";

impl Claim {
    pub(crate) fn notes(&self) -> Vec<&'static str> {
        let mut notes = Vec::new();
        if self.kind == Kind::Almost {
            notes.push(ALMOST);
        }
        if self.kind == Kind::Almost && self.statement.assumption != Formula::TRUE {
            notes.push(ALMOST_ASSUMING);
        }
        if !self.except.is_empty() && self.statement.assumption != Formula::TRUE {
            notes.push(EXCEPT_ASSUMING);
        }
        if self.boxes.len() > 1 {
            notes.push(BOXES);
        }
        match &self.witnesses {
            None => {}
            Some(witnesses) if !witnesses.cases.is_empty() => notes.push(ORDER),
            Some(witnesses) if witnesses.counterexample => notes.push(NO_COUNTEREXAMPLE),
            Some(_) => notes.push(NO_EXAMPLE),
        }
        notes
    }
}
