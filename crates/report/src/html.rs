//! The report as one HTML page that needs no other file.

use rantree_lab::records::{Cell, Mark, Table};

use super::document::{Block, Document, SIGNATURE, Section};

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn class(is_number: bool) -> &'static str {
    if is_number { " class=\"n\"" } else { "" }
}

/// The published figure goes under ours, to keep the table narrow.
fn cell(cell: &Cell) -> String {
    let ours = (!cell.text.is_empty()).then(|| match (escape(&cell.text), cell.mark) {
        (text, None) => text,
        (text, Some(mark)) => {
            let class = if mark == Mark::Erratum { "erratum" } else { "disagrees" };
            format!("<mark class=\"{class}\">{text}&nbsp;{}</mark>", mark.sign().trim())
        }
    });
    let published = cell.published.iter().map(|text| format!("<small>({})</small>", escape(text)));
    let lines = Vec::from_iter(ours.into_iter().chain(published));
    format!("<td{}>{}</td>", class(cell.is_number), lines.join("<br>"))
}

fn table(table: &Table, is_folded: bool) -> String {
    let heading = |(column, name): (usize, &String)| {
        format!("<th{}>{}</th>", class(table.is_numeric(column)), escape(name))
    };
    let header = String::from_iter(table.header().iter().enumerate().map(heading));
    let row = |row: &Vec<Cell>| format!("<tr>{}</tr>\n", String::from_iter(row.iter().map(cell)));
    let note = |note: &String| format!("\n<p class=\"note\">{}</p>", escape(note));
    let body = format!(
        "<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>{header}</tr></thead>\n\
         <tbody>\n{}</tbody></table></div>{}",
        String::from_iter(table.rows().iter().map(row)),
        String::from_iter(table.notes().iter().map(note)),
    );
    let title = escape(table.title());
    if is_folded {
        format!("<details><summary>{title}</summary>\n{body}</details>\n")
    } else {
        format!("<h3>{title}</h3>\n{body}\n")
    }
}

fn section(section: &Section) -> String {
    let blocks = section.blocks.iter().map(|block| match block {
        Block::Paragraph(text) => format!("<p>{}</p>\n", escape(text)),
        Block::Points(points) => {
            let items = points.iter().map(|(lead, rest)| {
                format!("<li><strong>{}</strong> {}</li>\n", escape(lead), escape(rest))
            });
            format!("<ul>\n{}</ul>\n", String::from_iter(items))
        }
        Block::Table(_, rows) => table(rows, section.is_appendix),
        Block::Plot(plot) => {
            let caption = escape(&plot.caption);
            format!("<figure>\n{}<figcaption>{caption}</figcaption></figure>\n", plot.svg)
        }
    });
    let (anchor, title, blocks) =
        (section.anchor(), escape(section.title), String::from_iter(blocks));
    format!("<section id=\"{anchor}\">\n<h2>{title}</h2>\n{blocks}</section>\n")
}

fn contents(sections: &[Section]) -> String {
    let link = |section: &Section| {
        format!("<li><a href=\"#{}\">{}</a></li>\n", section.anchor(), escape(section.title))
    };
    match String::from_iter(sections.iter().map(link)) {
        links if links.is_empty() => links,
        links => format!("<nav>\n<h2>Contents</h2>\n<ol>\n{links}</ol>\n</nav>\n"),
    }
}

pub fn render(document: &Document) -> String {
    format!(
        "<!DOCTYPE html>\n{SIGNATURE}\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<main>\n\
         <h1>{title}</h1>\n{verdict}{contents}{sections}</main>\n</body>\n</html>\n",
        title = escape(document.title),
        style = include_str!("style.css"),
        verdict = String::from_iter(document.verdict.iter().map(section)),
        contents = contents(&document.sections),
        sections = String::from_iter(document.sections.iter().map(section)),
    )
}
