//! Full trees, whose leaves stand for the empty subtrees of a tree of half the size.

use rantree_core::{NONE, Tree};

/// Makes `inner` the tree of the inner nodes of `full`, whose leaves become empty subtrees. It
/// returns `false` and leaves `inner` alone if `full` is empty or has a node with one child.
///
/// # Example
/// ```
/// let mut inner = rantree_core::Tree::new();
/// assert!(rantree_formats::drop_leaves(&"((())())()".parse()?, &mut inner));
/// assert_eq!(inner.to_string(), "(())");
/// # Ok::<(), rantree_core::parens::ParensError>(())
/// ```
pub fn drop_leaves(full: &Tree, inner: &mut Tree) -> bool {
    let is_full = !full.is_empty()
        && full.nodes().iter().all(|node| (node.left == NONE) == (node.right == NONE));
    if is_full {
        inner.unfold(0, |node| full.left(node).zip(full.right(node)));
    }
    is_full
}

/// The reverse of [`drop_leaves`].
pub fn with_leaves(tree: &Tree) -> Tree {
    let mut full = Tree::new();
    // `Some(None)` is a new leaf, and `None` one of its empty subtrees.
    full.unfold(Some(tree.root()), |subtree| {
        Some(subtree?.map_or((None, None), |node| (Some(tree.left(node)), Some(tree.right(node)))))
    });
    full
}
