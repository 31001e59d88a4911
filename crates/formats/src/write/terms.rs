//! The formats that put each node's subtrees in brackets.

use std::hint::select_unpredictable;
use std::io;

use rantree_core::{NONE, Tree};

use super::buffer::Buffer;

/// The nodes that are handled between two checks of the stack's size.
const BLOCK: usize = 128;

/// For each empty subtree from left to right, the brackets that open before it and close after it.
/// A node's brackets enclose a run of them, and the nodes' numbers tell where its subtrees part.
fn brackets(tree: &Tree) -> Vec<[u32; 2]> {
    let mut brackets = vec![[0, 0]; tree.len() + 1];
    // The first and the last of the next node's run, and the runs of right subtrees that wait.
    let (mut first, mut last) = (0, tree.len());
    let (mut waiting, mut top) = (Vec::new(), 1);
    for (start, block) in (0..).step_by(BLOCK).zip(tree.nodes().chunks(BLOCK)) {
        waiting.resize(waiting.len().max(top + block.len() + 1), (0, 0));
        for (node, links) in (start..).zip(block) {
            brackets[first][0] += 1;
            brackets[last][1] += 1;
            // Which children a node has is as good as random, so nothing branches on that.
            let middle = (first as u64 + u64::from(links.right) - node).min(last as u64) as usize;
            waiting[top] = (middle, last);
            top = top + usize::from(links.right != NONE) - usize::from(links.left == NONE);
            (first, last) =
                select_unpredictable(links.left != NONE, (first, middle - 1), waiting[top]);
        }
    }
    brackets
}

/// Writes each empty subtree as `tip`, with `comma` between them, and has the brackets opened.
#[inline(always)]
fn term(
    tree: &Tree,
    mut open: impl FnMut(usize, &mut Buffer) -> io::Result<()>,
    comma: &str,
    closer: u8,
    mut tip: impl FnMut(usize, &mut Buffer),
    out: &mut Buffer,
) -> io::Result<()> {
    for (at, [openers, closers]) in brackets(tree).into_iter().enumerate() {
        out.make_room()?;
        if at > 0 {
            out.put(comma);
        }
        open(openers as usize, out)?;
        tip(at, out);
        out.repeat(closer, closers as usize)?;
    }
    Ok(())
}

/// `labels` are those of the tips, from left to right.
#[inline]
pub fn newick(tree: &Tree, labels: Option<&[u32]>, out: &mut Buffer) -> io::Result<()> {
    let tip = |at: usize, out: &mut Buffer| {
        out.put("t");
        out.number(labels.map_or(at as u32 + 1, |labels| labels[at]));
    };
    term(tree, |count, out| out.repeat(b'(', count), ",", b')', tip, out)?;
    out.put(";\n");
    Ok(())
}

#[inline]
pub fn sage(tree: &Tree, out: &mut Buffer) -> io::Result<()> {
    term(tree, |count, out| out.repeat(b'[', count), ", ", b']', |_, out| out.put("."), out)?;
    out.put("\n");
    Ok(())
}

/// Without `labels`, the nodes are numbered as they are written.
#[inline]
pub fn nested(tree: &Tree, labels: Option<&[u32]>, out: &mut Buffer) -> io::Result<()> {
    let mut nodes = tree.preorder();
    let open = |count, out: &mut Buffer| {
        nodes.by_ref().take(count).try_for_each(|node| {
            out.put(r#"{"value":"#);
            out.number(labels.map_or(node + 1, |labels| labels[node as usize]));
            out.put(r#","left":"#);
            out.make_room()
        })
    };
    term(tree, open, r#","right":"#, b'}', |_, out| out.put("null"), out)?;
    out.put("\n");
    Ok(())
}
