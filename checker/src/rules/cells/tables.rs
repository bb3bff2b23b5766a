//! The part of a proof by cells that no sample affects: its factors and resultants.
//!
//! See "Data" and "Resultants" in `docs/calculus/cells.md`.

use std::collections::{BTreeSet, HashMap};

use num_traits::Zero;

use super::order::{Prenex, prenex};
use crate::arithmetic::resultant::{self, Power};
use crate::arithmetic::{Poly, Signs, Var};
use crate::format::{Body, Cells, Factors, Local, Resultant, Stretch, Subtree};
use crate::language::{Arena, Formula, IdMap, Node, PolyId, Quantifier};
use crate::rules::{Fault, Result, require};
use crate::tasks;
use crate::work::Metered;

/// A polynomial is a constant of this sign times the product of the factors.
#[derive(Clone, Copy)]
pub struct Factorisation<'a> {
    pub sign: Signs,
    pub factors: &'a Factors,
}

impl Factorisation<'_> {
    /// The only factor, if it has the exponent 1.
    pub fn single_factor(&self) -> Option<Local> {
        match self.factors[..] {
            [(factor, 1)] => Some(factor),
            _ => None,
        }
    }
}

pub struct Tables<'a> {
    pub arena: &'a Arena,
    pub proof: &'a Cells,
    pub matrix: Formula,
    /// The quantifier of each level; none at the free ones.
    pub quantifiers: Vec<Option<Quantifier>>,
    /// Of the polynomials of atoms. An atom that is missing has no known value anywhere.
    pub atoms: IdMap<PolyId, Factorisation<'a>>,
    /// Of normalised polynomials.
    products: HashMap<Poly, Factorisation<'a>>,
    /// By their pairs, with the smaller number first.
    resultants: IdMap<(Local, Local), &'a Factors>,
}

impl<'a> Tables<'a> {
    pub fn new(arena: &'a Arena, proof: &'a Cells) -> Result<Tables<'a>> {
        let Prenex { quantifiers, matrix } = prenex(arena, proof)?;
        require_tree(proof)?;
        let mut tables = Tables {
            arena,
            proof,
            matrix,
            quantifiers,
            atoms: IdMap::new(),
            products: HashMap::new(),
            resultants: IdMap::new(),
        };
        for factors in &proof.products {
            let (normal, sign) = expand(&tables.powers(factors)?)?.try_normalise()?;
            tables.products.insert(normal, Factorisation { sign, factors });
        }
        tables.factorise_atoms()?;
        tasks::each(proof.resultants.len(), |i| tables.require_resultant(&proof.resultants[i]))?;
        for Resultant { of: (p, q), factors, .. } in &proof.resultants {
            tables.resultants.insert(ordered(*p, *q), factors);
        }
        Ok(tables)
    }

    pub fn poly(&self, id: Local) -> Result<&'a Poly> {
        self.proof.polynomials.get(id as usize).ok_or(Fault::NoSuchEntry)
    }

    /// The level of a polynomial, which may not be constant.
    pub fn level(&self, id: Local) -> Result<Var> {
        self.poly(id)?.main_variable().ok_or(Fault::Misplaced)
    }

    /// Looks the factors up. None is constant, so their product is not zero.
    fn powers(&self, factors: &Factors) -> Result<Vec<Power<'a>>> {
        let mut powers = Vec::new();
        for &(id, exponent) in factors {
            require(exponent >= 1, Fault::Misplaced)?;
            let base = self.poly(id)?;
            require(!base.is_constant(), Fault::Misplaced)?;
            powers.push(Power { base, exponent });
        }
        Ok(powers)
    }

    /// The factors of a polynomial in the levels, if they are listed.
    pub fn factorise(&self, poly: Poly) -> Metered<Option<Factorisation<'a>>> {
        let (normal, ratio) = poly.try_normalise()?;
        let listed = self.products.get(&normal);
        Ok(listed
            .map(|&Factorisation { sign, factors }| Factorisation { sign: sign * ratio, factors }))
    }

    fn factorise_atoms(&mut self) -> Result<()> {
        let Tables { arena, proof, matrix, .. } = *self;
        // `prenex` has found every variable of these formulas in the order.
        let levels: IdMap<Var, Var> = proof.order.iter().copied().zip(0..).collect();
        for formula in [proof.assumption, proof.answer, matrix] {
            for part in arena.try_subformulas(formula)? {
                let Some(poly) = arena.node(part).poly() else {
                    continue;
                };
                let in_levels = arena.poly(poly).try_rename(|var| levels[&var])?;
                let Some(factorisation) = self.factorise(in_levels)? else {
                    continue;
                };
                self.atoms.insert(poly, factorisation);
                if let Node::Root(atom) = arena.node(part)
                    && let Some(factor) = factorisation.single_factor()
                {
                    require(self.level(factor)? == levels[&atom.var], Fault::BadOrder)?;
                }
            }
        }
        Ok(())
    }

    fn require_resultant(&self, entry: &Resultant) -> Result<()> {
        let (of, with) = entry.of;
        let mut powers = self.powers(&entry.factors)?;
        require(!self.poly(of)?.is_constant(), Fault::Misplaced)?;
        require(!self.poly(with)?.is_constant(), Fault::Misplaced)?;
        let level = self.level(of)?;
        require(self.level(with)? == level, Fault::Misplaced)?;
        for power in &powers {
            require(power.base.main_variable() < Some(level), Fault::Misplaced)?;
        }
        let p = self.poly(of)?;
        let q = if of == with { &p.try_derivative(level)? } else { self.poly(with)? };
        let fault = Fault::FalseResultant { of, with };

        let Some(constant) = &entry.constant else {
            return tasks::duty(0, || {
                let Some(resultant) = p.try_resultant(q, level)? else {
                    return Err(fault);
                };
                // The product is not zero, so this shows that the resultant is not.
                require(resultant.try_primitive()? == expand(&powers)?.try_primitive()?, fault)
            });
        };
        require(!constant.is_zero(), fault.clone())?;
        let constant = Poly::constant(constant.value());
        powers.push(Power { base: &constant, exponent: 1 });
        resultant::check(p, q, &powers, fault)
    }

    /// The factors of the resultant of two distinct polynomials.
    pub fn resultant(&self, p: Local, q: Local) -> Result<&'a Factors> {
        let (of, with) = ordered(p, q);
        self.resultants.get(&(of, with)).copied().ok_or(Fault::MissingResultant { of, with })
    }

    /// The factors of res(p, p'): of the leading coefficient times the discriminant.
    pub fn discriminant(&self, poly: Local) -> Result<&'a Factors> {
        self.resultants.get(&(poly, poly)).copied().ok_or(Fault::MissingDiscriminant { poly })
    }
}

fn ordered(p: Local, q: Local) -> (Local, Local) {
    (p.min(q), p.max(q))
}

fn expand(powers: &[Power]) -> Metered<Poly> {
    let mut product = Poly::constant(1);
    for Power { base, exponent } in powers {
        product = product.try_mul(&base.try_pow(*exponent as usize)?)?;
    }
    Ok(product)
}

/// No line is referred to twice. That keeps the walk as short as the certificate.
fn require_tree(proof: &Cells) -> Result<()> {
    let mut used = BTreeSet::new();
    let stretches = proof.lines.iter().flat_map(|line| &line.stretches);
    for subtree in stretches.map(Stretch::subtree).chain([&proof.top]) {
        if let Subtree::Line(line) | Subtree::Answer(_, Body::Line(line)) = *subtree {
            require((line as usize) < proof.lines.len(), Fault::NoSuchEntry)?;
            let is_first_use = used.insert(line);
            require(is_first_use, Fault::NotATree)?;
        }
    }
    Ok(())
}
