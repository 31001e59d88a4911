//! How an input was understood.

use rantree_core::Tree;
use rantree_core::traverse::Step;

use crate::containers::Container;
use crate::format::Format;
use crate::parser::Parser;
use crate::text::{Input, MAX_SHOWN, excerpt, is_number};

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
    /// If so, or if the trees are terms: a clause that shows the first tree's text and what was made of it.
    pub first_tree: Option<String>,
    /// If the text may as well mean other trees: a clause that names the other reading, and how to
    /// choose. It is also one of the reader's notes.
    pub guess: Option<String>,
    /// Whether [`ReadOptions::drop_leaves`](crate::ReadOptions::drop_leaves) was set.
    pub drops_leaves: bool,
    /// If the input looks like a tally that was read without its counts: the name or number of their
    /// column, for [`ReadOptions::counts`](crate::ReadOptions::counts). Only the end of the input
    /// settles this.
    pub count_column: Option<String>,
    /// The same on weaker signs: any column of whole numbers beside trees that all differ. It is worth
    /// a mention if the trees are too few to test.
    pub possible_count_column: Option<String>,
}

/// Says that `text` gave `tree`.
pub fn describe(text: &[u8], format: Format, tree: &Tree) -> String {
    let result = match tree.len() {
        0 => "the empty tree".to_owned(),
        n if format == Format::Parens => format!("a tree with n = {n}"),
        n => format!("the tree {} with n = {n}", start_of(tree)),
    };
    format!("the first tree, {}, was read as {format}, which gives {result}", excerpt(text))
}

/// The start of a tree's word of parentheses.
fn start_of(tree: &Tree) -> String {
    let symbols = tree.walk().filter_map(|step| match step {
        Step::Enter(_) => Some(b'('),
        Step::Empty => Some(b')'),
        Step::Between(_) | Step::Leave(_) => None,
    });
    excerpt(&Vec::from_iter(symbols.take((2 * tree.len()).min(MAX_SHOWN + 1))))
}

pub const ALL_TINY: &str = "every tree was read as empty or as one node, although the lines are long, so \
    most of their text was taken for data; if it holds more nodes, print each subtree inside its parent";

/// Whether the `tree` that `parser` has read up to `end` came from more text than one node usually
/// takes: over [`MAX_SHOWN`] characters, or over five numbers.
pub fn is_long(parser: &Parser, input: Input, end: usize, tree: &Tree) -> bool {
    let text = match (parser.format, parser.container) {
        // Two tips may have any names and comments.
        (Format::Newick | Format::Nexus, _) if !tree.is_empty() => return false,
        (_, Container::Column { has_header: false, .. }) => &input.text[parser.row..end],
        _ => parser.text(input),
    };
    let words = text.split(|byte| b" \t\n,;:=([{".contains(byte));
    text.iter().filter(|byte| !byte.is_ascii_whitespace()).nth(MAX_SHOWN).is_some()
        || words.filter(|word| is_number(word)).count() > 5
}
