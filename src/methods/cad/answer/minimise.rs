//! A short formula for a table of sign vectors: two-level minimisation, then common literals
//! are factored out. Sign vectors that are not in the table may get either value.

use certqe_check::arithmetic::Signs;
use certqe_check::language::Connective;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::features::{Column, Feature};
use crate::algebra::real::Space;
use crate::algebra::table::Table;
use crate::methods::cad::matrix::{Expr, Matrix};

const RELATIONS: [Signs; 6] = [Signs::Lt, Signs::Gt, Signs::Eq, Signs::Le, Signs::Ge, Signs::Ne];

/// With more features than this, their products are not tried as atoms.
const PRODUCT_FEATURES: usize = 10;

/// How many rows are grown into cubes before the best cube is taken.
const SEEDS: usize = 12;

struct Literal {
    expr: Expr,
    cost: f64,
    /// The rows in which it holds.
    holds: FixedBitSet,
}

/// Places in the list of literals. A literal's negation is at the place with the last bit flipped.
type Cube = Vec<usize>;

enum Tree {
    Literal(usize),
    Junction(Connective, Vec<Tree>),
}

/// A formula with the given value at each sample. If the true set is `open`, strict relations
/// win where the samples leave a choice.
pub fn formula(
    space: &mut Space,
    columns: &[Column],
    values: &[bool],
    open: bool,
    products: bool,
) -> Matrix {
    let mut seen = FxHashSet::default();
    let row = |i: usize| columns.iter().map(|column| column.1[i]).collect::<Vec<Signs>>();
    let rows: Vec<usize> = (0..values.len()).filter(|&i| seen.insert(row(i))).collect();
    let mut literals = literals(&space.table, columns, &rows, products);
    for Literal { expr, cost, .. } in literals.iter_mut().filter(|_| open) {
        if matches!(expr, Expr::Atom(_, signs) | Expr::Root { signs, .. } if signs.meets(Signs::Eq))
        {
            *cost += 0.01;
        }
    }
    let [on, off] = [true, false].map(|value| set(rows.iter().map(|&i| values[i] == value)));

    let direct = factored(cover(&literals, &on, &off));
    let dual = factored(cover(&literals, &off, &on)).negated();
    let [cost, dual_cost] = [&direct, &dual].map(|tree| tree.cost(&literals));
    space.budget.charge(
        ((cost + dual_cost) * (SEEDS * literals.len() * (40 + rows.len() / 16)) as f64) as u64,
    );
    let mut matrix = Matrix::default();
    (if dual_cost < cost { dual } else { direct }).build(&literals, &mut matrix, &space.table);
    matrix
}

fn set(members: impl ExactSizeIterator<Item = bool>) -> FixedBitSet {
    let mut set = FixedBitSet::with_capacity(members.len());
    members.enumerate().for_each(|(i, member)| set.set(i, member));
    set
}

fn literals(table: &Table, columns: &[Column], rows: &[usize], products: bool) -> Vec<Literal> {
    let mut literals = Vec::new();
    let mut add = |cost: f64,
                   sign: &dyn Fn(usize) -> Signs,
                   relation: Signs,
                   expr: &dyn Fn(Signs, bool) -> Expr| {
        for (signs, otherwise) in [(relation, false), (!relation, true)] {
            let holds = set(rows
                .iter()
                .map(|&i| sign(i).meets(signs) || otherwise && sign(i) == Signs::Never));
            literals.push(Literal { expr: expr(signs, otherwise), cost, holds });
        }
    };
    for (place, (feature, column)) in columns.iter().enumerate() {
        let (cost, sign) = (feature.cost(table), |i: usize| column[i]);
        match *feature {
            Feature::Root(poly, index) => {
                let expr = |signs, otherwise| Expr::Root { poly, index, signs, otherwise };
                RELATIONS.into_iter().for_each(|relation| add(cost, &sign, relation, &expr));
            }
            Feature::Sign(poly) => {
                let expr = |signs, _| Expr::Atom(vec![(poly, 1)], signs);
                RELATIONS[..3].iter().for_each(|&relation| add(cost, &sign, relation, &expr));
                for (other, signs) in columns[..place]
                    .iter()
                    .filter(|_| products && columns.len() <= PRODUCT_FEATURES)
                {
                    let Feature::Sign(partner) = *other else { continue };
                    let (a, b) = (&table[poly].poly, &table[partner].poly);
                    // A product is worth an atom only if it is no longer than its factors.
                    if a.terms() + b.terms() <= 8 && (&**a * b).terms() < a.terms() + b.terms() {
                        let cost = cost.max(other.cost(table)) + 0.3;
                        let expr = |signs, _| Expr::Atom(vec![(poly, 1), (partner, 1)], signs);
                        RELATIONS[..2]
                            .iter()
                            .for_each(|&r| add(cost, &|i| column[i] * signs[i], r, &expr));
                    }
                }
            }
        }
    }
    literals
}

fn rows_of(literals: &[Literal], cube: &[usize], among: &FixedBitSet) -> FixedBitSet {
    let mut rows = among.clone();
    cube.iter().for_each(|&literal| rows.intersect_with(&literals[literal].holds));
    rows
}

/// Cubes that together hold in every row of `on`, and none in a row of `off`.
fn cover(literals: &[Literal], on: &FixedBitSet, off: &FixedBitSet) -> Vec<Cube> {
    let cost = |cube: &Cube| cube.iter().map(|&literal| literals[literal].cost).sum::<f64>();
    let (mut open, mut cubes) = (on.clone(), Vec::<Cube>::new());
    while !open.is_clear() {
        let seeds = open.ones().step_by(open.count_ones(..) / SEEDS + 1);
        let grown =
            seeds.flat_map(|seed| [0.5, 2.0].map(|greed| grow(literals, seed, &open, off, greed)));
        let worth =
            |cube: &Cube| rows_of(literals, cube, &open).count_ones(..) as f64 / (cost(cube) + 0.5);
        let best = grown.max_by(|a, b| worth(a).total_cmp(&worth(b))).expect("there is a seed");
        open.difference_with(&rows_of(literals, &best, on));
        cubes.push(best);
    }
    // A cube need only keep the rows that no other has: it may shrink, or go.
    for place in (0..cubes.len()).rev().chain((0..cubes.len()).rev()) {
        if place < cubes.len() {
            let (cube, mut own) = (cubes.remove(place), on.clone());
            cubes.iter().for_each(|other| own.difference_with(&rows_of(literals, other, on)));
            if !own.is_clear() {
                let shorter = enclose(literals, &own, on, off);
                cubes.insert(place, if cost(&shorter) <= cost(&cube) { shorter } else { cube });
            }
        }
    }
    cubes
}

/// A prime cube around one row. `greed` weighs keeping rows of `on` against excluding those of `off`.
fn grow(
    literals: &[Literal],
    seed: usize,
    on: &FixedBitSet,
    off: &FixedBitSet,
    greed: f64,
) -> Cube {
    let usable: Vec<usize> =
        (0..literals.len()).filter(|&l| literals[l].holds.contains(seed)).collect();
    exclude(literals, &usable, on, off, greed)
}

/// A prime cube around rows that some cube holds in.
fn enclose(literals: &[Literal], rows: &FixedBitSet, on: &FixedBitSet, off: &FixedBitSet) -> Cube {
    let usable: Vec<usize> =
        (0..literals.len()).filter(|&l| rows.is_subset(&literals[l].holds)).collect();
    exclude(literals, &usable, on, off, 0.1)
}

fn exclude(
    literals: &[Literal],
    usable: &[usize],
    on: &FixedBitSet,
    off: &FixedBitSet,
    greed: f64,
) -> Cube {
    let (mut kept, mut wrong, mut cube) = (on.clone(), off.clone(), Cube::new());
    while !wrong.is_clear() {
        let score = |&place: &usize| {
            let Literal { holds, cost, .. } = &literals[place];
            let (excluded, kept) = (wrong.difference_count(holds), kept.intersection_count(holds));
            (excluded as f64 * (kept as f64).powf(greed) / cost, place)
        };
        let (_, best) =
            usable.iter().rev().map(score).max_by(|a, b| a.0.total_cmp(&b.0)).expect("rows differ");
        kept.intersect_with(&literals[best].holds);
        wrong.intersect_with(&literals[best].holds);
        cube.push(best);
    }
    for place in (0..cube.len()).rev() {
        let dropped = cube.remove(place);
        if !rows_of(literals, &cube, off).is_clear() {
            cube.insert(place, dropped);
        }
    }
    cube
}

/// The disjunction of the cubes, with the most frequent literal taken out, again and again.
fn factored(mut cubes: Vec<Cube>) -> Tree {
    let mut parts = Vec::new();
    while !cubes.is_empty() {
        let frequency =
            |literal: &usize| cubes.iter().filter(|cube| cube.contains(literal)).count();
        let common = cubes.iter().flatten().copied().max_by_key(frequency);
        let Some(common) = common.filter(|_| !cubes.iter().any(Vec::is_empty)) else {
            return Tree::Junction(Connective::And, Vec::new());
        };
        let mut with: Vec<Cube> = cubes.extract_if(.., |cube| cube.contains(&common)).collect();
        with.iter_mut().for_each(|cube| cube.retain(|&literal| literal != common));
        parts.push(Tree::Junction(Connective::And, vec![Tree::Literal(common), factored(with)]));
    }
    Tree::Junction(Connective::Or, parts)
}

impl Tree {
    fn negated(self) -> Tree {
        match self {
            Tree::Literal(literal) => Tree::Literal(literal ^ 1),
            Tree::Junction(connective, parts) => {
                Tree::Junction(connective.dual(), parts.into_iter().map(Tree::negated).collect())
            }
        }
    }

    fn cost(&self, literals: &[Literal]) -> f64 {
        match self {
            Tree::Literal(literal) => literals[*literal].cost,
            Tree::Junction(_, parts) => parts.iter().map(|part| part.cost(literals)).sum(),
        }
    }

    fn build(&self, literals: &[Literal], matrix: &mut Matrix, table: &Table) -> usize {
        let expr = match self {
            Tree::Literal(literal) => literals[*literal].expr.clone(),
            Tree::Junction(connective, parts) => Expr::Junction(
                *connective,
                parts.iter().map(|part| part.build(literals, matrix, table)).collect(),
            ),
        };
        matrix.push(expr, table)
    }
}
