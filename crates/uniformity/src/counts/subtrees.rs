//! How often each small shape occurs below a root.

use std::hint::select_unpredictable as select;
use std::ops::{AddAssign, RangeInclusive};

use crate::shapes::numbering::Key;

/// The sizes of the subtrees that are tallied.
pub const SIZES: RangeInclusive<usize> = 2..=7;

/// Where the tally of each size starts; it has a cell for each ordered shape. All larger subtrees
/// fall in one last cell.
const STARTS: [usize; *SIZES.end() + 2] = [0, 0, 1, 3, 8, 22, 64, 196, 625];
const LARGER: usize = STARTS[STARTS.len() - 1];

#[derive(Clone)]
pub struct Subtrees([u64; LARGER + 1]);

impl Default for Subtrees {
    fn default() -> Self {
        Self([0; LARGER + 1])
    }
}

impl AddAssign<&Self> for Subtrees {
    fn add_assign(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours += theirs);
    }
}

impl Subtrees {
    #[inline(always)]
    pub fn cell(&mut self, key: Key) -> &mut u64 {
        let start = STARTS[(key.size as usize).min(STARTS.len() - 1)];
        &mut self.0[start + select(start == LARGER, 0, key.number) as usize]
    }

    /// The tally of one size, by index. Unordered shapes fill only its beginning.
    pub fn tally(&self, size: usize) -> &[u64] {
        &self.0[STARTS[size]..STARTS[size + 1]]
    }
}
