//! Siltaneva's study (2000), run again: chapters 8 and 9 of the thesis.

pub mod chi_square;
pub mod comparison;
pub mod footprints;
pub mod plan;
pub mod rankings;
mod summary;
pub mod tables;

use anyhow::Result;

use chi_square::Tests;
pub use plan::Plan;
use rantree_lab::Costs;
use rantree_lab::Weights;
use rantree_lab::listing::{ListingBench, Method};
use rantree_lab::records::study::*;
use rantree_lab::records::{BenchRow, ListingRow, Phase};
use rantree_lab::run::{Runner, Streams};
use rantree_lab::timing::Bench;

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
    pub fn run(plan: Plan, runner: Runner, mut streams: Streams) -> Result<Self> {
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

        let comparison = [comparison::of_costs(&costs), comparison::of_exact_figures()].concat();
        let mut bench = Bench::new(streams.next_experiment().clone());
        plan.timing().iter().for_each(|job| bench.add(job.algorithm, job.n, &Phase::BOTH));
        plan::SIZES.iter().for_each(|&n| bench.add_floor(n));
        let times = bench.run(&plan.stopwatch(), &runner)?.rows(None);
        let listing = ListingBench::new(Method::ALL, plan.listed_sizes(), plan.stopwatch())?
            .run(None, &runner.progress)?;
        Ok(Self { plan, threads, tests, costs, comparison, number_sizes, space, times, listing })
    }
}
