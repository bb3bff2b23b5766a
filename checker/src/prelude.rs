//! The names that the arithmetic and the rules are written with.

pub use std::collections::{BTreeMap, BTreeSet, HashMap};
pub use std::{borrow::Borrow, iter, mem, slice, sync::Arc};

pub use num_bigint::{BigInt, BigUint};
pub use num_integer::Integer as _;
pub use num_traits::{Num, One, Signed, Zero};

pub(crate) use crate::arithmetic::{ball::Ball, modular::Field, *};
pub use crate::language::{Arena, Connective, Formula, IdMap, Node, PolyId, Quantifier};
pub(crate) use crate::rules::{Fact, Fault, Known, Result, atoms, require};
pub(crate) use crate::tasks::{self, spend};
pub use crate::{format::*, limits::*};
