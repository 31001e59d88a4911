//! The study as CSV files.

use anyhow::Result;
use rantree::kernel::Kernel;
use serde::{Deserialize, Serialize};

use super::plan::summary_size;
use super::{Study, chi_square};
use crate::args::name_of;
use crate::experiments::counting::{Costs, Totals};
use crate::experiments::weights::Weights;
use crate::machine;
use crate::output::folder::File;
use crate::output::table::to_csv;
use crate::published::{self, Published};
use crate::records::{Phase, Real};

/// The thesis's number for a table, as a first column.
#[derive(Clone, Copy, Serialize)]
struct Numbered {
    table: &'static str,
}

fn numbered<R>(
    table: &'static str,
    rows: impl IntoIterator<Item = R>,
) -> impl Iterator<Item = (Numbered, R)> {
    rows.into_iter().map(move |row| (Numbered { table }, row))
}

/// The number of an algorithm's table, where each has its own.
fn table_of(published: Published, algorithm: &str, phase: &str) -> Numbered {
    Numbered {
        table: published
            .having(&[("algorithm", algorithm), ("phase", phase)])
            .map_or("", |row| row.text("table")),
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct TotalsRow {
    pub algorithm: String,
    pub n: u64,
    pub trees: u64,
    pub generate: Real,
    pub generate_unrolled: Real,
    pub build: Real,
    pub total: Real,
    pub total_unrolled: Real,
}

impl TotalsRow {
    pub fn new(costs: &Costs, totals: &Totals) -> Self {
        let [generate, generate_unrolled, build, total, total_unrolled] =
            totals.columns().map(|(_, column)| Real(column.mean()));
        Self {
            algorithm: costs.algorithm.to_owned(),
            n: costs.n,
            trees: costs.trees(),
            generate,
            generate_unrolled,
            build,
            total,
            total_unrolled,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Allocation {
    pub allocate: Real,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct GrandTotals {
    pub grand_total: Real,
    pub grand_total_weighted: Real,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SpreadRow {
    pub algorithm: String,
    pub n: u64,
    pub trees: u64,
    pub mean: Real,
    pub sd: Real,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct WeightRow {
    pub operation: String,
    pub weight: Real,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PublishedTime {
    pub published_microseconds_per_node: Option<Real>,
}

/// What made the results.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MachineRow {
    pub seed: u64,
    pub rng: String,
    pub quick: bool,
    pub version: String,
    pub compiler: String,
    pub optimised: bool,
    pub cpu: String,
    /// The vector instructions used.
    pub kernel: String,
    pub platform: String,
    pub threads: usize,
}

impl Study {
    pub fn files(&self) -> Result<Vec<File>> {
        let costs = || self.costs.iter();
        let operations = Phase::BOTH.into_iter().flat_map(|phase| {
            costs().map(move |costs| {
                (
                    table_of(published::OPERATIONS, costs.algorithm, &phase.to_string()),
                    costs.row(phase),
                )
            })
        });
        let totals = costs().map(|costs| {
            (table_of(published::TOTALS, costs.algorithm, ""), TotalsRow::new(costs, &costs.plain))
        });
        let weighted = costs().map(|costs| {
            let allocation = Allocation { allocate: Real(Weights::THESIS.allocate) };
            (
                table_of(published::WEIGHTED, costs.algorithm, ""),
                TotalsRow::new(costs, &costs.weighted),
                allocation,
            )
        });
        let weights = Weights::THESIS
            .entries()
            .map(|(name, weight)| WeightRow { operation: name.to_owned(), weight: Real(weight) });
        let summary =
            costs().filter(|costs| costs.n == summary_size(costs.algorithm)).flat_map(|costs| {
                let [grand_total, grand_total_weighted] =
                    [costs.plain, costs.weighted].map(|totals| Real(totals.both.looped.mean()));
                Phase::BOTH.map(|phase| {
                    (costs.row(phase), GrandTotals { grand_total, grand_total_weighted })
                })
            });
        let spread = costs().map(|costs| {
            let (mean, sd) = (Real(costs.spread().mean()), Real(costs.spread().sd()));
            SpreadRow {
                algorithm: costs.algorithm.to_owned(),
                n: costs.n,
                trees: costs.trees(),
                mean,
                sd,
            }
        });
        let times = self.times.iter().map(|row| {
            let published = published::CPU_TIME
                .find(&row.algorithm, row.n)
                .filter(|_| row.phase == Phase::Generate);
            (
                row,
                PublishedTime {
                    published_microseconds_per_node: published
                        .map(|row| Real(row.number("microseconds_per_node"))),
                },
            )
        });
        let files = [
            ("chi-square-quantiles.csv", to_csv(numbered("8.1", chi_square::quantiles()?))?),
            ("chi-square.csv", to_csv(numbered("8.2+8.3", self.tests.of(false)))?),
            ("chi-square-control.csv", to_csv(self.tests.of(true))?),
            ("chi-square-analysis.csv", to_csv(self.tests.analysis())?),
            ("rank-frequencies.csv", to_csv(&self.tests.frequencies)?),
            ("operations.csv", to_csv(operations)?),
            ("totals.csv", to_csv(totals)?),
            ("weights.csv", to_csv(weights)?),
            ("weighted.csv", to_csv(weighted)?),
            ("summary.csv", to_csv(numbered("8.29-8.32", summary))?),
            ("spread.csv", to_csv(numbered("8.33", spread))?),
            ("number-size.csv", to_csv(numbered("8.34", &self.number_sizes))?),
            ("space.csv", to_csv(numbered("8.35", &self.space))?),
            ("cpu-time.csv", to_csv(numbered("8.36", times))?),
            ("rankings.csv", to_csv(numbered("9.1", self.rankings()))?),
            ("cpu-time-rankings.csv", to_csv(numbered("9.1", self.time_rankings()))?),
            ("comparison.csv", to_csv(&self.comparison)?),
            ("listing-time.csv", to_csv(&self.listing)?),
            ("machine.csv", to_csv([self.machine()])?),
        ];
        Ok(files.map(|(name, content)| (name.to_owned(), content)).into())
    }

    fn machine(&self) -> MachineRow {
        MachineRow {
            seed: self.plan.seed,
            rng: name_of(self.plan.rng),
            quick: self.plan.quick,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            compiler: env!("RANTREE_COMPILER").to_owned(),
            optimised: !cfg!(debug_assertions),
            cpu: machine::cpu(),
            kernel: Kernel::chosen().level().name().to_owned(),
            platform: format!("{} {}", std::env::consts::ARCH, std::env::consts::OS),
            threads: self.threads,
        }
    }
}
