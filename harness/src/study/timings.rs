//! Table 8.36, and the races behind the rankings by time.

use anyhow::Result;
use rantree::Minstd;
use rantree_lab::timing::{Bench, Times};
use rantree_lab::{Algorithms, Phase, Runner, Streams};

use super::plan::{LARGEST, Plan, SIZES};
use super::scope::Experiment;
use crate::args::Rng;

/// A ranking by the generate phase's time.
#[derive(Clone, Copy, Debug)]
pub struct Criterion {
    pub name: &'static str,
    /// The size of all but Johnsen.
    pub n: usize,
    /// The size at which the thesis ran Johnsen for it, if at all.
    pub johnsen: Option<usize>,
    pub rng: Rng,
}

/// As the thesis took them, each with PCG's beside it. Its machine was paging at the largest size.
const CRITERIA: [Criterion; 4] = [
    Criterion { name: "cpu time in memory", n: 10_000, johnsen: Some(10), rng: Rng::Minstd },
    Criterion { name: "cpu time in memory with pcg", n: 10_000, johnsen: Some(10), rng: Rng::Pcg },
    Criterion { name: "cpu time paging", n: LARGEST, johnsen: None, rng: Rng::Minstd },
    Criterion { name: "cpu time paging with pcg", n: LARGEST, johnsen: None, rng: Rng::Pcg },
];

impl Criterion {
    fn bench(&self, seed: u64) -> Result<Bench<'static>> {
        let mut bench = Bench::new(match self.rng {
            Rng::Pcg => Streams::Pcg { seed },
            Rng::Minstd => Streams::Minstd(Minstd::new(1 + seed % Minstd::MAX_SEED)?),
        });
        for algorithm in Algorithms::the_six() {
            let n = if algorithm.name() == "johnsen" { self.johnsen } else { Some(self.n) };
            n.into_iter().for_each(|n| bench.add(algorithm, n, &[Phase::Generate]));
        }
        bench.race_together();
        Ok(bench)
    }
}

/// The study's races: before they are run as [`Bench`], and after as [`Times`].
pub struct Races<T> {
    pub by_size: T,
    pub ranked: Vec<(Criterion, T)>,
}

impl Races<Bench<'static>> {
    /// Sets up the races that the plan needs, and announces them.
    pub fn prepare(plan: &Plan, runner: &Runner, streams: Streams) -> Result<Self> {
        let mut races = Self { by_size: Bench::new(streams), ranked: Vec::new() };
        let is_whole = plan.scope.needs(Experiment::Further);
        if plan.scope.needs(Experiment::Time) {
            let phases = if is_whole { &Phase::BOTH[..] } else { &[Phase::Generate] };
            plan.timing().iter().for_each(|job| races.by_size.add(job.algorithm, job.n, phases));
        }
        if is_whole {
            SIZES.iter().for_each(|&n| races.by_size.add_floor(n));
        }
        for criterion in CRITERIA.into_iter().filter(|_| plan.scope.needs(Experiment::RankedTime)) {
            races.ranked.push((criterion, criterion.bench(plan.seed)?));
        }
        for bench in races.ranked.iter().map(|(_, bench)| bench).chain([&races.by_size]) {
            let stopwatch = plan.stopwatch().split(plan.sittings());
            (0..plan.sittings()).try_for_each(|_| bench.prepare(&stopwatch, runner))?;
        }
        Ok(races)
    }

    pub fn run(mut self, plan: &Plan, runner: &Runner) -> Result<Races<Times>> {
        let ranked = self.ranked.iter().map(|(criterion, bench)| (*criterion, bench.no_times()));
        let mut times = Races { by_size: self.by_size.no_times(), ranked: ranked.collect() };
        let stopwatch = plan.stopwatch().split(plan.sittings());
        for _ in 0..plan.sittings() {
            self.by_size.sit(&stopwatch, runner, &mut times.by_size)?;
            for ((_, bench), (_, times)) in self.ranked.iter_mut().zip(&mut times.ranked) {
                bench.sit(&stopwatch, runner, times)?;
            }
        }
        Ok(times)
    }
}
