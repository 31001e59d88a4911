//! Knott's order. A tree of n nodes with subtrees L and R is preceded by
//! `before(n, |L|) + index(L) · C(|R|) + index(R)` trees.

use super::number::Number;
use crate::tree::Tree;

/// C(0), C(1), … as far as they have been needed.
#[derive(Clone, Debug, Default)]
pub(super) struct Catalans<N>(Vec<N>);

impl<N: Number> Catalans<N> {
    pub fn up_to(&mut self, n: usize) -> &Self {
        for size in self.0.len() as u64..=n as u64 {
            self.0.push(
                self.0.last().map_or_else(N::one, |last| last.scaled(4 * size - 2, size + 1)),
            );
        }
        self
    }

    pub fn count(&self, n: usize) -> &N {
        &self.0[n]
    }

    /// The number of trees of `n` ≥ 1 nodes whose left subtree has fewer than `k`.
    ///
    /// Sprugnoli's (1992) closed form avoids the sum over k: that number is off C(n)/2 by
    /// (n − 2k)(k + 1)(n − k + 1) · C(k) · C(n − k) / (2n(n + 1)).
    pub fn before(&self, n: usize, k: usize) -> N {
        let near = k.min(n - k);
        let product = self.count(n - near).clone() * self.count(near);
        let (size, small) = (n as u64, near as u64);
        let gap = product
            .scaled((size - 2 * small) * (small + 1) * (size - small + 1), size * (size + 1));
        let outer = (self.count(n).clone() - gap) / N::from(2);
        if near == k { outer } else { self.count(n).clone() - outer }
    }

    pub fn index_of(&self, tree: &Tree) -> N {
        let join = |(left, left_index): (usize, N), (right, right_index): (usize, N)| {
            let n = left + right + 1;
            (n, self.before(n, left) + left_index * self.count(right) + right_index)
        };
        tree.fold(|| (0, N::zero()), join).1
    }

    pub fn tree_at(&self, n: usize, index: N) -> Tree {
        let mut tree = Tree::new();
        tree.unfold((n, index), |(n, index)| {
            let below = n.checked_sub(1)?;
            let left = self.left_size(n, &index);
            let right = below - left;
            let (left_index, right_index) =
                (index - self.before(n, left)).div_rem(self.count(right));
            Some(((left, left_index), (right, right_index)))
        });
        tree
    }

    /// The size of the left subtree of tree `index`. Most splits are lopsided, and lopsided
    /// products are cheap, so the search gallops inward from the nearer end.
    fn left_size(&self, n: usize, index: &N) -> usize {
        let from_end = self.count(n).clone() - index - N::one();
        let distance = index.min(&from_end);
        let (mut low, mut high) = (0, 1);
        while high < n && self.before(n, high) <= *distance {
            (low, high) = (high, n.min(2 * high));
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            if self.before(n, middle) <= *distance { low = middle } else { high = middle }
        }
        if distance == index { low } else { n - 1 - low }
    }
}
