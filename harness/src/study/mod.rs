//! Siltaneva's study (2000), run again: chapters 8 and 9 of the thesis.

pub mod chi_square;
pub mod comparison;
pub mod footprints;
pub mod plan;
pub mod rankings;
mod summary;
pub mod tables;

use anyhow::Result;
use clap::ValueEnum;

use crate::experiments::counting::Costs;
use crate::experiments::listing::{self, ListingRow, Method};
use crate::experiments::timing::Stopwatch;
use crate::experiments::weights::Weights;
use crate::records::BenchRow;
use crate::run::{Runner, Streams};
use chi_square::{Series, Tests};
use comparison::ComparisonRow;
use footprints::{NumberSizeRow, SpaceRow};
pub use plan::Plan;

/// Everything that one run measured.
pub struct Study {
    plan: Plan,
    threads: usize,
    tests: Tests,
    costs: Vec<Costs>,
    comparison: Vec<ComparisonRow>,
    number_sizes: Vec<NumberSizeRow>,
    space: Vec<SpaceRow>,
    times: Vec<BenchRow>,
    listing: Vec<ListingRow>,
}

impl Study {
    /// Runs the experiments, each on random numbers of its own.
    pub fn run(plan: Plan, mut runner: Runner, mut streams: Streams) -> Result<Self> {
        let series = [
            (Series::First, plan.series()),
            (Series::Second, plan.series()),
            (Series::Control, plan.control()),
        ];
        let (counting, footprints) = (plan.counting(), plan.footprints());
        let jobs: Vec<_> = series
            .iter()
            .flat_map(|(_, jobs)| jobs)
            .chain(&counting)
            .chain(&footprints)
            .cloned()
            .collect();
        runner.prepare(&jobs)?;

        let mut tests = Tests::default();
        for (series, jobs) in &series {
            jobs.iter()
                .try_for_each(|job| tests.run(*series, &runner, job, streams.next_experiment()))?;
        }
        let count = |job| Costs::measure(&runner, job, streams.next_experiment(), &Weights::THESIS);
        let costs: Vec<Costs> = counting.iter().map(count).collect::<Result<_>>()?;
        let measure = |job| footprints::measure(&runner, job, streams.next_experiment());
        let (number_sizes, space) = footprints.iter().map(measure).collect::<Result<_>>()?;
        let threads = runner.threads();
        drop(runner);

        let comparison = [comparison::of_costs(&costs), comparison::of_exact_figures()].concat();
        let times =
            plan.stopwatch().rows(&plan.timing(), &plan::SIZES, streams.next_experiment())?;
        let listing = listing::time(
            Method::value_variants(),
            plan.listed_sizes(),
            Stopwatch { samples: 3, ..plan.stopwatch() },
        );
        Ok(Self { plan, threads, tests, costs, comparison, number_sizes, space, times, listing })
    }
}
