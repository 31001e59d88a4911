//! The linked tree of a packed word, with no branch that depends on the word.
//!
//! A node's *level* is the number of parentheses open before it. Going through the nodes backwards,
//! keep for each level the latest node that has no parent yet. A node of level d then finds its
//! right child kept at d and its left child at d + 1, and takes both.

use rantree_core::{NONE, Node, NodeId, PackedWord, Tree};

/// The symbols that are handled together. Within them the level moves by no more than this.
const SPAN: usize = 1024;

/// The levels that one span can reach.
const WINDOW: usize = 2 * SPAN;

/// For each byte, the levels of its openers counted from the byte's start, modulo 2¹⁶.
static BYTE_LEVELS: [[u16; 8]; 256] = {
    let mut levels = [[0; 8]; 256];
    let mut at = 0;
    while at < 256 * 8 {
        let (byte, bit) = (at / 8, at % 8);
        let openers = (byte & ((1_usize << bit) - 1)).count_ones() as u16;
        if byte >> bit & 1 == 1 {
            levels[byte][openers as usize] = (2 * openers).wrapping_sub(bit as u16);
        }
        at += 1;
    }
    levels
};

/// Each byte's openers. A table, since not every processor counts bits.
static BYTE_OPENERS: [u8; 256] = {
    let mut openers = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        openers[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    openers
};

#[derive(Clone, Debug, Default)]
pub struct Builder {
    /// The node kept for each level, offset by [`SPAN`]. All are [`NONE`] between trees.
    orphans: Vec<NodeId>,
    /// The levels of one span's nodes, with room for a byte's worth of overshoot.
    levels: Vec<u16>,
}

impl Builder {
    #[inline(always)]
    pub fn build(&mut self, word: &PackedWord, tree: &mut Tree) {
        let mut nodes = tree.overwrite(word.nodes());
        self.levels.resize(SPAN + 8, 0);
        let levels: &mut [u16; SPAN + 8] =
            self.levels.first_chunk_mut().expect("it was just sized");
        for (span, limbs) in word.limbs().chunks(SPAN / 64).enumerate().rev() {
            let bytes = (2 * word.nodes() - span * SPAN).div_ceil(8);
            let count = list_levels(limbs, bytes, levels);
            let first = nodes.len() - count;
            let start_level = 2 * first - span * SPAN;
            if self.orphans.len() <= start_level + WINDOW {
                self.orphans.resize(start_level + WINDOW + 1, NONE);
            }
            let window = self.orphans[start_level..].first_chunk_mut().expect("it was just sized");
            let linked;
            (nodes, linked) = nodes.split_at_mut(first);
            link(linked, first as NodeId, &levels[..count], window);
        }
        if let Some(root) = self.orphans.get_mut(SPAN) {
            *root = NONE;
        }
    }
}

/// Writes the levels of the openers, from [`SPAN`] at the start, and counts them.
#[inline(always)]
fn list_levels(limbs: &[u64], bytes: usize, levels: &mut [u16; SPAN + 8]) -> usize {
    let mut count = 0;
    let mut list = |at: usize, byte: u8| {
        let level = (SPAN + 2 * count - 8 * at) as u16;
        levels[count % SPAN..][..8].copy_from_slice(
            &BYTE_LEVELS[usize::from(byte)].map(|offset| offset.wrapping_add(level)),
        );
        count += usize::from(BYTE_OPENERS[usize::from(byte)]);
    };
    for (start, limb) in (0..bytes).step_by(8).zip(limbs) {
        (start..).zip(limb.to_le_bytes()).for_each(|(at, byte)| list(at, byte));
    }
    count
}

#[inline(always)]
fn link(nodes: &mut [Node], first: NodeId, levels: &[u16], orphans: &mut [NodeId; WINDOW + 1]) {
    for (at, (node, &level)) in nodes.iter_mut().zip(levels).enumerate().rev() {
        let level = usize::from(level) % WINDOW;
        node.left = std::mem::replace(&mut orphans[level + 1], NONE);
        node.right = std::mem::replace(&mut orphans[level], first + at as NodeId);
    }
}

#[cfg(test)]
mod tests {
    use rantree_core::kernel::Kernel;
    use rantree_core::{Pcg, Sampler};

    use super::*;
    use crate::{Bitwise, kernels};

    #[test]
    fn every_kernel_builds_what_the_plain_builder_does() {
        let random = (0..1100).chain([100_000]).map(|n| {
            Sampler::<Bitwise>::new(n).unwrap().generate(&mut Pcg::new(1)).symbols().collect()
        });
        let paths = [511, 512, 1024, 1025, 1_000_000]
            .into_iter()
            .flat_map(|n| [[true, false].repeat(n), [vec![true; n], vec![false; n]].concat()]);
        let (mut builder, mut tree) = (Builder::default(), Tree::new());
        for word in random.chain(paths) {
            for kernel in Kernel::available() {
                kernels::build(kernel, &mut builder, &PackedWord::from_parens(&word), &mut tree);
                assert!(tree == Tree::from_parens(&word).unwrap(), "n = {}", word.len() / 2);
            }
        }
    }
}
