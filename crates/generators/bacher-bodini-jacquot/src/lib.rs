//! Bacher, Bodini and Jacquot's generator: Rémy's growth on about two random bits for each node.
//!
//! Rémy draws the place of every new node afresh, which takes log₂ n bits. Here one subtree is
//! marked, and the next mark is found from the last. A step splices a node in above the mark, with
//! a new empty subtree, a *tip*, on a random side. It then picks left or right, climbs from that tip
//! to the first subtree that hangs on this side, and marks it. If there is none, left marks the root,
//! and right marks a subtree drawn from the whole tree. Every pair of a tree and a mark stays equally
//! likely.
//!
//! # Cost
//! 2n + Θ(log² n) random bits and linear time, both on average, and 3n + 1 numbers.
//!
//! # Example
//! ```
//! use rantree_bacher_bodini_jacquot::BacherBodiniJacquot;
//! use rantree_core::{Pcg, Sampler};
//! let mut sampler = Sampler::<BacherBodiniJacquot>::new(5)?;
//! assert_eq!(sampler.sample(&mut Pcg::new(1)).len(), 5);
//! # Ok::<(), rantree_core::SizeError>(())
//! ```
//!
//! # References
//! A. Bacher, O. Bodini and A. Jacquot, Efficient random sampling of binary and unary-binary trees
//! via holonomic equations, arXiv 1401.1140 (2014).

use rantree_core::tree::Unfolder;
use rantree_core::{About, Generator, Meter, NONE, SizeError, Source, Tree};

/// The slot of the whole tree.
const ROOT: usize = 0;

/// Sides, as a random bit gives them.
const LEFT: usize = 0;

/// A tree as 2n + 1 slots, each holding a node or [`NONE`]. Slot 0 is the whole tree, and node v has
/// its subtrees in slots 2v + 1 and 2v + 2.
#[derive(Clone, Debug, Default)]
pub struct Slots(Vec<u32>);

/// Bacher, Bodini and Jacquot's generator. Its codeword is a tree in [`Slots`].
#[derive(Clone, Debug)]
pub struct BacherBodiniJacquot {
    /// The slot that holds each node.
    holders: Vec<u32>,
    scratch: Unfolder<u32>,
}

/// The first slot on this side, from `slot` upwards.
#[inline]
fn climb(holders: &[u32], mut slot: usize, side: usize) -> Option<usize> {
    loop {
        let below_root = slot.checked_sub(1)?;
        if below_root % 2 == side {
            return Some(slot);
        }
        slot = holders[below_root / 2] as usize;
    }
}

impl Generator for BacherBodiniJacquot {
    const ABOUT: About = About::new("bacher-bodini-jacquot").abbreviated("BBJ");
    type Code = Slots;

    fn new(n: usize) -> Result<Self, SizeError> {
        Self::ABOUT.check(n).map(|()| Self { holders: vec![0; n], scratch: Unfolder::default() })
    }

    fn bytes(n: usize) -> u64 {
        12 * n as u64 + 4
    }

    fn generate(&mut self, source: &mut impl Source, code: &mut Slots, _: &mut impl Meter) {
        let (n, holders) = (self.holders.len(), &mut self.holders[..]);
        code.0.resize(2 * n + 1, NONE);
        let slots = &mut code.0[..];
        slots[ROOT] = NONE;
        let (mut mark, mut bits) = (ROOT, 0);
        for node in 0..n {
            // Two bits for each step but the last, which needs no new mark.
            if node % 32 == 0 {
                bits = source.bits((2 * (n - node) - 1).min(64) as u32);
            }
            let (tip_side, mark_side) = (bits as usize & 1, bits as usize >> 1 & 1);
            bits >>= 2;

            let (tip, other) = (2 * node + 1 + tip_side, 2 * node + 2 - tip_side);
            let displaced = std::mem::replace(&mut slots[mark], node as u32);
            (slots[tip], slots[other]) = (NONE, displaced);
            // A displaced tip has no holder to change. Its write is overwritten, to avoid a branch.
            holders[node.min(displaced as usize)] = other as u32;
            holders[node] = mark as u32;

            mark = match climb(holders, tip, mark_side) {
                Some(slot) => slot,
                None if mark_side == LEFT => ROOT,
                None => source.below(2 * node as u64 + 3) as usize,
            };
        }
    }

    fn build(&mut self, Slots(slots): &Slots, tree: &mut Tree, _: &mut impl Meter) {
        self.scratch.unfold(tree, slots.get(ROOT).copied().unwrap_or(NONE), |node| {
            (node != NONE).then(|| (slots[2 * node as usize + 1], slots[2 * node as usize + 2]))
        });
    }
}
