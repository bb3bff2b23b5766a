//! REDUCE's declarations and switches. Each is read in full, and passed over only if it is known to
//! leave the meaning of formulas as it is.

use certqe_check::{Position, ReadError};

use crate::syntax::parse::Parser;
use crate::syntax::parse::token::Kind;
use crate::syntax::translate::Term;

/// Switches on output and on the inner form of polynomials. So are Redlog's own, which start with
/// `rl`, but for those on divisors.
const HARMLESS_SWITCHES: &str = "allfac backtrace comp demo div echo errcont exp ezgcd factor fancy \
    fort gc gcd int latex lcm list msg nat nero nosplit output period pri rat rational ratpri \
    revpri tex time utf8";

const DIVISOR_SWITCHES: [&str; 3] = ["rlposden", "rlnzden", "rladdcond"];

impl Parser {
    /// Reads a statement that states no formula, if one comes next.
    pub(super) fn setting(&mut self) -> Result<bool, ReadError> {
        let Kind::Name(word) = self.peek().clone() else { return Ok(false) };
        match word.as_str() {
            "rlset" => self.argument(|parser| {
                let is_real = ["ofsf", "reals", "r"].iter().any(|name| parser.take_words(&[name]));
                let complaint = "only the reals are supported: `rlset reals`";
                if is_real { Ok(()) } else { Err(parser.at().error(complaint)) }
            })?,
            "linelength" => self.argument(|parser| match parser.next() {
                token if matches!(token.kind, Kind::Number(_)) => Ok(()),
                token => Err(token.at.error("expected a number")),
            })?,
            "clear" => {
                for (name, _) in self.names()? {
                    self.definitions.remove(&name);
                }
            }
            "on" | "off" => {
                for (name, at) in self.names()? {
                    self.switch(name, at, word == "on")?;
                }
            }
            "load_package" | "load" | "order" | "korder" => drop(self.names()?),
            "showtime" => drop(self.next()),
            _ => return Ok(false),
        }
        match self.peek() {
            Kind::Mark(';') | Kind::End => Ok(true),
            _ => Err(self.at().error("a `;` is missing before this")),
        }
    }

    /// After the word that comes next: one item, in brackets or not.
    fn argument(
        &mut self,
        item: impl FnOnce(&mut Parser) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        self.next();
        let bracketed = self.take_mark('(');
        item(self)?;
        if bracketed { self.expect(&Kind::Mark(')'), "`)`") } else { Ok(()) }
    }

    /// After the word that comes next: names with commas between them, in brackets or not.
    fn names(&mut self) -> Result<Vec<(String, Position)>, ReadError> {
        let mut names = Vec::new();
        self.argument(|parser| {
            while names.is_empty() || parser.take_mark(',') {
                names.push(parser.name("a name")?);
            }
            Ok(())
        })?;
        Ok(names)
    }

    fn switch(&mut self, name: String, at: Position, on: bool) -> Result<(), ReadError> {
        // These only restore what REDUCE starts with.
        let is_default = match name.as_str() {
            "mcd" | "lower" => on,
            "rounded" | "complex" | "modular" => !on,
            _ => false,
        };
        let is_harmless = name.starts_with("rl") || HARMLESS_SWITCHES.split(' ').any(|s| s == name);
        if !is_default && !is_harmless {
            return Err(at.error(format!(
                "the switch `{name}` is not supported: it may change what a formula means"
            )));
        } else if !on {
            self.divisor_switches.remove(&name);
        } else if DIVISOR_SWITCHES.contains(&name.as_str()) {
            self.divisor_switches.insert(name);
        }
        Ok(())
    }

    /// Here a comparison is false where a divisor is zero. Redlog agrees with `rlnzden` and
    /// `rladdcond` together, and otherwise takes something about the divisor for granted.
    pub(in crate::syntax::parse) fn check_divisors(
        &self,
        at: Position,
        sides: [&Term; 2],
    ) -> Result<(), ReadError> {
        let [positive, nonzero, added] =
            DIVISOR_SWITCHES.map(|name| self.divisor_switches.contains(name));
        if (positive || nonzero && !added) && sides.into_iter().any(Term::has_divisor) {
            return Err(at.error(
                "`rlposden` and `rlnzden` are not supported: drop the switch, and state the divisor's sign",
            ));
        }
        Ok(())
    }
}
