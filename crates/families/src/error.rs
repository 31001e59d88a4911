//! Why a sampler refuses its parameters.

use rantree_core::MAX_NODES;

/// Parameters that no tree has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FamilyError {
    /// The counts of nodes by children do not add up.
    #[error(
        "these counts are no tree: its inner nodes leave room for {needed} leaves, and the first count is {given}"
    )]
    WrongLeaves {
        /// One, and i − 1 more for each node of i ≥ 1 children.
        needed: u128,
        /// The count of nodes with no child.
        given: u64,
    },
    /// No vertex at all.
    #[error("a free tree has at least one vertex")]
    NoVertices,
    /// Inner nodes with no children.
    #[error("an inner node has at least one child, so t must be 1 or more")]
    NoChildren,
    /// More than [`MAX_NODES`] nodes.
    #[error("that tree would have {0} nodes, and the limit is {MAX_NODES}")]
    TooLarge(u128),
}

pub(crate) fn checked_size(nodes: u128) -> Result<usize, FamilyError> {
    if nodes <= MAX_NODES as u128 { Ok(nodes as usize) } else { Err(FamilyError::TooLarge(nodes)) }
}
