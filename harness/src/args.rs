//! Arguments that several commands share.

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use rantree::formats::Format;
use rantree::rank::Order;
use rantree::{MAX_NODES, Minstd};

use crate::output::tell;
use crate::registry::{self, Algorithm};
use crate::run::{Runner, Streams};

/// The seed of experiments, so that two people who type one command see one result.
const EXPERIMENT_SEED: u64 = 2000;

const MAX_THREADS: u64 = 1024;

/// Reads a whole number typed as `100000`, `100_000`, `100k`, `2.5M` or `1e5`.
pub fn count(text: &str) -> Result<u64> {
    const FORMS: &str = "expected a whole number from 0 up, such as 100000, 100_000, 100k or 1e5";
    let text = text.trim().replace('_', "").to_ascii_lowercase();
    let suffixed = [('k', 3), ('m', 6), ('g', 9)]
        .into_iter()
        .find_map(|(suffix, zeros)| Some((text.strip_suffix(suffix)?, zeros)));
    let (mantissa, zeros): (&str, u32) = match (suffixed, text.split_once('e')) {
        (Some(suffixed), _) => suffixed,
        (None, Some((mantissa, exponent))) => (mantissa, exponent.parse().ok().context(FORMS)?),
        // 1.000 is a thousand to many people, and one to the rest.
        (None, None) if text.contains('.') => bail!(FORMS),
        (None, None) => (&text, 0),
    };
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let digits = format!("{whole}{fraction}");
    ensure!(!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()), FORMS);
    let zeros = zeros.checked_sub(fraction.len() as u32).context(FORMS)?;
    let value = digits
        .parse::<u64>()
        .ok()
        .and_then(|digits| digits.checked_mul(10_u64.checked_pow(zeros)?));
    value.with_context(|| format!("the limit for any number is {}", u64::MAX))
}

/// A [`count`] of at least 1.
pub fn positive(text: &str) -> Result<u64> {
    let value = count(text)?;
    ensure!(value > 0, "expected 1 or more");
    Ok(value)
}

/// A number of nodes.
pub fn size(text: &str) -> Result<usize> {
    let n = count(text)?;
    ensure!(n <= MAX_NODES as u64, "the limit is {MAX_NODES} nodes");
    Ok(n as usize)
}

/// A number of nodes that figures can be divided by.
pub fn nonempty_size(text: &str) -> Result<usize> {
    let n = size(text)?;
    ensure!(n > 0, "figures per node need at least one node");
    Ok(n)
}

fn threads(text: &str) -> Result<usize> {
    let threads = positive(text)?;
    ensure!(threads <= MAX_THREADS, "the limit is {MAX_THREADS} threads");
    Ok(threads as usize)
}

/// Reads the name of one of these formats, and offers them in help and completions.
pub fn format(formats: impl Iterator<Item = Format>) -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(formats.map(Format::name)).try_map(|name| name.parse::<Format>())
}

/// How a choice is typed.
pub fn name_of(choice: impl ValueEnum) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

/// The `--to` of commands that make trees.
#[derive(Args, Debug)]
pub struct OutputFormat {
    /// The format to write
    #[arg(long, value_name = "FORMAT", default_value = "parens", value_parser = format(Format::all()), ignore_case = true)]
    pub to: Format,
}

/// The `--order` of ranks.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum RankOrder {
    /// The smaller left subtree first, then by left subtree, then by right subtree
    Knott,
    /// zaks words ascending
    Local,
}

impl From<RankOrder> for Order {
    fn from(order: RankOrder) -> Self {
        match order {
            RankOrder::Knott => Self::Knott,
            RankOrder::Local => Self::Local,
        }
    }
}

/// The help line of an `-a` option.
pub fn algorithm_help(more: &str) -> String {
    format!("{}; or the thesis's ARN, MAR, ATK, JOH, KOR, REM{more}", registry::names())
}

/// The `-a` of experiments.
#[derive(Args, Debug)]
pub struct Algorithms {
    #[arg(short = 'a', long = "algorithm", value_name = "A,…", value_delimiter = ',', value_parser = registry::find)]
    #[arg(help = algorithm_help(" [default: those six]"))]
    pub chosen: Vec<&'static Algorithm>,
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
    /// Seed [default: 2000 for experiments; a fresh one, told on standard error, for trees]
    #[arg(long, value_name = "S", value_parser = count)]
    seed: Option<u64>,
    /// Source of random numbers
    #[arg(long, value_enum, default_value = "pcg", ignore_case = true)]
    pub rng: Rng,
    /// Threads; the output does not depend on it [default: all cores]
    #[arg(long, value_name = "T", value_parser = threads)]
    threads: Option<usize>,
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

    /// The streams of the seed given, or of a fresh one, which is told on standard error.
    pub fn for_trees(&self) -> Result<Streams> {
        self.streams(self.seed.unwrap_or_else(|| {
            let seed = match self.rng {
                Rng::Pcg => rand::random(),
                Rng::Minstd => rand::random_range(1..=Minstd::MAX_SEED),
            };
            tell(format_args!("seed: {seed}"));
            seed
        }))
    }

    fn streams(&self, seed: u64) -> Result<Streams> {
        Ok(match self.rng {
            Rng::Pcg => Streams::Pcg { seed },
            Rng::Minstd => Streams::Minstd(Minstd::new(seed)?),
        })
    }

    pub fn runner(&self) -> Runner {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        Runner::new(if self.rng == Rng::Minstd { 1 } else { self.threads.unwrap_or_else(cores) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_read_in_every_form() {
        for text in
            ["100000", "100_000", "100k", "100K", "1e5", "1E+5", "0.1M", "1.0e5", " 100000 "]
        {
            assert_eq!(count(text).unwrap(), 100_000, "{text}");
        }
        assert_eq!(count("18446744073709551615").unwrap(), u64::MAX);
    }

    #[test]
    fn what_is_no_whole_number_is_refused() {
        for text in [
            "",
            "k",
            "-1",
            "1.5",
            "1.000",
            "1.2345k",
            "1e-2",
            "1e",
            "e5",
            "1e20",
            "1e3k",
            "ten",
            "18446744073709551616",
        ] {
            assert!(count(text).is_err(), "{text}");
        }
    }
}
