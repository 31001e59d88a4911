//! Allocation that returns an error when memory runs out, instead of aborting.

use super::error::Error;

/// Requests below this are not worth a trial allocation.
const SMALL: usize = 1 << 20;

/// By default there is none to take.
#[derive(Clone, Copy, Debug, Default)]
pub struct Memory {
    /// The bytes that may still be taken.
    left: u64,
}

impl Memory {
    pub fn new(limit: Option<u64>) -> Self {
        Self { left: limit.unwrap_or(u64::MAX) }
    }

    /// Reserves `more` items. They count against the limit for as long as the reader lives.
    #[inline]
    pub fn reserve<T>(&mut self, items: &mut Vec<T>, more: usize) -> Result<(), Error> {
        if items.capacity() - items.len() >= more { Ok(()) } else { self.grow(items, more) }
    }

    #[inline]
    pub fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<(), Error> {
        self.reserve(items, 1).map(|()| items.push(item))
    }

    /// Reserves `more` bytes of a short text.
    pub fn reserve_text(&mut self, text: &mut String, more: usize) -> Result<(), Error> {
        if text.capacity() - text.len() < more {
            // The allocator keeps a few words for each block.
            self.left = self.left.checked_sub(more as u64 + 24).ok_or_else(Error::memory)?;
        }
        text.try_reserve(more).map_err(|_| Error::memory())
    }

    #[cold]
    fn grow<T>(&mut self, items: &mut Vec<T>, more: usize) -> Result<(), Error> {
        let more = more.max(items.len() / 2).max(64);
        let added = (items.len() + more - items.capacity()) as u64 * size_of::<T>() as u64;
        self.left = self.left.checked_sub(added).ok_or_else(Error::memory)?;
        items.try_reserve_exact(more).map_err(|_| Error::memory())
    }

    /// Checks that `count` × `each` bytes are available, for code whose allocations cannot fail.
    #[inline]
    pub fn check(&self, count: usize, each: usize) -> Result<(), Error> {
        let bytes = count.saturating_mul(each);
        let granted = || {
            let mut trial = Vec::<u8>::new();
            let granted = trial.try_reserve_exact(bytes).is_ok();
            // The compiler would drop an allocation that nothing uses, and call it a success.
            std::hint::black_box(&trial);
            granted
        };
        if bytes as u64 <= self.left && (bytes < SMALL || granted()) {
            Ok(())
        } else {
            Err(Error::memory())
        }
    }
}
