//! The formats that put each node's subtrees in brackets.

use std::hint::select_unpredictable;
use std::io;

use rantree_core::{NONE, Tree};

use super::buffer::Buffer;

/// For each empty subtree from left to right, the brackets that open before it and close after it.
/// A node's brackets enclose a run of them, and the nodes' numbers tell where its subtrees part.
fn brackets(tree: &Tree) -> Vec<[u32; 2]> {
    let mut brackets = vec![[0, 0]; tree.len() + 1];
    // The first and the last of the next node's run, and the runs of right subtrees that wait.
    let (mut first, mut last) = (0_u32, tree.len() as u32);
    let (mut waiting, mut top) = (vec![(0, 0); 64], 1);
    for (node, links) in tree.preorder().zip(tree.nodes()) {
        brackets[first as usize][0] += 1;
        brackets[last as usize][1] += 1;
        if top == waiting.len() {
            waiting.resize(2 * top, (0, 0));
        }
        // Which children a node has is as good as random, so nothing branches on that.
        let (has_left, has_right) = (links.left != NONE, links.right != NONE);
        let middle = select_unpredictable(has_right, first.wrapping_add(links.right - node), last);
        waiting[top] = (middle, last);
        top = top + usize::from(has_right) - usize::from(!has_left);
        let next = waiting[top.min(waiting.len() - 1)];
        first = select_unpredictable(has_left, first, next.0);
        last = select_unpredictable(has_left, middle - 1, next.1);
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
    mut tip: impl FnMut(usize, &mut Buffer) -> io::Result<()>,
    out: &mut Buffer,
) -> io::Result<()> {
    for (at, [openers, closers]) in brackets(tree).into_iter().enumerate() {
        if at > 0 {
            out.put(comma)?;
        }
        open(openers as usize, out)?;
        tip(at, out)?;
        out.repeat(closer, closers as usize)?;
    }
    Ok(())
}

/// `labels` are those of the tips, from left to right.
#[inline]
pub fn newick(tree: &Tree, labels: Option<&[u32]>, out: &mut Buffer) -> io::Result<()> {
    let tip = |at: usize, out: &mut Buffer| {
        out.put("t")?;
        out.number(labels.map_or(at as u32 + 1, |labels| labels[at]))
    };
    term(tree, |count, out| out.repeat(b'(', count), ",", b')', tip, out)?;
    out.put(";\n")
}

#[inline]
pub fn sage(tree: &Tree, out: &mut Buffer) -> io::Result<()> {
    term(tree, |count, out| out.repeat(b'[', count), ", ", b']', |_, out| out.put("."), out)?;
    out.put("\n")
}

/// Without `labels`, the nodes are numbered as they are written.
#[inline]
pub fn nested(tree: &Tree, labels: Option<&[u32]>, out: &mut Buffer) -> io::Result<()> {
    let mut nodes = tree.preorder();
    let open = |count, out: &mut Buffer| {
        nodes.by_ref().take(count).try_for_each(|node| {
            out.put(r#"{"value":"#)?;
            out.number(labels.map_or(node + 1, |labels| labels[node as usize]))?;
            out.put(r#","left":"#)
        })
    };
    term(tree, open, r#","right":"#, b'}', |_, out| out.put("null"), out)?;
    out.put("\n")
}
