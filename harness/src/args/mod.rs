//! Arguments that several commands share.

pub mod choice;
pub mod minstd;
pub mod model;
pub mod numbers;

use anyhow::Result;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use rantree::Minstd;
use rantree::formats::{Format, Labels};
use rantree::rank::{self, Order};
use rantree_lab::{Runner, Streams};

use crate::output::trees::Printer;
use crate::output::{print_message, progress};
use crate::system::machine;

/// The seed of experiments, so that two people who type one command see one result.
const EXPERIMENT_SEED: u64 = 2000;

/// Reads the name of one of these formats, and offers them in help and completions.
pub fn format(formats: impl Iterator<Item = Format>) -> impl TypedValueParser<Value = Format> {
    let value = |format: Format| PossibleValue::new(format.name()).aliases(format.aliases());
    PossibleValuesParser::new(formats.map(value)).try_map(|name| name.parse::<Format>())
}

/// How a choice is typed.
pub fn name_of(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// The `--to` of commands that make trees.
#[derive(Args, Debug)]
pub struct OutputFormat {
    /// The format to write
    #[arg(long, value_name = "FORMAT", default_value = "parens", value_parser = format(Format::outputs()), ignore_case = true)]
    pub to: Format,
}

/// The `--labels` of commands that write trees.
#[derive(Args, Debug)]
pub struct Labelling {
    /// Number the nodes from 1 to n; in Newick, the tips. With inorder the result is a search tree,
    /// and with shuffled a uniform labelled tree
    #[arg(long, value_name = "ORDER", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(Labels::all().map(Labels::name)).try_map(|name| name.parse::<Labels>()))]
    pub labels: Option<Labels>,
}

/// [`Labelling`] for commands that draw nothing else.
#[derive(Args, Debug)]
pub struct SeededLabelling {
    #[command(flatten)]
    labelling: Labelling,
    /// Seed of shuffled labels [default: a fresh one, printed on standard error]
    #[arg(long, value_name = "S", requires = "labels", value_parser = numbers::count)]
    seed: Option<u64>,
}

impl SeededLabelling {
    pub fn is_given(&self) -> bool {
        self.labelling.labels.is_some()
    }

    pub fn printer(&self, format: Format) -> Result<Printer> {
        let mut printer = Printer::new(format, self.labelling.labels)?;
        if printer.labels == Some(Labels::Shuffled) {
            printer.seed = self.seed.unwrap_or_else(|| fresh_seed(Rng::Pcg));
        }
        Ok(printer)
    }
}

/// The `--order` of ranks.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum RankOrder {
    /// The smaller left subtree first, then by left subtree, then by right subtree
    Knott,
    /// Lexicographic order of the zaks words
    Local,
}

/// Refuses ranks of a size whose table of Catalan numbers does not fit the memory.
pub fn check_rank_table(n: usize) -> Result<()> {
    machine::MEMORY.ensure(rank::table_bytes(n), format_args!("a rank at n = {n}"))
}

impl From<RankOrder> for Order {
    fn from(order: RankOrder) -> Self {
        match order {
            RankOrder::Knott => Self::Knott,
            RankOrder::Local => Self::Local,
        }
    }
}

/// A source of random numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Rng {
    /// PCG, with a stream for each tree
    Pcg,
    /// The thesis's Park–Miller generator: one stream, one thread, seeds 1 to 2147483646
    Minstd,
}

/// The options of every command that draws.
#[derive(Args, Debug)]
#[command(next_help_heading = "Randomness")]
pub struct Randomness {
    /// Seed [default: 2000 for experiments; for trees, a fresh one, printed on standard error]
    #[arg(long, value_name = "S", value_parser = numbers::count)]
    seed: Option<u64>,
    /// Source of random numbers
    #[arg(long, value_enum, default_value = "pcg", ignore_case = true)]
    pub rng: Rng,
    /// Threads; the output does not depend on it [default: all cores]
    #[arg(long, value_name = "T", value_parser = numbers::up_to::<1024>)]
    threads: Option<usize>,
}

fn fresh_seed(rng: Rng) -> u64 {
    let seed = match rng {
        Rng::Pcg => rand::random(),
        Rng::Minstd => rand::random_range(1..=Minstd::MAX_SEED),
    };
    print_message(format_args!("seed: {seed}"));
    seed
}

impl Randomness {
    /// The seed given, or the fixed one.
    pub fn experiment_seed(&self) -> u64 {
        self.seed.unwrap_or(EXPERIMENT_SEED)
    }

    /// The streams of the seed given, or of the fixed one.
    pub fn for_experiment(&self) -> Result<Streams> {
        self.streams(self.experiment_seed())
    }

    /// The seed given, or a fresh one, which is printed on standard error.
    pub fn tree_seed(&self) -> u64 {
        self.seed.unwrap_or_else(|| fresh_seed(self.rng))
    }

    pub fn streams(&self, seed: u64) -> Result<Streams> {
        Ok(match self.rng {
            Rng::Pcg => Streams::Pcg { seed },
            Rng::Minstd => Streams::Minstd(Minstd::new(seed)?),
        })
    }

    pub fn runner(&self) -> Runner {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if self.rng == Rng::Minstd { 1 } else { self.threads.unwrap_or_else(cores) };
        let mut runner = Runner::new(threads);
        (runner.progress, runner.memory) = (progress::reporter(), machine::MEMORY);
        runner
    }
}
