//! The `grafting` code: in preorder, the number of empty subtrees passed since the previous node.
//!
//! It starts with 0, and no prefix sums to as much as its length.

use rantree_core::tree::Waiting;
use rantree_core::{Meter, NONE, Node, Price, Tree, price};

const NODE: Price = price!(loa 2, sto 1, cmp 1, rfun 1);
const LATER_NODE: Price = price!(loa 9, sto 3, cmp 2, add 1, arr 1, ptr 2);
/// Each node with no right child, but for the last in preorder.
const NO_RIGHT_CHILD: Price = price!(loa 2, sto 1, add 1);
const END: Price = price!(loa 1, sto 1);

/// Builds the tree of a valid code. Panics on any other.
#[inline]
pub fn build(code: &[u32], tree: &mut Tree, meter: &mut impl Meter) {
    let nodes = tree.overwrite(code.len());
    let Some(last) = code.len().checked_sub(1) else { return };
    assert!(code[0] == 0, "a grafting code starts with 0");
    let mut waiting = Waiting::default();
    meter.charge(NODE);
    for (node, &passed) in (1..).zip(&code[1..]) {
        meter.charge(NODE);
        meter.charge(LATER_NODE);
        if passed == 0 {
            waiting.push(nodes, node - 1, node);
        } else {
            waiting.push(nodes, node - 1, NONE);
            for _ in 1..passed {
                waiting.pop(nodes, NONE);
                meter.charge(NO_RIGHT_CHILD);
            }
            waiting.pop(nodes, node);
        }
    }
    nodes[last] = Node::LEAF;
    meter.charge_each(NO_RIGHT_CHILD, waiting.finish(nodes));
    meter.charge(END);
}
