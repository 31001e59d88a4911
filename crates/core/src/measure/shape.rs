//! The measures of one tree.

use std::hint::select_unpredictable;

use crate::tree::{NONE, Tree};

/// The stack grows for this many nodes at a time.
const CHUNK: usize = 128;

/// The usual measures of a tree's shape.
///
/// # Example
/// ```
/// # use rantree_core::Tree;
/// let shape = "((())(())())()".parse::<Tree>()?.measure();
/// assert_eq!((shape.height, shape.leaves, shape.path_length, shape.strahler), (4, 4, 12, 2));
/// assert_eq!((shape.colless, shape.sackin), (6, 26));
/// # Ok::<(), rantree_core::parens::ParensError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measures {
    /// Nodes.
    pub n: u64,
    /// Nodes on a longest path from the root.
    pub height: u64,
    /// Nodes with no child.
    pub leaves: u64,
    /// Nodes with one child.
    pub unary: u64,
    /// Nodes with two children.
    pub binary: u64,
    /// The sum of all depths, counted in edges.
    pub path_length: u64,
    /// The Strahler number: 0 for the empty tree; for a node, the larger of its subtrees'
    /// numbers, plus one if they are equal.
    pub strahler: u64,
    /// The Colless index: the sum over all nodes of the difference of the two subtrees' sizes.
    pub colless: u64,
    /// The Sackin index: the sum of the depths of the n + 1 empty subtrees, which are a
    /// phylogeny's tips. It is `path_length` + 2n.
    pub sackin: u64,
}

/// What a node needs to know of a subtree. The default is the empty one.
#[derive(Clone, Copy, Default)]
struct Subtree {
    size: u32,
    height: u32,
    strahler: u32,
}

impl Tree {
    /// Measures the tree in one pass.
    pub fn measure(&self) -> Measures {
        // Backwards through preorder, a left subtree is the one just finished. Any other waits on
        // a stack for the node whose right subtree it is. Entry 0 is the empty subtree, so that no
        // branch depends on the shape.
        let mut last = Subtree::default();
        let (mut waiting, mut top) = (Vec::new(), 0);
        let (mut sizes, mut colless) = (0, 0);
        for chunk in self.nodes().rchunks(CHUNK) {
            waiting.resize(waiting.len().max(top + chunk.len() + 2), Subtree::default());
            let waiting = &mut waiting[..];
            for links in chunk.iter().rev() {
                let (has_left, has_right) = (links.left != NONE, links.right != NONE);
                waiting[top + 1] = last;
                top += usize::from(!has_left);
                let right = waiting[select_unpredictable(has_right, top, 0)];
                top -= usize::from(has_right);
                let of_left = |field| select_unpredictable(has_left, field, 0);
                let (size, strahler) = (of_left(last.size), of_left(last.strahler));
                last = Subtree {
                    size: size + right.size + 1,
                    height: of_left(last.height).max(right.height) + 1,
                    strahler: strahler.max(right.strahler) + u32::from(strahler == right.strahler),
                };
                sizes += u64::from(last.size);
                colless += u64::from(size.abs_diff(right.size));
            }
        }
        let leaves = self
            .nodes()
            .iter()
            .map(|links| u32::from(links.left & links.right == NONE))
            .sum::<u32>();
        let leaves = u64::from(leaves);
        let (n, binary) = (self.len() as u64, leaves.saturating_sub(1));
        Measures {
            n,
            height: last.height.into(),
            leaves,
            unary: n - leaves - binary,
            binary,
            // A node counts in the size of its own subtree, and of one more for each edge above it.
            path_length: sizes - n,
            strahler: last.strahler.into(),
            colless,
            sackin: sizes + n,
        }
    }
}
