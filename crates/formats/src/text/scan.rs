//! Finding the end of a space, a string, a comment or a bracket.

use std::ops::Range;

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

/// The number of line ends, of any kind.
pub fn line_ends(text: &[u8]) -> usize {
    let lone_returns =
        memchr::memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n'));
    memchr::memchr_iter(b'\n', text).count() + lone_returns.count()
}

pub fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

pub fn is_opening(byte: u8) -> bool {
    matches!(byte, b'(' | b'[' | b'{')
}

pub fn is_quote(byte: u8) -> bool {
    byte == b'"' || byte == b'\''
}

/// The bracket that closes an `opening` one.
pub fn closing_of(opening: u8) -> Option<u8> {
    match opening {
        b'(' => Some(b')'),
        b'[' => Some(b']'),
        b'{' => Some(b'}'),
        _ => None,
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
#[inline(always)]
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
