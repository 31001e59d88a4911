//! The flat JSON form: two arrays of child numbers.

use std::io::Write;

use rantree_core::{MAX_NODES, Tree};
use serde::Deserialize;

use crate::description::{Description, Evidence, named};
use crate::parsing::{Error, State, text::skip_blanks};
use crate::printing::{Buffer, WriteError};

pub const JSON: Description = Description {
    parse: Some(parse),
    evidence: |_, _| Evidence::Sure,
    resembles: |line| {
        let marks = Vec::from_iter(line.iter().copied().filter(|&byte| byte != b' '));
        marks.starts_with(b"{") && memchr::memmem::find(&marks, br#"t":["#).is_some()
    },
    write: Some(write),
    bytes_per_node: |scale| (0, scale.number + 6),
    ..named("json", "two arrays, left and right, of the children's numbers")
};

/// The most bytes that an entry of either array takes, with its share of the tree.
const ENTRY_BYTES: usize = 32;

#[derive(Deserialize)]
#[serde(expecting = "an object with the arrays \"left\" and \"right\"")]
struct Links {
    left: Vec<Option<u32>>,
    right: Vec<Option<u32>>,
}

/// Reads any numbering whose root is 0, though we write preorder.
fn parse(text: &[u8], state: &mut State) -> Result<(), Error> {
    if !text.starts_with(b"{") {
        return Err(Error::unexpected(text, 0, "{"));
    }
    state.memory.check(memchr::memchr_iter(b',', text).count(), ENTRY_BYTES)?;
    let Links { left, right } = serde_json::from_slice(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&message[..], |(cause, _)| cause);
        let lines =
            text.split_inclusive(|&byte| byte == b'\n').take(error.line().saturating_sub(1));
        let offset = lines.map(<[u8]>::len).sum::<usize>() + error.column().saturating_sub(1);
        Error::new(offset.min(text.len()), cause)
    })?;
    let n = left.len();
    if right.len() != n || n > MAX_NODES {
        let cause = format!(
            "\"left\" has {n} entries and \"right\" {}; both need one for each node",
            right.len()
        );
        return Err(Error::new(offset_of(text, "right", 0), cause));
    }

    let mut has_parent = vec![false; n];
    for (side, links) in [("left", &left), ("right", &right)] {
        for (node, child) in
            links.iter().enumerate().filter_map(|(node, link)| Some((node, (*link)? as usize)))
        {
            let cause = match has_parent.get_mut(child) {
                None => format!("there is no node {child}: they are numbered 0 to {}", n - 1),
                Some(_) if child == 0 => "node 0 is the root, and cannot be a child".to_owned(),
                Some(true) => format!("node {child} has two parents"),
                Some(flag) => {
                    *flag = true;
                    continue;
                }
            };
            return Err(Error::new(offset_of(text, side, node), cause));
        }
    }

    // With one parent each and none for the root, no walk from the root can enter a cycle.
    let mut reached = vec![false; n];
    state.tree.unfold((n > 0).then_some(0), |node| {
        let node = node? as usize;
        reached[node] = true;
        Some((left[node], right[node]))
    });
    match reached.iter().position(|&reached| !reached) {
        Some(node) => Err(Error::new(
            offset_of(text, "left", node),
            format!("node {node} cannot be reached from the root"),
        )),
        None => Ok(()),
    }
}

/// Where entry `index` of the array `key` starts.
fn offset_of(text: &[u8], key: &str, index: usize) -> usize {
    let key = format!("\"{key}\"");
    let start = text.windows(key.len()).position(|window| window == key.as_bytes()).unwrap_or(0);
    let before = (start..text.len()).filter(|&at| text[at] == b'[' || text[at] == b',').nth(index);
    before.map_or(start, |at| skip_blanks(text, at + 1))
}

fn write(tree: &Tree, _: Option<&[u32]>, out: &mut dyn Write) -> Result<(), WriteError> {
    Buffer::with(out, |out| {
        out.list(tree.preorder().map(|node| tree.left(node)), [r#"{"left":["#, ",", "],"])?;
        out.list(tree.preorder().map(|node| tree.right(node)), [r#""right":["#, ",", "]}\n"])
    })
}
