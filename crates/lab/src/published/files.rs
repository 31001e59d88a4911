//! The files of published figures.

use std::collections::HashMap;

/// One of the files in `published/`.
#[derive(Clone, Copy)]
pub struct Published(&'static str);

macro_rules! published {
    ($($name:ident = $file:literal;)*) => {
        $(pub const $name: Published = Published(include_str!(concat!("../../published/", $file)));)*
    };
}

published! {
    CATALAN = "catalan.csv";
    ANALYSIS = "chi-square-analysis.csv";
    CHI_SQUARE = "chi-square.csv";
    CPU_TIME = "cpu-time.csv";
    ERRATA = "errata.csv";
    GROWTH = "growth.csv";
    LISTING = "listing.csv";
    MEANS = "chi-square-means.csv";
    OPERATIONS = "operations.csv";
    QUANTILES = "chi-square-quantiles.csv";
    RANKINGS = "rankings.csv";
    RECOVERED = "recovered.csv";
    SPREAD = "spread.csv";
    SUMMARY_OPERATIONS = "summary-operations.csv";
    SUMMARY_TOTALS = "summary-totals.csv";
    TOTALS = "totals.csv";
    WEIGHTED = "weighted.csv";
    WEIGHTS = "weights.csv";
}

/// A published row. The files are part of the program, so a missing column is a bug, and panics.
pub struct Row(HashMap<&'static str, &'static str>);

impl Row {
    pub fn text(&self, column: &str) -> &'static str {
        self.0[column]
    }

    /// Empty if the table has no such column.
    pub fn text_or_empty(&self, column: &str) -> &'static str {
        self.0.get(column).copied().unwrap_or_default()
    }

    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().expect("published figures are numbers")
    }

    /// `None` for a cell that is not printed.
    pub fn printed(&self, column: &str) -> Option<f64> {
        self.text_or_empty(column).parse().ok()
    }

    pub fn count(&self, column: &str) -> u64 {
        self.number(column) as u64
    }
}

impl Published {
    /// No cell in these files is quoted.
    pub fn rows(self) -> impl Iterator<Item = Row> {
        let mut lines = self.0.lines();
        let header = lines.next().unwrap_or_default();
        lines.map(move |line| Row(header.split(',').zip(line.split(',')).collect()))
    }

    /// The first row about an algorithm at a size.
    pub fn find(self, algorithm: &str, n: u64) -> Option<Row> {
        self.rows().find(|row| row.text("algorithm") == algorithm && row.count("n") == n)
    }

    /// The first row that has these cells.
    pub fn having(self, cells: &[(&str, &str)]) -> Option<Row> {
        self.rows()
            .find(|row| cells.iter().all(|&(column, value)| row.text_or_empty(column) == value))
    }
}
