//! The sections that are mostly plots: cost, time and uniformity.

use anyhow::Result;
use rantree::Op;
use rantree_lab::records::study::Series;
use rantree_lab::records::{BenchRow, Cell, Phase, grouped};
use rantree_lab::timing::Ranking;

use super::figures::{GENERATE, PerNode, distinct, labelled_costs, with_other_weights};
use crate::document::Document;
use crate::labels::{Labelled, labelled};
use crate::plots;
use crate::results::Results;

const SIZE: &str = "nodes in a tree, n";

/// The twelve kinds of operation, in few enough groups for distinct colours.
const KINDS: [(&str, &[Op]); 6] = [
    ("loads, stores", &[Op::Loa, Op::Sto]),
    ("comparisons", &[Op::Cmp]),
    ("arithmetic", &[Op::Add, Op::Mul, Op::Div]),
    ("array, pointer", &[Op::Arr, Op::Ptr]),
    ("calls, other", &[Op::Fun, Op::Rfun, Op::Oth]),
    ("random numbers", &[Op::Ran]),
];

/// Bars can be compared while the longest is at most this many times the shortest.
const COMPARABLE: f64 = 4.0;

pub fn cost(results: &Results, document: &mut Document) -> Result<()> {
    let rows = labelled_costs(results);
    let svg = plots::log_log(
        &PerNode::weighted(&rows).series(&Phase::BOTH),
        SIZE,
        "weighted operations per node",
    )?;
    let others = with_other_weights(results).into_iter();
    let others = others.map(|file| format!(" The weights of {file} are not the thesis's."));
    let caption = "Cost per node against n: both phases, weighted, without allocation.";
    document.plot("cost.svg", caption.to_owned() + &String::from_iter(others), svg);

    let totals = PerNode::new(&rows, |row| Some(row.total.0));
    let is_comparable = |&n: &u64| {
        let ranked = totals.ranked(n, &Phase::BOTH);
        ranked
            .first()
            .zip(ranked.last())
            .is_some_and(|(least, most)| most.1 <= COMPARABLE * least.1)
    };
    let sizes = totals.common_sizes();
    let Some(n) = sizes.iter().copied().rfind(is_comparable).or(sizes.first().copied()) else {
        return Ok(());
    };
    let parts = KINDS.map(|(_, ops)| {
        PerNode::new(&rows, |row| Some(ops.iter().map(|&op| row.by_kind()[op as usize]).sum()))
    });
    let bar = |(name, _)| {
        (name, parts.iter().filter_map(|part| part.get(name, n, &Phase::BOTH)).collect())
    };
    let bars = Vec::from_iter(totals.ranked(n, &Phase::BOTH).into_iter().map(bar));
    let svg = plots::stacked(&KINDS.map(|kind| kind.0), &bars, "operations per node")?;
    let caption =
        format!("Cost by kind of operation at n = {}: both phases, not weighted.", grouped(n));
    document.plot("cost-by-kind.svg", caption, svg);
    Ok(())
}

pub fn time(results: &Results, document: &mut Document) -> Result<()> {
    let rows = labelled(&results.timings());
    let times = PerNode::times(&rows);
    let plots: [(_, &[Phase], _); 2] = [
        (
            "time.svg",
            GENERATE,
            "Time to generate a codeword. The line \"floor\", where shown, is the time to draw 2n random bits.",
        ),
        (
            "time-with-build.svg",
            &Phase::BOTH,
            "Time to generate a codeword and build its linked tree.",
        ),
    ];
    for (file, phases, caption) in plots {
        document.plot(
            file,
            caption,
            plots::log_log(&times.series(phases), SIZE, "nanoseconds per node")?,
        );
    }
    times.tabulate(document, "Nanoseconds per node for a codeword", GENERATE, 3, None);
    times.tabulate(document, "Nanoseconds per node for a linked tree", &Phase::BOTH, 3, None);
    times.tabulate(
        document,
        "Nanoseconds per node for text through a pipe",
        &[Phase::Text],
        3,
        None,
    );
    rankings(&rows, &times, document);
    Ok(())
}

/// The ranking of every comparison that has intervals.
fn rankings(rows: &[Labelled<BenchRow>], times: &PerNode, document: &mut Document) {
    let products: [(_, _, fn(&BenchRow) -> _); 3] = [
        ("codeword", Phase::Generate, |row| row.place),
        ("linked tree", Phase::Generate, |row| row.place_with_build),
        ("text", Phase::Text, |row| row.place),
    ];
    let mut lines = Vec::new();
    for file in distinct(rows.iter().map(|entry| entry.file)) {
        for ((product, phase, rank), n) in
            products.iter().flat_map(|product| times.sizes().into_iter().map(move |n| (product, n)))
        {
            let compared = rows.iter().filter(|e| {
                (e.file, e.row.n, e.row.phase) == (file, n, *phase) && e.row.ratio_low.is_some()
            });
            let ranked = Vec::from_iter(
                compared.filter_map(|entry| Some((&*entry.label, rank(entry.row)?))),
            );
            if ranked.len() > 1 {
                lines.push(vec![
                    Cell::text(product),
                    Cell::count(n),
                    Cell::text(Ranking::of(ranked)),
                ]);
            }
        }
    }
    let caption = "Rankings, from interleaved rounds; = means no significant difference";
    document.table(caption, ["for a", "n", "fastest first"], lines);
}

pub fn uniformity(results: &Results, document: &mut Document) -> Result<()> {
    let own = labelled(&results.own_tests());
    let study = results.chi_square.iter().chain(&results.control);
    let mut values: Vec<(&str, f64, bool)> = study
        .map(|row| (row.algorithm.as_str(), row.cdf.0, row.series != Series::Second))
        .collect();
    let mut caption = "The cdf values of the χ² tests. Those of a uniform generator scatter evenly, and those of a biased one pile up at 1.".to_owned();
    if values.is_empty() {
        let tests = own.iter().filter(|test| test.row.df.is_some());
        values.extend(tests.filter_map(|test| Some((test.label.as_str(), test.row.cdf?.0, true))));
    } else {
        caption += " Hollow dots are the second series.";
    }
    let of = |name| {
        (
            name,
            values.iter().filter(|value| value.0 == name).map(|value| (value.1, value.2)).collect(),
        )
    };
    let series: Vec<_> = distinct(values.iter().map(|value| value.0)).into_iter().map(of).collect();
    document.plot("chi-square.svg", caption, plots::strips(&series, "cdf of the statistic")?);

    let of = |name| {
        let rows = results.frequencies.iter().filter(|row| row.algorithm == name);
        (name, Vec::from_iter(rows.map(|row| row.observed as f64)))
    };
    let series: Vec<_> = ["remy", "alonso-schott"]
        .into_iter()
        .map(of)
        .filter(|(_, counts)| !counts.is_empty())
        .collect();
    if let Some(row) = results.frequencies.first() {
        let caption = format!(
            "How often each tree of {} nodes was observed in {} trees, from Rémy's algorithm and from a textbook's biased version of it.",
            row.n,
            grouped(row.trees)
        );
        document.plot(
            "rank-frequencies.svg",
            caption,
            plots::bars(&series, row.expected.0, "Knott rank", "trees")?,
        );
    }
    Ok(())
}
