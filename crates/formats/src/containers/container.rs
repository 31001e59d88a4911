//! Containers: what surrounds the trees of a file, such as a table or a list of strings.

use std::ops::Range;

use crate::exact::{State, tree_end};
use crate::format::Format;
use crate::text::{
    AFTER_THE_END, Brackets, Error, Input, is_line_end, is_opening, is_quote, line_start,
    object_end, quote_end, skip, skip_spaces, trim,
};

/// What may separate the cells of a table. A space stands for any run of spaces.
pub const SEPARATORS: [u8; 4] = *b",;\t ";

/// Where the text of each tree is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// On its own, perhaps after a caption such as `root =`.
    Bare,
    /// In quotes, as languages print strings and lists of them; or as the objects of a JSON array.
    Strings,
    /// In a column of a table.
    Column {
        separator: u8,
        index: usize,
        /// The number of cells in the first row.
        width: usize,
        /// Whether a header shows that this is a table.
        has_header: bool,
    },
    /// On those lines of a simulator's output that start with a bracket.
    Log,
}

/// What was found in the text from some offset up to `end`.
pub struct Extracted {
    /// The text of a tree, with its quotes if it has any.
    pub tree: Option<Range<usize>>,
    pub end: usize,
}

impl Container {
    /// Extracts what starts at `at`; `None` if that is not all in the buffer.
    #[inline(always)]
    pub fn extract(
        self,
        format: Format,
        input: Input,
        at: usize,
        state: &State,
    ) -> Result<Option<Extracted>, Error> {
        let text = input.text;
        if self == Self::Strings {
            return string(format, input, at);
        }
        let end = match self {
            Self::Column { separator, .. } => row_end(input, at, separator),
            _ => input.line_end(at),
        };
        let Some(end) = end else { return Ok(None) };
        let tree = match self {
            Self::Column { separator, index, width, has_header } => Some(column(
                text,
                line_start(text, at)..end,
                separator,
                index,
                (!has_header).then_some(width),
            )?),
            Self::Log => is_opening(text[at]).then(|| trim(text, at..end)),
            Self::Bare | Self::Strings => return Ok(bare(format, input, at..end, state)),
        };
        Ok(Some(Extracted { tree, end }))
    }
}

#[inline(always)]
fn bare(format: Format, input: Input, line: Range<usize>, state: &State) -> Option<Extracted> {
    let text = input.text;
    let start = match text[line.clone()] {
        _ if format.description().end_of_lines.is_some() => line.start,
        // R prints an index before a vector.
        [b'[', b'1', b']', b' ', b'0'..=b'9' | b' ', ..] if trim(text, line.clone()).len() > 3 => {
            line.start + 4
        }
        _ => after_caption(&text[..line.end], line.start).unwrap_or(line.start),
    };
    let end = tree_end(format, input, start..line.end, state)?;
    Some(Extracted { tree: Some(trim(text, start..end)), end })
}

/// The offset after a caption such as `root = ` or `Tree 3: `, or `at` if none stands there before
/// a bracket or a quote. `None` if the text ends before that is known.
pub fn after_caption(text: &[u8], at: usize) -> Option<usize> {
    if !text.get(at)?.is_ascii_alphabetic() {
        return Some(at);
    }
    let end = skip(text, at, |byte| byte.is_ascii_alphanumeric() || b"_.#*:= \t".contains(&byte));
    let next = *text.get(end)?;
    let is_caption = matches!(text[at..end].trim_ascii_end(), [.., b'=' | b':']);
    Some(if is_caption && (is_opening(next) || is_quote(next)) { end } else { at })
}

/// A string, or one of the marks of a list around it.
fn string(format: Format, input: Input, at: usize) -> Result<Option<Extracted>, Error> {
    let text = input.text;
    let (tree, end) = match text[at] {
        b'"' | b'\'' => match quote_end(text, at) {
            Some(end) if end < text.len() || input.ended => (Some(at..end), end),
            None if input.line_end(at).is_some() => return Err(Error::never_closed(text, at)),
            _ => return Ok(None),
        },
        b'[' => {
            // R's indices, as in `[12] "…"`.
            let end = skip(text, at + 1, |byte| byte.is_ascii_digit());
            match text.get(end) {
                None if !input.ended => return Ok(None),
                Some(b']') => (None, end + 1),
                _ => (None, at + 1),
            }
        }
        b'{' if matches!(format, Format::Json | Format::Nested) => match object_end(text, at) {
            Some(end) => (Some(at..end), end),
            None if input.ended => (Some(at..text.len()), text.len()),
            None => return Ok(None),
        },
        b'n' if format == Format::Nested
            && b"null".starts_with(&text[at..text.len().min(at + 4)]) =>
        {
            if text.len() < at + 4 && !input.ended {
                return Ok(None);
            }
            let end = text.len().min(at + 4);
            (Some(at..end), end)
        }
        b']' | b'(' | b')' | b'{' | b'}' | b',' | b';' => (None, at + 1),
        _ => match after_caption(text, at) {
            None if !input.ended => return Ok(None),
            Some(end) if end > at => (None, end),
            _ => return Err(Error::unexpected(text, at, "a tree in quotes, like the others")),
        },
    };
    Ok(Some(Extracted { tree, end }))
}

/// Where the row ends that `at` is in. A quoted cell may hold line ends.
pub fn row_end(input: Input, mut at: usize, separator: u8) -> Option<usize> {
    let (text, mut end) = (input.text, input.line_end(at)?);
    while let Some(distance) = memchr::memchr(b'"', &text[at..end]) {
        let quote = at + distance;
        let starts_cell = text[quote - 1] == separator || is_line_end(text[quote - 1]);
        at = match starts_cell.then(|| quote_end(text, quote)) {
            Some(Some(close)) if close < text.len() || input.ended => close,
            Some(_) if !input.ended => return None,
            _ => quote + 1,
        };
        if at > end {
            end = input.line_end(at)?;
        }
    }
    Some(end)
}

/// A cell of a row. With no header to show that this is a table, the other cells might be the rest
/// of a damaged tree, so there must be `width` of them, and none may look like it.
fn column(
    text: &[u8],
    row: Range<usize>,
    separator: u8,
    index: usize,
    width: Option<usize>,
) -> Result<Range<usize>, Error> {
    let (mut found, mut count) = (None, 0);
    for cell in cells(text, row.clone(), separator) {
        let first = text[cell.clone()].iter().find(|&&byte| !is_quote(byte));
        if count == index {
            found = Some(cell);
        } else if width.is_some() && first.is_some_and(|first| b"()[]{}".contains(first)) {
            return Err(Error::new(cell.start, AFTER_THE_END));
        }
        count += 1;
    }
    let found = found.filter(|_| width.is_none_or(|width| width == count));
    found.ok_or_else(|| Error::new(row.end, "this row has another number of cells than the first"))
}

/// The cells of a row, with their quotes. Separators inside quotes and brackets are ignored.
pub fn cells(text: &[u8], row: Range<usize>, separator: u8) -> impl Iterator<Item = Range<usize>> {
    let row = if separator == b' ' { trim(text, row) } else { row };
    let (text, mut next, mut brackets_close) = (&text[..row.end], Some(row.start), true);
    std::iter::from_fn(move || {
        let start = next?;
        let mut at = skip(text, start, |byte| byte == b' ');
        if text.get(at).copied().is_some_and(is_quote) {
            at = quote_end(text, at).unwrap_or(at);
        }
        let end = brackets_close.then(|| cell_end(text, at, separator)).flatten();
        brackets_close = end.is_some();
        let end = end.unwrap_or_else(|| skip(text, at, |byte| byte != separator));
        let after = if separator == b' ' { skip_spaces(text, end) } else { end + 1 };
        next = (end < text.len()).then_some(after);
        Some(trim(text, start..end))
    })
}

/// The first `separator` from `at` on that is in no bracket, or the row's end if all brackets close.
fn cell_end(row: &[u8], mut at: usize, separator: u8) -> Option<usize> {
    let mut brackets = Brackets::inside(0);
    loop {
        let stop = memchr::memchr3(separator, b'"', b'\'', &row[at..]);
        let stop = stop.map_or(row.len(), |distance| at + distance);
        brackets.count(&row[at..stop]);
        at = match (row.get(stop), brackets.open) {
            (None, open) => return (open == 0).then_some(stop),
            (Some(&byte), 0) if byte == separator => return Some(stop),
            // Outside brackets, only a whole cell is a string.
            (_, 0) => stop + 1,
            _ => brackets.pass(row, stop),
        };
    }
}

/// The cells of a row, without their quotes.
pub fn bare_cells(
    text: &[u8],
    row: Range<usize>,
    separator: u8,
) -> impl Iterator<Item = Range<usize>> {
    cells(text, row, separator).map(|cell| unquote(text, cell.clone()).unwrap_or(cell))
}

/// `part` without its quotes, if it is one string.
#[inline(always)]
pub fn unquote(text: &[u8], part: Range<usize>) -> Option<Range<usize>> {
    let quoted = text[part.clone()].first().copied().is_some_and(is_quote)
        && quote_end(&text[..part.end], part.start) == Some(part.end);
    quoted.then(|| {
        let end = part.start + 1 + text[part.start + 1..part.end - 1].trim_ascii_end().len();
        trim(text, part.start + 1..end)
    })
}

/// The bytes that the inside of a string stands for, each with its offset. CSV has no escapes, so a
/// cell keeps its backslashes, unless it uses them before its quotes.
pub fn unescape(inside: &[u8], quote: u8, is_cell: bool) -> impl Iterator<Item = (usize, u8)> {
    let has_escapes =
        !is_cell || inside.windows(3).any(|it| it[..2] == [b'\\', quote] && it[2] != quote);
    let mut at = 0;
    std::iter::from_fn(move || {
        let (length, byte) = match inside[at..] {
            [] => return None,
            [b'\\', b'n' | b'r' | b't', ..] => (2, b' '),
            [first, byte, ..] if first == b'\\' && has_escapes || first == quote => (2, byte),
            [byte, ..] => (1, byte),
        };
        at += length;
        Some((at - length, byte))
    })
}
