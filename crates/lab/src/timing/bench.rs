//! Time per node of generators, with one comparison for each size.

use anyhow::Result;

use super::generators::{self, Setup, Warmed};
use super::schedule::{Candidate, Schedule};
use super::times::{Case, Series, Times};
use crate::algorithm::Algorithm;
use crate::records::Phase;
use crate::run::workload::pool_size;
use crate::run::{Runner, Streams, TREE_BYTES};

/// The name of the floor: no generator, only the filling of 2n bits from the source.
pub const FLOOR: &str = "floor";

/// If the candidates of one size together need more than this, or over half of the available memory,
/// each is set up for its sample and dropped after it.
const MAX_SIDE_BY_SIDE: u64 = 1 << 30;

enum Work<'a> {
    Ours { setup: Setup, bytes: u64 },
    Other(Box<dyn Candidate + 'a>),
}

/// Generators to be timed on one thread. Those of one size are compared with each other.
pub struct Bench<'a> {
    streams: Streams,
    entries: Vec<(Case, Work<'a>)>,
}

impl<'a> Bench<'a> {
    /// No candidates yet. Each will draw from its own copy of the first of `streams`.
    pub fn new(streams: Streams) -> Self {
        Self { streams, entries: Vec::new() }
    }

    fn push(&mut self, name: &str, phase: Phase, n: usize, work: Work<'a>) {
        self.entries.push((Case { name: name.to_owned(), phase, n, group: n }, work));
    }

    /// Adds an algorithm's generate phase, its build phase or both. One that is added twice is
    /// timed twice.
    pub fn add(&mut self, algorithm: Algorithm, n: usize, phases: &[Phase]) {
        for &phase in phases {
            let streams = self.streams.clone();
            let setup = move || Ok(algorithm.engine(n)?.workload(phase, streams.clone().draws(0)));
            let built =
                if phase == Phase::Build { TREE_BYTES * (pool_size(n) * n) as u64 } else { 0 };
            let work = Work::Ours { setup: Box::new(setup), bytes: algorithm.bytes(n) + built };
            self.push(algorithm.name(), phase, n, work);
        }
    }

    /// Adds the [`FLOOR`].
    pub fn add_floor(&mut self, n: usize) {
        let streams = self.streams.clone();
        let setup = Box::new(move || Ok(generators::floor(n, streams.clone())));
        self.push(FLOOR, Phase::Generate, n, Work::Ours { setup, bytes: n as u64 / 2 });
    }

    /// Adds any other work, of which one repeat makes a tree of `n` nodes.
    pub fn add_candidate(
        &mut self,
        name: &str,
        phase: Phase,
        n: usize,
        candidate: impl Candidate + 'a,
    ) {
        self.push(name, phase, n, Work::Other(Box::new(candidate)));
    }

    /// Puts all the candidates so far into one comparison, whatever their sizes.
    pub fn compare_across_sizes(&mut self) {
        self.entries.iter_mut().for_each(|(case, _)| case.group = 0);
    }

    /// Each group, with an estimate of its [`Progress`](crate::Progress).
    fn groups(&self, schedule: &Schedule) -> Vec<(usize, u64)> {
        let cases = || self.entries.iter().map(|(case, _)| case);
        let mut groups = Vec::new();
        for &Case { group, .. } in cases() {
            if groups.iter().all(|&(known, _)| known != group) {
                let sizes = cases().filter(|case| case.group == group).map(|case| case.n as u64);
                groups.push((group, schedule.work(sizes)));
            }
        }
        groups
    }

    /// Refuses a candidate that needs more memory than is available, and announces the work.
    pub fn prepare(&self, schedule: &Schedule, runner: &Runner) -> Result<()> {
        for (Case { name, n, .. }, work) in &self.entries {
            if let Work::Ours { bytes, .. } = work {
                runner.memory.ensure(*bytes, format_args!("{name} at n = {n}"))?;
            }
        }
        self.groups(schedule).into_iter().for_each(|(_, work)| runner.progress.plan(work));
        Ok(())
    }

    /// Runs the comparisons.
    pub fn run(mut self, schedule: &Schedule, runner: &Runner) -> Result<Times> {
        let mut times = self.no_times();
        self.run_pass(schedule, runner, &mut times)?;
        Ok(times)
    }

    /// The times before the first [pass](Self::run_pass).
    pub fn no_times(&self) -> Times {
        Times(self.entries.iter().map(|(case, _)| Series::new(case.clone())).collect())
    }

    /// Runs every comparison once, and adds its rounds to `times`. Several passes, spread over time,
    /// average over changes in the machine's load, which can favour one candidate.
    pub fn run_pass(
        &mut self,
        schedule: &Schedule,
        runner: &Runner,
        times: &mut Times,
    ) -> Result<()> {
        for (group, progress) in self.groups(schedule) {
            let works = self.entries.iter_mut().filter(|(case, _)| case.group == group);
            let works = Vec::from_iter(works.map(|(_, work)| work));
            let bytes = works
                .iter()
                .map(|work| if let Work::Ours { bytes, .. } = work { *bytes } else { 0 });
            let stays = bytes.sum::<u64>() <= MAX_SIDE_BY_SIDE.min(runner.memory.available() / 2);
            let mut warmed = Vec::from_iter(works.iter().map(|_| None));
            let mut candidates = Vec::<&mut dyn Candidate>::new();
            for (work, slot) in works.into_iter().zip(&mut warmed) {
                candidates.push(match work {
                    Work::Ours { setup, .. } => slot.insert(Warmed::new(setup, stays)),
                    Work::Other(candidate) => candidate.as_mut(),
                });
            }
            let own = Vec::from_iter(times.0.iter_mut().filter(|s| s.case.group == group));
            runner.progress.task(format_args!("timing at n = {}", own[0].case.n));
            let samples = schedule.compare(&mut candidates, &runner.progress, progress)?;
            for ((series, samples), candidate) in own.into_iter().zip(samples).zip(candidates) {
                series.too_noisy = candidate.too_noisy().or(series.too_noisy.take());
                let nodes = series.case.n.max(1) as f64;
                series.trees = samples.repeats;
                series.per_node.extend(samples.nanoseconds.iter().map(|time| time / nodes));
            }
        }
        Ok(())
    }
}
