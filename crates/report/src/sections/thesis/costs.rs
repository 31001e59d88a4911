//! Tables 8.5 to 8.33.

use rantree::Op;
use rantree_lab::published::{self, summary_size};
use rantree_lab::records::study::{Group, TotalsRow};
use rantree_lab::records::{Cell, Mark, OpsRow, Phase, Real};

use super::layout::{BySize, Printed};
use crate::document::Document;
use crate::results::Results;
use crate::sections::figures::distinct;

const STARRED: &str = "* with fixed loops unrolled";

/// A row of totals, with the allocation if it is weighted.
type Totals<'a> = (&'a TotalsRow, Option<Real>);

pub fn write(results: &Results, document: &mut Document) {
    let plain = Vec::from_iter(results.totals.iter().map(|row| (row, None)));
    let weighted =
        Vec::from_iter(results.weighted.iter().map(|(row, more)| (row, Some(more.allocate))));
    operations(results, document);
    totals(results, document, Group::Totals, &plain);
    weights(results, document);
    totals(results, document, Group::Weighted, &weighted);
    summary_operations(results, document);
    summary_totals(results, document, Group::SummaryTotals, &plain);
    summary_totals(results, document, Group::SummaryWeighted, &weighted);
    spread(results, document);
}

/// The thesis's generate tables have no column for pointers, which only builders follow.
fn kinds(phase: Phase) -> impl Iterator<Item = Op> {
    Op::ALL.into_iter().filter(move |&op| phase == Phase::Build || op != Op::Ptr)
}

fn count_cells(results: &Results, group: Group, row: &OpsRow) -> Vec<Cell> {
    let printed = Printed { results, group, algorithm: &row.algorithm, phase: Some(row.phase) };
    kinds(row.phase).map(|op| printed.cell(row.n, op.name(), row.by_kind()[op as usize])).collect()
}

fn operations(results: &Results, document: &mut Document) {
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
        let whose =
            if number == Some("8.11") { "arnold-sleep and atkinson-sack" } else { algorithm };
        let header = ["n", "trees"].into_iter().chain(kinds(phase).map(Op::name));
        document.numbered_table(
            number,
            format!("operations per node of {whose}, {phase} phase"),
            header,
            rows,
        );
    }
}

fn summary_operations(results: &Results, document: &mut Document) {
    for (phase, number, remark) in
        [(Phase::Generate, "8.29", ""), (Phase::Build, "8.30", ", which the thesis extrapolated")]
    {
        let rows = results.summary.iter().filter(|row| row.phase == phase).map(|row| {
            let keys = vec![Cell::text(&row.algorithm), Cell::count(row.n)];
            [keys, count_cells(results, Group::SummaryOperations, row)].concat()
        });
        let header = ["algorithm", "n"].into_iter().chain(kinds(phase).map(Op::name));
        document.numbered_table(
            Some(number),
            format!("operations per node in the {phase} phase{remark}"),
            header,
            rows,
        );
    }
}

fn totals_header(keys: [&str; 2], is_weighted: bool) -> impl Iterator<Item = &str> {
    let columns = ["generate", "generate*", "build", "allocate", "total", "total*"];
    keys.into_iter()
        .chain(columns.into_iter().filter(move |&name| is_weighted || name != "allocate"))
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

fn totals(results: &Results, document: &mut Document, group: Group, rows: &[Totals]) {
    for algorithm in distinct(rows.iter().map(|(row, _)| &row.algorithm)) {
        let rows = rows.iter().filter(|(row, _)| &row.algorithm == algorithm);
        let lines = rows.map(|totals @ (row, _)| {
            let keys = vec![Cell::count(row.n), Cell::count(row.trees)];
            [keys, totals_cells(results, group, totals)].concat()
        });
        let number = published::table_of(group, algorithm, None);
        let title = format!("{} per node of {algorithm}; {STARRED}", group.title());
        document.numbered_table(
            number,
            title,
            totals_header(["n", "trees"], group == Group::Weighted),
            lines,
        );
    }
}

fn summary_totals(results: &Results, document: &mut Document, group: Group, rows: &[Totals]) {
    let rows = rows.iter().filter(|(row, _)| row.n == summary_size(&row.algorithm));
    let lines = rows.map(|totals @ (row, _)| {
        let keys = vec![Cell::text(&row.algorithm), Cell::count(row.n)];
        [keys, totals_cells(results, group, totals)].concat()
    });
    let header = totals_header(["algorithm", "n"], group == Group::SummaryWeighted);
    let title = format!("{}, per node; {STARRED}", group.title());
    document.numbered_table(published::table_of(group, "remy", None), title, header, lines);
}

fn weights(results: &Results, document: &mut Document) {
    let cells = Vec::from_iter(results.weights.iter().map(|row| {
        let printed = published::WEIGHTS.having(&[("operation", &row.operation)]);
        let differs =
            printed.as_ref().is_some_and(|printed| printed.number("weight") != row.weight.0);
        let printed = printed.map(|printed| printed.text("weight").to_owned());
        Cell::number(row.weight.0).beside(printed).marked(differs.then_some(Mark::Disagrees))
    }));
    let title = if cells.iter().any(|cell| cell.mark.is_some()) {
        "the weights; those of weights.csv are not the thesis's, which reproduce always uses"
    } else {
        "the weights, which we take from the thesis"
    };
    let header = results.weights.iter().map(|row| &row.operation);
    document.numbered_table(
        Some("8.22"),
        title,
        header,
        Some(cells).filter(|cells| !cells.is_empty()),
    );
}

fn spread(results: &Results, document: &mut Document) {
    for (quantity, title, decimals) in
        [("mean", "mean", 2), ("sd", "standard deviation over trees", 3)]
    {
        let cells = results.spread.iter().map(|row| {
            let ours =
                Cell::fixed(if quantity == "mean" { row.mean.0 } else { row.sd.0 }, decimals);
            let printed =
                Printed { results, group: Group::Spread, algorithm: &row.algorithm, phase: None };
            (row.n, &row.algorithm, printed.beside(row.n, quantity, ours))
        });
        BySize::new(cells).write(
            document,
            "8.33",
            &format!("operations per node in the generate phase, {title}"),
        );
    }
}
