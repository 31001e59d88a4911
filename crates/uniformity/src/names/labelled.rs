//! A tree with named tips, as the set of its clades.

use rantree_core::Tree;

/// The tips below a node, by their positions from the left.
#[derive(Clone, Copy, Default)]
pub struct Clade {
    pub start: usize,
    pub end: usize,
}

impl Clade {
    pub fn tips(self) -> usize {
        self.end - self.start
    }
}

pub struct LabelledTree {
    /// The rank of each tip's name, from left to right.
    pub ranks: Vec<u32>,
    /// In preorder.
    pub clades: Vec<Clade>,
    pub is_unrooted: bool,
}

impl LabelledTree {
    /// The tree must have at least three tips, or four if it is unrooted.
    pub fn new(tree: &Tree, ranks: Vec<u32>, is_unrooted: bool) -> Self {
        let sizes = tree.subtree_sizes();
        let mut clades = vec![Clade { start: 0, end: ranks.len() }; tree.len()];
        for node in tree.preorder() {
            let Clade { start, end } = clades[node as usize];
            if let Some(left) = tree.left(node).map(|left| left as usize) {
                clades[left] = Clade { start, end: start + sizes[left] as usize + 1 };
            }
            if let Some(right) = tree.right(node).map(|right| right as usize) {
                clades[right] = Clade { start: end - sizes[right] as usize - 1, end };
            }
        }
        Self { ranks, clades, is_unrooted }
    }

    /// The ranks of the two names in each cherry, the smaller first.
    pub fn cherries(&self) -> Vec<[u32; 2]> {
        let tips = self.ranks.len();
        let below = self.clades.iter().filter(|clade| clade.tips() == 2);
        // Without the root, the two tips outside a clade are a cherry too, unless they are one already.
        let outside = self.clades.iter().find(|clade| clade.tips() == tips - 2);
        let is_one_already = self.clades[1].tips() != tips - 1;
        let outside = outside
            .filter(|_| self.is_unrooted && !is_one_already)
            .map(|clade| [0, 1].map(|at| if at < clade.start { at } else { at + clade.tips() }));
        let names = |tips: [usize; 2]| {
            let [a, b] = tips.map(|tip| self.ranks[tip]);
            [a.min(b), a.max(b)]
        };
        below.map(|clade| [clade.start, clade.start + 1]).chain(outside).map(names).collect()
    }

    /// By the rank of its name, each tip's depth; or in an unrooted tree, the sum of its distances
    /// to the other tips.
    pub fn depths(&self) -> Vec<f64> {
        let tips = self.ranks.len();
        // What each tip has more than the one before it.
        let mut changes = vec![0_i64; tips + 1];
        let mut add = |clade: Clade, amount: i64| {
            changes[clade.start] += amount;
            changes[clade.end] -= amount;
        };
        if self.is_unrooted {
            // A path between tips has their two edges, and those of the clades that hold just one
            // of them. Without the root, the edge of its first inner child is not an edge of its own.
            add(self.clades[0], 2 * (tips as i64 - 1));
            for &clade in &self.clades[2..] {
                add(self.clades[0], clade.tips() as i64);
                add(clade, tips as i64 - 2 * clade.tips() as i64);
            }
        } else {
            self.clades.iter().for_each(|&clade| add(clade, 1));
        }
        let (mut depths, mut depth) = (vec![0.0; tips], 0);
        for (&rank, change) in self.ranks.iter().zip(changes) {
            depth += change;
            depths[rank as usize] = depth as f64;
        }
        depths
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unrooted_tree_is_the_same_from_every_root() {
        // ((0,1),2,(3,4)), rooted on the edges of a cherry, of its middle tip and of an outer tip.
        for (word, ranks) in [
            ("(())()()", [0, 1, 2, 3, 4]),
            ("()(())()", [2, 0, 1, 4, 3]),
            ("()()()()", [0, 1, 2, 3, 4]),
            ("(((())))", [3, 4, 2, 1, 0]),
            ("()((()))", [0, 3, 4, 2, 1]),
        ] {
            let tree = LabelledTree::new(&word.parse().unwrap(), ranks.to_vec(), true);
            let mut cherries = tree.cherries();
            cherries.sort();
            assert_eq!(cherries, [[0, 1], [3, 4]], "{word}");
            assert_eq!(tree.depths(), [13.0, 13.0, 12.0, 13.0, 13.0], "{word}");
        }
        let rooted = LabelledTree::new(&"()()()".parse().unwrap(), vec![3, 2, 1, 0], false);
        assert_eq!((rooted.cherries(), rooted.depths()), (vec![[0, 1]], vec![3.0, 3.0, 2.0, 1.0]));
    }
}
