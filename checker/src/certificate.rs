//! Opening, writing and checking a certificate.

use std::fmt::{self, Display, Formatter};

use ron::{extensions::Extensions, ser::PrettyConfig};

use crate::conclusion::conclude;
use crate::format::{Document, VERSION};
use crate::language::{Arena, Formula, PolyId};
use crate::limits::MAX_NESTING;
use crate::rules::{Fault, Known, Result, require};
use crate::tasks::{self, Plan};
use crate::{Claim, Position, ReadError, Settings, Shard, with_deep_stack, work};

/// A claim with its proof, not yet checked.
#[derive(Clone, Debug)]
pub struct Certificate(#[doc(hidden)] pub Document);

/// One shard has found no fault. That proves nothing until every shard has.
pub struct Partial(pub(crate) Claim);

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// The number and the rule of the step at fault, unless it is the tables or the conclusion.
    pub step: Option<(usize, &'static str)>,
    pub fault: Fault,
}

impl From<Fault> for Rejection {
    fn from(fault: Fault) -> Rejection {
        Rejection { step: None, fault }
    }
}

impl Display for Rejection {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if let Some((index, rule)) = self.step {
            write!(f, "step {index} ({rule}): ")?;
        }
        self.fault.fmt(f)
    }
}

impl std::error::Error for Rejection {}

fn notation() -> ron::Options {
    let extensions = Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES;
    ron::Options::default().with_default_extension(extensions)
}

fn read_document(text: &str) -> Result<Document, ReadError> {
    // A power takes room for all the lower ones, so a short text could fill the memory.
    let allowance = (1 << 28) + 256 * text.len() as u64;
    let document = work::within(Some(allowance), || notation().from_str::<Document>(text));
    let version = match &document {
        Ok(document) => Some(document.version),
        Err(_) => stated_version(text),
    };
    if let Some(version) = version
        && version != VERSION
    {
        let message = format!("format version {version} is unknown: this checker reads {VERSION}");
        return Err(Position { line: 1, column: 1 }.error(message));
    }
    document.map_err(|error| {
        let start = error.span.start;
        Position { line: start.line, column: start.col }.error(error.code)
    })
}

/// The version of a text whose other fields may be those of any format.
fn stated_version(text: &str) -> Option<u32> {
    #[derive(serde::Deserialize)]
    #[serde(rename = "Certificate")]
    struct Header {
        version: u32,
    }
    let header = notation().from_str::<Header>(text).ok()?;
    Some(header.version)
}

impl Certificate {
    /// Reads a certificate from its RON text.
    pub fn parse(text: &str) -> Result<Certificate, ReadError> {
        // Some editors start a file with a byte-order mark.
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        with_deep_stack(|| read_document(text)).map(Certificate)
    }

    /// Writes the RON text: a line for each polynomial, formula and step.
    pub fn write(&self, out: impl std::io::Write) -> std::io::Result<()> {
        let layout = PrettyConfig::new().depth_limit(2).indentor(" ").separator("");
        let Certificate(document) = self;
        notation().to_io_writer_pretty(out, document, layout).map_err(std::io::Error::other)
    }

    /// Checks every step, with the default settings, and returns what is proved.
    pub fn check(&self) -> Result<Claim, Rejection> {
        self.check_with(&Settings::default())
    }

    /// Checks every step, and returns what is proved.
    pub fn check_with(&self, settings: &Settings) -> Result<Claim, Rejection> {
        let Partial(claim) = self.check_shard(settings, Shard::WHOLE)?;
        Ok(claim)
    }

    /// Does one part of the work. The certificate is accepted when all its shards accept. Unless
    /// a limit on work or precision is reached, that is the verdict of the whole check.
    pub fn check_shard(&self, settings: &Settings, shard: Shard) -> Result<Partial, Rejection> {
        let Certificate(document) = self;
        let threads = settings.threads.get();
        let plan = |place| Plan { threads, work: settings.work, shard, place };
        with_deep_stack(|| {
            let mut known = Known::new(document.polynomials.len(), document.formulas.len());
            let mut arena = tasks::run(plan(0), || load_tables(document))?;
            for (index, step) in document.steps.iter().enumerate() {
                let outcome = tasks::run(plan(index), || known.apply(&mut arena, step));
                outcome.map_err(|fault| Rejection { step: Some((index, step.rule())), fault })?;
            }
            Ok(Partial(tasks::run(plan(0), || conclude(arena, &known, document))?))
        })
    }
}

/// Loads the tables so that each entry's number in the arena is its place in the certificate.
/// See "Tables" in `docs/calculus/format.md`.
fn load_tables(document: &Document) -> Result<Arena> {
    let mut arena = Arena::default();
    for (place, poly) in (0..).zip(&document.polynomials) {
        // A polynomial that is listed twice gets its earlier number.
        require(arena.try_intern(poly.clone())? == PolyId(place), Fault::NotNormal)?;
    }
    for (place, node) in (0..).zip(&document.formulas) {
        let earlier = Known::new(document.polynomials.len(), place as usize);
        earlier.formulas(node.parts())?;
        if let Some(poly) = node.poly() {
            earlier.poly(poly)?;
        }
        // Tested first, so that a part that is named many times is not flattened as often.
        require(node.parts().is_sorted_by(|a, b| a < b), Fault::NotNormal)?;
        // The arena starts with true and false, so only those can have the first two places.
        let formula = arena.try_build(node.clone())?;
        require(formula == Formula(place), Fault::NotNormal)?;
        require(arena.node(formula) == node, Fault::NotNormal)?;
        require(arena.depth(formula) <= MAX_NESTING, Fault::TooDeep)?;
    }
    Ok(arena)
}
