//! The report: a Markdown file and an HTML page, made from CSV files and nothing else.

mod document;
mod html;
mod markdown;
mod plots;
mod results;
mod rows;
mod sections;

use std::path::Path;

use anyhow::{Result, ensure};

use crate::output::folder::File;
use document::Block;
pub use results::{Results, csv_files};

pub const PAGE: &str = "report.html";
const README: &str = "README.md";

/// In both files, so that we replace only our own.
const SIGNATURE: &str = "<!-- Written by `rantree report` from the CSV files beside it. -->";

/// The two documents, and the plots that the Markdown one links to.
pub fn render(results: &Results) -> Result<Vec<File>> {
    let document = sections::all(results)?;
    let plots = document.blocks.iter().filter_map(|block| match block {
        Block::Plot(plot) => Some((plot.file.to_owned(), plot.svg.clone())),
        _ => None,
    });
    Ok(plots
        .chain([
            (README.to_owned(), markdown::render(&document)),
            (PAGE.to_owned(), html::render(&document)),
        ])
        .collect())
}

/// Refuses a folder in which the report would replace a document that somebody else wrote.
pub fn check_replaceable(folder: &Path) -> Result<()> {
    for path in [README, PAGE].map(|name| folder.join(name)) {
        let is_foreign = std::fs::read(&path).is_ok_and(|bytes| {
            !bytes.is_empty() && !String::from_utf8_lossy(&bytes).contains(SIGNATURE)
        });
        ensure!(
            !is_foreign,
            "the report would replace {}, which rantree did not write; move it, or choose another folder",
            path.display()
        );
    }
    Ok(())
}
