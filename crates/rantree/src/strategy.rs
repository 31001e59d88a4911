//! Trees for property tests, with the feature `proptest`.
//!
//! # Example
//! ```
//! use proptest::prelude::*;
//!
//! proptest!(|(tree in rantree::strategy::trees(1..=50))| {
//!     let shape = tree.measure();
//!     prop_assert_eq!(shape.leaves, shape.binary + 1);
//! });
//! ```

use proptest::collection::SizeRange;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rantree_core::rand::distr::Distribution;
use rantree_core::{NodeId, Tree};

use crate::distribution::UniformTrees;

/// Uniform trees, with each of these sizes equally likely: `10`, `0..10` or `1..=10`.
///
/// A failing tree shrinks by putting nothing, or one of its own two subtrees, in the place of a
/// subtree. It never leaves the range.
///
/// # Panics
/// If the range is empty or goes past [`MAX_NODES`](rantree_core::MAX_NODES).
pub fn trees(sizes: impl Into<SizeRange>) -> TreeStrategy {
    let sizes = sizes.into();
    assert!(sizes.start() < sizes.end_excl(), "the range of sizes is empty");
    let trees = UniformTrees::with_sizes(sizes.start()..=sizes.end_incl());
    TreeStrategy(trees.unwrap_or_else(|error| panic!("{error}")))
}

/// The strategy of [`trees`].
#[derive(Clone, Copy, Debug)]
#[must_use = "strategies do nothing unless used"]
pub struct TreeStrategy(UniformTrees);

impl Strategy for TreeStrategy {
    type Tree = Shrinker;
    type Value = Tree;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let tree = self.0.sample(runner.rng());
        let least = *self.0.sizes().start();
        Ok(Shrinker { tree, before: None, least, cut: 0, fruitless: 0 })
    }
}

/// In a node's place can come nothing, its left subtree or its right subtree.
const CUTS: usize = 3;

/// A tree that [`trees`] has drawn, and how far its shrinking has come.
#[derive(Clone, Debug)]
pub struct Shrinker {
    tree: Tree,
    /// The tree before the last cut, until that cut is kept or undone.
    before: Option<Tree>,
    least: usize,
    /// The cuts of each node in preorder are tried in turn, round and round.
    cut: usize,
    /// The cuts that have been given up since one was last kept.
    fruitless: usize,
}

/// A copy of `tree` with `heir` in the place of `node`.
fn replaced(tree: &Tree, node: NodeId, heir: Option<NodeId>) -> Tree {
    let mut copy = Tree::new();
    copy.unfold(tree.root(), |subtree| {
        let kept = if subtree == Some(node) { heir } else { subtree }?;
        Some((tree.left(kept), tree.right(kept)))
    });
    copy
}

impl ValueTree for Shrinker {
    type Value = Tree;

    fn current(&self) -> Tree {
        self.tree.clone()
    }

    fn simplify(&mut self) -> bool {
        // If the last cut is kept, its place holds a new subtree with all cuts to try.
        let (mut cut, mut fruitless) = match self.before {
            Some(_) => (self.cut / CUTS * CUTS, 0),
            None => (self.cut, self.fruitless),
        };
        let (sizes, cuts) = (self.tree.subtree_sizes(), CUTS * self.tree.len());
        let size =
            |subtree: Option<NodeId>| subtree.map_or(0, |node| sizes[node as usize] as usize);
        while fruitless < cuts {
            cut %= cuts;
            let node = (cut / CUTS) as NodeId;
            let heir = [None, self.tree.left(node), self.tree.right(node)][cut % CUTS];
            let is_new = heir.is_some() || cut % CUTS == 0;
            if is_new && self.tree.len() - size(Some(node)) + size(heir) >= self.least {
                (self.cut, self.fruitless) = (cut, fruitless);
                let smaller = replaced(&self.tree, node, heir);
                self.before = Some(std::mem::replace(&mut self.tree, smaller));
                return true;
            }
            (cut, fruitless) = (cut + 1, fruitless + 1);
        }
        false
    }

    fn complicate(&mut self) -> bool {
        let Some(before) = self.before.take() else { return false };
        self.tree = before;
        self.cut += 1;
        self.fruitless += 1;
        true
    }
}
