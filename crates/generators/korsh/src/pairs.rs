//! The `pairs` code: two bits for each node in preorder, set if it has a left and a right child.

use rantree_core::tree::Waiting;
use rantree_core::{Meter, NONE, Node, Price, Tree, price};

const NODE: Price = price!(loa 12, sto 5, cmp 2, add 2, arr 2, rfun 1, oth 2);
const EDGE: Price = price!(loa 1, sto 1, ptr 2);

/// Builds the tree of a valid code. Panics on any other.
#[inline]
pub fn build(code: &[bool], tree: &mut Tree, meter: &mut impl Meter) {
    let nodes = tree.overwrite(code.len() / 2);
    let mut waiting = Waiting::default();
    for (node, &[has_left, has_right]) in (0..).zip(code.as_chunks().0) {
        meter.charge(NODE);
        let next = node + 1;
        let left = if has_left { next } else { NONE };
        if has_right {
            waiting.push(nodes, node, left);
        } else {
            nodes[node as usize] = Node { left, right: NONE };
        }
        if (next as usize) < nodes.len() {
            meter.charge(EDGE);
            if !has_left {
                waiting.pop(nodes, next);
            }
        }
    }
    let ends_in_a_leaf = code.is_empty() || code.ends_with(&[false, false]);
    assert!(
        code.len().is_multiple_of(2) && ends_in_a_leaf && waiting.finish(nodes) == 0,
        "the pairs code ends before its tree does"
    );
}
