//! The formats themselves: from the text of one tree to the tree.

mod json;
pub mod levels;
pub mod lists;
pub mod nested;
mod nesting;
pub mod newick;
pub mod nexus;
mod numbers;
mod plain_newick;
mod sage;
pub mod symbols;
pub mod word;
pub mod workshop;

use workshop::Workshop;

use super::error::Fault;
use super::text::{check_cell, is_among};
use crate::format::Format;

/// Refuses what tables have in place of a value that is missing.
pub fn check_present(text: &[u8]) -> Result<(), Fault> {
    if text.is_empty() {
        return Err(Fault::new(0, "an empty cell; the empty tree is written -"));
    } else if is_among(text, &["na", "<na>", "n/a", "nan"]) {
        return Err(Fault::new(0, "a missing value; the empty tree is written -"));
    }
    check_cell(text)
}

/// Reads `text`, which has nothing round it, into `shop.tree`.
pub fn parse(format: Format, text: &[u8], shop: &mut Workshop) -> Result<(), Fault> {
    check_present(text)?;
    match format {
        _ if text == b"-" => {
            shop.tree.overwrite(0);
            Ok(())
        }
        Format::Parens => symbols::parens(text, shop),
        Format::Bits(code) => symbols::bits(code, text, shop),
        Format::Letters => symbols::letters(text, shop),
        Format::Numbers(code) => numbers::parse(code, text, shop),
        Format::LevelOrder => levels::level_order(text, shop),
        Format::Heap => levels::heap(text, shop),
        Format::Newick => newick::parse(text, shop),
        Format::Sage => sage::parse(text, shop),
        Format::Json => json::parse(text, shop),
        Format::Nested => nested::parse(text, shop),
        Format::Nexus | Format::Edges | Format::Dot | Format::Svg | Format::Text => {
            Err(Fault::new(0, "not read one tree at a time"))
        }
    }
}
