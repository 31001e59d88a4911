//! The report's sections. Each computes its figures and its claims from the results, and is left
//! out if they hold nothing for it.

mod access;
mod advice;
mod errata;
mod figures;
mod listing;
mod own_runs;
mod peers;
mod plotted;
mod prediction;
mod random_bits;
mod rankings;
mod thesis;
mod verdict;

use anyhow::Result;
use rantree_lab::Algorithms;
use rantree_lab::records::Table;

use crate::document::{Block, Document};
use crate::results::Results;

type Section<'a> = &'a dyn Fn(&Results, &mut Document) -> Result<()>;

pub fn all(results: &Results, algorithms: &Algorithms) -> Result<Document> {
    let (title, why) = if results.comparison.is_empty() {
        ("Random binary trees: results", "What predicts time")
    } else {
        (
            "Random binary trees: Siltaneva's study of 2000, run again",
            "Why the ranking by time changed",
        )
    };
    let sections: [(&str, Section); _] = [
        ("Verdict", &|results, document| verdict::write(results, algorithms, document)),
        ("Cost", &plotted::cost),
        ("Time", &plotted::time),
        ("Uniformity", &plotted::uniformity),
        ("Rankings, then and now", &rankings::write),
        (why, &prediction::write),
        ("Sequential against scattered access", &access::write),
        ("Random bits", &random_bits::write),
        ("What the thesis left open or got wrong", &errata::write),
        ("Other projects' generators", &peers::write),
        ("Listing all trees", &listing::write),
        ("The thesis's tables", &thesis::write),
        ("Single runs", &own_runs::write),
    ];
    let mut document = Document { title: title.to_owned(), blocks: Vec::new() };
    for (title, write) in sections {
        let start = document.blocks.len();
        write(results, &mut document)?;
        if document.blocks.len() > start {
            document.blocks.insert(start, Block::Section(title.to_owned()));
        }
    }
    Ok(document)
}

/// The tables with one of the thesis's numbers, and how to read them.
pub fn thesis_tables(results: &Results, number: &str) -> Result<Vec<Table>> {
    let mut document = Document::default();
    thesis::write(results, &mut document)?;
    rankings::write(results, &mut document)?;
    let mut tables = Vec::from_iter(document.blocks.into_iter().filter_map(|block| match block {
        Block::Table(own, table) if own == Some(number) => Some(table),
        _ => None,
    }));
    let key = if number == rankings::NUMBER { rankings::KEY } else { thesis::KEY };
    let last = tables.pop().map(|table| table.with_note(key));
    Ok(tables.into_iter().chain(last).collect())
}
