//! Why a tree cannot join a sample.

/// With their counts, a sample's trees may have this many nodes in all, so that sums stay exact.
pub const MAX_SAMPLE_NODES: u64 = 1_000_000_000_000_000;

/// A tree that an [`Audit`](crate::Audit) cannot take. The audit stays as it was.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SampleError {
    /// This tip, counted from 1 at the left, has no name.
    #[error(
        "tip {0} from the left has no name; a test of labelled trees needs a name on every tip"
    )]
    MissingName(usize),
    /// Two tips have this name.
    #[error(
        "two tips are named {0:?}; a test of labelled trees needs a different name on each tip"
    )]
    DuplicateName(String),
    /// There are more or fewer names than tips.
    #[error("the tree has {tips} tips, but {names} names were given")]
    NameCount {
        /// The tree's nodes, plus one.
        tips: usize,
        /// The names.
        names: usize,
    },
    /// The counts are too large.
    #[error(
        "with their counts, the trees have over 10^15 nodes, which is the most that can be tested"
    )]
    TooManyNodes,
}
