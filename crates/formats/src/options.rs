//! A reader's options.

use rantree_core::Remedy;

use crate::format::Format;

/// What a [`Reader`](crate::Reader) cannot learn from the content.
///
/// # Example
/// ```
/// use rantree_formats::{ReadOptions, Reader};
///
/// let mut reader = Reader::with_options(&b"[7, -1, 8]"[..], ReadOptions::new().null("-1"))?;
/// assert_eq!(reader.next().unwrap()?.to_string(), "()()");
/// # Ok::<(), rantree_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) strict: bool,
    pub(crate) drop_leaves: bool,
    pub(crate) nulls: Vec<String>,
    pub(crate) unrooted: bool,
    pub(crate) interactive: bool,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) tip_names: bool,
    pub(crate) counts: Option<String>,
    pub(crate) expected_trees: Option<u64>,
    wording: Option<fn(&Remedy) -> String>,
}

impl ReadOptions {
    /// The options with which everything is detected from the content.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the format, or with `None` has it detected.
    pub fn format(self, format: Option<Format>) -> Self {
        Self { format, ..self }
    }

    /// Says that the input is exactly in the named format, with no titles, captions, quotes or
    /// tables. Nothing is detected and nothing is guessed.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Says that the input has full trees whose leaves are written as nodes. The reader then gives
    /// their inner nodes, as [`drop_leaves`](crate::drop_leaves) does, and refuses any other tree.
    pub fn drop_leaves(self, drop_leaves: bool) -> Self {
        Self { drop_leaves, ..self }
    }

    /// Adds a word that stands for an empty subtree in lists of values and in tables of nodes.
    pub fn null(mut self, word: impl Into<String>) -> Self {
        self.nulls.push(word.into());
        self
    }

    /// Lets the root of a Newick or NEXUS tree have three children. `(a,b,c)` is then read as
    /// `((a,b),c)`, which is the same tree once the root is forgotten.
    pub fn unrooted(self, unrooted: bool) -> Self {
        Self { unrooted, ..self }
    }

    /// Keeps the names of each tree's tips, for [`Reader::tip_names`](crate::Reader::tip_names).
    pub fn tip_names(self, tip_names: bool) -> Self {
        Self { tip_names, ..self }
    }

    /// Says that the input is a tally: a table in which `column` gives how often each tree occurred,
    /// for [`Reader::tree_count`](crate::Reader::tree_count). It is a name in the header, or a number from 1.
    /// Rows with a count of 0 are skipped.
    pub fn counts(self, column: impl Into<String>) -> Self {
        Self { counts: Some(column.into()), ..self }
    }

    /// Says how many trees a program was asked for. After that many, text that is no tree, such as
    /// `Done in 0.5 s`, ends the input. Further trees are still read, and fewer are no error.
    pub fn expected_trees(self, trees: u64) -> Self {
        Self { expected_trees: Some(trees), ..self }
    }

    /// Says that someone types the input, so that the format is detected from the first tree alone.
    /// Otherwise an ambiguous first tree makes the reader wait for more.
    pub fn interactive(self, interactive: bool) -> Self {
        Self { interactive, ..self }
    }

    /// Refuses a tree that takes more than about this many bytes to read. Memory that the
    /// allocator denies gives the same error, with or without a limit.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Has notes and errors name each remedy in the caller's own words, such as a program's flags.
    pub fn wording(self, wording: fn(&Remedy) -> String) -> Self {
        Self { wording: Some(wording), ..self }
    }

    pub(crate) fn worded(&self, remedy: Remedy) -> String {
        self.wording.unwrap_or(Remedy::to_string)(&remedy)
    }

    /// How the caller names `format`.
    pub(crate) fn naming(&self, format: Format) -> String {
        self.worded(Remedy::Format(Some(format.name())))
    }

    /// Whether `word` was named as a null.
    #[inline]
    pub(crate) fn is_null(&self, word: &[u8]) -> bool {
        self.nulls.iter().any(|null| null.as_bytes() == word)
    }
}
