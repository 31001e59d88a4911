//! Setting our figures beside the printed ones.

use rantree_lab::published;
use rantree_lab::records::study::Group;
use rantree_lab::records::{Cell, Mark, Phase, Table};

use super::titles;
use crate::document::Section;
use crate::results::Results;
use crate::sections::figures::{distinct, sorted};

/// The printed cells of one algorithm in one kind of table.
#[derive(Clone, Copy)]
pub struct Printed<'a> {
    pub results: &'a Results,
    pub group: Group,
    pub algorithm: &'a str,
    pub phase: Option<Phase>,
}

impl Printed<'_> {
    /// Our figure with the printed one, if there is one, and marked if they were found to differ.
    pub fn beside(&self, n: u64, quantity: &str, ours: Cell) -> Cell {
        let wanted = (self.group, n, self.phase, self.algorithm, quantity);
        let mut cells = published::cells().iter();
        let Some(cell) = cells.find(|c| (c.group, c.n, c.phase, c.algorithm, c.quantity) == wanted)
        else {
            return ours;
        };
        let row = self.results.comparison.iter().find(|row| cell.matches(row));
        let mark = row.and_then(|row| {
            if row.erratum { Some(Mark::Erratum) } else { (!row.agrees).then_some(Mark::Disagrees) }
        });
        ours.beside(Some(cell.text.to_owned())).marked(mark)
    }

    pub fn cell(&self, n: u64, quantity: &str, ours: f64) -> Cell {
        self.beside(n, quantity, Cell::fixed(ours, 2))
    }
}

/// A table with a row for each size and a column for each key.
pub struct BySize {
    keys: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

impl BySize {
    pub fn new<K: ToString>(cells: impl IntoIterator<Item = (u64, K, Cell)>) -> Self {
        let cells =
            Vec::from_iter(cells.into_iter().map(|(n, key, cell)| (n, key.to_string(), cell)));
        let keys = distinct(cells.iter().map(|(_, key, _)| key.clone()));
        let sizes = sorted(cells.iter().map(|&(n, ..)| n));
        let row = |&n: &u64| {
            let cell = |key| {
                cells.iter().find(|cell| (cell.0, &cell.1) == (n, key)).map(|cell| cell.2.clone())
            };
            [Cell::count(n)]
                .into_iter()
                .chain(keys.iter().map(|key| cell(key).unwrap_or_default()))
                .collect()
        };
        Self { rows: sizes.iter().map(row).collect(), keys }
    }

    /// Adds a last row, with a cell for each key.
    pub fn ending_with(mut self, title: &str, cell: impl Fn(&str) -> Cell) -> Self {
        let row = [Cell::number(title)].into_iter().chain(self.keys.iter().map(|key| cell(key)));
        self.rows.extend((!self.keys.is_empty()).then(|| row.collect()));
        self
    }

    /// Adds it as one of the thesis's tables. `detail`, if not empty, follows that table's title.
    pub fn write(self, section: &mut Section, number: &'static str, detail: &str) {
        let table = Table::with_header(["n".to_owned()].into_iter().chain(self.keys));
        titles::add(section, number, table.with_rows(self.rows).titled(detail));
    }
}
