//! The stages that the solving commands share: read, solve and save, on one clock.

use std::path::Path;

use super::failure::Failure;
use super::source::Text;
use super::{files, watch};
use crate::progress::Phase;
use crate::{Certificate, Error, Options, Problem};

pub struct Run<'a> {
    pub options: Options,
    /// Where the certificate goes.
    pub cert: Option<&'a Path>,
}

impl Run<'_> {
    /// The problem, and the notes on it.
    pub fn read(&self, text: &Text) -> Result<(Problem, Vec<String>), Failure> {
        // A slip in the name should not cost a long run.
        self.cert.map(files::ensure_place).transpose()?;
        let (problem, notes) = self.reading(|| text.read(Problem::read))?;
        Ok((problem, text.note.iter().cloned().chain(notes).collect()))
    }

    pub fn reading<T>(&self, job: impl FnOnce() -> T) -> T {
        watch::during(&self.options, Phase::Reading, job)
    }

    pub fn solve<T>(
        &self,
        problem: &Problem,
        solver: fn(&Problem, &Options) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let used = self.options.progress.elapsed();
        let timeout = self.options.timeout.map(|limit| limit.saturating_sub(used));
        let rest = Options { timeout, ..self.options.clone() };
        watch::during(&self.options, Phase::Solving, || solver(problem, &rest))
            .map_err(|error| Failure::of_solver(error, &self.options, self.cert))
    }

    pub fn save(&self, certificate: &Certificate) -> Result<(), Failure> {
        let Some(path) = self.cert else { return Ok(()) };
        watch::during(&self.options, Phase::Writing, || files::save(path, certificate))
    }
}
