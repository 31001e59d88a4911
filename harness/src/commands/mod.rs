//! The command line: one file for each command.

mod audit;
mod bench;
mod bench_list;
mod completions;
mod convert;
mod generate;
mod list;
mod measure;
mod ops;
mod rank;
mod report;
mod reproduce;
mod sample;
mod unrank;
mod verdicts;
mod verify;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

/// Make uniformly random binary trees, compare generators, and test whether one is uniform
#[derive(Debug, Parser)]
#[command(
    name = "rantree",
    version,
    max_term_width = 100,
    after_help = "Examples:
  rantree reproduce                     the whole study, into results/
  rantree generate -n 20 --to text      a random tree, drawn
  rantree verify -a remy -n 3,10,1000   is our generator uniform?
  ./my-generator | rantree audit        is yours?

Sizes may be typed 100000, 100_000, 100k or 1e5.
Exit status: 0 fine, 1 a negative verdict, 2 bad usage or input."
)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Reproduce(reproduce::Reproduce),
    Ops(ops::Ops),
    Verify(verify::Verify),
    Bench(bench::Bench),
    Report(report::Report),
    Generate(generate::Generate),
    Audit(audit::Audit),
    Convert(convert::Convert),
    Measure(measure::Measure),
    Rank(rank::Rank),
    Unrank(unrank::Unrank),
    Sample(sample::Sample),
    List(list::List),
    BenchList(bench_list::BenchList),
    Completions(completions::Completions),
}

/// How a command ended, if it ran to its end.
pub enum Outcome {
    Fine,
    /// Not uniform, or a published figure not reproduced.
    Negative,
}

impl Outcome {
    /// The outcome of a verdict. A negative one stands even if its reader has gone away.
    fn of(passed: bool, printed: Result<()>) -> Result<Self> {
        match printed {
            Err(error) if !crate::is_closed_pipe(&error) => Err(error),
            _ => Ok(if passed { Self::Fine } else { Self::Negative }),
        }
    }
}

/// Lets `-n -5` be refused as a size, rather than as an unknown option.
fn taking_negative_numbers(command: clap::Command) -> clap::Command {
    command
        .mut_args(|arg| {
            let takes_values = arg.get_action().takes_values();
            arg.allow_negative_numbers(takes_values)
        })
        .mut_subcommands(taking_negative_numbers)
}

impl Cli {
    /// Reads the command line, and exits on bad usage or after giving help.
    pub fn from_command_line() -> Self {
        Self::from_arg_matches(&taking_negative_numbers(Self::command()).get_matches())
            .unwrap_or_else(|error| error.exit())
    }

    pub fn run(self) -> Result<Outcome> {
        crate::machine::check_kernel_variable()?;
        match self.command {
            Command::Reproduce(command) => return command.run(),
            Command::Verify(command) => return command.run(),
            Command::Audit(command) => return command.run(),
            Command::Ops(command) => command.run(),
            Command::Bench(command) => command.run(),
            Command::Report(command) => command.run(),
            Command::Generate(command) => command.run(),
            Command::Convert(command) => command.run(),
            Command::Measure(command) => command.run(),
            Command::Rank(command) => command.run(),
            Command::Unrank(command) => command.run(),
            Command::Sample(command) => command.run(),
            Command::List(command) => command.run(),
            Command::BenchList(command) => command.run(),
            Command::Completions(command) => command.run(),
        }?;
        Ok(Outcome::Fine)
    }
}
