//! The grammar that Newick and Sage share: a subtree is a tip, or two subtrees in brackets.

use rantree_core::Tree;

/// Checks a stream of brackets, commas and tips, and collects the tree's word.
#[derive(Default)]
pub struct Nesting {
    word: Vec<bool>,
    /// For each open node, whether its comma has been read.
    open: Vec<bool>,
    /// Whether a subtree has just ended.
    after_subtree: bool,
}

type Step = Result<(), String>;

impl Nesting {
    /// Whether a subtree must come next.
    pub fn wants_subtree(&self) -> bool {
        !self.after_subtree
    }

    pub fn has_begun(&self) -> bool {
        !self.word.is_empty()
    }

    fn start_subtree(&mut self, is_node: bool) -> Step {
        if self.after_subtree {
            return Err(if self.open.is_empty() {
                "more text after the end of the tree"
            } else {
                "a missing comma"
            }
            .into());
        }
        self.word.push(is_node);
        self.after_subtree = !is_node;
        Ok(())
    }

    pub fn open(&mut self) -> Step {
        self.start_subtree(true).map(|()| self.open.push(false))
    }

    pub fn tip(&mut self) -> Step {
        self.start_subtree(false)
    }

    pub fn comma(&mut self) -> Step {
        let is_root = self.open.len() == 1;
        match self.open.last_mut() {
            None => Err("a comma outside the tree's brackets".into()),
            Some(_) if !self.after_subtree => Err("a subtree is missing before this comma".into()),
            Some(true) if is_root => Err("a node with three children; a binary tree's root has two, so root an unrooted tree first".into()),
            Some(true) => Err("a node with three children; a binary tree's nodes have two".into()),
            Some(has_comma) => {
                (*has_comma, self.after_subtree) = (true, false);
                Ok(())
            }
        }
    }

    pub fn close(&mut self) -> Step {
        match self.open.pop() {
            None => Err("a closer too many".into()),
            Some(_) if !self.after_subtree => Err("a subtree is missing before this closer".into()),
            Some(false) => Err("a node with one child; a binary tree's nodes have two".into()),
            Some(true) => Ok(()),
        }
    }

    pub fn finish(mut self) -> Result<Tree, String> {
        if !self.open.is_empty() {
            return Err(format!("the tree ends with {} of its brackets unclosed", self.open.len()));
        }
        self.word.pop();
        Tree::from_parens(&self.word).map_err(|error| error.to_string())
    }
}
