//! The samples of a benchmark, and the records made from them.

use super::pairing::{Ratio, Summary, ranks};
use crate::records::{BenchRow, Phase};

/// What is being timed.
#[derive(Clone, Debug)]
pub struct Case {
    pub name: String,
    pub phase: Phase,
    pub n: usize,
    /// Cases with the same number are timed in the same rounds.
    pub group: usize,
}

/// One candidate's samples.
#[derive(Clone, Debug)]
pub struct Series {
    pub case: Case,
    pub trees: u64,
    /// Nanoseconds in each round.
    pub per_node: Vec<f64>,
    /// Why the samples cannot be used, if so.
    pub too_noisy: Option<String>,
}

impl Series {
    pub fn new(case: Case) -> Self {
        Self { case, trees: 0, per_node: Vec::new(), too_noisy: None }
    }

    fn median(&self) -> Ratio {
        Ratio::of(&self.per_node, &vec![1.0; self.per_node.len()])
    }
}

/// A generator's time with its generate and build phases together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TotalTime {
    /// The median nanoseconds per node of each phase that it has. The total is their sum.
    pub phases: Vec<f64>,
    /// The statistics of the total. Its phase is the first of them.
    pub row: BenchRow,
    /// The wider of two 95% intervals, of the time and of the ratio, as a half-width relative to the
    /// estimate. `None` if there were too few rounds.
    pub uncertainty: Option<f64>,
}

/// Every sample of a [`Bench`](super::Bench).
#[derive(Clone, Debug, Default)]
pub struct Times(pub(super) Vec<Series>);

impl Times {
    /// Only the candidates that `keep` takes by name, phase and size, as if the others had not run.
    pub fn only(&self, keep: impl Fn(&str, Phase, usize) -> bool) -> Self {
        let is_kept = |Series { case, .. }: &&Series| keep(&case.name, case.phase, case.n);
        Self(self.0.iter().filter(is_kept).cloned().collect())
    }

    /// The times of both phases together, if series `at` is a generate phase followed by its build.
    fn with_build(&self, at: usize) -> Option<Vec<f64>> {
        let [generate, build] = self.0[at..].first_chunk()?;
        let is_pair = [generate.case.phase, build.case.phase] == Phase::BOTH
            && (&generate.case.name, generate.case.n) == (&build.case.name, build.case.n);
        is_pair.then(|| generate.per_node.iter().zip(&build.per_node).map(|(a, b)| a + b).collect())
    }

    /// Removes the candidates whose samples were [too noisy](super::Candidate::too_noisy) to use, and
    /// returns a sentence about each.
    pub fn remove_too_noisy(&mut self) -> Vec<String> {
        let noisy = self.0.extract_if(.., |series| series.too_noisy.is_some());
        let sentence = |Series { case: Case { name, n, .. }, too_noisy, .. }| {
            Some(format!("{name} at n = {n} is too noisy to tell: {}", too_noisy?))
        };
        noisy.filter_map(sentence).collect()
    }

    /// The total times, by size and then fastest first. Ratios are to `baseline`, or to the fastest.
    /// The phase `text` is compared separately.
    pub fn totals(&self, baseline: Option<&str>) -> Vec<TotalTime> {
        let mut totals = Vec::new();
        for (at, series) in self.0.iter().enumerate().filter(|(_, s)| s.case.phase != Phase::Build)
        {
            let sum = self.with_build(at);
            let phases = &self.0[at..=at + usize::from(sum.is_some())];
            let per_node = sum.unwrap_or_else(|| series.per_node.clone());
            let medians = Vec::from_iter(phases.iter().map(|phase| phase.median().median));
            totals.push((medians, Series { per_node, ..series.clone() }));
        }
        totals.sort_by(|(a, _), (b, _)| f64::total_cmp(&a.iter().sum(), &b.iter().sum()));
        totals.sort_by_key(|(_, series)| (series.case.n, series.case.phase));
        let rows = Self(totals.iter().map(|(_, series)| series.clone()).collect()).rows(baseline);
        let total = |((phases, series), row): ((_, Series), BenchRow)| {
            let ratios = row.ratio_low.zip(row.ratio_high).map(|(low, high)| (low.0, high.0));
            let widths = [series.median().interval, ratios].into_iter().flatten();
            let widths = widths.map(|(low, high)| (high - low) / (high + low));
            TotalTime { phases, uncertainty: widths.reduce(f64::max), row }
        };
        totals.into_iter().zip(rows).map(total).collect()
    }

    /// A record for each candidate, in the order they were added. Ratios are to the first candidate
    /// called `baseline` of the same size and phase, or else to the first of them.
    pub fn rows(&self, baseline: Option<&str>) -> Vec<BenchRow> {
        let mut rows = vec![None; self.0.len()];
        while let Some(first) = rows.iter().position(Option::is_none) {
            let key = |at: usize| (self.0[at].case.group, self.0[at].case.phase);
            let members = Vec::from_iter((first..rows.len()).filter(|&at| key(at) == key(first)));
            let group = Vec::from_iter(members.iter().map(|&at| &self.0[at]));
            let named = group.iter().find(|series| Some(series.case.name.as_str()) == baseline);
            let baseline = named.unwrap_or(&group[0]);
            let alone = ranks(&Vec::from_iter(group.iter().map(|series| &series.per_node)));
            let sums = Vec::from_iter(members.iter().map(|&at| self.with_build(at)));
            let mut with_build = ranks(&Vec::from_iter(sums.iter().flatten())).into_iter();
            for (((&at, series), rank), sum) in members.iter().zip(&group).zip(alone).zip(&sums) {
                let summary = Summary::of(&series.per_node, &baseline.per_node);
                rows[at] = Some(BenchRow {
                    algorithm: series.case.name.clone(),
                    phase: series.case.phase,
                    n: series.case.n as u64,
                    trees: series.trees,
                    ns_per_node: summary.median,
                    min: summary.min,
                    max: summary.max,
                    ratio: summary.ratio,
                    ratio_low: summary.ratio_low,
                    ratio_high: summary.ratio_high,
                    baseline: Some(baseline.case.name.clone()),
                    rounds: Some(series.per_node.len() as u64),
                    place: Some(rank),
                    place_with_build: sum.as_ref().and_then(|_| with_build.next()),
                });
            }
        }
        rows.into_iter().flatten().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn series(name: &str, phase: Phase, per_node: [f64; 6]) -> Series {
        let case = Case { name: name.to_owned(), phase, n: 10, group: 10 };
        Series { per_node: per_node.to_vec(), ..Series::new(case) }
    }

    #[test]
    fn totals_add_the_phases_and_put_the_fastest_first() {
        let mut times = Times(vec![
            series("slow", Phase::Generate, [1.0; 6]),
            series("slow", Phase::Build, [5.0, 7.0, 7.0, 7.0, 7.0, 9.0]),
            Series { too_noisy: Some("it varies".into()), ..series("odd", Phase::Text, [0.0; 6]) },
            series("fast", Phase::Generate, [3.0; 6]),
            series("fast", Phase::Build, [1.0; 6]),
        ]);
        assert_eq!(times.remove_too_noisy(), ["odd at n = 10 is too noisy to tell: it varies"]);
        let figures = |total: TotalTime| {
            (total.row.algorithm, total.phases, total.row.ratio.unwrap().0, total.uncertainty)
        };
        assert_eq!(
            Vec::from_iter(times.totals(None).into_iter().map(figures)),
            [
                ("fast".to_owned(), vec![3.0, 1.0], 1.0, Some(0.0)),
                ("slow".to_owned(), vec![1.0, 7.0], 2.0, Some(0.25))
            ]
        );
    }
}
