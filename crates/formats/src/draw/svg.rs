//! The drawing for browsers and documents.

use std::io::{self, Write};

use rantree_core::{NodeId, Tree};

use super::layout::Layout;
use crate::write::edges;

const COLUMN: usize = 10;
const ROW: usize = 28;
const MARGIN: usize = 12;

/// Larger drawings are scaled down to this many pixels, so that they open whole and can be zoomed.
const MAX_PIXELS: f64 = 1600.0;

/// Blue and vermilion, which stay apart for colour-blind readers too.
const SIDES: [(char, &str); 2] = [('L', "#0072b2"), ('R', "#d55e00")];

pub fn svg(tree: &Tree, out: &mut impl Write) -> io::Result<()> {
    let layout = Layout::of(tree);
    let place = |node: NodeId| {
        (
            MARGIN + COLUMN * layout.column[node as usize],
            MARGIN + ROW * layout.row[node as usize] as usize,
        )
    };
    let width = 2 * MARGIN + COLUMN * layout.columns.saturating_sub(1);
    let height = 2 * MARGIN + ROW * layout.rows.saturating_sub(1);
    let scale = (MAX_PIXELS / width.max(height) as f64).min(1.5);
    write!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{:.0}" height="{:.0}" viewBox="0 0 {width} {height}">"#,
        scale * width as f64,
        scale * height as f64,
    )?;
    write!(
        out,
        "<title>A binary tree of size {}; left edges are blue, right edges orange</title>",
        tree.len()
    )?;
    write!(out, r##"<rect width="{width}" height="{height}" fill="#fff"/>"##)?;
    // Lines grow a little as the drawing shrinks, or they would fade away.
    let stroke = (1.0 / scale).clamp(2.0, 6.0);
    for (side, colour) in SIDES {
        write!(out, r#"<path fill="none" stroke="{colour}" stroke-width="{stroke:.1}" d=""#)?;
        for (parent, child, _) in edges(tree).filter(|edge| edge.2 == side) {
            let ((x1, y1), (x2, y2)) = (place(parent), place(child));
            write!(out, "M{x1} {y1}L{x2} {y2}")?;
        }
        write!(out, r#""/>"#)?;
    }
    write!(out, r##"<g fill="#222">"##)?;
    for (x, y) in tree.preorder().map(place) {
        write!(out, r#"<circle cx="{x}" cy="{y}" r="5"/>"#)?;
    }
    writeln!(out, "</g></svg>")
}
