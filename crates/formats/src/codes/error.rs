//! What the decoders refuse.

use rantree_core::MAX_NODES;

/// Why a sequence is not the code of a tree.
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

pub fn check_size(nodes: usize) -> Result<(), CodeError> {
    if nodes > MAX_NODES {
        return Err(CodeError::new(0, format!("a tree may have at most {MAX_NODES} nodes")));
    }
    Ok(())
}

/// Refuses an element outside `low..=high`.
pub fn within(element: usize, value: u32, low: usize, high: usize) -> Result<usize, CodeError> {
    if (low..=high).contains(&(value as usize)) {
        return Ok(value as usize);
    }
    let allowed = if low == high { low.to_string() } else { format!("{low} to {high}") };
    Err(CodeError::new(
        element,
        format!("{value} is impossible here; only {allowed} would make a tree"),
    ))
}
