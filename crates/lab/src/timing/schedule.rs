//! Running the rounds of a comparison.

use std::time::{Duration, Instant};

use anyhow::Result;
use rantree::Pcg;
use rantree::source::shuffle_step;

use crate::run::Progress;

/// The time that a unit of [`Progress`] stands for.
const WORK_UNIT: Duration = Duration::from_nanos(15);

/// Work that can be timed.
pub trait Candidate {
    /// Does the work `repeats` times, and returns how long that took, without any preparation.
    fn sample(&mut self, repeats: u64) -> Result<Duration>;

    /// Chooses how many repeats make one sample.
    fn calibrate(&mut self, schedule: &Schedule) -> Result<u64> {
        schedule.calibrate(|repeats| self.sample(repeats))
    }

    /// After the last sample: the reason, if the samples show more noise than work.
    fn too_noisy(&self) -> Option<String> {
        None
    }
}

/// One candidate's times in a comparison.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Samples {
    /// How often each sample repeated the work.
    pub repeats: u64,
    /// For each round, the nanoseconds of one repeat.
    pub nanoseconds: Vec<f64>,
}

/// How many samples a comparison takes, and how long they are.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Schedule {
    /// The rounds to run, if they fit the `budget`.
    pub rounds: usize,
    /// The rounds to run in any case.
    pub least_rounds: usize,
    /// The time for one comparison.
    pub budget: Duration,
    /// The time of one sample, which [`with_sample_time`](Self::with_sample_time) sets.
    #[doc(hidden)]
    pub lap: Duration,
    /// A fixed number of repeats for each sample, in place of a time.
    pub repeats: Option<u64>,
}

impl Schedule {
    /// 80 rounds of 1 ms samples. Slower work gets as many rounds as fit in 4 s, but at least 9, so
    /// that the interval can leave out one outlier on each side.
    pub const CAREFUL: Self = Self {
        rounds: 80,
        least_rounds: 9,
        budget: Duration::from_secs(4),
        lap: Duration::from_millis(1),
        repeats: None,
    };

    /// A first look, which gives slow work too few rounds for an interval.
    pub const QUICK: Self = Self {
        rounds: 9,
        least_rounds: 1,
        budget: Duration::from_millis(200),
        lap: Duration::from_micros(200),
        repeats: None,
    };

    /// Exactly so many rounds, and at least one.
    pub fn with_rounds(self, rounds: usize) -> Self {
        Self { rounds, least_rounds: rounds, ..self }
    }

    /// Has each sample repeat the work until it takes about this long.
    pub fn with_sample_time(self, time: Duration) -> Self {
        Self { lap: time, ..self }
    }

    /// The schedule for one pass, if the rounds are divided among so many passes.
    pub fn split(self, passes: u32) -> Self {
        let [rounds, least_rounds] =
            [self.rounds, self.least_rounds].map(|rounds| rounds.div_ceil(passes as usize));
        Self { rounds, least_rounds, budget: self.budget / passes, ..self }
    }

    /// Finds the number of repeats that takes the time of one sample.
    pub(super) fn calibrate(&self, mut sample: impl FnMut(u64) -> Result<Duration>) -> Result<u64> {
        let mut repeats = self.repeats.unwrap_or(1);
        while self.repeats.is_none() {
            let shortfall = self.lap.div_duration_f64(sample(repeats)?);
            if shortfall <= 4.0 {
                return Ok((repeats as f64 * shortfall).ceil().max(1.0) as u64);
            }
            repeats = repeats.saturating_mul(4);
        }
        Ok(repeats)
    }

    fn rounds_of(&self, round: Duration) -> usize {
        let fitting = self.budget.div_duration_f64(round) as usize;
        fitting.min(self.rounds).max(self.least_rounds).max(1)
    }

    /// Estimates the [`Progress`] of a comparison, from that of one repeat of each candidate.
    #[doc(hidden)]
    pub fn work(&self, repeats: impl Iterator<Item = u64>) -> u64 {
        let sample = self.lap.div_duration_f64(WORK_UNIT);
        // Each sample follows a warm-up of the same length.
        let of_sample =
            |work| 2.0 * self.repeats.map_or(sample.max(work), |repeats| repeats as f64 * work);
        let round: f64 = repeats.map(|work| of_sample(work as f64)).sum();
        let time = Duration::try_from_secs_f64(WORK_UNIT.as_secs_f64() * round);
        (round * (1 + self.rounds_of(time.unwrap_or(Duration::MAX))) as f64) as u64
    }

    /// Times the candidates in shuffled rounds, and reports `work` to `progress` as it goes.
    pub fn compare(
        &self,
        candidates: &mut [&mut dyn Candidate],
        progress: &Progress,
        mut work: u64,
    ) -> Result<Vec<Samples>> {
        let count = candidates.len();
        let mut report = |samples_to_go: usize| {
            let share = work / samples_to_go as u64;
            work -= share;
            progress.done(share);
        };
        // The first round's time decides how many there are.
        let mut rounds = self.least_rounds.max(1);
        let mut all = Vec::new();
        for (at, candidate) in candidates.iter_mut().enumerate() {
            all.push(Samples { repeats: candidate.calibrate(self)?, nanoseconds: Vec::new() });
            report((rounds + 1) * count - at);
        }
        let (mut order, mut source) = (Vec::from_iter(0..count), Pcg::new(0));
        let (start, mut round) = (Instant::now(), 0);
        while round < rounds {
            for at in 0..count {
                shuffle_step(&mut source, &mut order, at);
                let Samples { repeats, nanoseconds } = &mut all[order[at]];
                let took = candidates[order[at]].sample(*repeats)?.as_nanos().max(1);
                nanoseconds.push(took as f64 / *repeats as f64);
                report((rounds - round) * count - at + usize::from(round == 0) * count);
            }
            if round == 0 {
                rounds = self.rounds_of(start.elapsed());
            }
            round += 1;
        }
        progress.done(work);
        Ok(all)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use rantree::Source;

    use super::*;
    use crate::timing::pairing::{Ratio, ranks};

    /// A simulated machine. Its speed wanders by a factor of two, and one sample in twenty is interrupted.
    struct Machine {
        source: Pcg,
        slowness: f64,
    }

    impl Machine {
        fn time(&mut self, nanoseconds: f64) -> Duration {
            let mut around_one =
                |width: f64| 1.0 + width * (self.source.below(2001) as f64 - 1e3) / 1e3;
            self.slowness = (self.slowness * around_one(0.05)).clamp(1.0, 2.0);
            let jitter = around_one(0.01);
            let pause = if self.source.odds(1, 20) { 3.0 } else { 1.0 };
            Duration::from_nanos((nanoseconds * self.slowness * jitter * pause) as u64)
        }
    }

    struct Simulated<'a>(&'a RefCell<Machine>, f64);

    impl Candidate for Simulated<'_> {
        fn sample(&mut self, repeats: u64) -> Result<Duration> {
            Ok(self.0.borrow_mut().time(self.1 * repeats as f64))
        }
    }

    fn compare(seed: u64, rounds: usize, costs: &[f64]) -> Vec<Vec<f64>> {
        let machine = RefCell::new(Machine { source: Pcg::new(seed), slowness: 1.5 });
        let mut candidates: Vec<_> = costs.iter().map(|&cost| Simulated(&machine, cost)).collect();
        let mut candidates: Vec<&mut dyn Candidate> =
            candidates.iter_mut().map(|e| e as _).collect();
        let samples =
            Schedule::CAREFUL.with_rounds(rounds).compare(&mut candidates, &Progress::default(), 0);
        samples.unwrap().into_iter().map(|samples| samples.nanoseconds).collect()
    }

    /// The exact coverages are 96.7%, 97.2% and 98.4%. Each count must be within five standard errors of that,
    /// for a false-alarm rate of about 10⁻⁵.
    #[test]
    fn under_drift_the_interval_covers_the_true_ratio_as_often_as_it_says() {
        const COMPARISONS: u64 = 2000;
        for (rounds, coverage) in [(80, 0.9670), (41, 0.9725), (7, 0.9844)] {
            let covers = |seed: &u64| {
                let times = compare(*seed, rounds, &[100.0, 900.0, 130.0]);
                let (low, high) = Ratio::of(&times[2], &times[0]).interval.unwrap();
                (low..=high).contains(&1.3)
            };
            let share = (0..COMPARISONS).filter(covers).count() as f64 / COMPARISONS as f64;
            let error = f64::sqrt(coverage * (1.0 - coverage) / COMPARISONS as f64);
            assert!((share - coverage).abs() < 5.0 * error, "{rounds} rounds: {share}");
        }
    }

    /// Equal candidates differ only if an interval misses by the whole margin, at a rate under 10⁻⁴.
    #[test]
    fn equal_candidates_tie_and_the_others_differ() {
        for seed in 0..20 {
            let times = compare(seed, 41, &[130.0, 100.0, 900.0, 100.0]);
            assert_eq!(ranks(&times), [3, 1, 4, 1]);
        }
    }
}
