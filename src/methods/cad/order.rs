//! Variable orders. No heuristic is best everywhere, so several are tried side by side.

use std::collections::BTreeMap;

use certqe_check::arithmetic::{Signs, Var};
use certqe_check::language::{Arena, Connective, Formula, Node};

/// The degrees of a polynomial: all that the heuristics look at.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Profile {
    /// It is zero wherever the matrix matters.
    equation: bool,
    degrees: BTreeMap<Var, u64>,
}

/// What is known of a variable's occurrences in the input.
#[derive(Clone, Copy, Default)]
struct Use {
    degree: usize,
    degree_sum: usize,
    /// The greatest total degree of a term with it, and the number of such terms.
    term_degree: usize,
    terms: usize,
}

/// Distinct orders, the most promising first. `blocks` are the sets of variables that must stay
/// together, from the outermost. `constraint` holds wherever the search goes deep.
pub fn candidates(arena: &Arena, blocks: &[Vec<Var>], constraint: Formula) -> Vec<Vec<Var>> {
    let (mut uses, mut profiles) = (BTreeMap::<Var, Use>::new(), BTreeMap::new());
    let conjuncts = arena.operands(Connective::And, &constraint);
    for part in arena.subformulas(constraint) {
        let Some(id) = arena.node(part).poly() else { continue };
        let degrees = arena
            .variables(id)
            .iter()
            .map(|&var| (var, arena.poly(id).degree(var) as u64))
            .collect();
        let profile = profiles.entry(id).or_insert(Profile { equation: false, degrees });
        profile.equation |=
            matches!(arena.node(part), Node::Atom(_, Signs::Eq)) && conjuncts.contains(&part);
    }
    for (&id, profile) in &profiles {
        for (&var, &degree) in &profile.degrees {
            let entry = uses.entry(var).or_default();
            entry.degree = entry.degree.max(degree as usize);
            entry.degree_sum += degree as usize;
        }
        for (_, powers) in arena.poly(id).terms() {
            for (var, _) in &powers {
                let entry = uses.entry(*var).or_default();
                entry.term_degree = entry.term_degree.max(powers.iter().map(|power| power.1).sum());
                entry.terms += 1;
            }
        }
    }
    let sorted = |key: &dyn Fn(Use) -> [usize; 3]| -> Vec<Var> {
        let sort = |block: &Vec<Var>| {
            let mut block = block.clone();
            block.sort_by_key(|var| {
                std::cmp::Reverse(key(uses.get(var).copied().unwrap_or_default()))
            });
            block
        };
        blocks.iter().flat_map(sort).collect()
    };
    let brown = sorted(&|u| [u.degree, u.term_degree, u.terms]);
    let degree_sum = sorted(&|u| [u.degree_sum, u.term_degree, u.terms]);
    let simulated = simulate(blocks, profiles.into_values().collect(), &brown);
    let mut orders = Vec::new();
    for order in [simulated, degree_sum, brown, blocks.concat()] {
        if !orders.contains(&order) {
            orders.push(order);
        }
    }
    orders
}

/// The distinct orders that are left when each block, of the given sizes, is sorted by rank.
pub fn ranked(
    orders: Vec<Vec<Var>>,
    sizes: &[usize],
    rank: impl Fn(Var) -> usize,
) -> Vec<Vec<Var>> {
    let mut distinct = Vec::new();
    for mut order in orders {
        let mut start = 0;
        for size in sizes {
            order[start..start + size].sort_by_key(|&var| rank(var));
            start += size;
        }
        if !distinct.contains(&order) {
            distinct.push(order);
        }
    }
    distinct
}

/// Problems with more variables or polynomials than this are not simulated further.
const SIMULATED: usize = 40;

/// Greedily eliminates the variable whose projection, judged by degrees alone, is the smallest.
fn simulate(blocks: &[Vec<Var>], mut profiles: Vec<Profile>, fallback: &[Var]) -> Vec<Var> {
    let (mut order, mut end) = (fallback.to_vec(), fallback.len());
    if order.len() > SIMULATED || profiles.len() > 2 * SIMULATED {
        return order;
    }
    let size = |profiles: &[Profile]| -> f64 {
        profiles
            .iter()
            .map(|p| p.degrees.values().map(|&d| (d + 1) as f64).product::<f64>().ln().powi(2))
            .sum()
    };
    for block in blocks.iter().rev() {
        let start = end - block.len();
        while end > start {
            let options = (start..end).rev().map(|place| (place, project(&profiles, order[place])));
            let (place, projected) =
                options.min_by(|a, b| size(&a.1).total_cmp(&size(&b.1))).expect("one is left");
            order[place..end].rotate_left(1);
            (profiles, end) = (projected, end - 1);
            profiles.sort_by_key(|p| (!p.equation, p.degrees.values().sum::<u64>()));
            profiles.truncate(SIMULATED);
        }
    }
    order
}

fn project(profiles: &[Profile], var: Var) -> Vec<Profile> {
    let (with, mut projected): (Vec<Profile>, Vec<Profile>) =
        profiles.iter().cloned().partition(|p| p.degrees.contains_key(&var));
    let combine = |p: &Profile, m: u64, q: &Profile, n: u64, equation: bool| {
        let mut degrees = BTreeMap::<Var, u64>::new();
        for (profile, times) in [(p, m), (q, n)] {
            for (&other, &degree) in
                profile.degrees.iter().filter(|(other, _)| **other != var && times > 0)
            {
                let sum = degrees.entry(other).or_default();
                *sum = (*sum + degree * times).min(1 << 20);
            }
        }
        Profile { equation, degrees }
    };
    let pivot = (0..with.len())
        .filter(|&i| with[i].equation)
        .min_by_key(|&i| (with[i].degrees[&var], with[i].degrees.len()));
    for (i, p) in with.iter().enumerate().filter(|(i, _)| pivot.is_none_or(|pivot| pivot == *i)) {
        let degree = p.degrees[&var];
        if degree > 1 {
            projected.push(combine(p, degree - 1, p, 0, false));
        }
        let partners = with.iter().enumerate().filter(|(j, _)| *j > i || pivot.is_some() && *j < i);
        projected.extend(
            partners.map(|(_, q)| combine(p, q.degrees[&var], q, degree, p.equation && q.equation)),
        );
    }
    projected
}
