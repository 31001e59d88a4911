//! Caterpillars: the trees that become a path when their leaves are removed.
//!
//! Along a longest path, count the other leaves at each inner vertex. A tree fixes that sequence up
//! to reversal, and its *label sequence* is the one that is not less than its reverse. A plane
//! caterpillar has two counts, one for each side, at every inner vertex but the outer two.
//!
//! # References
//! Y. Kikuchi, H. Tanaka, S. Nakano and Y. Shibata, *How to obtain the complete list of
//! caterpillars*. The loopless step here replaces that paper's §4; see docs/families.md.

use std::ops::RangeInclusive;

use num_bigint::BigUint;
use rantree_core::catalan::binomial;

use crate::list::{Family, List};

/// Label sequences, by diameter and then in decreasing lexicographic order. It is loopless, and
/// within a diameter a step changes at most four cells.
#[derive(Clone, Debug)]
pub struct Caterpillars {
    n: usize,
    plane: bool,
    /// Those after the present one.
    diameters: RangeInclusive<usize>,
    /// The sequence is `cells[1..=length]`.
    cells: Vec<usize>,
    length: usize,
    /// Cells outside `low..=high` are zero for good, and `cells[low]` is not, unless all are.
    low: usize,
    high: usize,
    /// The positions below `high` whose cells are not zero.
    filled: Vec<usize>,
    /// Whether the centred segment that ends at a position is at least its own reverse. That
    /// depends on no later cell, and a cell is filled only as the one before it is marked, so the
    /// flags are up to date wherever they are read.
    not_less: Vec<bool>,
}

/// The diameters that exist, of the one asked for or of all.
fn diameters(n: usize, only: Option<usize>) -> RangeInclusive<usize> {
    only.unwrap_or(0).max(2)..=only.unwrap_or(n).min(n.saturating_sub(1))
}

/// F(n), by doubling.
fn fibonacci(n: usize) -> BigUint {
    let double = |(a, b): (BigUint, BigUint), bit| {
        let (even, odd) = (&a * (2_u8 * &b - &a), &a * &a + &b * &b);
        if n >> bit & 1 == 1 { (odd.clone(), even + odd) } else { (even, odd) }
    };
    (0..usize::BITS).rev().fold((BigUint::ZERO, 1_u8.into()), double).0
}

/// The sequences of `length` cells with this `sum`, up to reversal: half of all and the palindromes.
fn up_to_reversal(length: u64, sum: u64) -> BigUint {
    let palindromes = if length.is_multiple_of(2) && sum % 2 == 1 {
        BigUint::ZERO
    } else {
        binomial(sum / 2 + (length - 1) / 2, (length - 1) / 2)
    };
    (binomial(sum + length - 1, length - 1) + palindromes) / 2_u8
}

fn length(plane: bool, diameter: usize) -> usize {
    if plane { (2 * diameter - 4).max(1) } else { diameter - 1 }
}

impl Caterpillars {
    /// The caterpillars with `n` vertices, of one diameter or of all. There are none for n < 3.
    pub fn list(n: usize, diameter: Option<usize>) -> List<Self> {
        Self::start(n, diameter, false)
    }

    /// The same with a cyclic order of the neighbours at each vertex; mirror images may differ.
    pub fn list_plane(n: usize, diameter: Option<usize>) -> List<Self> {
        Self::start(n, diameter, true)
    }

    /// The length of [`list`](Self::list).
    pub fn count(n: usize, diameter: Option<usize>) -> BigUint {
        match diameter {
            None if n > 3 => {
                (BigUint::from(1_u8) << (n - 4)) + (BigUint::from(1_u8) << ((n - 4) / 2))
            }
            _ => Self::count_each(n, diameter, false),
        }
    }

    /// The length of [`list_plane`](Self::list_plane).
    pub fn count_plane(n: usize, diameter: Option<usize>) -> BigUint {
        match diameter {
            // The star; and over the other diameters, both sums of binomials are Fibonacci numbers.
            None if n > 3 => (fibonacci(2 * n - 6) + fibonacci(n - 3)) / 2_u8 + 1_u8,
            _ => Self::count_each(n, diameter, true),
        }
    }

    fn count_each(n: usize, diameter: Option<usize>, plane: bool) -> BigUint {
        diameters(n, diameter)
            .map(|d| up_to_reversal(length(plane, d) as u64, (n - d - 1) as u64))
            .sum()
    }

    fn start(n: usize, diameter: Option<usize>, plane: bool) -> List<Self> {
        let room = length(plane, n.max(2)) + 1;
        let (cells, filled, not_less) = (vec![0; room], Vec::with_capacity(room), vec![true; room]);
        let mut first = Self {
            n,
            plane,
            diameters: diameters(n, diameter),
            cells,
            length: 0,
            low: 0,
            high: 0,
            filled,
            not_less,
        };
        List::new(first.next_diameter().then_some(first))
    }

    /// When a diameter ends, only the two end cells of the window can hold anything.
    fn next_diameter(&mut self) -> bool {
        let Some(diameter) = self.diameters.next() else { return false };
        (self.cells[self.low], self.cells[self.high]) = (0, 0);
        self.length = length(self.plane, diameter);
        (self.low, self.high) = (1, self.length);
        self.cells[1] = self.n - diameter - 1;
        self.filled.clear();
        self.note(1);
        true
    }

    fn note(&mut self, position: usize) {
        if self.cells[position] > 0 && position < self.high {
            self.filled.push(position);
        }
    }

    /// Moves one unit from `position` to the next cell, and brings both their flags up to date.
    fn move_unit(&mut self, position: usize) {
        self.cells[position] -= 1;
        self.cells[position + 1] += 1;
        for end in [position, position + 1] {
            let start = self.length + 1 - end;
            let (first, last) = (self.cells[start], self.cells[end]);
            self.not_less[end] =
                start >= end || first > last || (first == last && self.not_less[end - 1]);
        }
    }

    fn next_sequence(&mut self) -> Option<()> {
        let mut position = self.filled.pop()?;
        let mut rest = 0;
        if position + 1 == self.high {
            self.move_unit(position);
            if self.not_less[self.high] {
                self.note(position);
                return Some(());
            }
            // The last cell has caught up with the first, so further moves into it fail too.
            rest = std::mem::take(&mut self.cells[position]);
            position = self.filled.pop()?;
        }
        // This leaves the last cell empty or shrinks the window, so it needs no test.
        self.cells[position + 1] = rest + std::mem::take(&mut self.cells[self.high]);
        self.move_unit(position);
        if self.cells[self.low] == 0 {
            (self.low, self.high) = (self.low + 1, self.high - 1);
        }
        self.note(position);
        self.note(position + 1);
        Some(())
    }
}

impl Family for Caterpillars {
    type Object = [usize];

    fn current(&mut self) -> &[usize] {
        &self.cells[1..=self.length]
    }

    fn advance(&mut self) -> bool {
        self.next_sequence().is_some() || self.next_diameter()
    }
}
