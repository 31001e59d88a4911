//! A line for each edge.

use std::io::Write;

use rantree_core::Tree;

use crate::description::{Description, named};
use crate::printing::{Buffer, WriteError, layout::edges};

pub const EDGES: Description = Description {
    write: Some(write),
    separator: "\n",
    bytes_per_node: |scale| (0, 2 * scale.number + 4),
    ..named("edges", "a line for each edge: parent, child, and L or R")
};

fn write(tree: &Tree, _: Option<&[u32]>, out: &mut dyn Write) -> Result<(), WriteError> {
    if tree.is_empty() {
        return Ok(out.write_all(b"-\n")?);
    }
    Buffer::with(out, |out| {
        edges(tree).try_for_each(|(parent, child, side)| {
            let end = if side == 'L' { " L\n" } else { " R\n" };
            out.list([Some(parent), Some(child)].into_iter(), ["", " ", end])
        })
    })
}
