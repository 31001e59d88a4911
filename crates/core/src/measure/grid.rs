//! The distribution of a measure that grows like ln n, when all splits are equally likely.
//!
//! It is the mean over all splits. That changes slowly with the size, so past [`DENSE`] it is
//! computed on a grid of sizes that are a twelfth apart, and interpolated between them.

use std::sync::{Mutex, PoisonError};

use super::cdf::Cdf;
use super::expected::Accuracy;

/// More than any such measure reaches in the largest tree.
const LEVELS: usize = 128;

/// The probability that a measure is at least 0, 1, 2, ….
type Tails = [f64; LEVELS];

/// Up to here the grid has every size, and is exact.
const DENSE: u64 = 256;

/// The sizes that have been needed so far, with their distributions.
pub struct Grid {
    points: Vec<(u64, Tails)>,
}

impl Grid {
    /// The grid points that an interpolation takes on each side.
    const REACH: usize = 3;

    pub const fn new() -> Mutex<Self> {
        Mutex::new(Self { points: Vec::new() })
    }

    /// `join` gives the probability that the tree reaches h, from those that each subtree reaches
    /// h − 1 and h.
    pub fn distribution(
        grid: &Mutex<Self>,
        n: u64,
        join: impl Fn([f64; 2], [f64; 2]) -> f64,
    ) -> Cdf {
        let mut grid = grid.lock().unwrap_or_else(PoisonError::into_inner);
        while grid.points.iter().rev().nth(Self::REACH).is_none_or(|point| point.0 < n) {
            grid.extend(&join);
        }
        let mut cdf = Cdf::of_tails(grid.at(n as f64, LEVELS).into_iter().skip(1));
        cdf.accuracy = if n <= DENSE { Accuracy::Exact } else { Accuracy::Approximate };
        cdf
    }

    fn extend(&mut self, join: impl Fn([f64; 2], [f64; 2]) -> f64) {
        let empty = std::array::from_fn(|level| f64::from(level == 0));
        let Some(&(last, guess)) = self.points.last() else { return self.points.push((0, empty)) };
        let n = if last < DENSE { last + 1 } else { last + last / 12 };
        let levels = LEVELS.min(2 + guess.iter().take_while(|&&tail| tail > 1e-20).count());
        // The larger subtree may lie above the last point, so the new one is found by iteration.
        self.points.push((n, guess));
        for _ in 0..if n <= DENSE { 1 } else { 7 } {
            let mut tails = empty;
            for (smaller, share) in splits(n) {
                let [a, b] = [smaller, (n - 1) as f64 - smaller].map(|size| self.at(size, levels));
                for level in 1..levels {
                    let (a, b) = ([a[level - 1], a[level]], [b[level - 1], b[level]]);
                    tails[level] += share * (join(a, b) + join(b, a));
                }
            }
            self.points.pop();
            self.points.push((n, tails));
        }
    }

    /// The first `levels` tails at any size, by Lagrange's interpolation.
    fn at(&self, size: f64, levels: usize) -> Tails {
        let above = self.points.partition_point(|point| (point.0 as f64) < size);
        if self.points[above].0 as f64 == size {
            return self.points[above].1;
        }
        let end = self.points.len().min(above + Self::REACH);
        let near = &self.points[end - 2 * Self::REACH..end];
        let mut tails = [0.0; LEVELS];
        for (point, known) in near {
            let others = near.iter().filter(|other| other.0 != *point).map(|other| other.0 as f64);
            let weight: f64 =
                others.map(|other| (size - other) / (*point as f64 - other)).product();
            tails[..levels].iter_mut().zip(known).for_each(|(tail, known)| *tail += weight * known);
        }
        tails
    }
}

/// Sizes of the smaller subtree, each with its probability of being the left one. In a large tree,
/// two sizes stand for a whole run, by Gauss's rule.
fn splits(n: u64) -> Vec<(f64, f64)> {
    let (mut splits, mut first, share) = (Vec::new(), 0, 1.0 / n as f64);
    while first < n / 2 {
        let run = if n <= DENSE || first < 32 { 1 } else { (first / 6).min(n / 2 - first) };
        let (start, length) = (first as f64, run as f64);
        if run == 1 {
            splits.push((start, share));
        } else {
            let (middle, off) =
                (start + (length - 1.0) / 2.0, ((length * length - 1.0) / 12.0).sqrt());
            splits.extend([middle - off, middle + off].map(|size| (size, share * length / 2.0)));
        }
        first += run;
    }
    splits.extend((n % 2 == 1).then_some((first as f64, share / 2.0)));
    splits
}
