//! Running a race.

use std::time::{Duration, Instant};

use anyhow::Result;
use rantree::Pcg;
use rantree::source::shuffle_step;

use crate::run::Progress;

/// The time that a unit of [`Progress`] stands for.
const WORK_UNIT: Duration = Duration::from_nanos(15);

/// Work that can be timed.
pub trait Entrant {
    /// Does the work `repeats` times, and tells how long that took, apart from any preparation.
    fn lap(&mut self, repeats: u64) -> Result<Duration>;

    /// How many repeats make a lap.
    fn calibrate(&mut self, stopwatch: &Stopwatch) -> Result<u64> {
        let mut repeats = stopwatch.repeats.unwrap_or(1);
        while stopwatch.repeats.is_none() {
            let shortfall = stopwatch.lap.div_duration_f64(self.lap(repeats)?);
            if shortfall <= 4.0 {
                return Ok((repeats as f64 * shortfall).ceil().max(1.0) as u64);
            }
            repeats = repeats.saturating_mul(4);
        }
        Ok(repeats)
    }
}

impl<E: Entrant + ?Sized> Entrant for &mut E {
    fn lap(&mut self, repeats: u64) -> Result<Duration> {
        (**self).lap(repeats)
    }

    fn calibrate(&mut self, stopwatch: &Stopwatch) -> Result<u64> {
        (**self).calibrate(stopwatch)
    }
}

/// One entrant's part in a race.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Laps {
    /// How often each lap repeated the work.
    pub repeats: u64,
    /// For each round, the nanoseconds of one repeat.
    pub nanoseconds: Vec<f64>,
}

/// How long a race is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Stopwatch {
    /// The rounds to run, if they fit the `budget`.
    pub rounds: usize,
    /// The rounds to run in any case.
    pub least_rounds: usize,
    /// The time for one race.
    pub budget: Duration,
    /// A lap repeats the work until it takes about this long.
    pub lap: Duration,
    /// Overrides `lap`.
    pub repeats: Option<u64>,
}

impl Stopwatch {
    /// 80 rounds of 1 ms laps; where they are slower, as many as 4 s hold, and at least 9, with
    /// which an interval bears one disturbed lap on either side.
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

    /// The share of one of so many sittings.
    pub fn split(self, sittings: u32) -> Self {
        let [rounds, least_rounds] =
            [self.rounds, self.least_rounds].map(|rounds| rounds.div_ceil(sittings as usize));
        Self { rounds, least_rounds, budget: self.budget / sittings, ..self }
    }

    fn rounds_of(&self, round: Duration) -> usize {
        let fitting = self.budget.div_duration_f64(round) as usize;
        fitting.min(self.rounds).max(self.least_rounds).max(1)
    }

    /// A guess at the [`Progress`] of a race, from that of one repeat of each entrant.
    pub fn work(&self, repeats: impl Iterator<Item = u64>) -> u64 {
        let lap = self.lap.div_duration_f64(WORK_UNIT);
        // A lap has a warm-up.
        let of_lap =
            |work| 2.0 * self.repeats.map_or(lap.max(work), |repeats| repeats as f64 * work);
        let round: f64 = repeats.map(|work| of_lap(work as f64)).sum();
        let time = Duration::try_from_secs_f64(WORK_UNIT.as_secs_f64() * round);
        (round * (1 + self.rounds_of(time.unwrap_or(Duration::MAX))) as f64) as u64
    }

    /// Runs a race, and reports `work` to `progress` bit by bit.
    pub fn race(
        &self,
        entrants: &mut [&mut dyn Entrant],
        progress: &Progress,
        mut work: u64,
    ) -> Result<Vec<Laps>> {
        let count = entrants.len();
        let mut report = |laps_to_go: usize| {
            let share = work / laps_to_go as u64;
            work -= share;
            progress.done(share);
        };
        // The first round's time decides how many there are.
        let mut rounds = self.least_rounds.max(1);
        let mut all = Vec::new();
        for (at, entrant) in entrants.iter_mut().enumerate() {
            all.push(Laps { repeats: entrant.calibrate(self)?, nanoseconds: Vec::new() });
            report((rounds + 1) * count - at);
        }
        let (mut order, mut source) = (Vec::from_iter(0..count), Pcg::new(0));
        let (start, mut round) = (Instant::now(), 0);
        while round < rounds {
            for at in 0..count {
                shuffle_step(&mut source, &mut order, at);
                let Laps { repeats, nanoseconds } = &mut all[order[at]];
                let took = entrants[order[at]].lap(*repeats)?.as_nanos().max(1);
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
    use crate::timing::pairing::{Ratio, places};

    /// A made-up machine. Its speed wanders by a factor of two, and one lap in twenty is interrupted.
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

    struct MadeUp<'a>(&'a RefCell<Machine>, f64);

    impl Entrant for MadeUp<'_> {
        fn lap(&mut self, repeats: u64) -> Result<Duration> {
            Ok(self.0.borrow_mut().time(self.1 * repeats as f64))
        }
    }

    fn race(seed: u64, rounds: usize, costs: &[f64]) -> Vec<Vec<f64>> {
        let machine = RefCell::new(Machine { source: Pcg::new(seed), slowness: 1.5 });
        let mut entrants: Vec<_> = costs.iter().map(|&cost| MadeUp(&machine, cost)).collect();
        let mut entrants: Vec<&mut dyn Entrant> = entrants.iter_mut().map(|e| e as _).collect();
        let laps =
            Stopwatch::CAREFUL.with_rounds(rounds).race(&mut entrants, &Progress::default(), 0);
        laps.unwrap().into_iter().map(|laps| laps.nanoseconds).collect()
    }

    /// The exact coverages are 96.7%, 97.2% and 98.4%. Each count is held to five standard errors of that,
    /// for a false-alarm rate of about 10⁻⁵.
    #[test]
    fn under_drift_the_interval_covers_the_true_ratio_as_often_as_it_says() {
        const RACES: u64 = 2000;
        for (rounds, coverage) in [(80, 0.9670), (41, 0.9725), (7, 0.9844)] {
            let covers = |seed: &u64| {
                let times = race(*seed, rounds, &[100.0, 900.0, 130.0]);
                let (low, high) = Ratio::of(&times[2], &times[0]).interval.unwrap();
                (low..=high).contains(&1.3)
            };
            let share = (0..RACES).filter(covers).count() as f64 / RACES as f64;
            let error = f64::sqrt(coverage * (1.0 - coverage) / RACES as f64);
            assert!((share - coverage).abs() < 5.0 * error, "{rounds} rounds: {share}");
        }
    }

    /// Parting the twins takes an interval that misses by the whole margin, at a rate under 10⁻⁴.
    #[test]
    fn twins_tie_and_rivals_are_parted() {
        for seed in 0..20 {
            let times = race(seed, 41, &[130.0, 100.0, 900.0, 100.0]);
            assert_eq!(places(&times), [3, 1, 4, 1]);
        }
    }
}
