//! A finite system with a solution on each connected component of a real algebraic set: the
//! critical points of the distance from a centre (Rouillier, Roy and Safey El Din, 2000).

use certqe_check::arithmetic::{Integer, Poly, Signs};
use certqe_check::format::{CaseSplit, Critical, Identity, Product};
use certqe_check::language::{Connective, Formula, PolyId};
use certqe_check::unmetered::{distance_minors, jacobian, maximal_minors};

use super::finite::Finite;
use super::{Space, Wanted, polynomials};
use crate::algebra::budget::{Budget, Stop};

use crate::algebra::groebner::{Ideal, dimension, saturate};
use crate::proof::ideal::combination;
use crate::proof::{Proof, Rewrite};

/// Takes a conjunction of equations to another for the same set, and finds critical points of that.
pub fn critical_points(
    proof: &mut Proof,
    space: &Space,
    set: Formula,
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<(Rewrite, Critical, Finite), Stop> {
    let mut rewrite = square_free(proof, space, set);
    let equations = polynomials(&proof.arena, rewrite.to).expect("they are still equations");
    let mut singular = None;
    for attempt in 0.. {
        let centre = centre(space.vars.len(), attempt);
        let minors = distance_minors(&equations, &space.vars, &centre);
        if let Some(finite) =
            Finite::new(space.ideal(equations.iter().chain(&minors), budget)?, budget)?
        {
            return Ok((rewrite, Critical { centre, limits: None }, finite));
        }
        // Singular points are critical for every centre. With finitely many, most centres are good.
        if singular.is_none() {
            let minors = maximal_minors(&jacobian(&equations, &space.vars));
            let leading = space.ideal(equations.iter().chain(&minors), budget)?.trace.leading();
            singular = Some(dimension(&leading, &space.order()) > Some(0));
        }
        if singular == Some(true) {
            break;
        }
    }
    if equations.len() > 1 {
        let sum = sum_of_squares(proof, rewrite.to);
        rewrite = proof.chain(rewrite, sum);
    }
    let poly = polynomials(&proof.arena, rewrite.to).expect("it is one equation").remove(0);
    let mut attempt = 0;
    loop {
        let centre = centre(space.vars.len(), attempt);
        if let Some((critical, finite)) = limits(proof, space, &poly, centre, wanted, budget)? {
            return Ok((rewrite, critical, finite));
        }
        attempt += 1;
    }
}

/// The origin, and then points that look random, in ever larger cubes.
fn centre(width: usize, attempt: u64) -> Vec<Integer> {
    let mut state = attempt;
    let coordinate = |_| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        Integer((((state >> 33) % (2 * attempt + 1)) as i64 - attempt as i64).into())
    };
    (0..width).map(coordinate).collect()
}

/// The critical points of all level sets `poly = e` with `e != 0` lie on a curve, for most centres.
/// Their limits for `e -> 0` are where its closure meets `poly = 0`. `None` for another centre.
fn limits(
    proof: &mut Proof,
    space: &Space,
    poly: &Poly,
    centre: Vec<Integer>,
    wanted: Wanted,
    budget: &mut Budget,
) -> Result<Option<(Critical, Finite)>, Stop> {
    let (embedding, level) = (&space.embedding, space.embedding.import(poly));
    let minors = distance_minors(std::slice::from_ref(poly), &space.vars, &centre);
    let mut ideal = space.ideal(&minors, budget)?;
    let mut curve = saturate(&ideal.generators, &level, &space.variables, space.spare, budget)?;
    curve.insert(0, level.clone());
    let Some(finite) =
        Finite::new(Ideal::new(embedding.ring, curve.clone(), &space.order(), budget)?, budget)?
    else {
        return Ok(None);
    };
    if !wanted.certificate {
        return Ok(Some((Critical { centre, limits: None }, finite)));
    }
    let (mut members, mut powers) = (curve[1..].to_vec(), vec![0; curve.len() - 1]);
    for (member, power) in members.iter_mut().zip(&mut powers) {
        while !ideal.contains(std::slice::from_ref(member), budget)?[0] {
            (*member, *power) = (&*member * &level, *power + 1);
        }
    }
    let chain = ideal.derive(&members, budget)?;
    let mut lines: Vec<_> = chain.lines.iter().map(|line| combination(line, embedding)).collect();
    for (line, (member, power)) in lines.iter_mut().rev().zip(curve[1..].iter().zip(powers).rev()) {
        line.poly = embedding.export(member);
        line.scale.extend(vec![poly.clone(); power]);
    }
    let lemma = proof.by_ideal(minors, lines, members.len());
    Ok(Some((Critical { centre, limits: Some(proof.step(lemma)) }, finite)))
}

fn product(factors: Vec<(PolyId, u32)>) -> Product {
    Product(Integer(1.into()), factors)
}

/// `left` and `right` agree in each case of which of `parts` vanish, given the identities.
fn agree(
    proof: &mut Proof,
    left: Formula,
    right: Poly,
    parts: &[PolyId],
    sum: Vec<Product>,
    mut identities: Vec<Identity>,
) -> Rewrite {
    let arena = &mut proof.arena;
    let split =
        parts.iter().map(|&part| arena.atom(Poly::clone(arena.poly(part)), Signs::Eq)).collect();
    let (normal, _) = right.clone().normalise();
    let scale =
        right.divide(&normal).and_then(|c| c.as_constant().cloned()).expect("it is the content");
    identities.push(Identity(Integer(scale), arena.intern(normal), sum));
    let right = arena.atom(right, Signs::Eq);
    proof.by_signs(CaseSplit { assume: Vec::new(), left, right, identities, split })
}

/// A repeated factor would make all its zeros singular.
fn square_free(proof: &mut Proof, space: &Space, set: Formula) -> Rewrite {
    let mut rewrites = Vec::new();
    for atom in proof.arena.operands(Connective::And, &set).to_vec() {
        let poly = proof.arena.node(atom).poly().expect("it is an equation");
        let factors = space.embedding.import(proof.arena.poly(poly)).factor();
        if factors.iter().any(|factor| factor.1 > 1) {
            let arena = &mut proof.arena;
            let powers: Vec<_> = factors
                .iter()
                .map(|(f, e)| (arena.intern(space.embedding.export(f)), *e))
                .collect();
            let parts: Vec<PolyId> = powers.iter().map(|power| power.0).collect();
            let reduced =
                parts.iter().fold(Poly::constant(1), |all, &part| &all * arena.poly(part));
            let once = product(parts.iter().map(|&part| (part, 1)).collect());
            let factored = Identity(Integer(1.into()), poly, vec![product(powers)]);
            rewrites.push(agree(proof, atom, reduced, &parts, vec![once], vec![factored]));
        }
    }
    proof.replace(Connective::And, set, &rewrites)
}

fn sum_of_squares(proof: &mut Proof, set: Formula) -> Rewrite {
    let arena = &proof.arena;
    let parts: Vec<PolyId> = arena
        .operands(Connective::And, &set)
        .iter()
        .filter_map(|&a| arena.node(a).poly())
        .collect();
    let sum = parts.iter().fold(Poly::ZERO, |sum, &part| sum + &arena.poly(part).pow(2));
    agree(
        proof,
        set,
        sum,
        &parts,
        parts.iter().map(|&part| product(vec![(part, 2)])).collect(),
        Vec::new(),
    )
}
