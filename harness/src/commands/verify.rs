//! `rantree verify`

use std::cmp::Reverse;
use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow};
use clap::Args;
use rantree::catalan;
use rantree::rank::SmallRanker;
use rantree::uniformity::chi_square::MIN_EXPECTED;
use rantree::uniformity::exact::Distribution;
use rantree::uniformity::{Alpha, Audit, Batch, MAX_TALLIED_NODES, Model};

use super::Outcome;
use super::verdicts::{Judgement, Judging};
use crate::args::{self, Algorithms, Randomness};
use crate::machine;
use crate::output::{grouped, tell};
use crate::records::{Real, TestRow, Verdict};
use crate::registry::{self, Algorithm};
use crate::run::{Job, Runner, Streams};

/// By default a sample has this many trees, or as many as give it this many nodes.
const DEFAULT_TREES: u64 = 100_000;
const DEFAULT_NODES: u64 = 10_000_000;

/// Test whether our generators are uniform
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree verify -n 3,4,5,6,7,8,9,10
  rantree verify -a bitwise -n 1e6
  rantree verify -a remy,alonso-schott -n 3 --exact")]
pub struct Verify {
    #[command(flatten)]
    algorithms: Algorithms,
    /// Nodes in a tree
    #[arg(short, value_name = "N,…", required = true, value_delimiter = ',', value_parser = args::size)]
    n: Vec<usize>,
    /// Trees in each sample [default: up to n = 16, five for each rank and at least 100,000; then
    /// 10⁷ nodes' worth]
    #[arg(long, value_name = "R", value_parser = args::count)]
    trees: Option<u64>,
    /// Walk every outcome of the draws instead of sampling: up to n = 7 for all six, 12 for some
    #[arg(long, conflicts_with = "trees")]
    exact: bool,
    #[command(flatten)]
    judging: Judging,
    #[command(flatten)]
    randomness: Randomness,
}

/// The cells of the tally of ranks.
fn tallied(n: usize) -> Option<u64> {
    catalan::small(n).filter(|_| n <= MAX_TALLIED_NODES)
}

fn default_trees(n: usize) -> u64 {
    match tallied(n) {
        Some(ranks) => DEFAULT_TREES.max(MIN_EXPECTED * ranks),
        None => (DEFAULT_NODES / n as u64).clamp(1, DEFAULT_TREES),
    }
}

impl Verify {
    /// Warns of a long wait for the thesis's test, or that the sample is too small for it.
    fn tell_what_ranks_need(&self) {
        for (n, ranks) in self
            .n
            .iter()
            .filter_map(|&n| Some((n, tallied(n).filter(|&ranks| ranks > 1 && !self.exact)?)))
        {
            let needed = MIN_EXPECTED * ranks;
            let remark = match self.trees {
                Some(trees) if trees < needed => "so only the other tests run",
                None if needed > DEFAULT_NODES => {
                    "which is slow; with fewer --trees the other tests still run"
                }
                _ => continue,
            };
            tell(format_args!(
                "note: at n = {n}, χ² over all Knott ranks takes {} trees, {remark}",
                grouped(needed)
            ));
        }
    }

    pub fn run(self) -> Result<Outcome> {
        let cases = registry::cases(&self.algorithms.chosen, &self.n)?;
        let streams = self.randomness.for_experiment()?;
        // A size with one tree leaves nothing to sample, but its exact check costs nothing.
        let is_exact = |n| self.exact || Model::Ordered.trees_needed(n).is_none();
        let job = |&(algorithm, n): &(_, usize)| {
            Job::new(algorithm, n, self.trees.unwrap_or(default_trees(n)))
        };
        let sampled: Vec<Job> = cases.iter().filter(|case| !is_exact(case.1)).map(job).collect();
        for job in &sampled {
            Model::Ordered
                .check_sample(job.n, job.trees.end)
                .map_err(|error| anyhow!("{error}; raise --trees"))?;
            machine::ensure_memory(
                12 * tallied(job.n).unwrap_or(0).min(job.trees.end),
                "the tally of ranks",
            )?;
        }
        let mut runner = self.randomness.runner();
        runner.prepare(&sampled)?;
        self.tell_what_ranks_need();

        let alpha = self.judging.alpha.shared_by(sampled.len());
        // The largest first, so that a size past the exact check's limit is refused before any work.
        let mut order: Vec<usize> = (0..cases.len()).collect();
        order.sort_by_key(|&at| Reverse(cases[at].1));
        let judge = |at: usize| {
            let (algorithm, n) = cases[at];
            let judgement = if is_exact(n) {
                exact(algorithm, n)
            } else {
                sample(&runner, &job(&cases[at]), streams.clone(), alpha)
            };
            Ok((at, judgement?))
        };
        let judgements: BTreeMap<usize, Judgement> =
            order.into_iter().map(judge).collect::<Result<_>>()?;
        drop(runner);
        self.judging.show(&Vec::from_iter(judgements.into_values()))
    }
}

fn sample(runner: &Runner, job: &Job, mut streams: Streams, alpha: Alpha) -> Result<Judgement> {
    let mut audit = Audit::new(Model::Ordered);
    runner.run(
        job,
        &mut streams,
        |trees, seen: &mut Option<Batch>| {
            let seen = seen.get_or_insert_with(|| Batch::new(Model::Ordered, job.n));
            while trees.advance() {
                if !trees.engine.packed().is_some_and(|word| seen.observe_word(word)) {
                    seen.observe(trees.engine.build());
                }
            }
        },
        |_, seen| {
            seen.iter_mut().for_each(|seen| audit.absorb(seen));
            Ok(())
        },
    )?;
    Ok(Judgement::of_battery(job.algorithm.name(), &audit.finish(alpha)?))
}

fn exact(algorithm: &Algorithm, n: usize) -> Result<Judgement> {
    let name = algorithm.name();
    let found =
        (algorithm.exact)(n).map_err(|error| anyhow!("{error}; lower -n, or leave out --exact"));
    let found = found.with_context(|| format!("cannot check {name} exactly at n = {n}"))?;
    let deviation = found.largest_deviation();
    let row = TestRow {
        source: name.to_owned(),
        n: Some(n as u64),
        trees: found.outcomes,
        test: "exact".to_owned(),
        statistic: Real(deviation),
        df: None,
        cdf: None,
        p_value: None,
        verdict: Verdict::of(found.is_uniform()),
    };
    let (trees, outcomes) = (found.probabilities.len(), grouped(found.outcomes));
    let explanation = if found.is_uniform() {
        format!(
            "{name}: at n = {n}, every tree has probability 1/{trees} to within {deviation:.1e}. Outcomes walked: {outcomes}."
        )
    } else {
        format!(
            "{name}: NOT UNIFORM at n = {n}, where every tree should have probability 1/{trees}.{}",
            extremes(n, &found)?
        )
    };
    Ok(Judgement { rows: vec![row], explanation })
}

/// The likeliest and the least likely trees.
fn extremes(n: usize, found: &Distribution) -> Result<String> {
    const EACH_SIDE: usize = 3;
    let mut ranked: Vec<(u64, f64)> = (1..).zip(found.probabilities.iter().copied()).collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    if ranked.len() > 2 * EACH_SIDE {
        ranked.drain(EACH_SIDE..ranked.len() - EACH_SIDE);
    }
    let line = |(rank, probability): (u64, f64)| {
        let outcomes = probability * found.outcomes as f64;
        let is_whole = (outcomes - outcomes.round()).abs() < 1e-9;
        let fraction =
            if is_whole { format!(" = {outcomes:.0}/{}", found.outcomes) } else { String::new() };
        Ok(format!("\n    {}  {probability:.6}{fraction}", SmallRanker::new(n)?.unrank(rank)?))
    };
    ranked.into_iter().map(line).collect()
}
