//! The report: a Markdown file and an HTML page, made from CSV files and nothing else.

mod document;
mod html;
mod markdown;
mod plots;
mod results;
mod sections;

use anyhow::Result;
use document::Block;
pub use document::SIGNATURE;
use rantree_lab::Algorithms;
pub use results::Results;

/// The name of the HTML page.
pub const PAGE: &str = "report.html";
/// The name of the Markdown file.
pub const README: &str = "README.md";

/// A file's name and its whole content.
pub type File = (String, String);

/// The two documents, and the plots that the Markdown one links to.
pub fn render(results: &Results, _algorithms: &Algorithms) -> Result<Vec<File>> {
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
