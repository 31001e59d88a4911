//! All that the battery needs of one tree, taken in one pass.

use rantree_core::rank::SmallRanker;
use rantree_core::{NONE, NodeId, Tree};

use super::shapes::{Key, Model};

/// Subtrees of up to this many nodes are tallied.
pub const MAX_SUBTREE_NODES: usize = 7;

/// By size and then by index, how often each small shape has stood below a root.
#[derive(Clone, Debug, Default)]
pub struct Subtrees(pub [Vec<u64>; MAX_SUBTREE_NODES + 1]);

impl Subtrees {
    #[inline]
    fn count(&mut self, size: usize, index: usize, times: u64) {
        if let Some(tally) = self.0.get_mut(size) {
            if tally.len() <= index {
                tally.resize(index + 1, 0);
            }
            tally[index] += times;
        }
    }

    pub fn add(&mut self, other: &Self) {
        for (size, tally) in other.0.iter().enumerate() {
            tally.iter().enumerate().for_each(|(index, &times)| self.count(size, index, times));
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    pub leaves: u32,
    /// The nodes on the leftmost and the rightmost path.
    pub outer_paths: [u32; 2],
    pub path_length: u64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Sighting {
    /// The number of the tree's [`Key`].
    pub shape: u64,
    /// The size of the root's left subtree; if unordered, of its smaller one.
    pub split: u32,
    /// The shape stands for 2 to this power of ordered trees.
    pub unlike: u32,
    /// `None` if they are to be worked out later from the rank.
    pub features: Option<Features>,
}

impl Sighting {
    pub fn of_rank(ranker: SmallRanker, rank: u64) -> Self {
        Self { shape: rank - 1, split: ranker.left_size(rank) as u32, ..Self::default() }
    }
}

pub struct Observer {
    pub model: Model,
    finished: Vec<Key>,
}

impl Observer {
    pub fn new(model: Model) -> Self {
        Self { model, finished: Vec::new() }
    }

    /// Looks at a tree no further than it must.
    pub fn sight(&mut self, tree: &Tree, subtrees: &mut Subtrees) -> Sighting {
        match self.model.ranker(tree.len()) {
            Some(ranker) => Sighting::of_rank(ranker, ranker.rank(tree)),
            None => self.sight_in_full(tree, subtrees, 1),
        }
    }

    /// Looks at all of a tree, and counts its subtrees `times` over.
    pub fn sight_in_full(&mut self, tree: &Tree, subtrees: &mut Subtrees, times: u64) -> Sighting {
        let (shapes, unordered) = (self.model.table(), self.model == Model::Unordered);
        let path = |child: fn(&Tree, NodeId) -> _| {
            std::iter::successors(tree.root(), |&node| child(tree, node)).count() as u32
        };
        let mut features =
            Features { outer_paths: [path(Tree::left), path(Tree::right)], ..Features::default() };
        let mut sighting = Sighting::default();
        // Backwards through preorder, a node finds its finished subtrees on top of the stack.
        self.finished.clear();
        for (node, links) in tree.nodes().iter().enumerate().rev() {
            let mut take = |child| {
                if child == NONE { Key::default() } else { self.finished.pop().unwrap_or_default() }
            };
            let (left, right) = (take(links.left), take(links.right));
            let key = shapes.join(left, right);
            self.finished.push(key);
            features.leaves += u32::from(key.size == 1);
            features.path_length += u64::from(key.size - 1);
            sighting.unlike += u32::from(unordered && left != right);
            if node > 0 {
                subtrees.count(key.size as usize, key.number as usize, times);
            } else {
                sighting.shape = key.number;
                sighting.split = if unordered { left.size.min(right.size) } else { left.size };
            }
        }
        Sighting { features: Some(features), ..sighting }
    }
}
