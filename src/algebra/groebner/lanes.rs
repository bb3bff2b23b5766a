//! Eight residues side by side, in the lanes of a vector register.
//!
//! The matrices of F4 are sparse, so their rows vectorise badly. But a trace does the same to every
//! prime and every value of the parameters, so those fill the vector registers instead.

pub const LANES: usize = 8;

/// A residue in each field, in Montgomery's form: times `2^32`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub struct Lanes(pub(super) [u32; LANES]);

/// Sums of products, each below `prime * 2^32`. The even lanes come first, then the odd ones.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(C, align(64))]
pub(super) struct Wide(pub(super) [u64; LANES]);

impl Wide {
    pub(super) const fn place(lane: usize) -> usize {
        lane % 2 * (LANES / 2) + lane / 2
    }
}

impl Lanes {
    pub const ZERO: Lanes = Lanes([0; LANES]);
}
