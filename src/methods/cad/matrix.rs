//! A quantifier-free formula over irreducible polynomials, and what settles it at a point.

use std::cmp::Ordering;

use certqe_check::arithmetic::{Signs, Var};
use certqe_check::language::{Arena, Connective, Formula, Node, RootAtom};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cell::{Cell, Need, Reason};
use crate::algebra::convert::{export, import};
use crate::algebra::real::{Point, Space};
use crate::algebra::table::{Id, Table};

pub type Factors = Vec<(Id, u32)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// The product has one of these signs.
    Atom(Factors, Signs),
    /// As `RootAtom`, in the polynomial's main variable.
    Root { poly: Id, index: u32, signs: Signs, otherwise: bool },
    /// Places of earlier entries.
    Junction(Connective, Vec<usize>),
}

struct Entry {
    expr: Expr,
    /// With fewer coordinates than this, nothing settles it.
    earliest: usize,
    /// The last level that it needs, then how much it costs there.
    cost: (usize, u64),
}

/// The last entry is the whole formula. Cheap operands come first, so that they give the reason.
#[derive(Default)]
pub struct Matrix(Vec<Entry>);

impl Matrix {
    pub fn push(&mut self, mut expr: Expr, table: &Table) -> usize {
        let of_poly = |id: Id| (table.level(id) + 1, (table.level(id), table[id].weight));
        let parts: Vec<(usize, (usize, u64))> = match &mut expr {
            Expr::Atom(factors, _) => {
                factors.sort_by_key(|factor| of_poly(factor.0));
                factors.iter().map(|factor| of_poly(factor.0)).collect()
            }
            Expr::Root { poly, .. } => vec![of_poly(*poly)],
            Expr::Junction(_, parts) => {
                parts.sort_by_key(|&part| self.0[part].cost);
                parts.iter().map(|&part| (self.0[part].earliest, self.0[part].cost)).collect()
            }
        };
        let earliest = parts.iter().map(|part| part.0).min().unwrap_or(0);
        let cost = parts
            .iter()
            .fold((0, 0u64), |sum, (_, cost)| (sum.0.max(cost.0), sum.1.saturating_add(cost.1)));
        self.0.push(Entry { expr, earliest, cost });
        self.0.len() - 1
    }

    pub fn import(
        arena: &Arena,
        formula: Formula,
        levels: &FxHashMap<Var, usize>,
        table: &mut Table,
    ) -> Matrix {
        let (mut matrix, mut places, mut factored) =
            (Matrix::default(), FxHashMap::default(), FxHashMap::default());
        for part in arena.subformulas(formula) {
            let mut factor = |poly| {
                let compute = || {
                    let poly = import(arena.poly(poly), table.ring, |var| levels[&var]);
                    let factors =
                        poly.factor().into_iter().map(|(f, exponent)| (table.intern(f), exponent));
                    (factors.collect::<Factors>(), poly.leading_sign())
                };
                factored.entry(poly).or_insert_with(compute).clone()
            };
            let expr = match arena.node(part) {
                Node::Atom(poly, relation) => {
                    let (factors, sign) = factor(*poly);
                    Expr::Atom(factors, *relation * sign)
                }
                &Node::Root(RootAtom { poly, index, signs, otherwise, .. }) => {
                    Expr::Root { poly: factor(poly).0[0].0, index, signs, otherwise }
                }
                Node::Junction(connective, parts) => {
                    Expr::Junction(*connective, parts.iter().map(|part| places[part]).collect())
                }
                Node::Quantified(..) => unreachable!("a matrix is quantifier-free"),
            };
            places.insert(part, matrix.push(expr, table));
        }
        matrix
    }

    pub fn export(&self, arena: &mut Arena, order: &[Var], table: &Table) -> Formula {
        let mut formulas: Vec<Formula> = Vec::new();
        for Entry { expr, .. } in &self.0 {
            let product = expr
                .factors()
                .iter()
                .fold(table.ring.one(), |p, &(f, e)| &p * &table[f].poly.pow(e as usize));
            let product = export(&product, |level| order[level]);
            formulas.push(match *expr {
                Expr::Atom(_, relation) => arena.atom(product, relation),
                Expr::Root { poly, index, signs, otherwise } => {
                    let (var, poly) = (order[table.level(poly)], arena.intern(product));
                    arena.build(Node::Root(RootAtom { var, signs, poly, index, otherwise }))
                }
                Expr::Junction(connective, ref parts) => {
                    arena.junction(connective, parts.iter().map(|&part| formulas[part]))
                }
            });
        }
        formulas[formulas.len() - 1]
    }

    /// The factors of each atom.
    pub fn products(&self) -> impl Iterator<Item = Factors> {
        self.0.iter().map(|entry| entry.expr.factors()).filter(|factors| !factors.is_empty())
    }

    /// The value at a point, if its coordinates settle it, with few polynomials that show it.
    pub fn settle(&self, space: &mut Space, point: Point) -> Option<Cell> {
        let whole = self.0.len() - 1;
        let (values, explained) = Default::default();
        let mut reading =
            Reading { matrix: self, level: space.level(point), space, point, values, explained };
        let value = reading.value(whole);
        let visited = reading.values.len() as u64;
        reading.space.budget.charge(100 + 60 * visited);
        let (value, mut needed) = (value?, Vec::new());
        let closed = reading.explain(whole, &mut needed);
        Some(Cell { value, closed, needed: needed.into_iter().collect(), reason: Reason::Leaf })
    }
}

impl Expr {
    fn factors(&self) -> Factors {
        match self {
            Expr::Atom(factors, _) => factors.clone(),
            Expr::Root { poly, .. } => vec![(*poly, 1)],
            Expr::Junction(..) => Vec::new(),
        }
    }
}

/// The sign of the point's coordinate less a root of the polynomial, counted from 1, if it has one.
pub fn position(space: &mut Space, point: Point, poly: Id, index: u32) -> Option<Signs> {
    let point = space.prefix(point, space.table.level(poly) + 1);
    let fibre = space.fibre(space.base(point), poly);
    let root = *fibre.roots.get(index.checked_sub(1)? as usize).filter(|_| !fibre.nullified)?;
    Some(match space.locate_point(root, point) {
        Ordering::Less => Signs::Gt,
        Ordering::Equal => Signs::Eq,
        Ordering::Greater => Signs::Lt,
    })
}

struct Reading<'a> {
    matrix: &'a Matrix,
    space: &'a mut Space,
    point: Point,
    level: usize,
    values: FxHashMap<usize, Option<bool>>,
    explained: FxHashSet<usize>,
}

impl Reading<'_> {
    fn sign(&mut self, poly: Id) -> Signs {
        if self.space.table.level(poly) < self.level {
            self.space.sign_of(self.point, poly)
        } else {
            Signs::Any
        }
    }

    fn value(&mut self, place: usize) -> Option<bool> {
        let entry = &self.matrix.0[place];
        if entry.earliest > self.level {
            return None;
        } else if let Some(&value) = self.values.get(&place) {
            return value;
        }
        let value = match entry.expr {
            Expr::Atom(ref factors, relation) => {
                let times = |sign: Signs, &(f, e): &(Id, u32)| {
                    if sign == Signs::Eq { sign } else { sign * self.sign(f).pow(e) }
                };
                factors.iter().fold(Signs::Gt, times).satisfies(relation)
            }
            Expr::Root { poly, index, signs, otherwise } => {
                position(self.space, self.point, poly, index)
                    .map_or(Some(otherwise), |s| s.satisfies(signs))
            }
            Expr::Junction(connective, ref parts) => {
                let (absorbing, mut open) = (connective.absorbing(), false);
                let settled = parts.iter().any(|&part| {
                    let value = self.value(part);
                    open |= value.is_none();
                    value == Some(absorbing)
                });
                (settled || !open).then_some(absorbing == settled)
            }
        };
        self.values.insert(place, value);
        value
    }

    /// Collects the polynomials that settle an entry. Returns whether weak signs would do.
    fn explain(&mut self, place: usize, needed: &mut Vec<(Id, Need)>) -> bool {
        let value = self.values[&place];
        match self.matrix.0[place].expr {
            Expr::Atom(ref factors, relation) => {
                let closed = value == Some(relation.meets(Signs::Eq));
                let zero = factors.iter().find(|factor| self.sign(factor.0) == Signs::Eq);
                let matters = |factor: &&(Id, u32)| {
                    zero.map_or(!closed || factor.1 % 2 == 1, |zero| zero == *factor)
                };
                needed.extend(factors.iter().filter(matters).map(|factor| (factor.0, Need::Sign)));
                closed
            }
            Expr::Root { poly, .. } => {
                needed.push((poly, Need::Position));
                false
            }
            Expr::Junction(connective, ref parts) => {
                let agreeing =
                    parts.iter().copied().filter(|part| self.values.get(part) == Some(&value));
                let count = if value == Some(connective.absorbing()) { 1 } else { parts.len() };
                let reasons: Vec<usize> = agreeing.take(count).collect();
                let mut closed = true;
                for part in reasons {
                    closed &= !self.explained.insert(part) || self.explain(part, needed);
                }
                closed
            }
        }
    }
}
