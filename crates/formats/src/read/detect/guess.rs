//! What to say where the chosen reading is not the only one: the other, and how to choose.

use super::candidates::{Candidate, first_lines};
use super::choice::FEW;
use super::trial::Trial;
use crate::description::Evidence;
use crate::format::{Format, listed};
use crate::formats::edges::{NO_SIDES, lack_sides};
use crate::parsing::text::{Input, lines};
use crate::read::container::{Container, cells};

pub const ONE_TERM: &str = "read as an array of two trees, but it may be one node with two subtrees; \
    if the reading is right, pass --from nested";
const COUNT: &str = "the number on the first line was read as a tree, but may be a count. If it is, \
    delete it. If not, write None for an empty tree, or [5] for a list of one value";

/// Whether the first lines, after any header, look like edges with no sides.
pub fn may_be_edges(input: Input) -> bool {
    (0..2).any(|titles| lack_sides(first_lines(input).skip(titles).map(|line| &input.text[line])))
}

/// What else the rows may be, in a format that takes any values.
pub fn of_rows(taken: &Trial, input: Input, named: Option<Format>) -> Option<String> {
    use Format::{Heap, LevelOrder, Nested};
    let Candidate { format, container, start, .. } = taken.candidate;
    let first = input.text[lines(input, start).next()?].trim_ascii_end();
    let doubt = match (format, container) {
        (LevelOrder | Heap | Nested, Container::Bare)
            if taken.has_odd_first() && first != b"0" && first.iter().all(u8::is_ascii_digit) =>
        {
            return Some(COUNT.to_owned());
        }
        _ if named.is_some() => return None,
        (LevelOrder | Nested, Container::Bare)
            if taken.largest <= 1 + usize::from(taken.lacks_nulls) && may_be_edges(input) =>
        {
            format!("each line was read as a tree, but may be an edge. If so, note that {NO_SIDES}")
        }
        (LevelOrder | Nested, Container::Column { separator: b' ', index, .. })
            if taken.trees.len() == 1
                && cells(first, 0..first.len(), b' ')
                    .enumerate()
                    .any(|(at, cell)| at != index && first[cell].contains(&b'(')) =>
        {
            "the tree was taken from one part of the line, but the whole line may be a term"
                .to_owned()
        }
        _ => return None,
    };
    Some(format!("{doubt}. If the reading is right, pass --from {format}"))
}

pub fn also_fits(taken: &Trial, others: &[&Trial]) -> Option<String> {
    let (format, first) = (taken.candidate.format, others.first()?.candidate.format);
    let names = listed(others.iter().map(|other| other.candidate.format));
    let other = if others.len() > 1 { "the one that is meant" } else { first.name() };
    Some(format!(
        "read as {format}, but it also fits {names}; pass --from {format} or --from {other}"
    ))
}

/// What else `level-order` lists may be, given the `others` that fit.
pub fn of_level_order(taken: &Trial, others: &[&Trial], text: &[u8]) -> Option<String> {
    let is_rival = |other: &&Trial| {
        taken.evidence < Evidence::Sure || other.candidate.format == Format::Preorder
    };
    let rivals = also_fits(taken, &Vec::from_iter(others.iter().copied().filter(is_rival)));
    let is_odd = taken.trees.len() > FEW
        || memchr::memmem::find(text, b"-1").is_some()
        || rivals.is_none()
            && taken.largest > 1
            && (taken.has_words || taken.evidence == Evidence::Doubtful);
    if !(taken.lacks_nulls && (taken.largest > 3 || is_odd && !taken.is_as_written)) {
        return rivals;
    }
    let complete = "a list with no nulls is always the complete tree of its length";
    let null = "if a value such as -1 or x stands for null, name it with --null";
    Some(match rivals {
        Some(rivals) => format!("{rivals}. As level-order, {complete}; {null}"),
        None => format!(
            "read as level-order, where {complete}; if that is meant, pass --from level-order; {null}; \
             and print tokens or a code of your own as nested terms, such as add(x, mul(x, y))"
        ),
    })
}
