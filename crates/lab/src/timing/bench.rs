//! Time per node of generators, a race for each size.

use std::collections::BTreeMap;

use anyhow::Result;

use super::generators::{self, Setup, Warmed};
use super::pairing::{Summary, places};
use super::rounds::{Entrant, Stopwatch};
use crate::algorithm::Algorithm;
use crate::records::{BenchRow, Phase};
use crate::run::engine::pool_size;
use crate::run::{Runner, Streams, TREE_BYTES};

/// The name of the floor: no generator, only the filling of 2n bits from the source.
pub const FLOOR: &str = "floor";

/// If a race's entrants need more than this together, or over half of the memory available, each
/// is set up for its lap and dropped after it.
const MAX_SIDE_BY_SIDE: u64 = 1 << 30;

enum Work<'a> {
    Ours { setup: Setup, bytes: u64 },
    Other(Box<dyn Entrant + 'a>),
}

/// What a time is of.
#[derive(Clone, Debug)]
struct Case {
    name: String,
    phase: Phase,
    n: usize,
    /// Cases with the same number are timed in the same rounds.
    race: usize,
}

/// The entrants of some races, on one thread. Those of one size race together.
pub struct Bench<'a> {
    streams: Streams,
    entries: Vec<(Case, Work<'a>)>,
}

impl<'a> Bench<'a> {
    /// No entrants yet. Each will draw from its own copy of the first of `streams`.
    pub fn new(streams: Streams) -> Self {
        Self { streams, entries: Vec::new() }
    }

    fn enter(&mut self, name: &str, phase: Phase, n: usize, work: Work<'a>) {
        self.entries.push((Case { name: name.to_owned(), phase, n, race: n }, work));
    }

    /// Enters an algorithm's generate phase, its build phase or both. One that is entered twice is
    /// timed twice.
    pub fn add(&mut self, algorithm: Algorithm, n: usize, phases: &[Phase]) {
        for &phase in phases {
            let streams = self.streams.clone();
            let setup = move || Ok(algorithm.engine(n)?.workload(phase, streams.clone().draws(0)));
            let built =
                if phase == Phase::Build { TREE_BYTES * (pool_size(n) * n) as u64 } else { 0 };
            let work = Work::Ours { setup: Box::new(setup), bytes: algorithm.bytes(n) + built };
            self.enter(algorithm.name(), phase, n, work);
        }
    }

    /// Enters the [`FLOOR`].
    pub fn add_floor(&mut self, n: usize) {
        let streams = self.streams.clone();
        let setup = Box::new(move || Ok(generators::floor(n, streams.clone())));
        self.enter(FLOOR, Phase::Generate, n, Work::Ours { setup, bytes: n as u64 / 2 });
    }

    /// Enters any other work, of which one repeat makes a tree of `n` nodes.
    pub fn add_entrant(&mut self, name: &str, phase: Phase, n: usize, entrant: impl Entrant + 'a) {
        self.enter(name, phase, n, Work::Other(Box::new(entrant)));
    }

    /// Puts all the entrants so far into one race, whatever their sizes.
    pub fn race_together(&mut self) {
        self.entries.iter_mut().for_each(|(case, _)| case.race = 0);
    }

    /// A guess at each race's [`Progress`](crate::Progress).
    fn work_by_race(&self, stopwatch: &Stopwatch) -> BTreeMap<usize, u64> {
        let cases = || self.entries.iter().map(|(case, _)| case);
        let work = |race| stopwatch.work(cases().filter(|c| c.race == race).map(|c| c.n as u64));
        cases().map(|case| (case.race, work(case.race))).collect()
    }

    /// Refuses an entrant past the memory available, and announces the work.
    pub fn prepare(&self, stopwatch: &Stopwatch, runner: &Runner) -> Result<()> {
        for (Case { name, n, .. }, work) in &self.entries {
            if let Work::Ours { bytes, .. } = work {
                runner.memory.ensure(*bytes, format_args!("{name} at n = {n}"))?;
            }
        }
        runner
            .progress
            .plan(self.work_by_race(stopwatch).into_values().fold(0, u64::saturating_add));
        Ok(())
    }

    /// Runs the races.
    pub fn run(self, stopwatch: &Stopwatch, runner: &Runner) -> Result<Times> {
        let races = self.work_by_race(stopwatch);
        let mut waiting = Vec::from_iter(self.entries.into_iter().enumerate());
        let mut lanes = BTreeMap::new();
        for (race, work) in races {
            let entries: Vec<_> =
                waiting.extract_if(.., |(_, (case, _))| case.race == race).collect();
            let bytes = entries.iter().map(|(_, (_, work))| match work {
                Work::Ours { bytes, .. } => *bytes,
                Work::Other(_) => 0,
            });
            let stays = bytes.sum::<u64>() <= MAX_SIDE_BY_SIDE.min(runner.memory.available() / 2);
            let entrant = |work| match work {
                Work::Ours { setup, .. } => Box::new(Warmed::new(setup, stays)),
                Work::Other(entrant) => entrant,
            };
            let (cases, mut entrants): (Vec<_>, Vec<Box<dyn Entrant>>) =
                entries.into_iter().map(|(at, (case, work))| ((at, case), entrant(work))).unzip();
            runner.progress.task(format_args!("timing at n = {}", cases[0].1.n));
            let mut entrants = Vec::from_iter(entrants.iter_mut().map(|e| e.as_mut() as _));
            let laps = stopwatch.race(&mut entrants, &runner.progress, work)?;
            for ((at, case), laps) in cases.into_iter().zip(laps) {
                let per_node =
                    laps.nanoseconds.iter().map(|time| time / case.n.max(1) as f64).collect();
                lanes.insert(at, Lane { case, trees: laps.repeats, per_node });
            }
        }
        Ok(Times(lanes.into_values().collect()))
    }
}

#[derive(Clone, Debug)]
struct Lane {
    case: Case,
    trees: u64,
    /// Nanoseconds in each round.
    per_node: Vec<f64>,
}

/// Every lap of a [`Bench`].
#[derive(Clone, Debug, Default)]
pub struct Times(Vec<Lane>);

impl Times {
    /// Only the entrants that `keep` takes by name, phase and size, as if the others had not run.
    pub fn only(&self, keep: impl Fn(&str, Phase, usize) -> bool) -> Self {
        Self(
            self.0
                .iter()
                .filter(|lane| keep(&lane.case.name, lane.case.phase, lane.case.n))
                .cloned()
                .collect(),
        )
    }

    /// The times of both phases together, if lane `at` is a generate phase followed by its build.
    fn with_build(&self, at: usize) -> Option<Vec<f64>> {
        let [generate, build] = self.0[at..].first_chunk()?;
        let is_pair = [generate.case.phase, build.case.phase] == Phase::BOTH
            && (&generate.case.name, generate.case.n) == (&build.case.name, build.case.n);
        is_pair.then(|| generate.per_node.iter().zip(&build.per_node).map(|(a, b)| a + b).collect())
    }

    /// A record for each entrant, in the order they were added. Ratios are to the first entrant
    /// called `baseline` in the same race and phase, or else to the first there.
    pub fn rows(&self, baseline: Option<&str>) -> Vec<BenchRow> {
        let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (at, Lane { case, .. }) in self.0.iter().enumerate() {
            groups.entry((case.race, case.phase)).or_default().push(at);
        }
        let mut rows = BTreeMap::new();
        for group in groups.into_values() {
            let lanes = Vec::from_iter(group.iter().map(|&at| &self.0[at]));
            let named = lanes.iter().find(|lane| Some(lane.case.name.as_str()) == baseline);
            let baseline = named.unwrap_or(&lanes[0]);
            let alone = places(&Vec::from_iter(lanes.iter().map(|lane| &lane.per_node)));
            let (built, sums): (Vec<usize>, Vec<_>) =
                group.iter().filter_map(|&at| Some((at, self.with_build(at)?))).unzip();
            let with_build = BTreeMap::from_iter(built.into_iter().zip(places(&sums)));
            for ((&at, lane), place) in group.iter().zip(&lanes).zip(alone) {
                let summary = Summary::of(&lane.per_node, &baseline.per_node);
                let row = BenchRow {
                    algorithm: lane.case.name.clone(),
                    phase: lane.case.phase,
                    n: lane.case.n as u64,
                    trees: lane.trees,
                    ns_per_node: summary.median,
                    min: summary.min,
                    max: summary.max,
                    ratio: summary.ratio,
                    ratio_low: summary.ratio_low,
                    ratio_high: summary.ratio_high,
                    baseline: Some(baseline.case.name.clone()),
                    rounds: Some(lane.per_node.len() as u64),
                    place: Some(place),
                    place_with_build: with_build.get(&at).copied(),
                };
                rows.insert(at, row);
            }
        }
        rows.into_values().collect()
    }
}
