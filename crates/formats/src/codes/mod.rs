//! The codes as sequences in memory, apart from how they are spelt in a file.
//!
//! # Example
//! ```
//! use rantree_formats::codes::NumberCode;
//! let tree = NumberCode::Permutation.decode(&[6, 2, 1, 4, 3, 5, 7])?;
//! assert_eq!(NumberCode::Weights.encode(&tree), [1, 2, 1, 2, 1, 6, 1]);
//! assert_eq!(NumberCode::Permutation.decode(&[2, 3, 1]).unwrap_err().element, 1);
//! # Ok::<(), rantree_formats::codes::CodeError>(())
//! ```

mod bits;
mod inorder;
mod numbers;

pub use bits::BitCode;
pub use numbers::NumberCode;
use rantree_core::MAX_NODES;

/// Why a sequence is no tree.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("element {}: {cause}", element + 1)]
pub struct CodeError {
    /// The index of the element at fault, or the length if the sequence ends too soon.
    pub element: usize,
    /// What is wrong with it.
    pub cause: String,
}

impl CodeError {
    pub(crate) fn new(element: usize, cause: impl Into<String>) -> Self {
        Self { element, cause: cause.into() }
    }
}

fn check_size(nodes: usize) -> Result<(), CodeError> {
    if nodes > MAX_NODES {
        return Err(CodeError::new(0, format!("a tree may have at most {MAX_NODES} nodes")));
    }
    Ok(())
}

/// Refuses an element outside `low..=high`.
fn within(element: usize, value: u32, low: usize, high: usize) -> Result<usize, CodeError> {
    if (low..=high).contains(&(value as usize)) {
        return Ok(value as usize);
    }
    let allowed = if low == high { low.to_string() } else { format!("{low} to {high}") };
    Err(CodeError::new(
        element,
        format!("{value} makes this no tree: only {allowed} can stand here"),
    ))
}
