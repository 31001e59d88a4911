//! From the text of a parenthesis word to its tree, with no branch that depends on the word.
//!
//! A node's *level* is the number of parentheses open before it. A node that follows a `)` is
//! the right child of the latest node of its level, and any other is a left child.

use std::hint::select_unpredictable;

use rantree_core::{MAX_NODES, NONE, Node, NodeId, Tree};

use super::error::Error;
use super::memory::Memory;

#[derive(Default)]
pub struct Linker {
    /// The latest node of each level.
    latest: Vec<NodeId>,
}

pub fn is_parentheses(text: &[u8]) -> bool {
    // Whole blocks are checked without a branch, which makes vector code.
    text.chunks(256).all(|block| block.iter().fold(true, |all, byte| all & (byte | 1 == b')')))
}

/// A bit for each `(` among up to 64 parentheses, which differ in their lowest bit.
fn openers(symbols: &[u8]) -> u64 {
    let (eights, rest) = symbols.as_chunks::<8>();
    let last = rest.iter().rfold(0, |bits, symbol| bits << 1 | u64::from(!symbol & 1));
    eights.iter().rfold(last, |bits, &eight| {
        let lowest = !u64::from_le_bytes(eight) & 0x0101_0101_0101_0101;
        bits << 8 | lowest.wrapping_mul(0x0102_0408_1020_4080) >> 56
    })
}

impl Linker {
    /// Makes `tree` that of a `word` of parentheses; `false` if it is not balanced.
    pub fn link(
        &mut self,
        word: &[u8],
        tree: &mut Tree,
        memory: &mut Memory,
    ) -> Result<bool, Error> {
        let n = word.len() / 2;
        if n > MAX_NODES {
            return Err(Error::new(0, format!("a tree may have at most {MAX_NODES} nodes")));
        }
        if n > tree.len() {
            // A growing array may double, and a new one is no larger than it must be.
            if n > 1 << 16 {
                *tree = Tree::new();
            }
            memory.check(n, size_of::<Node>())?;
        }
        let nodes = tree.overwrite(n);
        let (mut node, mut after_opener) = (0, 0);
        for (start, symbols) in (0..).step_by(64).zip(word.chunks(64)) {
            if let Some(more) = (2 * node + 64_usize).checked_sub(start + self.latest.len()) {
                memory.reserve(&mut self.latest, more)?;
                self.latest.resize(self.latest.len() + more, 0);
            }
            let mut openers = openers(symbols);
            while openers != 0 {
                let at = start + openers.trailing_zeros() as usize;
                openers &= openers - 1;
                // An unmatched `)` makes the level negative, which is past the end too.
                let level = (2 * node).wrapping_sub(at);
                let (Some(latest), Some(&next), true) =
                    (self.latest.get_mut(level), word.get(at + 1), node < n)
                else {
                    return Ok(false);
                };
                let id = node as NodeId;
                // A left child writes into itself, where it is overwritten.
                nodes[select_unpredictable(at == after_opener, id, *latest) as usize].right = id;
                nodes[node] =
                    Node { left: select_unpredictable(next == b'(', id + 1, NONE), right: NONE };
                (*latest, node, after_opener) = (id, node + 1, at + 1);
            }
        }
        Ok(2 * node == word.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_word_gives_what_the_plain_builder_does() {
        let (mut linker, mut tree) = (Linker::default(), Tree::new());
        for (length, bits) in (0..=13).flat_map(|n| (0..1 << n).map(move |bits| (n, bits))) {
            // The words straddle two blocks.
            let mut word = "()".repeat(29);
            word.extend((0..length).map(|at| if bits >> at & 1 == 1 { '(' } else { ')' }));
            let linked = linker.link(word.as_bytes(), &mut tree, &mut Memory::new(None)).unwrap();
            assert_eq!(linked.then_some(&tree), word.parse().ok().as_ref(), "{word}");
        }
    }
}
