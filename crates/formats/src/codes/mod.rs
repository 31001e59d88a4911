//! The codes as sequences in memory, independent of how they are written in a file.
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
mod error;
mod inorder;
mod numbers;

pub use bits::BitCode;
pub use error::CodeError;
pub use numbers::NumberCode;
pub(crate) use numbers::unfold_permutation;
