//! Making many trees: on all cores, in order, with results that do not depend on the cores.

pub mod engine;
mod relay;
mod streams;

use std::io::IsTerminal;
use std::ops::Range;
use std::sync::OnceLock;

use anyhow::{Context, Result};
use indicatif::ProgressBar;
use rantree::meter::Footprint;
use rantree::{Counts, Node};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::machine;
use crate::output::progress_bar;
use crate::registry::Algorithm;
use engine::Engine;
use relay::Relay;
pub(crate) use streams::with_source;
pub use streams::{Draws, Streams};

/// A batch has about this many nodes, unless one tree has more.
const BATCH_NODES: u64 = 1 << 18;

/// A larger tree does not fit the cache with its text. It gets no spare workers, so that the thread
/// that made it also consumes it, and its text should go straight out.
pub const MAX_BUFFERED_NODES: usize = 1 << 22;

/// Less work than this is over before a progress bar could be read.
const LONG_WORK: u64 = 1 << 26;

/// What a node of a linked tree takes.
pub const TREE_BYTES: u64 = size_of::<Node>() as u64;

/// Some numbered trees of one algorithm and size.
#[derive(Clone, Debug)]
pub struct Job {
    pub algorithm: &'static Algorithm,
    pub n: usize,
    pub trees: Range<u64>,
    /// The memory needed beyond the generator's own.
    pub bytes_per_node: u64,
}

impl Job {
    /// The first `trees` trees, built.
    pub fn new(algorithm: &'static Algorithm, n: usize, trees: u64) -> Self {
        Self { algorithm, n, trees: 0..trees, bytes_per_node: TREE_BYTES }
    }

    /// The job's share of a progress bar.
    pub fn work(&self) -> u64 {
        (self.trees.end - self.trees.start).saturating_mul(self.n as u64 + 1)
    }

    fn workers_that_fit(&self, wanted: usize) -> Result<usize> {
        self.algorithm.about.check(self.n)?;
        let bytes = (self.algorithm.bytes)(self.n) + self.bytes_per_node * self.n as u64;
        machine::workers_that_fit(
            bytes,
            wanted,
            format_args!("{} at n = {}", self.algorithm.name(), self.n),
        )
    }

    /// Refuses a job past the algorithm's limit or the memory available.
    pub fn check(&self) -> Result<()> {
        self.workers_that_fit(1).map(drop)
    }
}

/// A worker's run of successive trees, which are made as they are asked for.
pub struct Batch<'a> {
    pub engine: &'a mut dyn Engine,
    streams: &'a mut Streams,
    trees: Range<u64>,
}

impl Batch<'_> {
    /// Has the engine generate the next tree's codeword; `false` at the end of the batch.
    #[inline]
    pub fn advance(&mut self) -> bool {
        self.trees.next().map(|index| self.engine.generate(self.streams.draws(index))).is_some()
    }

    /// Makes the next tree, and counts the operations of both phases.
    pub fn next_counts(&mut self) -> Option<[Counts; 2]> {
        self.trees.next().map(|index| self.engine.count(self.streams.draws(index)))
    }

    /// Generates the next codeword, and measures what that takes.
    pub fn next_footprint(&mut self) -> Option<Footprint> {
        self.trees.next().map(|index| self.engine.footprint(self.streams.draws(index)))
    }
}

/// The threads and the progress bar of one command.
pub struct Runner {
    threads: usize,
    pool: OnceLock<ThreadPool>,
    pub progress: ProgressBar,
}

impl Runner {
    pub fn new(threads: usize) -> Self {
        Self { threads, pool: OnceLock::new(), progress: ProgressBar::hidden() }
    }

    pub fn threads(&self) -> usize {
        self.threads
    }

    /// Checks jobs before any of them starts, and sets up a progress bar for all.
    pub fn prepare(&mut self, jobs: &[Job]) -> Result<()> {
        jobs.iter().try_for_each(Job::check)?;
        self.progress = progress_bar(jobs.iter().map(Job::work).fold(0, u64::saturating_add));
        Ok(())
    }

    /// Sets up a progress bar for making trees, if that takes a while and they go elsewhere.
    pub fn show_output_progress(&mut self, work: u64) {
        if work >= LONG_WORK && !std::io::stdout().is_terminal() {
            self.progress = progress_bar(work);
        }
    }

    /// Splits a job into batches. Workers `produce` a result from each, side by side, and
    /// `consume` the results one at a time, in order. A worker reuses its result.
    pub fn run<R: Default + Send>(
        &self,
        job: &Job,
        streams: &mut Streams,
        produce: impl Fn(&mut Batch, &mut R) + Sync,
        mut consume: impl FnMut(&mut dyn Engine, &mut R) -> Result<()> + Send,
    ) -> Result<()> {
        self.progress.set_message(format!("{}, n = {}", job.algorithm.name(), job.n));
        self.in_order(
            job.trees.clone(),
            job.n,
            |wanted| job.workers_that_fit(wanted),
            streams,
            || Ok(((job.algorithm.engine)(job.n)?, R::default())),
            |(engine, result), streams, trees| {
                produce(&mut Batch { engine: engine.as_mut(), streams, trees }, result)
            },
            |(engine, result)| consume(engine.as_mut(), result),
        )
    }

    /// [`run`](Self::run) with a result for each tree: `next` makes one until its batch ends, and
    /// `take` gets them all, in order.
    pub fn for_each<T: Send>(
        &self,
        job: &Job,
        streams: &mut Streams,
        next: impl Fn(&mut Batch) -> Option<T> + Sync,
        mut take: impl FnMut(T) + Send,
    ) -> Result<()> {
        self.run(
            job,
            streams,
            |batch, results: &mut Vec<T>| results.extend(std::iter::from_fn(|| next(batch))),
            |_, results| {
                results.drain(..).for_each(&mut take);
                Ok(())
            },
        )
    }

    /// [`run`](Self::run) for any kind of worker, such as one that samples another family.
    #[expect(clippy::too_many_arguments, reason = "four are the steps of the work")]
    pub fn in_order<W: Send>(
        &self,
        trees: Range<u64>,
        n: usize,
        workers_that_fit: impl FnOnce(usize) -> Result<usize>,
        streams: &mut Streams,
        worker: impl Fn() -> Result<W> + Sync,
        produce: impl Fn(&mut W, &mut Streams, Range<u64>) + Sync,
        consume: impl FnMut(&mut W) -> Result<()> + Send,
    ) -> Result<()> {
        // Small trees count as larger, since each has a result of its own to store.
        let batch_size = (BATCH_NODES / (n as u64 + 16)).max(1);
        let batches = (trees.end - trees.start).div_ceil(batch_size);
        let threads = if streams.is_sequential() {
            1
        } else {
            batches.clamp(1, self.threads as u64) as usize
        };
        let spares = if threads > 1 && n <= MAX_BUFFERED_NODES { threads } else { 0 };
        let workers = workers_that_fit(threads + spares)?;
        let relay = Relay::new(batches, threads, workers, consume);
        let work = |streams: &mut Streams| {
            relay.work(|batch, idle| {
                let mut worker = idle.map_or_else(&worker, Ok)?;
                let start = trees.start + batch * batch_size;
                let end = start.saturating_add(batch_size).min(trees.end);
                produce(&mut worker, streams, start..end);
                self.progress.inc((end - start) * (n as u64 + 1));
                Ok(worker)
            });
        };
        if threads.min(workers) == 1 {
            work(streams);
        } else {
            self.pool()?.in_place_scope(|scope| {
                for _ in 1..threads.min(workers) {
                    let (work, mut streams) = (&work, streams.clone());
                    scope.spawn(move |_| work(&mut streams));
                }
                work(streams);
            });
        }
        relay.finish()
    }

    /// The threads that work beside the calling one.
    fn pool(&self) -> Result<&ThreadPool> {
        if let Some(pool) = self.pool.get() {
            return Ok(pool);
        }
        let pool = ThreadPoolBuilder::new().num_threads(self.threads - 1).build();
        let pool = pool.context("cannot start the threads; lower --threads")?;
        Ok(self.pool.get_or_init(|| pool))
    }
}
