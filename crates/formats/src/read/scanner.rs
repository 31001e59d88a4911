//! A window on the input that can look ahead, and knows its line and column.

use std::io::{ErrorKind, Read};

use super::ReadError;
use super::encoding::{space_at_start, width};

/// The longest line, or Newick label or comment, that is read.
pub const MAX_LINE_BYTES: u64 = 1 << 32;

const CHUNK: usize = 1 << 16;

/// A line and a column.
pub type Place = (u64, u64);

pub fn error_at((line, column): Place, cause: impl Into<String>) -> ReadError {
    ReadError::Syntax { line, column, cause: cause.into() }
}

pub fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

pub struct Scanner<'a> {
    input: Box<dyn Read + 'a>,
    /// `buffer[start..end]` has been read and not yet passed.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    ended: bool,
    place: Place,
    /// Whether the last byte passed was a carriage return, to which a line feed adds nothing.
    after_return: bool,
    /// Whether the line has had nothing but spaces so far.
    blank_so_far: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(input: Box<dyn Read + 'a>) -> Self {
        Self {
            input,
            buffer: Vec::new(),
            start: 0,
            end: 0,
            ended: false,
            place: (1, 1),
            after_return: false,
            blank_so_far: true,
        }
    }

    pub fn place(&self) -> Place {
        self.place
    }

    /// What has been read ahead.
    pub fn ahead(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Reads further ahead; `false` at the end of the input.
    fn fill(&mut self) -> Result<bool, ReadError> {
        if self.ended {
            return Ok(false);
        }
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end as u64 > MAX_LINE_BYTES
            || self
                .buffer
                .try_reserve((self.end + CHUNK).saturating_sub(self.buffer.len()))
                .is_err()
        {
            return Err(error_at(
                self.place,
                format!("this line is past the limit of {MAX_LINE_BYTES} bytes, or of the memory"),
            ));
        }
        self.buffer.resize(self.buffer.len().max(self.end + CHUNK), 0);
        let count = loop {
            match self.input.read(&mut self.buffer[self.end..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        let (known, fresh) = (self.end, &self.buffer[self.end..self.end + count]);
        self.end += count;
        self.ended = count == 0;
        if fresh.contains(&0) {
            let offset = known + fresh.iter().take_while(|&&byte| byte != 0).count();
            return Err(self.error_ahead(offset, "a zero byte: this is no UTF-8 or UTF-16 text"));
        }
        Ok(!self.ended)
    }

    /// The byte `offset` places ahead.
    #[inline]
    pub fn peek(&mut self, offset: usize) -> Result<Option<u8>, ReadError> {
        while self.start + offset >= self.end && self.fill()? {}
        Ok(self.ahead().get(offset).copied())
    }

    /// The offset of the first byte from `from` on that `stops`, or of the end of the input.
    pub fn find(
        &mut self,
        mut from: usize,
        stops: impl Fn(u8) -> bool,
    ) -> Result<usize, ReadError> {
        while self.peek(from)?.is_some() {
            match self.ahead()[from..].iter().position(|&byte| stops(byte)) {
                Some(distance) => return Ok(from + distance),
                None => from = self.ahead().len(),
            }
        }
        Ok(self.ahead().len())
    }

    /// The rest of the line, which is not passed.
    pub fn line(&mut self) -> Result<&[u8], ReadError> {
        let length = self.find(0, is_line_end)?;
        Ok(&self.ahead()[..length])
    }

    /// Passes `count` bytes that have been read ahead.
    pub fn advance(&mut self, count: usize) {
        let passed = &self.buffer[self.start..self.start + count];
        for piece in passed.split_inclusive(|&byte| is_line_end(byte)) {
            match piece {
                b"\n" if self.after_return => {}
                [.., b'\n' | b'\r'] => self.place = (self.place.0 + 1, 1),
                _ => self.place.1 += width(piece),
            }
            self.after_return = piece.ends_with(b"\r");
            self.blank_so_far = self.place.1 == 1;
        }
        self.start += count;
    }

    /// The length of the space `offset` places ahead, or 0.
    pub fn space(&mut self, offset: usize) -> Result<usize, ReadError> {
        if self.peek(offset)?.is_some_and(|byte| !byte.is_ascii()) {
            self.peek(offset + 2)?;
        }
        Ok(self.ahead().get(offset..).map_or(0, space_at_start))
    }

    /// Passes spaces, line ends and comment lines; `false` if the input ends with them.
    pub fn skip_blanks(&mut self) -> Result<bool, ReadError> {
        while let Some(byte) = self.peek(0)? {
            let was_blank = self.blank_so_far;
            let length = match byte {
                b'\n' | b'\r' => 1,
                b'#' if was_blank => self.line()?.len(),
                _ => self.space(0)?,
            };
            if length == 0 {
                return Ok(true);
            }
            self.advance(length);
            self.blank_so_far |= was_blank;
        }
        Ok(false)
    }

    /// An error at the byte `offset` places ahead, to which the scanner moves.
    pub fn error_ahead(&mut self, offset: usize, cause: impl Into<String>) -> ReadError {
        self.advance(offset);
        error_at(self.place, cause)
    }
}
