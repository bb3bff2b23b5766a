//! Sets of signs. A relation such as `<= 0` is the set of signs that satisfy it.

use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Not};

use num_bigint::{BigInt, Sign};
use serde::{Deserialize, Serialize};

use self::Signs::{Any, Ge, Gt, Le, Lt, Ne, Never};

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
    pub const ALL: [Signs; 8] = [Never, Lt, Signs::Eq, Le, Gt, Ne, Ge, Any];

    pub fn of(number: &BigInt) -> Signs {
        match number.sign() {
            Sign::Minus => Lt,
            Sign::NoSign => Signs::Eq,
            Sign::Plus => Gt,
        }
    }

    /// Whether the two sets have a sign in common.
    pub fn meets(self, other: Signs) -> bool {
        self & other != Never
    }

    /// Whether a number with one of these signs satisfies `relation`, if that is settled.
    pub fn satisfies(self, relation: Signs) -> Option<bool> {
        if !self.meets(!relation) {
            Some(true)
        } else if !self.meets(relation) {
            Some(false)
        } else {
            None
        }
    }

    /// The signs that a power can have. A zeroth power is positive.
    pub fn pow(self, exponent: u32) -> Signs {
        if exponent == 0 {
            Gt
        } else if exponent % 2 == 1 {
            self
        } else {
            (self | -self) & Ge
        }
    }

    fn when(self, condition: bool) -> Signs {
        if condition { self } else { Never }
    }
}

/// The intersection.
impl BitAnd for Signs {
    type Output = Signs;

    fn bitand(self, other: Signs) -> Signs {
        Signs::ALL[self as usize & other as usize]
    }
}

/// The union.
impl BitOr for Signs {
    type Output = Signs;

    fn bitor(self, other: Signs) -> Signs {
        Signs::ALL[self as usize | other as usize]
    }
}

/// The complement.
impl Not for Signs {
    type Output = Signs;

    fn not(self) -> Signs {
        Signs::ALL[self as usize ^ Any as usize]
    }
}

/// The signs of the negated number.
impl Neg for Signs {
    type Output = Signs;

    fn neg(self) -> Signs {
        (self & Signs::Eq) | Gt.when(self.meets(Lt)) | Lt.when(self.meets(Gt))
    }
}

/// The signs that a product can have.
impl Mul for Signs {
    type Output = Signs;

    fn mul(self, other: Signs) -> Signs {
        other.when(self.meets(Gt))
            | (-other).when(self.meets(Lt))
            | (self & Signs::Eq).when(other != Never)
    }
}

/// The signs that a sum can have.
impl Add for Signs {
    type Output = Signs;

    fn add(self, other: Signs) -> Signs {
        let may_cancel = (self & Ne).meets(-other);
        let beside_zero = other.when(self.meets(Signs::Eq)) | self.when(other.meets(Signs::Eq));
        Any.when(may_cancel) | (self & other) | beside_zero
    }
}
