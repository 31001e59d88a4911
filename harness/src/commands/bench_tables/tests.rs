//! Paired timing on a simulated machine, where the true times are known.

use std::cell::RefCell;
use std::time::Duration;

use anyhow::Result;
use rantree::{Pcg, Source};
use rantree_lab::records::{Comparison, Table};
use rantree_lab::timing::{Bench, Candidate, Gate, Ratio, Schedule, Times, ranks};
use rantree_lab::{Algorithms, Phase, Progress, Runner, Streams};
use rantree_report::{README, Results};

use super::summaries;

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

fn machine(seed: u64) -> RefCell<Machine> {
    RefCell::new(Machine { source: Pcg::new(seed), slowness: 1.5 })
}

/// Work with a true time in nanoseconds. Its samples stray from that by up to a factor, either way.
struct Simulated<'a>(&'a RefCell<Machine>, f64, f64);

impl Candidate for Simulated<'_> {
    fn sample(&mut self, repeats: u64) -> Result<Duration> {
        let mut machine = self.0.borrow_mut();
        let noise = self.2.powf(machine.source.below(2001) as f64 / 1e3 - 1.0);
        Ok(machine.time(self.1 * noise * repeats as f64))
    }
}

fn compare(seed: u64, rounds: usize, costs: &[f64]) -> Vec<Vec<f64>> {
    let machine = machine(seed);
    let mut candidates = Vec::from_iter(costs.iter().map(|&cost| Simulated(&machine, cost, 1.0)));
    let mut candidates = Vec::from_iter(candidates.iter_mut().map(|own| own as _));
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
        assert_eq!(ranks(&compare(seed, 41, &[130.0, 100.0, 900.0, 100.0])), [3, 1, 4, 1]);
    }
}

/// A name, the true nanoseconds per node in each phase, and the factor of its noise.
type Known = (&'static str, f64, f64);

fn bench<'a>(machine: &'a RefCell<Machine>, all: &[Known], sizes: &[usize]) -> Bench<'a> {
    let mut bench = Bench::new(Streams::Pcg { seed: 0 });
    for (&(name, cost, noise), &n) in all.iter().flat_map(|own| sizes.iter().map(move |n| (own, n)))
    {
        for phase in Phase::BOTH {
            bench.add_candidate(name, phase, n, Simulated(machine, cost * n as f64, noise));
        }
    }
    bench
}

fn report(times: &Times) -> String {
    let csv = Table::of(times.rows(None)).unwrap().to_csv();
    let results = Results::from_files(&[("times.csv".to_owned(), csv)].into()).unwrap();
    let files = rantree_report::render(&results, &Algorithms::default()).unwrap();
    files.into_iter().find(|file| file.0 == README).unwrap().1
}

/// Checks a rank such as `1=` or `2–3`, and returns its best.
fn check_rank(name: &str, text: &str) -> u64 {
    let truth = match name {
        "fast" | "twin" => 1,
        "noisy" => 3,
        _ => 4,
    };
    assert!(!text.ends_with('=') || truth == 1, "{name} ties");
    let (best, worst) = text.split_once('–').unwrap_or((text, text));
    let [best, worst] = [best, worst].map(|rank| rank.trim_end_matches('=').parse().unwrap());
    assert!((best..=worst).contains(&truth), "{name} has rank {text}");
    best
}

/// A false claim needs an interval to miss by a whole margin. Most of that chance lies in the twins'
/// runs of 6 to 12 rounds, and the false-alarm rate for all runs together is about 0.03.
#[test]
fn no_claim_is_false_with_any_number_of_rounds_and_one_very_noisy_candidate() {
    let all =
        [("base", 100.0, 1.0), ("noisy", 51.0, 3.0), ("fast", 26.0, 1.0), ("twin", 26.0, 1.0)];
    let mut recommended = 0;
    for rounds in 1..=80 {
        let (machine, schedule) = (machine(rounds as u64), Schedule::CAREFUL.with_rounds(rounds));
        let times =
            bench(&machine, &all, &[10, 100, 1000]).run(&schedule, &Runner::new(1)).unwrap();
        let of_one_size = summaries(&times.only(|_, _, n| n == 10).totals(None), None).remove(0);
        let best = |name: &str| {
            let row = of_one_size.rows().iter().find(|row| row[0].text == name).unwrap();
            row.get(6).map(|rank| check_rank(name, &rank.text))
        };
        let [base, _, fast, _] = all.map(|own| best(own.0));
        assert!((rounds < 6) == base.is_none() && (rounds < 20 || fast < base), "{rounds}");

        let across = summaries(&times.totals(None), None).remove(0);
        for (name, cell) in across.rows().iter().flat_map(|row| across.header().iter().zip(row)) {
            cell.published.iter().for_each(|rank| _ = check_rank(name, rank));
        }
        let report = report(&times);
        let (_, ranks) = report.split_once("\n## Ranks by time").unwrap();
        for line in ranks.split("\n## ").next().unwrap().lines() {
            let cells =
                Vec::from_iter(line.split('|').map(str::trim).filter(|cell| !cell.is_empty()));
            if let [name @ ("base" | "noisy" | "fast" | "twin"), ranks @ ..] = &cells[..] {
                ranks.iter().for_each(|rank| _ = check_rank(name, rank));
            }
        }
        let prose = across.notes().join(" ") + &report;
        for untrue in ["grows", "falls", "overtakes", "ties with noisy", "ties with base"] {
            assert!(!prose.contains(untrue), "{rounds}: {prose}");
        }
        match report.split_once("For speed, use ") {
            Some((_, rest)) => {
                let (names, _) = rest.split_once('.').unwrap();
                assert!(
                    rounds >= 6 && names.split(" or ").all(|name| ["fast", "twin"].contains(&name))
                );
                recommended += 1;
            }
            None => {
                assert!(report.contains("Which generator is fastest is undecided."), "{report}")
            }
        }
        assert_eq!(rounds >= 6, report.contains("too noisy for precise times"), "{report}");
    }
    assert!(recommended > 0);
}

/// Only a wrong verdict on the equal pair would be a false alarm, at a rate of about 0.005.
#[test]
fn further_rounds_go_to_what_is_undecided() {
    let (machine, mut schedule) = (machine(1), Schedule::CAREFUL);
    (schedule.rounds, schedule.further) = (10, Duration::from_secs(600));
    let all = [("a", 10.0, 1.2), ("b", 10.0, 1.2), ("slow", 900.0, 1.0)];
    let rows = bench(&machine, &all, &[10]).run(&schedule, &Runner::new(1)).unwrap().rows(None);
    assert!(rows[2].rounds > Some(10) && rows[2].comparison == Some(Comparison::Same));
    assert!(rows[4].rounds == Some(10) && rows[4].comparison == Some(Comparison::Slower));
}

/// Each verdict is wrong with a chance under 10⁻⁵, and there are 240.
#[test]
fn the_gate_passes_the_same_work_and_fails_a_quarter_more() {
    let mut schedule = Schedule::CAREFUL;
    (schedule.rounds, schedule.further) = (12, Duration::from_secs(600));
    for seed in 0..30 {
        let (machine, runner) = (machine(seed), Runner::new(1));
        let with = |speed: f64, own: f64| {
            bench(&machine, &[("base", 10.0 * speed, 1.0), ("mine", own * speed, 1.0)], &[10])
        };
        let saved = with(3.0, 40.0).run(&Schedule::CAREFUL, &runner).unwrap().rows(None);
        for (saved, before) in [(None, 10.0), (Some(saved), 40.0)] {
            let mut gate = Gate::new("base");
            (gate.saved, gate.limit) = (saved, Some(1.1));
            for slowdown in [1.0, 1.25] {
                let times = with(1.0, before * slowdown)
                    .run_until(&schedule, &runner, |own| gate.undecided(own));
                let checks = gate.checks(&times.unwrap().rows(None));
                let verdicts = Vec::from_iter(checks.iter().map(|check| gate.fails(check)));
                assert_eq!(verdicts, [Some(slowdown > 1.0); 2], "seed {seed}");
            }
        }
    }
}
