//! Formulas in negation normal form, shared in an arena so that equal formulas have equal numbers.
//!
//! See "Formulas" in `docs/calculus/format.md`.

#![deny(clippy::disallowed_methods, clippy::arithmetic_side_effects)]

mod arena;
mod normal;
mod walk;

use std::collections::BTreeMap;
use std::slice;

use serde::{Deserialize, Serialize};

pub use self::arena::Arena;
use crate::arithmetic::{Signs, Var};

/// A polynomial's place in an arena.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct PolyId(pub u32);

impl PolyId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A formula's place in an arena. Its parts have smaller numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Formula(pub u32);

impl Formula {
    pub const TRUE: Formula = Formula(0);
    pub const FALSE: Formula = Formula(1);

    pub fn constant(value: bool) -> Formula {
        if value { Formula::TRUE } else { Formula::FALSE }
    }

    /// The value of `true` or `false`.
    pub(crate) fn as_constant(self) -> Option<bool> {
        match self {
            Formula::TRUE => Some(true),
            Formula::FALSE => Some(false),
            _ => None,
        }
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Connective {
    And,
    Or,
}

impl Connective {
    /// The value of one operand that settles the whole.
    pub fn absorbing(self) -> bool {
        self == Connective::Or
    }

    pub fn dual(self) -> Connective {
        if self == Connective::Or { Connective::And } else { Connective::Or }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Quantifier {
    Exists,
    Forall,
}

impl Quantifier {
    /// The value of one instance that settles the whole.
    pub fn absorbing(self) -> bool {
        self == Quantifier::Exists
    }

    pub fn dual(self) -> Quantifier {
        if self == Quantifier::Exists { Quantifier::Forall } else { Quantifier::Exists }
    }
}

/// `var - root` has one of `signs`, where `root` is the `index`-th distinct real root, from 1,
/// of `poly` in `var`. Where there is no such root, or `poly` vanishes, it has the value `otherwise`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RootAtom {
    pub var: Var,
    pub signs: Signs,
    pub poly: PolyId,
    pub index: u32,
    pub otherwise: bool,
}

/// The top of a formula.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    /// A primitive polynomial, with a positive leading coefficient, has one of these signs.
    Atom(PolyId, Signs),
    Root(RootAtom),
    /// Distinct operands in rising order. `true` and `false` are the empty junctions.
    Junction(Connective, Vec<Formula>),
    /// Distinct variables in rising order, each of them free in the body.
    Quantified(Quantifier, Vec<Var>, Formula),
}

/// A map whose keys are small numbers.
pub type IdMap<K, V> = BTreeMap<K, V>;

impl Node {
    /// The immediate subformulas.
    pub fn parts(&self) -> &[Formula] {
        match self {
            Node::Atom(..) | Node::Root(_) => &[],
            Node::Junction(_, parts) => parts,
            Node::Quantified(_, _, body) => slice::from_ref(body),
        }
    }

    /// The polynomial of an atom.
    pub fn poly(&self) -> Option<PolyId> {
        match *self {
            Node::Atom(poly, _) | Node::Root(RootAtom { poly, .. }) => Some(poly),
            Node::Junction(..) | Node::Quantified(..) => None,
        }
    }
}
