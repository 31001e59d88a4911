//! All that the battery needs of one tree, taken in one pass.

use std::hint::select_unpredictable as select;
use std::iter::successors;

use rantree_core::measure::{Measure, NullModel};
use rantree_core::{NONE, NodeId, Tree};

use super::sides::Sides;
use super::subtrees::Subtrees;
use crate::hypothesis::Hypothesis;
use crate::shapes::numbering::{Key, Shapes};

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
    height: u32,
    nestings: [u32; 2],
    strahler: u32,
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
}

impl Observer {
    pub fn new(hypothesis: Hypothesis) -> Self {
        Self { hypothesis, finished: vec![Subtree::default()] }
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
            true => self.pass::<false>(tree, subtrees, sides, times),
            false => self.pass::<true>(tree, subtrees, sides, times),
        }
    }

    /// Backwards through preorder, a node finds its finished subtrees on top of the stack. Whether
    /// it has them is a coin flip, so nothing here branches on that.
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
        let (mut top, mut leaves, mut sizes, mut asymmetric, mut product) = (0, 0, 0, 0, 1.0);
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
                let key = shapes.join::<UNORDERED>(left.key(), right.key());
                if UNORDERED {
                    asymmetric +=
                        u32::from((left.size != right.size) | (left.number != right.number));
                } else {
                    sides.count(left.size, right.size, times);
                }
                let left_size = left.size;
                top += 1;
                finished[top] = Subtree {
                    number: key.number,
                    size: key.size,
                    height: left.height.max(right.height) + 1,
                    nestings: [
                        right.nestings[0].max(left.nestings[0] + 1),
                        left.nestings[1].max(right.nestings[1] + 1),
                    ],
                    strahler: left.strahler.max(right.strahler)
                        + u32::from(left.strahler == right.strahler),
                };
                *subtrees.cell(key) += times;
                leaves += u64::from(key.size == 1);
                sizes += u64::from(key.size);
                if model != NullModel::Uniform {
                    product *= model.inverse_split(key.size.into(), left_size.into());
                }
            }
        }
        let (root, n) = (self.finished[top], tree.len() as u64);
        *subtrees.cell(root.key()) -= times;
        let left = u64::from(tree.right(0).unwrap_or(n as NodeId)) - 1;
        let path = |child: fn(&Tree, NodeId) -> _| {
            successors(tree.root(), |&node| child(tree, node)).count() as u64
        };
        let mut values = [0; _];
        for (measure, value) in [
            (Measure::LeftSubtree, left),
            (Measure::SmallerSubtree, left.min(n - 1 - left)),
            (Measure::Leaves, leaves),
            (Measure::LeftPath, path(Tree::left)),
            (Measure::RightPath, path(Tree::right)),
            (Measure::Height, root.height.into()),
            (Measure::Nesting, root.nestings[0].into()),
            (Measure::RightNesting, root.nestings[1].into()),
            (Measure::Strahler, root.strahler.into()),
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
            [Symmetry::Ordered, Symmetry::Unordered].map(|symmetry| Hypothesis { model, symmetry })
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
