//! Table 9.1 beside today's.

use anyhow::Result;
use rantree_lab::records::study::RankingRow;
use rantree_lab::records::{Cell, Mark, Phase, Table};
use rantree_lab::timing::Ranking;
use rantree_lab::{Algorithms, published};

use super::advice::Point;
use super::figures::distinct;
use super::thesis::titles;
use crate::document::Section;
use crate::results::Results;

pub const NUMBER: &str = "9.1";

const KEY: &str = "Ranks in brackets are the thesis's. Equal ranks are a tie: counts within 0.1%, \
    or times with no significant difference. ✗ marks a ranking in which some pair is in the \
    opposite order.";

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
        "The builders of johnsen and martin-orr, which the thesis calls a tie, are only close: their operations per node are {}, and {}.",
        at(4)?,
        at(10)?
    ))
}

fn rows(results: &Results) -> impl Iterator<Item = &RankingRow> {
    results.rankings.iter().chain(&results.time_rankings)
}

fn criteria(results: &Results, wanted: Change) -> Vec<&str> {
    rows(results).filter(|row| change(row) == Some(wanted)).map(|row| &*row.criterion).collect()
}

/// Whether the thesis's rankings still hold, for the first page.
pub fn verdict(results: &Results) -> Option<Point> {
    let [same, ties, order] =
        [Change::None, Change::Ties, Change::Order].map(|change| criteria(results, change));
    let held = same.len() + ties.len();
    let compared = Some(held + order.len()).filter(|&compared| compared > 0)?;
    let mut rest = format!("{} are unchanged, and {} differ only in ties.", same.len(), ties.len());
    if !order.is_empty() {
        rest += &format!(" The order has changed for {}.", order.join(", and for "));
    }
    Some((format!("Of {compared} rankings in the thesis, {held} hold today."), rest))
}

/// One more than the number of generators that are better.
fn rank(ranking: &Ranking, name: &str) -> Option<String> {
    let at = ranking.0.iter().position(|tie| tie.contains(&name))?;
    Some((1 + ranking.0[..at].concat().len()).to_string())
}

pub fn write(results: &Results, section: &mut Section) -> Result<()> {
    let ranked = rows(results).flat_map(|row| Ranking::from_cell(&row.best_to_worst).0.concat());
    let names = distinct(Algorithms::the_six().map(|a| a.name() as &str).chain(ranked));
    let line = |row: &RankingRow| {
        let (ours, theirs) =
            (Ranking::from_cell(&row.best_to_worst), published(row).unwrap_or_default());
        let mark = (change(row) == Some(Change::Order)).then_some(Mark::Disagrees);
        let ranks = names.iter().map(|name| {
            Cell::number(rank(&ours, name).unwrap_or_default()).beside(rank(&theirs, name))
        });
        [Cell::text(&row.criterion).marked(mark)].into_iter().chain(ranks).collect()
    };
    let table = Table::with_header(["criterion"].iter().chain(&names))
        .with_rows(rows(results).map(line))
        .with_note(KEY);
    let note = |own: String| {
        let rows = rows(results).filter(|row| basis(row) == own);
        format!("For {}: {own}.", Vec::from_iter(rows.map(|row| &*row.criterion)).join(", "))
    };
    // Some criteria name their size themselves.
    let bases =
        distinct(rows(results).filter(|row| !row.criterion.contains(&basis(row))).map(basis));
    titles::add(section, NUMBER, bases.into_iter().map(note).fold(table, Table::with_note));

    if let ties @ [_, ..] = &criteria(results, Change::Ties)[..] {
        section.paragraph(format!("Only the ties have changed for: {}.", ties.join("; ")));
    }
    builders(results).into_iter().for_each(|text| section.paragraph(text));
    Ok(())
}
