//! The `right-distance` code: in preorder, the number of left edges between the root and each node.
//!
//! It starts with 0, and each element is at most one more than the one before.

use rantree_core::tree::Waiting;
use rantree_core::{Meter, NONE, NodeId, Price, Tree, price};

const NODE: Price = price!(loa 2, sto 1, cmp 1, rfun 1);
const LATER_NODE: Price = price!(loa 10, sto 4, cmp 2, add 1, arr 1, ptr 2, oth 1);
/// Recovered from the thesis's tables; see docs/cost-model.md.
const END: Price = price!(loa 1, sto 1);

/// Builds the tree of a valid code. Panics on any other.
#[inline]
pub fn build(code: &[u32], tree: &mut Tree, meter: &mut impl Meter) {
    let nodes = tree.overwrite(code.len());
    let Some(last) = code.len().checked_sub(1) else { return };
    assert!(code[0] == 0, "a right-distance code starts with 0");
    // One node waits for each distance up to the current one.
    let mut waiting = Waiting::default();
    meter.charge(NODE);
    for (node, pair) in (1..).zip(code.windows(2)) {
        meter.charge(NODE);
        meter.charge(LATER_NODE);
        if pair[1] > pair[0] {
            assert!(pair[1] - pair[0] == 1, "a right-distance code rises by at most 1");
            waiting.push(nodes, node - 1, node);
        } else {
            waiting.push(nodes, node - 1, NONE);
            for _ in pair[1]..pair[0] {
                waiting.pop(nodes, NONE);
            }
            waiting.pop(nodes, node);
        }
    }
    waiting.push(nodes, last as NodeId, NONE);
    waiting.finish(nodes);
    meter.charge(END);
}
