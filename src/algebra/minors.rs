//! The leading minors of a symmetric matrix of polynomials, by evaluation and interpolation.

use std::iter::successors;

use certqe_check::arithmetic::minors::weights;
use certqe_check::arithmetic::{Integer, Poly};
use certqe_check::format::Minors;
use certqe_check::unmetered::rescaled;
use rayon::prelude::*;

use super::budget::{Budget, Stop};
use super::convert::Embedding;
use super::flint::{Int, MPoly, Rat};
use super::groebner::{Fields, Lanes, Order, Primes, reconstruct};
use super::simplex::{Simplex, volume};

/// The points at which the minors are computed exactly, for their contents.
const PROBES: u64 = 3;

/// The most points of a grid. Past it, the minors would not fit in memory.
const MOST_POINTS: u64 = 1 << 21;

/// `None` if a leading minor is zero. The matrix must not be empty. `factors` are the distinct
/// irreducible polynomials by whose powers it was freed of denominators.
pub fn leading_minors(
    form: &[Vec<Poly>],
    factors: &[Poly],
    budget: &mut Budget,
) -> Result<Option<Minors>, Stop> {
    let embedding = Embedding::new(form.iter().flatten().chain(factors).flat_map(Poly::variables));
    let scaling = balance(form, factors, &embedding);
    let triangle = rescaled(form, &scaling).expect("the scales clear the denominators");
    let triangle = import(&triangle, &embedding);
    let bounds = |of: fn(&MPoly) -> u64| -> Vec<u64> {
        let sizes: Vec<Vec<u64>> = triangle.iter().map(|r| r.iter().map(of).collect()).collect();
        let add = |sum: &mut u64, weight| {
            *sum += weight;
            Some(*sum)
        };
        weights(&sizes).into_iter().scan(0, add).collect()
    };
    let degrees: Vec<usize> =
        bounds(|entry| entry.total_degree() as u64).into_iter().map(|d| d as usize).collect();
    let (size, variables) = (form.len(), embedding.ring.variables());
    let points = volume(variables, degrees[size - 1]);
    // The checker's share is the greater: it takes as many primes as Hadamard's bound asks for.
    let primes = 1 + bounds(MPoly::height)[size - 1] / 61;
    budget.spend(
        points.min(1 << 32).saturating_mul(primes * (size as u64 + 4).pow(3)).min(1 << 48),
    )?;
    let Some(contents) = contents(&triangle).filter(|_| points <= MOST_POINTS) else {
        return Ok(None);
    };

    let grid = Grid::new(&triangle, degrees);
    let image = |fields: Fields, open: &[bool]| grid.image(&fields, &contents, open);
    let mut primes = Primes::for_input(&triangle);
    let lifted = budget.paid(|budget| reconstruct(size, 0, &mut primes, budget, image))?;
    let minors = lifted.into_par_iter().zip(&contents).map(|(fractions, content)| {
        let powers =
            grid.simplex.exponents.iter().map(|e| e.iter().map(|&e| e as usize).enumerate());
        let minor = embedding.ring.sum(fractions.numerators.into_iter().zip(powers));
        let constant = (content * &minor.content()).div_floor(&fractions.denominator);
        (Integer((&constant).into()), embedding.export(&minor.normalised()))
    });
    Ok(Some(Minors { minors: minors.collect(), ..scaling }))
}

/// Divides by the first entry, as far as that consists of an integer and squares of the factors, and
/// finds small scales that clear the denominators. In Hermite's matrix these grow with the degree
/// of a basis monomial, so one common denominator is wasteful. The minors are left empty.
fn balance(form: &[Vec<Poly>], factors: &[Poly], embedding: &Embedding) -> Minors {
    let form = import(form, embedding);
    let (divisor, mut integers) = (form[0][0].content().abs().max(Int::ONE), Vec::<Int>::new());
    let lacking = |present: Int| divisor.div_floor(&divisor.gcd(&present));
    for (i, row) in form.iter().enumerate() {
        let beside = row.iter().zip(&integers).map(|(entry, by)| lacking(&entry.content() * by));
        let scale = beside.fold(Int::ONE, |scale, needed| scale.lcm(&needed));
        integers.push(&scale * &lacking(&row[i].content() * &scale.pow(2)));
    }
    let mut scales: Vec<Poly> = integers.iter().map(Poly::constant).collect();
    let mut roots = Vec::new();
    for factor in factors {
        let image = embedding.import(factor);
        let multiplicity = |entry: &MPoly, most: usize| {
            successors(entry.divide(&image), |rest| rest.divide(&image)).take(most).count()
        };
        let half = multiplicity(&form[0][0], form[0][0].total_degree()) / 2;
        let lacking = |entry: &MPoly| 2 * half - multiplicity(entry, 2 * half);
        let mut powers: Vec<usize> = Vec::new();
        for (i, row) in form.iter().enumerate() {
            let beside =
                row.iter().zip(&powers).map(|(entry, &p)| lacking(entry).saturating_sub(p));
            powers.push(beside.fold(lacking(&row[i]).div_ceil(2), Ord::max));
            scales[i] = &scales[i] * &factor.pow(powers[i]);
        }
        roots.extend(vec![factor.clone(); half]);
    }
    Minors { scales, divisor: Integer((&divisor).into()), roots, minors: Vec::new() }
}

/// The lower triangle.
fn import(matrix: &[Vec<Poly>], embedding: &Embedding) -> Vec<Vec<MPoly>> {
    let row =
        |(i, row): (usize, &Vec<Poly>)| row[..=i].iter().map(|e| embedding.import(e)).collect();
    matrix.iter().enumerate().map(row).collect()
}

/// For each minor, a small multiple of its content. Dividing by it saves most of the primes.
fn contents(triangle: &[Vec<MPoly>]) -> Option<Vec<Int>> {
    let probe = |seed: u64| {
        let mut values = Primes::for_input(seed);
        let ring = triangle[0][0].ring();
        let point: Vec<Rat> = (0..ring.variables())
            .map(|_| Rat::from(i64::from(values.prime()).pow(2) % 1_000_003))
            .collect();
        let at = |entry: &MPoly| {
            let fix = |entry: MPoly, (var, value)| entry.substitute(var, value);
            point.iter().enumerate().fold(entry.clone(), fix).content()
        };
        bareiss(triangle.iter().map(|row| row.iter().map(at).collect()).collect())
    };
    let probes: Vec<Vec<Int>> = (0..PROBES).into_par_iter().filter_map(probe).collect();
    probes.into_iter().reduce(|a, b| a.iter().zip(&b).map(|(a, b)| a.gcd(b)).collect())
}

/// The leading minors of a symmetric matrix of integers, unless one is zero.
fn bareiss(mut triangle: Vec<Vec<Int>>) -> Option<Vec<Int>> {
    let mut minors = vec![Int::ONE];
    for k in 0..triangle.len() {
        let column: Vec<Int> = triangle[k..].iter().map(|row| row[k].clone()).collect();
        let pivot = Some(&column[0]).filter(|pivot| !pivot.is_zero())?;
        for (row, first) in triangle[k..].iter_mut().zip(&column).skip(1) {
            for (entry, other) in row[k..].iter_mut().zip(&column).skip(1) {
                *entry = (&(&*entry * pivot) - &(first * other)).div_floor(&minors[k]);
            }
        }
        minors.push(pivot.clone());
    }
    Some(minors.split_off(1))
}

struct Grid {
    simplex: Simplex,
    /// The lower triangle, each entry with a coefficient for each of the first monomials.
    entries: Vec<Vec<Vec<Int>>>,
    /// A bound for each minor.
    degrees: Vec<usize>,
}

impl Grid {
    fn new(triangle: &[Vec<MPoly>], degrees: Vec<usize>) -> Grid {
        let variables = triangle[0][0].ring().variables();
        let simplex = Simplex::new(variables, degrees[degrees.len() - 1]);
        let order = Order::graded(&(0..variables).collect::<Vec<_>>());
        let dense = |entry: &MPoly| {
            let mut dense = vec![Int::ZERO; volume(variables, entry.total_degree()) as usize];
            for (exponents, value) in order.exponents(entry).iter().zip(entry.integers()) {
                dense[simplex.place(exponents)] = value.clone();
            }
            dense
        };
        let entries = triangle.iter().map(|row| row.iter().map(dense).collect()).collect();
        Grid { simplex, entries, degrees }
    }

    /// The coefficients of the open minors, each over its divisor. `None` if a pivot vanishes.
    fn image(&self, fields: &Fields, divisors: &[Int], open: &[bool]) -> Option<Vec<Vec<Lanes>>> {
        let size = open.iter().rposition(|&open| open)? + 1;
        let reduce = |entry: &Vec<Int>| entry.iter().map(|c| fields.integer(c)).collect();
        let entries: Vec<Vec<Vec<Lanes>>> =
            self.entries[..size].iter().map(|row| row.iter().map(reduce).collect()).collect();
        let nodes = self.simplex.nodes(fields, self.degrees[size - 1] + 1);
        let count = |k: usize| volume(nodes.len(), self.degrees[k]) as usize;
        let mut monomials = vec![Lanes::ZERO; entries.iter().flatten().map(Vec::len).max()?];
        let mut minors = vec![Vec::new(); open.len()];
        // The matrix is L·D·Lᵀ. `upper` is a row of L·D, and `inverses` is the inverse of D.
        let mut lower = vec![vec![Lanes::ZERO; size]; size];
        let (mut upper, mut inverses) = (vec![Lanes::ZERO; size], vec![Lanes::ZERO; size]);
        for point in 0..count(size - 1) {
            self.simplex.monomials(fields, &nodes, point, &mut monomials);
            let mut minor = fields.one;
            for (i, row) in entries.iter().enumerate() {
                for (j, entry) in row.iter().enumerate() {
                    let known = fields.dot(&upper[..j], &lower[j][..j]);
                    upper[j] = fields.add(fields.dot(entry, &monomials), fields.neg(known));
                    lower[i][j] = fields.mul(upper[j], inverses[j]);
                }
                (inverses[i], minor) = (fields.inverse(upper[i])?, fields.mul(minor, upper[i]));
                minors[i].extend(open[i].then_some(minor));
            }
        }
        for (k, values) in minors.iter_mut().enumerate().filter(|(k, _)| open[*k]) {
            let inverse = fields.inverse(fields.integer(&divisors[k]))?;
            values.truncate(count(k));
            values.iter_mut().for_each(|value| *value = fields.mul(*value, inverse));
            self.simplex.interpolate(fields, &nodes, self.degrees[k], values);
        }
        Some(minors)
    }
}
