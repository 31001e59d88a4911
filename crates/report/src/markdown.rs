//! The report as Markdown.

use rantree_lab::records::escape_markdown as escape;

use super::document::{Block, Document, SIGNATURE, Section};

fn block(block: &Block) -> String {
    match block {
        Block::Paragraph(text) => escape(text) + "\n",
        Block::Points(points) => {
            let item = |(lead, rest): &(String, String)| {
                format!("- **{}** {}\n", escape(lead), escape(rest))
            };
            points.iter().map(item).collect()
        }
        Block::Table(_, table) => {
            format!("### {}\n\n{}", escape(table.title()), table.clone().titled("").to_markdown())
        }
        Block::Plot(plot) => format!("![{0}]({1})\n\n*{0}*\n", escape(&plot.caption), plot.file),
    }
}

fn section(section: &Section) -> String {
    let blocks = Vec::from_iter(section.blocks.iter().map(block));
    format!("\n## {}\n\n{}", escape(section.title), blocks.join("\n"))
}

fn contents(sections: &[Section]) -> String {
    let link = |(number, section): (u32, &Section)| {
        format!("{number}. [{}](#{})\n", escape(section.title), section.anchor())
    };
    match String::from_iter((1..).zip(sections).map(link)) {
        links if links.is_empty() => links,
        links => format!("\n## Contents\n\n{links}"),
    }
}

pub fn render(document: &Document) -> String {
    format!(
        "{SIGNATURE}\n\n# {}\n{}{}{}",
        escape(document.title),
        String::from_iter(document.verdict.iter().map(section)),
        contents(&document.sections),
        String::from_iter(document.sections.iter().map(section)),
    )
}
