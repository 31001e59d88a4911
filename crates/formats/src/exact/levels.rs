//! The lists of values and nulls that go level by level: `level-order`, where only nodes have
//! places for their children, and `heap`, where nulls have too.

use std::io::{self, Write};

use rantree_core::{NONE, NodeId, Tree};

use super::description::{Description, named};
use super::state::{NODE_BYTES, State};
use crate::codes::{BitCode, CodeError};
use crate::format::Format;
use crate::printing::{Buffer, MAX_HEAP_HEIGHT, WriteError};
use crate::text::{
    Error, Item, List, NOT_FLAT, NULLS, check_cell, is_among, is_null, is_number, is_opening,
};

pub const LEVEL_ORDER: Description = Description {
    aliases: &["leetcode"],
    parse: Some(level_order),
    write: Some(|tree, labels, out| Buffer::with(out, |out| write_level_order(tree, labels, out))),
    has_labels: true,
    bytes_per_node: |scale| (4, scale.number + 6),
    ..named("level-order", "LeetCode's list, breadth first: [1,null,2,3]")
};

pub const HEAP: Description = Description {
    parse: Some(heap),
    write: Some(write_heap),
    has_labels: true,
    bytes_per_node: |scale| (16, scale.number),
    ..named("heap", "a list in which item i has the children 2i + 1 and 2i + 2")
};

/// The kinds of items in a list.
#[derive(Default)]
pub struct Contents {
    pub nulls: bool,
    /// Whether a null is one that the user named.
    pub named_nulls: bool,
    /// Whether a value is not a number.
    pub words: bool,
}

/// Reads into `state.bits` which items are nodes.
pub fn nodes_of(list: List, state: &mut State) -> Result<Contents, Error> {
    let (contents, doubtful) = mark_nodes(list, true, state)?;
    if doubtful && contents.words { Ok(mark_nodes(list, false, state)?.0) } else { Ok(contents) }
}

/// Also returns whether an item is a null only `among_numbers`.
fn mark_nodes(
    list: List,
    among_numbers: bool,
    state: &mut State,
) -> Result<(Contents, bool), Error> {
    let (mut contents, mut doubtful) = (Contents::default(), false);
    state.bits.clear();
    list.for_each(|item| {
        let word = item.text;
        let is_node = if state.options.is_null(word) {
            contents.named_nulls = true;
            false
        } else if word[0].is_ascii_digit() && !item.quoted {
            true
        } else if is_among(word, &NULLS) || !item.quoted && is_null(word) {
            false
        } else if is_null(word) || is_among(word, &["n"]) {
            doubtful = true;
            !among_numbers
        } else {
            check_value(item)?;
            contents.words |= !is_number(word);
            true
        };
        contents.nulls |= !is_node;
        state.memory.push(&mut state.bits, is_node)
    })?;
    Ok((contents, doubtful))
}

fn check_value(item: Item) -> Result<(), Error> {
    check_cell(item.text).map_err(|error| error.moved(item.at))?;
    let cause = match item.text {
        [first, rest @ ..] if is_opening(*first) && !(item.quoted && rest.is_empty()) => NOT_FLAT,
        text if !item.quoted && leaves_open(text) => NOT_FLAT,
        text if item.quoted && is_list(text) => {
            "a list in quotes inside the list; each line holds one flat list"
        }
        b"..." if !item.quoted => "the list was shortened when it was printed",
        _ => return Ok(()),
    };
    Err(Error::new(item.at, cause))
}

/// Whether `text` opens more brackets than it closes.
fn leaves_open(text: &[u8]) -> bool {
    let count = |brackets: &[u8]| text.iter().filter(|byte| brackets.contains(byte)).count();
    count(b"({") > count(b")}")
}

/// Whether `text` is three or more numbers and nulls. Two may be one number, as in `1,5`.
fn is_list(text: &[u8]) -> bool {
    let mut words = text.split(|byte| b" \t,;'\"".contains(byte)).filter(|word| !word.is_empty());
    words.clone().count() > 2 && words.all(|word| is_number(word) || is_null(word))
}

/// The first node that has no parent in a `level-order` list.
fn orphan_by_levels(bits: &[bool]) -> Option<usize> {
    let mut nodes = 0;
    bits.iter().enumerate().position(|(at, &is_node)| {
        nodes += usize::from(is_node);
        is_node && at + 2 > 2 * nodes
    })
}

/// The first node that has no parent in a `heap` list.
pub fn orphan_in_heap(bits: &[bool]) -> Option<usize> {
    (1..bits.len()).find(|&at| bits[at] && !bits[(at - 1) / 2])
}

/// Reads the list in `text`. Without its brackets, any title would pass for a list of values.
fn values<'a>(text: &'a [u8], state: &mut State) -> Result<List<'a>, Error> {
    if state.options.strict && text[0] != b'[' {
        return Err(Error::unexpected(text, 0, "["));
    }
    let list = List::new(text)?;
    nodes_of(list, state).map(|_| list)
}

fn level_order(text: &[u8], state: &mut State) -> Result<(), Error> {
    let list = values(text, state)?;
    if let Some(orphan) = orphan_by_levels(&state.bits) {
        let heap = "fits heap, where item i has the children 2i+1 and 2i+2: pass";
        let remedy = match orphan_in_heap(&state.bits) {
            None => format!("{heap} {}", state.options.naming(Format::Heap)),
            Some(_) => "does not fit heap either".to_owned(),
        };
        let cause = "this value has no parent: the tree is complete before it. The list ";
        return Err(list.item_error(CodeError::new(orphan, cause.to_owned() + &remedy)));
    }
    let n = state.bits.iter().filter(|&&is_node| is_node).count();
    state.memory.reserve(&mut state.bits, n)?;
    state.bits.resize(2 * n, false);
    state.finish_bits(BitCode::LevelBits)?.map_err(|error| list.item_error(error))
}

fn heap(text: &[u8], state: &mut State) -> Result<(), Error> {
    let list = values(text, state)?;
    if let Some(orphan) = orphan_in_heap(&state.bits) {
        let cause = format!("this value has no parent: item {}, from 0, is null", (orphan - 1) / 2);
        return Err(list.item_error(CodeError::new(orphan, cause)));
    }
    let State { bits, tree, memory, .. } = state;
    memory.check(bits.iter().filter(|&&is_node| is_node).count(), NODE_BYTES)?;
    tree.unfold(0, |at| (bits.get(at) == Some(&true)).then(|| (2 * at + 1, 2 * at + 2)));
    Ok(())
}

/// Without `labels`, the nodes are numbered as they are written.
#[inline]
fn write_level_order(tree: &Tree, labels: Option<&[i64]>, out: &mut Buffer) -> io::Result<()> {
    if tree.is_empty() {
        out.put("[]\n");
        return Ok(());
    }
    let label = |node: NodeId, at: usize| {
        labels.map_or(at as i64 + 1, |labels| labels.get(node as usize).copied().unwrap_or(0))
    };
    out.put("[");
    out.number(label(0, 0));
    let mut queue: Vec<NodeId> = vec![0; tree.len()];
    let (mut written, mut parent) = (1, 0);
    while written < queue.len() {
        let links = tree.nodes()[queue[parent] as usize];
        parent += 1;
        out.reserve()?;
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

/// Without `labels`, the nodes are numbered as they are written.
fn write_heap(tree: &Tree, labels: Option<&[i64]>, out: &mut dyn Write) -> Result<(), WriteError> {
    // Each node with its index in the heap, in that order.
    let mut places = Vec::from_iter(tree.root().map(|root| (0_u32, root)));
    let mut parent = 0;
    while let Some(&(place, node)) = places.get(parent) {
        if place + 1 >= 1 << MAX_HEAP_HEIGHT {
            return Err(WriteError::TooHigh);
        }
        places.extend(tree.left(node).map(|left| (2 * place + 1, left)));
        places.extend(tree.right(node).map(|right| (2 * place + 2, right)));
        parent += 1;
    }
    let mut nodes = places.iter().zip(1..).peekable();
    let items = (0..places.last().map_or(0, |(last, _)| last + 1)).map(|at| {
        let (&(_, node), number) = nodes.next_if(|((place, _), _)| *place == at)?;
        Some(labels.map_or(number, |labels| labels[node as usize]))
    });
    Buffer::with(out, |out| out.list(items, ["[", ",", "]\n"]))
}
