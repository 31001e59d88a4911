//! Tables as text for a terminal.

use rantree_lab::records;

use crate::document::{Block, Cell, Document, Table};

/// A table with a longer cell is set as a paragraph for each row.
const LONGEST_CELL: usize = 40;

/// The columns that say what a row is about, when they come first.
const KEYS: [&str; 3] = ["algorithm", "series", "n"];

fn ours(cell: &Cell) -> String {
    cell.mark.map_or(cell.text.clone(), |mark| format!("{} {}", cell.text, mark.sign()))
}

fn published(cell: &Cell) -> String {
    cell.published.as_ref().map(|published| format!(" ({published})")).unwrap_or_default()
}

fn as_paragraphs(table: &Table) -> String {
    let width = table.header.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let row = |cells: &Vec<Cell>| {
        let rest = table.header.iter().zip(cells).skip(1).filter(|(_, cell)| !cell.text.is_empty());
        let lines = rest.map(|(name, cell)| format!("  {name:width$}  {}\n", ours(cell)));
        format!("{}\n{}", ours(&cells[0]), String::from_iter(lines))
    };
    table.rows.iter().map(row).collect()
}

fn as_columns(table: &Table) -> String {
    // Padded, so that our figures stand under each other.
    let width = |column: usize| {
        let widths =
            table.rows.iter().filter_map(|row| Some(published(row.get(column)?).chars().count()));
        widths.max().unwrap_or(0)
    };
    let cell = |(column, cell)| format!("{}{:>2$}", ours(cell), published(cell), width(column));
    let rows = table.rows.iter().map(|row| row.iter().enumerate().map(cell).collect());
    let keys = table.header.iter().take_while(|name| KEYS.contains(&name.as_str())).count();
    records::Table::new(table.header.clone(), rows).to_text(keys)
}

/// The document's tables and paragraphs.
pub fn render(document: &Document) -> String {
    let blocks = document.blocks.iter().filter_map(|block| match block {
        Block::Paragraph(text) => Some(records::wrapped(text, 0) + "\n"),
        Block::Table(table) => {
            let is_prose = table.rows.iter().flatten().any(|cell| cell.text.len() > LONGEST_CELL);
            let rows = if is_prose { as_paragraphs(table) } else { as_columns(table) };
            Some(format!("{}\n\n{rows}", records::wrapped(&table.caption, 0)))
        }
        _ => None,
    });
    Vec::from_iter(blocks).join("\n")
}
