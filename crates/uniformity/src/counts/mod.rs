//! What is counted inside trees, node by node, over any number of trees of one size.

pub mod rank_bits;
pub mod sides;
pub mod statistics;
pub mod subtrees;

use rantree_core::Tree;

use rank_bits::FirstTrees;
use sides::Sides;
use statistics::{Observer, TreeStatistics};
use subtrees::Subtrees;

#[derive(Clone, Default)]
pub struct Counts {
    pub subtrees: Subtrees,
    pub sides: Sides,
    pub first_trees: FirstTrees,
}

impl Counts {
    /// Counts a tree `times` over, and returns the statistics of the whole tree.
    pub fn add(&mut self, observer: &mut Observer, tree: &Tree, times: u64) -> TreeStatistics {
        let Self { subtrees, sides, first_trees } = self;
        if observer.hypothesis.is_equiprobable() {
            first_trees.offer(tree);
        }
        observer.observe(tree, subtrees, sides, times)
    }

    /// Adds the counts of trees that came later.
    pub fn merge(&mut self, later: Self) {
        let Self { subtrees, sides, first_trees } = later;
        self.subtrees += &subtrees;
        self.sides += &sides;
        self.first_trees.merge(first_trees);
    }
}
