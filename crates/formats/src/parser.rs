//! A format in a container: from the buffered input to its next tree.

use std::ops::Range;

use crate::containers::{Container, Extracted, RowLabels, after_caption, unescape, unquote};
use crate::exact::{Progress, State, Stream, parse_one};
use crate::format::Format;
use crate::options::ReadOptions;
use crate::terms::TermReader;
use crate::text::{
    Error, Input, Next, STRAY_WORD, check_present, is_opening, is_quote, quote_end, trim,
};

/// Detection and the rules for terms look at this many bytes, unless the input ends.
pub const SAMPLE_BYTES: usize = 1 << 16;

/// What all parsers of one input share.
pub struct Buffers {
    pub state: State,
    pub terms: TermReader,
}

/// Reads the text of one tree, with nothing around it.
type ParseAs = fn(Format, &[u8], &mut Buffers) -> Result<(), Error>;

#[derive(Clone, Debug)]
pub struct Parser {
    pub format: Format,
    pub container: Container,
    /// The titles that were skipped. If one comes again, it is still no tree.
    pub titles: Vec<Vec<u8>>,
    /// It also holds the span of the tree last read or tried.
    pub stream: Stream,
    /// Where that tree's row or line starts.
    pub row: usize,
    /// What its text stands for, if it is a string with escapes.
    unescaped: Option<Vec<u8>>,
    /// Whether a list has had brackets, and whether one has been a bare word.
    has_brackets: bool,
    has_word: bool,
    row_labels: RowLabels,
    /// Whether the terms at the start of the input have been looked over.
    has_surveyed: bool,
}

/// Ends a guess with the way to confirm it.
pub fn unless_named(guess: &str, format: Format, options: &ReadOptions) -> String {
    format!("{guess}. If the reading is right, pass {}", options.naming(format))
}

impl Parser {
    pub fn new(format: Format, container: Container) -> Self {
        Self {
            format,
            container,
            titles: Vec::new(),
            stream: Stream::default(),
            row: 0,
            unescaped: None,
            has_brackets: false,
            has_word: false,
            row_labels: RowLabels::default(),
            has_surveyed: false,
        }
    }

    /// The text of the tree last read or tried in `input`.
    pub fn text<'a>(&'a self, input: Input<'a>) -> &'a [u8] {
        self.unescaped.as_deref().map_or(&input.text[self.stream.span.clone()], <[u8]>::trim_ascii)
    }

    /// Reads on from `at`. After [`Progress::Waiting`], the next input starts where that says.
    #[inline(always)]
    pub fn next(
        &mut self,
        input: Input,
        at: usize,
        buffers: &mut Buffers,
    ) -> Result<Progress, Error> {
        let (format, state) = (self.format, &mut buffers.state);
        (self.stream.span, self.unescaped) = (at..at, None);
        match (format, self.container) {
            _ if state.options.strict => {
                self.stream.next(format, |_, at| Some(at), input, at, state)
            }
            (Format::Newick | Format::Nexus | Format::Edges, Container::Bare) => {
                self.stream.next(format, after_caption, input, at, state)
            }
            (Format::Nested, _) => self
                .survey(input, at, buffers)
                .and_then(|()| self.extract(input, at, buffers, parse_term)),
            _ => self.extract(input, at, buffers, |format, text, it| {
                parse_one(format, text, &mut it.state)
            }),
        }
        .map_err(|mut error| {
            error.cause.iter_mut().for_each(|cause| *cause += &format!(" (read as {format})"));
            error
        })
    }

    /// If the trees so far may have been meant otherwise in the same format: how.
    #[inline]
    pub fn guess(&self, Buffers { state, terms }: &Buffers) -> Option<String> {
        match (self.format, state.options.format) {
            (Format::Nested, None) => {
                Some(unless_named(terms.guess()?, self.format, &state.options))
            }
            _ => self.stream.empty_lines.guess.or(self.row_labels.guess).map(String::from),
        }
    }

    /// Before the first term is read, parses those after it in a sample, which may show what it means.
    fn survey(&mut self, input: Input, at: usize, buffers: &mut Buffers) -> Result<(), Error> {
        let ReadOptions { interactive, expected_trees, .. } = buffers.state.options;
        if std::mem::replace(&mut self.has_surveyed, !interactive) {
            return Ok(());
        }
        buffers.terms.forget();
        // A typed term stands alone.
        if interactive {
            return Ok(());
        }
        let end = input.text.len().min(SAMPLE_BYTES.max(at));
        let sample =
            Input { text: &input.text[..end], ended: input.ended && end == input.text.len() };
        let (mut scout, mut end) = (Self::new(self.format, self.container), at);
        let mut parse: ParseAs = |_, _, _| Ok(());
        for _ in 0..expected_trees.unwrap_or(u64::MAX) {
            match scout.extract(sample, end, buffers, parse) {
                Ok(Progress::Tree(next)) => end = next,
                Err(error) if error.is_memory() => return Err(error),
                // The reading will come to it.
                _ => break,
            }
            parse = |_, text, buffers| buffers.terms.learn(text, &mut buffers.state.memory);
        }
        Ok(())
    }

    #[inline]
    fn extract(
        &mut self,
        input: Input,
        mut at: usize,
        buffers: &mut Buffers,
        parse: ParseAs,
    ) -> Result<Progress, Error> {
        loop {
            self.row = match input.content(at)? {
                Next::Content(start) => start,
                Next::Nothing(consumed) => return Ok(Progress::Waiting(consumed)),
            };
            match self.container.extract(self.format, input, self.row, &buffers.state)? {
                Some(Extracted { tree: Some(tree), end }) => {
                    let row = &input.text[self.row..end];
                    if self.titles.iter().any(|title| title == row) {
                        return Err(Error::new(self.row, "the title comes again; remove it here"));
                    }
                    self.parse(input.text, tree, buffers, parse)?;
                    return self
                        .check_like_others(input, &buffers.state)
                        .map(|()| Progress::Tree(end));
                }
                Some(Extracted { tree: None, end }) => at = end,
                None => {
                    if self.container == Container::Bare {
                        self.stream.span = self.row..input.text.len();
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
        let is_word = first.is_ascii_alphabetic() && !state.tree.is_empty();
        if self.has_brackets && is_word || self.has_word && is_opening(first) {
            return Err(Error::new(self.stream.span.start, STRAY_WORD));
        }
        if self.container == Container::Bare {
            self.row_labels.observe(&input.text[self.stream.span.clone()]);
        }
        self.has_brackets |= is_opening(first);
        self.has_word |= is_word && state.tree.len() == 1;
        Ok(())
    }

    /// Reads the tree in `part`, which may be a string.
    #[inline]
    fn parse(
        &mut self,
        text: &[u8],
        part: Range<usize>,
        buffers: &mut Buffers,
        parse: ParseAs,
    ) -> Result<(), Error> {
        // Among bare terms, a string is a leaf.
        let may_be_quoted = (self.format, self.container) != (Format::Nested, Container::Bare);
        let string = unquote(text, part.clone()).filter(|_| may_be_quoted);
        self.stream.span = string.clone().unwrap_or(part.clone());
        let (start, tree) = (self.stream.span.start, &text[self.stream.span.clone()]);
        let quote = string.map(|_| text[part.start]);
        let Some(quote) = quote.filter(|&quote| memchr::memchr2(quote, b'\\', tree).is_some())
        else {
            return parse(self.format, tree, buffers).map_err(|error| error.moved(start));
        };
        let is_cell = matches!(self.container, Container::Column { .. });
        buffers.state.memory.check(tree.len(), 1)?;
        let plain = self.unescaped.insert(Vec::with_capacity(tree.len()));
        plain.extend(unescape(tree, quote, is_cell).map(|(_, byte)| byte));
        let inside = trim(plain, 0..plain.len());
        parse(self.format, &plain[inside.clone()], buffers).map_err(|error| {
            let source = unescape(tree, quote, is_cell).nth(inside.start + error.offset);
            Error { offset: start + source.map_or(tree.len(), |(offset, _)| offset), ..error }
        })
    }
}

fn parse_term(
    format: Format,
    text: &[u8],
    Buffers { state, terms }: &mut Buffers,
) -> Result<(), Error> {
    if text == b"-" {
        return parse_one(format, text, state);
    }
    check_present(text)?;
    if is_quote(text[0])
        && let inside = &text[..quote_end(text, 0).unwrap_or(text.len())]
        && inside.iter().copied().any(is_opening)
        && inside.iter().any(|byte| b",:=".contains(byte))
    {
        return Err(Error::new(0, "a tree in quotes, among others that have none"));
    }
    state.names.clear();
    terms.read(text, state)
}
