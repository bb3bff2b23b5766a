//! The files of the commands, with their names in every message.

use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use encoding_rs::Encoding;

use super::failure::{Cause, Failure};
use super::{terminal, watch, whole};
use crate::progress::{Phase, Progress};
use crate::syntax::decode::MAX_BYTES;
use crate::{Certificate, Claim, Options};

pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

pub fn about(path: &Path, error: impl std::fmt::Display) -> Failure {
    Failure::input(format!("{}: {error}", name(path)))
}

/// `-` is standard input.
pub fn open(path: &Path) -> Result<Box<dyn Read>, Failure> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(std::fs::File::open(path).map_err(|error| about(path, error))?))
}

/// One byte past the limit shows that a problem is too large.
pub fn read_problem(path: &Path, input: impl Read) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    input.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| about(path, error))?;
    Ok(bytes)
}

/// UTF-8, or what a byte-order mark says.
pub fn read_text(path: &Path) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes).map_err(|error| about(path, error))?;
    let text = match Encoding::for_bom(&bytes) {
        None => String::from_utf8(bytes).ok(),
        Some((encoding, mark)) => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
            .map(String::from),
    };
    text.ok_or_else(|| about(path, "this is neither UTF-8, nor UTF-16 with a byte-order mark"))
}

/// Opens a certificate and checks it.
pub fn checked(path: &Path) -> Result<(Certificate, Claim), Failure> {
    check(path, &read_text(path)?)
}

pub fn check(path: &Path, text: &str) -> Result<(Certificate, Claim), Failure> {
    let options = Options { progress: Progress::start(), ..Options::default() };
    watch::during(&options, Phase::Checking, || {
        let certificate = Certificate::parse(text).map_err(|error| about(path, error))?;
        let rejected =
            |why| Failure::new(Cause::Rejected, format!("{}: rejected: {why}", path.display()));
        let claim = certificate.check_with(&crate::driver::settings(&options));
        Ok((certificate, claim.map_err(rejected)?))
    })
}

/// Fails if a file plainly cannot be written there.
pub fn ensure_place(path: &Path) -> Result<(), Failure> {
    match (whole::folder(path).is_dir(), path.is_dir()) {
        (false, _) => Err(about(path, "its folder does not exist")),
        (_, true) => Err(about(path, "this is a folder")),
        _ => Ok(()),
    }
}

pub fn save(path: &Path, certificate: &Certificate) -> Result<(), Failure> {
    whole::write(path, |out| certificate.write(&mut *out).and_then(|()| writeln!(out)))
        .map_err(|error| about(path, error))
}

/// Without a path, to standard output. The text is a file's, so only a terminal gets it escaped.
pub fn write(path: Option<&Path>, text: &str) -> Result<(), Failure> {
    let fill = |out: &mut dyn Write| out.write_all(text.as_bytes());
    match path {
        Some(path) => whole::write(path, fill).map_err(|error| about(path, error)),
        None if io::stdout().is_terminal() => Ok(terminal::lines(io::stdout(), text)?),
        None => Ok(fill(&mut io::stdout())?),
    }
}
