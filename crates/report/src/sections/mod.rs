//! The report's sections. Each computes its figures and its claims from the results, and is left
//! out if they hold nothing for it.

mod figures;
mod listing;
mod open_ends;
mod own_runs;
mod pictures;
mod rankings;
mod thesis_tables;
mod verdict;

use anyhow::Result;

use super::document::{Block, Document};
use super::results::Results;

type Section = fn(&Results, &mut Document) -> Result<()>;

const SECTIONS: [(&str, Section); 9] = [
    ("Verdict", verdict::write),
    ("Cost", pictures::cost),
    ("Time", pictures::time),
    ("Uniformity", pictures::uniformity),
    ("Rankings, then and now", rankings::write),
    ("What the thesis left open or got wrong", open_ends::write),
    ("Listing all trees", listing::write),
    ("The thesis's tables", thesis_tables::write),
    ("Single runs", own_runs::write),
];

pub fn all(results: &Results) -> Result<Document> {
    let title = if results.comparison.is_empty() {
        "Random binary trees: results"
    } else {
        "Random binary trees: Siltaneva's study of 2000, run again"
    };
    let mut document = Document { title: title.to_owned(), blocks: Vec::new() };
    for (title, write) in SECTIONS {
        let start = document.blocks.len();
        write(results, &mut document)?;
        if document.blocks.len() > start {
            document.blocks.insert(start, Block::Section(title.to_owned()));
        }
    }
    Ok(document)
}
