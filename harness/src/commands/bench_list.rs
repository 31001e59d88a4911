//! `rantree bench-list`

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rantree_lab::listing::{ListingBench, Method};

use super::timing::{RANKING_COLUMNS, Timing};
use crate::args::numbers::{self, List};
use crate::output::progress;
use crate::output::table::Style;

/// Time the listing of all trees of a size, in nanoseconds and swaps per word
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree bench-list --csv
  rantree bench-list -n 18 --order cool-lex,cool-lex-packed,local-packed --samples 7")]
pub struct BenchList {
    /// Nodes in a tree; up to 20
    #[arg(short, value_name = "N,…", default_value = "13..16", value_parser = numbers::sizes)]
    n: Vec<List<usize>>,
    /// The orders; the packed ones hold a word in one integer [default: all]
    #[arg(long, value_name = "O,…", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(names()).try_map(|name| method(&name)))]
    order: Vec<Method>,
    #[command(flatten)]
    timing: Timing,
    #[command(flatten)]
    style: Style,
}

fn names() -> impl Iterator<Item = &'static str> {
    Method::ALL.iter().map(Method::name)
}

fn method(name: &str) -> Result<Method> {
    let found = Method::ALL.iter().find(|method| method.name().eq_ignore_ascii_case(name));
    found.copied().with_context(|| {
        format!("{name} is no order; choose from {}", Vec::from_iter(names()).join(", "))
    })
}

impl BenchList {
    pub fn run(self) -> Result<()> {
        let mut methods = if self.order.is_empty() { Method::ALL.to_vec() } else { self.order };
        let baseline =
            self.timing.baseline.as_deref().map(method).transpose().context("--baseline")?;
        methods.extend(
            baseline.filter(|new| methods.iter().all(|method| method.name() != new.name())),
        );
        let (sizes, progress) = (numbers::joined(&self.n), progress::reporter());
        let bench = ListingBench::new(&methods, &sizes, self.timing.schedule())?;
        bench.prepare(&progress);
        let mut rows = bench.run(baseline.map(|method| method.name()), &progress)?;
        self.style.print_without(&rows, 3, &RANKING_COLUMNS)?;
        rows.sort_by_key(|row| row.n);
        let ranks = rows
            .iter()
            .filter_map(|row| Some((format!("n = {}", row.n), row.order.as_str(), row.place?)));
        let baselines = rows.iter().filter_map(|row| row.baseline.as_deref());
        self.timing.rank(self.style, baselines, &Vec::from_iter(ranks))
    }
}
