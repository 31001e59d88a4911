//! Reading trees.
//!
//! Bytes pass through `encoding` into a `window`. `detect` chooses a `container`, which finds the
//! text of each tree there, and a format, which reads that text. A `parser` combines the two.

mod container;
mod detect;
mod encoding;
mod parser;
mod window;

use std::io::Read;

use rantree_core::Tree;

use crate::format::Format;
use crate::parsing::{ReadError, ReadOptions, State, text::Next};
use container::Container;
use detect::{Candidate, Choice, Detector, first_lines};
pub use encoding::decode;
use parser::{Parser, Progress};
pub use window::MAX_LINE_BYTES;
use window::Window;

/// An iterator over the trees of a file or pipe. It holds one tree at a time, and ends after an error.
///
/// It takes gzip, UTF-8 and UTF-16, any line ends, blank lines, comment lines that start with `#`,
/// titles, quotes, and a table with one column of trees.
///
/// # Example
/// ```
/// use rantree_core::Tree;
/// use rantree_formats::{Format, Reader};
///
/// let table = "run,tree\n1,\"((a,b),c);\"\n2,\"(a,(b,c));\"\n";
/// let (mut reader, mut tree) = (Reader::new(table.as_bytes(), None)?, Tree::new());
/// while reader.read_into(&mut tree)? {
///     assert_eq!((tree.len(), reader.format()), (2, Some(Format::Newick)));
/// }
/// # Ok::<(), rantree_formats::ReadError>(())
/// ```
pub struct Reader<'a> {
    window: Window<'a>,
    state: State,
    parser: Option<Parser>,
    /// The number of trees after which the format must be detected again.
    valid_for: Option<usize>,
    notes: Vec<String>,
    failed: bool,
}

impl<'a> Reader<'a> {
    /// Reads `input` in `format`, or in the one detected from its first trees. Bit and number codes
    /// look alike, so they must be named.
    pub fn new(input: impl Read + 'a, format: Option<Format>) -> Result<Self, ReadError> {
        Self::with_options(input, ReadOptions::new().format(format))
    }

    /// Reads `input` as `options` say.
    pub fn with_options(input: impl Read + 'a, options: ReadOptions) -> Result<Self, ReadError> {
        if let Some(format) = options.format.filter(|format| !format.is_readable()) {
            return Err(ReadError::WrittenOnly(format));
        }
        Ok(Self {
            window: Window::new(Box::new(decode(input)?)),
            state: State::new(options),
            parser: None,
            valid_for: None,
            notes: Vec::new(),
            failed: false,
        })
    }

    /// The format named or detected. It stays `None` while only empty trees have been read.
    pub fn format(&self) -> Option<Format> {
        let detected = self.parser.as_ref().filter(|_| self.valid_for.is_none());
        self.state.options.format.or(detected.map(|parser| parser.format))
    }

    /// What the reader has had to assume since this was last called, as sentences for the user.
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    /// Reads the next tree into the memory of `tree`. After `false`, which is the end, or after an
    /// error, `tree` is empty.
    pub fn read_into(&mut self, tree: &mut Tree) -> Result<bool, ReadError> {
        std::mem::swap(tree, &mut self.state.tree);
        let found = if self.failed { Ok(false) } else { self.read() };
        std::mem::swap(tree, &mut self.state.tree);
        self.failed |= found.is_err();
        if !matches!(found, Ok(true)) {
            tree.overwrite(0);
        }
        found
    }

    fn read(&mut self) -> Result<bool, ReadError> {
        if self.parser.is_none() || self.valid_for == Some(0) {
            let Some(choice) = self.detect()? else { return Ok(false) };
            if self.adopt(choice) {
                return Ok(true);
            }
        }
        let parser = self.parser.as_mut().expect("the format has been detected");
        loop {
            let input = self.window.input();
            match parser
                .next(input, 0, &mut self.state)
                .map_err(|error| self.window.error(error))?
            {
                Progress::Tree(end) => {
                    self.window.consume(end);
                    self.valid_for = self.valid_for.map(|count| count - 1);
                    return Ok(true);
                }
                Progress::Waiting(consumed) => {
                    let ended = input.ended;
                    self.window.consume(consumed);
                    if ended {
                        return Ok(false);
                    }
                    self.window.extend(&mut self.state.memory)?;
                }
            }
        }
    }

    /// How to read the input, unless it has nothing to read.
    fn detect(&mut self) -> Result<Option<Choice>, ReadError> {
        let mut detector = Detector::new(self.parser.is_none());
        loop {
            let input = self.window.input();
            match input.content(0).map_err(|error| self.window.error(error))? {
                Next::Nothing(_) if input.ended => return Ok(None),
                Next::Nothing(consumed) => self.window.consume(consumed),
                Next::Content(start) => {
                    let look = detector.look(input, start, &mut self.state);
                    if let Some(choice) = look.map_err(|error| self.window.error(error))? {
                        return Ok(Some(choice));
                    }
                }
            }
            self.window.extend(&mut self.state.memory)?;
        }
    }

    /// Sets the parser, and returns whether the first tree has been read already.
    fn adopt(&mut self, Choice { candidate, valid_for, note, first }: Choice) -> bool {
        let Candidate { titles, start, container, format } = candidate;
        let header = usize::from(matches!(container, Container::Column { has_header: true, .. }));
        let consumed = first_lines(self.window.input()).take(titles - header);
        let lines: Vec<u64> = consumed.map(|line| self.window.line(line.start)).collect();
        self.notes.extend(match lines[..] {
            [] => None,
            [line] => Some(format!("line {line} is skipped as a title")),
            [first, .., last] => Some(format!("lines {first} to {last} are skipped as titles")),
        });
        if let Container::Column { index: index @ 1.., has_header: false, .. } = container {
            self.notes.push(format!("the trees are taken from column {}", index + 1));
        }
        self.notes.extend(note);
        let has_tree = first.is_some();
        let (parser, consumed) = first.unwrap_or_else(|| (Parser::new(format, container), start));
        self.window.consume(consumed);
        (self.parser, self.valid_for) = (Some(parser), valid_for);
        has_tree
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Tree, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut tree = Tree::new();
        self.read_into(&mut tree).map(|found| found.then_some(tree)).transpose()
    }
}

impl Format {
    /// Reads exactly one tree in this format.
    pub fn parse(self, text: &str) -> Result<Tree, ReadError> {
        let trees: Vec<Tree> =
            Reader::new(text.as_bytes(), Some(self))?.collect::<Result<_, _>>()?;
        let [tree] =
            <[Tree; 1]>::try_from(trees).map_err(|trees| ReadError::NotOneTree(trees.len()))?;
        Ok(tree)
    }
}
