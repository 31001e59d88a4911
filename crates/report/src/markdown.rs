//! The report as Markdown.

use rantree_lab::records::{Table, escape_markdown as escape};

use super::document::{Block, Document, SIGNATURE};

fn table(table: &Table) -> String {
    let body = table.clone().titled("").to_markdown();
    format!("### {}\n\n{}", escape(table.title()), body.trim_end())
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
        Block::Table(_, rows) => table(rows),
        Block::Plot(plot) => format!("![{0}]({1})\n\n*{0}*", escape(&plot.caption), plot.file),
    });
    format!(
        "{SIGNATURE}\n\n# {}\n\n{}\n",
        escape(&document.title),
        blocks.collect::<Vec<_>>().join("\n\n")
    )
}
