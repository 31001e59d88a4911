//! Measuring trees on another thread.

use rantree_core::rank::SmallRanker;
use rantree_core::{PackedWord, Tree};

use crate::battery::Battery;
use crate::counts::Counts;
use crate::counts::statistics::{Observer, TreeStatistics};
use crate::shapes::words::Words;

/// Successive trees of one size, measured on another thread for an [`Audit`](crate::Audit) to absorb.
pub struct Batch {
    pub(crate) battery: Battery,
    pub(crate) n: usize,
    ranker: Option<SmallRanker>,
    observer: Observer,
    /// Of trees that are only ranked.
    pub(crate) indices: Vec<u32>,
    pub(crate) statistics: Vec<TreeStatistics>,
    pub(crate) counts: Counts,
    /// Trees wait whole for their new roots, which depend on their places in the sample.
    pub(crate) unrooted: Vec<Tree>,
}

impl Batch {
    /// An empty batch for trees of `n` nodes, and for an audit with this battery.
    pub fn with(battery: &Battery, n: usize) -> Self {
        Self {
            battery: battery.clone(),
            n,
            ranker: battery.hypothesis.ranker(n, battery.needs_only_tally()),
            observer: Observer::new(battery.hypothesis),
            indices: Vec::new(),
            statistics: Vec::new(),
            counts: Counts::default(),
            unrooted: Vec::new(),
        }
    }

    /// Adds the next tree. Panics if it has another size.
    pub fn observe(&mut self, tree: &Tree) {
        assert_eq!(tree.len(), self.n, "the tree does not have the batch's size");
        if self.battery.hypothesis.is_unrooted() {
            self.unrooted.push(tree.clone());
        } else if let Some(ranker) = self.ranker {
            self.indices.push(ranker.rank(tree) as u32 - 1);
        } else {
            self.statistics.push(self.counts.add(&mut self.observer, tree, 1));
        }
    }

    /// Adds the next tree from its word alone, if it is so small that its rank is enough. Returns
    /// `false` otherwise, and the caller must build it and [`observe`](Self::observe) that.
    #[must_use]
    #[inline]
    pub fn observe_word(&mut self, word: &PackedWord) -> bool {
        if self.ranker.is_some() {
            assert_eq!(word.nodes(), self.n, "the word does not have the batch's size");
            self.indices.push(Words::get().index(word));
        }
        self.ranker.is_some()
    }
}
