//! The study as CSV files.

use anyhow::Result;
use rantree::kernel::Kernel;
use rantree_lab::records::study::*;

use super::plan::summary_size;
use super::{Study, chi_square};
use crate::args::name_of;
use crate::machine;
use crate::output::folder::File;
use rantree_lab::Weights;
use rantree_lab::published::{self, Published};
use rantree_lab::records::Table;
use rantree_lab::records::{Phase, Real};
use serde::Serialize;

/// The thesis's number for a table, as a first column.
#[derive(Clone, Copy, Serialize)]
struct Numbered {
    table: &'static str,
}

fn to_csv(rows: impl IntoIterator<Item = impl Serialize>) -> Result<String> {
    Ok(Table::of(rows)?.to_csv())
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
