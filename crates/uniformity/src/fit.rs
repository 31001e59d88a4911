//! Tests of fit whose far tails can be trusted: a verdict rests on p-values of 10⁻⁴ and below.

use std::ops::Range;

use statrs::distribution::{ContinuousCDF, Gamma, Normal};
use statrs::function::gamma::{gamma_lr, gamma_ur};

use crate::chi_square::ChiSquare;
use crate::outcome::Cell;

/// Cells are pooled until each expects this many hits.
pub const MIN_EXPECTED: f64 = 10.0;

/// This many over- and under-represented cells are reported.
const EXTREMES: usize = 3;

/// Joins neighbouring weights into runs of at least `least`; what is left over joins the last run.
pub fn pool(weights: impl Iterator<Item = f64>, least: f64) -> Vec<(Range<usize>, f64)> {
    let mut runs: Vec<(Range<usize>, f64)> = Vec::new();
    let mut open = (0..0, 0.0);
    for weight in weights {
        open = (open.0.start..open.0.end + 1, open.1 + weight);
        if open.1 >= least {
            let end = open.0.end;
            runs.push(std::mem::replace(&mut open, (end..end, 0.0)));
        }
    }
    if let Some(last) = runs.last_mut() {
        *last = (last.0.start..open.0.end, last.1 + open.1);
    }
    runs
}

/// A cell's share of the likelihood-ratio statistic G.
fn deviance((observed, expected): (u64, f64)) -> f64 {
    let observed = observed as f64;
    2.0 * (if observed > 0.0 { observed * (observed / expected).ln() } else { 0.0 } - observed
        + expected)
}

/// The χ² of cells given as observed and expected counts. Far out, Pearson's statistic overstates a
/// surplus in a small cell and G overstates a deficit, so above the mean the smaller one is used.
pub fn guarded(cells: &[(u64, f64)], df: u64) -> ChiSquare {
    let pearson: f64 = cells
        .iter()
        .map(|&(observed, expected)| (observed as f64 - expected).powi(2) / expected)
        .sum();
    let g: f64 = cells.iter().copied().map(deviance).sum();
    ChiSquare::new(pearson.min(g.max(df as f64)), df)
}

/// The cells that are most over-represented, and then those most under-represented.
pub fn extremes(
    cells: impl Iterator<Item = (u64, f64)>,
    label: impl Fn(usize) -> String,
) -> Vec<Cell> {
    let mut sides: [Vec<(f64, usize, _)>; 2] = Default::default();
    for (index, cell) in cells.enumerate() {
        let (side, surprise) = (&mut sides[usize::from((cell.0 as f64) < cell.1)], deviance(cell));
        let place = side.partition_point(|kept| kept.0 >= surprise);
        if place < EXTREMES && surprise > 0.0 {
            side.insert(place, (surprise, index, cell));
            side.truncate(EXTREMES);
        }
    }
    let cell = |(_, index, (observed, expected)): (f64, usize, (u64, f64))| {
        Cell::new(label(index), observed as f64, expected)
    };
    sides.into_iter().flatten().map(cell).collect()
}

/// The probabilities that a Poisson count is at most, and at least, `observed`.
pub fn poisson_tails(observed: f64, expected: f64) -> (f64, f64) {
    (
        gamma_ur(observed + 1.0, expected),
        if observed > 0.0 { gamma_lr(observed, expected) } else { 1.0 },
    )
}

/// The probability that a sum lies `off` from its mean or farther, on that side. Its values are
/// `step` apart.
///
/// The short tail is taken from a normal distribution, and the long one from a gamma distribution
/// that is a quarter more skewed. Both are heavier than the true ones, so a test is conservative.
pub fn tail_of_sum(off: f64, step: f64, variance: f64, third: f64) -> f64 {
    let distance = (off.abs() - step / 2.0) / variance.sqrt();
    let skewness = 1.25 * third / variance.powf(1.5) * off.signum();
    // Under this skewness, the gamma distribution is practically normal.
    let gamma = (skewness > 1e-3)
        .then(|| 4.0 / skewness.powi(2))
        .and_then(|shape| Some((shape, Gamma::new(shape, 1.0).ok()?)));
    Normal::standard()
        .sf(distance)
        .max(gamma.map_or(0.0, |(shape, gamma)| gamma.sf(shape + distance * shape.sqrt())))
}
