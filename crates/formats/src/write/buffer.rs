//! Text gathered from pieces of a few bytes, which would each be a call of the output otherwise.

use std::hint::select_unpredictable;
use std::io::{self, Write};

const CAPACITY: usize = 2048;

/// The longest piece.
const PIECE: usize = 16;

/// The bytes that may be added after [`Buffer::make_room`].
const ROOM: usize = 8 * PIECE;

/// The four digits of each number, one to a byte.
static GROUPS: [u32; 10_000] = {
    let (mut groups, mut at) = ([0; 10_000], 0);
    while at < 10_000 {
        groups[at as usize] =
            (at / 1000) | (at / 100 % 10) << 8 | (at / 10 % 10) << 16 | (at % 10) << 24;
        at += 1;
    }
    groups
};

pub struct Buffer<'a> {
    out: &'a mut dyn Write,
    /// Apart from `length`, which can then stay in a register.
    bytes: &'a mut [u8; CAPACITY + PIECE],
    length: usize,
}

impl Buffer<'_> {
    /// Gives `write` a buffer with room, and empties that into `out`.
    #[inline(always)]
    pub fn with(
        out: &mut dyn Write,
        write: impl FnOnce(&mut Buffer) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut buffer = Buffer { out, bytes: &mut [0; _], length: 0 };
        write(&mut buffer)?;
        buffer.empty()
    }

    #[inline(always)]
    fn empty(&mut self) -> io::Result<()> {
        self.out.write_all(&self.bytes[..std::mem::take(&mut self.length)])
    }

    /// Must be called before every eight pieces, which then need no check of their own.
    #[inline(always)]
    pub fn make_room(&mut self) -> io::Result<()> {
        if self.length > CAPACITY - ROOM { self.empty() } else { Ok(()) }
    }

    /// Keeps the first `length` bytes of `piece`. Copying a fixed length takes no call or branch.
    #[inline(always)]
    fn put_start(&mut self, piece: &[u8], length: usize) {
        debug_assert!(self.length < CAPACITY, "no room was made");
        self.bytes[self.length % CAPACITY..][..piece.len()].copy_from_slice(piece);
        self.length += length;
    }

    /// Adds up to [`PIECE`] bytes.
    #[inline(always)]
    pub fn put(&mut self, piece: &str) {
        self.put_start(piece.as_bytes(), piece.len());
    }

    #[inline(always)]
    pub fn repeat(&mut self, byte: u8, mut count: usize) -> io::Result<()> {
        while count > PIECE {
            self.put_start(&[byte; PIECE], PIECE);
            self.make_room()?;
            count -= PIECE;
        }
        self.put_start(&[byte; PIECE], count);
        Ok(())
    }

    #[inline(always)]
    pub fn number(&mut self, number: u32) {
        self.number_or_null(number, true);
    }

    /// Adds `number` if it `is_present`, with no branch on that.
    #[inline(always)]
    pub fn number_or_null(&mut self, number: u32, is_present: bool) {
        let number = select_unpredictable(is_present, number, 0);
        let group = |number: u32| u64::from(GROUPS[number as usize]);
        let (digits, length) = match number {
            ..10_000 => decimal(group(number) << 32),
            10_000..100_000_000 => decimal(group(number / 10_000) | group(number % 10_000) << 32),
            _ => return self.put(itoa::Buffer::new().format(number)),
        };
        let text = select_unpredictable(is_present, digits, u64::from_le_bytes(*b"null    "));
        self.put_start(&text.to_le_bytes(), select_unpredictable(is_present, length, 4));
    }
}

/// The text of eight digits without their leading zeros, and its length. `itoa` gives a slice,
/// whose copy takes longer than all of this.
#[inline(always)]
fn decimal(digits: u64) -> (u64, usize) {
    let zeros = (digits | 1 << 56).trailing_zeros() / 8;
    ((digits + u64::from_le_bytes([b'0'; 8])) >> (8 * zeros), 8 - zeros as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_group_of_digits_is_written_in_every_place() {
        let numbers =
            (0..10_000).flat_map(|group| [1, 10_000, 10_001, 429_000].map(|place| group * place));
        for number in numbers.chain([100_000_000, u32::MAX]) {
            let mut text = Vec::new();
            Buffer::with(&mut text, |out| out.make_room().map(|()| out.number(number))).unwrap();
            assert_eq!(text, number.to_string().as_bytes());
        }
    }
}
