//! A format in a container: from the buffered input to its next tree.

use std::ops::Range;

use super::container::{Container, Extracted, unescape, unquote};
use super::detect::SAMPLE_BYTES;
use super::empty_lines::EmptyLines;
use super::row_labels::RowLabels;
use crate::format::Format;
use crate::formats::newick::{self, Newick, Parsed};
use crate::formats::nexus::Nexus;
use crate::parsing::text::{
    Input, Next, STRAY_WORD, after_caption, check_present, comment_end, is_nexus_mark, is_opener,
    trim,
};
use crate::parsing::{Error, State};

/// How far a parser got. Each offset is that of the first byte that it still needs.
pub enum Progress {
    /// A tree is in `state.tree`.
    Tree(usize),
    /// The buffer holds no further whole tree.
    Waiting(usize),
}

/// Reads the text of one tree, with nothing around it.
type ParseAs = fn(Format, &[u8], &mut State) -> Result<(), Error>;

/// The position in a stream of Newick trees.
#[derive(Clone, Debug)]
enum Stream {
    Between,
    AtTree,
    Inside(Newick),
}

#[derive(Clone, Debug)]
pub struct Parser {
    pub format: Format,
    pub container: Container,
    /// The text of the tree last read or tried, as far as it is known.
    pub span: Range<usize>,
    /// Where its row or line starts.
    pub row: usize,
    /// What that text stands for, if it is a string with escapes.
    unescaped: Option<Vec<u8>>,
    /// Whether a list has had brackets, and whether one has been a bare word.
    has_brackets: bool,
    has_word: bool,
    row_labels: RowLabels,
    /// Whether the terms at the start of the input have been looked over.
    has_surveyed: bool,
    empty_lines: EmptyLines,
    newick: Stream,
    /// Whether the last Newick tree took the fast path, so that the next is worth waiting for.
    was_plain: bool,
    nexus: Nexus,
}

impl Parser {
    pub fn new(format: Format, container: Container) -> Self {
        Self {
            format,
            container,
            span: 0..0,
            row: 0,
            unescaped: None,
            has_brackets: false,
            has_word: false,
            row_labels: RowLabels::default(),
            has_surveyed: false,
            empty_lines: EmptyLines::default(),
            newick: Stream::Between,
            was_plain: false,
            nexus: Nexus::default(),
        }
    }

    /// The text of the tree last read or tried in `input`.
    pub fn text<'a>(&'a self, input: Input<'a>) -> &'a [u8] {
        self.unescaped.as_deref().map_or(&input.text[self.span.clone()], <[u8]>::trim_ascii)
    }

    /// Reads on from `at`. After [`Progress::Waiting`], the next input starts where that says.
    #[inline]
    pub fn next(&mut self, input: Input, at: usize, state: &mut State) -> Result<Progress, Error> {
        (self.span, self.unescaped) = (at..at, None);
        match (self.format, self.container) {
            (Format::Newick | Format::Nexus, Container::Bare) => self.stream(input, at, state),
            (Format::Edges, Container::Bare) => self.edges(input, at, state),
            (Format::Nested, _) => self
                .survey(input, at, state)
                .and_then(|()| self.extract(input, at, state, parse_bare)),
            _ => self.extract(input, at, state, parse_bare),
        }
        .map_err(|error| error.read_as(self.format))
    }

    /// If the trees so far may have been meant otherwise in the same format: how.
    #[inline]
    pub fn guess(&self, state: &State) -> Option<String> {
        match (self.format, state.options.format) {
            (Format::Nested, None) => state
                .terms
                .guess()
                .map(|guess| format!("{guess}. If the reading is right, pass --from nested")),
            _ => self.empty_lines.guess.or(self.row_labels.guess).map(str::to_owned),
        }
    }

    /// Before the first term is read, parses those after it in a sample, which may show what it means.
    fn survey(&mut self, input: Input, at: usize, state: &mut State) -> Result<(), Error> {
        if std::mem::replace(&mut self.has_surveyed, !state.options.interactive) {
            return Ok(());
        }
        state.terms.forget();
        // A typed term stands alone.
        if state.options.interactive {
            return Ok(());
        }
        let end = input.text.len().min(SAMPLE_BYTES.max(at));
        let sample =
            Input { text: &input.text[..end], ended: input.ended && end == input.text.len() };
        let (mut scout, mut end) = (self.clone(), at);
        let mut parse: ParseAs = |_, _, _| Ok(());
        for _ in 0..state.options.expected_trees.unwrap_or(u64::MAX) {
            match scout.extract(sample, end, state, parse) {
                Ok(Progress::Tree(next)) => end = next,
                Err(error) if error.is_memory() => return Err(error),
                // The reading will come to it.
                _ => break,
            }
            parse = |_, text, state| state.terms.parse(text, &mut state.memory);
        }
        Ok(())
    }

    /// In `edges`, an empty line may be a tree.
    fn edges(&mut self, input: Input, at: usize, state: &mut State) -> Result<Progress, Error> {
        if !self.empty_lines.take_single() {
            let next = match input.content(at)? {
                Next::Content(start) => {
                    match self.container.extract(self.format, input, start, state)? {
                        Some(Extracted { tree, .. }) => tree,
                        None => return Ok(Progress::Waiting(at)),
                    }
                }
                Next::Nothing(_) if input.ended => None,
                Next::Nothing(_) => return Ok(Progress::Waiting(at)),
            };
            let gap = &input.text[at..next.as_ref().map_or(input.text.len(), |tree| tree.start)];
            if !self.empty_lines.starts_with_single(
                gap,
                next.map(|tree| &input.text[tree]),
                state.edge_columns,
            ) {
                return self.extract(input, at, state, parse_bare);
            }
        }
        parse_bare(self.format, b"0", state).map(|()| Progress::Tree(at))
    }

    /// Newick ignores line ends, and its trees are read piece by piece as they come.
    fn stream(&mut self, input: Input, at: usize, state: &mut State) -> Result<Progress, Error> {
        let next = match self.format {
            _ if !matches!(self.newick, Stream::Between) => Next::Content(at),
            Format::Nexus => self.nexus.next_tree(input, at)?,
            _ => next_newick(input, at)?,
        };
        let start = match next {
            Next::Content(start) => start,
            Next::Nothing(consumed) => return Ok(Progress::Waiting(consumed)),
        };
        self.span = start..input.text.len();
        let mut tree = match std::mem::replace(&mut self.newick, Stream::Between) {
            Stream::Inside(tree) => tree,
            _ if self.was_plain && newick::may_become_plain(input, start) => {
                self.newick = Stream::AtTree;
                return Ok(Progress::Waiting(start));
            }
            _ => {
                let end = newick::plain(input.text, start, state)?;
                self.was_plain = end.is_some();
                if let Some(end) = end {
                    self.span.end = end;
                    return Ok(Progress::Tree(end));
                }
                Newick::begin(state)
            }
        };
        match tree.feed(input, start, state)? {
            Parsed::Part(consumed) => {
                self.newick = Stream::Inside(tree);
                Ok(Progress::Waiting(consumed))
            }
            Parsed::Whole(end) => {
                state.names.translate(&self.nexus.translation);
                self.span.end = end;
                Ok(Progress::Tree(end))
            }
        }
    }

    #[inline]
    fn extract(
        &mut self,
        input: Input,
        mut at: usize,
        state: &mut State,
        parse: ParseAs,
    ) -> Result<Progress, Error> {
        loop {
            let start = match input.content(at)? {
                Next::Content(start) => start,
                Next::Nothing(consumed) => return Ok(Progress::Waiting(consumed)),
            };
            self.row = start;
            match self.container.extract(self.format, input, start, state)? {
                Some(Extracted { tree: Some(tree), end }) => {
                    self.parse(input.text, tree, state, parse)?;
                    return self.check_like_others(input, state).map(|()| Progress::Tree(end));
                }
                Some(Extracted { tree: None, end }) => at = end,
                None => {
                    if self.container == Container::Bare {
                        self.span = start..input.text.len();
                    }
                    return Ok(Progress::Waiting(at));
                }
            }
        }
    }

    /// Some lists take any word for a node. A line such as `Done` among lists in brackets is not one.
    fn check_like_others(&mut self, input: Input, state: &State) -> Result<(), Error> {
        if !matches!(self.format, Format::LevelOrder | Format::Heap) {
            return Ok(());
        }
        let first = self.text(input).first().copied().unwrap_or_default();
        let is_word = first.is_ascii_alphabetic();
        if self.has_brackets && is_word || self.has_word && is_opener(first) {
            return Err(Error::new(self.span.start, STRAY_WORD));
        }
        if self.container == Container::Bare {
            self.row_labels.observe(&input.text[self.span.clone()]);
        }
        self.has_brackets |= is_opener(first);
        self.has_word |= is_word && state.tree.len() == 1;
        Ok(())
    }

    /// Reads the tree in `part`, which may be a string.
    #[inline]
    fn parse(
        &mut self,
        text: &[u8],
        part: Range<usize>,
        state: &mut State,
        parse: ParseAs,
    ) -> Result<(), Error> {
        // Among bare terms, a string is a leaf.
        let may_be_quoted = (self.format, self.container) != (Format::Nested, Container::Bare);
        let string = unquote(text, part.clone()).filter(|_| may_be_quoted);
        self.span = string.clone().unwrap_or(part.clone());
        let (start, tree) = (self.span.start, &text[self.span.clone()]);
        let quote = string.map(|_| text[part.start]);
        let Some(quote) = quote.filter(|&quote| memchr::memchr2(quote, b'\\', tree).is_some())
        else {
            return parse(self.format, tree, state).map_err(|error| error.moved(start));
        };
        let is_cell = matches!(self.container, Container::Column { .. });
        state.memory.check(tree.len(), 1)?;
        let plain = self.unescaped.insert(Vec::with_capacity(tree.len()));
        plain.extend(unescape(tree, quote, is_cell).map(|(_, byte)| byte));
        let inside = trim(plain, 0..plain.len());
        parse(self.format, &plain[inside.clone()], state).map_err(|error| {
            let source = unescape(tree, quote, is_cell).nth(inside.start + error.offset);
            Error { offset: start + source.map_or(tree.len(), |(offset, _)| offset), ..error }
        })
    }
}

/// Reads `text`, which has nothing around it, into `state.tree`.
#[inline]
fn parse_bare(format: Format, text: &[u8], state: &mut State) -> Result<(), Error> {
    check_present(text)?;
    state.names.clear();
    if text == b"-" {
        state.tree.overwrite(0);
        return Ok(());
    }
    format.description().parse.expect("the reader has checked the format")(text, state)
}

/// Skips what may stand between two Newick trees.
fn next_newick(input: Input, mut at: usize) -> Result<Next, Error> {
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
            _ => after_caption(input.text, start),
        };
        match after {
            Some(after) if after > start => at = after,
            None if !input.ended => return Ok(Next::Nothing(at)),
            None if input.text[start] == b'[' => {
                return Err(Error::new(start, "this [ is never closed"));
            }
            _ => return Ok(Next::Content(start)),
        }
    }
}
