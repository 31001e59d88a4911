//! The local order. At each opener, a word passes all words that have a closer there instead.

use super::number::Number;
use crate::meter::Unmetered;
use crate::parens;
use crate::tree::Tree;

/// A prefix of a balanced word: the symbols still to come, and the ways to write them.
struct Prefix<N> {
    openers: u64,
    closers: u64,
    endings: N,
}

impl<N: Number> Prefix<N> {
    fn empty(n: usize, count: &N) -> Self {
        Self { openers: n as u64, closers: n as u64, endings: count.clone() }
    }

    /// The endings that start with a closer, by the ratio of neighbouring ballot numbers.
    fn closing(&self) -> N {
        let open = self.closers - self.openers;
        self.endings.scaled(open * (self.closers + 1), (open + 1) * (self.openers + self.closers))
    }

    fn push(&mut self, opens: bool, closing: N) {
        if opens {
            self.openers -= 1;
            self.endings = self.endings.clone() - closing;
        } else {
            self.closers -= 1;
            self.endings = closing;
        }
    }
}

pub(super) fn index_of<N: Number>(tree: &Tree, count: &N) -> N {
    let mut prefix = Prefix::empty(tree.len(), count);
    let mut index = N::zero();
    for opens in tree.to_parens() {
        let closing = prefix.closing();
        if opens {
            index = index + &closing;
        }
        prefix.push(opens, closing);
    }
    index
}

pub(super) fn tree_at<N: Number>(n: usize, mut index: N, count: &N) -> Tree {
    let mut prefix = Prefix::empty(n, count);
    let mut word = Vec::with_capacity(2 * n);
    for _ in 0..2 * n {
        let closing = prefix.closing();
        let opens = index >= closing;
        if opens {
            index = index - &closing;
        }
        prefix.push(opens, closing);
        word.push(opens);
    }
    let mut tree = Tree::new();
    parens::build(&word, &mut tree, &mut Unmetered);
    tree
}
