//! Sets of signs. A relation such as `<= 0` is the set of signs that satisfy it.

use serde::{Deserialize, Serialize};

use self::Signs::*;
use crate::prelude::*;

/// A subset of {negative, zero, positive}, named after the relation to zero that it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Signs {
    Never = 0b000,
    Lt = 0b001,
    Eq = 0b010,
    Le = 0b011,
    Gt = 0b100,
    Ne = 0b101,
    Ge = 0b110,
    Any = 0b111,
}

impl Signs {
    /// Every set, at the index of its bits.
    pub const ALL: [Signs; 8] = [Never, Lt, Eq, Le, Gt, Ne, Ge, Any];

    pub fn of(number: &BigInt) -> Signs {
        Lt.when(number.is_negative()) | Eq.when(number.is_zero()) | Gt.when(number.is_positive())
    }

    pub fn meets(self, other: Signs) -> bool {
        self & other != Never
    }

    /// Whether a number with one of these signs satisfies `relation`, if that is settled.
    pub fn satisfies(self, relation: Signs) -> Option<bool> {
        if self.meets(!relation) { (!self.meets(relation)).then_some(false) } else { Some(true) }
    }

    pub fn pow(self, exponent: u32) -> Signs {
        let even = if exponent == 0 { Gt } else { (self | -self) & Ge };
        if exponent % 2 == 1 { self } else { even }
    }

    fn when(self, condition: bool) -> Signs {
        if condition { self } else { Never }
    }
}

operators! {
    BitAnd::bitand(a: Signs, b: Signs) -> Signs { Signs::ALL[a as usize & b as usize] }
    BitOr::bitor(a: Signs, b: Signs) -> Signs { Signs::ALL[a as usize | b as usize] }

    // The complement.
    Not::not(a: Signs) -> Signs { Signs::ALL[a as usize ^ Any as usize] }

    // The signs of the negated number.
    Neg::neg(a: Signs) -> Signs { (a & Eq) | Gt.when(a.meets(Lt)) | Lt.when(a.meets(Gt)) }

    // The signs that a product can have.
    Mul::mul(a: Signs, b: Signs) -> Signs {
        b.when(a.meets(Gt)) | (-b).when(a.meets(Lt)) | (a & Eq).when(b != Never)
    }

    // The signs that a sum can have.
    Add::add(a: Signs, b: Signs) -> Signs {
        let opposed = (a & Ne).meets(-b);
        Any.when(opposed) | (a & b) | b.when(a.meets(Eq)) | a.when(b.meets(Eq))
    }
}
