//! Text encodings.

use std::io::{self, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// Turns UTF-16 into UTF-8, and drops a byte-order mark. Other bytes pass as they are, since all
/// syntax is ASCII and labels may be in any code page.
pub fn decode(mut input: impl Read) -> io::Result<impl Read> {
    let mut start = Vec::new();
    input.by_ref().take(2).read_to_end(&mut start)?;
    let unmarked = match start[..] {
        [1..=255, 0] => Some(UTF_16LE),
        [0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    Ok(DecodeReaderBytesBuilder::new()
        .encoding(unmarked)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(Cursor::new(start).chain(input)))
}

/// The length of the space that `text` starts with, or 0. Besides ASCII's there are the no-break
/// space of pasted text, and the byte-order mark of a file that was appended to another.
pub(super) fn space_at_start(text: &[u8]) -> usize {
    match text {
        [b' ' | b'\t' | 0x0b | 0x0c, ..] => 1,
        [0xc2, 0xa0, ..] => 2,
        [0xef, 0xbb, 0xbf, ..] => 3,
        _ => 0,
    }
}

/// The offset of the first byte from `at` on that is no space.
pub(super) fn skip_spaces(text: &[u8], mut at: usize) -> usize {
    while let length @ 1.. = space_at_start(&text[at..]) {
        at += length;
    }
    at
}

/// `text` without the spaces at its end.
pub(super) fn trim_end(mut text: &[u8]) -> &[u8] {
    while let Some(length) = (1..=text.len().min(3))
        .find(|&length| space_at_start(&text[text.len() - length..]) == length)
    {
        text = &text[..text.len() - length];
    }
    text
}

/// The number of characters; a byte that is no UTF-8 counts as one.
pub(super) fn width(text: &[u8]) -> u64 {
    if text.is_ascii() {
        return text.len() as u64;
    }
    text.utf8_chunks()
        .map(|chunk| (chunk.valid().chars().count() + chunk.invalid().len()) as u64)
        .sum()
}

/// The character that `text` starts with, quoted for a message.
pub(super) fn first_character(text: &[u8]) -> String {
    let start = String::from_utf8_lossy(&text[..text.len().min(4)]);
    start.chars().next().map_or("the end".to_owned(), |character| format!("{character:?}"))
}
