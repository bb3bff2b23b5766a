//! What the caller chooses about a check: its threads, its limit on work, and its shard.

use std::fmt::{self, Display, Formatter};
use std::num::NonZeroUsize;
use std::str::FromStr;

/// The resources of a check.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The verdict does not depend on it. The default is 1.
    pub threads: NonZeroUsize,
    /// The most work in any one task, such as a step, an identity or a resultant, counted roughly
    /// in operations on words. The default is 2³⁸.
    pub work: u64,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { threads: NonZeroUsize::MIN, work: 1 << 38 }
    }
}

/// Part `K` of `N`, written `K/N`, where `1 <= K <= N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// The only part of one.
    pub const WHOLE: Shard = Shard { number: 1, count: 1 };

    /// `K`.
    pub fn number(&self) -> usize {
        self.number
    }

    /// `N`.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Each index is held by exactly one of the `N` shards.
    pub fn holds(&self, index: usize) -> bool {
        index % self.count + 1 == self.number
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Shard, String> {
        if let Some((number, count)) = text.split_once('/')
            && let (Ok(number), Ok(count)) = (number.parse(), count.parse())
            && (1..=count).contains(&number)
        {
            return Ok(Shard { number, count });
        }
        Err(format!("`{text}` is not a shard: expected K/N with 1 <= K <= N"))
    }
}

impl Display for Shard {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}
