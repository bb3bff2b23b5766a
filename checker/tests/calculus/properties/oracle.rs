//! Direct evaluation, which shares no table with the checker.

use certqe_check::Claim;
use certqe_check::arithmetic::{Poly, Signs, Var};
use certqe_check::language::{Arena, Connective, Formula, Node, Quantifier};
use num_bigint::BigInt;
use num_traits::Signed;

/// A real number is held as an integer multiple of `2^-BITS`.
pub const BITS: usize = 500;

/// The exact value at a point with integer coordinates.
pub fn value(poly: &Poly, point: &[i64]) -> BigInt {
    let power =
        |&(var, exponent): &(Var, usize)| BigInt::from(point[var as usize]).pow(exponent as u32);
    poly.terms().iter().map(|(c, powers)| c * powers.iter().map(power).product::<BigInt>()).sum()
}

/// Laplace's expansion along the first row.
pub fn determinant(rows: &[Vec<Poly>]) -> Poly {
    let Some((first, rest)) = rows.split_first() else { return Poly::constant(1) };
    let entries = first.iter().enumerate().filter(|(_, entry)| !entry.is_zero());
    entries.fold(Poly::ZERO, |sum, (j, entry)| {
        let minor: Vec<_> = rest.iter().map(|row| [&row[..j], &row[j + 1..]].concat()).collect();
        let term = entry * &determinant(&minor);
        if j % 2 == 0 { sum + &term } else { sum - &term }
    })
}

/// A claim's formula at a point, unless an exception vanishes there.
pub fn answer(claim: &Claim, point: &[i64]) -> Option<bool> {
    let (arena, _, formula, except, _) = claim.parts();
    let regular = except.iter().all(|&poly| value(arena.poly(poly), point) != BigInt::ZERO);
    regular.then(|| exactly(arena, formula, point))
}

/// The value of a formula of polynomial atoms, each shared part taken once.
pub fn exactly(arena: &Arena, formula: Formula, point: &[i64]) -> bool {
    let mut atom = |atom| truth_of_atom(arena, atom, point);
    arena.evaluate(formula, &mut atom).unwrap()
}

fn truth_of_atom(arena: &Arena, atom: Formula, point: &[i64]) -> Option<bool> {
    let Node::Atom(poly, signs) = *arena.node(atom) else { return None };
    Some(Signs::of(&value(arena.poly(poly), point)).meets(signs))
}

pub fn scaled(point: &[i64]) -> Vec<BigInt> {
    point.iter().map(|&x| BigInt::from(x) << BITS).collect()
}

/// The tests' polynomials are so small that a value below `2^-400` is a rounded zero.
fn sign(poly: &Poly, point: &[BigInt]) -> Signs {
    let times = |product: BigInt, &(var, exponent): &(Var, usize)| {
        (0..exponent).fold(product, |product, _| (product * &point[var as usize]) >> BITS)
    };
    let terms = poly.terms().into_iter().map(|(c, powers)| powers.iter().fold(c << BITS, times));
    match terms.sum::<BigInt>() {
        sum if sum.bits() < BITS as u64 - 400 => Signs::Eq,
        sum if sum.is_positive() => Signs::Gt,
        _ => Signs::Lt,
    }
}

/// The truth value at a point, where the quantifiers range over `domain`.
pub fn truth(arena: &Arena, formula: Formula, point: &[BigInt], domain: &[BigInt]) -> bool {
    let part = |part: &Formula| truth(arena, *part, point, domain);
    match arena.node(formula) {
        Node::Atom(poly, signs) => sign(arena.poly(*poly), point) as u8 & *signs as u8 != 0,
        Node::Root(_) => panic!("no test evaluates an indexed root"),
        Node::Junction(Connective::And, parts) => parts.iter().all(part),
        Node::Junction(Connective::Or, parts) => parts.iter().any(part),
        Node::Quantified(quantifier, vars, body) => {
            let mut instances = (0..domain.len().pow(vars.len() as u32)).map(|mut digits| {
                let mut point = point.to_vec();
                for &var in vars {
                    point.resize(point.len().max(var as usize + 1), BigInt::ZERO);
                    point[var as usize] = domain[digits % domain.len()].clone();
                    digits /= domain.len();
                }
                truth(arena, *body, &point, domain)
            });
            match quantifier {
                Quantifier::Exists => instances.any(|holds| holds),
                Quantifier::Forall => instances.all(|holds| holds),
            }
        }
    }
}
