//! Tests of whether the trees of one size are independent of each other.

use std::collections::HashSet;
use std::f64::consts::LN_2;

use super::fit::{self, MIN_EXPECTED};
use super::sighting::Sighting;
use crate::finding::{Cell, Finding};
use crate::laws::ln_catalan;
use crate::model::Law;
use crate::test::Test;

/// No more shapes than this are remembered; later trees are still held against them.
const REMEMBERED: usize = 1 << 20;

/// Large shapes are known by a 64-bit hash, so none is taken to be rarer than this.
const RAREST: f64 = 1.0 / (1_u128 << 64) as f64;

/// The probability of a shape of one size.
#[derive(Clone, Copy)]
pub struct Chance {
    /// `None` for search trees, which differ in probability.
    ln_one_tree: Option<f64>,
}

impl Chance {
    pub fn new(law: Law, n: usize) -> Self {
        Self { ln_one_tree: (law == Law::Uniform).then(|| -ln_catalan(n as u64)) }
    }

    fn of(self, sighting: &Sighting) -> f64 {
        let ln_one_tree = self.ln_one_tree.unwrap_or_else(|| -sighting.product.ln());
        (ln_one_tree + f64::from(sighting.unlike) * LN_2).exp().max(RAREST)
    }
}

/// How many trees had come before, and how many should have.
#[derive(Clone, Copy, Debug, Default)]
pub struct RepeatCount {
    pub seen: u64,
    pub expected: f64,
}

impl RepeatCount {
    /// Each tree repeats with a known probability, given those before it. A sum of such events
    /// varies less than a Poisson count of the same mean, whose tails are therefore safe.
    pub fn finding(self) -> Option<Finding> {
        let (seen, expected) =
            (self.seen as f64, Some(self.expected).filter(|&expected| expected > 0.0)?);
        let (at_most, at_least) = fit::poisson_tails(seen, expected);
        let cell = Cell { label: "trees that had come before".to_owned(), seen, expected };
        Some(Finding {
            extremes: vec![cell],
            ..Finding::new(Test::Repeats, seen, at_most, 2.0 * at_most.min(at_least))
        })
    }
}

#[derive(Default)]
pub struct Repeats {
    shapes: HashSet<u64>,
    /// The probability of all remembered shapes together.
    covered: f64,
    pub count: RepeatCount,
}

impl Repeats {
    pub fn add(&mut self, sighting: &Sighting, chance: Chance) {
        self.count.expected += self.covered;
        if self.shapes.contains(&sighting.shape) {
            self.count.seen += 1;
        } else if self.shapes.len() < REMEMBERED {
            self.shapes.insert(sighting.shape);
            self.covered += chance.of(sighting);
        }
    }
}

/// Watches for the sample's opening to come again, as when a seed is used twice. Small trees repeat
/// all the time, so only a long run of them is a sign.
#[derive(Default)]
pub struct Restart {
    /// The first trees, as many as it takes to be rarer than [`RAREST`].
    opening: Vec<u64>,
    surprise: f64,
    /// Bit i is set if the latest i + 1 trees match the opening's first.
    matching: u128,
    chances: u64,
    restarts: u64,
}

impl Restart {
    pub fn add(&mut self, sighting: &Sighting, chance: Chance) {
        if self.surprise < -RAREST.ln() && self.opening.len() < u128::BITS as usize {
            self.opening.push(sighting.shape);
            self.surprise -= chance.of(sighting).ln();
            return;
        }
        let (mut candidates, mut matching) = (self.matching << 1 | 1, 0);
        while let Some(&shape) = self.opening.get(candidates.trailing_zeros() as usize) {
            matching |= u128::from(shape == sighting.shape) << candidates.trailing_zeros();
            candidates &= candidates - 1;
        }
        self.matching = matching;
        self.chances += 1;
        self.restarts += (matching >> (self.opening.len() - 1)) as u64;
    }

    pub fn finding(&self) -> Option<Finding> {
        // An opening of one tree is the business of `Repeats`.
        if self.opening.len() < 2 || self.chances < self.opening.len() as u64 {
            return None;
        }
        let (seen, expected) = (self.restarts as f64, self.chances as f64 * (-self.surprise).exp());
        let cell = Cell {
            label: format!("returns of the first {} trees", self.opening.len()),
            seen,
            expected,
        };
        let p_value = if self.restarts > 0 { expected } else { 1.0 };
        Some(Finding { extremes: vec![cell], ..Finding::new(Test::Restart, seen, 1.0, p_value) })
    }
}

const CLASSES: usize = 8;

/// How often each class of root split has followed each other one.
#[derive(Default)]
pub struct Successive {
    previous: Option<usize>,
    pairs: [[u64; CLASSES]; CLASSES],
}

impl Successive {
    pub fn add(&mut self, split: u32, n: usize) {
        // By the smaller subtree's side, and whether it has 0, 1, 2 to 7 or more nodes.
        let (left, right) = (split, (n as u32).saturating_sub(1 + split));
        let lopsided = [1, 2, 8].iter().filter(|&&bound| left.min(right) >= bound).count();
        let class = if left <= right { lopsided } else { CLASSES - 1 - lopsided };
        if let Some(previous) = self.previous.replace(class) {
            self.pairs[previous][class] += 1;
        }
    }

    /// The test of independence in the table of transitions, with rare classes pooled.
    pub fn finding(&self) -> Option<Finding> {
        let firsts = self.pairs.map(|row| row.iter().sum::<u64>() as f64);
        let total: f64 = firsts.iter().sum();
        let runs = fit::pool(firsts.into_iter(), (MIN_EXPECTED * total).sqrt().max(MIN_EXPECTED));
        let df = (runs.len() as u64).checked_sub(1).filter(|&less_one| less_one > 0)?.pow(2);
        let (mut cells, mut alike) = (Vec::new(), (0, 0.0));
        for (first, row_total) in &runs {
            for (second, _) in &runs {
                let within = |rows: &[[u64; CLASSES]]| {
                    rows.iter().flat_map(|row| &row[second.clone()]).sum::<u64>()
                };
                let cell = (
                    within(&self.pairs[first.clone()]),
                    row_total * within(&self.pairs) as f64 / total,
                );
                cells.push(cell);
                if first == second {
                    alike = (alike.0 + cell.0, alike.1 + cell.1);
                }
            }
        }
        let cell = Cell {
            label: "neighbours with a like root split".to_owned(),
            seen: alike.0 as f64,
            expected: alike.1,
        };
        Some(Finding {
            extremes: vec![cell],
            ..Finding::of_chi_square(Test::Successive, fit::guarded(&cells, df))
        })
    }
}
