//! Reading a column of ranks from standard input.

use std::io::{BufRead, BufReader};

use anyhow::{Context, Result, bail, ensure};
use rantree::formats;

use super::trees::stdin;
use crate::output::print_message;

/// The most lines that may stand before the first rank, besides comments.
const MAX_TITLES: usize = 10;

/// The cells of a row, without their quotes and without a spreadsheet's padding.
fn cells(row: &str) -> Vec<&str> {
    let mut is_quoted = false;
    let cells = row.split(|letter| {
        is_quoted ^= letter == '"';
        !is_quoted && matches!(letter, ',' | ';' | '\t')
    });
    let mut cells = Vec::from_iter(cells.map(|cell| cell.trim().trim_matches(['"', '\'']).trim()));
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

/// Whether a row has words, and nothing that is or stands for a number.
fn is_title(cells: &[&str]) -> bool {
    let is_value = |cell: &&str| {
        cell.starts_with(|first: char| first.is_ascii_digit() || "+-#".contains(first))
            || ["na", "nan", "n/a", "null", "none", "error"].contains(&&*cell.to_lowercase())
    };
    !cells.iter().any(is_value)
}

/// Where the ranks are.
#[derive(Default)]
struct Table {
    titles: usize,
    /// The last title's cells.
    header: Vec<String>,
    /// The ranks' column, once the first has been read.
    column: Option<usize>,
}

impl Table {
    fn named_column(&self) -> Option<usize> {
        self.header.iter().position(|name| matches!(&*name.to_lowercase(), "rank" | "ranks"))
    }

    /// The rank among `cells`, unless they are a title.
    fn rank<'a>(&mut self, cells: &[&'a str]) -> Result<Option<&'a str>> {
        let column = match (self.column.or(self.named_column()), cells, &self.header[..]) {
            (Some(column), ..) => column,
            _ if self.titles < MAX_TITLES && is_title(cells) => {
                self.titles += 1;
                self.header = cells.iter().map(|&cell| cell.to_owned()).collect();
                return Ok(None);
            }
            (_, [_], _) => 0,
            // R and pandas number the rows in a column with no name.
            (_, [_, _], [first, _]) if first.is_empty() => 1,
            _ => bail!("expected one number without commas, or a table with a column headed rank"),
        };
        self.column = Some(column);
        let width = if column > 0 || self.named_column().is_some() { self.header.len() } else { 1 };
        ensure!(
            cells.len() <= width,
            "this row has more cells than the first; write a rank without commas"
        );
        ensure!(
            !["total", "sum"].contains(&&*cells[0].to_lowercase()),
            "a row of totals is no rank"
        );
        let rank = cells.get(column).context("this row has no rank")?;
        // pandas prints whole numbers so, in a column that once had a gap.
        Ok(Some(rank.strip_suffix(".0").unwrap_or(rank)))
    }
}

/// Gives `take` the text of each rank. They stand one on a line, or in a table's column.
pub fn for_each(mut take: impl FnMut(&str) -> Result<()>) -> Result<()> {
    let mut table = Table::default();
    for (number, line) in (1..).zip(BufReader::new(formats::decode(stdin())?).split(b'\n')) {
        let line = line?;
        for row in String::from_utf8_lossy(&line).split('\r') {
            let cells = cells(row);
            if cells.is_empty() || row.trim_start().starts_with(['#', '`']) {
                continue;
            }
            match table.rank(&cells).with_context(|| format!("stdin: line {number}"))? {
                Some(rank) => take(rank).map_err(|error| at_line(error, number))?,
                None if table.named_column().is_some() => {}
                None => {
                    print_message(format_args!("note: stdin: line {number} is skipped as a title"))
                }
            }
        }
    }
    ensure!(table.titles == 0 || table.column.is_some(), "stdin has text, but no ranks");
    Ok(())
}

/// Says which line an error is about, unless the output failed.
fn at_line(error: anyhow::Error, number: u64) -> anyhow::Error {
    let is_output = error.chain().any(|cause| cause.is::<std::io::Error>());
    if is_output { error } else { error.context(format!("stdin: line {number}")) }
}
