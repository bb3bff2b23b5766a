//! What an atom `g ρ` becomes at a test point: the tables of `docs/calculus/substitution.md`.
//!
//! `g` is given by its n + 1 coefficients in the variable, by rising degree.

use crate::arithmetic::Poly;
use crate::arithmetic::Signs::{self, Eq, Ge, Gt, Le, Lt, Ne};
use crate::format::RootSpec;
use crate::language::{Arena, Formula};
use crate::work::{Metered, spend};

/// A root of `a*x^2 + b*x + c`.
pub struct Root {
    a: Poly,
    b: Poly,
    c: Poly,
    spec: RootSpec,
}

impl Root {
    /// From at most three coefficients, by rising degree.
    pub fn new(coefficients: Vec<Poly>, spec: RootSpec) -> Root {
        let mut rising = coefficients.into_iter();
        let c = rising.next().unwrap_or(Poly::ZERO);
        let b = rising.next().unwrap_or(Poly::ZERO);
        let a = rising.next().unwrap_or(Poly::ZERO);
        Root { a, b, c, spec }
    }

    fn discriminant(&self) -> Metered<Poly> {
        let Root { a, b, c, .. } = self;
        b.try_mul(b)?.try_plus(&a.try_scaled(-4)?, c)
    }

    /// "Roots": the root exists.
    pub fn guard(&self, arena: &mut Arena) -> Metered<Formula> {
        let Root { a, b, .. } = self;
        match self.spec {
            RootSpec::Linear(slopes) => both(arena, (a, Eq), (b, slopes)),
            RootSpec::Rising | RootSpec::Falling if a.is_zero() => Ok(Formula::FALSE),
            RootSpec::Rising | RootSpec::Falling => {
                both(arena, (a, Ne), (&self.discriminant()?, Ge))
            }
        }
    }

    /// Under the guard, `g` has a sign in `relation` at the root, or just to one side of it.
    pub fn near(
        &self,
        arena: &mut Arena,
        g: &[Poly],
        relation: Signs,
        side: Signs,
    ) -> Metered<Formula> {
        // An estimate is paid first, so that a high degree is never begun.
        if side == Eq {
            spend([g.len(), g.len(), g.len() / 64])?;
            return self.at(arena, g, relation);
        }
        spend([g.len(), g.len(), g.len() * 64])?;
        // By Taylor's formula, the lowest derivative that is not zero gives the sign.
        first_sign(arena, g, relation, |arena, order, signs| {
            let mut derivative = Poly::try_clone_all(g)?;
            for _ in 0..order {
                derivative = Poly::try_differentiate(&derivative)?;
            }
            self.at(arena, &derivative, signs * side.pow(order as u32))
        })
    }

    fn at(&self, arena: &mut Arena, g: &[Poly], relation: Signs) -> Metered<Formula> {
        match self.spec {
            RootSpec::Linear(slopes) => self.at_linear(arena, g, relation, slopes),
            RootSpec::Rising | RootSpec::Falling => self.at_quadratic(arena, g, relation),
        }
    }

    /// "At a linear root".
    fn at_linear(
        &self,
        arena: &mut Arena,
        g: &[Poly],
        relation: Signs,
        slopes: Signs,
    ) -> Metered<Formula> {
        let Root { b, c, .. } = self;
        let n = g.len() - 1;
        // v = b^n * g(-c/b), by Horner's rule.
        let mut v = Poly::ZERO;
        let mut scale = Poly::constant(1);
        for coefficient in g.iter().rev() {
            v = difference_of_products(coefficient, &scale, &v, c)?;
            scale = scale.try_mul(b)?;
        }
        let sign_of_b = slopes & b.as_constant().map_or(Ne, Signs::of);
        let tau = sign_of_b.pow(n as u32);
        if tau != Ne {
            arena.try_atom(v, relation * tau)
        } else if relation == -relation {
            arena.try_atom(v, relation)
        } else {
            arena.try_atom(v.try_mul(b)?, relation)
        }
    }

    /// "At a quadratic root".
    fn at_quadratic(&self, arena: &mut Arena, g: &[Poly], relation: Signs) -> Metered<Formula> {
        let Root { a, b, c, spec } = self;
        let n = g.len() - 1;
        // u*x + v = a^n * g(x) at both roots, by Horner's rule with a*x^2 = -b*x - c.
        let mut u = Poly::ZERO;
        let mut v = Poly::ZERO;
        let mut scale = Poly::constant(1);
        for coefficient in g.iter().rev() {
            let next_u = difference_of_products(&v, a, &u, b)?;
            v = difference_of_products(coefficient, &scale, &u, c)?;
            u = next_u;
            scale = scale.try_mul(a)?;
        }
        // p + q*sqrt(D) = 2 * a^(n + 1) * g(x).
        let mut p = difference_of_products(&v, &a.try_scaled(2)?, &u, b)?;
        let mut q = if *spec == RootSpec::Rising { u } else { u.try_neg()? };
        let norm = difference_of_products(&p, &p, &q.try_mul(&q)?, &self.discriminant()?)?;
        if n.is_multiple_of(2) {
            p = p.try_mul(a)?;
            q = q.try_mul(a)?;
        }
        surd(arena, &p, &q, &norm, relation)
    }
}

/// `p + q*sqrt(D)` has a sign in `relation`, where `norm` has the sign of `p^2 - q^2*D`.
fn surd(arena: &mut Arena, p: &Poly, q: &Poly, norm: &Poly, relation: Signs) -> Metered<Formula> {
    if q.is_zero() {
        return arena.try_atom(p.try_clone()?, relation);
    }
    match relation {
        Eq => both(arena, (&p.try_mul(q)?, Le), (norm, Eq)),
        Le | Ge => {
            let by_p = both(arena, (p, relation), (norm, Ge))?;
            let by_q = both(arena, (q, relation), (norm, Le))?;
            arena.try_or([by_p, by_q])
        }
        Ne | Gt | Lt => {
            let opposite = surd(arena, p, q, norm, !relation)?;
            arena.try_not(opposite)
        }
        Signs::Never => Ok(Formula::FALSE),
        Signs::Any => Ok(Formula::TRUE),
    }
}

/// Far out on one side, the highest coefficient that is not zero gives the sign.
pub fn at_infinity(
    arena: &mut Arena,
    g: &[Poly],
    relation: Signs,
    side: Signs,
) -> Metered<Formula> {
    let n = g.len() - 1;
    first_sign(arena, g, relation, |arena, k, signs| {
        arena.try_atom(g[n - k].try_clone()?, signs * side.pow((n - k) as u32))
    })
}

/// "Beside a root, and at an infinity": the first of n + 1 signs that is not zero is in `relation`.
/// `h(k, signs)` says that the `k`-th is one of `signs`.
fn first_sign(
    arena: &mut Arena,
    g: &[Poly],
    relation: Signs,
    h: impl Fn(&mut Arena, usize, Signs) -> Metered<Formula>,
) -> Metered<Formula> {
    // Away from its roots, g is zero only if it vanishes identically.
    if relation == Eq {
        return arena.try_atoms(g, Eq);
    }
    if relation == Ne {
        let vanishes = arena.try_atoms(g, Eq)?;
        return arena.try_not(vanishes);
    }
    let n = g.len() - 1;
    let mut later = h(arena, n, relation)?;
    for k in (0..n).rev() {
        let decides = h(arena, k, relation & Ne)?;
        let is_zero = h(arena, k, Eq)?;
        let defers = arena.try_and([is_zero, later])?;
        later = arena.try_or([decides, defers])?;
    }
    Ok(later)
}

/// `a*b - c*d`.
fn difference_of_products(a: &Poly, b: &Poly, c: &Poly, d: &Poly) -> Metered<Poly> {
    a.try_mul(b)?.try_sub(&c.try_mul(d)?)
}

/// The conjunction of two atoms.
fn both(
    arena: &mut Arena,
    (first, first_signs): (&Poly, Signs),
    (second, second_signs): (&Poly, Signs),
) -> Metered<Formula> {
    let first = arena.try_atom(first.try_clone()?, first_signs)?;
    let second = arena.try_atom(second.try_clone()?, second_signs)?;
    arena.try_and([first, second])
}
