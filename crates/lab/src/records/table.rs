//! Writing rows, as CSV or as aligned text.

use std::ops::Range;

use anyhow::Result;
use serde::Serialize;

/// Text is kept within this many characters a line.
pub const TEXT_WIDTH: usize = 100;

const GAP: &str = "  ";

/// Prose in lines that fit the width of tables, with all but the first indented.
pub fn wrapped(text: &str, indent: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < TEXT_WIDTH => {
                line.extend([" ", word])
            }
            Some(_) => lines.push(format!("{:indent$}{word}", "")),
            None => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

/// A header and its rows, as text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    /// The header first. All are equally long.
    lines: Vec<Vec<String>>,
}

impl Table {
    /// Rows under a header, which cuts or pads them to its length.
    pub fn new(header: Vec<String>, rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        let columns = header.len();
        let mut lines = Vec::from_iter([header].into_iter().chain(rows));
        lines.iter_mut().for_each(|line| line.resize(columns, String::new()));
        Self { lines }
    }

    /// Records, or tuples of records, under the names of their fields.
    pub fn of(rows: impl IntoIterator<Item = impl Serialize>) -> Result<Self> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        rows.into_iter().try_for_each(|row| writer.serialize(row))?;
        Self::from_csv(&writer.into_inner()?)
    }

    fn from_csv(csv: &[u8]) -> Result<Self> {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(csv);
        let lines = reader.records().map(|line| Ok(line?.iter().map(str::to_owned).collect()));
        Ok(Self { lines: lines.collect::<Result<_>>()? })
    }

    /// The names of the columns.
    #[doc(hidden)]
    pub fn header(&self) -> &[String] {
        self.lines.first().map_or(&[], Vec::as_slice)
    }

    fn only(&self, columns: impl Iterator<Item = usize> + Clone) -> Self {
        let line = |line: &Vec<String>| columns.clone().map(|at| line[at].clone()).collect();
        Self { lines: self.lines.iter().map(line).collect() }
    }

    fn columns<'a>(
        &'a self,
        names: &'a [&str],
        named: bool,
    ) -> impl Iterator<Item = usize> + Clone {
        (0..self.header().len())
            .filter(move |&at| names.contains(&self.header()[at].as_str()) == named)
    }

    /// The table without these columns.
    #[doc(hidden)]
    pub fn without(&self, names: &[&str]) -> Self {
        self.only(self.columns(names, false))
    }

    /// The table with these columns moved to the end.
    #[doc(hidden)]
    pub fn ending_with(&self, names: &[&str]) -> Self {
        self.only(self.columns(names, false).chain(self.columns(names, true)))
    }

    /// The table with its fractions cut to so many decimals. Names are left as they are.
    pub fn rounded(mut self, decimals: usize) -> Self {
        const NAMES: [&str; 3] = ["algorithm", "source", "baseline"];
        for at in Vec::from_iter(self.columns(&NAMES, false)) {
            for cell in self.lines.iter_mut().map(|line| &mut line[at]) {
                match cell.parse::<f64>() {
                    Ok(number) if cell.contains('e') => *cell = format!("{number:.1e}"),
                    Ok(number) if cell.contains('.') => *cell = format!("{number:.decimals$}"),
                    _ => {}
                }
            }
        }
        self
    }

    /// The table as CSV.
    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        let written = self.lines.iter().try_for_each(|line| writer.write_record(line));
        let bytes = written.ok().and(writer.into_inner().ok()).expect("memory takes even rows");
        String::from_utf8(bytes).expect("the cells are text")
    }

    /// The table with words to the left of their columns and numbers to the right. One that is wider
    /// than [`TEXT_WIDTH`] goes on below, where its first `keys` columns stand again.
    pub fn to_text(&self, keys: usize) -> String {
        let cells = |at: usize| self.lines.iter().map(move |line| line[at].as_str());
        let width = |at| cells(at).map(|cell| cell.chars().count()).max().unwrap_or(0);
        let widths = Vec::from_iter((0..self.header().len()).map(width));
        let is_figure = |cell: &str| {
            cell.trim_start_matches([' ', '(', '-'])
                .chars()
                .next()
                .is_none_or(|c| c.is_ascii_digit())
        };
        let numeric = Vec::from_iter((0..widths.len()).map(|at| cells(at).skip(1).all(is_figure)));
        let keys = keys.min(widths.len());
        let part = |columns: Range<usize>| {
            let pad = |line: &[String], at: usize| match (&line[at], widths[at]) {
                (cell, width) if numeric[at] => format!("{cell:>width$}"),
                (cell, width) => format!("{cell:width$}"),
            };
            let line = |line: &Vec<String>| {
                let cells = (0..keys).chain(columns.clone()).map(|at| pad(line, at));
                format!("{}\n", Vec::from_iter(cells).join(GAP).trim_end())
            };
            self.lines.iter().map(line).collect::<String>()
        };
        Vec::from_iter(parts(&widths, keys).into_iter().map(part)).join("\n")
    }
}

/// Shares the columns after the keys among the fewest parts that fit the width, and evenly.
fn parts(widths: &[usize], keys: usize) -> Vec<Range<usize>> {
    let taken =
        |columns: Range<usize>| widths[columns].iter().map(|w| w + GAP.len()).sum::<usize>();
    let filling = |space: usize| {
        let mut parts = Vec::from_iter(Some(keys..keys));
        for at in keys..widths.len() {
            match parts.last_mut() {
                Some(part) if part.start == at || taken(part.start..at + 1) <= space => {
                    part.end += 1
                }
                _ => parts.push(at..at + 1),
            }
        }
        parts
    };
    // Keys that leave no space, such as long paths, are not worth repeating for each column.
    let space = (TEXT_WIDTH + GAP.len()).saturating_sub(taken(0..keys)).max(TEXT_WIDTH / 3);
    let fewest = filling(space);
    (0..space).map(filling).find(|parts| parts.len() == fewest.len()).unwrap_or(fewest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_keeps_its_indent_within_the_width() {
        let text = wrapped(&format!("  {}", ["ab"; 40].join(" ")), 6);
        assert_eq!(text, format!("  {}\n      {}", ["ab"; 33].join(" "), ["ab"; 7].join(" ")));
    }

    #[test]
    fn a_wide_table_goes_on_below_with_its_keys() {
        let line = |key: &str| {
            Vec::from_iter([key.to_owned()].into_iter().chain((10..40).map(|n| format!("{n}.5"))))
        };
        let text = Table::new(line("key"), [line("first"), line("second")]).to_text(1);
        assert!(text.lines().all(|line| line.len() <= TEXT_WIDTH), "{text}");
        assert_eq!((text.matches("second").count(), text.matches(".5").count()), (2, 90));
    }
}
