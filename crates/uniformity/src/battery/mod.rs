//! The battery: which tests a sample allows, and one verdict from them all.
//!
//! Each tree is reduced to a `Sighting`, and each size has a `Group` that accumulates them. At the
//! end, `judge` runs the tests on each group, and on a pool of groups.

mod audit;
mod fit;
mod group;
mod histogram;
mod judge;
mod measures;
mod plan;
mod rank_bits;
mod sequence;
mod serial;
mod shapes;
mod sides;
mod sighting;
mod tally;
mod unroot;
mod words;

pub use audit::{Audit, Batch};
pub use plan::{Battery, TooSmall, UnsuitedTest};
pub use shapes::MAX_TALLIED_NODES;
