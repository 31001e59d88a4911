//! The list L′(n, k).

use num_bigint::BigUint;

use super::counting;
use crate::list::{Family, List};

/// Compositions in n cells, a part a being followed by a − 1 zeros. Each step adds 1 to one cell
/// and takes 1 from another.
///
/// Each first part a = 1, 2, … is put before the list for n − a, which always runs backwards.
#[derive(Clone, Debug)]
pub struct PaddedCompositions {
    n: usize,
    k: usize,
    cells: Vec<usize>,
    focus: Vec<usize>,
    /// Where the part that covers a cell starts; kept for each part's last cell and for cell n − 1.
    start: Vec<usize>,
    rises: Vec<bool>,
}

impl PaddedCompositions {
    /// The compositions of `n` into parts from 1 to `k`.
    pub fn list(n: usize, k: usize) -> List<Self> {
        List::new(counting::largest_part(n, k).map(|k| {
            let own: Vec<usize> = (0..=n).collect();
            let mut first = Self {
                n,
                k,
                cells: vec![0; n + 1],
                focus: own.clone(),
                start: own,
                rises: vec![true; n + 1],
            };
            // 1, the largest part, 1, the largest part, …
            let (mut at, mut rises) = (1, true);
            while at <= n {
                first.cells[at] = first.turning_point(at, !rises);
                first.rises[at] = rises;
                first.note_start(at);
                (at, rises) = (at + first.cells[at], !rises);
            }
            first
        }))
    }

    /// Their number.
    pub fn count(n: usize, k: usize) -> BigUint {
        counting::count(n, k)
    }

    /// The value at which the part in cell `at` stops.
    fn turning_point(&self, at: usize, rises: bool) -> usize {
        if rises { self.k.min(self.n - at + 1) } else { 1 }
    }

    fn note_start(&mut self, at: usize) {
        if at < self.n {
            self.start[(at + self.cells[at] - 1).min(self.n - 1)] = at;
        }
    }

    fn head(&self, cell: usize) -> usize {
        if self.cells[cell] > 0 { cell } else { self.start[cell] }
    }
}

impl Family for PaddedCompositions {
    type Object = [usize];

    fn current(&mut self) -> &[usize] {
        &self.cells[1..]
    }

    fn advance(&mut self) -> bool {
        let i = if self.k < 2 { 0 } else { self.focus[self.head(self.n - 1)] };
        if i == 0 {
            return false;
        }
        let part = self.cells[i];
        if self.rises[i] {
            (self.cells[i], self.cells[i + part]) = (part + 1, 0);
        } else {
            (self.cells[i], self.cells[i + part - 1]) = (part - 1, 1);
        }
        self.note_start(i);
        let last = self.head(self.n - 1);
        self.focus[last] = last;
        if self.cells[i] == self.turning_point(i, self.rises[i]) {
            self.rises[i] = !self.rises[i];
            let before = self.head(i - 1);
            self.focus[i] = std::mem::replace(&mut self.focus[before], before);
        }
        true
    }
}
