//! The linked binary tree.

use std::fmt;

/// A node's position in preorder, counted from 0.
pub type NodeId = u32;

/// The link to an empty subtree.
pub const NONE: NodeId = NodeId::MAX;

/// The most nodes a tree may have, so that its nodes and empty subtrees can all be numbered in
/// 32 bits.
pub const MAX_NODES: usize = 2_000_000_000;

/// A node's two links.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Node {
    /// The left child, or [`NONE`].
    pub left: NodeId,
    /// The right child, or [`NONE`].
    pub right: NodeId,
}

impl Node {
    /// A node with no child.
    pub const LEAF: Self = Self { left: NONE, right: NONE };
}

impl fmt::Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |link| if link == NONE { "NONE".to_owned() } else { NodeId::to_string(&link) };
        write!(f, "Node {{ left: {}, right: {} }}", name(self.left), name(self.right))
    }
}

/// A binary tree: empty, or a node with a left and a right subtree.
///
/// The nodes lie in one array in preorder. So the root is node 0, children come after their
/// parents, two trees are `==` exactly when they have the same shape, and cloning or dropping
/// a deep tree needs no recursion.
///
/// # Example
/// ```
/// # use rantree_core::Tree;
/// let tree: Tree = "(())()".parse()?;
/// assert_eq!(tree.len(), 3);
/// assert_eq!((tree.left(0), tree.right(0)), (Some(1), Some(2)));
/// assert_eq!(tree.to_string(), "(())()");
/// # Ok::<(), rantree_core::parens::ParensError>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    /// The empty tree.
    pub const fn new() -> Self {
        Self { nodes: Vec::new() }
    }

    /// The number of nodes.
    #[inline]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether this is the empty tree.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The root, unless the tree is empty.
    #[inline]
    pub fn root(&self) -> Option<NodeId> {
        (!self.is_empty()).then_some(0)
    }

    /// The left child of `node`. Panics if the tree has no such node.
    #[inline]
    pub fn left(&self, node: NodeId) -> Option<NodeId> {
        Some(self.nodes[node as usize].left).filter(|&child| child != NONE)
    }

    /// The right child of `node`. Panics if the tree has no such node.
    #[inline]
    pub fn right(&self, node: NodeId) -> Option<NodeId> {
        Some(self.nodes[node as usize].right).filter(|&child| child != NONE)
    }

    /// All nodes, in preorder.
    #[inline]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// For builders: resizes the tree to `n` nodes and lends them out, holding stale links.
    ///
    /// The caller must set every link, numbering the nodes in preorder. On a tree that fails
    /// [`is_well_formed`](Self::is_well_formed), other methods may panic or give nonsense.
    #[inline(always)]
    pub fn overwrite(&mut self, n: usize) -> &mut [Node] {
        if self.nodes.capacity() == 0 {
            // Resizing takes twice the instructions, which matters for a small new tree.
            self.nodes = vec![Node::LEAF; n];
        } else if self.len() != n {
            self.nodes.resize(n, Node::LEAF);
        }
        &mut self.nodes
    }

    /// Replaces the tree by one grown from the top: `split` turns a seed into the seeds of a
    /// node's two subtrees, or into `None` for an empty subtree. Seeds are split in preorder.
    ///
    /// This is also the way to copy a tree type of your own, with its nodes as the seeds.
    ///
    /// # Example
    /// ```
    /// # use rantree_core::Tree;
    /// let mut full = Tree::new();
    /// full.unfold(3, |levels| (levels > 0).then(|| (levels - 1, levels - 1)));
    /// assert_eq!(full.len(), 7);
    /// ```
    pub fn unfold<S>(&mut self, seed: S, split: impl FnMut(S) -> Option<(S, S)>) {
        Unfolder::default().unfold(self, seed, split);
    }

    /// Whether the links form one tree, numbered in preorder.
    pub fn is_well_formed(&self) -> bool {
        let mut waiting: Vec<NodeId> = self.root().into_iter().collect();
        let mut visited = 0;
        while let Some(node) = waiting.pop() {
            if node as usize != visited || visited == self.len() {
                return false;
            }
            visited += 1;
            waiting.extend(self.right(node));
            waiting.extend(self.left(node));
        }
        visited == self.len()
    }

    /// The number of nodes in each node's subtree, itself included.
    pub fn subtree_sizes(&self) -> Vec<u32> {
        let mut sizes = vec![0; self.len()];
        for (node, links) in self.nodes.iter().enumerate().rev() {
            let size = |child: NodeId| sizes.get(child as usize).copied().unwrap_or(0);
            sizes[node] = 1 + size(links.left) + size(links.right);
        }
        sizes
    }

    /// Each node's depth: the number of edges between it and the root.
    pub fn depths(&self) -> Vec<u32> {
        let mut depths = vec![0; self.len()];
        for (node, links) in self.nodes.iter().enumerate() {
            let below = depths[node] + 1;
            for child in [links.left, links.right] {
                if let Some(depth) = depths.get_mut(child as usize) {
                    *depth = below;
                }
            }
        }
        depths
    }
}

/// For builders: [`Tree::unfold`] with a stack that is kept from tree to tree.
#[derive(Clone, Debug)]
pub struct Unfolder<S> {
    /// Nodes that wait for their right link, each with the seed of that subtree.
    waiting: Vec<(NodeId, S)>,
}

impl<S> Default for Unfolder<S> {
    fn default() -> Self {
        Self { waiting: Vec::new() }
    }
}

impl<S> Unfolder<S> {
    /// Replaces `tree` by the one that grows from `seed`.
    #[inline]
    pub fn unfold(&mut self, tree: &mut Tree, seed: S, mut split: impl FnMut(S) -> Option<(S, S)>) {
        tree.nodes.clear();
        self.waiting.clear();
        let mut next = split(seed);
        while let Some((left, right)) = next {
            let node = tree.nodes.len() as NodeId;
            self.waiting.push((node, right));
            next = split(left);
            let left = if next.is_some() { node + 1 } else { NONE };
            tree.nodes.push(Node { left, right: NONE });
            while next.is_none()
                && let Some((parent, right)) = self.waiting.pop()
            {
                next = split(right);
                if next.is_some() {
                    tree.nodes[parent as usize].right = node + 1;
                }
            }
        }
    }
}

/// For builders: the nodes that still wait for their right link, most recent on top.
///
/// The stack is threaded through those very links, so it takes no memory of its own.
#[derive(Debug)]
pub struct Waiting {
    top: NodeId,
}

impl Default for Waiting {
    fn default() -> Self {
        Self { top: NONE }
    }
}

impl Waiting {
    /// Sets the left link of `node` and leaves it waiting for its right one.
    #[inline]
    pub fn push(&mut self, nodes: &mut [Node], node: NodeId, left: NodeId) {
        nodes[node as usize] = Node { left, right: self.top };
        self.top = node;
    }

    /// Gives the top node its right link. Panics if no node waits.
    #[inline]
    pub fn pop(&mut self, nodes: &mut [Node], right: NodeId) {
        let node = nodes.get_mut(self.top as usize).expect("the code goes on after its tree ends");
        self.top = std::mem::replace(&mut node.right, right);
    }

    /// Gives every node that still waits an empty right subtree, and counts them.
    #[inline]
    pub fn finish(mut self, nodes: &mut [Node]) -> u64 {
        let mut count = 0;
        while self.top != NONE {
            self.pop(nodes, NONE);
            count += 1;
        }
        count
    }
}
