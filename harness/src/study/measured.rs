//! Running the experiments.

use anyhow::Result;
use rantree_lab::listing::{ListingBench, Method};
use rantree_lab::records::study::{ComparisonRow, NumberSizeRow, Series, SpaceRow};
use rantree_lab::records::{ListingRow, ProfileRow};
use rantree_lab::timing::{MIN_ROUNDS, Times};
use rantree_lab::{Costs, Job, Runner, Streams, Weights, profile};

use super::chi_square::Tests;
use super::plan::Plan;
use super::scope::Experiment;
use super::timings::Timings;
use super::{comparison, footprints};

/// Everything that one run measured.
pub struct Study {
    pub(super) plan: Plan,
    pub(super) threads: usize,
    pub(super) tests: Tests,
    pub(super) costs: Vec<Costs>,
    pub(super) comparison: Vec<ComparisonRow>,
    pub(super) number_sizes: Vec<NumberSizeRow>,
    pub(super) space: Vec<SpaceRow>,
    pub(super) random_bits: Vec<ProfileRow>,
    pub(super) times: Timings<Times>,
    pub(super) listing: Vec<ListingRow>,
}

impl Study {
    /// Runs the experiments, each on random numbers of its own. With PCG those do not depend on the
    /// scope, so one table has the figures of the whole study.
    pub fn run(plan: Plan, runner: &Runner, mut streams: Streams) -> Result<Self> {
        let experiments = [
            (Experiment::Test(Series::First), plan.series()),
            (Experiment::Test(Series::Second), plan.series()),
            (Experiment::Test(Series::Control), plan.control()),
            (Experiment::Count, plan.counting()),
            (Experiment::Footprint, plan.footprints()),
            (Experiment::Further, plan.random_bits()),
        ];
        let jobs =
            || experiments.iter().flat_map(|(kind, jobs)| jobs.iter().map(|job| (*kind, job)));
        let is_needed = |&(kind, job): &(Experiment, &Job)| plan.scope.needs_job(kind, job);
        runner.prepare(&Vec::from_iter(jobs().filter(is_needed).map(|(_, job)| job.clone())))?;
        let timings = Timings::prepare(&plan, runner, streams.clone())?;
        let listed = if plan.scope.needs(Experiment::Further) { plan.listed_sizes() } else { &[] };
        // Each sample is a whole list, so a round at the largest size takes a second.
        let mut schedule = plan.schedule();
        schedule.least_rounds = schedule.least_rounds.min(MIN_ROUNDS);
        let listing = ListingBench::new(Method::ALL, listed, schedule)?;
        listing.prepare(&runner.progress);

        let (mut tests, mut costs) = (Tests::default(), Vec::new());
        let (mut number_sizes, mut space, mut random_bits) = (Vec::new(), Vec::new(), Vec::new());
        for case @ (kind, job) in jobs() {
            let streams = streams.next_experiment();
            match kind {
                _ if !is_needed(&case) => {}
                Experiment::Test(series) => tests.run(series, runner, job, streams)?,
                Experiment::Count => {
                    costs.push(Costs::measure(runner, job, streams, &Weights::THESIS)?)
                }
                Experiment::Footprint => {
                    let rows = footprints::measure(runner, job, streams)?;
                    number_sizes.push(rows.0);
                    space.push(rows.1);
                }
                _ => random_bits
                    .extend(profile::random_bits(runner, job, streams)?.into_iter().take(1)),
            }
        }
        let mut comparison = comparison::of(&costs);
        comparison.retain(|row| plan.scope.has_any(&[&row.table]));
        let times = timings.run(&plan, runner)?;
        let listing = listing.run(None, &runner.progress)?;
        let threads = runner.threads();
        Ok(Self {
            plan,
            threads,
            tests,
            costs,
            comparison,
            number_sizes,
            space,
            random_bits,
            times,
            listing,
        })
    }
}
