//! Time per node: a warm-up, then several samples on one thread.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use rantree::{PackedWord, Source};

use crate::output::progress_bar;
use crate::records::{BenchRow, Phase, Real};
use crate::run::{Job, Streams, with_source};

/// The name of the floor in `bench`: no generator, only the filling of 2n bits from the source.
pub const FLOOR: &str = "floor";

/// How long to measure.
#[derive(Clone, Copy, Debug)]
pub struct Stopwatch {
    pub samples: usize,
    /// Each sample repeats the work until it takes about this long.
    pub sample_time: Duration,
    /// Overrides `sample_time`.
    pub repeats: Option<u64>,
}

/// Nanoseconds for each unit of work.
pub struct Timing {
    pub repeats: u64,
    pub median: f64,
    pub min: f64,
    pub max: f64,
}

impl Stopwatch {
    pub const CAREFUL: Self =
        Self { samples: 11, sample_time: Duration::from_millis(20), repeats: None };
    pub const STUDY: Self =
        Self { samples: 7, sample_time: Duration::from_millis(10), repeats: None };
    pub const QUICK: Self =
        Self { samples: 3, sample_time: Duration::from_millis(1), repeats: None };

    /// Times `work`, which does `units` units of work as many times as it is told.
    pub fn time(&self, units: u64, mut work: impl FnMut(u64)) -> Timing {
        let mut elapsed = |repeats| {
            let start = Instant::now();
            work(repeats);
            start.elapsed()
        };
        // The warm-up touches all memory, and doubles the repeats until they fill a sample.
        let mut repeats = self.repeats.unwrap_or(1);
        let mut took = elapsed(1);
        while self.repeats.is_none() && took < self.sample_time {
            repeats *= 2;
            took = elapsed(repeats);
        }
        let per_unit = |_| elapsed(repeats).as_secs_f64() * 1e9 / (repeats as f64 * units as f64);
        let mut times: Vec<f64> = (0..self.samples).map(per_unit).collect();
        times.sort_by(f64::total_cmp);
        let last = times.len() - 1;
        Timing {
            repeats,
            median: times[last / 2].midpoint(times[last.div_ceil(2)]),
            min: times[0],
            max: times[last],
        }
    }

    fn row(&self, name: &str, phase: Phase, n: usize, work: impl FnMut(u64)) -> BenchRow {
        let Timing { repeats, median, min, max } = self.time(n as u64, work);
        BenchRow {
            algorithm: name.to_owned(),
            phase,
            n: n as u64,
            trees: repeats,
            ns_per_node: Real(median),
            min: Real(min),
            max: Real(max),
        }
    }

    /// Times both phases of each job's algorithm and size, and then the floor at `floor_sizes`.
    pub fn rows(
        &self,
        jobs: &[Job],
        floor_sizes: &[usize],
        streams: &Streams,
    ) -> Result<Vec<BenchRow>> {
        let progress = progress_bar(jobs.len() as u64);
        let mut rows = Vec::new();
        for &Job { algorithm, n, .. } in jobs {
            progress.set_message(format!("timing {}, n = {n}", algorithm.name()));
            let mut engine = (algorithm.engine)(n)?;
            rows.extend(Phase::BOTH.map(|phase| {
                self.row(
                    algorithm.name(),
                    phase,
                    n,
                    engine.workload(phase, streams.clone().draws(0)),
                )
            }));
            progress.inc(1);
        }
        rows.extend(floor_sizes.iter().map(|&n| self.floor(n, streams)));
        Ok(rows)
    }

    fn floor(&self, n: usize, streams: &Streams) -> BenchRow {
        let mut word = PackedWord::default();
        let limbs = word.overwrite(n);
        with_source!(streams.clone().draws(0), |source| self.row(
            FLOOR,
            Phase::Generate,
            n,
            |trees| {
                for _ in 0..trees {
                    source.fill_bits(limbs);
                    black_box(&limbs);
                }
            }
        ))
    }
}
