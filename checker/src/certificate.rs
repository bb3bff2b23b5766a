//! Opening, writing and checking a certificate.

use std::fmt::{self, Display, Formatter};

use ron::{extensions::Extensions, ser::PrettyConfig};

use crate::{Claim, Position, ReadError, Settings, Shard, conclusion::conclude, with_deep_stack};
use crate::{prelude::*, tasks::PLAIN, tasks::Plan};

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
        self.step.iter().try_for_each(|(index, rule)| write!(f, "step {index} ({rule}): "))?;
        self.fault.fmt(f)
    }
}

impl std::error::Error for Rejection {}

fn notation() -> ron::Options {
    let extensions = Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES;
    ron::Options::default().with_default_extension(extensions)
}

impl Certificate {
    /// Reads a certificate from its RON text.
    pub fn parse(text: &str) -> Result<Certificate, ReadError> {
        #[derive(serde::Deserialize)]
        #[serde(rename = "Certificate")]
        struct Header {
            version: u32,
        }
        with_deep_stack(|| {
            // A power takes room for all the lower ones, so a short text could fill the memory.
            let plan = Plan { work: (1 << 28) + 256 * text.len() as u64, ..PLAIN };
            let document = tasks::under(plan, || notation().from_str::<Document>(text));
            let header = |_| notation().from_str::<Header>(text).map_or(VERSION, |h| h.version);
            let version = document.as_ref().map_or_else(header, |document| document.version);
            if version != VERSION {
                let message =
                    format!("format version {version} is unknown: this checker reads {VERSION}");
                return Err(Position { line: 1, column: 1 }.error(message));
            }
            let position = |at: ron::error::Position| Position { line: at.line, column: at.col };
            document.map(Certificate).map_err(|error| position(error.span.start).error(error.code))
        })
    }

    /// Writes the RON text: a line for each polynomial, formula and step.
    pub fn write(&self, out: impl std::io::Write) -> std::io::Result<()> {
        let layout = PrettyConfig::new().depth_limit(2).indentor(" ").separator("");
        notation().to_io_writer_pretty(out, &self.0, layout).map_err(std::io::Error::other)
    }

    /// Checks every step, with the default settings, and returns what is proved.
    pub fn check(&self) -> Result<Claim, Rejection> {
        self.check_with(&Settings::default())
    }

    /// Checks every step, and returns what is proved.
    pub fn check_with(&self, settings: &Settings) -> Result<Claim, Rejection> {
        self.check_shard(settings, Shard::WHOLE).map(|whole| whole.0)
    }

    /// Does one part of the work. The certificate is accepted exactly when all its shards accept.
    pub fn check_shard(&self, settings: &Settings, shard: Shard) -> Result<Partial, Rejection> {
        let (document, threads) = (&self.0, settings.threads.get());
        let plan = |place| Plan { threads, work: settings.work, shard, place };
        with_deep_stack(|| {
            let mut known = Known::new(document.polynomials.len(), document.formulas.len());
            let mut arena = tasks::run(plan(0), || tables(document))?;
            for (index, step) in document.steps.iter().enumerate() {
                let outcome = tasks::run(plan(index), || known.apply(&mut arena, step));
                outcome.map_err(|fault| Rejection { step: Some((index, step.rule())), fault })?;
            }
            Ok(Partial(tasks::run(plan(0), || conclude(arena, &known, document))?))
        })
    }
}

/// Loads the tables so that each entry's number in the arena is its place in the certificate.
fn tables(document: &Document) -> Result<Arena> {
    let mut arena = Arena::default();
    for (place, poly) in (0..).zip(&document.polynomials) {
        require(arena.intern(poly.clone()) == PolyId(place), Fault::NotNormal)?;
    }
    for (place, node) in (0..).zip(&document.formulas) {
        let earlier = Known::new(document.polynomials.len(), place as usize);
        earlier.all(node.parts())?;
        node.poly().map(|poly| earlier.poly(poly)).transpose()?;
        let formula = arena.build(node.clone());
        require(formula == Formula(place) && arena.node(formula) == node, Fault::NotNormal)?;
        require(arena.depth(formula) <= MAX_NESTING, Fault::TooDeep)?;
    }
    Ok(arena)
}
