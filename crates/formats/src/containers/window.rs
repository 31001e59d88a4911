//! The part of the input that has been read and not yet consumed.

use std::io::{ErrorKind, Read};

use super::encoding::{ARCHIVE_BYTES, archive};
use crate::error::ReadError;
use crate::text::{Error, Input, Memory, line_ends, line_start};

/// The longest line, or Newick label or comment, that is read.
pub const MAX_LINE_BYTES: u64 = 1 << 32;

const CHUNK: usize = 1 << 16;

pub struct Window<'a> {
    source: Box<dyn Read + 'a>,
    /// `buffer[start..end]` has been read and not yet consumed.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    /// Where the buffer starts.
    position: Position,
}

#[derive(Clone, Copy)]
struct Position {
    line: u64,
    column: u64,
    /// Whether the last byte was a carriage return, to which a line feed adds nothing.
    after_return: bool,
}

impl Position {
    fn after(self, text: &[u8]) -> Self {
        let ends = line_ends(text) - usize::from(self.after_return && text.starts_with(b"\n"));
        let start = line_start(text, text.len());
        Self {
            line: self.line + ends as u64,
            column: if start == 0 { self.column } else { 1 } + width(&text[start..]),
            after_return: text.last().map_or(self.after_return, |&last| last == b'\r'),
        }
    }
}

/// The number of characters; a byte that is not UTF-8 counts as one.
fn width(text: &[u8]) -> u64 {
    if text.is_ascii() {
        return text.len() as u64;
    }
    text.utf8_chunks()
        .map(|chunk| (chunk.valid().chars().count() + chunk.invalid().len()) as u64)
        .sum()
}

impl<'a> Window<'a> {
    /// The text starts with the end of a line 0, so that every line follows a line end.
    pub fn new(source: Box<dyn Read + 'a>) -> Self {
        let position = Position { line: 0, column: 1, after_return: false };
        Self { source, buffer: vec![b'\n'], start: 0, end: 1, ended: false, position }
    }

    #[inline]
    pub fn input(&self) -> Input<'_> {
        Input { text: &self.buffer[self.start..self.end], ended: self.ended }
    }

    #[inline]
    pub fn consume(&mut self, count: usize) {
        self.start += count;
    }

    /// Reads further. A parser starts again on a tree that was incomplete, so a long text is at
    /// least doubled each time, which keeps the total time linear.
    pub fn extend(&mut self, memory: &mut Memory) -> Result<(), ReadError> {
        if self.start > 0 {
            self.position = self.position.after(&self.buffer[..self.start]);
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        let known = self.end;
        if known as u64 > MAX_LINE_BYTES + 1 {
            let cause = format!("this line is past the limit of {MAX_LINE_BYTES} bytes");
            return Err(self.error(Error::new(1, cause)));
        }
        let goal = if known > CHUNK { (2 * known as u64).min(MAX_LINE_BYTES + 2) } else { 0 };
        self.read(memory)?;
        while !self.ended && (self.end as u64) < goal {
            self.read(memory)?;
        }
        Ok(())
    }

    fn read(&mut self, memory: &mut Memory) -> Result<(), ReadError> {
        let free = self.end..self.end + CHUNK;
        if let Some(more) = free.end.checked_sub(self.buffer.len()) {
            memory.reserve(&mut self.buffer, more).map_err(|error| self.error(error.moved(1)))?;
            self.buffer.resize(free.end, 0);
        }
        let count = loop {
            match self.source.read(&mut self.buffer[free.clone()]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.end += count;
        self.ended = count == 0;
        let zero = memchr::memchr(0, &self.buffer[free.start..self.end]);
        let is_at_start = self.position.line == 0;
        if zero.is_some() && is_at_start {
            // An archive may show what it is only further on. The reading ends here in any case.
            self.buffer.truncate(self.end);
            self.source.by_ref().take(ARCHIVE_BYTES).read_to_end(&mut self.buffer)?;
        }
        let start = if zero.is_some() { &self.buffer[..] } else { &self.buffer[..self.end] };
        let error = match (start.strip_prefix(b"\n").and_then(archive), zero) {
            (Some(cause), _) if is_at_start => Error::new(1, cause),
            (_, Some(at)) => {
                Error::new(free.start + at, "a zero byte: this is not UTF-8 or UTF-16 text")
            }
            _ => return Ok(()),
        };
        Err(self.error(error))
    }

    /// The line and the column of the byte `offset` bytes ahead.
    pub fn place(&self, offset: usize) -> (u64, u64) {
        let position = self.position.after(&self.buffer[..self.end.min(self.start + offset)]);
        (position.line.max(1), position.column)
    }

    pub fn error(&self, error: Error) -> ReadError {
        match (self.place(error.offset), *error.cause) {
            ((line, column), Some(cause)) => ReadError::Syntax { line, column, cause },
            ((line, _), None) => ReadError::OutOfMemory { line },
        }
    }
}
