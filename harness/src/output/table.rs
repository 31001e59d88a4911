//! Rows on the output, as CSV or as aligned text.

use anyhow::Result;
use clap::Args;
use rantree_lab::records::Table;
pub use rantree_lab::records::wrapped;
use serde::Serialize;

use super::streams::{print, tell};

/// The columns that say what a row is about, when they come first.
const KEYS: [&str; 6] = ["algorithm", "order", "source", "phase", "n", "test"];

/// Whether a spreadsheet would take a cell with this text for a formula.
pub fn is_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@'])
}

/// A table as text, with its fractions cut to so many `decimals`.
pub fn to_text(table: Table, decimals: usize) -> String {
    let keys = table.header().iter().take_while(|name| KEYS.contains(&name.as_str())).count();
    table.rounded(decimals).to_text(keys)
}

/// The choice between the two.
#[derive(Args, Clone, Copy, Debug)]
pub struct Style {
    /// Write CSV instead of aligned text
    #[arg(long)]
    pub csv: bool,
}

impl Style {
    /// Writes the rows. `decimals` is for text only.
    pub fn print(
        self,
        rows: impl IntoIterator<Item = impl Serialize>,
        decimals: usize,
    ) -> Result<()> {
        self.print_without(rows, decimals, &[])
    }

    /// [`print`](Self::print), with some columns left to CSV alone.
    pub fn print_without(
        self,
        rows: impl IntoIterator<Item = impl Serialize>,
        decimals: usize,
        columns: &[&str],
    ) -> Result<()> {
        let table = Table::of(rows)?;
        Ok(print(if self.csv {
            table.to_csv()
        } else {
            to_text(table.without(columns), decimals)
        })?)
    }

    /// Writes what the rows mean: under them, or beside CSV as a message.
    pub fn explain(self, prose: &str) -> Result<()> {
        if self.csv {
            tell(prose);
        } else {
            print(format_args!("\n{prose}\n"))?;
        }
        Ok(())
    }
}
