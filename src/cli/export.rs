//! `certqe export`

use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::{Cause, Failure};
use super::{files, source};
use crate::Kind;
use crate::export::{Refusal, export, identifier, is_identifier};

#[derive(Args)]
#[command(after_help = "\
Example:
  certqe qe -e 'exists x. x^2 + u*x + 1 = 0 and x > 0' --verified --cert out.ron
  certqe export out.ron -o positive_root.v
  coqc positive_root.v")]
pub struct Arguments {
    #[arg(value_name = "CERT.ron")]
    certificate: PathBuf,
    /// Where the theorem goes, and what it is called [default: standard output]
    #[arg(short, long, value_name = "OUT.v")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let (input, output) = (arguments.certificate.as_path(), arguments.output.as_deref());
    if let Some(output) = output {
        files::ensure_place(output)?;
        if output.canonicalize().is_ok_and(|own| input.canonicalize().is_ok_and(|it| it == own)) {
            return Err(files::about(output, "this is the certificate itself"));
        }
    }
    let (certificate, claim) = files::checked(input)?;
    let title = match output.unwrap_or(input) {
        path if path == Path::new("-") => "exported".into(),
        path => path.file_stem().unwrap_or_default().to_string_lossy(),
    };
    let text = export(&certificate, &claim, &title).map_err(|why| refused(input, &why))?;
    files::write(output, &text)?;
    if let Some(output) = output.filter(|output| output.is_file())
        && (!is_identifier(&title) || output.extension().is_none_or(|end| end != "v"))
    {
        let name = identifier(&title);
        source::show([format!("coqc needs a file named like an identifier, such as {name}.v")]);
    }
    Ok(())
}

fn refused(certificate: &Path, refusal: &Refusal) -> Failure {
    let (reason, remedy) = match refusal {
        Refusal::Claim(kind) => (
            format!("a claim of the kind `{}` is not proved in Coq", kind.name()),
            match kind {
                Kind::Almost => "solving again with --verified, and without --method polar",
                _ => "stating what you need as a formula, for `certqe qe --verified`",
            },
        ),
        Refusal::Rule(rule) => (
            format!("the rule {rule:?} is not proved in Coq"),
            "solving again with --verified, which uses only rules that are",
        ),
        Refusal::RootOfBoolean => (
            "the answer compares a Boolean with an indexed root".into(),
            "solving again without --compact",
        ),
        Refusal::TooLarge => (
            "the statement has millions of terms once its shared parts are written out".into(),
            "certqe-verify, which is proved sound in Coq, and keeps them shared",
        ),
    };
    let message = format!("{}: no theorem: {reason}", files::name(certificate));
    Failure::new(Cause::GaveUp, message).advise(format!("try {remedy}"))
}
