//! The listing benchmark beside Mikawa and Semba's tables.

use anyhow::Result;

use super::figures::{distinct, significant};
use crate::document::{Cell, Document};
use crate::results::Results;
use rantree_lab::records::ListingRow;

pub fn write(results: &Results, document: &mut Document) -> Result<()> {
    let rows = results.listings();
    let Some(n) = rows.iter().map(|row| row.n).max() else { return Ok(()) };
    let by_time = |a: &&&ListingRow, b: &&&ListingRow| a.ns_per_word.0.total_cmp(&b.ns_per_word.0);
    let largest = rows.iter().filter(|row| row.n == n);
    if let Some(best) = largest.clone().min_by(by_time) {
        let cool_lex = largest
            .filter(|row| row.order.starts_with("cool-lex"))
            .min_by(by_time)
            .filter(|row| row.order != best.order);
        let ratio = cool_lex.map(|row| {
            format!(
                ", {} times as fast as {}",
                significant(row.ns_per_word.0 / best.ns_per_word.0, 2),
                row.order
            )
        });
        document.paragraph(format!(
            "At n = {n} the fastest way is {}, at {} ns a word{}. In brackets are the figures of Mikawa and Semba (1998), on a SPARCstation 20. \
             Our swaps are half the positions that a step changes; theirs are the swaps that their programs make, or a bound on them.",
            best.order, significant(best.ns_per_word.0, 2), ratio.unwrap_or_default(),
        ));
    }
    let sizes = distinct(rows.iter().map(|row| row.n));
    let line = |order: &String| {
        let own = rows.iter().filter(|row| &row.order == order);
        let time = |n: &u64| {
            own.clone().find(|row| row.n == *n).map_or(Cell::default(), |row| {
                let published =
                    row.published_ms.map(|ms| significant(1e6 * ms.0 / row.words as f64, 3));
                Cell::number(significant(row.ns_per_word.0, 3)).beside(published)
            })
        };
        let last = own.clone().max_by_key(|row| (row.published_swaps.is_some(), row.n))?;
        let name = Cell::text(order)
            .beside(Some(last.published_algorithm.clone()).filter(|name| !name.is_empty()));
        let swaps = Cell::fixed(last.swaps_per_word.0, 2)
            .beside(last.published_swaps.map(|swaps| swaps.0.to_string()));
        Some([name, swaps].into_iter().chain(sizes.iter().map(time)).collect())
    };
    let header = ["order".to_owned(), "swaps".to_owned()]
        .into_iter()
        .chain(sizes.iter().map(|n| format!("n = {n}")));
    document.table(
        "Swaps and nanoseconds per word",
        header,
        distinct(rows.iter().map(|row| &row.order)).into_iter().filter_map(line),
    );
    Ok(())
}
