//! The formats that are flat: words and lists.

use std::io;

use rantree_core::{NONE, NodeId, Tree};

use super::buffer::Buffer;
use super::error::MAX_HEAP_HEIGHT;

/// Readers skip blank lines, so an empty code is written `-`.
pub fn word(symbols: Vec<u8>, out: &mut impl io::Write) -> io::Result<()> {
    out.write_all(if symbols.is_empty() { b"-" } else { &symbols })?;
    out.write_all(b"\n")
}

#[inline(always)]
pub fn list(
    items: impl Iterator<Item = Option<u32>>,
    [open, comma, close]: [&str; 3],
    out: &mut Buffer,
) -> io::Result<()> {
    out.make_room()?;
    out.put(open);
    for (at, item) in items.enumerate() {
        out.make_room()?;
        if at > 0 {
            out.put(comma);
        }
        out.number_or_null(item.unwrap_or(0), item.is_some());
    }
    out.put(close);
    Ok(())
}

/// Without `labels`, the nodes are numbered as they are written.
#[inline]
pub fn level_order(tree: &Tree, labels: Option<&[u32]>, out: &mut Buffer) -> io::Result<()> {
    if tree.is_empty() {
        out.put("[]\n");
        return Ok(());
    }
    let label = |node: NodeId, at: usize| {
        labels.map_or(at as u32 + 1, |labels| labels.get(node as usize).copied().unwrap_or(0))
    };
    out.put("[");
    out.number(label(0, 0));
    let mut queue: Vec<NodeId> = vec![0; tree.len()];
    let (mut written, mut parent) = (1, 0);
    while written < queue.len() {
        let links = tree.nodes()[queue[parent] as usize];
        parent += 1;
        out.make_room()?;
        for child in [links.left, links.right] {
            let Some(place) = queue.get_mut(written) else { break };
            out.put(",");
            out.number_or_null(label(child, written), child != NONE);
            *place = child;
            written += usize::from(child != NONE);
        }
    }
    out.put("]\n");
    Ok(())
}

/// Each node with its place in a heap, in that order; `None` if the tree is too high.
pub fn heap_places(tree: &Tree) -> Option<Vec<(u32, NodeId)>> {
    let mut places = Vec::from_iter(tree.root().map(|root| (0, root)));
    let mut parent = 0;
    while let Some(&(place, node)) = places.get(parent) {
        if place + 1 >= 1 << MAX_HEAP_HEIGHT {
            return None;
        }
        places.extend(tree.left(node).map(|left| (2 * place + 1, left)));
        places.extend(tree.right(node).map(|right| (2 * place + 2, right)));
        parent += 1;
    }
    Some(places)
}

/// Without `labels`, the nodes are numbered as they are written.
pub fn heap(places: &[(u32, NodeId)], labels: Option<&[u32]>, out: &mut Buffer) -> io::Result<()> {
    let mut nodes = places.iter().zip(1..).peekable();
    let items = (0..places.last().map_or(0, |(last, _)| last + 1)).map(|at| {
        let (&(_, node), number) = nodes.next_if(|((place, _), _)| *place == at)?;
        Some(labels.map_or(number, |labels| labels[node as usize]))
    });
    list(items, ["[", ",", "]\n"], out)
}
