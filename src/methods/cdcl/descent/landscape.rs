//! A formula as a least-squares problem in floating point, and the method of Levenberg and
//! Marquardt. Only the basic operations are used, so every machine takes the same path.

use certqe_check::arithmetic::{Signs, Var};
use certqe_check::language::{Arena, Connective, Formula, Node};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::methods::cdcl::encode::skeleton;

const ITERATIONS: usize = 150;

/// A sparse vector, by the places of the variables. A place may come more than once.
pub type Gradient = Vec<(usize, f64)>;

pub struct Atom {
    pub formula: Formula,
    pub relation: Signs,
    /// Each factor is listed as often as it occurs. The coefficients are scaled to at most 1.
    pub terms: Vec<(f64, Vec<usize>)>,
}

enum Part {
    Atom(usize),
    Junction(Connective, Vec<usize>),
}

/// By how much inequalities are to hold.
#[derive(Clone, Copy)]
pub struct Margins {
    pub strict: f64,
    pub weak: f64,
}

pub struct Landscape {
    pub vars: Vec<Var>,
    pub atoms: Vec<Atom>,
    /// Operands first.
    parts: Vec<Part>,
    /// The work of evaluating all atoms.
    size: u64,
    /// The work done, for the caller to take.
    pub work: u64,
}

/// How a point fares: each disjunction counts as its best operand.
pub struct Survey {
    /// The sum of the squared residuals.
    pub penalty: f64,
    /// The atoms that count, with their residuals.
    pub residuals: Vec<(usize, f64)>,
}

impl Atom {
    pub fn value(&self, point: &[f64]) -> f64 {
        self.terms.iter().map(|(c, factors)| factors.iter().fold(*c, |p, &i| p * point[i])).sum()
    }

    pub fn gradient(&self, point: &[f64]) -> Gradient {
        let mut gradient = Gradient::new();
        for (coefficient, factors) in &self.terms {
            let (start, mut before, mut after) = (gradient.len(), *coefficient, 1.0);
            for &place in factors {
                gradient.push((place, before));
                before *= point[place];
            }
            for (place, slope) in gradient[start..].iter_mut().rev() {
                *slope *= after;
                after *= point[*place];
            }
        }
        gradient.sort_by_key(|entry| entry.0);
        gradient.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 += next.1).is_some());
        gradient
    }

    /// The value, less the nearest one that is allowed.
    fn residual(&self, point: &[f64], Margins { strict, weak }: Margins) -> f64 {
        let value = self.value(point);
        match self.relation {
            _ if !value.is_finite() => f64::INFINITY,
            Signs::Eq => value,
            Signs::Ge => (value - weak).min(0.0),
            Signs::Le => (value + weak).max(0.0),
            Signs::Ne if value >= 0.0 => (value - strict).min(0.0),
            Signs::Gt => (value - strict).min(0.0),
            _ => (value + strict).max(0.0),
        }
    }
}

impl Landscape {
    /// The formula must be made of polynomial atoms.
    pub fn new(arena: &Arena, formula: Formula) -> Landscape {
        let (vars, all) = (arena.free(formula).to_vec(), skeleton(arena, formula));
        let (mut atoms, mut parts) = (Vec::new(), Vec::new());
        for &formula in &all {
            parts.push(match arena.node(formula) {
                Node::Junction(connective, operands) => {
                    let places = operands.iter().flat_map(|operand| all.binary_search(operand));
                    Part::Junction(*connective, places.collect())
                }
                &Node::Atom(poly, relation) => {
                    let terms = arena.poly(poly).terms();
                    let float = |c: &BigInt| c.to_f64().unwrap_or(f64::NAN);
                    let varying = terms.iter().filter(|term| !term.1.is_empty());
                    let scale = varying.map(|term| float(&term.0).abs()).fold(0.0, f64::max);
                    let repeat = |&(var, exponent): &(Var, usize)| {
                        std::iter::repeat_n(vars.partition_point(|&v| v < var), exponent)
                    };
                    let term = |(c, powers): &(BigInt, Vec<_>)| {
                        (float(c) / scale, powers.iter().flat_map(repeat).collect())
                    };
                    atoms.push(Atom { formula, relation, terms: terms.iter().map(term).collect() });
                    Part::Atom(atoms.len() - 1)
                }
                _ => unreachable!("it has polynomial atoms only"),
            });
        }
        let terms = atoms.iter().flat_map(|atom| &atom.terms).map(|term| 3 + 3 * term.1.len());
        let size = (terms.sum::<usize>() + 15 * parts.len()) as u64;
        Landscape { vars, atoms, parts, size, work: 50 * size }
    }

    pub fn survey(&mut self, point: &[f64], margins: Margins) -> Survey {
        self.work += 200 + self.size;
        let all: Vec<f64> = self.atoms.iter().map(|atom| atom.residual(point, margins)).collect();
        let mut penalties: Vec<f64> = Vec::with_capacity(self.parts.len());
        for part in &self.parts {
            penalties.push(match part {
                Part::Atom(atom) => all[*atom] * all[*atom],
                Part::Junction(Connective::And, parts) => parts.iter().map(|&p| penalties[p]).sum(),
                Part::Junction(_, parts) => {
                    parts.iter().map(|&p| penalties[p]).fold(f64::INFINITY, f64::min)
                }
            });
        }
        let (mut counts, mut residuals) = (vec![false; self.parts.len()], Vec::new());
        counts[self.parts.len() - 1] = true;
        for (place, part) in self.parts.iter().enumerate().rev() {
            match part {
                _ if !counts[place] => {}
                Part::Atom(atom) => residuals.push((*atom, all[*atom])),
                Part::Junction(Connective::And, parts) => {
                    parts.iter().for_each(|&p| counts[p] = true)
                }
                Part::Junction(_, parts) => {
                    let best =
                        parts.iter().min_by(|&&a, &&b| penalties[a].total_cmp(&penalties[b]));
                    best.into_iter().for_each(|&p| counts[p] = true);
                }
            }
        }
        Survey { penalty: residuals.iter().map(|(_, r)| r * r).sum(), residuals }
    }

    /// Moves the variables that are `movable` until the penalty is below `target`, or hardly falls.
    pub fn minimise(
        &mut self,
        point: &mut Vec<f64>,
        movable: &[bool],
        margins: Margins,
        target: f64,
    ) -> Survey {
        let (mut best, mut damping, mut earlier) =
            (self.survey(point, margins), 1.0, f64::INFINITY);
        for iteration in 0..ITERATIONS {
            let stalled = iteration % 10 == 0
                && best.penalty > 0.9 * std::mem::replace(&mut earlier, best.penalty);
            if stalled || best.penalty <= target || !best.penalty.is_finite() {
                break;
            }
            let mut rows = Vec::new();
            for &(place, residual) in &best.residuals {
                let atom = &self.atoms[place];
                if residual != 0.0 || atom.relation == Signs::Eq {
                    let mut gradient = atom.gradient(point);
                    self.work += 150 + 40 * atom.terms.len() as u64;
                    gradient.retain(|entry| movable[entry.0]);
                    rows.push((gradient, residual));
                }
            }
            for _ in 0..8 {
                let mut next = self.step(&rows, damping);
                add_multiple(&mut next, 1.0, point);
                let survey = self.survey(&next, margins);
                if survey.penalty < best.penalty {
                    (*point, best, damping) = (next, survey, (damping / 3.0).max(1e-14));
                    break;
                }
                damping *= 5.0;
            }
        }
        best
    }

    /// Solves the damped normal equations by conjugate gradients.
    fn step(&mut self, rows: &[(Gradient, f64)], damping: f64) -> Vec<f64> {
        let (mut step, mut rest) = (vec![0.0; self.vars.len()], vec![0.0; self.vars.len()]);
        for (gradient, residual) in rows {
            gradient.iter().for_each(|&(place, slope)| rest[place] -= slope * residual);
        }
        let (mut direction, mut norm) = (rest.clone(), dot(&rest, &rest));
        let (enough, entries) =
            (norm * 1e-6, rows.iter().map(|row| 2 + row.0.len()).sum::<usize>());
        for _ in 0..(2 * step.len()).min(100) {
            if norm <= enough {
                break;
            }
            self.work += (40 + 2 * entries + 3 * step.len()) as u64;
            let mut image: Vec<f64> = direction.iter().map(|x| damping * x).collect();
            for (gradient, _) in rows {
                let along: f64 =
                    gradient.iter().map(|&(place, slope)| slope * direction[place]).sum();
                gradient.iter().for_each(|&(place, slope)| image[place] += slope * along);
            }
            let length = norm / dot(&direction, &image);
            add_multiple(&mut step, length, &direction);
            add_multiple(&mut rest, -length, &image);
            let ratio = dot(&rest, &rest) / norm;
            direction.iter_mut().zip(&rest).for_each(|(d, r)| *d = r + ratio * *d);
            norm *= ratio;
        }
        step
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn add_multiple(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, x)| *sum += factor * x);
}
