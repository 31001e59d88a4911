//! Is a generator uniform? A battery of tests for samples of any size, and an exact check for
//! generators that draw from a [`Source`](rantree_core::Source).
//!
//! # Example
//! ```
//! use rantree_core::{Pcg, Source, Tree};
//!
//! // The commonest mistake: every size of the left subtree is equally likely.
//! let mut source = Pcg::new(1);
//! let trees = (0..1000).map(|_| {
//!     let mut tree = Tree::new();
//!     tree.unfold(10, |n: u64| {
//!         let left = (n > 0).then(|| source.below(n))?;
//!         Some((left, n - 1 - left))
//!     });
//!     tree
//! });
//! let verdict = rantree_uniformity::check(trees)?;
//! assert!(!verdict.passed() && verdict.looks_like_search_trees);
//! # Ok::<(), rantree_uniformity::TooSmall>(())
//! ```

mod alpha;
mod battery;
pub mod chi_square;
pub mod exact;
mod finding;
mod laws;
mod model;
pub mod series;
mod test;
mod verdict;

use std::borrow::Borrow;

use rantree_core::Tree;

pub use alpha::{Alpha, AlphaError};
pub use battery::{Audit, Batch, Battery, MAX_TALLIED_NODES, TooSmall, UnsuitedTest};
pub use finding::{Cell, Finding};
pub use model::{Law, Measure, Model};
pub use test::{Test, UnknownTest};
pub use verdict::{Failure, Verdict};

/// Judges trees, in the order they were made, at the default false-alarm rate of 0.001. For
/// another rate use an [`Audit`], and for another law or fewer tests give it a [`Battery`].
pub fn check(trees: impl IntoIterator<Item = impl Borrow<Tree>>) -> Result<Verdict, TooSmall> {
    let mut audit = Audit::new(Model::Ordered);
    trees.into_iter().for_each(|tree| audit.observe(tree.borrow()));
    audit.finish(Alpha::DEFAULT)
}

/// [`check`] for tests: panics with the explanation if the trees are biased or too few.
///
/// A correct generator fails one seed in a thousand, so fix the seed.
#[track_caller]
pub fn assert_uniform(trees: impl IntoIterator<Item = impl Borrow<Tree>>) {
    match check(trees) {
        Ok(verdict) => assert!(verdict.passed(), "{verdict}"),
        Err(too_small) => panic!("{too_small}"),
    }
}
