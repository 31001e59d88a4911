//! The numbering of small shapes, and what is known of each.

use std::sync::{LazyLock, OnceLock};

use rantree_core::rank::SmallRanker;
use rantree_core::{Tree, catalan};

use crate::model::{Law, Model};

/// Trees of up to this many nodes are tallied shape by shape. The tally takes 8·C(n) bytes.
pub const MAX_TALLIED_NODES: usize = 16;

/// Up to this size an ordered tree is only ranked, and all else is worked out once for each rank.
pub const MAX_RANKED_NODES: usize = 12;

const SIZES: usize = MAX_TALLIED_NODES + 1;

/// A subtree's size, and a number that tells it from others of that size: its index up to
/// [`MAX_TALLIED_NODES`], and a hash beyond.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Key {
    pub size: u32,
    pub number: u64,
}

/// What is needed of a small shape while trees come in, and for its probability.
#[derive(Clone, Copy, Debug, Default)]
pub struct Facts {
    /// The product of the sizes of all subtrees.
    pub product: f64,
    /// The size of the left subtree, and the indices of both.
    pub left: u8,
    indices: [u16; 2],
    /// The shape stands for 2 to this power of ordered trees.
    unlike: u8,
    pub leaves: u8,
    pub path_length: u8,
}

/// Shapes are numbered in Knott's order; unordered ones with the smaller subtree on the left.
pub struct Shapes {
    model: Model,
    counts: [u64; SIZES],
    /// `before[n][k]` shapes of n nodes have a left subtree of fewer than k.
    before: [[u64; SIZES]; SIZES],
    facts: [OnceLock<Vec<Facts>>; SIZES],
    /// By law and size, the indices from the least likely shape to the likeliest.
    rarest_first: [[OnceLock<Vec<u32>>; SIZES]; 2],
}

impl Shapes {
    pub fn of(model: Model) -> &'static Self {
        static ORDERED: LazyLock<Shapes> = LazyLock::new(|| Shapes::new(Model::Ordered));
        static UNORDERED: LazyLock<Shapes> = LazyLock::new(|| Shapes::new(Model::Unordered));
        match model {
            Model::Ordered => &ORDERED,
            Model::Unordered => &UNORDERED,
        }
    }

    fn new(model: Model) -> Self {
        let (mut counts, mut before) = ([0; SIZES], [[0; SIZES]; SIZES]);
        counts[0] = 1;
        for n in 1..SIZES {
            for (left, right) in (0..n).zip((0..n).rev()) {
                before[n][left] = counts[n];
                counts[n] += match model {
                    Model::Unordered if left > right => 0,
                    Model::Unordered if left == right => triangle(counts[left]),
                    _ => counts[left] * counts[right],
                };
            }
        }
        Self { model, counts, before, facts: Default::default(), rarest_first: Default::default() }
    }

    /// The number of shapes, for a size that is numbered.
    pub fn count(&self, n: usize) -> Option<u64> {
        self.counts.get(n).copied()
    }

    /// How many shapes of `n` nodes have a left subtree of under `left`, and how many right
    /// subtrees go with that one.
    #[inline]
    pub fn block(&self, n: usize, left: usize) -> (u64, u64) {
        (self.before[n][left], self.counts[n - 1 - left])
    }

    /// The key of a node with these subtrees. `UNORDERED` must agree with the model.
    ///
    /// No branch could be predicted here, so each choice is between values already worked out.
    #[inline(always)]
    pub fn join<const UNORDERED: bool>(&self, left: Key, right: Key) -> Key {
        use std::hint::select_unpredictable as select;
        let is_tied = UNORDERED & (left.size == right.size);
        let swaps = UNORDERED & (left.size > right.size) | is_tied & (left.number > right.number);
        let [a, b] =
            [select(swaps, right.number, left.number), select(swaps, left.number, right.number)];
        let size = left.size + right.size + 1;
        let first = select(swaps, right.size, left.size);
        // For a large subtree these are in range and of no use.
        let within = |size: u32| size as usize % MAX_TALLIED_NODES;
        let pair = a.wrapping_mul(self.counts[within(size - 1 - first)]).wrapping_add(b);
        let pair = select(is_tied, triangle(b).wrapping_add(a), pair);
        let index = self.before[within(size - 1) + 1][within(first)].wrapping_add(pair);
        let hash = stir(
            (a.wrapping_mul(0xbf58_476d_1ce4_e5b9))
                .wrapping_add(b.wrapping_mul(0x94d0_49bb_1331_11eb))
                .wrapping_add(u64::from(size) << 32 | u64::from(first)),
        );
        Key { size, number: select(size as usize <= MAX_TALLIED_NODES, index, hash) }
    }

    /// By index. Ordered shapes are too many for this past [`MAX_RANKED_NODES`].
    pub fn facts(&self, n: usize) -> &[Facts] {
        self.facts[n].get_or_init(|| {
            let mut level =
                vec![Facts { product: 1.0, ..Facts::default() }; self.counts[n] as usize];
            let is_unordered = self.model == Model::Unordered;
            let shapes = |size: usize| {
                (0..).map(move |number| Key { size: size as u32, number }).zip(self.facts(size))
            };
            for (left, a) in (0..if is_unordered { n.div_ceil(2) } else { n }).flat_map(shapes) {
                for (right, b) in shapes(n - 1 - left.size as usize) {
                    let join = if is_unordered { Self::join::<true> } else { Self::join::<false> };
                    level[join(self, left, right).number as usize] = Facts {
                        product: a.product * b.product * n as f64,
                        left: left.size as u8,
                        indices: [left.number as u16, right.number as u16],
                        unlike: a.unlike + b.unlike + u8::from(is_unordered && left != right),
                        leaves: a.leaves + b.leaves + u8::from(n == 1),
                        path_length: a.path_length + b.path_length + n as u8 - 1,
                    };
                }
            }
            level
        })
    }

    /// The probability of a shape of `n` nodes, by its index.
    pub fn probability(&self, law: Law, n: usize) -> impl Fn(usize) -> f64 + Copy {
        let one_tree = 1.0 / catalan::small(n).unwrap_or(u64::MAX) as f64;
        let is_even = (law, self.model) == (Law::Uniform, Model::Ordered);
        let facts = if is_even { &[] } else { self.facts(n) };
        move |index| {
            facts.get(index).map_or(one_tree, |facts: &Facts| {
                let trees = f64::from(1 << facts.unlike);
                if law == Law::Uniform { trees * one_tree } else { trees / facts.product }
            })
        }
    }

    pub fn rarest_first(&self, law: Law, n: usize) -> &[u32] {
        self.rarest_first[law as usize][n].get_or_init(|| {
            let (mut order, probability) =
                (Vec::from_iter(0..self.counts[n] as u32), self.probability(law, n));
            // Positive floats are in the order of their bits.
            order.sort_by_cached_key(|&index| probability(index as usize).to_bits());
            order
        })
    }

    /// A tree that has the shape with this index.
    pub fn tree(&self, n: usize, index: usize) -> Tree {
        if self.model == Model::Ordered && n > MAX_RANKED_NODES {
            return SmallRanker::new(n)
                .and_then(|ranker| ranker.unrank(index as u64 + 1))
                .expect("indices are ranks less one");
        }
        let mut tree = Tree::new();
        tree.unfold((n, index), |(n, index)| {
            let (below, facts) = (n.checked_sub(1)?, self.facts(n)[index]);
            let (left, [first, second]) = (facts.left.into(), facts.indices.map(usize::from));
            Some(((left, first), (below - left, second)))
        });
        tree
    }
}

#[inline(always)]
fn triangle(side: u64) -> u64 {
    side.wrapping_mul(side.wrapping_add(1)) / 2
}

/// One-to-one, and spreads each bit over the others.
#[inline(always)]
pub fn stir(x: u64) -> u64 {
    let x = (x ^ x >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    x ^ x >> 29
}
