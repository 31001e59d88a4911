//! `rantree bench-list`

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use super::bench::Samples;
use crate::args;
use crate::experiments::listing::{self, MAX_NODES, Method, PUBLISHED_SIZES};
use crate::output::table::Style;

/// Time the listing of all trees of a size, in nanoseconds and swaps per word
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree bench-list --csv
  rantree bench-list -n 18 --order cool-lex,cool-lex-packed,local-packed --samples 5")]
pub struct BenchList {
    /// Nodes in a tree; up to 20
    #[arg(short, value_name = "N,…", value_delimiter = ',', value_parser = args::size, default_values_t = PUBLISHED_SIZES)]
    n: Vec<usize>,
    /// The orders; the packed ones hold a word in one integer [default: all]
    #[arg(long, value_enum, value_name = "O,…", value_delimiter = ',', ignore_case = true)]
    order: Vec<Method>,
    #[command(flatten)]
    samples: Samples,
    #[command(flatten)]
    style: Style,
}

impl BenchList {
    pub fn run(self) -> Result<()> {
        ensure!(self.n.iter().all(|&n| n <= MAX_NODES), "listing is timed up to n = {MAX_NODES}");
        let methods = if self.order.is_empty() { Method::value_variants() } else { &self.order };
        self.style.print(listing::time(methods, &self.n, self.samples.stopwatch()), 3)
    }
}
