//! What a session can still answer after it has refused a command.

use certqe_check::smtlib::{Script, Sexp, is_builtin};

use crate::Error;

/// Commands of the standard, z3 and cvc5 that state nothing, or that have no effect if they fail.
const HARMLESS: [&str; 10] =
    ["apply", "display", "echo", "eval", "exit", "help", "pop", "push", "simplify", "labels"];

/// What may differ between the script as it was read and as its client meant it. The graver is last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    /// Some are missing. What is unsatisfiable without them is so with them.
    Assertions,
    /// A name that the reader knows was to mean something else.
    Meaning,
}

#[derive(Default)]
pub struct Refusals {
    /// Each is in force while at least so many levels are, where the outermost counts as one.
    doubts: Vec<(Doubt, usize)>,
}

impl Refusals {
    /// Notes a refused command, or a text that is none. Returns whether it casts any doubt.
    pub fn note(&mut self, script: &Script, command: Option<&Sexp>) -> bool {
        let parts = command.and_then(|command| command.command().ok());
        let (name, arguments) = parts.unwrap_or(("", &[]));
        let Some(doubt) = doubt(name, arguments) else { return false };
        let outlives_levels =
            name == "set-option" || (declares(name) && script.has_global_declarations());
        let entry = (doubt, if outlives_levels { 0 } else { script.depth() + 1 });
        if !self.doubts.contains(&entry) {
            self.doubts.push(entry);
        }
        true
    }

    /// Drops what was refused on later levels than these.
    pub fn keep_levels(&mut self, count: usize) {
        self.doubts.retain(|&(_, levels)| levels <= count);
    }

    /// Fails if there is this doubt, or a graver one.
    pub fn permit(&self, harmful: Doubt) -> Result<(), Error> {
        if self.doubts.iter().any(|&(doubt, _)| doubt >= harmful) {
            return Err(Error::GaveUp("part of the problem was refused".into()));
        }
        Ok(())
    }
}

fn declares(command: &str) -> bool {
    command.starts_with("declare-") || command.starts_with("define-")
}

fn doubt(command: &str, arguments: &[Sexp]) -> Option<Doubt> {
    let is_known = |name: &Sexp| {
        name.symbol().is_ok_and(|name| is_builtin(name) || ["Real", "Bool", "root"].contains(&name))
    };
    let is_query = command.starts_with("check-sat") || command.starts_with("get-");
    match (command, arguments) {
        _ if is_query || HARMLESS.contains(&command) => None,
        ("set-option", [key, ..]) if key.word() == Some(":arith-no-partial-fun") => {
            Some(Doubt::Meaning)
        }
        ("set-option", _) => None,
        // These declare names all over their text.
        (
            "declare-datatype" | "declare-datatypes" | "declare-codatatypes" | "define-funs-rec",
            _,
        ) if arguments.iter().flat_map(Sexp::descendants).any(is_known) => Some(Doubt::Meaning),
        (_, [name, ..]) if declares(command) && is_known(name) => Some(Doubt::Meaning),
        _ => Some(Doubt::Assertions),
    }
}
