//! The ways to read a file that are worth trying, from the look of its first lines.

use std::ops::Range;

use crate::containers::{
    Container, SEPARATORS, TREE_NAMES, after_caption, cells, first_lines, is_count,
    is_numbered_alike, is_numbering, is_title, row_end, unquote, words,
};
use crate::exact::{Columns, State, ends_with_side};
use crate::format::Format;
use crate::parser::{Parser, SAMPLE_BYTES};
use crate::terms::is_constant;
use crate::text::{Input, is_among, is_line_end, is_opening, line_start, lines};

/// The most columns of a table.
const MAX_COLUMNS: usize = 64;

/// One way to read a file.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// The lines that are skipped as titles or headers, and the offset after them.
    pub titles: usize,
    pub start: usize,
    pub container: Container,
    pub format: Format,
}

impl Candidate {
    pub fn bare(format: Format) -> Self {
        Self { titles: 0, start: 0, container: Container::Bare, format }
    }

    /// A parser for it, with `state` prepared by what the header says.
    pub fn parser(&self, input: Input, state: &mut State) -> Parser {
        if self.format == Format::Edges {
            let header = &input.text[line_start(input.text, self.start)..self.start];
            state.edge_columns = Columns::named_in(header);
        }
        let mut parser = Parser::new(self.format, self.container);
        // These take any word for a tree.
        if matches!(self.format, Format::Nested | Format::LevelOrder | Format::Heap) {
            let titles = first_lines(input).take(self.titles);
            parser.titles.extend(titles.map(|title| input.text[title].to_vec()));
        }
        parser
    }

    pub fn is_bare(&self) -> bool {
        self.titles == 0 && self.container == Container::Bare
    }

    /// Of two candidates that fit, the one with the lower value is preferred. It skips fewer lines, or
    /// has a container that explains more of them.
    pub fn priority(&self) -> (usize, u8) {
        let rank = match self.container {
            Container::Log => return (0, 0),
            Container::Column { has_header: true, .. } => 1,
            Container::Strings => 2,
            Container::Bare => 3,
            Container::Column { .. } => 4,
        };
        (self.titles, rank)
    }
}

/// Whether a title, or its cell above the trees, may rather be a damaged tree in this format.
fn may_be_damaged(format: Format, title: &[u8], rest: &[u8]) -> bool {
    let is_mostly = |symbols: &[u8]| {
        let (all, known) = words(title).flatten().fold((0, 0), |(all, known), byte| {
            (all + 1, known + usize::from(symbols.contains(&byte.to_ascii_lowercase())))
        });
        3 * known > 2 * all
    };
    match format {
        _ if format.is_shared_code() => {
            title.first().is_some_and(u8::is_ascii_digit)
                && (is_numbering(title) || is_count(title))
        }
        Format::Parens => title.len() > 1 && (is_mostly(b"ud") || is_mostly(b"ne")),
        Format::Letters => is_mostly(b"abcd"),
        Format::Preorder => words(title).filter(|word| *word == b"#").count() > 1,
        Format::Children => is_count(title) && words(title).count() == 2,
        Format::Edges => {
            ends_with_side(title)
                || title.first().is_some_and(u8::is_ascii_digit) && words(title).count() > 1
        }
        // Haskell's terms look like prose.
        Format::Nested => words(title).next().is_some_and(|first| {
            let applied = [b"(", first, b" "].concat();
            first.len() > 1
                && title.starts_with(&applied[1..])
                && memchr::memmem::find(&rest[..rest.len().min(SAMPLE_BYTES)], &applied).is_some()
        }),
        _ => false,
    }
}

/// Whether `line` starts with a word that has no digit, unlike `run1`.
fn starts_with_name(line: &[u8]) -> bool {
    line[0].is_ascii_alphabetic()
        && words(line).next().is_some_and(|word| !word.iter().any(u8::is_ascii_digit))
}

/// Whether `line` is a constant, or a word that the terms in `rest` have as an item.
fn is_leaf(line: &[u8], rest: &[u8]) -> bool {
    let sample = &rest[..rest.len().min(SAMPLE_BYTES)];
    let items = sample.split(|&byte| byte == b'(' || is_line_end(byte)).flat_map(|part| {
        // What stands right before a bracket is a function's name.
        words(&part[..part.iter().rposition(|byte| b",)]}".contains(byte)).unwrap_or(0)])
    });
    // Of `left=x` only the value counts, and of `left:` nothing.
    let mut values = items.filter_map(|item| {
        item.split(|byte| b"=:}".contains(byte))
            .rfind(|it| !it.is_empty())
            .filter(|_| !item.ends_with(b":"))
    });
    is_constant(line) && !line.starts_with(b"\"") || values.any(|item| item == line)
}

/// The lines at the top of an input.
struct Top<'a> {
    input: Input<'a>,
    lines: Vec<Range<usize>>,
    /// Whether there is just one line, however often it comes.
    is_one_line: bool,
}

/// The candidates of `input` in any of `formats`, sorted by priority.
pub fn candidates(input: Input, formats: &[Format], may_have_titles: bool) -> Vec<Candidate> {
    let mut texts = lines(input, 0).map(|line| &input.text[line]);
    let first = texts.next().unwrap_or_default();
    let is_one_line = texts.all(|line| first.starts_with(line));
    let top = Top { input, lines: first_lines(input).collect(), is_one_line };
    let most_titles =
        (0..top.lines.len()).take_while(|&at| may_have_titles && top.is_title(at)).count();
    let mut candidates = Vec::from_iter(top.log().filter(|log| formats.contains(&log.format)));
    for (titles, first) in top.lines.iter().enumerate().take(most_titles + 1) {
        let header = titles.checked_sub(1).map(|last| &top.lines[last]);
        let start = header.map_or(0, |header| header.end);
        // A count may be a list of values, unless the lists after it have brackets.
        let is_before_others = titles < most_titles
            && most_titles < top.lines.len()
            && (!is_count(top.line(titles)) || !top.line(most_titles)[0].is_ascii_digit());
        let plain = [Container::Strings, Container::Bare].map(|container| Site {
            container,
            above: titles.checked_sub(1).map(|last| top.line(last)),
            starts_with_title: is_before_others,
        });
        for site in columns(input, first.start, header).chain(plain) {
            let all = formats.iter().map(|&format| Candidate {
                titles,
                start,
                container: site.container,
                format,
            });
            candidates.extend(all.filter(|&it| {
                !top.cuts_a_tree(it, is_before_others) && top.has_its_titles(it, &site)
            }));
        }
    }
    candidates.sort_by_key(Candidate::priority);
    candidates
}

impl<'a> Top<'a> {
    /// It is empty past the last.
    fn line(&self, at: usize) -> &'a [u8] {
        self.lines.get(at).map_or(&[], |line| self.input.text[line.clone()].trim_ascii_end())
    }

    /// A line with the caption of the next one is no title.
    fn is_title(&self, at: usize) -> bool {
        let caption = &self.line(at)[..after_caption(self.line(at), 0).unwrap_or(0)];
        is_title(self.line(at)) && (caption.is_empty() || !self.line(at + 1).starts_with(caption))
    }

    /// ms and similar simulators print their command, their seeds, and `//` before each replicate.
    fn log(&self) -> Option<Candidate> {
        let mark = (1..self.lines.len()).find(|&at| words(self.line(at)).next() == Some(b"//"))?;
        let (start, container) = (self.lines[mark].end, Container::Log);
        let has_tree = (0..mark).any(|at| is_opening(self.line(at)[0]));
        (!has_tree).then_some(Candidate { start, container, ..Candidate::bare(Format::Newick) })
    }

    /// Whether its container would take a part of a tree for a whole one.
    fn cuts_a_tree(&self, candidate: Candidate, is_before_others: bool) -> bool {
        let line = self.line(candidate.titles);
        // As `tree 1: x` is before `tree 2: f(x, y)`.
        let is_numbered = || {
            let caption = |line: &'a [u8]| Some(&line[..memchr::memchr(b':', line)?]);
            let next = (candidate.titles..self.lines.len())
                .map(|at| self.line(at))
                .find(|next| *next != line);
            let both = caption(line).zip(next.and_then(caption));
            both.is_some_and(|(one, next)| one != next && is_numbered_alike(one, next))
        };
        match (candidate.format, candidate.container) {
            (Format::Nexus, _) => !candidate.is_bare(),
            (Format::Edges | Format::Children, container) => container != Container::Bare,
            (Format::Json | Format::Nested, Container::Strings) => line.starts_with(b"{"),
            (_, Container::Strings) => {
                matches!(line, [b'{', next, ..] if next.is_ascii_alphabetic())
            }
            // `Node (l, r)`, `Fork Tip (Fork Tip Tip)` and `(a + b) * c` are each one term, and no row.
            (Format::Nested, Container::Column { separator: b' ', index, width, .. }) => {
                let may_be_term = width == 2 || self.is_one_line || is_before_others;
                may_be_term && starts_with_name(line) && !is_numbered()
                    || self.is_one_line && index == 0 && width > 2
            }
            _ => false,
        }
    }

    /// Whether it takes no title for a tree, as some formats would, and no damaged tree for a title.
    fn has_its_titles(
        &self,
        Candidate { titles, container, format, .. }: Candidate,
        site: &Site,
    ) -> bool {
        let (line, rest) = (self.line(titles), &self.input.text[self.lines[titles].start..]);
        match format {
            Format::LevelOrder | Format::Heap => !site.starts_with_title,
            Format::Nested if site.starts_with_title => {
                container == Container::Bare
                    && (words(line).count() > 1 || is_leaf(line, &rest[line.len()..]))
            }
            _ => {
                let mut skipped =
                    (0..titles.saturating_sub(1)).map(|at| self.line(at)).chain(site.above);
                !skipped.any(|title| may_be_damaged(format, title, rest))
            }
        }
    }
}

/// Where the first tree may stand.
struct Site<'a> {
    container: Container,
    /// The title or the header's cell above it.
    above: Option<&'a [u8]>,
    /// Whether what stands there looks like a title itself.
    starts_with_title: bool,
}

/// The columns that a table may have with this first row.
fn columns<'a>(
    input: Input<'a>,
    row: usize,
    header: Option<&Range<usize>>,
) -> impl Iterator<Item = Site<'a>> {
    let (text, mut columns) = (input.text, Vec::new());
    for separator in SEPARATORS {
        let split = |line: &Range<usize>| -> Vec<&[u8]> {
            let cells = cells(text, line_start(text, line.start)..line.end, separator);
            let cells = cells.map(|cell| &text[unquote(text, cell.clone()).unwrap_or(cell)]);
            cells.take(MAX_COLUMNS + 1).collect()
        };
        let row = row..row_end(input, row, separator).unwrap_or(text.len());
        let (cells, names) = (split(&row), header.map(split).unwrap_or_default());
        // A table of one column is one whose cells are quoted only when they need it.
        let may_be_one = separator == b','
            && memchr::memchr_iter(b'"', text).any(|at| is_line_end(text[at - 1]));
        if cells.len() > MAX_COLUMNS || cells.len() == 1 && !may_be_one {
            continue;
        }
        let has_header = cells.len() > 1 && names.len() == cells.len() && separator != b' ';
        // The semicolon after a damaged Newick tree makes no table.
        if separator == b';'
            && cells[0].starts_with(b"(")
            && cells[1..].iter().all(|cell| cell.is_empty())
        {
            continue;
        }
        let has_index = separator == b' ' && cells[0] == b"[1]";
        columns.extend(cells.iter().enumerate().skip(usize::from(has_index)).map(
            |(index, cell)| Site {
                container: Container::Column { separator, index, width: cells.len(), has_header },
                above: match has_header {
                    true => Some(names[index]).filter(|name| !is_numbering(name)),
                    false => header.map(|line| &text[line.clone()]),
                },
                starts_with_title: header.is_none() && is_title(cell)
                    || is_among(cell, &TREE_NAMES),
            },
        ));
    }
    columns.into_iter()
}
