//! Other projects' generators, each tested against its own distribution.

use anyhow::Result;
use rantree_lab::records::{Cell, Mark, PeerRow, Verdict, grouped};

use super::figures::distinct;
use crate::document::Section;
use crate::results::Results;

fn verdict(rows: &[&PeerRow]) -> Cell {
    let sizes = |verdict| {
        let sizes =
            rows.iter().filter(|row| row.verdict == Some(verdict)).map(|row| grouped(row.n));
        Some(Vec::from_iter(sizes).join(" and ")).filter(|sizes| !sizes.is_empty())
    };
    match (sizes(Verdict::Fail), sizes(Verdict::Pass)) {
        (Some(sizes), _) => Cell::text(format!("fails at n = {sizes}")).marked(Mark::Disagrees),
        (None, Some(sizes)) => Cell::text(format!("no bias found at n = {sizes}")),
        (None, None) => Cell::text("not tested"),
    }
}

pub fn write(results: &Results, section: &mut Section) -> Result<()> {
    let sources = results.peers();
    if !sources.is_empty() {
        section.paragraph(
            "Each is tested only against its own distribution, and one that has none is not tested. \
             The times are for delivering trees as text through a pipe, without start-up. \
             Most of these build rich Python objects on the way, and were not written for speed.",
        );
    }
    for source in sources {
        let sizes = distinct(source.rows.iter().map(|row| row.n));
        let line = |peer: &String| {
            let rows = Vec::from_iter(source.rows.iter().filter(|row| &row.peer == peer));
            let time = |n: &u64| {
                rows.iter()
                    .find(|row| row.n == *n)
                    .map(|row| Cell::significant(row.ns_per_node.0, 3))
            };
            let facts = [
                Cell::text(peer),
                Cell::text(&rows[0].version),
                Cell::text(&rows[0].law),
                verdict(&rows),
            ];
            facts.into_iter().chain(sizes.iter().map(|n| time(n).unwrap_or_default())).collect()
        };
        let header = ["generator", "from", "distribution", "result"].map(String::from);
        let header = header
            .into_iter()
            .chain(sizes.iter().map(|&n| format!("ns per node, n = {}", grouped(n))));
        let caption = format!("Verdicts and times, from {}", source.file.unwrap_or_default());
        section.table(
            caption,
            header,
            distinct(source.rows.iter().map(|row| &row.peer)).into_iter().map(line),
        );
    }
    Ok(())
}
