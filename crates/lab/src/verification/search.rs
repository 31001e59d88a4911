//! After a failure, finding the smallest size that fails. It has no effect on the verdict.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use anyhow::Result;
use rantree::uniformity::TooSmall;

use super::judgement::Judgement;
use super::ladder::DEFAULT_TREES;
use super::report::{SmallestFailure, SourceResults};
use super::sampler::Sampler;
use super::source::{DrawError, Limits, Request};

/// The most samples of a search. They share the run's false-alarm rate among themselves.
const MAX_SAMPLES: usize = 80;

/// A sample has this many nodes. After a faint failure it has as many as the one that failed.
const NODES: f64 = 2e6;
/// Bisection ends when the two sizes are neighbours, or differ by one part in this many.
const RESOLUTION: usize = 1000;

/// The shares of the time limit for the whole search, and for one of its samples.
const TIME_SHARE: f64 = 0.5;
const SAMPLE_TIME_SHARE: f64 = 1.0 / 20.0;

/// What is known of a size below the smallest failure.
#[derive(Clone, Copy, PartialEq)]
enum Known {
    /// It passed with a sample that may be smaller than the search's.
    PassedOnLadder,
    Passed,
    Untestable,
}

struct Search<'a, 'b> {
    sampler: &'a mut Sampler<'b>,
    smallest: SmallestFailure,
    known: BTreeMap<usize, Known>,
    samples: usize,
    /// When the search ends, on the sampler's clock.
    end: f64,
}

/// Tries the ladder's sizes below the smallest failure, since a fault may be absent at some larger
/// sizes. Then it bisects between the failure and the next smaller size that passed.
pub(super) fn smallest_failure(
    sampler: &mut Sampler,
    results: &SourceResults,
) -> Result<Option<SmallestFailure>> {
    let failures = results.failed().filter_map(|judgement| Some((judgement.n?, judgement)));
    let Some((n, judgement)) = failures.min_by_key(|&(n, _)| n) else { return Ok(None) };
    let smallest =
        SmallestFailure { n, judgement: judgement.clone(), passing: None, is_searched: false };
    if judgement.verdict.is_none() {
        return Ok(Some(smallest));
    }
    let untested = results.untested.iter().map(|&(n, _)| (n, Known::Untestable));
    let known = untested.chain(results.sizes(true).map(|n| (n, Known::PassedOnLadder))).collect();
    let end = sampler.spent + TIME_SHARE * sampler.settings.time_limit.as_secs_f64();
    let mut search = Search { sampler, smallest, known, samples: 0, end };
    let is_complete = match search.run() {
        ControlFlow::Break(fatal) => fatal.map(|()| false)?,
        ControlFlow::Continue(()) => true,
    };
    let Search { smallest, known, .. } = search;
    let mut below = known.range(2..smallest.n).rev();
    let passing = below.find(|(_, known)| **known != Known::Untestable).map(|(&n, _)| n);
    let battery = &sampler.settings.battery;
    let is_lowest = battery.trees_needed(smallest.n - 1).is_none();
    let is_searched = passing.is_some() || is_complete && is_lowest;
    Ok(Some(SmallestFailure { passing, is_searched, ..smallest }))
}

impl Search<'_, '_> {
    /// Breaks if the search must end early, with an error only if the whole run must.
    fn run(&mut self) -> ControlFlow<Result<()>> {
        let settings = self.sampler.settings;
        let nodes = nodes_needed(&self.smallest.judgement, self.smallest.n, settings.effort);
        let most_trees =
            self.smallest.judgement.trees.max((settings.effort * DEFAULT_TREES as f64) as u64);
        for step in settings.ladder(0) {
            if step.n < self.smallest.n && !self.known.contains_key(&step.n) {
                let trees = step.built_in_trees.min((nodes / step.n as f64) as u64);
                self.try_size(step.n, trees, Known::PassedOnLadder)?;
            }
        }
        loop {
            let high = self.smallest.n;
            let n = match self.known.range(1..high).next_back() {
                Some((&low, &known)) if low + 1 == high && known == Known::PassedOnLadder => low,
                low => match low.map_or(1, |(&low, _)| low) {
                    low if high - low <= 1.max(low / RESOLUTION) => {
                        return ControlFlow::Continue(());
                    }
                    low => low.midpoint(high),
                },
            };
            self.try_size(n, ((nodes / n as f64) as u64).min(most_trees), Known::Passed)?;
        }
    }

    fn try_size(&mut self, n: usize, trees: u64, if_passed: Known) -> ControlFlow<Result<()>> {
        let sampler = &mut *self.sampler;
        let settings = sampler.settings;
        let (mut trees, mut limits) = (trees.max(sampler.needed(n)), Limits::default());
        if !sampler.source.is_built_in() {
            let time_left = self.end - sampler.spent;
            if sampler.pace.start_up + sampler.needed(n) as f64 * sampler.pace.per_tree(n)
                > time_left
            {
                return ControlFlow::Break(Ok(()));
            }
            let allowance = SAMPLE_TIME_SHARE * settings.time_limit.as_secs_f64();
            (trees, limits) =
                (sampler.affordable(n, trees, allowance), sampler.limits(allowance, time_left));
        }
        if settings.battery.check_sample(n, trees).is_err() {
            self.known.insert(n, Known::Untestable);
            return ControlFlow::Continue(());
        }
        self.samples += 1;
        if self.samples > MAX_SAMPLES {
            return ControlFlow::Break(Ok(()));
        }
        let request = Request { n, trees, seed: sampler.fresh_seed() };
        sampler.runner.progress.plan(trees * (n as u64 + 1));
        match sampler.judge(request, limits, settings.alpha.shared_by(MAX_SAMPLES)) {
            Ok(judgement) if judgement.passed() => _ = self.known.insert(n, if_passed),
            Ok(judgement) => (self.smallest.n, self.smallest.judgement) = (n, judgement),
            Err(DrawError::Fatal(error)) => return ControlFlow::Break(Err(error)),
            // Such a program may make trees of only one size.
            Err(DrawError::Invalid(error)) if !error.is::<TooSmall>() => {
                return ControlFlow::Break(Ok(()));
            }
            Err(_) => _ = self.known.insert(n, Known::Untestable),
        }
        ControlFlow::Continue(())
    }
}

fn nodes_needed(failure: &Judgement, n: usize, effort: f64) -> f64 {
    (effort * NODES).max(if failure.is_faint() { failure.trees as f64 * n as f64 } else { 0.0 })
}
