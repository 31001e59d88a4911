//! Reading trees: `detect` chooses a parser, which then reads from the window.

use std::io::Read;

use rantree_core::{Node, PackedWord, Remedy, Tree};

use crate::containers::{Container, NO_TALLY, Tally, Window, decode, first_lines};
use crate::detect::{Candidate, Choice, detect};
use crate::error::ReadError;
use crate::exact::{Progress, State, pack};
use crate::format::Format;
use crate::interpretation::{ALL_TINY, Interpretation, describe, is_long};
use crate::leaves::drop_leaves;
use crate::options::ReadOptions;
use crate::parser::{Buffers, Parser};
use crate::terms::TermReader;
use crate::text::{Error, is_line_end, line_start};

const NOT_FULL: &str =
    " takes full trees, in which every node has two children or none, and this is not one";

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
    buffers: Buffers,
    parser: Option<Parser>,
    /// The number of trees after which the format must be detected again.
    valid_for: Option<usize>,
    notes: Vec<String>,
    guess: Option<String>,
    first_tree: Option<String>,
    /// As long as no tree has had two nodes: whether one of their lines was long.
    has_long_line: Option<bool>,
    /// The last tree with its leaves, if those are dropped.
    full: Tree,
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
        let conflict = match (options.format, &options.counts) {
            (None, _) => Some(("needs", Remedy::Format(None))),
            (_, Some(_)) => Some(("reads no table, so it cannot go with", Remedy::Counts(None))),
            _ => None,
        };
        if let Some((cause, other)) = conflict.filter(|_| options.strict) {
            let [strict, other] = [Remedy::Strict, other].map(|remedy| options.worded(remedy));
            return Err(ReadError::Options(format!("{strict} {cause} {other}")));
        }
        Ok(Self {
            window: Window::new(Box::new(decode(input)?)),
            parser: options
                .format
                .filter(|_| options.strict)
                .map(|it| Parser::new(it, Container::Bare)),
            has_long_line: (!options.strict).then_some(false),
            full: Tree::new(),
            buffers: Buffers { state: State::new(options), terms: TermReader::default() },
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
        self.buffers.state.options.format.or(detected.map(|parser| parser.format))
    }

    /// How the input has been understood so far.
    pub fn interpretation(&self) -> Interpretation {
        let (options, counts) =
            (&self.buffers.state.options, self.tally.as_ref().and_then(Tally::unused_counts));
        Interpretation {
            format: self.format(),
            is_detected: options.format.is_none(),
            first_tree: self.first_tree.clone(),
            guess: self.guess.clone(),
            drops_leaves: options.drop_leaves,
            count_column: counts
                .clone()
                .and_then(|(column, is_likely)| is_likely.then_some(column)),
            possible_count_column: counts.map(|(column, _)| column),
        }
    }

    /// The names of the last tree's n + 1 tips from left to right, if [`ReadOptions::tip_names`] asked
    /// for them. A tip with no name has an empty one, and if no tip has a name there are none.
    pub fn tip_names(&self) -> &[String] {
        self.buffers.state.names.as_slice()
    }

    /// How often the last tree occurred: 1, unless [`ReadOptions::counts`] named a column.
    pub fn tree_count(&self) -> u64 {
        self.count
    }

    /// What the reader has had to assume since this was last called, as sentences for the user. The
    /// end of the input may bring one more.
    #[inline]
    pub fn take_notes(&mut self) -> Vec<String> {
        std::mem::take(&mut self.notes)
    }

    /// Reads the next tree into `word` without building it, if it is a plain line of `parens` that has
    /// arrived already. After `false`, nothing was read and `word` holds no tree: go on with
    /// [`read_into`](Self::read_into).
    #[inline]
    pub fn read_word(&mut self, word: &mut PackedWord) -> bool {
        let is_plain =
            |it: &Parser| matches!((it.format, it.container), (Format::Parens, Container::Bare));
        let is_ready = self.parser.as_ref().is_some_and(is_plain) && self.valid_for.is_none();
        let text = self.window.input().text;
        let start = match text {
            _ if !is_ready || self.has_ended || self.buffers.state.options.drop_leaves => {
                return false;
            }
            [b'\n', b'(', ..] => 1,
            [b'\r', b'\n', b'(', ..] => 2,
            _ => return false,
        };
        // Most lines are as long as the one before.
        let mut end = start + 2 * word.nodes();
        let mut packs = |end| {
            text.get(end).copied().is_some_and(is_line_end)
                && pack(&text[start..end], word).is_some()
        };
        if !packs(end) {
            end = memchr::memchr2(b'\n', b'\r', &text[start..])
                .map_or(text.len(), |length| start + length);
            if !packs(end) {
                return false;
            }
        }
        self.window.consume(end);
        (self.trees, self.has_long_line) = (self.trees + 1, None);
        true
    }

    /// Reads the next tree into the memory of `tree`. After `false`, which is the end, or after an
    /// error, `tree` is empty.
    pub fn read_into(&mut self, tree: &mut Tree) -> Result<bool, ReadError> {
        std::mem::swap(tree, &mut self.buffers.state.tree);
        let found = if self.has_ended { Ok(false) } else { self.read_expected() };
        std::mem::swap(tree, &mut self.buffers.state.tree);
        if matches!(found, Ok(true)) {
            return Ok(true);
        } else if self.has_long_line.take() == Some(true) && found.is_ok() {
            self.doubt(Some(ALL_TINY.into()));
        }
        self.has_ended = true;
        tree.overwrite(0);
        found
    }

    /// Reads a tree, unless all that were expected have come and something else follows.
    fn read_expected(&mut self) -> Result<bool, ReadError> {
        if self.buffers.state.options.expected_trees.is_none_or(|expected| self.trees < expected) {
            return self.read();
        }
        match self.read() {
            // Some formats take any word for the empty tree.
            Ok(found) => Ok(found && !self.buffers.state.tree.is_empty()),
            Err(
                ReadError::Syntax { .. }
                | ReadError::UnknownFormat { .. }
                | ReadError::NoFormat { .. },
            ) => Ok(false),
            Err(error) => Err(error),
        }
    }

    fn read(&mut self) -> Result<bool, ReadError> {
        loop {
            if self.parser.is_none() || self.valid_for == Some(0) {
                let is_first = self.parser.is_none();
                let Some(choice) = detect(&mut self.window, is_first, &mut self.buffers)? else {
                    return Ok(false);
                };
                if let Some(end) = self.adopt(choice).map_err(|error| self.window.error(error))? {
                    return self.accept(end).map(|()| true);
                }
            }
            let parser = self.parser.as_mut().expect("the format has been detected");
            let input = self.window.input();
            match parser
                .next(input, 0, &mut self.buffers)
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
                    self.window.extend(&mut self.buffers.state.memory)?;
                }
            }
        }
    }

    /// Takes note of the tree just read, and consumes its text, which ends at `end`.
    #[inline(always)]
    fn accept(&mut self, end: usize) -> Result<(), ReadError> {
        let parser = self.parser.as_ref().expect("a tree has been read");
        let (input, State { tree, options, names, memory, .. }) =
            (self.window.input(), &mut self.buffers.state);
        let located = |error| self.window.error(error);
        let has_long_line = self.has_long_line.filter(|_| tree.len() < 2);
        self.has_long_line =
            has_long_line.map(|has_one| has_one || is_long(parser, input, end, tree));
        if options.drop_leaves {
            memory.check(tree.len(), size_of::<Node>()).map_err(located)?;
            std::mem::swap(tree, &mut self.full);
            names.clear();
            if !drop_leaves(&self.full, tree) {
                let cause = options.worded(Remedy::DropLeaves) + NOT_FULL;
                return Err(located(Error::new(parser.stream.span.start, cause)));
            }
        }
        if self.trees == 0 && options.format.is_none_or(|named| named == Format::Nested) {
            self.first_tree = Some(describe(parser.text(input), parser.format, tree));
        }
        if let Some(tally) = &mut self.tally {
            let row = line_start(input.text, parser.row)..end;
            self.count = tally.count(input.text, row, parser.text(input), tree).map_err(located)?;
        }
        if self.guess.is_none()
            && let guess @ Some(_) = parser.guess(&self.buffers)
        {
            self.doubt(guess);
        }
        self.window.consume(end);
        self.valid_for = self.valid_for.map(|count| count - 1);
        self.trees += 1;
        Ok(())
    }

    /// Only the first guess is told.
    #[cold]
    fn doubt(&mut self, guess: Option<String>) {
        if guess.is_some() && self.guess.is_none() {
            self.notes.extend(guess.clone());
            self.guess = guess;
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
        let lines: Vec<u64> = consumed.map(|line| self.window.place(line.start).0).collect();
        let titles = match lines[..] {
            [] => None,
            [line] => Some(format!("line {line} is skipped as a title")),
            [first, .., last] => Some(format!("lines {first} to {last} are skipped as titles")),
        };
        self.notes.extend(titles);
        if let Container::Column { index: index @ 1.., has_header: false, .. } = container {
            self.notes.push(format!("the trees are taken from column {}", index + 1));
        }
        self.doubt(guess);
        let (parser, end) = first.unzip();
        let input = self.window.input();
        self.parser =
            Some(parser.unwrap_or_else(|| candidate.parser(input, &mut self.buffers.state)));
        if end.is_none() {
            self.window.consume(start);
        }
        self.valid_for = valid_for;
        Ok(end)
    }

    /// What reads the counts, if the trees stand in a table.
    fn tally_of(&self, candidate: Candidate) -> Result<Option<Tally>, Error> {
        let (input, counts) = (self.window.input(), self.buffers.state.options.counts.as_deref());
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
    /// Reads exactly one tree in this format, with anything around it that a [`Reader`] takes. What
    /// that would note is not reported.
    pub fn parse(self, text: &str) -> Result<Tree, ReadError> {
        only_tree(text, ReadOptions::new().format(Some(self)))
    }

    /// Reads a text that is one tree in this format and nothing else, as [`ReadOptions::strict`] does.
    ///
    /// # Example
    /// ```
    /// use rantree_formats::Format;
    ///
    /// assert_eq!(Format::LevelOrder.parse_exact("[1,null,2]")?.to_string(), "()()");
    /// assert!(Format::LevelOrder.parse_exact("root = [1,null,2]").is_err());
    /// # Ok::<(), rantree_formats::ReadError>(())
    /// ```
    pub fn parse_exact(self, text: &str) -> Result<Tree, ReadError> {
        only_tree(text, ReadOptions::new().format(Some(self)).strict(true))
    }
}

fn only_tree(text: &str, options: ReadOptions) -> Result<Tree, ReadError> {
    let mut trees: Vec<Tree> =
        Reader::with_options(text.as_bytes(), options)?.collect::<Result<_, _>>()?;
    if trees.len() == 1 { Ok(trees.remove(0)) } else { Err(ReadError::NotOneTree(trees.len())) }
}
