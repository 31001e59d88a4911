//! Text gathered from pieces of a few bytes, which would each be a call of the output otherwise.

use std::io::{self, Write};

const CAPACITY: usize = 1024;

/// The longest piece.
const PIECE: usize = 16;

pub struct Buffer<'a> {
    out: &'a mut dyn Write,
    bytes: [u8; CAPACITY + PIECE],
    length: usize,
}

impl<'a> Buffer<'a> {
    /// Gives `write` a buffer, and empties that into `out`.
    pub fn with(
        out: &'a mut dyn Write,
        write: impl FnOnce(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut buffer = Self { out, bytes: [0; _], length: 0 };
        write(&mut buffer)?;
        buffer.empty()
    }

    #[cold]
    fn empty(&mut self) -> io::Result<()> {
        self.out.write_all(&self.bytes[..std::mem::take(&mut self.length)])
    }

    /// Keeps the first `length` bytes of `piece`. Copying a fixed length takes no call or branch.
    #[inline(always)]
    fn put_start(&mut self, piece: &[u8], length: usize) -> io::Result<()> {
        if self.length > CAPACITY {
            self.empty()?;
        }
        self.bytes[self.length..][..piece.len()].copy_from_slice(piece);
        self.length += length;
        Ok(())
    }

    /// Adds up to [`PIECE`] bytes.
    #[inline(always)]
    pub fn put(&mut self, piece: &str) -> io::Result<()> {
        self.put_start(piece.as_bytes(), piece.len())
    }

    #[inline(always)]
    pub fn repeat(&mut self, byte: u8, mut count: usize) -> io::Result<()> {
        while count > PIECE {
            self.put_start(&[byte; PIECE], PIECE)?;
            count -= PIECE;
        }
        self.put_start(&[byte; PIECE], count)
    }

    #[inline(always)]
    pub fn number(&mut self, number: u32) -> io::Result<()> {
        self.put(itoa::Buffer::new().format(number))
    }

    #[inline(always)]
    pub fn number_or_null(&mut self, number: Option<u32>) -> io::Result<()> {
        match number {
            Some(number) => self.number(number),
            None => self.put("null"),
        }
    }
}
