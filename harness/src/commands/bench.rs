//! `rantree bench`

use anyhow::Result;
use clap::Args;

use crate::args::{self, Randomness};
use crate::experiments::timing::{FLOOR, Stopwatch};
use crate::output::table::Style;
use crate::output::tell;
use crate::registry::{self, Algorithm};
use crate::run::Job;

/// Time the generate and build phases, in nanoseconds per node, on one thread
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree bench -n 10,1000,1e6
  rantree bench -a bitwise,knuth-r,floor -n 1e6 --csv")]
pub struct Bench {
    #[arg(short = 'a', long = "algorithm", value_name = "A,…", value_delimiter = ',', value_parser = subject)]
    #[arg(help = args::algorithm_help("; or floor, which only fills 2n random bits [default: the six]"))]
    subjects: Vec<Subject>,
    /// Nodes in a tree
    #[arg(short, value_name = "N,…", required = true, value_delimiter = ',', value_parser = args::nonempty_size)]
    n: Vec<usize>,
    /// Trees in each sample [default: enough for 20 ms]
    #[arg(long, value_name = "R", value_parser = args::positive)]
    trees: Option<u64>,
    #[command(flatten)]
    samples: Samples,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    randomness: Randomness,
}

#[derive(Args, Debug)]
pub struct Samples {
    /// Samples to take the median of
    #[arg(long, value_name = "K", default_value_t = Stopwatch::CAREFUL.samples as u16)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    samples: u16,
}

impl Samples {
    pub fn stopwatch(&self) -> Stopwatch {
        if cfg!(debug_assertions) {
            tell(
                "warning: this build has debug checks, which distort timings; build with --release",
            );
        }
        Stopwatch { samples: self.samples.into(), ..Stopwatch::CAREFUL }
    }
}

/// An algorithm, or `None` for the floor.
#[derive(Clone, Copy, Debug)]
struct Subject(Option<&'static Algorithm>);

fn subject(name: &str) -> Result<Subject> {
    Ok(Subject(if name.eq_ignore_ascii_case(FLOOR) { None } else { Some(registry::find(name)?) }))
}

impl Bench {
    pub fn run(self) -> Result<()> {
        let chosen: Vec<_> = self.subjects.iter().filter_map(|subject| subject.0).collect();
        let floor_sizes = if chosen.len() < self.subjects.len() { &self.n[..] } else { &[] };
        let only_floor = chosen.is_empty() && !floor_sizes.is_empty();
        let cases = if only_floor { Vec::new() } else { registry::cases(&chosen, &self.n)? };
        let jobs: Vec<Job> =
            cases.into_iter().map(|(algorithm, n)| Job::new(algorithm, n, 1)).collect();
        jobs.iter().try_for_each(Job::check)?;
        floor_sizes.iter().try_for_each(|&n| crate::machine::ensure_memory(n as u64 / 4, FLOOR))?;
        let streams = self.randomness.for_experiment()?;
        let stopwatch = Stopwatch { repeats: self.trees, ..self.samples.stopwatch() };
        self.style.print(stopwatch.rows(&jobs, floor_sizes, &streams)?, 3)
    }
}
