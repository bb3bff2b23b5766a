//! Reads terms: names, binders and definitions.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Read, Script, Sexp, Token};
use crate::arithmetic::{Poly, Signs, Var};
use crate::language::Quantifier::{Exists, Forall};
use crate::language::Variable;
use crate::language::terms::{Bounds, Real};
use crate::limits::{MAX_EXPANSION, MAX_NESTING};

#[derive(Clone)]
pub enum Value {
    Real(Arc<Real>),
    Bool(Bounds),
}

#[derive(Clone)]
pub enum Definition {
    Constant(Value),
    /// The parameters, the sort and the body.
    Function(Arc<[Sexp; 3]>),
}

/// A value, with the text at which an error about it points.
pub struct Term<'a> {
    pub value: Value,
    pub at: &'a Sexp,
}

impl Term<'_> {
    pub fn real(&self) -> Read<&Real> {
        let error = || self.at.error("expected a real term");
        if let Value::Real(real) = &self.value { Ok(real) } else { Err(error()) }
    }

    pub fn bool(&self) -> Read<Bounds> {
        let error = || self.at.error("expected a formula");
        if let Value::Bool(bounds) = self.value { Ok(bounds) } else { Err(error()) }
    }

    pub fn of_sort(&self, sort: &Sexp) -> Read<Value> {
        if is_boolean(sort)? { self.bool().map(drop) } else { self.real().map(drop) }?;
        Ok(self.value.clone())
    }
}

pub(super) fn is_boolean(sort: &Sexp) -> Read<bool> {
    match sort.symbol() {
        Ok(name @ ("Bool" | "Real")) => Ok(name == "Bool"),
        Ok("Int") => Err(sort.error("integers are not supported: the sorts are Real and Bool")),
        _ => Err(sort.error("this sort is not supported: the sorts are Real and Bool")),
    }
}

/// The names that a term can see, and how deep it lies.
#[derive(Default)]
struct Scope<'a> {
    /// Inner bindings come last.
    locals: HashMap<&'a str, Vec<Value>>,
    /// The body of a function sees only so many definitions: those before its own.
    horizon: Option<usize>,
    depth: usize,
}

type Locals<'a> = Vec<(&'a str, Value)>;

impl Script {
    pub fn closed_term<'a>(&mut self, term: &'a Sexp) -> Read<Term<'a>> {
        self.expanded = 0;
        self.term(term, &mut Scope::default())
    }

    /// Every binder gets a variable of its own, so nothing is ever captured.
    pub(super) fn fresh(&mut self, name: &str, sort: &Sexp) -> Read<(Var, Value)> {
        let (var, boolean) = (self.variables.len() as Var, is_boolean(sort)?);
        self.variables.push(if boolean { Variable::Bool } else { Variable::Real }(name.into()));
        Ok(match (boolean, Poly::variable(var)) {
            (true, poly) => (var, Value::Bool(Bounds::exact(self.arena.atom(poly, Signs::Gt)))),
            (false, poly) => (var, Value::Real(Real::polynomial(poly).into())),
        })
    }

    fn term<'a>(&mut self, at: &'a Sexp, scope: &mut Scope<'a>) -> Read<Term<'a>> {
        (self.expanded, scope.depth) = (self.expanded + 1, scope.depth + 1);
        if scope.depth > MAX_NESTING || self.expanded > MAX_EXPANSION {
            return Err(at.error("this term is too large once its definitions are expanded"));
        }
        let (head, rest) = match &at.token {
            Token::List(items) if items.len() > 1 => (&items[0], &items[1..]),
            _ => (at, &[][..]),
        };
        let value = match (head.word(), rest) {
            (Some(word), []) if word.starts_with(|c: char| c.is_ascii_digit()) => {
                Value::Real(Real::decimal(word).ok_or_else(|| at.error("not a number"))?.into())
            }
            (Some("let"), [bindings, body]) => {
                let read = |(name, bound)| Ok((name, self.term(bound, scope)?.value));
                let values: Read<_> = bindings.bindings()?.into_iter().map(read).collect();
                self.with(values?, body, scope)?.value
            }
            (Some(binder @ ("exists" | "forall")), [bindings, body]) => {
                let first = self.variables.len() as Var;
                let declare = |(name, sort)| Ok((name, self.fresh(name, sort)?.1));
                let values: Read<_> = bindings.bindings()?.into_iter().map(declare).collect();
                let vars: Vec<Var> = (first..self.variables.len() as Var).collect();
                let Bounds { lower, upper } = self.with(values?, body, scope)?.bool()?;
                let kind = if binder == "exists" { Exists } else { Forall };
                let [lower, upper] = [lower, upper].map(|f| self.arena.quantify(kind, &vars, f));
                Value::Bool(Bounds { lower, upper })
            }
            (Some("let" | "exists" | "forall"), _) => {
                Err(at.error("expected bindings and a term"))?
            }
            (Some("!"), [inner, attributes @ ..]) => {
                let value = self.term(inner, scope)?.value;
                let closed = scope.horizon.is_none() && scope.locals.values().all(Vec::is_empty);
                let names = |pair: &&[Sexp]| closed && pair[0].word() == Some(":named");
                for pair in attributes.windows(2).filter(names) {
                    self.define(&pair[1], Definition::Constant(value.clone()))?;
                }
                value
            }
            _ => {
                let arguments: Read<Vec<_>> = rest.iter().map(|at| self.term(at, scope)).collect();
                self.application(head, &arguments?, scope)?
            }
        };
        scope.depth -= 1;
        Ok(Term { value, at })
    }

    /// Reads `at` with some more names in sight.
    fn with<'a>(&mut self, new: Locals<'a>, at: &'a Sexp, scope: &mut Scope<'a>) -> Read<Term<'a>> {
        new.iter().for_each(|pair| scope.locals.entry(pair.0).or_default().push(pair.1.clone()));
        let term = self.term(at, scope);
        new.iter().for_each(|pair| drop(scope.locals.entry(pair.0).or_default().pop()));
        term
    }

    fn application(&mut self, head: &Sexp, arguments: &[Term], scope: &Scope) -> Read<Value> {
        let name = head.symbol()?;
        let local = scope.locals.get(name).and_then(|values| values.last());
        let visible = |entry: &&(usize, _)| scope.horizon.is_none_or(|horizon| entry.0 < horizon);
        match (local, self.declared.definitions.get(name).filter(visible).cloned(), arguments) {
            (Some(value), _, []) => Ok(value.clone()),
            (None, Some((_, Definition::Constant(value))), []) => Ok(value),
            (None, Some((place, Definition::Function(function))), _) => {
                let [parameters, sort, body] = &*function;
                let sorts = parameters.bindings()?;
                if sorts.len() != arguments.len() {
                    return Err(head.error(format!("`{name}` takes {} arguments", sorts.len())));
                }
                let pass = |((name, sort), term): (_, &Term)| Ok((name, term.of_sort(sort)?));
                let values: Read<_> = sorts.into_iter().zip(arguments).map(pass).collect();
                let mut scope = Scope { locals: HashMap::new(), horizon: Some(place), ..*scope };
                self.with(values?, body, &mut scope)?.of_sort(sort)
            }
            _ => self.operator(head, arguments),
        }
    }
}
