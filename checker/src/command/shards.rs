//! The reports of shards, and their merge.
//!
//! A report is a RON tuple of the number of shards, a title and the verdicts. The title names the
//! shard and all that its verdicts depend on, besides the certificates' own bytes. A report that
//! was cut short lacks its last bracket.

use std::io::{Result, Write, stdout};

use super::input::{at, digest};
use super::verdict::{Verdict, error};
use crate::Shard;

/// By the certificate's place in the list of all.
pub type Verdicts = std::collections::BTreeMap<usize, Verdict>;

type Report = (usize, String, Verdicts);

fn title(number: usize, count: usize, job: &str) -> String {
    format!("shard {number}/{count} of {job}")
}

pub fn write(shard: Shard, job: &str, verdicts: Verdicts) -> Result<()> {
    let report: Report = (shard.count(), title(shard.number(), shard.count(), job), verdicts);
    writeln!(stdout(), "{}", ron::to_string(&report).map_err(at("the report"))?)
}

/// Reads reports, which must be those of the shards 1 to N of this job, each once.
pub fn gather(paths: &[std::path::PathBuf], job: &str) -> Result<Vec<Report>> {
    let read = |path| {
        let report = ron::de::from_bytes(&std::fs::read(path).map_err(at(path))?);
        report.map_err(|_| at(path)("this is not a whole report: run its shard again"))
    };
    let reports: Vec<Report> = paths.iter().map(read).collect::<Result<_>>()?;
    let count = reports.first().map_or(0, |report| report.0);
    let mut titles = (1..=count).map(|number| title(number, count, job));
    match titles.find(|title| reports.iter().all(|report| report.1 != *title)) {
        Some(missing) => Err(at("--merge")(format!("no report is that of {missing}"))),
        None if reports.len() == count => Ok(reports),
        None => Err(at("--merge")(format!("{} reports for {count} shards", reports.len()))),
    }
}

/// Every shard that has a part in a certificate must have passed these very bytes.
pub fn merge(reports: &[Report], by_steps: bool, index: usize, bytes: &[u8]) -> Verdict {
    let verdicts = reports.iter().filter_map(|report| report.2.get(&index).cloned());
    let passed: Vec<_> = verdicts.collect::<std::result::Result<_, _>>()?;
    let (sha256, shards) = (digest(bytes), if by_steps { reports.len() } else { 1 });
    let agreed = passed.len() == shards && passed.iter().all(|part| *part == passed[0]);
    let own = passed.into_iter().find(|passed| agreed && passed.sha256 == sha256);
    own.ok_or(error("a report is of another certificate"))
}
