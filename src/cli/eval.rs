//! `certqe eval`

use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};

use certqe_check::language::print::symbol;
use clap::Args;
use serde_json::Value;

use super::failure::Failure;
use super::{files, source};
use crate::evaluation::Evaluator;
use crate::{Kind, Problem, Syntax};

const UNPROVED_FALSE: &str = "the claim is `almost`, so `false` is not proved: \
    the problem may hold at a set of such points of measure zero";

#[derive(Args)]
#[command(after_help = "Examples:\n  certqe eval out.ron a=1/2 b=-3\n  \
    printf 'b=0\\nb=0.1\\n' | certqe eval out.ron a=1/2 --points -\n  \
    certqe qe problem.qe --json > out.json; certqe eval out.json a=1/2 b=-3")]
pub struct Arguments {
    /// A certificate, which is checked; or the output of `qe --json`, which is taken on trust
    #[arg(value_name = "CERT.ron")]
    answer: PathBuf,
    /// A rational number, a decimal, `true` or `false` for each free variable
    #[arg(value_name = "NAME=VALUE")]
    point: Vec<String>,
    /// Evaluate at each line of this file, which has further NAME=VALUE; `-` for standard input
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let path = &arguments.answer;
    let text = files::read_text(path)?;
    if text.trim_start().starts_with('{') {
        let (Problem { arena, statement, .. }, almost) =
            &printed(&text).map_err(|e| files::about(path, e))?;
        source::show([format!("{} is not a certificate, so nothing is checked", path.display())]);
        return evaluate(&Evaluator::new(arena, statement, statement.lower), *almost, arguments);
    }
    let (_, claim) = files::check(path, &text)?;
    let evaluator = Evaluator::of_claim(&claim).map_err(Failure::input)?;
    evaluate(&evaluator, claim.kind() == Kind::Almost, arguments)
}

fn evaluate(evaluator: &Evaluator, almost: bool, arguments: &Arguments) -> Result<(), Failure> {
    let shared = arguments.point.iter().map(|pair| pair.rsplit_once('=').ok_or(not_a_pair(pair)));
    let shared: Vec<(&str, &str)> = shared.collect::<Result<_, _>>().map_err(Failure::input)?;
    let mut caveat = almost.then_some(UNPROVED_FALSE);
    let mut value = |line: &str| -> Result<&str, String> {
        let point = [shared.clone(), pairs(line)?].concat();
        Ok(match evaluator.at(&point).map_err(|error| error.to_string())? {
            Some(true) => "true",
            Some(false) => {
                source::show(caveat.take());
                "false"
            }
            None => "undetermined",
        })
    };
    let Some(path) = arguments.points.as_deref() else {
        return Ok(writeln!(io::stdout(), "{}", value("").map_err(Failure::input)?)?);
    };
    for (number, line) in (1..).zip(source::stream(path, None)?.lines()) {
        let line = line.map_err(|error| at(path, number, error))?;
        let line = line.split('#').next().unwrap_or_default().trim_start_matches('\u{feff}');
        if !line.trim().is_empty() {
            writeln!(io::stdout(), "{}", value(line).map_err(|error| at(path, number, error))?)?;
        }
    }
    Ok(())
}

fn at(path: &Path, line: usize, error: impl std::fmt::Display) -> Failure {
    files::about(path, format!("line {line}: {error}"))
}

fn not_a_pair(text: &str) -> String {
    format!("`{text}` is not NAME=VALUE")
}

/// As in `a=1 b=2` or `flow rate = 1, b = 2`.
fn pairs(mut line: &str) -> Result<Vec<(&str, &str)>, String> {
    let (mut pairs, separates) = (Vec::new(), |c: char| c.is_whitespace() || ",;".contains(c));
    loop {
        line = line.trim_start_matches(separates);
        if line.is_empty() {
            return Ok(pairs);
        }
        let (name, rest) = line.split_once('=').ok_or_else(|| not_a_pair(line))?;
        let value;
        (value, line) = rest.trim_start().split_once(separates).unwrap_or((rest.trim_start(), ""));
        pairs.push((name.trim_end(), value));
    }
}

/// The answer in a JSON object, as a problem whose assumption is where the answer is claimed, and
/// whether that claim is `almost`.
fn printed(text: &str) -> Result<(Problem, bool), String> {
    let object: Value = serde_json::from_str(text).map_err(|error| error.to_string())?;
    // The record that `batch` keeps has the object inside.
    let object = object.get("result").unwrap_or(&object);
    let list = |key| object[key].as_array().into_iter().flatten().filter_map(Value::as_str);
    let formula = object["formula"].as_str().ok_or("it has no answer of `qe --json`")?;
    if object["plain"] != true {
        return Err("a compact answer is evaluated only from its certificate".into());
    }
    let declare = |name| {
        let sort = if list("booleans").any(|other| other == name) { "Bool" } else { "Real" };
        format!("(declare-const {} {sort})", symbol(name))
    };
    let script = format!("{}(assert {formula})", list("free").map(declare).collect::<String>());
    let (mut problem, _) = Problem::read(&script, Syntax::Smt2).map_err(|error| error.message)?;
    let assumed = object["assumption"].as_str().map(str::to_string);
    for condition in list("except").map(|poly| format!("(distinct {poly} 0)")).chain(assumed) {
        problem.assume(&condition).map_err(|error| error.message)?;
    }
    match problem.premise.is_none() && problem.arena.is_plain(problem.statement.lower) {
        true => Ok((problem, object["claim"] == Kind::Almost.name())),
        false => Err("its answer has quantifiers".into()),
    }
}
