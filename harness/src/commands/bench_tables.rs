//! The tables that `bench` shows to people.

use std::collections::HashMap;

use rantree_lab::Phase;
use rantree_lab::growth::{Curves, MIN_SIZES, Point};
use rantree_lab::records::{BenchRow, Cell, Table, grouped, significant};
use rantree_lab::timing::{Rank, TotalTime, clock_name};

use super::timing::{RANK_WITH_BUILD, RELATIVE, rank, relative, without_empty_ranks};

/// Three digits, in the unit that suits them.
fn duration(nanoseconds: f64) -> String {
    let units = [("s", 1e9), ("ms", 1e6), ("µs", 1e3)];
    let found = units.into_iter().find(|&(_, size)| nanoseconds >= 0.9995 * size);
    let (unit, size) = found.unwrap_or(("ns", 1.0));
    format!("{} {unit}", significant(nanoseconds / size, 3))
}

/// What the times of a phase are.
fn unit(phase: Phase) -> String {
    match phase {
        Phase::Text => "ns of wall time per node to print the trees into a pipe".to_owned(),
        _ => format!("ns of {} per node", clock_name()),
    }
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
            relative(row.relative(), 2),
            rank(
                [row.place, row.worst_place],
                totals.iter().map(|total| total.row.place),
                row.rounds,
            ),
        ]
    };
    let header = ["generator", "generate", "build", "total", "per tree", RELATIVE, "rank"];
    let table = Table::with_header(header).with_rows(totals.iter().map(row));
    let first = &totals[0].row;
    let table =
        if first.phase == Phase::Text { table.without(&["generate", "build"]) } else { table };
    without_empty_ranks(table, first.rounds)
        .optional(&["per tree"])
        .titled(title(first, &unit(first.phase)))
}

/// One table for all sizes of a phase, with how the times grow.
fn across_sizes(totals: &[&TotalTime], has_baseline: bool) -> Table {
    let (mut curves, mut cells) = (Curves::default(), HashMap::new());
    for TotalTime { row, phases, .. } in totals {
        let all = totals.iter().filter(|total| total.row.n == row.n).map(|total| total.row.place);
        let ranks = [row.place, row.worst_place];
        let point = Point::of_times(row.n, &[row], Rank::of_cells(ranks, all.clone()));
        let beside = match row.ratio.zip(row.comparison).filter(|_| has_baseline) {
            Some((ratio, comparison)) => format!("{:.2} {comparison}", ratio.0),
            None => rank(ranks, all, row.rounds).text,
        };
        let cell = Cell::significant(phases.iter().sum(), 3);
        let name = curves.push(&row.algorithm, point);
        cells.insert((name, row.n), cell.beside(Some(beside).filter(|text| !text.is_empty())));
    }
    let cell = |name: &str, point: &Point| cells[&(name.to_owned(), point.n)].clone();
    let first = &totals[0].row;
    let beside = match &first.baseline {
        Some(baseline) if has_baseline => format!("relative to {baseline}"),
        _ => "rank".to_owned(),
    };
    let phases = if first.phase == Phase::Text { "" } else { " for both phases" };
    let table = curves.table(cell).titled(format!("{}{phases} ({beside})", unit(first.phase)));
    curves.sentences("time per node").into_iter().fold(table, Table::with_note)
}

/// The total times, with the fastest first: a table for each of one or two sizes, or one for more.
/// The phase `text` has tables of its own.
pub fn summaries(totals: &[TotalTime], baseline: Option<&str>) -> Vec<Table> {
    if totals.chunk_by(|a, b| a.row.n == b.row.n).count() < MIN_SIZES {
        return totals.chunk_by(|a, b| is_same_comparison(&a.row, &b.row)).map(summary).collect();
    }
    let mut totals = Vec::from_iter(totals);
    totals.sort_by_key(|total| total.row.phase);
    let table = |own: &[&TotalTime]| {
        across_sizes(own, own.iter().all(|total| total.row.baseline.as_deref() == baseline))
    };
    totals.chunk_by(|a, b| a.row.phase == b.row.phase).map(table).collect()
}

/// Whether one of these tables shows ranks.
pub fn has_ranks(table: &Table) -> bool {
    table.title().ends_with("(rank)") || table.header().iter().any(|name| name == "rank")
}

fn detailed(rows: &[BenchRow]) -> Table {
    let row = |row: &BenchRow| {
        let times = [row.ns_per_node, row.min, row.max].map(|time| Cell::fixed(time.0, 3));
        let ranks = [
            rank([row.place, row.worst_place], rows.iter().map(|row| row.place), row.rounds),
            rank(
                [row.place_with_build, row.worst_place_with_build],
                rows.iter().map(|row| row.place_with_build),
                row.rounds,
            ),
        ];
        [&[Cell::text(&row.algorithm)], &times[..], &[relative(row.relative(), 3)], &ranks].concat()
    };
    let header = ["generator", "median", "min", "max", RELATIVE, "rank", RANK_WITH_BUILD];
    let table = Table::with_header(header).with_rows(rows.iter().map(row));
    let table =
        if rows[0].phase == Phase::Generate { table } else { table.without(&[RANK_WITH_BUILD]) };
    without_empty_ranks(table, rows[0].rounds)
        .titled(title(&rows[0], &format!("{} phase, {}", rows[0].phase, unit(rows[0].phase))))
}

/// A table for each size and phase.
pub fn details(mut rows: Vec<BenchRow>) -> Vec<Table> {
    rows.sort_by_key(|row| (row.n, row.phase));
    rows.chunk_by(is_same_comparison).map(detailed).collect()
}

#[cfg(test)]
mod tests;
