//! Spiders, the trees with at most one vertex of degree 3 or more, and scorpions, the spiders with
//! at most one leg of more than two edges.
//!
//! A label sequence holds the legs' lengths less one, largest first. The path comes first, as one
//! leg; then come 3, 4, … legs, each in decreasing lexicographic order. Both lists are loopless.
//!
//! # References
//! Kikuchi, Tanaka, Nakano and Shibata, *How to obtain the complete list of caterpillars*, §6.

use num_bigint::BigUint;

use crate::list::{Family, List};

/// The legs of the first tree, the path; `None` if there is no tree.
fn first_legs(n: usize) -> Option<usize> {
    n.checked_sub(1).map(|edges| edges.min(1))
}

/// Two legs would be the path again.
fn next_legs(n: usize, legs: usize) -> Option<usize> {
    Some((legs + 1).max(3)).filter(|&legs| legs < n)
}

/// All spiders of a size.
#[derive(Clone, Debug)]
pub struct Spiders {
    n: usize,
    legs: usize,
    /// The sequence as values, each with its number of cells.
    runs: Vec<(usize, usize)>,
    spelt: Vec<usize>,
}

impl Spiders {
    /// The spiders with `n` vertices.
    pub fn list(n: usize) -> List<Self> {
        List::new(first_legs(n).map(|legs| {
            let mut first =
                Self { n, legs, runs: Vec::with_capacity(n), spelt: Vec::with_capacity(n) };
            first.fill(legs, n - 1 - legs, n);
            first
        }))
    }

    /// Their number: the partitions of n − 1, less those in two parts.
    pub fn count(n: usize) -> BigUint {
        n.checked_sub(1).map_or(BigUint::ZERO, |edges| partitions(edges) - edges / 2)
    }

    fn push(&mut self, value: usize, cells: usize) {
        if cells > 0 {
            self.runs.push((value, cells));
        }
    }

    /// Appends so many `cells` with this `sum`, greedily, with none above `largest`.
    fn fill(&mut self, cells: usize, sum: usize, largest: usize) {
        let (full, partial) = (sum / largest, usize::from(!sum.is_multiple_of(largest)));
        self.push(largest, full);
        self.push(sum % largest, partial);
        self.push(0, cells - full - partial);
    }
}

impl Family for Spiders {
    type Object = [usize];

    fn current(&mut self) -> &[usize] {
        self.spelt.clear();
        self.spelt
            .extend(self.runs.iter().flat_map(|&(value, cells)| std::iter::repeat_n(value, cells)));
        &self.spelt
    }

    /// Lowers the last cell that is at least 2 above the end, and refills to its right.
    fn advance(&mut self) -> bool {
        let lowest = self.runs.last().map_or(0, |run| run.0);
        let (mut cells, mut sum) = (0, 0);
        // At most two runs are that close to the end.
        while let Some((value, repeats)) = self.runs.pop_if(|run| run.0 < lowest + 2) {
            (cells, sum) = (cells + repeats, sum + value * repeats);
        }
        if let Some((value, repeats)) = self.runs.pop() {
            self.push(value, repeats - 1);
            self.fill(cells + 1, sum + value, value - 1);
        } else {
            let Some(legs) = next_legs(self.n, self.legs) else { return false };
            self.legs = legs;
            self.fill(legs, self.n - 1 - legs, self.n);
        }
        true
    }
}

/// The partition function, by Euler's pentagonal numbers.
fn partitions(n: usize) -> BigUint {
    let mut known = vec![BigUint::from(1_u8)];
    for size in 1..=n {
        let mut sums = [BigUint::ZERO; 2];
        let pentagonal = (1..).flat_map(|k| [(k, k * (3 * k - 1) / 2), (k, k * (3 * k + 1) / 2)]);
        for (k, back) in pentagonal.take_while(|&(_, back)| back <= size) {
            sums[k % 2] += &known[size - back];
        }
        let [minus, plus] = sums;
        known.push(plus - minus);
    }
    known.swap_remove(n)
}

/// All scorpions of a size.
#[derive(Clone, Debug)]
pub struct Scorpions {
    n: usize,
    legs: usize,
    /// The legs of two edges, besides the first.
    longer: usize,
    spelt: Vec<usize>,
}

impl Scorpions {
    /// The scorpions with `n` vertices.
    pub fn list(n: usize) -> List<Self> {
        List::new(first_legs(n).map(|legs| Self {
            n,
            legs,
            longer: 0,
            spelt: Vec::with_capacity(n),
        }))
    }

    /// Their number.
    pub fn count(n: usize) -> BigUint {
        (u128::from(n > 0) + (3..n).map(|legs| legs.min(n - 1 - legs).max(1) as u128).sum::<u128>())
            .into()
    }

    fn first_cell(&self) -> usize {
        self.n - 1 - self.legs - self.longer
    }
}

impl Family for Scorpions {
    type Object = [usize];

    fn current(&mut self) -> &[usize] {
        let (first, longer) = (self.first_cell(), self.longer);
        self.spelt.clear();
        self.spelt.extend(
            (0..self.legs).map(|leg| if leg == 0 { first } else { usize::from(leg <= longer) }),
        );
        &self.spelt
    }

    fn advance(&mut self) -> bool {
        if self.first_cell() >= 2 && self.longer + 1 < self.legs {
            self.longer += 1;
        } else {
            let Some(legs) = next_legs(self.n, self.legs) else { return false };
            (self.legs, self.longer) = (legs, 0);
        }
        true
    }
}
