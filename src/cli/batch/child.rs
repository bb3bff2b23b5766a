//! One problem of a batch, in a process of its own. Its end stops the work and frees the memory,
//! even inside FLINT, and a crash takes no other problem with it.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::Arguments;
use super::listing::Entry;
use super::receipt::Receipt;
use crate::cli::failure::{Cause, Failure};
use crate::cli::run::Run;
use crate::cli::{files, qe, watch, whole};

/// In the parent: why the child failed, if it did, and its JSON object.
pub fn attempt(program: &Path, entry: &Entry) -> io::Result<(Option<Cause>, Value)> {
    let mut command = Command::new(program);
    // The same arguments again, so that no option can be lost on the way.
    command.args(["batch", "--child"]).args([&entry.problem, &entry.certificate]);
    command.args(std::env::args_os().skip(2));
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let _lifeline = child.stdin.take();
    let output = child.wait_with_output()?;
    let cause = Cause::ALL.into_iter().find(|&cause| output.status.code() == Some(cause as i32));
    Ok(match serde_json::from_slice(&output.stdout) {
        Ok(report) if cause.is_some() || output.status.success() => (cause, report),
        _ => {
            let words = String::from_utf8_lossy(&output.stderr);
            let message = format!("the process ended ({}) {}", output.status, words.trim());
            (Some(Cause::GaveUp), Failure::new(Cause::GaveUp, message.trim_end()).to_json())
        }
    })
}

/// In the child: solves the problem, unless an earlier run has.
pub fn serve(arguments: &Arguments, path: &Path, certificate: &Path) -> Result<(), Failure> {
    std::thread::Builder::new().spawn(end_with_parent)?;
    let Arguments { notation, question, assurance, limits, .. } = arguments;
    let verified = assurance.verified()?;
    let run = Run { options: question.options(limits, verified), cert: Some(certificate) };
    let text = notation.open(path)?;
    let assured = match (verified, run.options.proved_rules) {
        (true, _) => " verified",
        (_, true) => " proved rules",
        _ => "",
    };
    let request = format!("{:?} {question:?} {}{assured}", text.syntax, run.options.no_check);
    let receipt = Receipt::new(certificate, &request, &text.content);
    let earlier = receipt.redeem();
    let reused = earlier.is_some();
    let mut report = match earlier {
        Some(report) => report,
        None => {
            let folder = whole::folder(certificate);
            std::fs::create_dir_all(folder).map_err(|error| files::about(folder, error))?;
            let (mut problem, mut notes) = run.read(&text)?;
            let solution = question.answer(&run, &mut problem)?;
            notes.extend(question.note(&solution, &run.options).map(String::from));
            let mut report = qe::to_json(&problem, &solution, &run.options);
            report["notes"] = notes.into();
            receipt.issue(&report)?;
            report
        }
    };
    // The record of an older version lacks it.
    report["verified"] = verified.into();
    report["reused"] = reused.into();
    Ok(writeln!(io::stdout(), "{report}")?)
}

/// Standard input closes when the parent ends, however it does.
fn end_with_parent() {
    io::copy(&mut io::stdin(), &mut io::sink()).ok();
    let _settled = watch::settle();
    std::process::exit(Cause::GaveUp as i32);
}
