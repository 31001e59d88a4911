//! The graph for Graphviz. Its own layouts put an only child on either side, so we give ours.

use std::io::{self, Write};

use rantree_core::Tree;

use super::layout::Layout;
use crate::edges::edges;

/// In points.
const COLUMN: usize = 27;
const ROW: usize = 64;

pub fn dot(tree: &Tree, labels: Option<&[u32]>, out: &mut impl Write) -> io::Result<()> {
    let layout = Layout::of(tree);
    writeln!(out, "digraph tree {{\n  layout=nop; ordering=out;")?;
    writeln!(out, "  node [shape=circle, margin=0]; edge [arrowhead=none];")?;
    for (node, (column, &row)) in layout.column.iter().zip(&layout.row).enumerate() {
        let (x, y) = (COLUMN * column, ROW * (layout.rows - row as usize));
        match labels {
            Some(labels) => writeln!(out, "  {node} [pos=\"{x},{y}\", label={}];", labels[node]),
            None => writeln!(out, "  {node} [pos=\"{x},{y}\"];"),
        }?;
    }
    for (parent, child, side) in edges(tree) {
        writeln!(out, "  {parent} -> {child} [label={side}];")?;
    }
    writeln!(out, "}}")
}
