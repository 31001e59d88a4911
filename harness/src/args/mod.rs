//! Arguments that several commands share.

pub mod choice;
pub mod family;
mod labelling;
pub mod minstd;
pub mod model;
pub mod numbers;
mod randomness;

use std::ops::Range;

use anyhow::{Context, Result};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
pub use labelling::{Labelling, SeededLabelling};
pub use randomness::{EXPERIMENT_SEED, Randomness, Rng};
use rantree::formats::Format;
use rantree::rank::{self, Order};

use crate::system::machine;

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

/// The `--skip` of commands that draw trees.
#[derive(Args, Debug)]
pub struct Skip {
    /// Skip the first K trees. This is instant with pcg; minstd has to generate them
    #[arg(long, value_name = "K", default_value = "0", value_parser = numbers::count)]
    skip: u64,
}

impl Skip {
    /// The numbers of the `trees` that follow those skipped.
    pub fn then(&self, trees: u64) -> Result<Range<u64>> {
        let end = self.skip.checked_add(trees);
        Ok(self.skip..end.context("--skip and --trees together are past the limit of 2⁶⁴ trees")?)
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
