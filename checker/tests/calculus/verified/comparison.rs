//! Hands jobs to both checkers, and fails on a difference that has no explanation.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use certqe_check::Fault;

use super::case::{Case, says};
use super::command::{Job, Verdict, proved_program};
use super::outcome::Outcome;

const TESTED_PROGRAM: &str = env!("CARGO_BIN_EXE_certqe-check");

/// The allowance for a damaged certificate, in which a single digit can ask for minutes.
const WORK_FOR_DAMAGE: &str = "100000000";

/// These end a run that would hang. What is damaged is small, and takes far below a second.
const SECONDS: &str = "600";
const SECONDS_FOR_DAMAGE: &str = "20";

pub struct Comparison {
    program: PathBuf,
    /// Damage can break several conditions at once. A forgery breaks one.
    of_damage: bool,
    tally: BTreeMap<Outcome, usize>,
    unexplained: Vec<String>,
}

impl Comparison {
    /// There is none without the proved program.
    pub fn strict() -> Option<Comparison> {
        let (tally, unexplained) = Default::default();
        Some(Comparison { program: proved_program()?, of_damage: false, tally, unexplained })
    }

    pub fn of_damage() -> Option<Comparison> {
        let mut comparison = Comparison::strict()?;
        comparison.of_damage = true;
        Some(comparison)
    }

    /// The outcome of each certificate, if it is explained.
    pub fn add(&mut self, job: &Job) -> Vec<Option<Outcome>> {
        let mut outcomes = Vec::new();
        for (certificate, (tested, proved)) in job.certificates.iter().zip(self.verdicts(job)) {
            let outcome = proved.map_or(Some(Outcome::WorkIsNotCounted), |proved| {
                let case = Case { job, certificate, tested: &tested, proved: &proved };
                let outcome =
                    self.explain(&case).filter(|outcome| self.of_damage || !outcome.needs_damage());
                if outcome.is_none() {
                    self.keep(&case);
                }
                outcome
            });
            if let Some(outcome) = outcome {
                *self.tally.entry(outcome).or_default() += 1;
            }
            outcomes.push(outcome);
        }
        outcomes
    }

    /// Those of `certqe-check` and of `certqe-verify`. The second is spared what is too much work.
    fn verdicts(&self, job: &Job) -> Vec<(Verdict, Option<Verdict>)> {
        let folder = job.save();
        let mut numbers: Vec<usize> = (0..job.certificates.len()).collect();
        let timeout = ["--timeout", if self.of_damage { SECONDS_FOR_DAMAGE } else { SECONDS }];
        let mut options = [timeout, ["--threads", "1"]].concat();
        if self.of_damage {
            options.extend(["--max-work", WORK_FOR_DAMAGE]);
        }
        let tested = job.run(TESTED_PROGRAM.as_ref(), &options, folder.path(), &numbers);
        numbers.retain(|&number| !says(&tested[number], Fault::TooMuchWork));
        let proved = job.run(&self.program, &timeout, folder.path(), &numbers);
        let mut proved: BTreeMap<usize, Verdict> = numbers.into_iter().zip(proved).collect();
        (0..).zip(tested).map(|(number, tested)| (tested, proved.remove(&number))).collect()
    }

    /// A suspected cause is taken away. That must leave one verdict as it was, and no difference
    /// that is not explained.
    fn explain(&self, case: &Case) -> Option<Outcome> {
        if let Some(outcome) = case.outcome() {
            return Some(outcome);
        }
        let (cause, text) = case.suspect()?;
        let job = case.job.with_only(text);
        let (tested, proved) = self.verdicts(&job).pop()?;
        let proved = proved?;
        let one_stays = tested.is_like(case.tested) || proved.is_like(case.proved);
        let certificate = &job.certificates[0];
        let without = Case { job: &job, certificate, tested: &tested, proved: &proved };
        self.explain(&without).filter(|_| one_stays).and(Some(cause))
    }

    /// Saves the files of a difference, so that it can be run again.
    fn keep(&mut self, case: &Case) {
        let parent = Path::new(env!("CARGO_TARGET_TMPDIR"));
        let folder = tempfile::Builder::new().prefix("differs-").tempdir_in(parent).unwrap().keep();
        std::fs::write(folder.join("certificate.ron"), case.certificate).unwrap();
        if let Some(script) = &case.job.problem {
            std::fs::write(folder.join("problem.smt2"), script).unwrap();
        }
        let line = |verdict: &Verdict| {
            let claim = serde_json::to_string(&verdict.claim).unwrap();
            format!("{:?} {:.300} {claim:.2000}", verdict.status, verdict.message.trim())
        };
        self.unexplained.push(format!(
            "{} assuming {:?}\n  certqe-check:  {}\n  certqe-verify: {}",
            folder.display(),
            case.job.assume,
            line(case.tested),
            line(case.proved),
        ));
    }

    pub fn count(&self, outcome: Outcome) -> usize {
        self.tally.get(&outcome).copied().unwrap_or(0)
    }

    #[track_caller]
    pub fn assert_explained(&self) {
        assert!(
            self.unexplained.is_empty(),
            "the checkers differ:\n{}",
            self.unexplained.join("\n")
        );
    }
}

/// `--nocapture` shows the figures.
impl Drop for Comparison {
    fn drop(&mut self) {
        let kind = if self.of_damage { "damaged" } else { "as written" };
        println!("compared, {kind}: {:?}", self.tally);
    }
}
