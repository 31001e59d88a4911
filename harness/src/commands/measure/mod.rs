//! `rantree measure`

mod columns;
mod summary;

use std::collections::BTreeMap;
use std::io::{self, Write};

use anyhow::{Context, Result, ensure};
use clap::Args;
use rantree::measure::NullModel;
use rantree_lab::Moments;
use rantree_lab::records::{Cell, Table, grouped};

use crate::args::model;
use crate::input::trees::{Counts, TreeFile};
use crate::output::table::{Details, Style};
use crate::output::{self, print_message};
use columns::{COLUMNS, Row, values};
use summary::Size;

/// Markdown and LaTeX tables are made in memory, so they have at most this many rows.
const MAX_TABLE_ROWS: u64 = 100_000;

/// Measure each tree's shape, or summarise a sample
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree measure trees.nwk --csv
  rantree generate -n 1000 --trees 10k | rantree measure --summary
  rantree measure trees.nwk --summary --model yule
  rantree measure tally.csv --counts count --summary")]
pub struct Measure {
    #[command(flatten)]
    input: TreeFile,
    #[command(flatten)]
    counts: Counts,
    /// Print the sample's means instead, beside the null model's
    #[arg(long)]
    summary: bool,
    /// The null model for --summary
    #[arg(long, value_parser = model::parser(), default_value = "uniform", ignore_case = true, requires = "summary")]
    model: NullModel,
    #[command(flatten)]
    details: Details,
    #[command(flatten)]
    style: Style,
}

impl Measure {
    pub fn run(self) -> Result<()> {
        let this = Self { input: self.input.counts(&self.counts), ..self };
        if this.summary {
            this.summarise()
        } else if this.style.csv || this.style.is_text() {
            this.stream()
        } else {
            this.tabulate()
        }
    }

    /// Hands `take` the measures of each tree, and how often it occurred.
    fn read(&self, mut take: impl FnMut(Row<u64>, u64) -> Result<()>) -> Result<()> {
        let files = self.input.read(|tree, reader| take(values(tree), reader.tree_count()))?;
        if let Some(column) = files.into_iter().find_map(|file| file.count_column) {
            print_message(format_args!(
                "note: each row counted as one tree; if the table is a tally, add --counts {column}"
            ));
        }
        Ok(())
    }

    fn write_cell(&self, column: usize, cell: &str, out: &mut impl Write) -> io::Result<()> {
        if !self.style.csv {
            let padding = COLUMNS[column].1.saturating_sub(cell.len());
            out.write_all(&[b' '; 16][..padding])?;
        }
        let gap = if self.style.csv { b',' } else { b' ' };
        out.write_all(cell.as_bytes())?;
        out.write_all(&[if column + 1 < COLUMNS.len() { gap } else { b'\n' }])
    }

    fn write_header(&self, out: &mut impl Write) -> io::Result<()> {
        (0..).zip(COLUMNS).try_for_each(|(column, (name, _))| self.write_cell(column, name, out))
    }

    /// Prints each tree's row as it comes.
    fn stream(&self) -> Result<()> {
        let (mut out, is_typed) = (output::stdout(), self.input.is_typed());
        // The header waits for the first tree, so that an unreadable file prints nothing.
        let mut has_header = false;
        self.read(|values, count| {
            if !std::mem::replace(&mut has_header, true) {
                self.write_header(&mut out)?;
            }
            for _ in 0..count {
                for (column, value) in values.into_iter().enumerate() {
                    self.write_cell(column, itoa::Buffer::new().format(value), &mut out)?;
                }
            }
            Ok(if is_typed { out.flush() } else { Ok(()) }?)
        })?;
        if !has_header {
            self.write_header(&mut out)?;
        }
        Ok(out.flush()?)
    }

    fn tabulate(&self) -> Result<()> {
        let mut table = Table::with_header(COLUMNS.map(|(name, _)| name));
        self.read(|values, count| {
            ensure!(
                count <= MAX_TABLE_ROWS - table.rows().len() as u64,
                "a table in Markdown or LaTeX has at most {} rows; use --summary or --csv",
                grouped(MAX_TABLE_ROWS)
            );
            (0..count).for_each(|_| table.push(values.map(Cell::number).into()));
            Ok(())
        })?;
        self.style.show(&table)
    }

    fn summarise(&self) -> Result<()> {
        let (mut sizes, mut trees) = (BTreeMap::<u64, Row<Moments>>::new(), 0_u64);
        self.read(|values, count| {
            trees = trees.checked_add(count).context("the counts add up to 2^64 or more")?;
            for (moments, value) in sizes.entry(values[0]).or_default().iter_mut().zip(values) {
                moments.push_repeated(value as f64, count);
            }
            Ok(())
        })?;
        ensure!(trees > 0, "{}: there are no trees to summarise", self.input.name());
        let sizes = sizes.into_iter().map(|(n, moments)| Size::new(self.model, n, moments));
        summary::print(&Vec::from_iter(sizes), self.style, self.details.details)
    }
}
