//! Time per node of generators, a race for each size.

use anyhow::Result;

use super::generators::{self, Setup, Warmed};
use super::pairing::{Summary, places};
use super::rounds::{Entrant, Stopwatch};
use crate::algorithm::Algorithm;
use crate::records::{BenchRow, Phase};
use crate::run::workload::pool_size;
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

    /// Each race, with a guess at its [`Progress`](crate::Progress).
    fn races(&self, stopwatch: &Stopwatch) -> Vec<(usize, u64)> {
        let cases = || self.entries.iter().map(|(case, _)| case);
        let mut races = Vec::new();
        for &Case { race, .. } in cases() {
            if races.iter().all(|&(known, _)| known != race) {
                races.push((
                    race,
                    stopwatch.work(cases().filter(|c| c.race == race).map(|c| c.n as u64)),
                ));
            }
        }
        races
    }

    /// Refuses an entrant past the memory available, and announces the work.
    pub fn prepare(&self, stopwatch: &Stopwatch, runner: &Runner) -> Result<()> {
        for (Case { name, n, .. }, work) in &self.entries {
            if let Work::Ours { bytes, .. } = work {
                runner.memory.ensure(*bytes, format_args!("{name} at n = {n}"))?;
            }
        }
        self.races(stopwatch).into_iter().for_each(|(_, work)| runner.progress.plan(work));
        Ok(())
    }

    /// Runs the races.
    pub fn run(mut self, stopwatch: &Stopwatch, runner: &Runner) -> Result<Times> {
        let mut times = self.no_times();
        self.sit(stopwatch, runner, &mut times)?;
        Ok(times)
    }

    /// The times before the first [sitting](Self::sit).
    pub fn no_times(&self) -> Times {
        let lane =
            |(case, _): &(Case, _)| Lane { case: case.clone(), trees: 0, per_node: Vec::new() };
        Times(self.entries.iter().map(lane).collect())
    }

    /// Runs every race, and adds its rounds to `times`. Sittings that lie apart in time see more of
    /// a machine's moods, some of which favour one entrant.
    pub fn sit(&mut self, stopwatch: &Stopwatch, runner: &Runner, times: &mut Times) -> Result<()> {
        for (race, progress) in self.races(stopwatch) {
            let works = self.entries.iter_mut().filter(|(case, _)| case.race == race);
            let works = Vec::from_iter(works.map(|(_, work)| work));
            let bytes = works
                .iter()
                .map(|work| if let Work::Ours { bytes, .. } = work { *bytes } else { 0 });
            let stays = bytes.sum::<u64>() <= MAX_SIDE_BY_SIDE.min(runner.memory.available() / 2);
            let mut entrants = Vec::<Box<dyn Entrant>>::new();
            for work in works {
                entrants.push(match work {
                    Work::Ours { setup, .. } => Box::new(Warmed::new(setup, stays)),
                    Work::Other(entrant) => Box::new(entrant.as_mut()),
                });
            }
            let mut entrants = Vec::from_iter(entrants.iter_mut().map(|e| e.as_mut() as _));
            let lanes = Vec::from_iter(times.0.iter_mut().filter(|lane| lane.case.race == race));
            runner.progress.task(format_args!("timing at n = {}", lanes[0].case.n));
            for (lane, laps) in
                lanes.into_iter().zip(stopwatch.race(&mut entrants, &runner.progress, progress)?)
            {
                let nodes = lane.case.n.max(1) as f64;
                lane.trees = laps.repeats;
                lane.per_node.extend(laps.nanoseconds.iter().map(|time| time / nodes));
            }
        }
        Ok(())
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
        let mut rows = vec![None; self.0.len()];
        while let Some(first) = rows.iter().position(Option::is_none) {
            let key = |at: usize| (self.0[at].case.race, self.0[at].case.phase);
            let rivals = Vec::from_iter((first..rows.len()).filter(|&at| key(at) == key(first)));
            let lanes = Vec::from_iter(rivals.iter().map(|&at| &self.0[at]));
            let named = lanes.iter().find(|lane| Some(lane.case.name.as_str()) == baseline);
            let baseline = named.unwrap_or(&lanes[0]);
            let alone = places(&Vec::from_iter(lanes.iter().map(|lane| &lane.per_node)));
            let sums = Vec::from_iter(rivals.iter().map(|&at| self.with_build(at)));
            let mut with_build = places(&Vec::from_iter(sums.iter().flatten())).into_iter();
            for (((&at, lane), place), sum) in rivals.iter().zip(&lanes).zip(alone).zip(&sums) {
                let summary = Summary::of(&lane.per_node, &baseline.per_node);
                rows[at] = Some(BenchRow {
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
                    place_with_build: sum.as_ref().and_then(|_| with_build.next()),
                });
            }
        }
        rows.into_iter().flatten().collect()
    }
}
