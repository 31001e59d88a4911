//! Time per node of generators, with one comparison for each size.

use anyhow::Result;

use super::generators::{self, Setup, Warmed};
use super::pairing::{Summary, ranks};
use super::schedule::{Candidate, Schedule};
use crate::algorithm::Algorithm;
use crate::records::{BenchRow, Phase};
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

/// What is being timed.
#[derive(Clone, Debug)]
struct Case {
    name: String,
    phase: Phase,
    n: usize,
    /// Cases with the same number are timed in the same rounds.
    group: usize,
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
        let series =
            |(case, _): &(Case, _)| Series { case: case.clone(), trees: 0, per_node: Vec::new() };
        Times(self.entries.iter().map(series).collect())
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
            for (series, samples) in own.into_iter().zip(samples) {
                let nodes = series.case.n.max(1) as f64;
                series.trees = samples.repeats;
                series.per_node.extend(samples.nanoseconds.iter().map(|time| time / nodes));
            }
        }
        Ok(())
    }
}

#[derive(Clone, Debug)]
struct Series {
    case: Case,
    trees: u64,
    /// Nanoseconds in each round.
    per_node: Vec<f64>,
}

/// Every sample of a [`Bench`].
#[derive(Clone, Debug, Default)]
pub struct Times(Vec<Series>);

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
