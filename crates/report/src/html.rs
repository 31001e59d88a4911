//! The report as one HTML page that needs no other file.

use rantree_lab::records::{Cell, Mark, Table};

use super::document::{Block, Document, SIGNATURE};

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn class(is_number: bool) -> &'static str {
    if is_number { " class=\"n\"" } else { "" }
}

fn cell(cell: &Cell) -> String {
    let text = escape(&cell.text);
    let ours = cell.mark.map_or(text.clone(), |mark| {
        format!(
            "<mark class=\"{}\">{text}&nbsp;{}</mark>",
            if mark == Mark::Erratum { "erratum" } else { "disagrees" },
            mark.sign().trim()
        )
    });
    let published = cell
        .published
        .as_ref()
        .map(|published| format!("<br><small>({})</small>", escape(published)));
    format!("<td{}>{ours}{}</td>", class(cell.is_number), published.unwrap_or_default())
}

fn table(table: &Table) -> String {
    let heading = |(column, name): (usize, &String)| {
        format!("<th{}>{}</th>", class(table.is_numeric(column)), escape(name))
    };
    let header: String = table.header().iter().enumerate().map(heading).collect();
    let rows: Vec<String> = table
        .rows()
        .iter()
        .map(|row| format!("<tr>{}</tr>", row.iter().map(cell).collect::<String>()))
        .collect();
    format!(
        "<h3>{}</h3>\n<div class=\"scroll\" tabindex=\"0\"><table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{}\n</tbody></table></div>",
        escape(table.title()),
        rows.join("\n"),
    )
}

pub fn render(document: &Document) -> String {
    let (mut links, mut body) = (Vec::new(), Vec::new());
    for block in &document.blocks {
        body.push(match block {
            Block::Section(title) => {
                let (number, title) = (links.len() + 1, escape(title));
                links.push(format!("<a href=\"#section-{number}\">{title}</a>"));
                format!("<h2 id=\"section-{number}\">{title}</h2>")
            }
            Block::Paragraph(text) => format!("<p>{}</p>", escape(text)),
            Block::Points(points) => {
                let items = points.iter().map(|(lead, rest)| {
                    format!("<li><strong>{}</strong> {}</li>\n", escape(lead), escape(rest))
                });
                format!("<ul>\n{}</ul>", items.collect::<String>())
            }
            Block::Table(_, rows) => table(rows),
            Block::Plot(plot) => format!(
                "<figure>\n{}<figcaption>{}</figcaption></figure>",
                plot.svg,
                escape(&plot.caption)
            ),
        });
    }
    format!(
        "<!DOCTYPE html>\n{SIGNATURE}\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title}</title>\n\
         <style>\n{style}</style>\n</head>\n<body>\n<h1>{title}</h1>\n<nav>{links}</nav>\n<main>\n{body}\n</main>\n</body>\n</html>\n",
        title = escape(&document.title),
        style = include_str!("style.css"),
        links = links.join("\n"),
        body = body.join("\n"),
    )
}
