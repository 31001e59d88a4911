//! Trees as a distribution of `rand`.

use std::ops::RangeInclusive;

use rantree_bitwise::{Bitwise, random_tree};
use rantree_core::rand::Rng;
use rantree_core::rand::distr::Distribution;
use rantree_core::{Generator, SizeError, Source, Tree};

/// Uniformly random trees, as a [`Distribution`].
///
/// # Example
/// ```
/// use rantree::rand::RngExt;
/// use rantree::{Pcg, UniformTrees};
///
/// let mut rng = Pcg::new(1);
/// assert_eq!(rng.sample(UniformTrees::new(100)?).len(), 100);
///
/// let mixed = rng.sample_iter(UniformTrees::with_sizes(3..=10)?);
/// assert!(mixed.take(50).all(|tree| (3..=10).contains(&tree.len())));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct UniformTrees {
    least: usize,
    most: usize,
}

/// A range of sizes that trees cannot be drawn from.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SizeRangeError {
    /// It holds no size.
    #[error("the range {0:?} holds no size")]
    Empty(RangeInclusive<usize>),
    /// It goes past [`MAX_NODES`](rantree_core::MAX_NODES).
    #[error(transparent)]
    TooLarge(#[from] SizeError),
}

impl UniformTrees {
    /// Trees of `n` nodes: the very ones that [`random_tree`] draws.
    pub fn new(n: usize) -> Result<Self, SizeError> {
        Bitwise::ABOUT.check(n).map(|()| Self { least: n, most: n })
    }

    /// Each of these sizes is equally likely, and then each tree of that size.
    pub fn with_sizes(sizes: RangeInclusive<usize>) -> Result<Self, SizeRangeError> {
        if sizes.is_empty() {
            return Err(SizeRangeError::Empty(sizes));
        }
        Ok(Self { least: *sizes.start(), ..Self::new(*sizes.end())? })
    }

    /// The sizes that it draws.
    pub fn sizes(&self) -> RangeInclusive<usize> {
        self.least..=self.most
    }
}

impl Distribution<Tree> for UniformTrees {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Tree {
        let extra = match self.most - self.least {
            0 => 0,
            spread => rng.below(spread as u64 + 1) as usize,
        };
        random_tree(self.least + extra, rng)
    }
}
