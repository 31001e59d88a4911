//! The study as CSV files.

use anyhow::Result;
use rantree::kernel::Kernel;
use rantree_lab::published::{self, summary_size};
use rantree_lab::records::study::*;
use rantree_lab::records::{BenchRow, Phase, Real, Record, Table};
use rantree_lab::{Costs, Weights};
use serde::Serialize;

use super::chi_square;
use super::measured::Study;
use crate::args::name_of;
use crate::output::folder::File;
use crate::system::machine;

/// The thesis's number for a table, as a first column.
#[derive(Clone, Copy, Serialize)]
struct Numbered {
    table: &'static str,
}

fn numbered(table: &'static str, rows: impl IntoIterator<Item = impl Serialize>) -> Result<Table> {
    Table::of(rows.into_iter().map(|row| (Numbered { table }, row)))
}

fn number_of(group: Group, costs: &Costs, phase: Option<Phase>) -> Numbered {
    Numbered { table: published::table_of(group, costs.algorithm, phase).unwrap_or_default() }
}

const ALLOCATION: Allocation = Allocation { allocate: Real(Weights::THESIS.allocate) };

/// Makes one file's table.
type Maker = fn(&Study) -> Result<Table>;

const FILES: [(&str, Maker); 22] = [
    ("chi-square-quantiles.csv", |_| numbered("8.1", chi_square::quantiles()?)),
    ("chi-square.csv", Study::chi_square),
    ("chi-square-control.csv", |study| Table::of(study.tests.of(true))),
    ("chi-square-analysis.csv", |study| Table::of(study.tests.analysis())),
    ("rank-frequencies.csv", |study| Table::of(&study.tests.frequencies)),
    ("operations.csv", Study::operations),
    ("totals.csv", Study::totals),
    ("weights.csv", |_| weights()),
    ("weighted.csv", Study::weighted),
    ("summary.csv", Study::summary_operations),
    (SUMMARY_TOTALS_FILE, Study::summary_totals),
    ("spread.csv", Study::spread),
    ("number-size.csv", |study| numbered("8.34", &study.number_sizes)),
    ("space.csv", |study| numbered("8.35", &study.space)),
    (RANDOM_BITS_FILE, |study| Table::of(&study.random_bits)),
    ("cpu-time.csv", Study::cpu_time),
    (RANKED_TIMES_FILE, Study::ranked_times),
    ("rankings.csv", |study| numbered("9.1", study.rankings())),
    ("cpu-time-rankings.csv", |study| numbered("9.1", study.time_rankings())),
    ("comparison.csv", |study| Table::of(&study.comparison)),
    ("listing-time.csv", |study| Table::of(&study.listing)),
    ("machine.csv", |study| Table::of([study.machine()])),
];

fn weights() -> Result<Table> {
    let row = |(name, weight): (&str, f64)| WeightRow {
        operation: name.to_owned(),
        weight: Real(weight),
    };
    Table::of(Weights::THESIS.entries().map(row))
}

impl Study {
    /// The names of the files of a whole run.
    pub fn file_names() -> impl Iterator<Item = &'static str> {
        FILES.into_iter().map(|(name, _)| name)
    }

    /// The files that have any rows.
    pub fn files(&self) -> Result<Vec<File>> {
        let files =
            FILES.into_iter().map(|(name, make)| Ok((name.to_owned(), make(self)?.to_csv())));
        files.filter(|file| !file.as_ref().is_ok_and(|(_, csv)| csv.is_empty())).collect()
    }

    /// The first series has its statistics in Table 8.2, and both have their cdf values in 8.3.
    fn chi_square(&self) -> Result<Table> {
        let table =
            |row: &ChiSquareRow| if row.series == Series::First { "8.2+8.3" } else { "8.3" };
        Table::of(self.tests.of(false).map(|row| (Numbered { table: table(row) }, row)))
    }

    fn operations(&self) -> Result<Table> {
        let row =
            |costs, phase| (number_of(Group::Operations, costs, Some(phase)), costs.row(phase));
        Table::of(
            Phase::BOTH
                .into_iter()
                .flat_map(|phase| self.costs.iter().map(move |costs| row(costs, phase))),
        )
    }

    fn totals(&self) -> Result<Table> {
        let row =
            |costs| (number_of(Group::Totals, costs, None), TotalsRow::new(costs, &costs.plain));
        Table::of(self.costs.iter().map(row))
    }

    fn weighted(&self) -> Result<Table> {
        let row = |costs| {
            (
                number_of(Group::Weighted, costs, None),
                TotalsRow::new(costs, &costs.weighted),
                ALLOCATION,
            )
        };
        Table::of(self.costs.iter().map(row))
    }

    fn summarised(&self) -> impl Iterator<Item = &Costs> {
        self.costs.iter().filter(|costs| costs.n == summary_size(costs.algorithm))
    }

    fn summary_operations(&self) -> Result<Table> {
        Table::of(self.summarised().flat_map(|costs| {
            let [grand_total, grand_total_weighted] =
                [costs.plain, costs.weighted].map(|totals| Real(totals.both.looped.mean()));
            Phase::BOTH.map(|phase| {
                let number = number_of(Group::SummaryOperations, costs, Some(phase));
                (number, costs.row(phase), GrandTotals { grand_total, grand_total_weighted })
            })
        }))
    }

    fn summary_totals(&self) -> Result<Table> {
        let plain = self.summarised().map(|costs| {
            let nothing = Allocation { allocate: Real(0.0) };
            (
                number_of(Group::SummaryTotals, costs, None),
                TotalsRow::new(costs, &costs.plain),
                nothing,
            )
        });
        let weighted = self.summarised().map(|costs| {
            (
                number_of(Group::SummaryWeighted, costs, None),
                TotalsRow::new(costs, &costs.weighted),
                ALLOCATION,
            )
        });
        Table::of(plain.chain(weighted))
    }

    fn spread(&self) -> Result<Table> {
        let row = |costs: &Costs| SpreadRow {
            algorithm: costs.algorithm.to_owned(),
            n: costs.n,
            trees: costs.trees(),
            mean: Real(costs.spread().mean()),
            sd: Real(costs.spread().sd()),
        };
        numbered("8.33", self.costs.iter().map(row))
    }

    fn cpu_time(&self) -> Result<Table> {
        let rows = self.times.by_size.rows(None).into_iter().map(|row| {
            let published = published::CPU_TIME
                .find(&row.algorithm, row.n)
                .filter(|_| row.phase == Phase::Generate);
            let time = published.map(|row| Real(row.number("microseconds_per_node")));
            (row, PublishedTime { published_microseconds_per_node: time })
        });
        Ok(numbered("8.36", rows)?.ending_with(BenchRow::ADDED))
    }

    fn ranked_times(&self) -> Result<Table> {
        let rows = self.times.ranked.iter().flat_map(|(criterion, times)| {
            let race =
                RankedBy { criterion: criterion.name.to_owned(), rng: name_of(criterion.rng) };
            times.rows(None).into_iter().map(move |row| (race.clone(), row))
        });
        Ok(numbered("9.1", rows)?.without(&["place_with_build"]))
    }

    fn machine(&self) -> MachineRow {
        MachineRow {
            seed: self.plan.seed.to_string(),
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
