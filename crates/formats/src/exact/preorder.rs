//! The list of values in preorder, with a null for each empty subtree.

use std::io::Write;

use rantree_core::{Remedy, Tree};

use super::description::{Description, named};
use super::levels::nodes_of;
use super::state::State;
use crate::codes::{BitCode, CodeError};
use crate::printing::{Buffer, WriteError};
use crate::text::{Error, List};

pub const PREORDER: Description = Description {
    parse: Some(parse),
    write: Some(write),
    has_labels: true,
    bytes_per_node: |scale| (2, scale.number + 3),
    ..named("preorder", "values in preorder, with # or null for each empty subtree: 1,2,#,#,3,#,#")
};

/// Among numbers the last null may be left out, as it is in `zaks`. With words, that would let a stray
/// one pass for a node.
fn parse(text: &[u8], state: &mut State) -> Result<(), Error> {
    let list = List::new(text)?;
    let has_words = nodes_of(list, state)?.words;
    let mut missing = 1_usize;
    for (at, &is_node) in state.bits.iter().enumerate() {
        let Some(others) = missing.checked_sub(1) else {
            return Err(
                list.item_error(CodeError::new(at, "the tree is complete before this item"))
            );
        };
        missing = others + 2 * usize::from(is_node);
    }
    if missing > usize::from(!has_words && !state.options.strict) {
        let cause = format!(
            "the list lacks {missing} of its nulls: each empty subtree needs one. \
             If a value such as -1 stands for null, name it with "
        );
        return Err(Error::new(text.len(), cause + &state.options.worded(Remedy::Null)));
    }
    state.bits.truncate(state.bits.len() / 2 * 2);
    state.finish_bits(BitCode::Zaks)?.map_err(|error| list.item_error(error))
}

/// Without `labels`, the nodes are numbered as they are written.
fn write(tree: &Tree, labels: Option<&[i64]>, out: &mut dyn Write) -> Result<(), WriteError> {
    let mut nodes = 0;
    Buffer::with(out, |out| {
        for is_node in tree.to_parens() {
            out.reserve()?;
            if is_node {
                out.number(labels.map_or(nodes + 1, |labels| labels[nodes as usize]));
                nodes += 1;
            }
            out.put(if is_node { "," } else { "#," });
        }
        // A line that starts with # is a comment.
        out.put(if tree.is_empty() { "-\n" } else { "#\n" });
        Ok(())
    })
}
