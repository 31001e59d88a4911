//! The report as Markdown.

use super::document::SIGNATURE;
use super::document::{Block, Cell, Document, Table};

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' | '#' => {
                escaped.extend(['\\', character])
            }
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

fn cell(cell: &Cell) -> String {
    let text = escape(&cell.text);
    let ours = cell.mark.map_or(text.clone(), |mark| format!("**{text}** {}", mark.sign()));
    cell.published
        .as_ref()
        .map_or(ours.clone(), |published| format!("{ours} ({})", escape(published)))
}

fn table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let header = line(table.header.iter().map(|name| escape(name)).collect());
    let rule = line(
        (0..table.header.len())
            .map(|column| if table.is_numeric(column) { "--:" } else { "---" }.to_owned())
            .collect(),
    );
    let rows: Vec<String> =
        table.rows.iter().map(|row| line(row.iter().map(cell).collect())).collect();
    format!("### {}\n\n{header}\n{rule}\n{}", escape(&table.caption), rows.join("\n"))
}

pub fn render(document: &Document) -> String {
    let blocks = document.blocks.iter().map(|block| match block {
        Block::Section(title) => format!("## {}", escape(title)),
        Block::Paragraph(text) => escape(text),
        Block::Points(points) => points
            .iter()
            .map(|(lead, rest)| format!("- **{}** {}", escape(lead), escape(rest)))
            .collect::<Vec<_>>()
            .join("\n"),
        Block::Table(rows) => table(rows),
        Block::Plot(plot) => format!("![{0}]({1})\n\n*{0}*", escape(&plot.caption), plot.file),
    });
    format!(
        "{SIGNATURE}\n\n# {}\n\n{}\n",
        escape(&document.title),
        blocks.collect::<Vec<_>>().join("\n\n")
    )
}
