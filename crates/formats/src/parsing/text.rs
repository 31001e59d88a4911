//! Spaces, lines, comments and quotes: what all formats have around their trees.

use std::ops::Range;

use super::error::Error;

/// What spreadsheets put in a cell whose formula failed.
const SPREADSHEET_ERRORS: [&str; 10] = [
    "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!",
    "#ERROR!",
];

/// The cause for a line such as `Done` among trees.
pub const STRAY_WORD: &str = "a word, where the other lines have trees";

/// The most characters of a user's text that a message shows.
pub const MAX_SHOWN: usize = 72;

/// The part of the input that is in the buffer.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub text: &'a [u8],
    /// Whether nothing follows.
    pub ended: bool,
}

/// What follows blanks.
pub enum Next {
    /// Something that starts at this offset.
    Content(usize),
    /// Nothing more in the buffer. This many bytes are no longer needed.
    Nothing(usize),
}

impl<'a> Input<'a> {
    pub fn whole(text: &'a [u8]) -> Self {
        Self { text, ended: true }
    }

    /// Where the line ends that `at` is in, if that is in the buffer.
    #[inline]
    pub fn line_end(self, at: usize) -> Option<usize> {
        let end = memchr::memchr2(b'\n', b'\r', &self.text[at..]).map(|length| at + length);
        end.or(self.ended.then_some(self.text.len()))
    }

    /// Skips spaces, line ends, comment lines and a spreadsheet's empty cells at a line's end.
    #[inline]
    pub fn content(self, at: usize) -> Result<Next, Error> {
        match self.text[at..] {
            [b'\n', b'(', ..] => Ok(Next::Content(at + 1)),
            _ => self.content_after_blanks(at),
        }
    }

    fn content_after_blanks(self, mut at: usize) -> Result<Next, Error> {
        let (text, mut passed, mut new_line) = (self.text, at, false);
        loop {
            at = skip_spaces(text, at);
            match text[at..] {
                [] => break,
                [0xc2] | [0xef] | [0xef, 0xbb] if !self.ended => break,
                [b'\n' | b'\r', ..] => (passed, at, new_line) = (at, at + 1, true),
                [b'#', ..] if new_line => {
                    let Some(end) = self.line_end(at) else { break };
                    check_cell(&text[at..end]).map_err(|error| error.moved(at))?;
                    if is_nexus_mark(&text[at..end]) || is_printed_object(&text[at..end]) {
                        return Ok(Next::Content(at));
                    }
                    at = end;
                }
                // A fence of Markdown, or a comment as JavaScript has them. Simulators print a bare `//`.
                [b'`' | b'/', ..] if new_line => {
                    let Some(end) = self.line_end(at) else { break };
                    match text[at..end] {
                        [b'`', b'`', b'`', ..] | [b'/', b'/', b' ', b'A'..=b'z', ..] => at = end,
                        _ => return Ok(Next::Content(at)),
                    }
                }
                [b',' | b';', ..] => {
                    let end = skip(text, at, |byte| b",; \t".contains(&byte));
                    match text.get(end) {
                        None | Some(b'\n' | b'\r') => at = end,
                        Some(_) => return Ok(Next::Content(at)),
                    }
                }
                _ => return Ok(Next::Content(at)),
            }
        }
        Ok(Next::Nothing(passed))
    }

    /// Where the line at `at` ends, with the further lines over which its brackets stay open.
    /// Programs wrap long lists and indent nested ones.
    pub fn record_end(self, mut at: usize) -> Option<usize> {
        let (text, mut open, mut last) = (self.text, 0_usize, b',');
        loop {
            let end = self.line_end(at)?;
            // Whatever its brackets, a line is not continued by one that starts afresh.
            let is_followed = match text.get(skip(text, end, is_line_end)) {
                Some(first) => b" \t,)]}".contains(first),
                None => !self.ended,
            };
            if !is_followed
                && text[at..end]
                    .trim_ascii_end()
                    .last()
                    .is_some_and(|last| !b",:([{".contains(last))
            {
                return Some(end);
            }
            let mut brackets = Brackets::inside(open);
            while at < end {
                at = brackets.pass(&text[..end], at);
                last = if text[at - 1].is_ascii_whitespace() { last } else { text[at - 1] };
            }
            open = brackets.open;
            if open == 0 {
                return Some(end);
            }
            at = skip(text, end, is_line_end);
            match text.get(at) {
                None => return self.ended.then_some(end),
                Some(first) if b" \t,)]}".contains(first) || b",:([{".contains(&last) => {}
                Some(_) => return Some(end),
            }
        }
    }
}

/// Counts the open brackets along a line, leaving out those in strings.
pub struct Brackets {
    pub open: usize,
    /// A quote that opens no whole string is an apostrophe, and so are the later ones.
    has_apostrophe: bool,
}

impl Brackets {
    pub fn inside(open: usize) -> Self {
        Self { open, has_apostrophe: false }
    }

    /// Passes `text`, which has no strings.
    #[inline]
    pub fn count(&mut self, text: &[u8]) {
        // A branch on the brackets of a random tree would often be mispredicted.
        const STEPS: [i8; 256] = {
            let mut steps = [0; 256];
            (steps[b'(' as usize], steps[b'[' as usize], steps[b'{' as usize]) = (1, 1, 1);
            (steps[b')' as usize], steps[b']' as usize], steps[b'}' as usize]) = (-1, -1, -1);
            steps
        };
        let step = |open: isize, &byte: &u8| (open + isize::from(STEPS[usize::from(byte)])).max(0);
        self.open = text.iter().fold(self.open as isize, step) as usize;
    }

    /// Passes the byte or the string at `at`, and returns the offset after it.
    #[inline]
    pub fn pass(&mut self, line: &[u8], at: usize) -> usize {
        self.count(&line[at..=at]);
        if is_quote(line[at])
            && !(self.has_apostrophe || is_in_word(line, at) || is_quoted_nil(line, at))
        {
            match quote_end(line, at) {
                Some(end) if !line.get(end).is_some_and(u8::is_ascii_alphanumeric) => return end,
                _ => self.has_apostrophe = true,
            }
        }
        at + 1
    }
}

/// Whether the quote at `at` follows a word. Python's `b'…'` does not count.
fn is_in_word(text: &[u8], at: usize) -> bool {
    let before = text[..at].strip_suffix(b"b").unwrap_or(&text[..at]);
    before.last().is_some_and(u8::is_ascii_alphanumeric)
}

/// Whether Lisp's `'()` stands at `at`, and not a string that starts with brackets.
pub fn is_quoted_nil(text: &[u8], at: usize) -> bool {
    let is_after_item =
        || text[..at].trim_ascii_end().last().is_some_and(|last| !b",:=>([{".contains(last));
    match text[at..] {
        [b'\'', b'(', b')'] => true,
        [b'\'', b'(', b')', b' ' | b')' | b'\n' | b'\r', ..] => {
            is_after_item() && text[at - 1] != b'b'
        }
        _ => false,
    }
}

/// The lines from `at` on that are neither blank nor comments, without their indent. The last may
/// be cut.
pub fn lines(input: Input, mut at: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let Ok(Next::Content(start)) = input.content(at) else { return None };
        at = input.line_end(start).unwrap_or(input.text.len());
        Some(start..at)
    })
}

/// The number of line ends, of any kind.
pub fn line_ends(text: &[u8]) -> usize {
    let lone_returns =
        memchr::memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n'));
    memchr::memchr_iter(b'\n', text).count() + lone_returns.count()
}

/// The start of `text`, on one line.
pub fn excerpt(text: &[u8]) -> String {
    let start = String::from_utf8_lossy(&text[..text.len().min(16 * MAX_SHOWN)]);
    let words = start.split(|letter: char| letter.is_whitespace() || letter.is_control());
    let line = Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ");
    match line.char_indices().nth(MAX_SHOWN) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

pub fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

pub fn is_opener(byte: u8) -> bool {
    matches!(byte, b'(' | b'[' | b'{')
}

pub fn is_quote(byte: u8) -> bool {
    byte == b'"' || byte == b'\''
}

/// The bracket that closes `opener`.
pub fn closer(opener: u8) -> Option<u8> {
    match opener {
        b'(' => Some(b')'),
        b'[' => Some(b']'),
        b'{' => Some(b'}'),
        _ => None,
    }
}

/// Whether `word` is one of `words`, in any letter case.
#[inline]
pub fn is_among(word: &[u8], words: &[&str]) -> bool {
    words.iter().any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
}

/// Whether `line` is the one that a NEXUS file starts with.
pub fn is_nexus_mark(line: &[u8]) -> bool {
    line.split_at_checked(6).is_some_and(|(mark, rest)| {
        let rest = rest.trim_ascii_start();
        mark.eq_ignore_ascii_case(b"#nexus")
            && (!rest.first().is_some_and(u8::is_ascii_alphanumeric)
                || rest.get(..6).is_some_and(|word| word.eq_ignore_ascii_case(b"begin ")))
    })
}

/// Whether `line` is no comment, but an object as Ruby, Erlang or a Lisp prints it.
fn is_printed_object(line: &[u8]) -> bool {
    let has = |part: &[u8]| memchr::memmem::find(line, part).is_some();
    match line.trim_ascii_end() {
        [b'#', b'<', b'A'..=b'z', .., b'>'] => has(b"=") || has(b"0x"),
        [b'#', b'{', .., b'}'] => has(b"=>"),
        [b'#', b'A'..=b'z', .., b'}'] => has(b"{:"),
        [b'#', b'(', .., b')'] => has(b"#(struct") || has(b" #f"),
        line => matches!(line, [b'#', b'S' | b's', b'(', ..]),
    }
}

/// Refuses what tables have in place of a missing value.
pub fn check_present(text: &[u8]) -> Result<(), Error> {
    if text.is_empty() {
        return Err(Error::new(0, "an empty cell; the empty tree is written -"));
    } else if is_among(text, &["na", "<na>", "n/a", "nan"]) {
        return Err(Error::new(0, "a missing value; the empty tree is written -"));
    }
    check_cell(text)
}

/// Refuses a cell that holds a spreadsheet's error.
pub fn check_cell(cell: &[u8]) -> Result<(), Error> {
    if !cell.starts_with(b"#") {
        return Ok(());
    }
    match SPREADSHEET_ERRORS.iter().find(|error| cell.starts_with(error.as_bytes())) {
        Some(error) => Err(Error::new(0, format!("{error} is a spreadsheet's error, not a tree"))),
        None => Ok(()),
    }
}

/// The offset of the first byte from `at` on that fails `test`.
#[inline]
pub fn skip(text: &[u8], at: usize, test: impl Fn(u8) -> bool) -> usize {
    at + text[at..].iter().take_while(|&&byte| test(byte)).count()
}

pub fn line_start(text: &[u8], at: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text[..at]).map_or(0, |end| end + 1)
}

/// The length of the space that `text` starts with, or 0. Besides ASCII's there are the no-break
/// space of pasted text, and the byte-order mark of a file that was appended to another.
#[inline]
pub fn space_at_start(text: &[u8]) -> usize {
    match text {
        [b' ' | b'\t' | 0x0b | 0x0c, ..] => 1,
        [0xc2, 0xa0, ..] => 2,
        [0xef, 0xbb, 0xbf, ..] => 3,
        _ => 0,
    }
}

/// The offset of the first byte from `at` on that is not a space.
#[inline]
pub fn skip_spaces(text: &[u8], mut at: usize) -> usize {
    while let length @ 1.. = space_at_start(&text[at..]) {
        at += length;
    }
    at
}

/// The offset of the first byte from `at` on that is neither a space nor a line end.
#[inline]
pub fn skip_blanks(text: &[u8], mut at: usize) -> usize {
    while let Some(&byte) = text.get(at).filter(|byte| !byte.is_ascii_graphic()) {
        match space_at_start(&text[at..]) + usize::from(is_line_end(byte)) {
            0 => break,
            length => at += length,
        }
    }
    at
}

/// `part` without the spaces at its ends.
#[inline]
pub fn trim(text: &[u8], part: Range<usize>) -> Range<usize> {
    if matches!(text[part.clone()], [b'!'..=b'~', .., b'!'..=b'~']) {
        return part;
    }
    let (start, mut end) = (skip_spaces(&text[..part.end], part.start), part.end);
    while let Some(length) =
        (1..=3.min(end - start)).find(|&length| space_at_start(&text[end - length..end]) == length)
    {
        end -= length;
    }
    start..end
}

/// The offset after the quote that closes the one at `start`. A doubled quote stands for itself,
/// as does one after a backslash.
#[inline]
pub fn quote_end(text: &[u8], start: usize) -> Option<usize> {
    let (quote, mut at) = (text[start], start + 1);
    loop {
        // Most strings are too short for a vector search to pay.
        let rest = text.get(at..)?;
        let near = rest.iter().take(16).position(|&byte| byte == quote || byte == b'\\');
        at += near.or_else(|| memchr::memchr2(quote, b'\\', rest))?;
        if text[at] == quote && text.get(at + 1) != Some(&quote) {
            return Some(at + 1);
        }
        at += 2;
    }
}

/// The offset after the `{object}` at `at`.
pub fn object_end(text: &[u8], mut at: usize) -> Option<usize> {
    let mut open = 0_usize;
    loop {
        match *text.get(at)? {
            b'{' => open += 1,
            b'}' if open == 1 => return Some(at + 1),
            b'}' => open -= 1,
            b'"' | b'\'' => at = quote_end(text, at)? - 1,
            _ => {}
        }
        at += 1;
    }
}

/// The offset after the `[comment]` at `at`, which may hold others.
pub fn comment_end(text: &[u8], at: usize) -> Option<usize> {
    let mut open = 0_usize;
    let mut brackets = memchr::memchr2_iter(b'[', b']', &text[at..]).map(|distance| at + distance);
    brackets
        .find(|&at| {
            open = if text[at] == b'[' { open + 1 } else { open - 1 };
            open == 0
        })
        .map(|close| close + 1)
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
    Some(if is_caption && (is_opener(next) || is_quote(next)) { end } else { at })
}
