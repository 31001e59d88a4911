//! Telling a format from the first tree.

use super::scanner::{Scanner, is_line_end};
use super::{ReadError, line, lists};
use crate::Format;

/// How many comments may stand before a Newick tree that is to be detected.
const LEADING_COMMENTS: usize = 16;

/// The format of the tree that the scanner stands at, or `None` for an empty tree that shows none.
pub fn format(scanner: &mut Scanner) -> Result<Option<Format>, ReadError> {
    if is_newick(scanner)? {
        return Ok(Some(Format::Newick));
    }
    let (line, column) = scanner.place();
    let whole = scanner.line()?;
    let text = &whole[line::content(whole)];
    let only = |allowed: &[u8]| {
        text.iter()
            .all(|byte| allowed.contains(byte) || byte.is_ascii_whitespace() || !byte.is_ascii())
    };
    let second = text.iter().skip(1).find(|byte| byte.is_ascii_graphic());
    Ok(Some(match (text.first(), second) {
        (Some(b'-'), None) => return Ok(None),
        (Some(b'['), Some(b']')) if only(b"[]") => return Ok(None),
        (Some(b')'), _) | (Some(b'('), None | Some(b'(' | b')')) => Format::Parens,
        (Some(b'{'), Some(b'"' | b'\'' | b'}') | None) => Format::Json,
        (Some(b'.'), None) | (Some(b'['), Some(b'[')) => Format::Sage,
        (Some(b'['), _) if only(b"[.,]") => Format::Sage,
        (Some(b'[' | b'{'), _) if !lists::holds_only_bits(text) => Format::LevelOrder,
        (Some(b'a'..=b'd'), _) if only(b"abcd,") => Format::Letters,
        _ => {
            // Any words are a list of values; only brackets mark one as meant.
            let candidates = Format::readable()
                .filter(|&format| format != Format::LevelOrder || text.starts_with(b"["));
            let fits = candidates.filter(|&format| line::parse(format, whole).is_ok()).collect();
            return Err(ReadError::UnknownFormat { line, column, fits });
        }
    }))
}

/// The offset of the next byte from `at` on that is no space, line end or comment line.
fn next_mark(scanner: &mut Scanner, mut at: usize) -> Result<usize, ReadError> {
    let mut new_line = false;
    loop {
        match (scanner.peek(at)?, scanner.space(at)?) {
            (Some(b'\n' | b'\r'), _) => (at, new_line) = (at + 1, true),
            (Some(b'#'), _) if new_line => at = scanner.find(at, is_line_end)?,
            (_, 0) => return Ok(at),
            (_, length) => at += length,
        }
    }
}

/// Newick alone may take many lines or share one, so this looks at no more than it must.
fn is_newick(scanner: &mut Scanner) -> Result<bool, ReadError> {
    let mut at = 0;
    for _ in 0..LEADING_COMMENTS {
        if scanner.peek(at)? == Some(b'[') {
            let close = scanner.find(at, |byte| byte == b']')?;
            at = next_mark(scanner, close + 1)?;
        }
    }
    let (start, mut openers) = (at, 0);
    while scanner.peek(at)? == Some(b'(') {
        (at, openers) = (next_mark(scanner, at + 1)?, openers + 1);
    }
    if openers == 0 {
        // The empty tree is one tip, as in `t1;`.
        let end = scanner.find(0, |byte| !byte.is_ascii_alphanumeric())?;
        return Ok(scanner.peek(end)? == Some(b';') && !scanner.ahead()[0].is_ascii_digit());
    }
    if matches!(scanner.peek(at)?, None | Some(b')')) {
        return Ok(false);
    }
    // What is left to tell apart is a tuple, such as `(0, 1, 2)`, from `(1,2);`.
    let end = scanner.find(at, |byte| !byte.is_ascii_digit() && !b",; \t".contains(&byte))?;
    if start > 0 || openers > 1 || scanner.peek(end)? != Some(b')') {
        return Ok(true);
    }
    let after = next_mark(scanner, end + 1)?;
    Ok(!matches!(scanner.peek(after)?, None | Some(b'(' | b'-')))
}
