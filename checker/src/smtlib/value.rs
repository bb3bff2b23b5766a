//! What a term stands for, and the errors of one that has the wrong sort.

use std::sync::Arc;

use super::sorts::Sort;
use super::{Read, ReadError, Sexp};
use crate::arithmetic::{Poly, Signs, Var};
use crate::language::{Arena, Bounds, Real};
use crate::work::Metered;

#[derive(Clone)]
pub enum Value {
    Real(Arc<Real>),
    Bool(Bounds),
}

impl Value {
    /// A Boolean is true where it is positive.
    pub(super) fn variable(arena: &mut Arena, var: Var, sort: Sort) -> Metered<Value> {
        let poly = Poly::variable(var);
        Ok(match sort {
            Sort::Real => Value::Real(Real::polynomial(poly).into()),
            Sort::Bool => Value::Bool(Bounds::exact(arena.try_atom(poly, Signs::Gt)?)),
        })
    }
}

/// A value, with the text at which an error about it points.
pub struct Term<'a> {
    pub value: Value,
    pub at: &'a Sexp,
}

impl Term<'_> {
    pub fn real(&self) -> Read<&Real> {
        match &self.value {
            Value::Real(real) => Ok(real),
            Value::Bool(_) => Err(self.at.error("expected a real term")),
        }
    }

    pub fn bool(&self) -> Read<Bounds> {
        match self.value {
            Value::Bool(bounds) => Ok(bounds),
            Value::Real(_) => Err(self.at.error("expected a formula")),
        }
    }

    pub(super) fn of_sort(&self, sort: Sort) -> Read<Value> {
        match sort {
            Sort::Real => self.real().map(|_| self.value.clone()),
            Sort::Bool => self.bool().map(Value::Bool),
        }
    }
}

pub(super) fn too_large<E>(at: &Sexp) -> impl Fn(E) -> ReadError {
    |_| at.error("too large to expand: over the limit on terms, digits, degree, cases or work")
}
