//! Traversals and folds. None recurses, so a path of 10⁸ nodes is as safe as a bushy tree.

use std::collections::VecDeque;

use crate::tree::{NodeId, Tree};

/// One step of a walk round a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// At a node, before its left subtree.
    Enter(NodeId),
    /// At a node, between its subtrees.
    Between(NodeId),
    /// At a node, after its right subtree.
    Leave(NodeId),
    /// At an empty subtree.
    Empty,
}

/// The iterator of [`Tree::walk`].
#[derive(Clone, Debug)]
pub struct Walk<'a> {
    tree: &'a Tree,
    next: Option<Step>,
    /// The step that follows each unfinished subtree.
    returns: Vec<Step>,
}

fn step_into(subtree: Option<NodeId>) -> Step {
    subtree.map_or(Step::Empty, Step::Enter)
}

impl Iterator for Walk<'_> {
    type Item = Step;

    #[inline]
    fn next(&mut self) -> Option<Step> {
        let step = self.next?;
        self.next = match step {
            Step::Enter(node) => {
                self.returns.push(Step::Between(node));
                Some(step_into(self.tree.left(node)))
            }
            Step::Between(node) => {
                self.returns.push(Step::Leave(node));
                Some(step_into(self.tree.right(node)))
            }
            Step::Leave(_) | Step::Empty => self.returns.pop(),
        };
        Some(step)
    }
}

impl Tree {
    /// Walks round the tree, meeting each node three times and each empty subtree once.
    pub fn walk(&self) -> Walk<'_> {
        Walk { tree: self, next: Some(step_into(self.root())), returns: Vec::new() }
    }

    /// The nodes in preorder: node, left subtree, right subtree.
    pub fn preorder(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        0..self.len() as NodeId
    }

    /// The nodes in inorder: left subtree, node, right subtree.
    pub fn inorder(&self) -> impl Iterator<Item = NodeId> {
        self.walk().filter_map(|step| match step {
            Step::Between(node) => Some(node),
            _ => None,
        })
    }

    /// The nodes in postorder: left subtree, right subtree, node.
    pub fn postorder(&self) -> impl Iterator<Item = NodeId> {
        self.walk().filter_map(|step| match step {
            Step::Leave(node) => Some(node),
            _ => None,
        })
    }

    /// The nodes level by level, each level from left to right.
    pub fn level_order(&self) -> impl Iterator<Item = NodeId> {
        let mut queue: VecDeque<NodeId> = self.root().into_iter().collect();
        std::iter::from_fn(move || {
            let node = queue.pop_front()?;
            queue.extend(self.left(node));
            queue.extend(self.right(node));
            Some(node)
        })
    }

    /// Turns the shape into a value, from the bottom up and from left to right: `empty` makes
    /// the value of an empty subtree, and `node` joins the values of a node's two subtrees.
    ///
    /// # Example
    /// ```
    /// # use rantree_core::Tree;
    /// let tree: Tree = "(())()".parse()?;
    /// let mut names = 'a'..;
    /// let product = tree.fold(
    ///     || names.next().unwrap().to_string(),
    ///     |left, right| format!("({left}*{right})"),
    /// );
    /// assert_eq!(product, "((a*b)*(c*d))");
    /// # Ok::<(), rantree_core::parens::ParensError>(())
    /// ```
    pub fn fold<T>(&self, mut empty: impl FnMut() -> T, mut node: impl FnMut(T, T) -> T) -> T {
        const BALANCED: &str = "a walk finishes both subtrees before it leaves a node";
        let mut values = Vec::new();
        for step in self.walk() {
            match step {
                Step::Empty => values.push(empty()),
                Step::Leave(_) => {
                    let right = values.pop().expect(BALANCED);
                    let left = values.pop().expect(BALANCED);
                    values.push(node(left, right));
                }
                Step::Enter(_) | Step::Between(_) => {}
            }
        }
        values.pop().expect(BALANCED)
    }
}
