//! `rantree verify`

use std::cmp::Reverse;
use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow};
use clap::Args;
use rantree::catalan;
use rantree::uniformity::chi_square::MIN_EXPECTED;
use rantree::uniformity::{Alpha, Audit, Battery, MAX_TALLIED_NODES, Test, TooSmall};
use rantree_lab::records::grouped;
use rantree_lab::verification::{self, Judgement};
use rantree_lab::{Algorithms, Job, Runner};

use super::outcome::Outcome;
use super::verdicts::Judging;
use crate::args::choice::{self, Choice, Chosen};
use crate::args::minstd;
use crate::args::numbers::{self, List};
use crate::args::{Randomness, Rng};
use crate::output::tell;
use crate::outside::{Commands, Program, Request};

/// By default a sample has this many trees, or fewer if they have this many nodes.
const DEFAULT_TREES: u64 = 100_000;
const DEFAULT_NODES: u64 = 10_000_000;

/// Test whether generators are uniform: ours, or any program that prints trees
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree verify -n 3..10
  rantree verify -a bitwise -n 1e6
  rantree verify -a remy,alonso-schott -n 3 --exact
  rantree verify -a search-tree --model search-tree
  rantree verify -n 13 --tests knott-ranks
  rantree verify -n 5,100 --command 'mine=python3 mine.py {n} {trees} {seed}'")]
pub struct Verify {
    #[command(flatten)]
    choice: Choice,
    /// Nodes in a tree, as in 10,1000 or 3..10
    #[arg(short, value_name = "N,…", default_value = "4,8,100", value_parser = numbers::sizes)]
    n: Vec<List<usize>>,
    /// Trees in each sample [default: 100,000 up to n = 100, then 10⁷ nodes' worth and at least
    /// one; for knott-ranks at n = 11 to 16, five for each rank]
    #[arg(long, value_name = "R", value_parser = numbers::count)]
    trees: Option<u64>,
    /// Enumerate every outcome of the random draws instead of sampling: up to n = 7 for all six, 12 for some
    #[arg(long, conflicts_with_all = ["trees", "lines", "tests", "unordered", "unrooted"])]
    exact: bool,
    #[command(flatten)]
    judging: Judging,
    #[command(flatten)]
    commands: Commands,
    #[command(flatten)]
    randomness: Randomness,
}

/// The trees that the thesis's test takes, if the battery has it at this size.
fn trees_for_ranks(battery: &Battery, n: usize) -> Option<u64> {
    let is_run = n <= MAX_TALLIED_NODES && battery.runs(Test::Ranks);
    catalan::small(n).filter(|_| is_run).map(|ranks| MIN_EXPECTED * ranks)
}

/// What every case of a run needs.
struct Setting<'a> {
    battery: &'a Battery,
    runner: &'a Runner,
    /// One sample's share of the false-alarm rate.
    alpha: Alpha,
}

impl Setting<'_> {
    fn judgement(&self, source: &str, n: usize, audit: Audit) -> Result<Judgement> {
        let verdict = audit.finish(self.alpha).with_context(|| format!("{source} at n = {n}"))?;
        Ok(Judgement::of_battery(source, &verdict))
    }
}

impl Verify {
    fn trees(&self, battery: &Battery, n: usize) -> u64 {
        let usual = (DEFAULT_NODES / n.max(1) as u64).clamp(1, DEFAULT_TREES);
        self.trees.unwrap_or(usual.max(trees_for_ranks(battery, n).unwrap_or(0)))
    }

    /// A size with one tree leaves nothing to sample, but its exact check costs nothing.
    fn is_exact(&self, n: usize) -> bool {
        self.exact || n < 2
    }

    /// The sizes asked for, except those at which all trees have the same shape.
    fn sizes(&self, battery: &Battery) -> Vec<usize> {
        let mut sizes = numbers::joined(&self.n);
        sizes.retain(|&n| {
            let has_one_shape = !self.is_exact(n)
                && matches!(battery.check_sample(n, u64::MAX), Err(TooSmall::OneShape(_)));
            if has_one_shape {
                tell(format_args!("note: n = {n} is left out, since its trees have one shape"));
            }
            !has_one_shape
        });
        sizes
    }

    /// Refuses a sample that is too small for any test, or whose tally does not fit the memory.
    /// Warns of a long wait for the thesis's test, or that the sample is too small for it.
    fn check_sample(&self, battery: &Battery, n: usize, runner: &Runner) -> Result<()> {
        let trees = self.trees(battery, n);
        battery.check_sample(n, trees).map_err(|error| match error {
            TooSmall::NoChosenTest(_) => anyhow!("at n = {n}, {error}"),
            _ => anyhow!("{error}; raise --trees"),
        })?;
        let Some(needed) =
            trees_for_ranks(&Battery::of(battery.null_model(), battery.symmetry())?, n)
        else {
            return Ok(());
        };
        runner.memory.ensure(12 * trees.min(needed / MIN_EXPECTED), "the tally of ranks")?;
        let remark = match self.trees {
            _ if !battery.runs(Test::Ranks) => return Ok(()),
            Some(trees) if trees < needed => "so only the other tests run",
            None if needed > DEFAULT_NODES && battery.tests().count() == 1 => "which is slow",
            None if needed > DEFAULT_NODES => {
                "which is slow; with fewer --trees the other tests still run"
            }
            _ => return Ok(()),
        };
        let needed = grouped(needed);
        tell(format_args!(
            "note: at n = {n}, χ² over all Knott ranks takes {needed} trees, {remark}"
        ));
        Ok(())
    }

    fn judge_ours(&self, chosen: Chosen, n: usize, setting: &Setting) -> Result<Option<Judgement>> {
        let (algorithm, Setting { battery, runner, .. }) = (chosen.algorithm, setting);
        if !self.is_exact(n) {
            let job = Job::new(algorithm, n, self.trees(battery, n));
            let audit =
                verification::audit(runner, &job, self.randomness.for_experiment()?, battery)?;
            return setting.judgement(algorithm.name(), n, audit).map(Some);
        }
        let judgement = verification::exact_against(runner, &algorithm, n, battery.null_model());
        // Of `-a all`, those that cannot be enumerated are skipped.
        if self.choice.names.is_empty() { judgement.map(Some) } else { chosen.or_skip(judgement) }
    }

    fn judge_outside(&self, program: &Program, n: usize, setting: &Setting) -> Result<Judgement> {
        setting.runner.progress.task(format_args!("{} at n = {n}", program.name));
        let (mut audit, trees) = (Audit::with(setting.battery), self.trees(setting.battery, n));
        let request = Request { n, trees, seed: self.randomness.experiment_seed() };
        program.clone().unrooted(setting.battery.is_unrooted()).for_each(request, |tree| {
            audit.observe(tree);
            setting.runner.progress.done(n as u64 + 1);
        })?;
        setting.judgement(&program.name, n, audit)
    }

    pub fn run(self, algorithms: &Algorithms) -> Result<Outcome> {
        let battery = &self.judging.battery()?;
        let (sizes, programs) = (self.sizes(battery), self.commands.programs());
        let only_programs = self.choice.names.is_empty() && !programs.is_empty();
        let chosen = if only_programs { Vec::new() } else { self.choice.chosen(algorithms)? };
        let cases = choice::cases(&chosen, &sizes)?;
        let runner = &self.randomness.runner();
        let sampled_sizes = Vec::from_iter(sizes.iter().copied().filter(|&n| !self.is_exact(n)));
        sampled_sizes.iter().try_for_each(|&n| self.check_sample(battery, n, runner))?;
        let mut jobs = Vec::new();
        for &(Chosen { algorithm, .. }, n) in &cases {
            if self.is_exact(n) {
                runner.progress.plan(verification::exact_work(&algorithm, n));
            } else {
                jobs.push(Job::new(algorithm, n, self.trees(battery, n)));
                if self.randomness.rng == Rng::Minstd {
                    minstd::warn_of_bias(algorithm, n);
                }
            }
        }
        runner.prepare(&jobs)?;
        let outside = Vec::from_iter(
            programs.iter().flat_map(|p| sampled_sizes.iter().map(move |&n| (p, n))),
        );
        for &(_, n) in &outside {
            runner.progress.plan(self.trees(battery, n).saturating_mul(n as u64 + 1));
        }
        if !programs.is_empty() && sampled_sizes.len() < sizes.len() {
            tell("note: commands are not run at a size with only one tree");
        }

        let alpha = self.judging.alpha.shared_by(jobs.len() + outside.len());
        let (setting, mut judgements) = (Setting { battery, runner, alpha }, BTreeMap::new());
        // Programs first, and then the largest size, so that any error comes early.
        for (at, &(program, n)) in (cases.len()..).zip(&outside) {
            judgements.insert(at, self.judge_outside(program, n, &setting)?);
        }
        let mut order = Vec::from_iter(cases.iter().enumerate());
        order.sort_by_key(|(_, case)| Reverse(case.1));
        for (at, &(chosen, n)) in order {
            judgements
                .extend(self.judge_ours(chosen, n, &setting)?.map(|judgement| (at, judgement)));
        }
        anyhow::ensure!(!judgements.is_empty(), "nothing is left to test; choose other sizes");
        self.judging.show(&Vec::from_iter(judgements.into_values()))
    }
}
