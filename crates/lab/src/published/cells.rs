//! The printed cells that the study compares its own figures with.

use std::sync::LazyLock;

use rantree::Op;

use super::files::*;
use crate::records::Phase;
use crate::records::study::{ComparisonRow, Group};

const TOTAL_COLUMNS: [&str; 5] =
    ["generate", "generate_unrolled", "build", "total", "total_unrolled"];

/// One printed figure.
#[derive(Clone, Debug)]
pub struct PrintedCell {
    pub table: &'static str,
    pub group: Group,
    pub algorithm: &'static str,
    pub phase: Option<Phase>,
    pub n: u64,
    pub quantity: &'static str,
    /// The figure, with the digits that are printed.
    pub text: &'static str,
}

impl PrintedCell {
    /// Whether a row is about this cell. The table number is ignored and the quantity may match as
    /// a number, because spreadsheets turn 8.10 into 8.1 and 0.10 into 0.1.
    pub fn matches(&self, row: &ComparisonRow) -> bool {
        let number = |text: &str| text.replace(',', ".").parse::<f64>().ok();
        (self.group, self.n, self.phase, self.algorithm)
            == (row.group, row.n, row.phase, &row.algorithm)
            && (self.quantity == row.quantity
                || number(self.quantity).is_some_and(|own| Some(own) == number(&row.quantity)))
    }

    /// Whether the figure is a known misprint.
    pub fn is_erratum(&self) -> bool {
        let cell = [self.table, self.algorithm, &self.n.to_string(), self.quantity];
        ERRATA
            .having(&Vec::from_iter(["table", "algorithm", "n", "quantity"].into_iter().zip(cell)))
            .is_some()
    }

    /// Whether it is a count in a row with a price that was recovered from these same counts.
    pub fn has_recovered_price(&self) -> bool {
        let phase = self.phase.map(|phase| phase.to_string()).unwrap_or_default();
        self.group == Group::Operations
            && RECOVERED.having(&[("algorithm", self.algorithm), ("phase", &phase)]).is_some()
    }
}

/// Every compared cell, in the order of `comparison.csv`.
pub fn cells() -> &'static [PrintedCell] {
    static CELLS: LazyLock<Vec<PrintedCell>> =
        LazyLock::new(|| Group::ALL.into_iter().flat_map(cells_of).collect());
    &CELLS
}

fn cells_of(group: Group) -> Vec<PrintedCell> {
    let kinds = Op::ALL.map(Op::name);
    let (file, columns, only): (_, &[&'static str], _) = match group {
        Group::Operations => (OPERATIONS, &kinds, None),
        Group::Totals => (TOTALS, &TOTAL_COLUMNS, None),
        Group::Weighted => (WEIGHTED, &TOTAL_COLUMNS, None),
        Group::SummaryOperations => (SUMMARY_OPERATIONS, &kinds, None),
        Group::SummaryTotals => (SUMMARY_TOTALS, &TOTAL_COLUMNS, Some("8.31")),
        Group::SummaryWeighted => (SUMMARY_TOTALS, &TOTAL_COLUMNS, Some("8.32")),
        Group::Spread => (SPREAD, &["mean", "sd"], None),
        Group::Quantiles => (QUANTILES, &["quantile"], None),
        Group::Cdf => (CHI_SQUARE, &["cdf"], None),
        Group::Catalan => (CATALAN, &["trees"], None),
    };
    let cell = |row: &Row, column: &'static str| PrintedCell {
        table: if group == Group::Cdf { "8.3" } else { row.text("table") },
        group,
        algorithm: row.text_or_empty("algorithm"),
        phase: Phase::BOTH
            .into_iter()
            .find(|phase| phase.to_string() == row.text_or_empty("phase")),
        n: row.count("n"),
        quantity: match group {
            Group::Quantiles => row.text("probability"),
            Group::Catalan => "catalan",
            _ => column,
        },
        text: row.text(column),
    };
    let rows = file.rows().filter(|row| only.is_none_or(|table| row.text("table") == table));
    let cells =
        rows.flat_map(|row| Vec::from_iter(columns.iter().map(|column| cell(&row, column))));
    cells.filter(|cell| !cell.text.is_empty()).collect()
}

/// The number of the table of a group that has an algorithm's figures.
pub fn table_of(group: Group, algorithm: &str, phase: Option<Phase>) -> Option<&'static str> {
    // The two parenthesis generators have one builder, and so one table of it.
    let shared = (algorithm, phase) == ("atkinson-sack", Some(Phase::Build));
    let algorithm = if shared { "arnold-sleep" } else { algorithm };
    let found = cells()
        .iter()
        .find(|cell| (cell.group, cell.phase, cell.algorithm) == (group, phase, algorithm));
    found.map(|cell| cell.table)
}

/// The size at which the thesis summarises and ranks an algorithm.
pub fn summary_size(algorithm: &str) -> u64 {
    if algorithm == "johnsen" { 10 } else { 100_000 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_printed_cells_count() {
        let count = |keep: fn(&&PrintedCell) -> bool| cells().iter().filter(keep).count();
        // 32 rows of eleven kinds in the generate tables, and 22 rows of twelve in the builders'.
        assert_eq!(count(|cell| cell.group == Group::Operations), 32 * 11 + 22 * 12);
        assert_eq!(count(|cell| cell.has_recovered_price()), 2 * 6 * 11 + 2 * 5 * 12);
        assert_eq!(count(|cell| cell.is_erratum()), ERRATA.rows().count());
    }
}
