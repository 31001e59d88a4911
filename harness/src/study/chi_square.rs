//! Tables 8.1 to 8.3: χ² quantiles, two series of tests, and the analysis of each series.

use anyhow::Result;
use rantree::rank::SmallRanker;
use rantree::uniformity::chi_square::{self, ChiSquare};
use rantree::uniformity::series::{irwin_hall_cdf, most_extreme};
use rantree_lab::records::study::*;
use rantree_lab::records::{Real, Verdict};
use rantree_lab::{Algorithms, Job, Runner, Streams, published};

use super::plan::TESTED;

/// The chance that any test of either series fails if all six generators are uniform.
pub const FALSE_ALARM_RATE: f64 = 0.001;

/// The size at which every tree's count is kept, for the report's plot of the bias.
const PLOTTED: usize = 4;

const PROBABILITIES: [f64; 9] = [0.01, 0.05, 0.10, 0.25, 0.50, 0.75, 0.90, 0.95, 0.99];

pub fn quantiles() -> Result<Vec<QuantileRow>> {
    let mut rows = Vec::new();
    for (n, _) in TESTED {
        let df = SmallRanker::new(n)?.count() - 1;
        let row = |p| QuantileRow {
            n: n as u64,
            df,
            probability: Real(p),
            quantile: Real(chi_square::quantile(df, p)),
        };
        rows.extend(PROBABILITIES.map(row));
    }
    Ok(rows)
}

/// The tests run so far.
#[derive(Default)]
pub struct Tests {
    pub rows: Vec<ChiSquareRow>,
    pub frequencies: Vec<FrequencyRow>,
}

/// Tallies the Knott ranks of a job's built trees.
fn tally(
    runner: &Runner,
    job: &Job,
    ranker: SmallRanker,
    streams: &mut Streams,
) -> Result<Vec<u64>> {
    let mut tally = vec![0; ranker.count() as usize];
    runner.for_each(
        job,
        streams,
        |batch| batch.advance().then(|| ranker.rank(batch.engine.build())),
        |rank| tally[rank as usize - 1] += 1,
    )?;
    Ok(tally)
}

impl Tests {
    pub fn run(
        &mut self,
        series: Series,
        runner: &Runner,
        job: &Job,
        streams: &mut Streams,
    ) -> Result<()> {
        let (algorithm, n, trees) = (job.algorithm.name(), job.n as u64, job.trees.end);
        let ranker = SmallRanker::new(job.n)?;
        let tally = tally(runner, job, ranker, streams)?;
        let test = ChiSquare::of_equal_cells(&tally);
        let threshold =
            FALSE_ALARM_RATE / (2 * Algorithms::the_six().count() * TESTED.len()) as f64;
        let published =
            |column| published::CHI_SQUARE.find(algorithm, n).map(|row| Real(row.number(column)));
        self.rows.push(ChiSquareRow {
            series,
            algorithm: algorithm.to_owned(),
            n,
            df: test.df,
            trees,
            statistic: Real(test.statistic),
            cdf: Real(test.cdf),
            p_value: Real(test.two_sided()),
            verdict: Verdict::of(test.two_sided() > threshold),
            false_alarm_rate: Real(FALSE_ALARM_RATE),
            published_statistic: published("statistic").filter(|_| series == Series::First),
            published_cdf: published(if series == Series::First {
                "cdf"
            } else {
                "cdf_second_run"
            }),
        });
        if job.n == PLOTTED && series != Series::Second {
            let expected = Real(trees as f64 / tally.len() as f64);
            for (rank, observed) in (1..).zip(tally) {
                let (algorithm, parens) = (algorithm.to_owned(), ranker.unrank(rank)?.to_string());
                let row = FrequencyRow { algorithm, n, trees, rank, parens, observed, expected };
                self.frequencies.push(row);
            }
        }
        Ok(())
    }

    /// The rows of the six, or of the control.
    pub fn of(&self, control: bool) -> impl Iterator<Item = &ChiSquareRow> + Clone {
        self.rows.iter().filter(move |row| (row.series == Series::Control) == control)
    }

    /// The analysis of both series, beside the three rows of it that the thesis prints.
    pub fn analysis(&self) -> Vec<AnalysisRow> {
        let mut rows = Vec::new();
        for series in [Series::First, Series::Second] {
            let tests = self.rows.iter().filter(|row| row.series == series);
            let values = Vec::from_iter(tests.map(|row| (row.algorithm.as_str(), row.cdf.0)));
            rows.extend(analyse(&values).into_iter().filter(|_| !values.is_empty()).map(|ours| {
                let cells = [
                    ("series", series.name()),
                    ("analysis", ours.analysis),
                    ("algorithm", ours.algorithm),
                ];
                let published =
                    |column| Some(Real(published::ANALYSIS.having(&cells)?.number(column)));
                AnalysisRow {
                    series,
                    analysis: ours.analysis.to_owned(),
                    algorithm: ours.algorithm.to_owned(),
                    value: Real(ours.value),
                    probability: Real(ours.probability),
                    published_value: published("value"),
                    published_probability: published("probability"),
                }
            }));
        }
        rows
    }
}

struct Analysis {
    analysis: &'static str,
    algorithm: &'static str,
    value: f64,
    probability: f64,
}

/// How likely the most extreme cdf value is, each algorithm's sum of them, and the most extreme sum.
fn analyse(cdf_values: &[(&str, f64)]) -> Vec<Analysis> {
    let extreme = |analysis, values: Vec<f64>| {
        most_extreme(&values).map(|(value, probability)| Analysis {
            analysis,
            algorithm: "all",
            value,
            probability,
        })
    };
    let sum = |algorithm: &'static str| {
        let values =
            cdf_values.iter().filter(|(name, _)| *name == algorithm).map(|&(_, value)| value);
        let value = values.clone().sum();
        Analysis {
            analysis: "irwin-hall sum",
            algorithm,
            value,
            probability: irwin_hall_cdf(values.count(), value),
        }
    };
    let sums: Vec<Analysis> =
        Algorithms::the_six().map(|algorithm| sum(algorithm.name())).collect();
    let of_values =
        extreme("most extreme value", cdf_values.iter().map(|&(_, value)| value).collect());
    let of_sums = extreme("most extreme sum", sums.iter().map(|sum| sum.probability).collect());
    of_values.into_iter().chain(sums).chain(of_sums).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_published_values_give_the_published_analysis() {
        let values: Vec<_> = published::CHI_SQUARE
            .rows()
            .map(|row| (row.text("algorithm"), row.number("cdf")))
            .collect();
        let analyses = analyse(&values);
        let figures =
            |at: usize| format!("{:.4} {:.4}", analyses[at].value, analyses[at].probability);
        assert_eq!(figures(0), "0.0017 0.1508");
        assert_eq!((analyses[2].algorithm, figures(2).as_str()), ("martin-orr", "2.4019 0.0245"));
        assert_eq!(format!("{:.3}", analyses[7].probability), "0.260");
    }
}
