//! The hits of each small shape, and the tests of such a tally.

use super::fit::{self, MIN_EXPECTED};
use super::plan::Battery;
use super::shapes::Shapes;
use crate::chi_square::ChiSquare;
use crate::finding::{Cell, Finding};
use crate::test::Test;

/// Hits for each shape. They are kept as a list until a table would be no waste.
#[derive(Default)]
pub struct Tally {
    shapes: usize,
    listed: Vec<u32>,
    table: Vec<u64>,
}

impl Tally {
    pub fn new(shapes: u64) -> Self {
        Self { shapes: shapes as usize, ..Self::default() }
    }

    #[inline]
    pub fn add(&mut self, index: u32) {
        match self.table.get_mut(index as usize) {
            Some(hits) => *hits += 1,
            None => {
                self.listed.push(index);
                if self.listed.len() >= self.shapes {
                    self.tabulate();
                }
            }
        }
    }

    /// The hits by index.
    pub fn tabulate(&mut self) -> &[u64] {
        self.table.resize(self.shapes, 0);
        std::mem::take(&mut self.listed)
            .into_iter()
            .for_each(|index| self.table[index as usize] += 1);
        &self.table
    }

    /// Each shape that was seen, with its hits or some of them.
    pub fn seen(&self) -> impl Iterator<Item = (usize, u64)> {
        let listed = self.listed.iter().map(|&index| (index as usize, 1));
        listed.chain(self.table.iter().copied().enumerate().filter(|&(_, hits)| hits > 0))
    }
}

/// χ² over a tally of the shapes of `n` nodes, pooling the rarest; `None` if that leaves one cell.
pub fn of_shapes(test: Test, battery: &Battery, n: usize, tally: &[u64]) -> Option<Finding> {
    let (shapes, total) = (Shapes::of(battery.model()), tally.iter().sum::<u64>());
    let probability = shapes.probability(battery.law(), n);
    let cell = |index: usize| (tally[index], probability(index) * total as f64);
    let chi = if matches!(test, Test::Ranks | Test::TooEven) {
        ChiSquare::of_equal_cells(tally)
    } else {
        let sorted: Vec<(u64, f64)> = match battery.is_even() {
            true => (0..tally.len()).map(cell).collect(),
            false => {
                shapes.rarest_first(battery.law(), n).iter().map(|&at| cell(at as usize)).collect()
            }
        };
        let runs = fit::pool(sorted.iter().map(|cell| cell.1), MIN_EXPECTED).into_iter();
        let cells: Vec<(u64, f64)> = runs
            .map(|(run, expected)| (sorted[run].iter().map(|cell| cell.0).sum(), expected))
            .collect();
        let df = (cells.len() as u64).checked_sub(1).filter(|&df| df > 0)?;
        fit::guarded(&cells, df).seen_as(cells.iter().copied())
    };
    Some(Finding {
        extremes: fit::extremes((0..tally.len()).map(cell), |index| {
            shapes.tree(n, index).to_string()
        }),
        counted: Some(total).filter(|_| test != Test::TooEven),
        ..Finding::of_chi_square(test, chi)
    })
}

/// Whether one shape is too rare or too common, which χ² over many cannot show. `extremes` are the
/// most surprising of so many `shapes`. A tally varies less than a Poisson count.
pub fn of_extremes(extremes: &[Cell], shapes: usize) -> Option<Finding> {
    let finding =
        |cell: &Cell| {
            let (at_most, at_least) = fit::poisson_tails(cell.seen, cell.expected);
            let is_low = at_most < at_least;
            Finding::of_tail(Test::Tallies, cell.seen, is_low, at_most.min(at_least), shapes)
                .showing(&cell.label, cell.seen, cell.expected)
        };
    extremes.iter().map(finding).min_by(|a, b| a.p_value.total_cmp(&b.p_value))
}
