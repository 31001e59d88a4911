//! A format in a container: from the buffered input to its next tree.

use std::ops::Range;

use super::container::{Container, Extracted, unescape, unquote};
use crate::format::Format;
use crate::formats::newick::{self, Newick, Parsed};
use crate::formats::nexus::Nexus;
use crate::parsing::text::{
    Input, Next, after_caption, check_present, comment_end, is_nexus_mark, is_opener, trim,
};
use crate::parsing::{Error, State};

/// How far a parser got. Each offset is that of the first byte that it still needs.
pub enum Progress {
    /// A tree is in `state.tree`.
    Tree(usize),
    /// The buffer holds no further whole tree.
    Waiting(usize),
}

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
    /// Whether a tree has had brackets, and whether a nested term has had a name as a leaf.
    has_brackets: bool,
    has_names: bool,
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
            has_names: false,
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
    pub fn next(&mut self, input: Input, at: usize, state: &mut State) -> Result<Progress, Error> {
        (self.span, self.unescaped) = (at..at, None);
        match (self.format, self.container) {
            (Format::Newick | Format::Nexus, Container::Bare) => self.stream(input, at, state),
            _ => self.extract(input, at, state),
        }
        .map_err(|error| error.read_as(self.format))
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

    fn extract(
        &mut self,
        input: Input,
        mut at: usize,
        state: &mut State,
    ) -> Result<Progress, Error> {
        loop {
            let start = match input.content(at)? {
                Next::Content(start) => start,
                Next::Nothing(consumed) => return Ok(Progress::Waiting(consumed)),
            };
            self.row = start;
            match self.container.extract(self.format, input, start)? {
                Some(Extracted { tree: Some(tree), end }) => {
                    self.parse(input.text, tree, state)?;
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

    /// Some formats take any word for a tree. A line such as `Done` after their trees is not one.
    fn check_like_others(&mut self, input: Input, state: &State) -> Result<(), Error> {
        let text = self.text(input);
        let (has_brackets, is_word) = match self.format {
            Format::LevelOrder | Format::Heap => (
                text.first().copied().is_some_and(is_opener),
                text.first().is_some_and(u8::is_ascii_alphabetic),
            ),
            Format::Nested if text != b"-" => {
                (!state.tree.is_empty(), state.has_names && !self.has_names)
            }
            _ => return Ok(()),
        };
        if self.has_brackets && !has_brackets && is_word {
            return Err(Error::new(self.span.start, "a word, where the other lines have trees"));
        }
        self.has_brackets |= has_brackets;
        self.has_names |= state.has_names;
        Ok(())
    }

    /// Reads the tree in `part`, which may be a string.
    fn parse(&mut self, text: &[u8], part: Range<usize>, state: &mut State) -> Result<(), Error> {
        // Among bare terms, a string is a leaf.
        let may_be_quoted = (self.format, self.container) != (Format::Nested, Container::Bare);
        let string = unquote(text, part.clone()).filter(|_| may_be_quoted);
        self.span = string.clone().unwrap_or(part.clone());
        let (start, tree) = (self.span.start, &text[self.span.clone()]);
        let quote = string.map(|_| text[part.start]);
        let Some(quote) = quote.filter(|&quote| memchr::memchr2(quote, b'\\', tree).is_some())
        else {
            return parse_bare(self.format, tree, state).map_err(|error| error.moved(start));
        };
        state.memory.check(tree.len(), 1)?;
        let plain = self.unescaped.insert(Vec::with_capacity(tree.len()));
        plain.extend(unescape(tree, quote).map(|(_, byte)| byte));
        let inside = trim(plain, 0..plain.len());
        parse_bare(self.format, &plain[inside.clone()], state).map_err(|error| {
            let source = unescape(tree, quote).nth(inside.start + error.offset);
            Error { offset: start + source.map_or(tree.len(), |(offset, _)| offset), ..error }
        })
    }
}

/// Reads `text`, which has nothing around it, into `state.tree`.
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
