//! The samplers of the thesis's chapter 5 (Siltaneva 2000) that are not among its six.
//!
//! [`Split`], [`Unrank`] and [`SearchTree`] are generators of binary trees like any other.
//! [`Degrees`] and [`FreeTrees`] sample trees that are not binary.
//!
//! # Example
//! ```
//! use rantree_core::Pcg;
//! use rantree_families::{Degrees, FreeTrees};
//!
//! let mut source = Pcg::new(1);
//! // Three leaves, and one node with three children.
//! assert_eq!(Degrees::new(&[3, 0, 0, 1])?.sample(&mut source), [3, 0, 0, 0]);
//! assert_eq!(FreeTrees::new(10)?.sample(&mut source).len(), 9);
//! # Ok::<(), rantree_families::FamilyError>(())
//! ```

mod degrees;
mod free;
mod split;
mod unrank;

use rantree_core::MAX_NODES;

pub use degrees::Degrees;
pub use free::{Edge, FreeTrees};
pub use split::{SearchTree, Split};
pub use unrank::Unrank;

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

fn checked_size(nodes: u128) -> Result<usize, FamilyError> {
    if nodes <= MAX_NODES as u128 { Ok(nodes as usize) } else { Err(FamilyError::TooLarge(nodes)) }
}
