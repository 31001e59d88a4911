//! The tables that `bench` shows to people.

use rantree_lab::Phase;
use rantree_lab::records::{BenchRow, Cell, Table, grouped, significant};
use rantree_lab::timing::TotalTime;

use super::timing::{RELATIVE, rank, relative};

/// Three digits, in the unit that suits them.
fn duration(nanoseconds: f64) -> String {
    let units = [("s", 1e9), ("ms", 1e6), ("µs", 1e3)];
    let found = units.into_iter().find(|&(_, size)| nanoseconds >= 0.9995 * size);
    let (unit, size) = found.unwrap_or(("ns", 1.0));
    format!("{} {unit}", significant(nanoseconds / size, 3))
}

fn ratios(row: &BenchRow, decimals: usize) -> Cell {
    relative([row.ratio, row.ratio_low, row.ratio_high], decimals)
}

fn title(row: &BenchRow, what: &str) -> String {
    let baseline = row.baseline.as_deref().unwrap_or_default();
    format!("n = {}, {what}, relative to {baseline}", grouped(row.n))
}

fn is_same_comparison(a: &BenchRow, b: &BenchRow) -> bool {
    (a.n, a.phase) == (b.n, b.phase)
}

fn summary(totals: &[TotalTime]) -> Table {
    let row = |TotalTime { phases, row, .. }: &TotalTime| {
        let phase =
            |at: usize| phases.get(at).map_or(Cell::default(), |&ns| Cell::significant(ns, 3));
        let total: f64 = phases.iter().sum();
        vec![
            Cell::text(&row.algorithm),
            phase(0),
            phase(1),
            Cell::significant(total, 3),
            Cell::number(duration(total * row.n as f64)),
            ratios(row, 2),
            rank(row.place, totals.iter().map(|total| total.row.place), row.rounds),
        ]
    };
    let header = ["generator", "generate", "build", "total", "per tree", RELATIVE, "rank"];
    let table = Table::with_header(header).with_rows(totals.iter().map(row));
    match &totals[0].row {
        first if first.phase == Phase::Text => table
            .without(&["generate", "build"])
            .titled(title(first, "ns per node to print the trees into a pipe")),
        first => table.optional(&["per tree"]).titled(title(first, "ns per node")),
    }
}

/// A table for each size, with the fastest first.
pub fn summaries(totals: &[TotalTime]) -> Vec<Table> {
    totals.chunk_by(|a, b| is_same_comparison(&a.row, &b.row)).map(summary).collect()
}

fn detailed(rows: &[BenchRow]) -> Table {
    const WITH_BUILD: &str = "rank with build";
    let row = |row: &BenchRow| {
        let times = [row.ns_per_node, row.min, row.max].map(|time| Cell::fixed(time.0, 3));
        let ranks = [
            rank(row.place, rows.iter().map(|row| row.place), row.rounds),
            rank(row.place_with_build, rows.iter().map(|row| row.place_with_build), row.rounds),
        ];
        [&[Cell::text(&row.algorithm)], &times[..], &[ratios(row, 3)], &ranks].concat()
    };
    let header = ["generator", "median", "min", "max", RELATIVE, "rank", WITH_BUILD];
    let table = Table::with_header(header).with_rows(rows.iter().map(row));
    let table = if rows[0].phase == Phase::Generate { table } else { table.without(&[WITH_BUILD]) };
    table.titled(title(&rows[0], &format!("{} phase, ns per node", rows[0].phase)))
}

/// A table for each size and phase.
pub fn details(mut rows: Vec<BenchRow>) -> Vec<Table> {
    rows.sort_by_key(|row| (row.n, row.phase));
    rows.chunk_by(is_same_comparison).map(detailed).collect()
}
