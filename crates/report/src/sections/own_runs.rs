//! The user's own runs, a table for each file.

use anyhow::Result;

use super::figures::significant;
use super::thesis_tables::{ops_cells, ops_header};
use crate::document::{Cell, Document, Mark};
use crate::results::Results;
use crate::results::Run;
use rantree_lab::records::{BenchRow, Real, TestRow, Verdict};

pub fn write(results: &Results, document: &mut Document) -> Result<()> {
    for (file, run) in &results.runs {
        match run {
            Run::Ops(rows) => document.table(
                format!("Operations per node, from {file}"),
                ops_header(),
                rows.iter().map(ops_cells),
            ),
            Run::Tests(rows) => {
                let header = [
                    "source",
                    "n",
                    "trees",
                    "test",
                    "statistic",
                    "df",
                    "cdf",
                    "p-value",
                    "verdict",
                ];
                document.table(format!("Tests, from {file}"), header, rows.iter().map(test_cells));
            }
            Run::Bench(rows) => {
                let header = ["algorithm", "phase", "n", "median", "least", "most"];
                document.table(
                    format!("Nanoseconds per node, from {file}"),
                    header,
                    rows.iter().map(bench_cells),
                );
            }
            Run::Listing(rows) => {
                let cells = rows.iter().map(|row| {
                    vec![
                        Cell::text(&row.order),
                        Cell::count(row.n),
                        time(row.ns_per_word),
                        Cell::fixed(row.swaps_per_word.0, 2),
                    ]
                });
                document.table(
                    format!("Listing, from {file}"),
                    ["order", "n", "ns per word", "swaps per word"],
                    cells,
                );
            }
        }
    }
    Ok(())
}

fn time(nanoseconds: Real) -> Cell {
    Cell::number(significant(nanoseconds.0, 3))
}

fn bench_cells(row: &BenchRow) -> Vec<Cell> {
    vec![
        Cell::text(&row.algorithm),
        Cell::text(row.phase),
        Cell::count(row.n),
        time(row.ns_per_node),
        time(row.min),
        time(row.max),
    ]
}

fn test_cells(row: &TestRow) -> Vec<Cell> {
    let real = |real @ Real(number): Real| {
        if real.needs_exponent() {
            Cell::number(format!("{number:.1e}"))
        } else {
            Cell::fixed(number, 4)
        }
    };
    let verdict = if row.verdict == Verdict::Pass {
        Cell::text("pass")
    } else {
        Cell::text("fail").marked(Some(Mark::Disagrees))
    };
    let [n, df] = [row.n, row.df].map(|count| count.map(Cell::count).unwrap_or_default());
    let [cdf, p_value] = [row.cdf, row.p_value].map(|number| number.map(real).unwrap_or_default());
    vec![
        Cell::text(&row.source),
        n,
        Cell::count(row.trees),
        Cell::text(&row.test),
        real(row.statistic),
        df,
        cdf,
        p_value,
        verdict,
    ]
}
