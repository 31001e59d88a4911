//! How often each value of a measure occurred, in memory that does not grow with the sample.

use std::collections::BTreeMap;

/// Cells below this are kept in an array, which is quicker.
const NEAR: u64 = 128;

#[derive(Clone, Default)]
pub struct Histogram {
    /// A cell holds 2 to this power of values.
    shift: u32,
    near: Vec<u64>,
    far: BTreeMap<u64, u64>,
    /// The rest is exact, however wide the cells are.
    pub hits: u64,
    pub sum: u128,
    pub least: u64,
    pub greatest: u64,
}

impl Histogram {
    /// Cells are at most `width` wide.
    pub fn new(width: u64) -> Self {
        Self { shift: width.max(1).ilog2(), least: u64::MAX, ..Self::default() }
    }

    #[inline]
    pub fn add(&mut self, value: u64, times: u64) {
        match value >> self.shift {
            cell @ ..NEAR => {
                if self.near.len() as u64 <= cell {
                    self.near.resize(cell as usize + 1, 0);
                }
                self.near[cell as usize] += times;
            }
            cell => *self.far.entry(cell).or_default() += times,
        }
        self.hits += times;
        self.sum += u128::from(value) * u128::from(times);
        (self.least, self.greatest) = (self.least.min(value), self.greatest.max(value));
    }

    /// The last value in the cell of this one.
    pub fn end_of_cell(&self, value: u64) -> u64 {
        value | ((1 << self.shift) - 1)
    }

    /// The first value and the hits of each cell that has any, ascending.
    pub fn cells(&self) -> impl Iterator<Item = (u64, u64)> {
        let near = (0..).zip(self.near.iter().copied()).filter(|&(_, hits)| hits > 0);
        near.chain(self.far.iter().map(|(&cell, &hits)| (cell, hits)))
            .map(|(cell, hits)| (cell << self.shift, hits))
    }
}
