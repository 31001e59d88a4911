//! The tables of the thesis's chapter 8, ours beside the published.

mod chi_square;
mod costs;
mod layout;
mod resources;
pub mod titles;

use anyhow::Result;

pub use self::titles::thesis_titles;
use crate::document::{Block, Section};
use crate::results::Results;

pub const KEY: &str = "Figures in brackets are those printed in the thesis. \
    A count agrees if the difference is within 0.005 plus four standard errors. ✗ marks one that does not agree, \
    and † a known misprint. Timings and sampled χ² values are not expected to agree.";

pub fn write(results: &Results, section: &mut Section) -> Result<()> {
    for tables in [chi_square::write, costs::write, resources::write] {
        tables(results, section);
    }
    if !section.blocks.is_empty() {
        section.blocks.insert(0, Block::Paragraph(KEY.to_owned()));
    }
    Ok(())
}
