//! The trees of an input that has nothing but trees, blanks and comments.

use std::ops::Range;

use super::empty_lines::EmptyLines;
use super::newick;
use super::newick::{Newick, Parsed};
use super::nexus::Nexus;
use super::state::State;
use crate::format::Format;
use crate::text::{
    Error, Input, Next, check_present, closing_of, comment_end, is_nexus_mark, trim,
};

/// How far a reading got. Each offset is that of the first byte that it still needs.
pub enum Progress {
    /// A tree is in `state.tree`.
    Tree(usize),
    /// The buffer holds no further whole tree.
    Waiting(usize),
}

/// The offset after what may stand before a Newick tree; `None` if the text ends before that is known.
pub type Prefix = fn(&[u8], usize) -> Option<usize>;

#[derive(Clone, Debug, Default)]
pub struct Stream {
    /// The text of the tree last read or tried, as far as it is known.
    pub span: Range<usize>,
    pub empty_lines: EmptyLines,
    /// Whether a Newick tree has started, and what the full parser has read of it.
    is_in_tree: bool,
    part: Option<Newick>,
    /// Whether the last Newick tree took the fast path, so that the next is worth waiting for.
    was_plain: bool,
    nexus: Nexus,
}

impl Stream {
    /// Reads on from `at`. After [`Progress::Waiting`], the next input starts where that says.
    #[inline(always)]
    pub fn next(
        &mut self,
        format: Format,
        prefix: Prefix,
        input: Input,
        at: usize,
        state: &mut State,
    ) -> Result<Progress, Error> {
        let next = match format {
            _ if self.is_in_tree => Next::Content(at),
            Format::Nexus => self.nexus.next_tree(input, at)?,
            Format::Newick => next_newick(prefix, input, at)?,
            _ => return self.lines(format, input, at, state),
        };
        match next {
            Next::Content(start) => self.newick(input, start, state),
            Next::Nothing(consumed) => Ok(Progress::Waiting(consumed)),
        }
    }

    /// Reads a tree that has its lines to itself. In `edges`, an empty line may be one.
    fn lines(
        &mut self,
        format: Format,
        input: Input,
        at: usize,
        state: &mut State,
    ) -> Result<Progress, Error> {
        let (text, is_edges) = (input.text, format == Format::Edges);
        let single = |state| parse_one(format, b"0", state).map(|()| Progress::Tree(at));
        if self.empty_lines.take_single() {
            return single(state);
        }
        let (start, end) = match input.content(at)? {
            Next::Content(start) => (
                start,
                input.line_end(start).and_then(|end| tree_end(format, input, start..end, state)),
            ),
            Next::Nothing(_) if is_edges => (text.len(), input.ended.then_some(text.len())),
            Next::Nothing(consumed) => return Ok(Progress::Waiting(consumed)),
        };
        self.span = trim(text, start..end.unwrap_or(text.len()));
        let Some(end) = end else { return Ok(Progress::Waiting(at)) };
        let tree = Some(&text[self.span.clone()]).filter(|tree| !tree.is_empty());
        if is_edges && self.empty_lines.starts_with_single(&text[at..start], tree, state) {
            self.span = at..at;
            return single(state);
        }
        match tree {
            None => Ok(Progress::Waiting(end)),
            Some([b'"' | b'\'', ..]) if !is_edges => Err(Error::unexpected(text, start, "a tree")),
            Some(tree) => match parse_one(format, tree, state) {
                Ok(()) => Ok(Progress::Tree(end)),
                Err(error) => Err(error.moved(start)),
            },
        }
    }

    /// Newick ignores line ends, and its trees are read piece by piece as they come.
    #[inline(always)]
    fn newick(&mut self, input: Input, start: usize, state: &mut State) -> Result<Progress, Error> {
        (self.span, self.is_in_tree) = (start..input.text.len(), true);
        let plain =
            if self.part.is_none() { newick::plain(input.text, start, state)? } else { None };
        let end = match plain {
            Some(end) => end,
            None if self.was_plain && newick::may_become_plain(input, start) => {
                return Ok(Progress::Waiting(start));
            }
            None => {
                self.was_plain = false;
                let part = self.part.get_or_insert_with(|| Newick::begin(state));
                let end = match part.read(input, start, false, state)? {
                    Parsed::Part(consumed) => return Ok(Progress::Waiting(consumed)),
                    Parsed::Whole(end) => end,
                };
                state.names.translate(|label| self.nexus.full_name(label));
                self.part = None;
                end
            }
        };
        (self.span.end, self.is_in_tree, self.was_plain) = (end, false, plain.is_some());
        Ok(Progress::Tree(end))
    }
}

/// Where the tree ends that starts with this `line`, if that is in the buffer. Programs wrap long lists,
/// and indent nested ones.
#[inline]
pub fn tree_end(format: Format, input: Input, line: Range<usize>, state: &State) -> Option<usize> {
    let (text, Range { start, end }) = (input.text, line);
    if let Some(end_of_lines) = format.description().end_of_lines {
        return end_of_lines(input, start, state);
    }
    let may_continue = match format {
        Format::Parens | Format::Plane if text[start] == b'(' => false,
        Format::Nested | Format::Sage => true,
        _ => closing_of(text[start]).is_some_and(|closing| closing != text[end - 1]),
    };
    if may_continue { input.record_end(start) } else { Some(end) }
}

/// Reads `text`, which has nothing around it, into `state.tree`.
#[inline]
pub fn parse_one(format: Format, text: &[u8], state: &mut State) -> Result<(), Error> {
    check_present(text)?;
    state.names.clear();
    if text == b"-" {
        state.tree.overwrite(0);
        return Ok(());
    }
    format.description().parse.expect("the reader has checked the format")(text, state)
}

/// Skips what may stand between two Newick trees.
#[inline]
fn next_newick(prefix: Prefix, input: Input, mut at: usize) -> Result<Next, Error> {
    loop {
        let start = match input.content(at)? {
            Next::Content(start) => start,
            nothing => return Ok(nothing),
        };
        let after = match input.text[start] {
            b'[' => comment_end(input.text, start),
            b'#' if is_nexus_mark(&input.text[start..input.line_end(start).unwrap_or(start)]) => {
                return Err(Error::new(start, "this starts a file in the format nexus"));
            }
            _ => prefix(input.text, start),
        };
        match after {
            Some(after) if after > start => at = after,
            None if !input.ended => return Ok(Next::Nothing(at)),
            None if input.text[start] == b'[' => {
                return Err(Error::never_closed(input.text, start));
            }
            _ => return Ok(Next::Content(start)),
        }
    }
}
