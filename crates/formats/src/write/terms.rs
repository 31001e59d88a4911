//! The formats that put each node's subtrees in brackets.

use std::io;

use rantree_core::{NONE, NodeId, Tree};

use super::buffer::Buffer;

/// Writes `open`, the left subtree, `comma`, the right one and `closer` for each node.
#[inline(always)]
fn term(
    tree: &Tree,
    mut open: impl FnMut(NodeId, &mut Buffer) -> io::Result<()>,
    comma: &str,
    closer: u8,
    mut tip: impl FnMut(&mut Buffer) -> io::Result<()>,
    out: &mut Buffer,
) -> io::Result<()> {
    // The nodes whose left subtree is being written: whether each has a right child, and how many
    // brackets close after its right subtree.
    let mut waiting: Vec<(bool, u32)> = Vec::new();
    let mut closers = 0;
    for (node, links) in tree.preorder().zip(tree.nodes()) {
        open(node, out)?;
        let mut has_right = links.right != NONE;
        closers += 1;
        if links.left != NONE {
            waiting.push((has_right, std::mem::take(&mut closers)));
            continue;
        }
        tip(out)?;
        out.put(comma)?;
        while !has_right {
            tip(out)?;
            out.repeat(closer, closers as usize)?;
            let Some(parent) = waiting.pop() else { return Ok(()) };
            (has_right, closers) = parent;
            out.put(comma)?;
        }
    }
    // Only the empty tree gets here.
    tip(out)
}

/// `labels` are those of the tips, from left to right.
pub fn newick(tree: &Tree, labels: Option<&[u32]>, out: &mut Buffer) -> io::Result<()> {
    let mut tips = 0;
    let tip = |out: &mut Buffer| {
        tips += 1;
        out.put("t")?;
        out.number(labels.map_or(tips, |labels| labels[tips as usize - 1]))
    };
    term(tree, |_, out| out.put("("), ",", b')', tip, out)?;
    out.put(";\n")
}

pub fn sage(tree: &Tree, out: &mut Buffer) -> io::Result<()> {
    term(tree, |_, out| out.put("["), ", ", b']', |out| out.put("."), out)?;
    out.put("\n")
}

/// Without `labels`, the nodes are numbered as they are written.
pub fn nested(tree: &Tree, labels: Option<&[u32]>, out: &mut Buffer) -> io::Result<()> {
    let open = |node: NodeId, out: &mut Buffer| {
        out.put(r#"{"value":"#)?;
        out.number(labels.map_or(node + 1, |labels| labels[node as usize]))?;
        out.put(r#","left":"#)
    };
    term(tree, open, r#","right":"#, b'}', |out| out.put("null"), out)?;
    out.put("\n")
}
