//! The tables of the thesis's chapter 8, ours beside the published.

mod chi_square;
mod costs;
mod layout;
mod resources;

use anyhow::Result;

use crate::document::{Block, Document};
use crate::results::Results;

pub const KEY: &str = "Figures in brackets are those printed in the thesis. \
    A count agrees if the difference is within 0.005 plus four standard errors. ✗ marks one that does not agree, \
    and † a known misprint. Timings and sampled χ² values are not expected to agree.";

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
