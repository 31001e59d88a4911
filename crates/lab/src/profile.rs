//! Counts that explain a time: random bits, and the work for a profiler to watch.

use anyhow::Result;
use statrs::function::gamma::ln_gamma;

use crate::moments::Moments;
use crate::records::{Phase, ProfileRow, Real};
use crate::run::{Job, Runner, Streams};

/// The fewest random bits per node that a uniform generator can draw on average: log₂ C(n) / n.
///
/// ```
/// assert!((3.0 * rantree_lab::profile::least_bits(3) - 5_f64.log2()).abs() < 1e-9);
/// ```
pub fn least_bits(n: usize) -> f64 {
    if n < 2 {
        return 0.0;
    }
    let n = n as f64;
    (ln_gamma(2.0 * n + 1.0) - ln_gamma(n + 1.0) - ln_gamma(n + 2.0)) / 2_f64.ln() / n
}

/// The records of a job's two phases, with their random bits and no other count.
///
/// A draw below m counts log₂ m bits, `bits(k)` counts k, and a uniform number 53. Builders draw
/// nothing.
pub fn random_bits(runner: &Runner, job: &Job, streams: &mut Streams) -> Result<[ProfileRow; 2]> {
    let mut bits = Moments::default();
    runner.for_each(job, streams, |batch| batch.next_random_bits(), |tree| bits.push(tree))?;
    Ok(Phase::BOTH.map(|phase| {
        let draws = phase == Phase::Generate;
        ProfileRow {
            algorithm: job.algorithm.name().to_owned(),
            phase,
            n: job.n as u64,
            trees: bits.count(),
            random_bits: Real(if draws { bits.mean() / job.n.max(1) as f64 } else { 0.0 }),
            instructions: None,
            branch_misses: None,
            l1_misses: None,
            ll_misses: None,
            least_bits: draws.then(|| Real(least_bits(job.n))),
        }
    }))
}

/// Runs one phase for each tree of a job, in the very loop that [`Bench`](crate::timing::Bench)
/// times. The setup does not depend on the number of trees, so a profiler's counts for two jobs
/// differ by the work of their further trees alone.
pub fn exercise(job: &Job, phase: Phase, mut streams: Streams) -> Result<()> {
    job.algorithm.engine(job.n)?.workload(phase, streams.draws(0))(job.trees.end);
    Ok(())
}
