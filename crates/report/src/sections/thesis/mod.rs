//! The tables of the thesis's chapter 8, ours beside the published.

mod chi_square;
mod costs;
mod layout;
mod resources;

use anyhow::Result;

use crate::document::{Block, Document};
use crate::results::Results;

pub const KEY: &str = "What stands in brackets is printed in the thesis; figures with no brackets go beyond it. \
    A count agrees if it is within 0.005 and four standard errors of the difference; ✗ marks one that is not, \
    and † a known slip in print. Timings and sampled χ² values are shown, but not judged.";

pub fn write(results: &Results, document: &mut Document) -> Result<()> {
    let start = document.blocks.len();
    for tables in [chi_square::write, costs::write, resources::write] {
        tables(results, document);
    }
    if document.blocks.len() > start {
        document.blocks.insert(start, Block::Paragraph(KEY.to_owned()));
    }
    Ok(())
}
