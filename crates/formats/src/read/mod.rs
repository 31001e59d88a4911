//! Reading trees.
//!
//! Bytes pass through `encoding` into a `window`. `detect` chooses a `container`, which finds the
//! text of each tree there, and a format, which reads that text. A `parser` combines the two.

mod container;
mod detect;
mod empty_lines;
mod encoding;
mod interpretation;
mod parser;
mod row_labels;
mod tally;
mod window;

use std::io::Read;

use rantree_core::Tree;

use crate::format::Format;
use crate::parsing::text::{Next, line_start};
use crate::parsing::{Error, ReadError, ReadOptions, State};
use container::Container;
use detect::{Candidate, Choice, Detector, NO_TALLY, SAMPLE_BYTES, first_lines};
pub use encoding::decode;
pub use interpretation::Interpretation;
use parser::{Parser, Progress};
use tally::Tally;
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
    guess: Option<String>,
    first_tree: Option<String>,
    /// If the trees stand in a table.
    tally: Option<Tally>,
    /// The last tree's count, and the number of trees so far.
    count: u64,
    trees: u64,
    has_ended: bool,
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
            guess: None,
            first_tree: None,
            tally: None,
            count: 1,
            trees: 0,
            has_ended: false,
        })
    }

    /// The format named or detected. It stays `None` while only empty trees have been read.
    pub fn format(&self) -> Option<Format> {
        let detected = self.parser.as_ref().filter(|_| self.valid_for.is_none());
        self.state.options.format.or(detected.map(|parser| parser.format))
    }

    /// How the input has been understood so far.
    pub fn interpretation(&self) -> Interpretation {
        Interpretation {
            format: self.format(),
            is_detected: self.state.options.format.is_none(),
            first_tree: self.first_tree.clone(),
            guess: self.guess.clone(),
            count_column: self.tally.as_ref().and_then(Tally::unused_counts),
        }
    }

    /// The names of the last tree's n + 1 tips from left to right, if [`ReadOptions::tip_names`] asked
    /// for them. A tip with no name has an empty one, and if no tip has a name there are none.
    pub fn tip_names(&self) -> &[String] {
        self.state.names.as_slice()
    }

    /// How often the last tree occurred: 1, unless [`ReadOptions::counts`] named a column.
    pub fn tree_count(&self) -> u64 {
        self.count
    }

    /// What the reader has had to assume since this was last called, as sentences for the user.
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    /// Reads the next tree into the memory of `tree`. After `false`, which is the end, or after an
    /// error, `tree` is empty.
    pub fn read_into(&mut self, tree: &mut Tree) -> Result<bool, ReadError> {
        std::mem::swap(tree, &mut self.state.tree);
        let found = if self.has_ended { Ok(false) } else { self.read_expected() };
        std::mem::swap(tree, &mut self.state.tree);
        if !matches!(found, Ok(true)) {
            self.has_ended = true;
            tree.overwrite(0);
        }
        found
    }

    /// Reads a tree, unless all that were expected have come and something else follows.
    fn read_expected(&mut self) -> Result<bool, ReadError> {
        if self.state.options.expected_trees.is_none_or(|expected| self.trees < expected) {
            return self.read();
        }
        match self.read() {
            // Some formats take any word for the empty tree.
            Ok(found) => Ok(found && !self.state.tree.is_empty()),
            Err(ReadError::Syntax { .. } | ReadError::UnknownFormat { .. }) => Ok(false),
            Err(error) => Err(error),
        }
    }

    fn read(&mut self) -> Result<bool, ReadError> {
        loop {
            if self.parser.is_none() || self.valid_for == Some(0) {
                let Some(choice) = self.detect()? else { return Ok(false) };
                if let Some(end) = self.adopt(choice).map_err(|error| self.window.error(error))? {
                    return self.accept(end).map(|()| true);
                }
            }
            let parser = self.parser.as_mut().expect("the format has been detected");
            let input = self.window.input();
            match parser
                .next(input, 0, &mut self.state)
                .map_err(|error| self.window.error(error))?
            {
                Progress::Tree(end) => {
                    self.accept(end)?;
                    if self.count > 0 {
                        return Ok(true);
                    }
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

    /// Takes note of the tree just read, and consumes its text, which ends at `end`.
    #[inline(always)]
    fn accept(&mut self, end: usize) -> Result<(), ReadError> {
        let parser = self.parser.as_ref().expect("a tree has been read");
        let (input, tree) = (self.window.input(), &self.state.tree);
        if self.trees == 0 && self.state.options.format.is_none() {
            let text = parser.text(input);
            self.first_tree = Some(interpretation::describe(text, parser.format, tree));
        }
        if self.guess.is_none()
            && let Some(guess) = parser.guess(&self.state)
        {
            self.notes.push(guess.clone());
            self.guess = Some(guess);
        }
        if let Some(tally) = &mut self.tally {
            let row = line_start(input.text, parser.row)..end;
            let count = tally.count(input.text, row, parser.text(input), tree);
            self.count = count.map_err(|error| self.window.error(error))?;
        }
        self.window.consume(end);
        self.valid_for = self.valid_for.map(|count| count - 1);
        self.trees += 1;
        Ok(())
    }

    /// How to read the input, unless it has nothing to read.
    fn detect(&mut self) -> Result<Option<Choice>, ReadError> {
        let is_edges = self.state.options.format == Some(Format::Edges);
        let mut detector = Detector::new(self.parser.is_none());
        loop {
            let input = self.window.input();
            match input.content(0).map_err(|error| self.window.error(error))? {
                // In `edges`, empty lines may be trees.
                Next::Nothing(_) if input.ended => {
                    return Ok(is_edges.then(|| Choice::of(Candidate::bare(Format::Edges))));
                }
                Next::Nothing(consumed) if consumed < SAMPLE_BYTES || is_edges => {}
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

    /// Sets the parser. If the first tree has been read already, returns where it ends.
    fn adopt(&mut self, choice: Choice) -> Result<Option<usize>, Error> {
        let Choice { candidate, valid_for, guess, first } = choice;
        let Candidate { titles, start, container, .. } = candidate;
        if self.tally.is_none() {
            self.tally = self.tally_of(candidate)?;
        }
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
        self.notes.extend(guess.clone());
        self.guess = guess;
        let (parser, end) = first.unzip();
        let input = self.window.input();
        self.parser = Some(parser.unwrap_or_else(|| candidate.parser(input, &mut self.state)));
        if end.is_none() {
            self.window.consume(start);
        }
        self.valid_for = valid_for;
        Ok(end)
    }

    /// What reads the counts, if the trees stand in a table.
    fn tally_of(&self, candidate: Candidate) -> Result<Option<Tally>, Error> {
        let (input, counts) = (self.window.input(), self.state.options.counts.as_deref());
        let top = first_lines(input).take(candidate.titles.max(1)).last().unwrap_or(0..0);
        let Container::Column { separator, index, width, .. } = candidate.container else {
            return counts.map_or(Ok(None), |_| Err(Error::new(top.start, NO_TALLY)));
        };
        let header = line_start(input.text, top.start)..top.end;
        let header = if candidate.titles > 0 { &input.text[header] } else { &[] };
        let mut tally = Tally::new(header, separator, index, width);
        if let Some(column) = counts {
            tally.choose(column, index).map_err(|cause| Error::new(top.start, cause))?;
        }
        Ok(Some(tally))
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
