//! The flat JSON form: two arrays of child numbers.

use rantree_core::MAX_NODES;
use serde::Deserialize;

use super::workshop::Workshop;
use crate::read::error::Fault;
use crate::read::text::skip_blanks;

/// The most that an entry of either array takes, with its share of the tree.
const ENTRY_BYTES: usize = 32;

#[derive(Deserialize)]
#[serde(expecting = "an object with the arrays \"left\" and \"right\"")]
struct Links {
    left: Vec<Option<u32>>,
    right: Vec<Option<u32>>,
}

/// Reads any numbering whose root is 0, though we write preorder.
pub fn parse(text: &[u8], shop: &mut Workshop) -> Result<(), Fault> {
    if !text.starts_with(b"{") {
        return Err(Fault::unexpected(text, 0, "{"));
    }
    shop.memory.claim(memchr::memchr_iter(b',', text).count(), ENTRY_BYTES)?;
    let Links { left, right } = serde_json::from_slice(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&message[..], |(cause, _)| cause);
        let lines =
            text.split_inclusive(|&byte| byte == b'\n').take(error.line().saturating_sub(1));
        let offset = lines.map(<[u8]>::len).sum::<usize>() + error.column().saturating_sub(1);
        Fault::new(offset.min(text.len()), cause)
    })?;
    let n = left.len();
    if right.len() != n || n > MAX_NODES {
        let cause = format!(
            "\"left\" has {n} entries and \"right\" {}; both need one for each node",
            right.len()
        );
        return Err(Fault::new(offset_of(text, "right", 0), cause));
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
                Some(seen) => {
                    *seen = true;
                    continue;
                }
            };
            return Err(Fault::new(offset_of(text, side, node), cause));
        }
    }

    // With one parent each and none for the root, no walk from the root can go round in a circle.
    let mut reached = vec![false; n];
    shop.tree.unfold((n > 0).then_some(0), |node| {
        let node = node? as usize;
        reached[node] = true;
        Some((left[node], right[node]))
    });
    match reached.iter().position(|&reached| !reached) {
        Some(node) => Err(Fault::new(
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
