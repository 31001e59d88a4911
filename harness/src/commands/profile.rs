//! `rantree profile`, and the hidden command that it runs under Cachegrind.

use anyhow::{Context, Result};
use clap::Args;
use rantree_lab::records::{ProfileRow, Real};
use rantree_lab::run::{Progress, in_parallel};
use rantree_lab::{Algorithms, Job, Phase, profile};

use crate::args::choice::{self, Choice};
use crate::args::numbers::{self, List};
use crate::args::{Randomness, name_of};
use crate::output::print_message;
use crate::output::table::{Style, wrapped};
use crate::outside::cachegrind;
use crate::system::cleanup;

/// By default the trees of a row have about this many nodes in all.
const NODES: u64 = 1 << 18;

/// Count random bits and, with Valgrind, instructions and cache and branch misses
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree profile -n 1000,1e6
  rantree profile -a all -n 100k --bits-only --csv")]
pub struct Profile {
    #[command(flatten)]
    choice: Choice,
    /// Nodes in a tree, as in 10,1000 or 3..10
    #[arg(short, value_name = "N,…", default_value = "1000", value_parser = numbers::nonempty_sizes)]
    n: Vec<List<usize>>,
    /// Trees for each row [default: about 260,000 nodes in all, and at least 2]
    #[arg(long, value_name = "R", value_parser = numbers::positive)]
    trees: Option<u64>,
    /// Count only random bits, which is quick
    #[arg(long)]
    bits_only: bool,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    randomness: Randomness,
}

/// A run under Cachegrind, in units of [`Progress`]: its start-up, and the slower work.
fn simulated_work(job: &Job) -> u64 {
    job.work().saturating_add(NODES.max(job.n as u64)).saturating_mul(30).saturating_add(20_000_000)
}

impl Profile {
    /// Adds Cachegrind's counts to a row: those of a run, minus those of an idle one.
    fn simulate(&self, row: &mut ProfileRow, progress: &Progress) -> Result<()> {
        progress.task(format_args!("{} at n = {}, under Cachegrind", row.algorithm, row.n));
        let arguments = |idle: u8| {
            // With equal lengths, the arguments leave the stack at the same place in both runs.
            let line = format!(
                "exercise -a {} -n {} --trees {} --idle {idle} --parent {:010} --seed {} --rng {}{}",
                row.algorithm,
                row.n,
                row.trees,
                std::process::id(),
                self.randomness.experiment_seed(),
                name_of(self.randomness.rng),
                if row.phase == Phase::Build { " --build" } else { "" },
            );
            Vec::from_iter(line.split(' ').map(str::to_owned))
        };
        let counts = in_parallel(&[1, 0].map(arguments), |run| cachegrind::count(run));
        let counts = counts.into_iter().collect::<Result<Vec<_>>>()?;
        let (short, long, nodes) = (counts[0], counts[1], row.trees as f64 * row.n as f64);
        [row.instructions, row.branch_misses, row.l1_misses, row.ll_misses] =
            std::array::from_fn(|at| Some(Real(long[at].saturating_sub(short[at]) as f64 / nodes)));
        Ok(())
    }

    pub fn run(self, algorithms: &Algorithms) -> Result<()> {
        let cases = choice::cases(&self.choice.chosen(algorithms)?, &numbers::joined(&self.n))?;
        let trees = |n: usize| self.trees.unwrap_or((NODES / n as u64).max(2));
        let jobs = Vec::from_iter(
            cases.into_iter().map(|(chosen, n)| Job::new(chosen.algorithm, n, trees(n))),
        );
        let (streams, mut runner) = (self.randomness.for_experiment()?, self.randomness.runner());
        let simulates = !self.bits_only && cachegrind::is_installed();
        // Beside Cachegrind, counting bits takes no time, so it stays off the bar.
        let progress =
            if simulates { std::mem::take(&mut runner.progress) } else { Progress::default() };
        runner.prepare(&jobs)?;
        jobs.iter().for_each(|job| progress.plan(simulated_work(job).saturating_mul(2)));
        if !simulates && !self.bits_only {
            print_message(
                "note: Valgrind is not installed, so instructions and misses are left empty",
            );
        }
        let mut rows = Vec::new();
        for job in &jobs {
            for mut row in profile::random_bits(&runner, job, &mut streams.clone())? {
                if simulates {
                    self.simulate(&mut row, &progress).with_context(|| job.to_string())?;
                    progress.done(simulated_work(job));
                }
                rows.push(row);
            }
        }
        self.style.print_without(&rows, 3, &["trees", "least_bits"])?;
        let mut remarks = Vec::new();
        if !self.style.csv {
            let least = |n: usize| format!("{:.3} at n = {n}", profile::least_bits(n));
            let least = Vec::from_iter(numbers::joined(&self.n).into_iter().map(least)).join(", ");
            remarks.push(wrapped(&format!("The fewest random bits possible are {least}."), 0));
        }
        remarks.extend(simulates.then(|| format!("Counted by {}.", cachegrind::DESCRIPTION)));
        if remarks.is_empty() { Ok(()) } else { self.style.explain(&remarks.join("\n")) }
    }
}

/// Run one phase of an algorithm and print nothing
#[derive(Args, Debug)]
pub struct Exercise {
    #[arg(short)]
    algorithm: String,
    #[arg(short, value_parser = numbers::size)]
    n: usize,
    #[arg(long, value_parser = numbers::count)]
    trees: u64,
    #[arg(long)]
    build: bool,
    #[arg(long)]
    idle: u8,
    #[arg(long)]
    parent: Option<u32>,
    #[command(flatten)]
    randomness: Randomness,
}

impl Exercise {
    pub fn run(self, algorithms: &Algorithms) -> Result<()> {
        self.parent.into_iter().for_each(cleanup::end_with_parent);
        let job = Job::new(choice::one(&self.algorithm, algorithms)?, self.n, self.trees);
        let phase = if self.build { Phase::Build } else { Phase::Generate };
        profile::exercise(&job, phase, self.randomness.for_experiment()?, self.idle > 0)
    }
}
