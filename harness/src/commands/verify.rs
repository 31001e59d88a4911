//! `rantree verify`

use std::cmp::Reverse;
use std::collections::BTreeMap;

use anyhow::{Result, anyhow};
use clap::Args;
use rantree::catalan;
use rantree::uniformity::chi_square::MIN_EXPECTED;
use rantree::uniformity::{Alpha, Audit, MAX_TALLIED_NODES, Model};
use rantree_lab::records::grouped;
use rantree_lab::verification::{self, Judgement};
use rantree_lab::{Algorithms, Job, Runner};

use super::outcome::Outcome;
use super::verdicts::Judging;
use crate::args::Randomness;
use crate::choice::{self, Choice, Chosen};
use crate::numbers::{self, List};
use crate::output::tell;
use crate::outside::{Commands, Program, Request};

/// By default a sample has this many trees, or as many as give it this many nodes.
const DEFAULT_TREES: u64 = 100_000;
const DEFAULT_NODES: u64 = 10_000_000;

/// Test whether generators are uniform: ours, or any program that prints trees
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree verify -n 3..10
  rantree verify -a bitwise -n 1e6
  rantree verify -a remy,alonso-schott -n 3 --exact
  rantree verify -n 5,100 --command 'mine=python3 mine.py {n} {trees} {seed}'")]
pub struct Verify {
    #[command(flatten)]
    choice: Choice,
    /// Nodes in a tree, as in 10,1000 or 3..10
    #[arg(short, value_name = "N,…", default_value = "4,8,100", value_parser = numbers::sizes)]
    n: Vec<List<usize>>,
    /// Trees in each sample [default: up to n = 16, five for each rank and at least 100,000; then
    /// 10⁷ nodes' worth]
    #[arg(long, value_name = "R", value_parser = numbers::count)]
    trees: Option<u64>,
    /// Walk every outcome of the draws instead of sampling: up to n = 7 for all six, 12 for some
    #[arg(long, conflicts_with_all = ["trees", "lines"])]
    exact: bool,
    #[command(flatten)]
    judging: Judging,
    #[command(flatten)]
    commands: Commands,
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
        for (n, ranks) in numbers::joined(&self.n)
            .into_iter()
            .filter_map(|n| Some((n, tallied(n).filter(|&ranks| ranks > 1 && !self.exact)?)))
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

    fn trees(&self, n: usize) -> u64 {
        self.trees.unwrap_or(default_trees(n))
    }

    /// A size with one tree leaves nothing to sample, but its exact check costs nothing.
    fn is_exact(&self, n: usize) -> bool {
        self.exact || Model::Ordered.trees_needed(n).is_none()
    }

    /// Refuses a sample that is too small for any test, or whose tally does not fit the memory.
    fn check_sample(&self, n: usize, runner: &Runner) -> Result<()> {
        let trees = self.trees(n);
        Model::Ordered.check_sample(n, trees).map_err(|error| anyhow!("{error}; raise --trees"))?;
        runner.memory.ensure(12 * tallied(n).unwrap_or(0).min(trees), "the tally of ranks")
    }

    fn judge_ours(
        &self,
        chosen: Chosen,
        n: usize,
        runner: &Runner,
        alpha: Alpha,
    ) -> Result<Option<Judgement>> {
        if !self.is_exact(n) {
            let (job, streams) =
                (Job::new(chosen.algorithm, n, self.trees(n)), self.randomness.for_experiment()?);
            return verification::sample(runner, &job, streams, alpha).map(Some);
        }
        let judgement = verification::exact(runner, &chosen.algorithm, n);
        // Of `-a all`, those that cannot be walked are skipped.
        if self.choice.names.is_empty() { judgement.map(Some) } else { chosen.or_skip(judgement) }
    }

    fn judge_outside(
        &self,
        program: &Program,
        n: usize,
        runner: &Runner,
        alpha: Alpha,
    ) -> Result<Judgement> {
        runner.progress.task(format_args!("{} at n = {n}", program.name));
        let mut audit = Audit::new(Model::Ordered);
        let request = Request { n, trees: self.trees(n), seed: self.randomness.experiment_seed() };
        program.for_each(request, |tree| {
            audit.observe(tree);
            runner.progress.done(n as u64 + 1);
        })?;
        Ok(Judgement::of_battery(&program.name, &audit.finish(alpha)?))
    }

    pub fn run(self, algorithms: &Algorithms) -> Result<Outcome> {
        let (sizes, programs) = (numbers::joined(&self.n), self.commands.programs());
        let only_programs = self.choice.names.is_empty() && !programs.is_empty();
        let chosen = if only_programs { Vec::new() } else { self.choice.chosen(algorithms)? };
        let cases = choice::cases(&chosen, &sizes)?;
        let runner = self.randomness.runner();
        let sampled_sizes = Vec::from_iter(sizes.iter().copied().filter(|&n| !self.is_exact(n)));
        sampled_sizes.iter().try_for_each(|&n| self.check_sample(n, &runner))?;
        let sampled = cases.iter().filter(|case| !self.is_exact(case.1));
        let jobs = Vec::from_iter(
            sampled.map(|&(chosen, n)| Job::new(chosen.algorithm, n, self.trees(n))),
        );
        runner.prepare(&jobs)?;
        let outside = Vec::from_iter(
            programs.iter().flat_map(|p| sampled_sizes.iter().map(move |&n| (p, n))),
        );
        outside
            .iter()
            .for_each(|&(_, n)| runner.progress.plan(self.trees(n).saturating_mul(n as u64 + 1)));
        if !programs.is_empty() && sampled_sizes.len() < sizes.len() {
            tell("note: commands are not run at a size with only one tree");
        }
        self.tell_what_ranks_need();

        let alpha = self.judging.alpha.shared_by(jobs.len() + outside.len());
        let mut judgements = BTreeMap::new();
        // Programs first, and then the largest size, so that what is refused is refused early.
        for (at, &(program, n)) in (cases.len()..).zip(&outside) {
            judgements.insert(at, self.judge_outside(program, n, &runner, alpha)?);
        }
        let mut order = Vec::from_iter(cases.iter().enumerate());
        order.sort_by_key(|(_, case)| Reverse(case.1));
        for (at, &(chosen, n)) in order {
            judgements.extend(
                self.judge_ours(chosen, n, &runner, alpha)?.map(|judgement| (at, judgement)),
            );
        }
        anyhow::ensure!(!judgements.is_empty(), "nothing is left to test; choose other sizes");
        self.judging.show(&Vec::from_iter(judgements.into_values()))
    }
}
