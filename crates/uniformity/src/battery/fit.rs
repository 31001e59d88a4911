//! Tests of fit whose far tails can be trusted: a verdict rests on p-values of 10⁻⁴ and below.

use std::collections::BTreeMap;
use std::ops::Range;

use statrs::distribution::{ContinuousCDF, Gamma, Normal};

use super::Model;
use super::laws::Cumulants;
use crate::chi_square::ChiSquare;
use crate::{Cell, Finding, Test};

/// Cells are pooled until each expects this many hits.
pub const MIN_EXPECTED: f64 = 10.0;

/// The law of a number is cut into no more cells than this, since a bias in it is smooth.
const MAX_BINS: f64 = 100.0;

/// This many over- and under-represented cells are reported.
const EXTREMES: usize = 3;

/// How often each value of a number was seen.
pub type Histogram = BTreeMap<u32, u64>;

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
fn deviance((seen, expected): (u64, f64)) -> f64 {
    let seen = seen as f64;
    2.0 * (if seen > 0.0 { seen * (seen / expected).ln() } else { 0.0 } - seen + expected)
}

/// The χ² of cells given as seen and expected counts. Far out, Pearson's statistic overstates a
/// surplus in a small cell and G overstates a deficit, so above the mean the smaller of them counts.
pub fn guarded(cells: &[(u64, f64)], df: u64) -> ChiSquare {
    let pearson: f64 =
        cells.iter().map(|&(seen, expected)| (seen as f64 - expected).powi(2) / expected).sum();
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
    let cell = |(_, index, (seen, expected)): (f64, usize, (u64, f64))| Cell {
        label: label(index),
        seen: seen as f64,
        expected,
    };
    sides.into_iter().flatten().map(cell).collect()
}

/// Tests a number against its `law`, the probabilities of 0, 1, 2, …; `None` if that leaves one cell.
pub fn of_number(
    test: Test,
    what: &str,
    seen: &Histogram,
    law: impl Iterator<Item = f64>,
) -> Option<Finding> {
    let total = seen.values().sum::<u64>();
    let runs = pool(
        law.map(|probability| probability * total as f64),
        MIN_EXPECTED.max(total as f64 / MAX_BINS),
    );
    let df = (runs.len() as u64).checked_sub(1).filter(|&df| df > 0)?;
    let hits = |run: &Range<usize>| {
        seen.range(run.start as u32..run.end as u32).map(|(_, hits)| hits).sum()
    };
    let cells: Vec<(u64, f64)> =
        runs.iter().map(|(run, expected)| (hits(run), *expected)).collect();
    let label = |index: usize| match &runs[index].0 {
        run if run.len() == 1 => format!("{what} {}", run.start),
        run => format!("{what} {} to {}", run.start, run.end - 1),
    };
    Some(Finding {
        extremes: extremes(cells.iter().copied(), label),
        counted: Some(total),
        ..Finding::of_chi_square(test, guarded(&cells, df))
    })
}

/// Tests a tally of the shapes of `n` nodes, pooling the rarest; `None` if that leaves one cell.
/// The tally may stop short where the rest is zero.
pub fn of_shapes(test: Test, model: Model, n: usize, tally: &[u64]) -> Option<Finding> {
    let (shapes, total) = (model.table(), tally.iter().sum::<u64>());
    let unpooled = shapes
        .probabilities(n)
        .enumerate()
        .map(|(index, share)| (tally.get(index).copied().unwrap_or(0), share * total as f64));
    let chi = if matches!(test, Test::Ranks | Test::TooEven) {
        ChiSquare::of_equal_cells(tally)
    } else {
        let mut sorted: Vec<(u64, f64)> = unpooled.clone().collect();
        sorted.sort_by(|a, b| a.1.total_cmp(&b.1));
        let runs = pool(sorted.iter().map(|cell| cell.1), MIN_EXPECTED).into_iter();
        let cells: Vec<(u64, f64)> = runs
            .map(|(run, expected)| (sorted[run].iter().map(|cell| cell.0).sum(), expected))
            .collect();
        let df = (cells.len() as u64).checked_sub(1).filter(|&df| df > 0)?;
        guarded(&cells, df).seen_as(cells.iter().copied())
    };
    let extremes = extremes(unpooled, |index| shapes.tree(n, index).to_string());
    Some(Finding {
        extremes,
        counted: Some(total).filter(|_| test != Test::TooEven),
        ..Finding::of_chi_square(test, chi)
    })
}

/// Tests, on both sides, a whole-numbered sum with these cumulants; `None` if it hardly varies.
/// Its mean is reported as the sum over `per`.
///
/// The long tail is taken from a gamma law of the same skewness and the short one from a normal
/// law. Both are heavier than the true ones, which keeps the test on the safe side.
pub fn of_sum(
    test: Test,
    what: &str,
    sum: f64,
    [mean, variance, third]: Cumulants,
    per: u64,
) -> Option<Finding> {
    const MIN_VARIANCE: f64 = 3.0;
    if variance < MIN_VARIANCE {
        return None;
    }
    let z = (sum - mean) / variance.sqrt();
    let distance = z.abs() - 0.5 / variance.sqrt();
    let skewness = third / variance.powf(1.5) * z.signum();
    // Under this skewness, the gamma law is the normal one for all that matters.
    let gamma = (skewness > 1e-3)
        .then(|| 4.0 / skewness.powi(2))
        .and_then(|shape| Some((shape, Gamma::new(shape, 1.0).ok()?)));
    let tail = Normal::standard()
        .sf(distance)
        .max(gamma.map_or(0.0, |(shape, law)| law.sf(shape + distance * shape.sqrt())));
    let cell = Cell { label: what.to_owned(), seen: sum / per as f64, expected: mean / per as f64 };
    Some(Finding {
        extremes: vec![cell],
        ..Finding::new(test, z, if z < 0.0 { tail } else { 1.0 - tail }, 2.0 * tail)
    })
}
