//! The value that readings give a formula. See "Leaves" in `docs/calculus/cells.md`.

use super::line::Roots;
use super::projection::{Invariant, Need, Needs};
use super::sample::Sample;
use super::tables::Tables;
use crate::arithmetic::Signs;
use crate::format::{Local, Reading, Stretch};
use crate::language::{Formula, IdMap, Node, PolyId, RootAtom};
use crate::rules::{Fault, Result, require};
use crate::work::{Metered, paid};

/// Where one coordinate of a sample comes from.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub stretch: &'a Stretch,
    /// The roots on its line.
    pub roots: &'a Roots<'a>,
}

/// The formula has this value on every cell around the sample that meets the needs.
pub struct Leaf {
    pub value: bool,
    pub needs: Needs,
    /// It has the value on the cell's closure too.
    pub closed: bool,
}

/// `path` has the origin of each coordinate.
pub fn settle(
    tables: &Tables,
    sample: &mut Sample,
    path: &[Origin],
    readings: &[Reading],
    formula: Formula,
) -> Result<Leaf> {
    let mut read = Read { tables, signs: IdMap::new(), positions: IdMap::new() };
    let mut needs = Needs::new();
    for &reading in paid(readings)? {
        let (Reading::S(poly) | Reading::P(poly)) = reading;
        require(!tables.poly(poly)?.is_constant(), Fault::Misplaced)?;
        let level = tables.level(poly)?;
        require(level < sample.level(), Fault::Misplaced)?;
        read.signs.insert(poly, sample.sign_of(poly, tables.poly(poly)?)?);
        if let Reading::P(_) = reading {
            read.positions.insert(poly, path[level as usize]);
            needs.insert(Need { poly, keeps: Invariant::Position });
        } else {
            needs.insert(Need { poly, keeps: Invariant::Sign });
        }
    }
    let Some(value) = read.on_cell(formula)? else {
        return Err(Fault::Unsettled);
    };
    let closed = read.on_closure(formula)? == Some(value);
    Ok(Leaf { value, needs, closed })
}

/// What has been read at a sample.
struct Read<'a> {
    tables: &'a Tables<'a>,
    signs: IdMap<Local, Signs>,
    /// For each polynomial that is read with `P`, the origin of the coordinate of its level.
    positions: IdMap<Local, Origin<'a>>,
}

impl Read<'_> {
    fn on_cell(&self, formula: Formula) -> Metered<Option<bool>> {
        let arena = self.tables.arena;
        arena.try_evaluate(formula, |part| match *arena.node(part) {
            Node::Atom(poly, relation) => self.atom(poly, relation, Signs::Never),
            Node::Root(atom) => Ok(self.indexed_root(atom)),
            Node::Junction(..) | Node::Quantified(..) => Ok(None),
        })
    }

    /// There, any of the signs may have become zero, and indexed roots are unknown.
    fn on_closure(&self, formula: Formula) -> Metered<Option<bool>> {
        let arena = self.tables.arena;
        arena.try_evaluate(formula, |part| match *arena.node(part) {
            Node::Atom(poly, relation) => self.atom(poly, relation, Signs::Eq),
            Node::Root(_) | Node::Junction(..) | Node::Quantified(..) => Ok(None),
        })
    }

    /// The value of an atom, if each factor that was read has that sign or one of `further`.
    fn atom(&self, poly: PolyId, relation: Signs, further: Signs) -> Metered<Option<bool>> {
        let Some(factorisation) = self.tables.atoms.get(&poly) else {
            return Ok(None);
        };
        let mut possible = factorisation.sign;
        for (factor, exponent) in paid(factorisation.factors)? {
            let of_factor = self.signs.get(factor).map_or(Signs::Any, |&sign| sign | further);
            possible = possible * of_factor.pow(*exponent);
        }
        Ok(possible.satisfies(relation))
    }

    /// It has a value if its polynomial is a single factor that is read with `P`, and has a fibre.
    fn indexed_root(&self, atom: RootAtom) -> Option<bool> {
        let factor = self.tables.atoms.get(&atom.poly)?.single_factor()?;
        let Origin { stretch, roots } = self.positions.get(&factor)?;
        if roots.is_nullified(factor) {
            return Some(atom.otherwise);
        }
        let places = roots.places(factor)?;
        let index = atom.index as usize;
        if index == 0 || index > places.len() {
            return Some(atom.otherwise);
        }
        side_of_root(stretch, places[index - 1]).satisfies(atom.signs)
    }
}

/// The sign of the stretch's points less the root at a place. The projection of the need for the
/// position requires that this root is not inside a sector.
fn side_of_root(stretch: &Stretch, place: u32) -> Signs {
    match stretch {
        Stretch::Section(own, _) if place == own.place() => Signs::Eq,
        Stretch::Section(lower, _) | Stretch::Sector(Some(lower), ..) if place <= lower.place() => {
            Signs::Gt
        }
        _ => Signs::Lt,
    }
}
