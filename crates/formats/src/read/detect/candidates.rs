//! The ways to read a file that are worth trying, from the look of its first lines.

use std::ops::Range;

use crate::format::Format;
use crate::formats::edges::{Columns, ends_with_side};
use crate::formats::levels::is_null;
use crate::parsing::State;
use crate::parsing::text::{
    Input, after_caption, check_present, is_among, is_line_end, is_opener, is_quote, line_start,
    lines,
};
use crate::read::container::{Container, SEPARATORS, cells, row_end, unquote};
use crate::read::parser::Parser;
use crate::terms::is_constant;

/// The most lines that may stand before the first tree, besides comments.
const MAX_TITLES: usize = 10;
/// The longest of them.
const MAX_TITLE_BYTES: usize = 1 << 12;
/// The most columns of a table.
const MAX_COLUMNS: usize = 64;
/// What a column of trees is usually called.
pub const TREE_NAMES: [&str; 6] = ["tree", "trees", "shape", "newick", "word", "code"];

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
        Parser::new(self.format, self.container)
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

/// The lines that may be titles, and the one after them.
pub fn first_lines(input: Input) -> impl Iterator<Item = Range<usize>> {
    lines(input, 0).take(MAX_TITLES + 1)
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|byte| b" \t\r\n,;\"'()[]".contains(byte)).filter(|word| !word.is_empty())
}

/// Whether `line` is prose or a table's header, and not a damaged tree.
pub fn is_title(line: &[u8]) -> bool {
    if line.len() > MAX_TITLE_BYTES {
        return false;
    }
    let is_letter = |byte: &u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
    let Some(first) = line.iter().find(|&&byte| !is_quote(byte) && !b",; \t".contains(&byte))
    else {
        return false;
    };
    let is_prose = is_letter(first) || line.windows(3).any(|three| three.iter().all(is_letter));
    let is_rule = line.len() > 2 && line.iter().all(|byte| b"-=*_ ,;\t".contains(byte));
    // Prose has its brackets after a space, and not inside each other.
    let mut open = false;
    let brackets_are_prose = line.iter().enumerate().all(|(at, &byte)| match byte {
        b'(' | b'[' | b'{' => at > 0 && line[at - 1] == b' ' && !std::mem::replace(&mut open, true),
        b')' | b']' | b'}' => std::mem::take(&mut open) && line.get(at + 1) != Some(&b';'),
        _ => true,
    });
    let has_caption = after_caption(line, 0).is_some_and(|end| end > 0 && is_opener(line[end]));
    let has_gap = |word: &[u8]| word != b"#" && is_null(word) || check_present(word).is_err();
    (is_prose || is_rule || is_numbering(line) || is_count(line))
        && brackets_are_prose
        && !(open || has_caption || words(line).any(has_gap))
}

/// Whether `line` is one or two whole numbers, as PHYLIP and PAML count their tips and trees.
fn is_count(line: &[u8]) -> bool {
    line.iter().all(|byte| byte.is_ascii_digit() || *byte == b' ')
        && matches!(words(line).count(), 1 | 2)
}

/// Whether `line` is `0,1,…`, as pandas heads columns that have no names.
pub fn is_numbering(line: &[u8]) -> bool {
    words(line).next().is_some()
        && words(line).zip(0..).all(|(word, number)| word == format!("{number}").as_bytes())
}

/// Whether two cells have digits and differ only in those, as `run1` and `run2` do.
pub fn is_numbered_alike(one: &[u8], other: &[u8]) -> bool {
    let rest =
        |cell: &[u8]| Vec::from_iter(cell.iter().copied().filter(|byte| !byte.is_ascii_digit()));
    rest(one) == rest(other) && rest(one).len() < one.len().min(other.len())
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
                && memchr::memmem::find(&rest[..rest.len().min(1 << 16)], &applied).is_some()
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
    let sample = &rest[..rest.len().min(1 << 16)];
    let items = sample.split(|&byte| byte == b'(').flat_map(|part| {
        // What stands right before a bracket is a function's name.
        words(&part[..part.iter().rposition(|byte| b",)]".contains(byte)).unwrap_or(0)])
    });
    is_constant(line) && !line.starts_with(b"\"") || { items }.any(|item| item == line)
}

/// The candidates of `input` in any of `formats`, sorted by priority.
pub fn candidates(input: Input, formats: &[Format], may_have_titles: bool) -> Vec<Candidate> {
    let text = input.text;
    let lines: Vec<_> = first_lines(input).collect();
    let line = |index: usize| text[lines[index].clone()].trim_ascii_end();
    let has_caption_of_next = |at: usize| {
        let caption = &line(at)[..after_caption(line(at), 0).unwrap_or(0)];
        !caption.is_empty() && at + 1 < lines.len() && line(at + 1).starts_with(caption)
    };
    // As `tree 1: x` is before `tree 2: f(x, y)`.
    let is_numbered_like_next = |at: usize| {
        let caption =
            |at| line(at).iter().position(|&byte| byte == b':').map(|end| &line(at)[..end]);
        let both = caption(at).zip((at + 1 < lines.len()).then(|| caption(at + 1)).flatten());
        both.is_some_and(|(one, next)| one != next && is_numbered_alike(one, next))
    };
    let most_titles = (0..lines.len())
        .take_while(|&at| may_have_titles && is_title(line(at)) && !has_caption_of_next(at))
        .count();
    let mut candidates = Vec::new();

    // ms and similar simulators print their command, their seeds, and `//` before each replicate.
    let replicate = (1..lines.len()).find(|&at| words(line(at)).next() == Some(b"//"));
    if let Some(mark) = replicate.filter(|&mark| !(0..mark).any(|at| is_opener(line(at)[0])))
        && formats.contains(&Format::Newick)
    {
        let start = lines[mark].end;
        candidates.push(Candidate {
            titles: 0,
            start,
            container: Container::Log,
            format: Format::Newick,
        });
    }

    for (titles, first) in lines.iter().enumerate().take(most_titles + 1) {
        let header = titles.checked_sub(1).map(|last| &lines[last]);
        let start = header.map_or(0, |header| header.end);
        // A count may be a list of values, unless the lists after it have brackets.
        let is_before_others = titles < most_titles
            && most_titles < lines.len()
            && (!is_count(line(titles)) || !line(most_titles)[0].is_ascii_digit());
        let plain = [Container::Strings, Container::Bare].map(|container| Site {
            container,
            above: header.map(|header| text[header.clone()].trim_ascii_end()),
            starts_with_title: is_before_others,
        });
        for Site { container, above, starts_with_title } in
            columns(input, first.start, header).chain(plain)
        {
            let is_worth_trying = |format: Format| match format {
                Format::Nexus => container == Container::Bare && titles == 0,
                _ if format.description().end_of_lines.is_some()
                    && container != Container::Bare =>
                {
                    false
                }
                _ if container == Container::Strings
                    && text[first.start] == b'{'
                    && (matches!(format, Format::Json | Format::Nested)
                        || line(titles).get(1).is_some_and(u8::is_ascii_alphabetic)) =>
                {
                    false
                }
                // `Node (l, r)` and `Fork Tip (Fork Tip Tip)` are one term, and no row.
                Format::Nested
                    if matches!(container, Container::Column { separator: b' ', width, .. } if width == 2 || lines.len() == 1 || is_before_others)
                        && starts_with_name(line(titles))
                        && !is_numbered_like_next(titles) =>
                {
                    false
                }
                // Nor is `(a + b) * c`.
                Format::Nested
                    if lines.len() == 1
                        && matches!(
                            container,
                            Container::Column { separator: b' ', index: 0, width: 3.., .. }
                        ) =>
                {
                    false
                }
                // These take any word for a tree, and would take a title too.
                Format::LevelOrder | Format::Heap => !starts_with_title,
                Format::Nested if starts_with_title => {
                    container == Container::Bare
                        && (words(line(titles)).count() > 1
                            || is_leaf(line(titles), &text[first.end..]))
                }
                _ => !(0..titles.saturating_sub(1))
                    .map(line)
                    .chain(above)
                    .any(|title| may_be_damaged(format, title, &text[first.start..])),
            };
            let tried = formats.iter().copied().filter(|&format| is_worth_trying(format));
            candidates.extend(tried.map(|format| Candidate { titles, start, container, format }));
        }
    }
    candidates.sort_by_key(Candidate::priority);
    candidates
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
