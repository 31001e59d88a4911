//! The part of the input that has been read and not yet passed.

use std::io::{ErrorKind, Read};

use super::encoding::archive;
use super::error::{Fault, ReadError};
use super::memory::Memory;
use super::text::{Input, line_start};

/// The longest line, or Newick label or comment, that is read.
pub const MAX_LINE_BYTES: u64 = 1 << 32;

const CHUNK: usize = 1 << 16;

pub struct Window<'a> {
    source: Box<dyn Read + 'a>,
    /// `buffer[start..end]` has been read and not yet passed.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    /// Where the buffer starts.
    place: Place,
}

#[derive(Clone, Copy)]
struct Place {
    line: u64,
    column: u64,
    /// Whether the last byte was a carriage return, to which a line feed adds nothing.
    after_return: bool,
}

impl Place {
    fn after(self, text: &[u8]) -> Self {
        let count = |byte| memchr::memchr_iter(byte, text).count();
        let mut ends = count(b'\n') - usize::from(self.after_return && text.starts_with(b"\n"));
        ends +=
            memchr::memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n')).count();
        let start = line_start(text, text.len());
        Self {
            line: self.line + ends as u64,
            column: if start == 0 { self.column } else { 1 } + width(&text[start..]),
            after_return: text.last().map_or(self.after_return, |&last| last == b'\r'),
        }
    }
}

/// The number of characters; a byte that is no UTF-8 counts as one.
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
        let place = Place { line: 0, column: 1, after_return: false };
        Self { source, buffer: vec![b'\n'], start: 0, end: 1, ended: false, place }
    }

    pub fn input(&self) -> Input<'_> {
        Input { text: &self.buffer[self.start..self.end], ended: self.ended }
    }

    pub fn pass(&mut self, count: usize) {
        self.start += count;
    }

    /// Reads further. Parsers start over on what they could not finish, so a long text at least
    /// doubles, which keeps them linear.
    pub fn extend(&mut self, memory: &mut Memory) -> Result<(), ReadError> {
        if self.start > 0 {
            self.place = self.place.after(&self.buffer[..self.start]);
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        let known = self.end;
        if known as u64 > MAX_LINE_BYTES + 1 {
            let cause = format!("this line is past the limit of {MAX_LINE_BYTES} bytes");
            return Err(self.error(Fault::new(1, cause)));
        }
        let goal = if known > CHUNK { (2 * known as u64).min(MAX_LINE_BYTES + 2) } else { 0 };
        self.read(memory)?;
        while !self.ended && (self.end as u64) < goal {
            self.read(memory)?;
        }
        Ok(())
    }

    fn read(&mut self, memory: &mut Memory) -> Result<(), ReadError> {
        let room = self.end..self.end + CHUNK;
        if let Some(more) = room.end.checked_sub(self.buffer.len()) {
            memory.reserve(&mut self.buffer, more).map_err(|fault| self.error(fault.moved(1)))?;
            self.buffer.resize(room.end, 0);
        }
        let count = loop {
            match self.source.read(&mut self.buffer[room.clone()]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.end += count;
        self.ended = count == 0;
        let zero = memchr::memchr(0, &self.buffer[room.start..self.end]);
        let fault = match (self.buffer[..self.end].strip_prefix(b"\n").and_then(archive), zero) {
            (Some(kind), _) if self.place.line == 0 => {
                Fault::new(1, format!("this is packed with {kind}; only gzip is unpacked"))
            }
            (_, Some(at)) => {
                Fault::new(room.start + at, "a zero byte: this is no UTF-8 or UTF-16 text")
            }
            _ => return Ok(()),
        };
        Err(self.error(fault))
    }

    fn place_of(&self, offset: usize) -> Place {
        self.place.after(&self.buffer[..self.end.min(self.start + offset)])
    }

    /// The line of the byte `offset` places ahead.
    pub fn line(&self, offset: usize) -> u64 {
        self.place_of(offset).line.max(1)
    }

    pub fn error(&self, fault: Fault) -> ReadError {
        let place = self.place_of(fault.offset);
        fault.at(place.line.max(1), place.column)
    }
}
