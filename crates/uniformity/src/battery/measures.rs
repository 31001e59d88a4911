//! The tests of any measure with a known law: its whole law, its mean and its extremes.
//!
//! Each takes the trees of any number of sizes, and holds every tree against the law of its own.

use rantree_core::{Pcg, Source};

use super::fit::{self, MIN_EXPECTED};
use super::histogram::Histogram;
use super::shapes::stir;
use crate::chi_square::ChiSquare;
use crate::finding::Finding;
use crate::laws::{Cdf, Cumulants, EXTRAPOLATED_TAIL_POWER, EXTRAPOLATION_ERROR, LEAST_TAIL};
use crate::model::Measure;
use crate::test::Test;

/// A law is cut into no more cells than this, since a bias in it is smooth.
const MAX_CELLS: f64 = 100.0;

/// Pooled sizes have only their quantiles in common, so finer cells would show little more.
const MAX_POOLED_CELLS: u64 = 20;

/// One measure of the trees of one size, and its law.
pub struct Stratum<'a> {
    pub n: u64,
    pub seen: &'a Histogram,
    pub cdf: Cdf,
}

impl Stratum<'_> {
    /// Whether the measure can have more than one value at this size.
    pub fn varies(&self) -> bool {
        self.cdf.at_most(self.seen.least) - self.cdf.below(self.seen.least) < 1.0 - 1e-9
    }

    fn trees(&self) -> f64 {
        self.seen.hits as f64
    }
}

fn trees(strata: &[&Stratum]) -> u64 {
    strata.iter().map(|stratum| stratum.seen.hits).sum()
}

/// χ² over the whole law; `None` if that has room for one cell only.
pub fn law(test: Test, measure: Measure, strata: &[&Stratum]) -> Option<Finding> {
    let (cells, labels): (Vec<_>, Vec<_>) = match strata {
        [stratum] => by_value(stratum),
        _ => by_quantile(strata),
    }
    .into_iter()
    .unzip();
    let (df, trees) = ((cells.len() as u64).checked_sub(1).filter(|&df| df > 0)?, trees(strata));
    let mut chi = fit::guarded(&cells, df);
    if strata.iter().any(|stratum| stratum.cdf.is_extrapolated) {
        // The law's own error adds to the statistic's mean, which millions of trees would show.
        let swelling = 1.0 + trees as f64 * EXTRAPOLATION_ERROR.powi(2) / df as f64;
        chi = ChiSquare::new(chi.statistic / swelling, df);
    }
    let label = |index: usize| format!("{} {}", measure.words(), labels[index]);
    Some(Finding {
        extremes: fit::extremes(cells.iter().copied(), label),
        counted: Some(trees),
        ..Finding::of_chi_square(test, chi)
    })
}

/// Hits seen and expected, and a label.
type Cells = Vec<((u64, f64), String)>;

fn by_value(stratum: &Stratum) -> Cells {
    let Stratum { seen, cdf, .. } = stratum;
    let least = (MIN_EXPECTED / stratum.trees()).max(1.0 / MAX_CELLS);
    let (mut cells, mut hits) = (Vec::new(), seen.cells().peekable());
    let (mut first, mut before) = (0, 0.0);
    while before < 1.0 {
        let last = seen.end_of_cell(cdf.quantile(before + least));
        // What is too little for a cell of its own joins the last one.
        let is_last = cdf.at_most(last) + least > 1.0;
        let (last, upto) = if is_last { (u64::MAX, 1.0) } else { (last, cdf.at_most(last)) };
        let inside = std::iter::from_fn(|| hits.next_if(|&(value, _)| value <= last));
        let label = match first {
            _ if first == last => format!("{first}"),
            _ if is_last => format!("{first} or more"),
            0 => format!("up to {last}"),
            _ => format!("{first} to {last}"),
        };
        cells.push(((inside.map(|cell| cell.1).sum(), (upto - before) * stratum.trees()), label));
        (first, before) = (last.saturating_add(1), upto);
    }
    cells
}

/// A value put through its own size's cdf, with ties spread at random, is uniform on (0, 1).
fn by_quantile(strata: &[&Stratum]) -> Cells {
    let trees = trees(strata);
    let count = (trees / MIN_EXPECTED as u64).clamp(1, MAX_POOLED_CELLS) as usize;
    // Seeded by the sample, so that it always gets the same verdict, and no two the same draws.
    let all_cells = strata.iter().flat_map(|stratum| stratum.seen.cells());
    let mut source =
        Pcg::new(all_cells.fold(0, |seed, (value, hits)| stir(stir(seed ^ value) ^ hits)));
    let mut tally = vec![0; count];
    for Stratum { seen, cdf, .. } in strata {
        for (value, hits) in seen.cells() {
            let (low, high) = (cdf.below(value), cdf.at_most(seen.end_of_cell(value)));
            for _ in 0..hits {
                let share = low + (high - low) * source.bits(53) as f64 / (1_u64 << 53) as f64;
                tally[((share * count as f64) as usize).min(count - 1)] += 1;
            }
        }
    }
    let cell = |(index, hits)| {
        let [from, to] = [index, index + 1].map(|edge: usize| 100 * edge / count);
        ((hits, trees as f64 / count as f64), format!("in percentiles {from} to {to} of its size"))
    };
    tally.into_iter().enumerate().map(cell).collect()
}

/// Tests the total on both sides; `None` if it hardly varies.
pub fn mean(test: Test, measure: Measure, strata: &[&Stratum]) -> Option<Finding> {
    const MIN_VARIANCE: f64 = 3.0;
    let (mut sum, mut nodes, mut total) = (0.0, 0.0, Cumulants::default());
    for stratum in strata {
        let (one, trees) = (stratum.cdf.cumulants?, stratum.trees());
        total = std::array::from_fn(|order| total[order] + trees * one[order]);
        (sum, nodes) = (sum + stratum.seen.sum as f64, nodes + trees * stratum.n as f64);
    }
    let [mean, variance, third] = Some(total).filter(|total| total[1] >= MIN_VARIANCE)?;
    let (label, per) = match measure {
        Measure::PathLength => ("mean depth".to_owned(), nodes),
        Measure::Leaves => ("leaves in a tree".to_owned(), trees(strata) as f64),
        _ => (format!("mean {}", measure.words()), trees(strata) as f64),
    };
    let (z, tail) =
        ((sum - mean) / variance.sqrt(), fit::tail_of_sum(sum - mean, 1.0, variance, third));
    Some(Finding::of_tail(test, z, z < 0.0, tail, 1).showing(label, sum / per, mean / per))
}

/// One end of a law.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Low,
    High,
}

impl End {
    /// The value seen that is nearest to this end.
    fn extreme(self, stratum: &Stratum) -> u64 {
        if self == Self::Low { stratum.seen.least } else { stratum.seen.greatest }
    }

    /// The probability of a value nearer to this end than `x`.
    fn past(self, cdf: &Cdf, x: u64) -> f64 {
        if self == Self::Low { cdf.below(x) } else { 1.0 - cdf.at_most(x) }
    }

    /// The probability of `x`, or of a value past it.
    fn reaching(self, cdf: &Cdf, x: u64) -> f64 {
        if self == Self::Low { cdf.at_most(x) } else { 1.0 - cdf.below(x) }
    }

    /// The last value, towards this end, that is reached with probability `tail` or more.
    fn last_reached(self, cdf: &Cdf, tail: f64) -> u64 {
        // The slack keeps rounding from leaving out a value with just that probability.
        let tail = tail - LEAST_TAIL;
        cdf.quantile(if self == Self::Low { tail } else { 1.0 - tail })
    }

    fn word(self) -> &'static str {
        if self == Self::Low { "below" } else { "above" }
    }
}

/// The stratum whose extreme is the least likely, and the probability of reaching that.
fn farthest<'a>(end: End, strata: &[&'a Stratum<'a>]) -> Option<(&'a Stratum<'a>, f64)> {
    let reach =
        |&stratum: &&'a Stratum| (stratum, end.reaching(&stratum.cdf, end.extreme(stratum)));
    strata.iter().map(reach).min_by(|a, b| a.1.total_cmp(&b.1))
}

/// Whether some tree lies too far out. The p-value is that of this end alone.
pub fn outlier(test: Test, what: &str, end: End, strata: &[&Stratum]) -> Option<Finding> {
    let (stratum, tail) = farthest(end, strata)?;
    let tail = tail.max(LEAST_TAIL) * if stratum.cdf.is_extrapolated { 2.0 } else { 1.0 };
    let (value, p_value) = (end.extreme(stratum) as f64, (trees(strata) as f64 * tail).min(1.0));
    let cdf = if end == End::Low { p_value } else { 1.0 - p_value };
    let label = format!("{what} of a tree of {} nodes", stratum.n);
    Some(Finding::new(test, value, cdf, p_value).showing(
        label,
        value,
        stratum.cdf.quantile(0.5) as f64,
    ))
}

/// Whether it is too unlikely that no tree lies past the `bound` of its size. The statistic is the
/// `value` that set those bounds.
fn limit(
    test: Test,
    label: String,
    end: End,
    strata: &[&Stratum],
    value: u64,
    bound: impl Fn(&Cdf) -> u64,
) -> Finding {
    let (mut ln_none, mut expected) = (0.0, 0.0);
    for stratum in strata {
        let past = end.past(&stratum.cdf, bound(&stratum.cdf));
        let power = if stratum.cdf.is_extrapolated { EXTRAPOLATED_TAIL_POWER } else { 1.0 };
        ln_none += stratum.trees() * (1.0 - past.powf(power)).max(LEAST_TAIL).ln();
        expected += stratum.trees() * past;
    }
    let p_value = ln_none.exp();
    let cdf = if end == End::High { p_value } else { 1.0 - p_value };
    Finding::new(test, value as f64, cdf, p_value).showing(label, 0.0, expected)
}

/// Looks at both ends for an outlier, and for a limit: one value that no tree passes or, with
/// several sizes, one quantile. The worst of these counts.
pub fn extremes(test: Test, measure: Measure, strata: &[&Stratum]) -> Option<Finding> {
    let (what, mut tries) = (measure.words(), Vec::new());
    for end in [End::Low, End::High] {
        tries.push(outlier(test, &what, end, strata)?);
        if trees(strata) > 1 {
            let values = strata.iter().map(|stratum| end.extreme(stratum));
            let value = if end == End::Low { values.min() } else { values.max() }?;
            let label = format!("trees with {what} {} {value}", end.word());
            tries.push(limit(test, label, end, strata, value, |_| value));
        }
        if strata.len() > 1 {
            let (stratum, tail) = farthest(end, strata)?;
            let percent = 100.0 * if end == End::Low { tail } else { 1.0 - tail };
            let label =
                format!("trees with {what} {} percentile {percent:.1} of their size", end.word());
            let bound = |cdf: &Cdf| end.last_reached(cdf, tail);
            tries.push(limit(test, label, end, strata, end.extreme(stratum), bound));
        }
    }
    fit::worst(tries)
}
