//! A generator's phase as an entrant.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use rantree::{PackedWord, Source};

use super::rounds::Entrant;
use crate::run::engine::Workload;
use crate::run::streams::{Streams, with_source};

/// Sets up work to be timed.
pub type Setup = Box<dyn Fn() -> Result<Workload>>;

/// Work that is warmed up before each lap, since its rivals have used the caches in between.
pub struct Warmed {
    setup: Setup,
    /// Whether the work stays set up from lap to lap, beside that of its rivals.
    stays: bool,
    workload: Option<Workload>,
}

impl Warmed {
    pub fn new(setup: Setup, stays: bool) -> Self {
        Self { setup, stays, workload: None }
    }
}

impl Entrant for Warmed {
    fn lap(&mut self, repeats: u64) -> Result<Duration> {
        let mut workload = self.workload.take().map_or_else(&self.setup, Ok)?;
        workload(repeats);
        let start = Instant::now();
        workload(repeats);
        let took = start.elapsed();
        self.workload = self.stays.then_some(workload);
        Ok(took)
    }
}

/// No generator, only the filling of 2n bits from the source.
pub fn floor(n: usize, mut streams: Streams) -> Workload {
    fn filling(n: usize, mut source: impl Source + 'static) -> Workload {
        let mut limbs = PackedWord::default().overwrite(n).to_vec();
        Box::new(move |trees| {
            for _ in 0..trees {
                source.fill_bits(&mut limbs);
                black_box(&limbs);
            }
        })
    }
    with_source!(streams.draws(0), |source| filling(n, source.clone()))
}
