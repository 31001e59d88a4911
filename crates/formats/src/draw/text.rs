//! The drawing for terminals: from the top down if that fits, and otherwise an outline, whose
//! width grows only with the tree's height.

use std::io::{self, Write};

use rantree_core::{NodeId, Tree};

use super::layout::Layout;

const MAX_CHARACTERS: usize = 120;

pub fn text(tree: &Tree, out: &mut impl Write) -> io::Result<()> {
    let layout = Layout::of(tree);
    match layout.columns {
        0 => writeln!(out, "-"),
        columns if 2 * columns <= MAX_CHARACTERS => top_down(tree, &layout, out),
        _ => outline(tree, out),
    }
}

/// A line of nodes for each row, and a line of edges between two rows.
fn top_down(tree: &Tree, layout: &Layout, out: &mut impl Write) -> io::Result<()> {
    let mut lines = vec![vec![' '; 2 * layout.columns]; 2 * layout.rows];
    let x = |node: NodeId| 2 * layout.column[node as usize];
    for node in tree.preorder() {
        let y = 2 * layout.row[node as usize] as usize;
        lines[y][x(node)] = '●';
        let edges = &mut lines[y + 1];
        let (left, right) = (tree.left(node).map(x), tree.right(node).map(x));
        edges[left.unwrap_or(x(node))..right.unwrap_or(x(node))].fill('─');
        edges[x(node)] = match (left, right) {
            (Some(_), Some(_)) => '┴',
            (Some(_), None) => '┘',
            (None, Some(_)) => '└',
            (None, None) => ' ',
        };
        for (child, corner) in [(left, '┌'), (right, '┐')] {
            if let Some(child) = child {
                edges[child] = corner;
            }
        }
    }
    lines.pop();
    lines.iter().try_for_each(|line| writeln!(out, "{}", String::from_iter(line).trim_end()))
}

/// A line for each node in preorder, marked with its side.
fn outline(tree: &Tree, out: &mut impl Write) -> io::Result<()> {
    let mut indent = String::new();
    // A node, the length of its line's indent, its mark, and what it adds to its children's indent.
    let mut waiting = vec![(0, 0, "", "")];
    while let Some((node, length, mark, added)) = waiting.pop() {
        indent.truncate(length);
        writeln!(out, "{indent}{mark}●")?;
        indent += added;
        let right = tree.right(node).map(|right| (right, indent.len(), "└R", "  "));
        let (mark, added) = if right.is_some() { ("├L", "│ ") } else { ("└L", "  ") };
        waiting.extend(
            right.into_iter().chain(tree.left(node).map(|left| (left, indent.len(), mark, added))),
        );
    }
    Ok(())
}
