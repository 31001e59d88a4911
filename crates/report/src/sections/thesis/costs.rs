//! Tables 8.5 to 8.33.

use rantree::Op;
use rantree_lab::published::{self, summary_size};
use rantree_lab::records::study::{Group, TotalsRow};
use rantree_lab::records::{Cell, Mark, OpsRow, Phase, Real, Table};

use super::layout::{BySize, Printed};
use super::titles::{self, cost_title};
use crate::document::Section;
use crate::results::Results;
use crate::sections::figures::distinct;

const STARRED: &str =
    "A column with * leaves out the control of loops whose length depends only on n.";

/// A row of totals, with the allocation if it is weighted.
type Totals<'a> = (&'a TotalsRow, Option<Real>);

pub fn write(results: &Results, section: &mut Section) {
    let plain = Vec::from_iter(results.totals.iter().map(|row| (row, None)));
    let weighted =
        Vec::from_iter(results.weighted.iter().map(|(row, more)| (row, Some(more.allocate))));
    operations(results, section);
    totals(results, section, Group::Totals, &plain);
    weights(results, section);
    totals(results, section, Group::Weighted, &weighted);
    summary_operations(results, section);
    summary_totals(results, section, Group::SummaryTotals, &plain);
    summary_totals(results, section, Group::SummaryWeighted, &weighted);
    spread(results, section);
}

/// Adds one kind of cost under the thesis's number and title for it.
fn add(section: &mut Section, group: Group, algorithm: &str, phase: Option<Phase>, table: Table) {
    let number = published::table_of(group, algorithm, phase);
    section.add(number, table.titled(cost_title(group, algorithm, phase)));
}

/// The thesis's generate tables have no column for pointers, which only builders follow.
fn kinds(phase: Phase) -> impl Iterator<Item = Op> {
    Op::ALL.into_iter().filter(move |&op| phase == Phase::Build || op != Op::Ptr)
}

fn count_cells(results: &Results, group: Group, row: &OpsRow) -> Vec<Cell> {
    let printed = Printed { results, group, algorithm: &row.algorithm, phase: Some(row.phase) };
    kinds(row.phase).map(|op| printed.cell(row.n, op.name(), row.by_kind()[op as usize])).collect()
}

fn operations(results: &Results, section: &mut Section) {
    let mut shown = Vec::new();
    for (algorithm, phase) in
        distinct(results.operations.iter().map(|row| (&row.algorithm, row.phase)))
    {
        let number = published::table_of(Group::Operations, algorithm, Some(phase));
        if number.is_some() && shown.contains(&number) {
            continue;
        }
        shown.push(number);
        let rows = results
            .operations
            .iter()
            .filter(|row| (&row.algorithm, row.phase) == (algorithm, phase));
        let rows = rows.map(|row| {
            let keys = vec![Cell::count(row.n), Cell::count(row.trees)];
            [keys, count_cells(results, Group::Operations, row)].concat()
        });
        let header = ["n", "trees"].into_iter().chain(kinds(phase).map(Op::name));
        let table = Table::with_header(header).with_rows(rows);
        add(section, Group::Operations, algorithm, Some(phase), table);
    }
}

fn summary_operations(results: &Results, section: &mut Section) {
    for phase in Phase::BOTH {
        let rows = results.summary.iter().filter(|row| row.phase == phase).map(|row| {
            let keys = vec![Cell::text(&row.algorithm), Cell::count(row.n)];
            [keys, count_cells(results, Group::SummaryOperations, row)].concat()
        });
        let header = ["algorithm", "n"].into_iter().chain(kinds(phase).map(Op::name));
        let mut table = Table::with_header(header).with_rows(rows);
        if phase == Phase::Build {
            table = table.with_note("The thesis extrapolated these figures.");
        }
        add(section, Group::SummaryOperations, "remy", Some(phase), table);
    }
}

/// A table of totals with no rows yet.
fn totals_table(keys: [&str; 2], is_weighted: bool) -> Table {
    let columns = ["generate", "generate*", "build", "allocate", "total", "total*"];
    let columns = columns.into_iter().filter(|&name| is_weighted || name != "allocate");
    Table::with_header(keys.into_iter().chain(columns)).with_note(STARRED)
}

fn totals_cells(results: &Results, group: Group, &(row, allocation): &Totals) -> Vec<Cell> {
    let printed = Printed { results, group, algorithm: &row.algorithm, phase: None };
    let cell = |(quantity, figure): (&str, Real)| printed.cell(row.n, quantity, figure.0);
    let phases = [
        ("generate", row.generate),
        ("generate_unrolled", row.generate_unrolled),
        ("build", row.build),
    ];
    let both = [("total", row.total), ("total_unrolled", row.total_unrolled)];
    // Allocation is a weight taken from the thesis, so there is nothing to compare.
    let allocation = allocation.map(|weight| Cell::fixed(weight.0, 2));
    phases.map(cell).into_iter().chain(allocation).chain(both.map(cell)).collect()
}

fn totals(results: &Results, section: &mut Section, group: Group, rows: &[Totals]) {
    for algorithm in distinct(rows.iter().map(|(row, _)| &row.algorithm)) {
        let rows = rows.iter().filter(|(row, _)| &row.algorithm == algorithm);
        let lines = rows.map(|totals @ (row, _)| {
            let keys = vec![Cell::count(row.n), Cell::count(row.trees)];
            [keys, totals_cells(results, group, totals)].concat()
        });
        let table = totals_table(["n", "trees"], group == Group::Weighted);
        add(section, group, algorithm, None, table.with_rows(lines));
    }
}

fn summary_totals(results: &Results, section: &mut Section, group: Group, rows: &[Totals]) {
    let rows = rows.iter().filter(|(row, _)| row.n == summary_size(&row.algorithm));
    let lines = rows.map(|totals @ (row, _)| {
        let keys = vec![Cell::text(&row.algorithm), Cell::count(row.n)];
        [keys, totals_cells(results, group, totals)].concat()
    });
    let table = totals_table(["algorithm", "n"], group == Group::SummaryWeighted);
    add(section, group, "remy", None, table.with_rows(lines));
}

fn weights(results: &Results, section: &mut Section) {
    let rows = Vec::from_iter(results.weights.iter().map(|row| {
        let printed = published::WEIGHTS.having(&[("operation", &row.operation)]);
        let differs =
            printed.as_ref().is_some_and(|printed| printed.number("weight") != row.weight.0);
        let printed = printed.map(|printed| printed.text("weight").to_owned());
        let weight = Cell::number(row.weight.0).beside(printed);
        vec![Cell::text(&row.operation), weight.marked(differs.then_some(Mark::Disagrees))]
    }));
    let detail = if rows.iter().flatten().any(|cell| cell.mark.is_some()) {
        "which in weights.csv are not the thesis's; reproduce always uses the thesis's"
    } else {
        "which we take from the thesis"
    };
    let table = Table::with_header(["operation", "weight"]).with_rows(rows);
    titles::add(section, "8.22", table.titled(detail));
}

fn spread(results: &Results, section: &mut Section) {
    for (quantity, title, decimals) in [("mean", "mean", 2), ("sd", "standard deviation", 3)] {
        let cells = results.spread.iter().map(|row| {
            let ours =
                Cell::fixed(if quantity == "mean" { row.mean.0 } else { row.sd.0 }, decimals);
            let printed =
                Printed { results, group: Group::Spread, algorithm: &row.algorithm, phase: None };
            (row.n, &row.algorithm, printed.beside(row.n, quantity, ours))
        });
        BySize::new(cells).write(section, "8.33", title);
    }
}
