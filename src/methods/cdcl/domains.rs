//! Looks for a model in which enough variables have one of a few values for the rest to be linear
//! (Borralleras, Lucas, Oliveras, Rodríguez-Carbonell and Rubio). The domains that a refutation
//! has used are widened.

use std::collections::{BTreeMap, BTreeSet};

use certqe_check::arithmetic::{Signs, Var};
use certqe_check::language::{Arena, Connective, Formula, Node};

use super::encode::{Meaning, Powers, skeleton, without};
use super::lemma::Lemma;
use super::sat::Lit;
use super::search::{Search, Status};
use crate::algebra::budget::{Budget, Stop};
use crate::algebra::flint::Rat;

/// Which variables to take the values of. In a bilinear problem these are the two sides.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cover {
    /// Those in the most products.
    Common,
    /// All that must be, so that those in the most products stay free.
    Rare,
}

struct Domain {
    var: Var,
    /// The monomials that it is taken out of.
    monomials: BTreeSet<Powers>,
    /// Each with the literal that the variable has it.
    values: BTreeMap<Rat, Lit>,
    widenings: i64,
}

pub struct Domains {
    pub search: Search,
    domains: Vec<Domain>,
    /// For each domain, that the variable is in it.
    assumptions: Vec<Lit>,
}

impl Domains {
    /// An estimate of the work of `new`.
    pub fn setup_work(arena: &Arena, formula: Formula) -> u64 {
        let polys = skeleton(arena, formula).into_iter().filter_map(|part| arena.node(part).poly());
        let terms = polys.flat_map(|poly| arena.poly(poly).terms());
        30_000 * terms.filter(|term| degree(&term.1) > 1).count() as u64
    }

    pub fn new(arena: &mut Arena, formula: Formula, cover: Cover) -> Domains {
        let search = Search::new(arena, formula);
        let products = search.encoding.monomials.values().filter(|m| m.factors.is_some());
        let products: Vec<Powers> = products.map(|monomial| monomial.powers.clone()).collect();
        let chosen = cover.choose(&products, enumerated(arena, formula));
        let mut monomials = BTreeMap::<Var, BTreeSet<Powers>>::new();
        for mut powers in products {
            while degree(&powers) > 1 {
                let power = powers.iter().find(|power| chosen.contains(&power.0));
                let var = power.expect("it is covered").0;
                let rest = without(&powers, var);
                monomials.entry(var).or_default().insert(std::mem::replace(&mut powers, rest));
            }
        }
        let domain =
            |(var, monomials)| Domain { var, monomials, values: BTreeMap::new(), widenings: 0 };
        let domains = monomials.into_iter().map(domain).collect();
        let mut all = Domains { search, domains, assumptions: Vec::new() };
        all.assumptions = (0..all.domains.len()).map(|place| all.widen(arena, place)).collect();
        all
    }

    pub fn run(&mut self, arena: &mut Arena, budget: &mut Budget) -> Result<Status, Stop> {
        loop {
            let core = match self.search.run_assuming(arena, budget, &self.assumptions)? {
                Ok(status) => return Ok(status),
                Err(core) => core,
            };
            self.search.encoding.sat.backtrack(0);
            for place in 0..self.domains.len() {
                if core.contains(&self.assumptions[place]) {
                    self.assumptions[place] = self.widen(arena, place);
                }
            }
        }
    }

    /// Adds small numbers, and the value that the linear constraints have last pushed the variable
    /// to. Returns the new assumption.
    fn widen(&mut self, arena: &mut Arena, place: usize) -> Lit {
        let (encoding, domain) = (&mut self.search.encoding, &mut self.domains[place]);
        let column = encoding.unknown(vec![(domain.var, 1)]);
        let present = encoding.simplex.value(column);
        let present = &present.0 + &present.1.shifted(-domain.widenings / 2);
        let size = match domain.widenings {
            round @ (0 | 1) => Rat::from(round + 1),
            round if round % 3 == 2 => Rat::ONE.shifted(-(round + 1) / 3),
            round if round % 3 == 0 => Rat::from(2 + round / 3),
            round => Rat::from(4).shifted(2 * (round / 3)),
        };
        domain.widenings += 1;
        for value in [Rat::ZERO, -&size, size, present] {
            if !domain.values.contains_key(&value) {
                let equation = arena.atom(encoding.offset(column, &value), Signs::Eq);
                domain.monomials.iter().for_each(|m| encoding.fix(arena, m, domain.var, &value));
                domain.values.insert(value, encoding.decided(arena, equation));
            }
        }
        let assumption = encoding.variable(arena, Formula::TRUE, Meaning::Opaque);
        encoding
            .sat
            .add(domain.values.values().copied().chain([!assumption]).collect(), Lemma::Guess);
        assumption
    }
}

fn degree(powers: &Powers) -> usize {
    powers.iter().map(|power| power.1).sum()
}

/// The variables to which a conjunct allows only some listed values.
fn enumerated(arena: &Arena, formula: Formula) -> BTreeSet<Var> {
    let is_equation = |part: &Formula| matches!(arena.node(*part), Node::Atom(_, Signs::Eq));
    let listed = |conjunct: &Formula| match arena.free(*conjunct) {
        &[var] if arena.operands(Connective::Or, conjunct).iter().all(is_equation) => Some(var),
        _ => None,
    };
    arena.operands(Connective::And, &formula).iter().filter_map(listed).collect()
}

impl Cover {
    /// Adds variables to `chosen`, greedily, until no product has two factors outside it.
    fn choose(self, products: &[Powers], mut chosen: BTreeSet<Var>) -> BTreeSet<Var> {
        chosen.extend(products.iter().flatten().filter(|power| power.1 > 1).map(|power| power.0));
        let mut partners = BTreeMap::<Var, BTreeSet<Var>>::new();
        for powers in products {
            let open = || powers.iter().map(|power| power.0).filter(|var| !chosen.contains(var));
            for var in open() {
                partners.entry(var).or_default().extend(open().filter(|&other| other != var));
            }
        }
        let mut order: Vec<Var> = partners.keys().copied().collect();
        order.sort_by_key(|var| partners[var].len());
        if self == Cover::Rare {
            order.reverse();
        }
        for var in order {
            if !chosen.contains(&var) {
                chosen.extend(&partners[&var]);
            }
        }
        chosen
    }
}
