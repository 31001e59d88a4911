//! The hits of each small shape, and the tests of such a tally.

use std::borrow::Cow;

use crate::chi_square::ChiSquare;
use crate::counts::subtrees::Subtrees;
use crate::fit::{self, MIN_EXPECTED};
use crate::hypothesis::Hypothesis;
use crate::outcome::{Cell, Outcome};
use crate::shapes::numbering::Shapes;

/// The χ² tests over a tally of whole trees.
#[derive(Clone, Copy, PartialEq)]
pub enum TallyTest {
    Ranks,
    TooEven,
    Shapes,
}

/// Hits for each shape. They are kept as a list while there are fewer hits than shapes.
#[derive(Clone, Default)]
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
                    (self.table, self.listed) = (self.table().into_owned(), Vec::new());
                }
            }
        }
    }

    /// The hits by index.
    fn table(&self) -> Cow<'_, [u64]> {
        if self.table.len() == self.shapes {
            return Cow::Borrowed(&self.table);
        }
        let mut table = vec![0; self.shapes];
        self.listed.iter().for_each(|&index| table[index as usize] += 1);
        Cow::Owned(table)
    }

    /// Each shape that occurred, with its hits or some of them.
    pub fn observed(&self) -> impl Iterator<Item = (usize, u64)> {
        let listed = self.listed.iter().map(|&index| (index as usize, 1));
        listed.chain(self.table.iter().copied().enumerate().filter(|&(_, hits)| hits > 0))
    }

    /// The test that so many `trees` of `n` nodes allow, with its outcome.
    pub fn test(
        &self,
        hypothesis: Hypothesis,
        n: usize,
        trees: u64,
    ) -> Option<(TallyTest, Outcome)> {
        let test = match hypothesis.trees_for_ranks(n)? {
            _ if !hypothesis.is_equiprobable() => TallyTest::Shapes,
            needed if trees >= needed => TallyTest::Ranks,
            _ if trees >= self.shapes as u64 => TallyTest::TooEven,
            _ => return None,
        };
        let tally = self.table();
        let chi = match test {
            TallyTest::Shapes => chi_square(hypothesis, n, &tally)?,
            _ => ChiSquare::of_equal_cells(&tally),
        };
        let is_two_sided = test != TallyTest::TooEven;
        let outcome = Outcome {
            p_value: if is_two_sided { chi.two_sided() } else { chi.too_even() },
            extremes: extreme_shapes(hypothesis, n, &tally),
            counted: is_two_sided.then(|| (trees, "whole trees".to_owned())),
            measures_evenness: true,
            ..Outcome::of_chi_square(chi)
        };
        Some((test, outcome))
    }
}

/// Given where they stand, the subtrees of one size are independent, and follow the null model.
pub fn of_subtrees(hypothesis: Hypothesis, size: usize, subtrees: &Subtrees) -> Option<Outcome> {
    let shapes = Shapes::of(hypothesis).count(size)?;
    let tally = &subtrees.tally(size)[..shapes as usize];
    let total = Some(tally.iter().sum()).filter(|&total| total >= 2 * shapes)?;
    Some(Outcome {
        extremes: extreme_shapes(hypothesis, size, tally),
        counted: Some((total, format!("subtrees of {size} nodes"))),
        ..Outcome::of_chi_square(chi_square(hypothesis, size, tally)?)
    })
}

/// The observed and the expected count of a shape of `n` nodes, by its index.
fn cell(hypothesis: Hypothesis, n: usize, tally: &[u64]) -> impl Fn(usize) -> (u64, f64) {
    let (probability, total) = (Shapes::of(hypothesis).probability(n), tally.iter().sum::<u64>());
    move |index| (tally[index], probability(index) * total as f64)
}

/// χ² over a tally of the shapes of `n` nodes, pooling the rarest; `None` if that leaves one cell.
fn chi_square(hypothesis: Hypothesis, n: usize, tally: &[u64]) -> Option<ChiSquare> {
    let (order, cell) = (Shapes::of(hypothesis).rarest_first(n), cell(hypothesis, n, tally));
    let sorted = Vec::from_iter(order.iter().map(|&index| cell(index as usize)));
    let runs = fit::pool(sorted.iter().map(|cell| cell.1), MIN_EXPECTED).into_iter();
    let cells: Vec<(u64, f64)> = runs
        .map(|(run, expected)| (sorted[run].iter().map(|cell| cell.0).sum(), expected))
        .collect();
    let df = (cells.len() as u64).checked_sub(1).filter(|&df| df > 0)?;
    Some(fit::guarded(&cells, df).with_cells(cells.iter().copied()))
}

fn extreme_shapes(hypothesis: Hypothesis, n: usize, tally: &[u64]) -> Vec<Cell> {
    let label = |index| Shapes::of(hypothesis).tree(n, index).to_string();
    fit::extremes((0..tally.len()).map(cell(hypothesis, n, tally)), label)
}

/// Whether one shape is too rare or too common, which χ² over many cannot show. `extremes` are the
/// most surprising of so many `shapes`. A tally varies less than a Poisson count.
pub fn of_extremes(extremes: &[Cell], shapes: usize) -> Option<Outcome> {
    let outcome = |cell: &Cell| {
        let (at_most, at_least) = fit::poisson_tails(cell.observed(), cell.expected);
        let is_low = at_most < at_least;
        Outcome::of_tail(cell.observed(), is_low, at_most.min(at_least), shapes).showing(
            &cell.label,
            cell.observed(),
            cell.expected,
        )
    };
    extremes.iter().map(outcome).min_by(|a, b| a.p_value.total_cmp(&b.p_value))
}
