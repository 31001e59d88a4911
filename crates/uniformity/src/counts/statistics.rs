//! All that the battery needs of one tree, taken in one pass.

use std::hint::{black_box, select_unpredictable as select};
use std::iter::successors;

use rantree_core::measure::{Measure, NullModel};
use rantree_core::{NONE, Node, NodeId, Tree};

use super::sides::Sides;
use super::subtrees::{self, Subtrees};
use super::word::Packer;
use crate::hypothesis::Hypothesis;
use crate::shapes::numbering::{Key, Shapes};
use crate::shapes::words::Words;

/// One tree's shape and measures.
#[derive(Clone, Copy, Debug, Default)]
pub struct TreeStatistics {
    /// The number of the tree's [`Key`].
    pub shape: u64,
    /// The shape stands for 2 to this power of ordered trees.
    pub asymmetric: u32,
    /// One over the probability of the ordered tree; infinite in a large one. It is not computed in
    /// the uniform model, where it is C(n).
    pub inverse_probability: f64,
    pub values: [u64; Measure::ALL.len()],
}

impl TreeStatistics {
    /// What the tests of independence need of a small ordered tree: no other measure is set.
    #[inline]
    pub fn of_index(shapes: &Shapes, n: usize, index: u32) -> Self {
        let properties = shapes.properties(n)[index as usize];
        let mut statistics = Self {
            shape: index.into(),
            inverse_probability: properties.inverse_probability,
            ..Self::default()
        };
        statistics.values[Measure::LeftSubtree as usize] = properties.left.into();
        statistics.values[Measure::Leaves as usize] = properties.leaves.into();
        statistics.values[Measure::PathLength as usize] = properties.path_length.into();
        statistics
    }

    pub fn value(&self, measure: Measure) -> u64 {
        self.values[measure as usize]
    }
}

#[derive(Clone, Copy, Default)]
struct Subtree {
    number: u64,
    size: u32,
    /// The height, the nesting, the right nesting and the Strahler number.
    levels: [i32; 4],
}

/// What a node adds to the levels of its left subtree, to those of its right one, and for a tie.
const INCREMENTS: [[i32; 4]; 3] = [[1, 1, 0, 0], [1, 0, 1, 0], [0, 0, 0, 1]];

/// All four levels take the same steps, which compile to vector code.
#[inline(always)]
fn join_levels(
    left: [i32; 4],
    right: [i32; 4],
    [on_left, on_right, on_tie]: [[i32; 4]; 3],
) -> [i32; 4] {
    std::array::from_fn(|at| {
        let (left, right) =
            (left[at].wrapping_add(on_left[at]), right[at].wrapping_add(on_right[at]));
        left.max(right).wrapping_add(-i32::from(left == right) & on_tie[at])
    })
}

impl Subtree {
    fn key(&self) -> Key {
        Key { size: self.size, number: self.number }
    }
}

#[derive(Clone)]
pub struct Observer {
    pub hypothesis: Hypothesis,
    /// The empty subtree, and above it a stack of those that wait for their parents.
    finished: Vec<Subtree>,
    pub packer: Packer,
}

impl Observer {
    pub fn new(hypothesis: Hypothesis) -> Self {
        Self { hypothesis, finished: vec![Subtree::default()], packer: Packer::default() }
    }

    /// Looks at all of a tree, and counts its nodes `times` over.
    pub fn observe(
        &mut self,
        tree: &Tree,
        subtrees: &mut Subtrees,
        sides: &mut Sides,
        times: u64,
    ) -> TreeStatistics {
        match self.hypothesis.is_ordered() {
            _ if tree.is_empty() => TreeStatistics::default(),
            true => {
                let statistics = self.pass::<false>(tree, subtrees, sides, times);
                self.packer.pack(tree, statistics.value(Measure::Nesting) as usize);
                TreeStatistics { shape: Words::get().number(&self.packer.word), ..statistics }
            }
            false => self.pass::<true>(tree, subtrees, sides, times),
        }
    }

    /// Backwards through preorder, a node finds its finished subtrees on top of the stack. Whether
    /// it has them is a coin flip, so nothing here branches on that.
    #[inline(never)]
    fn pass<const UNORDERED: bool>(
        &mut self,
        tree: &Tree,
        subtrees: &mut Subtrees,
        sides: &mut Sides,
        times: u64,
    ) -> TreeStatistics {
        /// The stack grows for this many nodes at a time.
        const STRIDE: usize = 256;
        let (shapes, model) = (Shapes::of(self.hypothesis), self.hypothesis.model);
        // If the compiler saw the zeros, it would work on each level by itself.
        let increments = black_box(INCREMENTS);
        let cells = &*subtrees::CELLS_BY_WORD;
        let cell = |key: Key| if UNORDERED { subtrees::cell_by_index(key) } else { cells.get(key) };
        let (mut top, mut sizes, mut asymmetric, mut product) = (0, 0, 0, 1.0);
        for nodes in tree.nodes().rchunks(STRIDE) {
            if self.finished.len() <= top + STRIDE {
                self.finished.resize(top + STRIDE + 1, Subtree::default());
            }
            let finished = &mut self.finished[..];
            for links in nodes.iter().rev() {
                let [left, right] = [links.left, links.right].map(|child| {
                    let at = select(child == NONE, 0, top);
                    top -= usize::from(child != NONE);
                    &finished[at]
                });
                let key = if UNORDERED {
                    shapes.join::<true>(left.key(), right.key())
                } else {
                    // The first steps of the subtree's word: they are all of a small one.
                    let number =
                        1 | left.number << 1 | right.number.wrapping_shl(2 * left.size + 2);
                    Key { size: left.size + right.size + 1, number }
                };
                if UNORDERED {
                    asymmetric +=
                        u32::from((left.size != right.size) | (left.number != right.number));
                } else {
                    sides.count(left.size, right.size, times);
                }
                let (left_size, levels) =
                    (left.size, join_levels(left.levels, right.levels, increments));
                top += 1;
                finished[top] = Subtree { number: key.number, size: key.size, levels };
                subtrees.0[cell(key)] += times;
                sizes += u64::from(key.size);
                if model != NullModel::Uniform {
                    product *= model.inverse_split(key.size.into(), left_size.into());
                }
            }
        }
        let (root, n) = (self.finished[top], tree.len() as u64);
        subtrees.0[cell(root.key())] -= times;
        let left = u64::from(tree.right(0).unwrap_or(n as NodeId)) - 1;
        let path = |child: fn(&Tree, NodeId) -> _| {
            successors(tree.root(), |&node| child(tree, node)).count() as u64
        };
        let is_leaf = |links: &Node| u32::from(links.left & links.right == NONE);
        let [height, nesting, right_nesting, strahler] = root.levels.map(|level| level as u64);
        let mut values = [0; _];
        for (measure, value) in [
            (Measure::LeftSubtree, left),
            (Measure::SmallerSubtree, left.min(n - 1 - left)),
            (Measure::Leaves, tree.nodes().iter().map(is_leaf).sum::<u32>().into()),
            (Measure::LeftPath, path(Tree::left)),
            (Measure::RightPath, path(Tree::right)),
            (Measure::Height, height),
            (Measure::Nesting, nesting),
            (Measure::RightNesting, right_nesting),
            (Measure::Strahler, strahler),
            (Measure::PathLength, sizes - n),
        ] {
            values[measure as usize] = value;
        }
        TreeStatistics { shape: root.number, asymmetric, inverse_probability: product, values }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::hypothesis::Symmetry;

    fn observe(hypothesis: Hypothesis, tree: &Tree) -> TreeStatistics {
        Observer::new(hypothesis).observe(tree, &mut Subtrees::default(), &mut Sides::default(), 1)
    }

    #[test]
    fn shapes_and_measures_of_all_trees_have_their_distributions() {
        let (n, ordered) = (9, Shapes::of(Hypothesis::default()));
        let trees = Vec::from_iter((0..4862).map(|index| ordered.tree(n, index)));
        for hypothesis in NullModel::ALL.iter().flat_map(|&model| {
            [Symmetry::Ordered, Symmetry::Unordered]
                .map(|symmetry| Hypothesis::new(model, symmetry))
        }) {
            let (shapes, model) = (Shapes::of(hypothesis), hypothesis.model);
            let all = Vec::from_iter(trees.iter().map(|tree| observe(hypothesis, tree)));
            let weight = |statistics: &TreeStatistics| {
                1.0 / if model == NullModel::Uniform {
                    4862.0
                } else {
                    statistics.inverse_probability
                }
            };
            let mut shares = vec![0.0; shapes.count(n).unwrap() as usize];
            all.iter()
                .for_each(|statistics| shares[statistics.shape as usize] += weight(statistics));
            for (index, share) in shares.into_iter().enumerate() {
                assert!((share - shapes.probability(n)(index)).abs() < 1e-12);
                let (statistics, properties) =
                    (observe(hypothesis, &shapes.tree(n, index)), shapes.properties(n)[index]);
                assert_eq!(statistics.shape, index as u64);
                assert_eq!(
                    [Measure::LeftSubtree, Measure::Leaves, Measure::PathLength]
                        .map(|m| statistics.value(m)),
                    [properties.left, properties.leaves, properties.path_length].map(u64::from)
                );
            }
            for &measure in Measure::ALL {
                let Some(cdf) = model.distribution(measure, n as u64) else { continue };
                for x in 0..37 {
                    let share: f64 = all
                        .iter()
                        .filter(|statistics| statistics.value(measure) <= x)
                        .map(weight)
                        .sum();
                    assert!((share - cdf.at_most(x)).abs() < 1e-12, "{measure} {x}");
                }
            }
        }
    }

    #[test]
    fn hashes_distinguish_trees_that_differ_only_far_down() {
        let below = |index| Shapes::of(Hypothesis::default()).tree(10, index);
        let tree = |index| format!("{}{}{}", "(()".repeat(20), below(index), ")".repeat(20));
        let shapes = (0..16_796)
            .map(|index| observe(Hypothesis::default(), &tree(index).parse().unwrap()).shape);
        assert_eq!(HashSet::<u64>::from_iter(shapes).len(), 16_796);
    }
}
