//! The commands after a formula. QEPCAD takes one from each line, and the start of its name will do.

use certqe_check::smtlib::Sexp;
use certqe_check::{Position, ReadError};

use super::{code, formula_end, skip_blanks};
use crate::syntax::parse::lexer::{advance, tokens};
use crate::syntax::parse::spelling::is_blank;
use crate::syntax::parse::token::Kind;
use crate::syntax::parse::{Level, Parser};

#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Assumes,
    /// It moves on from the only phase in which assumptions are taken.
    Advances,
    Ends,
    /// It displays something, or changes how QEPCAD computes.
    Steers,
    /// The same, and its argument runs to a full stop.
    SteersByPolynomial,
    /// The set that QEPCAD then describes is not the formula's.
    ChangesTheSet,
}

/// But for those that start with `d-`, which only display.
const COMMANDS: [(Effect, &str); 6] = [
    (Effect::Assumes, "assume"),
    (Effect::Advances, "go step"),
    (Effect::Ends, "continue finish quit"),
    (
        Effect::Steers,
        "adj-test-1 afupbri alg-rr approx-precision cell-choice-bound cell-choice-free ch-pivot \
         eqn-const eqn-const-list fast-cell-choice full-cad help hoon-sol-ccad hoon-sol-ccad-nid \
         hoon-sol-nid implicant-generation ipfzt limit-entry-db manual-choose-cell \
         measure-zero-error p-2d-cad pdq proj-operator prop-eqn-const rational-sample rem-pf rem-pj \
         replace-with-simple res-alg search-cells-cond simple-cad-info simplifier \
         solution-extension trace-alg trace-data triv-convert use-db verbose whatis",
    ),
    (Effect::SteersByPolynomial, "eqn-const-poly"),
    (
        Effect::ChangesTheSet,
        "boundary2d closure2d exprop negate-truth-values passline selected-cells-cond \
         set-kth-section set-truth-value tv-lim-inf tv-lim-sup tvc1d tvc1ds tvc2d tvff univprop \
         use-selected-cells-cond vertical-fill-2d",
    ),
];

/// The most commands that a note names.
const NOTED: usize = 20;

/// `None` unless the word is a command, or starts only commands of one effect.
fn effect(word: &str) -> Option<Effect> {
    let word = word.to_ascii_lowercase();
    let effects = |fits: &dyn Fn(&str) -> bool| {
        Vec::from_iter(COMMANDS.iter().filter(|row| row.1.split(' ').any(fits)).map(|row| row.0))
    };
    match (&effects(&|name| name == word)[..], &effects(&|name| name.starts_with(&word))[..]) {
        (&[effect], _) | (_, &[effect]) => Some(effect),
        _ => word.starts_with("d-").then_some(Effect::Steers),
    }
}

/// An argument on a line of its own, or the reply to a question: a letter, or numbers.
fn is_reply(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit()) || word.len() == 1 && !"gq".contains(word)
}

/// The end of the first line on which all brackets are closed.
fn command_end(text: &str) -> usize {
    let mut open = 0isize;
    let is_end = |&(_, c): &(usize, char)| {
        open += isize::from(c == '[') - isize::from(c == ']');
        c == '\n' && open <= 0
    };
    code(text).find(is_end).map_or(text.len(), |(i, _)| i)
}

impl Parser {
    /// The assumptions among the commands. Of the others, only those are passed over that are known
    /// to leave the problem as it is.
    pub(super) fn commands(
        &mut self,
        mut text: &str,
        mut at: Position,
    ) -> Result<Vec<Sexp>, ReadError> {
        let (mut assumptions, mut passed) = (Vec::new(), Vec::new());
        let (mut last, mut advanced) = (None, false);
        while last != Some(Effect::Ends) && !skip_blanks(text).is_empty() {
            let rest = skip_blanks(text);
            let word = rest.split(|c| is_blank(c) || "[(#".contains(c)).next().unwrap_or_default();
            at = advance(at, &text[..text.len() - rest.len()]);
            if !word.starts_with(char::is_alphanumeric) {
                return Err(at.error("expected a command: the formula ended at its `.`"));
            }
            let replies = last == Some(Effect::Steers) && is_reply(word);
            last = if replies { last } else { effect(word) };
            let mut end = rest.find('\n').unwrap_or(rest.len());
            match last {
                None => return Err(at.error(format!("`{word:.40}` is not a command of QEPCAD"))),
                Some(Effect::ChangesTheSet) => {
                    return Err(at.error(format!(
                        "`{word}` is not supported: it asks for another set than the formula's"
                    )));
                }
                Some(Effect::Assumes) if advanced => {
                    return Err(
                        at.error("QEPCAD ignores `assume` after `go` or `step`: move it up")
                    );
                }
                Some(Effect::Assumes) => {
                    let formula = skip_blanks(&rest[word.len()..]);
                    let start = rest.len() - formula.len();
                    end = start + command_end(formula);
                    assumptions.push(self.assumed(&rest[start..end], advance(at, &rest[..start]))?);
                }
                Some(Effect::Ends) => {}
                Some(effect) => {
                    advanced |= effect == Effect::Advances;
                    if effect == Effect::SteersByPolynomial {
                        end = formula_end(rest);
                        if !rest[..end].ends_with('.') || rest[..end].contains('[') {
                            return Err(at.error("expected `.` after this command's polynomial"));
                        }
                    }
                    if !replies && passed.len() < NOTED && !passed.contains(&word) {
                        passed.push(word);
                    }
                }
            }
            (at, text) = (advance(at, &rest[..end]), &rest[end..]);
        }
        if !assumptions.is_empty() {
            self.notes.push("`assume` is read as one more conjunct of the formula".into());
        }
        if !passed.is_empty() {
            self.notes.push(format!("QEPCAD's commands are passed over: {}", passed.join(", ")));
        }
        if !skip_blanks(text).is_empty() {
            self.notes.push(format!("the text after line {} is passed over", at.line));
        }
        Ok(assumptions)
    }

    fn assumed(&mut self, text: &str, at: Position) -> Result<Sexp, ReadError> {
        (self.tokens, self.cursor) = (tokens(text, at, self.syntax)?, 0);
        let formula = self.formula(Level::Iff)?;
        self.take_mark('.');
        self.expect(&Kind::End, "an operator, or the end of the line")?;
        Ok(formula)
    }
}
