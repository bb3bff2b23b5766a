//! Virtual substitution in degree at most 2 (Weispfenning 1988, 1997), and degree shifts.

use super::logic::never_binds;
pub use crate::format::{RootSpec, TestPoint};
use crate::{arithmetic::Signs::*, prelude::*};

pub fn substitute(arena: &mut Arena, var: Var, body: Formula, points: TestPoints) -> Result<Fact> {
    let (set, rest) = elimination_set(arena, var, body, points)?;
    let cases = set.into_iter().map(|point| instance(arena, var, body, point));
    let cases: Vec<Formula> = cases.chain([Ok(rest)]).collect::<Result<_>>()?;
    Ok(Fact::new(arena.exists(&[var], body), arena.or(cases)))
}

/// Test points, and a formula for what they leave out: that a Gauss equation vanishes identically.
type Set = (BTreeSet<TestPoint>, Formula);

pub fn elimination_set(arena: &mut Arena, var: Var, body: Formula, by: TestPoints) -> Result<Set> {
    let inward = match by {
        TestPoints::Lower => Gt,
        TestPoints::Upper => Lt,
        TestPoints::Gauss(equation) => return gauss(arena, var, body, equation),
    };
    let mut set = BTreeSet::from([TestPoint::Infinity(-inward)]);
    for part in arena.subformulas(body).into_iter().filter(|&part| arena.mentions(part, var)) {
        match *arena.node(part) {
            Node::Atom(poly, relation) => set.extend(endpoints(poly, relation, inward)),
            Node::Junction(..) => {}
            Node::Root(_) | Node::Quantified(..) => return Err(Fault::OutOfReach),
        }
    }
    Ok((set, Formula::FALSE))
}

fn gauss(arena: &mut Arena, var: Var, body: Formula, equation: Formula) -> Result<Set> {
    let conjuncts = arena.operands(Connective::And, &body).to_vec();
    require(conjuncts.contains(&equation), Fault::NotAnEquation)?;
    let &Node::Atom(poly, Eq) = arena.node(equation) else { return Err(Fault::NotAnEquation) };
    let others = arena.and(conjuncts.into_iter().filter(|&other| other != equation));
    let coefficients = arena.poly(poly).coefficients(var);
    let parts = [atoms(arena, &coefficients, Eq), arena.exists(&[var], others)];
    Ok((endpoints(poly, Eq, Gt).collect(), arena.and(parts)))
}

/// Where an atom can become true as the variable moves `inward`.
fn endpoints(poly: PolyId, relation: Signs, inward: Signs) -> impl Iterator<Item = TestPoint> {
    let slopes = if relation == Eq { Ne } else { (relation & Ne) * inward };
    let side = if relation.meets(Eq) { Eq } else { inward };
    let roots = [(RootSpec::Linear(slopes), Ne), (RootSpec::Rising, Gt), (RootSpec::Falling, Lt)];
    let useful = roots.into_iter().filter(move |(_, slope)| slopes.meets(*slope));
    useful.map(move |(root, _)| TestPoint::Near(poly, root, side))
}

/// The test point exists, and `body` holds there.
pub fn instance(arena: &mut Arena, var: Var, body: Formula, point: TestPoint) -> Result<Formula> {
    // How far out is far enough, or how close is close enough, may not depend on a bound variable.
    let inner = |f| matches!(arena.node(f), Node::Quantified(..)) && arena.mentions(f, var);
    let exact = matches!(point, TestPoint::Near(.., Eq));
    require(exact || !arena.subformulas(body).into_iter().any(inner), Fault::OutOfReach)?;
    let (poly, spec, side) = match point {
        TestPoint::Near(poly, spec, side) => (poly, spec, side),
        TestPoint::Infinity(end) => return rewrite(arena, var, body, &|a, g, s| far(a, g, s, end)),
    };
    never_binds(arena, body, arena.variables(poly))?;
    let mut coefficients = arena.poly(poly).coefficients(var);
    coefficients.resize(coefficients.len().max(3), Poly::ZERO);
    let [c, b, a] = coefficients.try_into().map_err(|_| Fault::DegreeViolation)?;
    let root = Root { a, b, c, spec };
    let guard = root.guard(arena);
    if guard == Formula::FALSE {
        return Ok(guard);
    }
    let holds = rewrite(arena, var, body, &|arena, g, signs| root.near(arena, g, signs, side))?;
    Ok(arena.and([guard, holds]))
}

/// What becomes of an atom, which is given as its coefficients and its relation.
type Image<'a> = &'a dyn Fn(&mut Arena, &[Poly], Signs) -> Result<Formula>;

/// Replaces each atom with `var`.
fn rewrite(arena: &mut Arena, var: Var, body: Formula, image: Image) -> Result<Formula> {
    never_binds(arena, body, &[var])?;
    arena.map_atoms(body, |arena, atom| match *arena.node(atom) {
        _ if !arena.mentions(atom, var) => Ok(atom),
        Node::Atom(poly, relation) => image(arena, &arena.poly(poly).coefficients(var), relation),
        _ => Err(Fault::OutOfReach),
    })
}

/// That the member of a sequence at an index has one of these signs.
type Has<'a> = &'a dyn Fn(&mut Arena, usize, Signs) -> Formula;

/// The first of a sequence that is not zero has a sign in `relation`.
/// Away from its roots, `g` is zero only if it vanishes identically.
fn first_sign(arena: &mut Arena, g: &[Poly], relation: Signs, has: Has) -> Formula {
    if relation == -relation {
        let zero = atoms(arena, g, Eq);
        return if relation == Eq { zero } else { arena.not(zero) };
    }
    let last = has(arena, g.len() - 1, relation);
    (0..g.len() - 1).rfold(last, |later, i| {
        let (decides, zero) = (has(arena, i, relation & Ne), has(arena, i, Eq));
        let deferred = arena.and([zero, later]);
        arena.or([decides, deferred])
    })
}

/// Far out, the highest coefficient that is not zero gives the sign.
fn far(arena: &mut Arena, g: &[Poly], relation: Signs, side: Signs) -> Result<Formula> {
    Ok(first_sign(arena, g, relation, &|arena, i, signs| {
        let degree = g.len() - 1 - i;
        arena.atom(g[degree].clone(), signs * side.pow(degree as u32))
    }))
}

struct Root {
    a: Poly,
    b: Poly,
    c: Poly,
    spec: RootSpec,
}

impl Root {
    fn discriminant(&self) -> Poly {
        (&self.b * &self.b).plus(&self.a.scaled(-4), &self.c)
    }

    /// The root exists.
    fn guard(&self, arena: &mut Arena) -> Formula {
        match self.spec {
            RootSpec::Linear(slopes) => both(arena, (&self.a, Eq), (&self.b, slopes)),
            _ if self.a.is_zero() => Formula::FALSE,
            _ => both(arena, (&self.a, Ne), (&self.discriminant(), Ge)),
        }
    }

    /// Beside the root, the lowest derivative that is not zero gives the sign.
    fn near(&self, arena: &mut Arena, g: &[Poly], relation: Signs, side: Signs) -> Result<Formula> {
        spend([g.len(), g.len(), if side == Eq { g.len() / 64 } else { g.len() * 64 }])?;
        if side == Eq {
            return Ok(self.at(arena, g, relation));
        }
        Ok(first_sign(arena, g, relation, &|arena, order, signs| {
            let derive = |g: Vec<Poly>, _| (1..g.len()).map(|i| g[i].scaled(i)).collect();
            self.at(arena, &(0..order).fold(g.to_vec(), derive), signs * side.pow(order as u32))
        }))
    }

    /// Under the guard, `g` has a sign in `relation` at the root.
    fn at(&self, arena: &mut Arena, g: &[Poly], relation: Signs) -> Formula {
        let Root { a, b, c, spec } = self;
        let (mut u, mut v, mut scale) = (Poly::ZERO, Poly::ZERO, Poly::constant(1));
        if let RootSpec::Linear(slopes) = *spec {
            // v = b^degree * g(-c/b), by Horner's rule.
            for coefficient in g.iter().rev() {
                (v, scale) = (coefficient * &scale - &(&v * c), &scale * b);
            }
            return match (slopes & b.as_constant().map_or(Ne, Signs::of)).pow(g.len() as u32 - 1) {
                Ne if relation == -relation => arena.atom(v, relation),
                Ne => arena.atom(&v * b, relation),
                sign => arena.atom(v, relation * sign),
            };
        }
        // u*x + v = a^degree * g(x) at both roots, by Horner's rule with a*x^2 = -b*x - c.
        for coefficient in g.iter().rev() {
            (u, v) = (&v * a - &(&u * b), coefficient * &scale - &(&u * c));
            scale = &scale * a;
        }
        // 2*a*(u*x + v) = rational + radical * sqrt(discriminant) has the sign of a^len * g(x).
        let mut rational = &v * &a.scaled(2) - &(&u * b);
        let mut radical = if *spec == RootSpec::Rising { u } else { -&u };
        let norm = &rational * &rational - &(&(&radical * &radical) * &self.discriminant());
        if g.len() % 2 == 1 {
            (rational, radical) = (&rational * a, &radical * a);
        }
        surd(arena, &rational, &radical, &norm, relation)
    }
}

/// `p + q*sqrt(d)` has a sign in `relation`, where `norm` has the sign of `p^2 - q^2*d`.
fn surd(arena: &mut Arena, p: &Poly, q: &Poly, norm: &Poly, relation: Signs) -> Formula {
    match relation {
        _ if q.is_zero() => arena.atom(p.clone(), relation),
        Eq => both(arena, (&(p * q), Le), (norm, Eq)),
        Le | Ge => {
            let cases = [(p, Ge), (q, Le)].map(|(x, by)| both(arena, (x, relation), (norm, by)));
            arena.or(cases)
        }
        Lt | Gt | Ne => {
            let opposite = surd(arena, p, q, norm, !relation);
            arena.not(opposite)
        }
        Signs::Never | Signs::Any => Formula::constant(relation == Signs::Any),
    }
}

fn both(arena: &mut Arena, first: (&Poly, Signs), second: (&Poly, Signs)) -> Formula {
    let atoms = [first, second].map(|(poly, signs)| arena.atom(poly.clone(), signs));
    arena.and(atoms)
}

pub fn shift(arena: &mut Arena, var: Var, body: Formula, degree: u32) -> Result<Fact> {
    let shifted = shifted(arena, var, body, degree)?;
    Ok(Fact::new(arena.exists(&[var], body), arena.exists(&[var], shifted)))
}

/// `body` with `var` in place of `var^degree`, and the condition that such a power exists.
pub fn shifted(arena: &mut Arena, var: Var, body: Formula, degree: u32) -> Result<Formula> {
    require(degree > 0, Fault::NotAPower)?;
    let lowered = rewrite(arena, var, body, &|arena, g, relation| {
        let blocks = g.chunks(degree as usize);
        let spaced = blocks.clone().all(|block| block[1..].iter().all(Poly::is_zero));
        let poly = Poly::from_coefficients(var, blocks.map(|block| block[0].clone()).collect());
        require(spaced, Fault::NotAPower).map(|()| arena.atom(poly, relation))
    })?;
    let range = arena.atom(Poly::variable(var), Signs::Any.pow(degree));
    Ok(arena.and([lowered, range]))
}
