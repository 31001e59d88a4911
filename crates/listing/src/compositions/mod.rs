//! Compositions of n into parts of at most k, in Mikawa's two Gray codes. Both are loopless.
//!
//! Arrays count from 1. Focus pointers give the next position to change without a search.
//!
//! # References
//! K. Mikawa, *O(1) Time Algorithms for Generating Integer Compositions*.

mod counting;
mod padded;
mod plain;

pub use padded::PaddedCompositions;
pub use plain::Compositions;
