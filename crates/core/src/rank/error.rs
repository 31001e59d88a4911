//! Why ranking fails.

use crate::catalan;

/// Why there is no such rank or tree.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RankError {
    /// The tree is too large.
    #[error("ranks are limited to trees of {limit} nodes, and this one has {n}")]
    TooLarge {
        /// The tree's size.
        n: usize,
        /// The largest size allowed.
        limit: usize,
    },
    /// The rank is 0, or more than C(n).
    #[error(
        "ranks of trees of {n} nodes run from 1 to {}",
        catalan::small(*n).map_or_else(|| format!("the Catalan number C({n})"), |count| count.to_string()),
    )]
    OutOfRange {
        /// The size asked for.
        n: usize,
    },
}
