//! What counts as the same shape, and the numbering of small shapes.

use std::sync::LazyLock;

use rantree_core::rank::SmallRanker;
use rantree_core::{Tree, catalan};

/// Trees of up to this many nodes are tallied shape by shape. The tally takes 8·C(n) bytes.
pub const MAX_TALLIED_NODES: usize = 16;

/// Up to this size an ordered tree is only ranked, and all else is worked out once for each rank.
const MAX_RANKED_NODES: usize = 12;

const SIZES: usize = MAX_TALLIED_NODES + 1;

/// The law that a sample is held against.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    /// All binary trees of a size are equally likely.
    #[default]
    Ordered,
    /// The same with left and right forgotten, which is the shape of a uniform rooted topology on
    /// labelled tips. A shape stands for 2ᵃ trees, where a counts its nodes with unlike subtrees.
    Unordered,
}

/// A subtree's size, and a number that tells it from others of that size: its index up to
/// [`MAX_TALLIED_NODES`], and a hash beyond.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub size: u32,
    pub number: u64,
}

/// Shapes are numbered in Knott's order; unordered ones with the smaller subtree on the left.
pub struct Shapes {
    model: Model,
    counts: [u64; SIZES],
    /// `before[n][k]` shapes of n nodes have a left subtree of fewer than k.
    before: [[u64; SIZES]; SIZES],
    /// By size and index, each unordered shape's subtrees and its number of unlike nodes.
    unordered: Vec<Vec<(Key, Key, u32)>>,
}

static ORDERED: LazyLock<Shapes> = LazyLock::new(|| Shapes::new(Model::Ordered));
static UNORDERED: LazyLock<Shapes> = LazyLock::new(|| Shapes::new(Model::Unordered));

impl Model {
    pub(super) fn table(self) -> &'static Shapes {
        match self {
            Self::Ordered => &ORDERED,
            Self::Unordered => &UNORDERED,
        }
    }

    /// The number of shapes, for a size that is tallied.
    pub(super) fn shapes(self, n: usize) -> Option<u64> {
        self.table().counts.get(n).copied()
    }

    /// A ranker, if a tree of this size need only be ranked.
    pub(super) fn ranker(self, n: usize) -> Option<SmallRanker> {
        (self == Self::Ordered && n <= MAX_RANKED_NODES).then(|| SmallRanker::new(n).ok())?
    }
}

impl Shapes {
    fn new(model: Model) -> Self {
        let mut shapes = Self {
            model,
            counts: [0; SIZES],
            before: [[0; SIZES]; SIZES],
            unordered: vec![vec![Default::default()]],
        };
        shapes.counts[0] = 1;
        for n in 1..SIZES {
            for (left, right) in (0..n).zip((0..n).rev()) {
                shapes.before[n][left] = shapes.counts[n];
                shapes.counts[n] += match model {
                    Model::Unordered if left > right => 0,
                    Model::Unordered if left == right => triangle(shapes.counts[left]),
                    _ => shapes.counts[left] * shapes.counts[right],
                };
            }
            if model == Model::Unordered {
                let level = shapes.list_unordered(n);
                shapes.unordered.push(level);
            }
        }
        shapes
    }

    fn list_unordered(&self, n: usize) -> Vec<(Key, Key, u32)> {
        let keys = |size: usize| {
            (0..self.counts[size]).map(move |number| Key { size: size as u32, number })
        };
        let unlike = |key: Key| self.unordered[key.size as usize][key.number as usize].2;
        let mut level = vec![Default::default(); self.counts[n] as usize];
        for left in (0..n.div_ceil(2)).flat_map(keys) {
            for right in keys(n - 1 - left.size as usize) {
                level[self.join(left, right).number as usize] =
                    (left, right, unlike(left) + unlike(right) + u32::from(left != right));
            }
        }
        level
    }

    /// The key of a node with these subtrees.
    #[inline]
    pub fn join(&self, mut left: Key, mut right: Key) -> Key {
        let unordered = self.model == Model::Unordered;
        if unordered && left > right {
            (left, right) = (right, left);
        }
        let size = left.size + right.size + 1;
        let number = match self.before.get(size as usize) {
            Some(before) if unordered && left.size == right.size => {
                before[left.size as usize] + triangle(right.number) + left.number
            }
            Some(before) => {
                before[left.size as usize]
                    + left.number * self.counts[right.size as usize]
                    + right.number
            }
            None => stir(
                stir(stir(u64::from(size) << 32 | u64::from(left.size)) ^ left.number)
                    ^ right.number,
            ),
        };
        Key { size, number }
    }

    /// The probability of each shape of `n` nodes.
    pub fn probabilities(&self, n: usize) -> impl ExactSizeIterator<Item = f64> + Clone {
        let one_tree = 1.0 / catalan::small(n).unwrap_or(u64::MAX) as f64;
        let level = self.unordered.get(n);
        (0..self.counts[n] as usize)
            .map(move |index| one_tree * level.map_or(1.0, |level| f64::from(1 << level[index].2)))
    }

    /// A tree that has the shape with this index.
    pub fn tree(&self, n: usize, index: usize) -> Tree {
        if self.model == Model::Ordered {
            return SmallRanker::new(n)
                .and_then(|ranker| ranker.unrank(index as u64 + 1))
                .expect("indices are ranks less one");
        }
        let mut tree = Tree::new();
        tree.unfold(Key { size: n as u32, number: index as u64 }, |key| {
            let (left, right, _) = self.unordered[key.size as usize][key.number as usize];
            (key.size > 0).then_some((left, right))
        });
        tree
    }
}

fn triangle(side: u64) -> u64 {
    side * (side + 1) / 2
}

/// One-to-one, and spreads each bit over the others.
#[inline]
fn stir(x: u64) -> u64 {
    let x = (x ^ x >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    x ^ x >> 29
}
