//! Johnsen's generator: the [`grafting`] code, one node at a time in preorder.
//!
//! Let L(m, j) count the ways to graft j more nodes when m empty slots trail the last node. The
//! next node takes slot x = 0..m with probability L(m + 1 − x, j − 1) / L(m, j), and m becomes
//! m + 1 − x. [`Johnsen`] reads L from a table, as the thesis does. [`JohnsenLinear`] gets the
//! same probabilities from ratios.
//!
//! # Cost
//! n − 1 random numbers. The tabulated form also has O(n²) numbers, and sums all m probabilities
//! for each node, where m is about √n.
//!
//! # Example
//! ```
//! use rantree_core::{Pcg, Sampler};
//! use rantree_johnsen::{Johnsen, JohnsenLinear};
//! let (mut table, mut linear) = (Sampler::<Johnsen>::new(50)?, Sampler::<JohnsenLinear>::new(50)?);
//! assert_eq!(table.sample(&mut Pcg::new(1)), linear.sample(&mut Pcg::new(1)));
//! # Ok::<(), rantree_core::SizeError>(())
//! ```
//!
//! # References
//! Johnsen (1991), as programmed by Siltaneva (2000), Tables 8.8 and 8.13.

pub mod grafting;
mod linear;
mod tabulated;

pub use linear::JohnsenLinear;
pub use tabulated::Johnsen;
