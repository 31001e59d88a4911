//! Deciding from the first tree alone, so that a pipe need not be waited for.

use super::candidates::Candidate;
use super::evidence::Evidence;
use super::trial::Trial;
use crate::containers::is_title;
use crate::exact::{State, stated_size};
use crate::format::Format;
use crate::parser::{Buffers, Parser, SAMPLE_BYTES};
use crate::text::{Error, Input, is_quote, skip};

/// A Newick tree that is still open after this many bytes is not waited for.
pub const MAX_FIRST_TREE_BYTES: usize = 1 << 28;

/// The formats that one tree can show beyond doubt.
const UNMISTAKABLE: [Format; 7] = [
    Format::Parens,
    Format::Newick,
    Format::Sage,
    Format::Json,
    Format::Children,
    Format::LevelOrder,
    Format::Nested,
];

/// The trial of an unmistakable tree at `start`, in no container. It may not have reached its end.
pub fn first_tree(
    input: Input,
    start: usize,
    buffers: &mut Buffers,
) -> Result<Option<(Trial, Parser)>, Error> {
    let (text, named) = (input.text, buffers.state.options.format);
    let line = input.line_end(start).map(|end| &text[start..end]);
    let has_title = is_quote(text[start]) || line.is_some_and(is_title);
    let sample = Input { text: &text[..text.len().min(SAMPLE_BYTES)], ended: false };
    let is_long =
        || text.len() >= SAMPLE_BYTES && start < SAMPLE_BYTES && sample.record_end(start).is_none();
    for &format in named.as_ref().map_or(&UNMISTAKABLE[..], std::slice::from_ref) {
        let is_worth_trying = match format {
            Format::Children => line.and_then(stated_size).is_some_and(|n| n > 2),
            _ if has_title => false,
            // What a short term means may show only in the terms after it.
            Format::Nested => is_long(),
            _ if named.is_some() => true,
            Format::Newick => {
                text.len() >= MAX_FIRST_TREE_BYTES || memchr::memchr(b';', text).is_some()
            }
            Format::Sage | Format::LevelOrder => text[start] == b'[' || !is_long(),
            _ => true,
        };
        if is_worth_trying {
            let (trial, parser) =
                Trial::run(Candidate::bare(format), input, |trees, _| trees == 1, buffers)?;
            if trial.error.is_none() && is_unmistakable(&trial, input, &buffers.state) {
                return Ok(Some((trial, parser)));
            }
        }
    }
    Ok(None)
}

fn is_unmistakable(trial: &Trial, Input { text, ended }: Input, state: &State) -> bool {
    let format = trial.candidate.format;
    if trial.trees.is_empty() {
        let is_huge = format == Format::Newick && text.len() >= MAX_FIRST_TREE_BYTES;
        return trial.resembles && (is_huge || format == Format::Children);
    }
    // Anything but another tree after it may make this a table's row.
    let next = text.get(skip(text, trial.end, |byte| b" \t".contains(&byte)));
    next.map_or(ended, |next| b"\n\r([".contains(next))
        && match (format, state.options.format) {
            (Format::Children, _) | (_, Some(Format::Newick | Format::Json)) => true,
            (Format::Nested, _) => trial.largest > 2 && trial.evidence == Evidence::Plain,
            // A list of strings may be a list of trees.
            (_, Some(_)) => memchr::memchr2(b'"', b'\'', &text[..trial.end]).is_none(),
            // A list with all its nulls may be `preorder`.
            (Format::LevelOrder, _) if state.bits.len() >= 2 * trial.largest => false,
            _ => trial.evidence == Evidence::Sure,
        }
}
