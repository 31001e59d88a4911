//! Decoding the codes that list nodes in inorder.
//!
//! The nodes read so far form a tree. The next one cuts that tree's right spine somewhere, takes
//! the part below as its left subtree, and becomes the spine's new end. Each code gives the position
//! of the cut in its own way.

use rantree_core::Tree;

use super::error::{CodeError, within};

/// The nodes' `values`, which are in preorder, put in inorder.
pub fn in_inorder(tree: &Tree, values: &[u32]) -> Vec<u32> {
    tree.inorder().map(|node| values[node as usize]).collect()
}

/// `kept` gets a node and the spine from the root down, and returns how much of it stays above.
fn assemble(
    n: usize,
    tree: &mut Tree,
    mut kept: impl FnMut(usize, &[u32]) -> Result<usize, CodeError>,
) -> Result<(), CodeError> {
    let mut children: Vec<(Option<u32>, Option<u32>)> = Vec::with_capacity(n);
    let mut spine = Vec::new();
    for node in 0..n as u32 {
        let kept = kept(node as usize, &spine)?;
        children.push((spine.get(kept).copied(), None));
        spine.truncate(kept);
        if let Some(&parent) = spine.last() {
            children[parent as usize].1 = Some(node);
        }
        spine.push(node);
    }
    tree.unfold(spine.first().copied(), |node| Some(children[node? as usize]));
    Ok(())
}

/// How much of the spine is left when its end is cut off while `is_below` holds. Each node is cut
/// off once, so this is linear over a whole tree.
fn above(spine: &[u32], is_below: impl Fn(usize) -> bool) -> usize {
    spine.iter().rposition(|&node| !is_below(node as usize)).map_or(0, |at| at + 1)
}

pub fn from_left_distances(code: &[u32], tree: &mut Tree) -> Result<(), CodeError> {
    assemble(code.len(), tree, |node, spine| within(node, code[node], 0, spine.len()))
}

pub fn from_weights(code: &[u32], tree: &mut Tree) -> Result<(), CodeError> {
    assemble(code.len(), tree, |node, spine| {
        let first = node + 1 - within(node, code[node], 1, node + 1)?;
        let kept = above(spine, |earlier| earlier >= first);
        if spine[..kept].last().map_or(0, |&parent| parent as usize + 1) != first {
            let cause = format!(
                "{} is impossible here: that left subtree would cut an earlier one in two",
                code[node]
            );
            return Err(CodeError::new(node, cause));
        }
        Ok(kept)
    })
}

pub fn from_levels(code: &[u32], tree: &mut Tree) -> Result<(), CodeError> {
    assemble(code.len(), tree, |node, spine| {
        Ok(above(spine, |earlier| code[earlier] > code[node]))
    })?;
    let depths = in_inorder(tree, &tree.depths());
    // A wrong depth misplaces all nodes under it, so report the highest one.
    match (0..code.len())
        .filter(|&node| depths[node] != code[node])
        .min_by_key(|&node| depths[node])
    {
        None => Ok(()),
        Some(node) => {
            let cause = format!(
                "{} is impossible here: its neighbours put this node at depth {}",
                code[node], depths[node]
            );
            Err(CodeError::new(node, cause))
        }
    }
}
