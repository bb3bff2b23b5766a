//! What is found about one certificate, and how it is printed.

use std::io::{Write, stderr, stdout};

use serde::{Deserialize, Serialize};

use crate::{Certificate, Kind, Problems, Rejection, Settings, Shard};

pub type Verdict = Result<Passed, Failure>;

/// No fault was found in the bytes with this digest. Their claim is given as text and as JSON.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Passed {
    pub sha256: String,
    claim: (String, String),
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Failure {
    Rejected(String),
    Error(String),
}

pub fn error(error: impl ToString) -> Failure {
    Failure::Error(error.to_string())
}

pub fn check(bytes: &[u8], posed: &Option<Problems>, settings: &Settings, part: Shard) -> Verdict {
    let rejected = |rejection: Rejection| Failure::Rejected(rejection.to_string());
    let certificate = Certificate::parse(str::from_utf8(bytes).map_err(error)?).map_err(error)?;
    let claim = certificate.check_shard(settings, part).map_err(rejected)?.0;
    posed.iter().try_for_each(|posed| Ok(posed.include(&claim)?)).map_err(rejected)?;
    let (kind, free, except) = (claim.kind().name(), array(claim.free()), array(claim.except()));
    let (formula, plain) = (quote(&claim.formula()), claim.is_plain());
    let json = format!(r#""claim":"{kind}","free":{free},"formula":{formula},"except":{except}"#);
    let lists = match claim.kind() {
        Kind::Solve | Kind::Points => format!(r#","boxes":{}"#, array(claim.boxes())),
        Kind::Classify => format!(r#","regions":{}"#, array(claim.regions())),
        _ => String::new(),
    };
    let claim = (claim.to_string(), format!(r#"{json},"plain":{plain}{lists}"#));
    Ok(Passed { sha256: super::digest(bytes), claim })
}

/// Returns the verdict's exit status.
pub fn print(path: &std::path::Path, verdict: &Verdict, json: bool) -> std::io::Result<usize> {
    let (code, status, text) = match verdict {
        Ok(Passed { claim, .. }) => (0, "accepted", if json { &claim.1 } else { &claim.0 }),
        Err(Failure::Rejected(reason)) => (1, "rejected", reason),
        Err(Failure::Error(reason)) => (2, "error", reason),
    };
    let file = path.display().to_string();
    let head = format!(r#""file":{},"status":"{status}""#, quote(&file));
    match (verdict, json) {
        (Ok(_), true) => writeln!(stdout(), "{{{head},{text}}}"),
        (Err(_), true) => writeln!(stdout(), r#"{{{head},"message":{}}}"#, quote(text)),
        (Ok(_), false) => write!(stdout(), "{file}: {status}\n{text}"),
        (Err(_), false) => writeln!(stderr(), "{file}: {status}: {text}"),
    }?;
    Ok(code)
}

fn quote(text: &str) -> String {
    let special = |c| matches!(c, '"' | '\\' | '\0'..' ');
    let escape = |c: char| if special(c) { format!("\\u{:04x}", c as u32) } else { c.into() };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn array(items: Vec<impl AsRef<str>>) -> String {
    format!("[{}]", Vec::from_iter(items.iter().map(|item| quote(item.as_ref()))).join(","))
}
