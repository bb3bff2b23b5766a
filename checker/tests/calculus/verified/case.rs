//! Finds the outcome of two verdicts.

use std::borrow::Cow;
use std::convert::identity;

use certqe_check::format::{Document, Step};
use certqe_check::language::Variable;
use certqe_check::{Certificate, Fault};

use super::command::Status::{Accepted, GaveUp, Rejected, Unproved, Unreadable};
use super::command::{Job, Verdict};
use super::outcome::Outcome;
use super::posed::statements;
use super::printed::{Fields, common, in_order};
use crate::build::text;

const UNPROVED_RULES: [&str; 6] =
    ["Hermite", "Boundary", "Witnessed", "Points", "Classify", "Polar"];

/// The two verdicts on one certificate.
pub struct Case<'a> {
    pub job: &'a Job,
    pub certificate: &'a [u8],
    /// That of `certqe-check`.
    pub tested: &'a Verdict,
    /// That of `certqe-verify`.
    pub proved: &'a Verdict,
}

impl Case<'_> {
    /// `None` if the verdicts do not explain their difference.
    pub fn outcome(&self) -> Option<Outcome> {
        let Case { tested, proved, .. } = self;
        let same_step = step(tested) == step(proved);
        let other_problem = says(proved, Fault::OtherProblem);
        Some(match (tested.status, proved.status) {
            (Accepted, Accepted) if self.has_one_claim(identity) => Outcome::Accepted,
            (Accepted, Accepted) if self.has_one_claim(in_order) => Outcome::OtherOrder,
            (Rejected, Rejected) if same_step && gist(&tested.message) == gist(&proved.message) => {
                Outcome::Rejected
            }
            (Unreadable, Unreadable) => Outcome::Unreadable,
            (Rejected, GaveUp) if self.has_a_huge_exponent() => Outcome::WorkIsNotCounted,
            (Rejected, Accepted | Rejected) if says(tested, Fault::TooPrecise) => {
                Outcome::OtherPrecision
            }
            (Rejected, Accepted)
                if says(tested, Fault::BadStatement) && self.decides_by_one_bound() =>
            {
                Outcome::IdleBound
            }
            (Rejected, Accepted)
                if says(tested, Fault::TooDeep) && step(tested) > Some(100_000) =>
            {
                Outcome::DeepFact
            }
            (Rejected, Rejected) if other_problem => Outcome::OtherProblemFirst,
            (Rejected, Rejected) if same_step && !self.may_be_the_constant() => {
                Outcome::AnotherFaultFirst
            }
            (Accepted | Rejected | Unreadable, Unproved) if self.reaches_an_unproved_rule() => {
                Outcome::UnprovedRule
            }
            (Unreadable, Rejected) if has_an_unproved_rule(&self.text()) => Outcome::UnprovedRule,
            (Accepted | Rejected, Unreadable) if proved.message.contains("must be a numeral") => {
                Outcome::ComputedExponent
            }
            (Unreadable, Accepted | Rejected)
                if tested.message.contains("an assumption may divide") =>
            {
                Outcome::DividingAssumption
            }
            (Accepted, Rejected) if other_problem && self.answers_a_doubtful_end() => {
                Outcome::EndIsNoQuery
            }
            (Accepted, Accepted | Rejected) if self.misses_a_query() && self.hides_variables() => {
                Outcome::HiddenVariables
            }
            (Accepted, Accepted | Rejected) if self.misses_a_query() && self.has_namesakes() => {
                Outcome::IdleNamesake
            }
            _ => return None,
        })
    }

    /// A possible cause of the difference, and the certificate without that cause. It is the
    /// explanation only if the difference goes with it.
    pub fn suspect(&self) -> Option<(Outcome, String)> {
        let Certificate(mut document) =
            Certificate::parse(str::from_utf8(self.certificate).ok()?).ok()?;
        let cause = if self.proved.status == Unreadable {
            Outcome::OtherSpelling
        } else if self.may_be_the_constant() {
            drop_constants(&mut document);
            Outcome::ResultantsConstant
        } else {
            return None;
        };
        Some((cause, text(document))).filter(|(_, text)| text.as_bytes() != self.certificate)
    }

    fn may_be_the_constant(&self) -> bool {
        says(self.tested, Fault::FalseResultant { of: 0, with: 0 })
    }

    /// Whether the printed claims are the same, once both are put into this form.
    fn has_one_claim(&self, form: fn(Fields) -> Fields) -> bool {
        let fields = |verdict: &Verdict| form(common(&verdict.claim, self.job.problem.is_some()));
        fields(self.tested) == fields(self.proved)
    }

    fn decides_by_one_bound(&self) -> bool {
        let bounds = self.proved.claim["problem"].as_object();
        bounds.is_some_and(|bounds| bounds.len() == 1)
    }

    /// Whether it has a number of six to ten digits where an exponent may stand.
    fn has_a_huge_exponent(&self) -> bool {
        let text = self.text();
        let digits = |rest: &str| rest.bytes().take_while(u8::is_ascii_digit).count();
        text.split(['^', ',']).any(|rest| (6..=10).contains(&digits(rest)))
    }

    /// The certificate has the rule that is named, and no earlier step is at fault.
    fn reaches_an_unproved_rule(&self) -> bool {
        let text = self.text();
        let is_named = |rule| self.proved.message.contains(rule) && text.contains(rule);
        let order = |verdict| step(verdict).unwrap_or(usize::MAX);
        UNPROVED_RULES.into_iter().any(is_named) && order(self.proved) <= order(self.tested)
    }

    /// The file asks for an elimination too, or has a `check-sat` and nothing left at its end.
    fn answers_a_doubtful_end(&self) -> bool {
        let script = self.script();
        let claim = &self.tested.claim;
        let eliminates = script.contains("(get-qe") || script.contains("(apply");
        let is_trivial = script.contains("(check-sat") && claim["problem"] == "true";
        claim["queries"][0]["command"] == "end" && (eliminates || is_trivial)
    }

    fn misses_a_query(&self) -> bool {
        let count = |verdict: &Verdict, field| Some(verdict.claim.get(field)?.as_array()?.len());
        let [tested, proved] = [self.tested, self.proved];
        says(proved, Fault::OtherProblem)
            || (proved.status == Accepted
                && (count(proved, "queries") < count(tested, "queries")
                    || count(proved, "unanswered") > count(tested, "unanswered")))
    }

    /// There is a hidden variable, and the file has its name, moves a term to the front by naming
    /// it, or takes back terms but not names.
    fn hides_variables(&self) -> bool {
        let script = self.script();
        let mut texts = self.job.certificates.iter().map(|text| String::from_utf8_lossy(text));
        let passing = script.matches("(get-qe").chain(script.matches("(check-sat-assuming"));
        let misleads = ["quotient", ":named", ":global"].iter().any(|word| script.contains(word));
        texts.any(|text| text.contains(r#"Real("quotient")"#)) && (misleads || passing.count() > 1)
    }

    /// The file binds one of the certificate's names twice. A query that has the certificate's own
    /// numbers must be found all the same.
    fn has_namesakes(&self) -> bool {
        let Ok(Certificate(document)) = Certificate::parse(&self.text()) else { return false };
        let (script, variables) = (self.script(), document.statement.variables);
        let is_bound_twice = |variable: &Variable| {
            script.matches(&format!("({} {})", variable.name(), variable.sort())).count() > 1
        };
        let (_, posed) = statements(script.as_bytes());
        let has_own_query = posed.iter().any(|statement| statement.variables == variables);
        variables.iter().any(is_bound_twice) && (self.proved.status == Accepted || !has_own_query)
    }

    fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self.certificate)
    }

    fn script(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self.job.problem.as_deref().unwrap_or_default())
    }
}

pub fn has_an_unproved_rule(certificate: &str) -> bool {
    UNPROVED_RULES.iter().any(|rule| certificate.contains(rule))
}

/// Whether it is a rejection for a fault of this kind.
pub fn says(verdict: &Verdict, fault: Fault) -> bool {
    verdict.status == Rejected && gist(&verdict.message).ends_with(&gist(&fault.to_string()))
}

/// The step at fault, unless it is the tables or the conclusion.
fn step(verdict: &Verdict) -> Option<usize> {
    verdict.message.strip_prefix("step ")?.split(' ').next()?.parse().ok()
}

/// The words that tell faults apart. One checker says "variable 3" and the other "a variable".
fn gist(message: &str) -> Vec<&str> {
    let fillers = ["a", "an", "the", "of", "and", "bits", "polynomial"];
    let is_filler = |word: &str| word.parse::<u64>().is_ok() || fillers.contains(&word);
    // Only `certqe-check` has a second limit on nesting, for facts.
    let message = message.split_once(", or of ").map_or(message, |(first, _)| first);
    message.split(' ').filter(|word| !is_filler(word)).collect()
}

fn drop_constants(document: &mut Document) {
    for step in &mut document.steps {
        if let Step::Cells(cells) = step {
            cells.resultants.iter_mut().for_each(|resultant| resultant.constant = None);
        }
    }
}
