//! Table 9.1 beside today's.

use anyhow::Result;
use rantree_lab::published;
use rantree_lab::records::study::RankingRow;
use rantree_lab::records::{Cell, Mark, Phase};
use rantree_lab::timing::Ranking;

use crate::document::Document;
use crate::results::Results;

pub const NUMBER: &str = "9.1";

pub const KEY: &str = "= means a tie: counts within 0.1%, or times with no significant difference. \
    ✗ marks a ranking in which some pair is in the opposite order.";

/// How one of our rankings compares with the thesis's.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    None,
    Ties,
    Order,
}

fn published(row: &RankingRow) -> Option<Ranking<'static>> {
    let printed = published::RANKINGS.having(&[("criterion", &row.criterion)])?;
    Some(Ranking::from_cell(printed.text("best_to_worst")))
}

fn change(row: &RankingRow) -> Option<Change> {
    let (ours, theirs) =
        (Ranking::from_cell(&row.best_to_worst), row.consistent.and(published(row))?);
    Some(match () {
        () if ours.contradicts(&theirs) => Change::Order,
        () if ours.ties_differ(&theirs) => Change::Ties,
        () => Change::None,
    })
}

/// The sizes and random numbers behind a ranking. The first release did not record them.
fn basis(row: &RankingRow) -> String {
    let basis = row.basis.as_deref().unwrap_or(match row.criterion.as_str() {
        "cpu time in memory" => {
            "n = 100,000 and the run's random numbers, not as the thesis took it"
        }
        "cpu time paging" => "n = 1,000,000 and the run's random numbers",
        "size of numbers" => "growth from n = 100",
        criterion if criterion.contains(" at n") => "",
        _ => "n = 100,000; johnsen at 10",
    });
    // The CSV cell keeps its released wording.
    basis.replace("to part any", "for intervals")
}

/// The two builders that the thesis calls a tie, at the sizes at which it ran both.
fn builders(results: &Results) -> Option<String> {
    let at = |n: u64| {
        let total = |name: &str| {
            let row = results
                .operations
                .iter()
                .find(|row| (&*row.algorithm, row.n, row.phase) == (name, n, Phase::Build));
            row.map(|row| row.total.0)
        };
        Some(format!("{:.1} and {:.1} at n = {n}", total("johnsen")?, total("martin-orr")?))
    };
    Some(format!(
        " The builders of johnsen and martin-orr, which the thesis calls a tie, are only close: their operations per node are {}, and {}.",
        at(4)?,
        at(10)?
    ))
}

pub fn write(results: &Results, document: &mut Document) -> Result<()> {
    let rankings = results.rankings.iter().chain(&results.time_rankings);
    let with = |wanted| {
        let rows = rankings.clone().filter(|row| change(row) == Some(wanted));
        Vec::from_iter(rows.map(|row| row.criterion.as_str()))
    };
    let [same, ties, order] = [Change::None, Change::Ties, Change::Order].map(with);
    if let compared @ 1.. = same.len() + ties.len() + order.len() {
        let listed = |what, names: &[&str]| match names.len() {
            0 => String::new(),
            count => format!(" In {count} {what}: {}.", names.join("; ")),
        };
        document.paragraph(format!(
            "Of {compared} rankings in the thesis, {} are the same today.{}{}{}",
            same.len(),
            listed("the order holds, but the ties changed", &ties),
            listed("the order changed", &order),
            builders(results).unwrap_or_default(),
        ));
        document.paragraph(KEY);
    }
    let rows = rankings.map(|row| {
        let (outcome, mark) = match change(row) {
            Some(Change::None) => ("the same", None),
            Some(Change::Ties) => ("ties changed", None),
            Some(Change::Order) => ("order changed", Some(Mark::Disagrees)),
            None => ("", None),
        };
        vec![
            Cell::text(&row.criterion),
            Cell::text(published(row).unwrap_or_default()),
            Cell::text(Ranking::from_cell(&row.best_to_worst)),
            Cell::text(outcome).marked(mark),
            Cell::text(basis(row)),
        ]
    });
    let header = ["criterion", "in 2000", "today", "outcome", "taken at"];
    document.numbered_table(Some(NUMBER), "best to worst", header, rows);
    Ok(())
}
