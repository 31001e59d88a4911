//! The edges of a tree, for lists and drawings.

use rantree_core::{NodeId, Tree};

/// Parent, child and side, by parent and with the left edge first.
pub fn edges(tree: &Tree) -> impl Iterator<Item = (NodeId, NodeId, char)> {
    tree.preorder().flat_map(|node| {
        [(tree.left(node), 'L'), (tree.right(node), 'R')]
            .into_iter()
            .filter_map(move |(child, side)| Some((node, child?, side)))
    })
}
