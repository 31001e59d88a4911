//! Rows as CSV, or as aligned text.

use anyhow::Result;
use clap::Args;
use serde::Serialize;

/// The rows as CSV, under one header.
pub fn to_csv(rows: impl IntoIterator<Item = impl Serialize>) -> Result<String> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        writer.serialize(row)?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

/// The rows as text: words to the left of their columns, numbers to the right and cut to so many
/// `decimals`.
pub fn to_text(rows: impl IntoIterator<Item = impl Serialize>, decimals: usize) -> Result<String> {
    let csv = to_csv(rows)?;
    let shorten = |cell: &str| match cell.parse::<f64>() {
        Ok(number) if cell.contains('e') => format!("{number:.1e}"),
        Ok(number) if cell.contains('.') => format!("{number:.decimals$}"),
        _ => cell.to_owned(),
    };
    let mut lines: Vec<Vec<String>> = Vec::new();
    for record in csv::ReaderBuilder::new().has_headers(false).from_reader(csv.as_bytes()).records()
    {
        lines.push(record?.iter().map(shorten).collect());
    }
    let layout = |column: usize| {
        let cells = lines.iter().map(|line| &line[column]);
        let width = cells.clone().map(|cell| cell.chars().count()).max().unwrap_or(0);
        (width, cells.skip(1).all(|cell| cell.is_empty() || cell.parse::<f64>().is_ok()))
    };
    let columns: Vec<(usize, bool)> = (0..lines.first().map_or(0, Vec::len)).map(layout).collect();
    let mut text = String::new();
    for line in &lines {
        let pad = |(cell, &(width, numeric))| {
            if numeric { format!("{cell:>width$}") } else { format!("{cell:width$}") }
        };
        text += line.iter().zip(&columns).map(pad).collect::<Vec<_>>().join("  ").trim_end();
        text.push('\n');
    }
    Ok(text)
}

/// The choice between the two.
#[derive(Args, Clone, Copy, Debug)]
pub struct Style {
    /// Write CSV instead of aligned text
    #[arg(long)]
    pub csv: bool,
}

impl Style {
    /// Writes the rows on standard output. `decimals` is for text only.
    pub fn print(
        self,
        rows: impl IntoIterator<Item = impl Serialize>,
        decimals: usize,
    ) -> Result<()> {
        Ok(super::print(if self.csv { to_csv(rows)? } else { to_text(rows, decimals)? })?)
    }
}
