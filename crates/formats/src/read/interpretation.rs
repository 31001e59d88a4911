//! How an input was understood.

use rantree_core::Tree;

use crate::format::Format;
use crate::parsing::text::{MAX_SHOWN, excerpt};

/// How a [`Reader`](crate::Reader) has understood its input so far. A program that judges the trees
/// should look at this before it blames their source.
///
/// # Example
/// ```
/// use rantree_formats::{Format, Reader};
///
/// let mut reader = Reader::new(&b"[3, 1, 2, 4]"[..], None)?;
/// reader.next();
/// let interpretation = reader.interpretation();
/// assert_eq!(interpretation.format, Some(Format::LevelOrder));
/// assert!(interpretation.guess.unwrap().contains("permutation"));
/// # Ok::<(), rantree_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interpretation {
    /// As [`Reader::format`](crate::Reader::format) gives it.
    pub format: Option<Format>,
    /// Whether the format was left to be detected.
    pub is_detected: bool,
    /// If so, a clause that shows the first tree's text and what was made of it.
    pub first_tree: Option<String>,
    /// If the text may as well mean other trees: a clause that names the other reading, and how to
    /// choose. It is also one of the reader's notes.
    pub guess: Option<String>,
    /// If the input looks like a tally that was read without its counts: the name or number of their
    /// column, for [`ReadOptions::counts`](crate::ReadOptions::counts). Only the end of the input
    /// settles this.
    pub count_column: Option<String>,
}

/// Says that `text` gave `tree`.
pub fn describe(text: &[u8], format: Format, tree: &Tree) -> String {
    let result = match tree.len() {
        0 => "the empty tree".to_owned(),
        n if format == Format::Parens || 2 * n > MAX_SHOWN => format!("a tree with n = {n}"),
        n => format!("the tree {tree} with n = {n}"),
    };
    format!("the first tree, {}, was read as {format}, which gives {result}", excerpt(text))
}
