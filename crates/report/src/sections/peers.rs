//! Other projects' generators: whether they follow their distributions, and their times.

use anyhow::Result;
use rantree_lab::records::{Cell, Mark, PeerRow, Real, Table, Verdict, grouped};

use super::figures::{distinct, size_heading, sorted};
use crate::document::Section;
use crate::results::Results;

pub fn write(results: &Results, section: &mut Section) -> Result<()> {
    let sources = results.peers();
    if !sources.is_empty() {
        section.paragraph("The page docs/peers.md of rantree has the method and the commands.");
    }
    for source in sources {
        let rows_of = |peer| Vec::from_iter(source.rows.iter().filter(|row| &row.peer == peer));
        let names = distinct(source.rows.iter().map(|row| &row.peer));
        let peers = Vec::from_iter(names.into_iter().map(rows_of));
        let file = source.file.unwrap_or_default();
        section.add(None, verdicts(&peers).titled(format!("Distributions, from {file}")));
        let piped = times(&peers, |row| Some(row.ns_per_node), true)
            .titled(format!("Nanoseconds per node for text through a pipe, from {file}"))
            .with_note("Start-up is left out. Compare only generators that print the same format.");
        section.add(None, piped);
        let in_process = times(&peers, |row| row.in_process_ns_per_node, false)
            .titled(format!("Nanoseconds per node inside Python, from {file}"))
            .with_note("Each library makes its own kind of object, and no text.");
        section.add(None, in_process);
    }
    Ok(())
}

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

fn verdicts(peers: &[Vec<&PeerRow>]) -> Table {
    let line = |rows: &Vec<&PeerRow>| {
        let PeerRow { peer, version, law, basis, .. } = rows[0];
        let law = basis.as_ref().map_or(law.clone(), |basis| format!("{law} ({basis})"));
        vec![Cell::text(peer), Cell::text(law), verdict(rows), Cell::text(version)]
    };
    let table = Table::with_header(["generator", "tested against", "result", "from"])
        .with_rows(peers.iter().map(line));
    let rows = || peers.iter().flatten();
    let key = rows().any(|row| row.basis.is_some()).then_some(
        "A documented distribution is one that the generator's authors promise. \
         An observed one is not promised; it is only what the trees were found to fit.",
    );
    let confirmations =
        rows().filter_map(|row| Some(format!("{}: {}", row.peer, row.confirmation.as_ref()?)));
    key.map(String::from).into_iter().chain(distinct(confirmations)).fold(table, Table::with_note)
}

/// The generators that have this time, fastest first at the largest size.
fn times(peers: &[Vec<&PeerRow>], time: fn(&PeerRow) -> Option<Real>, is_text: bool) -> Table {
    let sizes = sorted(peers.iter().flatten().map(|row| row.n));
    let time_at = |rows: &[&PeerRow], n: &u64| Some(time(rows.iter().find(|row| row.n == *n)?)?.0);
    let last = |rows: &[&PeerRow]| sizes.iter().rev().find_map(|n| time_at(rows, n));
    let mut timed = Vec::from_iter(peers.iter().filter_map(|rows| Some((rows, last(rows)?))));
    timed.sort_by(|a, b| a.1.total_cmp(&b.1));
    let line = |(rows, _): (&Vec<&PeerRow>, f64)| {
        let times = sizes.iter().map(|n| time_at(rows, n).map(|time| Cell::significant(time, 3)));
        let largest = rows.iter().max_by_key(|row| row.n).unwrap_or(&rows[0]);
        let text = [
            largest.format.as_ref().map(Cell::text),
            largest.bytes_per_node.map(|bytes| Cell::fixed(bytes.0, 1)),
        ];
        let figures = times.chain(text).map(Option::unwrap_or_default);
        [Cell::text(&largest.peer)].into_iter().chain(figures).collect()
    };
    let has_text = is_text && peers.iter().flatten().any(|row| row.format.is_some());
    let text = ["format", "bytes per node"].map(String::from).into_iter().filter(|_| has_text);
    let header = ["generator".to_owned()].into_iter().chain(sizes.iter().map(size_heading));
    Table::with_header(header.chain(text)).with_rows(timed.into_iter().map(line))
}
