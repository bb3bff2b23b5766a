//! Numbers that look random and depend on a seed alone, from the parts of SplitMix64.
//!
//! They choose coordinates, rays and points, so certificates change with any constant here.

/// The `index`-th term of a sequence that is spread evenly over all words.
pub fn weyl(index: u64) -> u64 {
    index.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// One round of mixing, after which the high bits depend on all of the word.
pub fn mix(word: u64, shift: u32) -> u64 {
    (word ^ word >> shift).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}

/// Both rounds, for where the numbers must have no linear relation.
pub fn split_mix(seed: u64) -> u64 {
    let word = mix(weyl(seed.wrapping_add(1)), 30);
    (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb)
}
