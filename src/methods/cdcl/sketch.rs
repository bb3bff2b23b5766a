//! Most of a model.

use certqe_check::arithmetic::{Poly, Var};
use certqe_check::language::{Arena, Formula, Node};

use crate::algebra::real::{Model, RealNumber};

pub struct Sketch {
    pub fixed: Model,
    /// What the other variables have to satisfy. It very likely has a solution.
    pub rest: Formula,
}

impl Sketch {
    /// Puts rational values into a formula of polynomial atoms.
    pub(super) fn new(arena: &mut Arena, fixed: Model, formula: Formula) -> Sketch {
        let substitute = |poly: Poly, var: &Var| match fixed.get(var) {
            Some(RealNumber::Rational(value)) => poly.substitute(*var, &value.into()),
            _ => poly,
        };
        let Ok(rest) = arena.map_atoms(formula, |arena, atom| {
            let Node::Atom(id, relation) = *arena.node(atom) else { return Ok(atom) };
            let poly =
                arena.variables(id).iter().rev().fold(Poly::clone(arena.poly(id)), substitute);
            Ok::<_, std::convert::Infallible>(arena.atom(poly, relation))
        });
        Sketch { fixed, rest }
    }
}
