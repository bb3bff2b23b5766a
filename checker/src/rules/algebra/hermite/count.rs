//! The number of solutions of a conjunction, as a weighted sum of signatures.
//!
//! See "The count" under "Hermite" in `docs/calculus/algebra.md`.

use std::collections::BTreeSet;

use super::signature::{berkowitz, listed_sequence};
use super::threshold::{Summand, sum_reaches};
use crate::arithmetic::Poly;
use crate::arithmetic::Signs::{self, Eq, Gt, Lt};
use crate::format::{Minors, Quotient};
use crate::language::{Arena, Formula, Node};
use crate::limits::MAX_NESTING;
use crate::rules::algebra::quotient::Algebra;
use crate::rules::{Fault, Result, require};
use crate::work::{Metered, paid};

/// The most inequalities of one system. Each can triple the number of forms.
pub const MAX_SIDES: usize = 24;

/// Gives the leading minors of a form, none of them zero, or leaves the form to Berkowitz's method.
pub type MinorsOf<'a> = &'a mut dyn FnMut(&[Vec<Poly>]) -> Result<Option<Minors>>;

/// `unit` times the number of solutions is the sum of the terms.
pub struct Count {
    /// V: the count is right where these vanish, and neither a denominator nor one of `except` does.
    pub vanishing: Vec<Poly>,
    /// X.
    pub except: Vec<Poly>,
    terms: Vec<SignTerm>,
    unit: i64,
}

/// A positive weight times the sign of the product of two polynomials.
struct SignTerm {
    weight: i64,
    first: Poly,
    second: Poly,
}

/// An atom that is not an equation.
struct Side<'a> {
    poly: &'a Poly,
    relation: Signs,
}

/// The linear form `f -> trace(g * f)`, for a product `g` of the sides' polynomials.
struct WeightedForm {
    weight: i64,
    form: Vec<Poly>,
}

impl Count {
    pub fn new(
        arena: &mut Arena,
        data: &Quotient,
        body: Formula,
        generic: bool,
        minors_of: MinorsOf,
    ) -> Result<Count> {
        let algebra = Algebra::new(data)?;
        let mut conjuncts: BTreeSet<Formula> = paid(arena.conjuncts(&body))?.copied().collect();
        let border = arena.try_atoms(algebra.border_relations()?, Eq)?;
        for relation in arena.conjuncts(&border) {
            let is_stated = conjuncts.remove(relation);
            require(is_stated, Fault::MissingRelation)?;
        }

        let mut vanishing = algebra.conditions()?;
        let mut sides = Vec::new();
        for conjunct in conjuncts {
            let Node::Atom(poly, relation) = *arena.node(conjunct) else {
                return Err(Fault::NotAConjunction);
            };
            let poly = arena.poly(poly);
            if relation == Eq {
                vanishing.extend(algebra.residue(poly)?);
            } else {
                sides.push(Side { poly, relation });
            }
        }
        require(sides.len() <= MAX_SIDES, Fault::TooLarge)?;

        let unit = 1 << sides.len();
        let mut count = Count { vanishing, except: Vec::new(), terms: Vec::new(), unit };
        let mut forms = vec![WeightedForm { weight: 1, form: algebra.trace()? }];
        for side in sorted(sides)? {
            require(forms.len() * data.basis.len().max(1) <= MAX_NESTING, Fault::TooLarge)?;
            forms = restricted(&algebra, forms, &side)?;
        }
        for WeightedForm { weight, form } in forms {
            let matrix = algebra.bilinear(&form)?;
            let sequence = count.sequence(&matrix, minors_of(&matrix)?, generic)?;
            // The signature is minus the sum of the signs of the products of neighbours.
            for pair in sequence.windows(2) {
                let first = pair[0].try_scaled(-weight.signum())?;
                let second = pair[1].try_clone()?;
                count.terms.push(SignTerm { weight: weight.abs(), first, second });
            }
        }
        Ok(count)
    }

    /// A form's *sequence*. Records the exceptions that come with it.
    fn sequence(
        &mut self,
        form: &[Vec<Poly>],
        listed: Option<Minors>,
        generic: bool,
    ) -> Metered<Vec<Poly>> {
        let minors = if let Some(listed) = listed {
            let minors = listed_sequence(&listed)?;
            self.except.extend(listed.roots);
            minors
        } else {
            let expanded = berkowitz(form)?;
            if !generic || expanded.minors.iter().any(Poly::is_zero) {
                // Descartes' rule is exact, and excepts nothing.
                return Ok(expanded.characteristic);
            }
            expanded.minors
        };
        // Jacobi's rule holds where no minor vanishes.
        for minor in &minors {
            if !minor.is_constant() {
                self.except.push(minor.try_clone()?);
            }
        }
        Ok(minors)
    }

    /// Φ: there are at least `count` solutions.
    pub(crate) fn try_at_least(&self, arena: &mut Arena, count: u32) -> Metered<Formula> {
        let mut summands = Vec::new();
        for term in &self.terms {
            summands.push(Summand::of_product(arena, term.weight, &term.first, &term.second)?);
        }
        sum_reaches(arena, &summands, self.unit * i64::from(count))
    }
}

/// By their lists of terms and then their relations, so that the formula does not depend on how
/// the atoms are numbered.
fn sorted(sides: Vec<Side>) -> Metered<Vec<Side>> {
    let mut keyed = Vec::new();
    for side in sides {
        keyed.push(((side.poly.try_terms()?, side.relation), side));
    }
    keyed.sort_by(|(key, _), (other, _)| key.cmp(other));
    Ok(keyed.into_iter().map(|(_, side)| side).collect())
}

/// The forms that count, twice, only those solutions that satisfy `side` too.
fn restricted(
    algebra: &Algebra,
    forms: Vec<WeightedForm>,
    side: &Side,
) -> Metered<Vec<WeightedForm>> {
    // Twice the indicator of a set of signs is a quadratic polynomial in the sign.
    let [below, at, above] = [Lt, Eq, Gt].map(|sign| i64::from(side.relation.meets(sign)));
    let indicator = [2 * at, above - below, above + below - 2 * at];
    let mut restricted = Vec::new();
    for WeightedForm { weight, form } in forms {
        let once = algebra.multiplied(&form, side.poly)?;
        let twice = algebra.multiplied(&once, side.poly)?;
        for (factor, form) in indicator.into_iter().zip([form, once, twice]) {
            if factor != 0 {
                restricted.push(WeightedForm { weight: weight * factor, form });
            }
        }
    }
    Ok(restricted)
}
