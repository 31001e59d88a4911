//! `rantree bench-list`

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rantree_lab::listing::{ListingBench, Method};
use rantree_lab::records::{Cell, ListingRow, Real, Table, grouped};
use rantree_lab::timing::Ratio;

use super::timing::{RELATIVE, Timing, rank, relative, warn_of_noise, without_empty_ranks};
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

fn ratio(row: &ListingRow) -> Option<Ratio> {
    Ratio::of_cells([row.ratio, row.ratio_low, row.ratio_high])
}

/// The rows of one size, with Mikawa and Semba's figures under them.
fn table(rows: &[ListingRow]) -> Table {
    let number = |number: Real| Cell::fixed(number.0, 3);
    let row = |row: &ListingRow| {
        vec![
            Cell::text(&row.order),
            number(row.ns_per_word),
            number(row.min),
            number(row.max),
            relative(ratio(row), 3),
            rank([row.place, row.worst_place], rows.iter().map(|row| row.place), row.rounds),
            number(row.swaps_per_word),
        ]
    };
    let published = |row: &ListingRow| {
        let figures = [(row.published_ms, "ms in all"), (row.published_swaps, "swaps per word")];
        let figures = figures.into_iter().filter_map(|(x, unit)| Some(format!("{} {unit}", x?.0)));
        let figures = figures.reduce(|a, b| format!("{a}, {b}"))?;
        Some(format!("Published for {} ({}): {figures}.", row.order, row.published_algorithm))
    };
    let ListingRow { n, words, baseline, .. } = &rows[0];
    let (words, baseline) = (grouped(*words), baseline.as_deref().unwrap_or_default());
    let table = Table::with_header(["order", "median", "min", "max", RELATIVE, "rank", "swaps"])
        .with_rows(rows.iter().map(row))
        .titled(format!("n = {n}, {words} words; ns and swaps per word, relative to {baseline}"));
    rows.iter()
        .filter_map(published)
        .fold(without_empty_ranks(table, rows[0].rounds), Table::with_note)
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
        if self.style.csv {
            self.style.print(&rows, 3)?;
        } else {
            rows.sort_by_key(|row| row.n);
            rows.chunk_by(|a, b| a.n == b.n).try_for_each(|rows| self.style.show(&table(rows)))?;
            self.timing.explain(self.style, true, &[])?;
        }
        warn_of_noise(rows.iter().filter_map(|row| ratio(row)?.uncertainty()));
        Ok(())
    }
}
