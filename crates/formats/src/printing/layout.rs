//! A tidy layout, by the rules of Reingold and Tilford (1981): a left child stands left of its
//! parent and a right child right of it, equal subtrees look alike, and sibling subtrees come as
//! close as their outlines allow.

use rantree_core::{NodeId, Tree};

/// Parent, child and side, by parent and with the left edge first.
pub fn edges(tree: &Tree) -> impl Iterator<Item = (NodeId, NodeId, char)> {
    tree.preorder().flat_map(|node| {
        [(tree.left(node), 'L'), (tree.right(node), 'R')]
            .into_iter()
            .filter_map(move |(child, side)| Some((node, child?, side)))
    })
}

/// Where the nodes stand. Nodes of one row are at least two columns apart.
pub struct Layout {
    pub column: Vec<usize>,
    pub row: Vec<u32>,
    pub columns: usize,
    pub rows: usize,
}

/// The leftmost and rightmost column of each row of a subtree, from the bottom up.
struct Outline {
    rows: Vec<(isize, isize)>,
    /// The column of the subtree's root, in the same coordinates.
    root: isize,
}

impl Outline {
    /// From the top down, measured from the root.
    fn spans(&self) -> impl Iterator<Item = (isize, isize)> {
        self.rows.iter().rev().map(|(left, right)| (left - self.root, right - self.root))
    }

    /// Puts a parent on top, `offset` columns right of the root.
    fn under_parent(mut self, offset: isize) -> Self {
        self.root += offset;
        self.rows.push((self.root, self.root));
        self
    }

    /// Joins two subtrees under a parent, and returns how far each is from it. This takes time
    /// for the shorter one's rows only, which is linear over a whole tree.
    fn join(left: Self, right: Self) -> (Self, isize) {
        let overlap = left
            .spans()
            .zip(right.spans())
            .map(|(left, right)| left.1 - right.0)
            .max()
            .unwrap_or(0);
        let reach = (overlap + 3) / 2;
        let (mut tall, short, offset) = if left.rows.len() < right.rows.len() {
            (right, left, -reach)
        } else {
            (left, right, reach)
        };
        let shift = tall.root + 2 * offset;
        for (row, (left, right)) in tall.rows.iter_mut().rev().zip(short.spans()) {
            *row = (row.0.min(left + shift), row.1.max(right + shift));
        }
        (tall.under_parent(offset), reach)
    }
}

impl Layout {
    pub fn of(tree: &Tree) -> Self {
        // How far each node's children stand from it. A fold meets the nodes in postorder.
        let mut reach = vec![0; tree.len()];
        let mut nodes = tree.postorder();
        let join = |left: Option<Outline>, right: Option<Outline>| {
            let (outline, distance) = match (left, right) {
                (Some(left), Some(right)) => Outline::join(left, right),
                (Some(left), None) => (left.under_parent(1), 1),
                (None, Some(right)) => (right.under_parent(-1), 1),
                (None, None) => (Outline { rows: vec![(0, 0)], root: 0 }, 0),
            };
            reach[nodes.next()? as usize] = distance as usize;
            Some(outline)
        };
        let Some(outline) = tree.fold(|| None, join) else {
            return Self { column: Vec::new(), row: Vec::new(), columns: 0, rows: 0 };
        };

        let (leftmost, rightmost) =
            outline.spans().fold((0, 0), |all, row| (all.0.min(row.0), all.1.max(row.1)));
        let mut column = vec![leftmost.unsigned_abs(); tree.len()];
        for (parent, child, side) in edges(tree) {
            let (at, reach) = (column[parent as usize], reach[parent as usize]);
            column[child as usize] = if side == 'L' { at - reach } else { at + reach };
        }
        Self {
            column,
            row: tree.depths(),
            columns: leftmost.abs_diff(rightmost) + 1,
            rows: outline.rows.len(),
        }
    }
}

#[cfg(test)]
mod tests {
    use rantree_core::{Pcg, Sampler};
    use rantree_korsh::Korsh;

    use super::*;

    #[test]
    fn the_nodes_of_a_row_keep_their_order_and_their_distance() {
        for n in (1..60).chain([3000]) {
            let mut sampler = Sampler::<Korsh>::new(n).unwrap();
            let tree = sampler.sample(&mut Pcg::new(n as u64));
            let Layout { column, row, columns, .. } = Layout::of(tree);
            let order: Vec<usize> = tree.level_order().map(|node| node as usize).collect();
            assert!(
                order
                    .windows(2)
                    .all(|pair| row[pair[0]] < row[pair[1]]
                        || column[pair[0]] + 2 <= column[pair[1]])
            );
            assert!(edges(tree).all(|(parent, child, side)| {
                column[child as usize].cmp(&column[parent as usize]) as i8
                    == if side == 'L' { -1 } else { 1 }
            }));
            assert_eq!(
                (column.iter().min(), column.iter().max()),
                (Some(&0), Some(&(columns - 1)))
            );
        }
    }
}
