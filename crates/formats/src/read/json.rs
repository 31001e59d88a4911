//! The flat JSON form: two arrays of child numbers.

use rantree_core::{MAX_NODES, Tree};
use serde::Deserialize;

use super::line::Fault;

#[derive(Deserialize)]
#[serde(expecting = "an object with the arrays \"left\" and \"right\"")]
struct Links {
    left: Vec<Option<u32>>,
    right: Vec<Option<u32>>,
}

/// Reads any numbering whose root is 0, though we write preorder.
pub fn parse(text: &[u8]) -> Result<Tree, Fault> {
    let Links { left, right } = serde_json::from_slice(text).map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&message[..], |(cause, _)| cause);
        Fault::new(error.column().saturating_sub(1).min(text.len()), cause)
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
    let mut tree = Tree::new();
    tree.unfold((n > 0).then_some(0), |node| {
        let node = node? as usize;
        reached[node] = true;
        Some((left[node], right[node]))
    });
    match reached.iter().position(|&reached| !reached) {
        Some(node) => Err(Fault::new(
            offset_of(text, "left", node),
            format!("node {node} cannot be reached from the root"),
        )),
        None => Ok(tree),
    }
}

/// Where entry `index` of the array `key` starts.
fn offset_of(text: &[u8], key: &str, index: usize) -> usize {
    let key = format!("\"{key}\"");
    let start = text.windows(key.len()).position(|window| window == key.as_bytes()).unwrap_or(0);
    let before = (start..text.len()).filter(|&at| text[at] == b'[' || text[at] == b',').nth(index);
    before.map_or(start, |at| super::encoding::skip_spaces(text, at + 1))
}
