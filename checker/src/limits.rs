//! Bounds on what an input may ask for. Past one, the input is refused.

/// The greatest exponent of a variable in a polynomial that is read.
pub const MAX_DEGREE: usize = 100_000;

/// The deepest nesting of a term or a formula.
pub const MAX_NESTING: usize = 20_000;

/// The deepest nesting of a side of a fact. The formula of a count may need 120,000.
pub const MAX_DERIVED_NESTING: usize = 1 << 17;

/// The most ways in which the `ite`s and divisions in one term may turn out.
pub const MAX_CASES: usize = 1 << 14;

/// The most that the sizes of two polynomials, in words, may multiply to when a term is expanded.
pub const MAX_PRODUCT: usize = 1 << 24;

/// The same, over all the products that make one power.
pub const MAX_POWER: usize = 1 << 28;

/// The greatest number of a variable in a polynomial that is read. It bounds a recursion.
pub const MAX_VARIABLE: u32 = 1 << 18;

/// The most bits to which an algebraic number is approximated.
pub const MAX_PRECISION: usize = 1 << 18;

/// The stack that a thread needs for the deepest nesting. Only the part in use takes memory.
pub const STACK_BYTES: usize = 1 << 27;

/// The most subterms of one SMT-LIB term, once its definitions are expanded.
pub const MAX_EXPANSION: usize = 1 << 25;
