//! Predicting how long a generator will take, from the samples that it has made.

use std::collections::BTreeMap;
use std::time::Duration;

/// Start-up times vary, so at least this share of a run is taken to be work on its trees.
/// The next sample then takes at most four times as long as predicted.
const LEAST_WORK: f64 = 0.25;

/// A generator's speed as far as it is known. Times are in seconds.
#[derive(Clone, Debug, Default)]
pub(super) struct Pace {
    /// The time of a run for one tree.
    pub start_up: f64,
    /// The time for one tree, by size.
    measured: BTreeMap<usize, f64>,
}

impl Pace {
    pub fn starting_in(start_up: f64) -> Self {
        Self { start_up, measured: BTreeMap::new() }
    }

    pub fn record(&mut self, n: usize, trees: u64, took: Duration) {
        let took = took.as_secs_f64();
        self.start_up = self.start_up.min(took);
        let work = (took - self.start_up).max(LEAST_WORK * took).max(1e-9);
        self.assume(n, work / trees.max(1) as f64);
    }

    pub fn assume(&mut self, n: usize, per_tree: f64) {
        self.measured.insert(n, per_tree);
    }

    /// The time for one tree of `n` nodes; 0 if nothing is known.
    ///
    /// It is extrapolated from the nearest smaller size by a power of n, between constant and
    /// quadratic, which is fitted to that size and one at most half as large.
    pub fn per_tree(&self, n: usize) -> f64 {
        let up_to = |n| self.measured.range(..=n).next_back();
        let Some((&near, &time)) = up_to(n) else {
            return self.measured.values().next().copied().unwrap_or(0.0);
        };
        let power = up_to(near / 2).map_or(0.0, |(&far, &far_time)| {
            (time / far_time).log(near as f64 / far as f64).clamp(0.0, 2.0)
        });
        time * (n as f64 / near as f64).powf(power)
    }

    /// How many trees of `n` nodes it makes in so many seconds.
    pub fn trees_in(&self, seconds: f64, n: usize) -> u64 {
        (seconds / self.per_tree(n)) as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constant_linear_and_quadratic_times_are_extrapolated() {
        for power in 0..=2 {
            let mut pace = Pace::starting_in(0.5);
            let per_tree = |n: usize| 1e-3 * (n as f64).powi(power);
            for n in [10, 31, 32] {
                pace.record(n, 1000, Duration::from_secs_f64(0.5 + 1000.0 * per_tree(n)));
            }
            assert!((pace.per_tree(320) / per_tree(320) - 1.0).abs() < 1e-6, "{power}");
        }
    }
}
