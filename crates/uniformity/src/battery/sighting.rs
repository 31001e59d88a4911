//! All that the battery needs of one tree, taken in one pass.

use std::hint::select_unpredictable as select;
use std::iter::successors;

use rantree_core::{NONE, NodeId, Tree};

use super::shapes::{Key, Shapes};
use super::sides::Sides;
use crate::model::{Measure, Model};
use crate::test::SUBTREE_SIZES;

/// Where the tally of each size of subtree starts, with room for its ordered shapes. All larger
/// subtrees fall in one last cell.
const STARTS: [usize; *SUBTREE_SIZES.end() + 2] = [0, 0, 1, 3, 8, 22, 64, 196, 625];
const LARGER: usize = STARTS[STARTS.len() - 1];

/// What is counted node by node, over any number of trees.
#[derive(Clone, Debug)]
pub struct Census {
    /// How often each small shape has stood below a root.
    subtrees: [u64; LARGER + 1],
    pub sides: Sides,
}

impl Default for Census {
    fn default() -> Self {
        Self { subtrees: [0; LARGER + 1], sides: Sides::default() }
    }
}

impl Census {
    #[inline(always)]
    fn cell(&mut self, key: Key) -> &mut u64 {
        let start = STARTS[(key.size as usize).min(STARTS.len() - 1)];
        &mut self.subtrees[start + select(start == LARGER, 0, key.number) as usize]
    }

    /// The tally of one size of subtree, by index. Unordered shapes fill only its beginning.
    pub fn subtrees(&self, size: usize) -> &[u64] {
        &self.subtrees[STARTS[size]..STARTS[size + 1]]
    }

    pub fn add(&mut self, other: &Self) {
        self.subtrees.iter_mut().zip(&other.subtrees).for_each(|(ours, theirs)| *ours += theirs);
        self.sides.add(&other.sides);
    }
}

/// One tree's shape and measures.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sighting {
    /// The number of the tree's [`Key`].
    pub shape: u64,
    /// The shape stands for 2 to this power of ordered trees.
    pub unlike: u32,
    /// The product of the sizes of all subtrees; infinite in a large tree.
    pub product: f64,
    pub values: [u64; Measure::ALL.len()],
}

impl Sighting {
    /// What the tests of independence need of a small ordered tree: no other measure is set.
    #[inline]
    pub fn of_index(n: usize, index: u32) -> Self {
        let facts = Shapes::of(Model::Ordered).facts(n)[index as usize];
        let mut sighting = Self { shape: index.into(), product: facts.product, ..Self::default() };
        sighting.values[Measure::LeftSubtree as usize] = facts.left.into();
        sighting.values[Measure::Leaves as usize] = facts.leaves.into();
        sighting.values[Measure::PathLength as usize] = facts.path_length.into();
        sighting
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

pub struct Observer {
    model: Model,
    /// The empty subtree, and above it a stack of those that wait for their parents.
    finished: Vec<Subtree>,
}

impl Observer {
    pub fn new(model: Model) -> Self {
        Self { model, finished: vec![Subtree::default()] }
    }

    /// Looks at all of a tree, and counts its nodes `times` over.
    pub fn sight(&mut self, tree: &Tree, census: &mut Census, times: u64) -> Sighting {
        match self.model {
            _ if tree.is_empty() => Sighting::default(),
            Model::Ordered => self.pass::<false>(tree, census, times),
            Model::Unordered => self.pass::<true>(tree, census, times),
        }
    }

    /// Backwards through preorder, a node finds its finished subtrees on top of the stack. Whether
    /// it has them is a coin flip, so nothing here branches on that.
    fn pass<const UNORDERED: bool>(
        &mut self,
        tree: &Tree,
        census: &mut Census,
        times: u64,
    ) -> Sighting {
        /// The stack gets room for this many nodes at a time.
        const STRIDE: usize = 256;
        let shapes = Shapes::of(self.model);
        let (mut top, mut leaves, mut sizes, mut unlike, mut product) = (0, 0, 0, 0, 1.0);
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
                    unlike += u32::from((left.size != right.size) | (left.number != right.number));
                } else {
                    census.sides.count(left.size, right.size, times);
                }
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
                *census.cell(key) += times;
                leaves += u64::from(key.size == 1);
                sizes += u64::from(key.size);
                product *= f64::from(key.size);
            }
        }
        let (root, n) = (self.finished[top], tree.len() as u64);
        *census.cell(root.key()) -= times;
        let left = u64::from(tree.right(0).unwrap_or(n as NodeId)) - 1;
        let path = |child: fn(&Tree, NodeId) -> _| {
            successors(tree.root(), |&node| child(tree, node)).count() as u64
        };
        let values = Measure::ALL.map(|measure| match measure {
            Measure::LeftSubtree => left,
            Measure::SmallerSubtree => left.min(n - 1 - left),
            Measure::Leaves => leaves,
            Measure::LeftPath => path(Tree::left),
            Measure::RightPath => path(Tree::right),
            Measure::Height => root.height.into(),
            Measure::Nesting => root.nestings[0].into(),
            Measure::RightNesting => root.nestings[1].into(),
            Measure::Strahler => root.strahler.into(),
            Measure::PathLength => sizes - n,
        });
        Sighting { shape: root.number, unlike, product, values }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::laws;
    use crate::model::Law;

    fn sight(model: Model, tree: &Tree) -> Sighting {
        Observer::new(model).sight(tree, &mut Census::default(), 1)
    }

    #[test]
    fn shapes_and_measures_of_all_trees_have_their_laws() {
        let (n, ordered) = (9, Shapes::of(Model::Ordered));
        let trees = Vec::from_iter((0..4862).map(|index| ordered.tree(n, index)));
        for (law, model) in [Law::Uniform, Law::SearchTree]
            .into_iter()
            .flat_map(|law| [(law, Model::Ordered), (law, Model::Unordered)])
        {
            let shapes = Shapes::of(model);
            let all = Vec::from_iter(trees.iter().map(|tree| sight(model, tree)));
            let weight =
                |seen: &Sighting| 1.0 / if law == Law::Uniform { 4862.0 } else { seen.product };
            let mut shares = vec![0.0; shapes.count(n).unwrap() as usize];
            all.iter().for_each(|seen| shares[seen.shape as usize] += weight(seen));
            for (index, share) in shares.into_iter().enumerate() {
                assert!((share - shapes.probability(law, n)(index)).abs() < 1e-12);
                let (seen, facts) = (sight(model, &shapes.tree(n, index)), shapes.facts(n)[index]);
                assert_eq!(seen.shape, index as u64);
                assert_eq!(
                    [Measure::LeftSubtree, Measure::Leaves, Measure::PathLength]
                        .map(|m| seen.value(m)),
                    [facts.left, facts.leaves, facts.path_length].map(u64::from)
                );
            }
            for measure in Measure::ALL {
                let cdf = laws::of(law, measure, n as u64);
                for x in 0..37 {
                    let share: f64 =
                        all.iter().filter(|seen| seen.value(measure) <= x).map(weight).sum();
                    assert!((share - cdf.at_most(x)).abs() < 1e-12, "{measure} {x}");
                }
            }
        }
    }

    #[test]
    fn hashes_tell_apart_trees_that_differ_only_far_down() {
        let below = |index| Shapes::of(Model::Ordered).tree(10, index);
        let tree = |index| format!("{}{}{}", "(()".repeat(20), below(index), ")".repeat(20));
        let shapes =
            (0..16_796).map(|index| sight(Model::Ordered, &tree(index).parse().unwrap()).shape);
        assert_eq!(HashSet::<u64>::from_iter(shapes).len(), 16_796);
    }
}
