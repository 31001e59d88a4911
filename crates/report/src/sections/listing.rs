//! The listing benchmark beside Mikawa and Semba's tables.

use anyhow::Result;
use rantree_lab::published::{self, Row};
use rantree_lab::records::{Cell, ListingRow, significant};
use rantree_lab::timing::Ranking;

use super::figures::{distinct, sorted};
use crate::document::Document;
use crate::labels::{Labelled, labelled};
use crate::results::Results;

pub fn write(results: &Results, document: &mut Document) -> Result<()> {
    let rows = labelled(&results.listings());
    let sizes = sorted(rows.iter().map(|entry| entry.row.n));
    for file in distinct(rows.iter().map(|entry| entry.file)) {
        let own = rows.iter().filter(|entry| entry.file == file);
        let n = own.clone().map(|entry| entry.row.n).max();
        let mut largest = Vec::from_iter(own.filter(|entry| Some(entry.row.n) == n));
        largest.sort_by(|a, b| a.row.ns_per_word.0.total_cmp(&b.row.ns_per_word.0));
        let ranks = largest
            .iter()
            .zip(1..)
            .map(|(entry, at)| (&*entry.label, entry.row.place.unwrap_or(at)));
        let ties = if largest[0].row.ratio_low.is_some() {
            "where = means no significant difference"
        } else {
            "with too few rounds for intervals"
        };
        document.paragraph(format!(
            "At n = {}, fastest first, {ties}: {}.",
            largest[0].row.n,
            Ranking::of(ranks)
        ));
    }
    let line = |label: &String| {
        let own = rows.iter().filter(|entry| &entry.label == label).map(|entry| entry.row);
        let time = |n: &u64| {
            own.clone().find(|row| row.n == *n).map(|row| Cell::significant(row.ns_per_word.0, 3))
        };
        let swaps = Cell::fixed(own.clone().max_by_key(|row| row.n)?.swaps_per_word.0, 2);
        Some(
            [Cell::text(label), swaps]
                .into_iter()
                .chain(sizes.iter().map(|n| time(n).unwrap_or_default()))
                .collect(),
        )
    };
    let header = ["order", "swaps"]
        .map(String::from)
        .into_iter()
        .chain(sizes.iter().map(|n| format!("n = {n}")));
    let lines = distinct(rows.iter().map(|entry| &entry.label)).into_iter().filter_map(line);
    document.table("Swaps and nanoseconds per word", header, lines);
    beside_the_paper(&rows, document);
    Ok(())
}

/// All five columns of the paper's Table 2, with the swaps of its Table 1.
fn beside_the_paper(rows: &[Labelled<ListingRow>], document: &mut Document) {
    let ours = |printed: &Row| {
        rows.iter()
            .map(|entry| entry.row)
            .find(|row| (&*row.order, row.n) == (printed.text("order"), printed.count("n")))
    };
    let printed = Vec::from_iter(published::LISTING.rows());
    if printed.iter().all(|printed| ours(printed).is_none()) {
        return;
    }
    document.paragraph(
        "The figures in brackets are those of Mikawa and Semba (1998), for a SPARCstation 20. Our ALG5 is a reconstruction, because the \
         paper only says how it differs from ALG4. So is our ALG2 (Ruskey and Proskurowski), which the paper only cites. We have no program \
         for ALG3 (Mikawa and Takaoka). We count swaps as half the positions that a step changes. They count the swaps that their programs \
         make, or give a bound on them.",
    );
    let columns =
        Vec::from_iter(printed.chunk_by(|a, b| a.text("algorithm") == b.text("algorithm")));
    let beside = |ours: Option<String>, printed: &str| {
        Cell::number(ours.unwrap_or("–".to_owned()))
            .beside(Some(printed.to_owned()).filter(|text| !text.is_empty()))
    };
    let line = |title: String, cell: &dyn Fn(&[Row]) -> Cell| {
        Vec::from_iter(
            [Cell::text(title)].into_iter().chain(columns.iter().map(|column| cell(column))),
        )
    };
    let orders = line("our order".into(), &|column| {
        Cell::text(Some(column[0].text("order")).filter(|order| !order.is_empty()).unwrap_or("–"))
    });
    let swaps = line("swaps per word".into(), &|column| {
        let swaps =
            column.iter().rev().find_map(ours).map(|row| format!("{:.2}", row.swaps_per_word.0));
        beside(swaps, column[0].text("swaps"))
    });
    let times = (0..columns[0].len()).map(|at| {
        line(format!("ms at n = {}", columns[0][at].text("n")), &|column| {
            let time = ours(&column[at])
                .map(|row| significant(row.ns_per_word.0 * row.words as f64 / 1e6, 3));
            beside(time, column[at].text("milliseconds"))
        })
    });
    let header = [""].into_iter().chain(columns.iter().map(|column| column[0].text("algorithm")));
    document.table(
        "Mikawa and Semba's five algorithms: the time for a whole list",
        header,
        [orders, swaps].into_iter().chain(times),
    );
}
