//! The reports of shards, and their merge. `docs/clusters.md` has the conditions of a merge.

use std::collections::BTreeMap;
use std::io::{Result, Write, stdout};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::input::{at, digest};
use super::verdict::{Verdict, error};
use crate::Shard;

/// By the certificate's place in the list of all.
pub type Verdicts = BTreeMap<usize, Verdict>;

/// It is written in RON, so one that was cut short lacks its last bracket.
#[derive(Serialize, Deserialize)]
pub struct Report {
    shards: usize,
    /// Names the shard and all that its verdicts depend on, besides the certificates' own bytes.
    title: String,
    verdicts: Verdicts,
}

fn title(number: usize, shards: usize, job: &str) -> String {
    format!("shard {number}/{shards} of {job}")
}

pub fn write(shard: Shard, job: &str, verdicts: Verdicts) -> Result<()> {
    let title = title(shard.number(), shard.count(), job);
    let report = Report { shards: shard.count(), title, verdicts };
    writeln!(stdout(), "{}", ron::to_string(&report).map_err(at("the report"))?)
}

fn read(path: &Path) -> Result<Report> {
    let bytes = std::fs::read(path).map_err(at(path))?;
    let report = ron::de::from_bytes(&bytes);
    report.map_err(|_| at(path)("this is not a whole report: run its shard again"))
}

/// Reads reports, which must be those of the shards 1 to N of this job, each once.
pub fn gather(paths: &[PathBuf], job: &str) -> Result<Vec<Report>> {
    let reports: Vec<Report> = paths.iter().map(|path| read(path)).collect::<Result<_>>()?;
    let shards = reports.first().map_or(0, |report| report.shards);
    for number in 1..=shards {
        let wanted = title(number, shards, job);
        if !reports.iter().any(|report| report.title == wanted) {
            return Err(at("--merge")(format!("no report is that of {wanted}")));
        }
    }
    if reports.len() != shards {
        return Err(at("--merge")(format!("{} reports for {shards} shards", reports.len())));
    }
    Ok(reports)
}

/// Every shard that has a part in a certificate must have passed these very bytes.
pub fn merge(reports: &[Report], by_steps: bool, index: usize, bytes: &[u8]) -> Verdict {
    let mut parts = Vec::new();
    for verdict in reports.iter().filter_map(|report| report.verdicts.get(&index)) {
        parts.push(verdict.clone()?);
    }
    let has_every_part = parts.len() == if by_steps { reports.len() } else { 1 };
    let parts_agree = parts.iter().all(|part| *part == parts[0]);
    match parts.pop() {
        Some(passed) if has_every_part && parts_agree && passed.sha256 == digest(bytes) => {
            Ok(passed)
        }
        _ => Err(error("a report is of another certificate")),
    }
}
