//! Prints the verdicts of a run, and keeps count of them and of the queries that have none.

use std::collections::HashSet;
use std::io::Result;
use std::path::Path;

use super::verdict::{self, Failure, Verdict};
use crate::{Place, Problems};

pub struct Ledger<'a> {
    json: bool,
    /// With `--problem`: the file's queries.
    queries: Option<Vec<&'a Place>>,
    /// Those that no certificate has answered so far, each as it is printed.
    open: HashSet<String>,
    /// A verdict lists the queries that the run leaves open, so it waits until they are known.
    waiting: Vec<(&'a Path, Verdict)>,
    passed: usize,
    rejected: usize,
    errors: usize,
}

impl<'a> Ledger<'a> {
    pub fn new(problems: Option<&'a Problems>, json: bool) -> Ledger<'a> {
        let queries = problems.map(Problems::queries);
        let open = queries.iter().flatten().map(|place| place.to_string()).collect();
        Ledger { json, queries, open, waiting: Vec::new(), passed: 0, rejected: 0, errors: 0 }
    }

    pub fn count(&mut self, verdict: &Verdict) {
        match verdict {
            Ok(_) => self.passed += 1,
            Err(Failure::Rejected(_)) => self.rejected += 1,
            Err(Failure::Error(_)) => self.errors += 1,
        }
    }

    /// Prints the verdict, in its turn, as soon as it can be.
    pub fn announce(&mut self, file: &'a Path, verdict: Verdict) -> Result<()> {
        for query in verdict.iter().flat_map(|passed| &passed.answers) {
            self.open.remove(query);
        }
        let can_be_printed = self.open.is_empty() || (verdict.is_err() && self.waiting.is_empty());
        self.waiting.push((file, verdict));
        if can_be_printed { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<()> {
        for (file, mut verdict) in std::mem::take(&mut self.waiting) {
            if let (Ok(passed), Some(unanswered)) = (&mut verdict, self.unanswered()) {
                passed.list("unanswered", "unanswered", &unanswered);
            }
            verdict::print(file, &verdict, self.json)?;
        }
        Ok(())
    }

    fn unanswered(&self) -> Option<Vec<&'a Place>> {
        let queries = self.queries.as_ref()?;
        if self.open.is_empty() {
            return Some(Vec::new());
        }
        Some(
            queries
                .iter()
                .copied()
                .filter(|place| self.open.contains(&place.to_string()))
                .collect(),
        )
    }

    /// That of the worst verdict.
    pub fn status(&self) -> i32 {
        if self.errors > 0 {
            2
        } else if self.rejected > 0 {
            1
        } else {
            0
        }
    }

    /// `passed_are` says what has become of the certificates without a fault.
    pub fn summary(&self, passed_are: &str) -> String {
        let Ledger { passed, rejected, errors, .. } = self;
        format!("{passed} {passed_are}, {rejected} rejected, {errors} in error")
    }
}
