//! `(RELATION t (root k x p))`, as compact answers have it, in terms of quantifiers.
//!
//! It is no part of SMT-LIB, so the checker's reader does not know it.

use std::borrow::Cow;

use certqe_check::ReadError;
use certqe_check::language::Quantifier::Exists;
use certqe_check::smtlib::{Script, Sexp, Token};

use super::Builder;
use super::sexp::{call, list, quantify, word};
use crate::syntax::limits::MAX_COUNT;

/// A command or a term without indexed roots. A script may define a `root` of its own.
pub fn without_roots<'a>(script: &Script, sexp: &'a Sexp) -> Result<Cow<'a, Sexp>, ReadError> {
    if script.declared.definitions.contains_key("root") || !has_root(sexp) {
        return Ok(Cow::Borrowed(sexp));
    }
    let (mut names, mut pending) = (Vec::new(), vec![sexp]);
    while let Some(next) = pending.pop() {
        match &next.token {
            Token::List(items) => pending.extend(items),
            Token::Word(name) | Token::Quoted(name) => names.push(name.as_str()),
            Token::Text(_) => {}
        }
    }
    Builder::avoiding(names.into_iter()).lower(sexp).map(Cow::Owned)
}

fn has_root(sexp: &Sexp) -> bool {
    let Token::List(items) = &sexp.token else { return false };
    comparison(items).is_some() || items.iter().any(has_root)
}

/// The relation, `t`, `k`, `x` and `p`.
fn comparison(items: &[Sexp]) -> Option<(&str, [&Sexp; 4])> {
    let [relation, left, Sexp { token: Token::List(root), .. }] = items else { return None };
    let [head, index, x, poly] = &root[..] else { return None };
    let relation =
        relation.word().filter(|r| ["<", "<=", "=", "distinct", ">=", ">"].contains(r))?;
    (head.word() == Some("root")).then_some((relation, [left, index, x, poly]))
}

impl Builder {
    fn lower(&mut self, sexp: &Sexp) -> Result<Sexp, ReadError> {
        let (at, Token::List(items)) = (sexp.position, &sexp.token) else {
            return Ok(sexp.clone());
        };
        let Some((relation, [left, index, x, poly])) = comparison(items) else {
            let items: Result<Vec<_>, _> = items.iter().map(|item| self.lower(item)).collect();
            return Ok(list(at, items?));
        };
        let count = index.word().and_then(|k| k.parse().ok());
        let count = count.filter(|k| (1..=MAX_COUNT).contains(k));
        let count = count.ok_or_else(|| index.error(format!("expected 1 to {MAX_COUNT}")))?;
        let vanishes = call(at, "=", [self.lower(poly)?, word(at, "0")]);
        let (roots, condition) = self.solutions(at, count, Some("<"), x.clone(), vanishes)?;
        let related = call(at, relation, [self.lower(left)?, roots[count - 1].clone()]);
        Ok(quantify(at, Exists, &roots, call(at, "and", [condition, related])))
    }
}
