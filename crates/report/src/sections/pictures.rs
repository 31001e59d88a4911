//! The sections that are mostly plots: cost, time and uniformity.

use anyhow::Result;
use rantree::Op;

use super::figures::{PerNode, distinct, significant};
use crate::document::{Cell, Document};
use crate::plots;
use crate::results::Results;
use rantree_lab::records::Phase;
use rantree_lab::records::grouped;
use rantree_lab::records::study::Series;

const SIZE: &str = "nodes in a tree, n";

pub fn cost(results: &Results, document: &mut Document) -> Result<()> {
    let rows = results.costs();
    let weighted = PerNode::costs(&rows, |row| row.weighted.0);
    let Some(n) = weighted.common_size() else { return Ok(()) };
    let svg = plots::log_log(&weighted.series(&Phase::BOTH), SIZE, "weighted operations per node")?;
    document.plot(
        "cost.svg",
        "Cost per node against n: both phases, weighted, without allocation.",
        svg,
    );

    let by_kind =
        Op::ALL.map(|op| (op.name(), PerNode::costs(&rows, |row| row.by_kind()[op as usize])));
    let count = |kind: &PerNode, name| kind.get(name, n, &Phase::BOTH).unwrap_or(0.0);
    let used: Vec<_> = by_kind
        .iter()
        .filter(|(_, kind)| weighted.algorithms.iter().any(|name| count(kind, name) > 0.0))
        .collect();
    let series: Vec<_> = weighted
        .algorithms
        .iter()
        .map(|&name| (name, used.iter().map(|(_, kind)| count(kind, name)).collect()))
        .collect();
    let svg = plots::dots(
        &used.iter().map(|(name, _)| *name).collect::<Vec<_>>(),
        &series,
        "operations per node",
    )?;
    let caption = format!(
        "Cost by kind of operation at n = {}, both phases: loads, stores, comparisons, arithmetic, array and pointer accesses, \
         recursive calls, random numbers and others. No dot means none.",
        grouped(n),
    );
    document.plot("cost-by-kind.svg", caption, svg);
    Ok(())
}

pub fn time(results: &Results, document: &mut Document) -> Result<()> {
    let times = PerNode::times(&results.timings());
    let plots: [(_, &[Phase], _); 2] = [
        (
            "time.svg",
            &[Phase::Generate],
            "Time to generate a codeword. The floor, where shown, only fills 2n random bits.",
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
    let sizes = times.sizes();
    let row = |&name: &&str| {
        let cell = |&n: &u64| {
            times
                .get(name, n, &Phase::BOTH)
                .map_or(Cell::default(), |time| Cell::number(significant(time, 3)))
        };
        let cells: Vec<Cell> = sizes.iter().map(cell).collect();
        cells.iter().any(|cell| cell.is_number).then(|| [vec![Cell::text(name)], cells].concat())
    };
    let header = ["algorithm".to_owned()]
        .into_iter()
        .chain(sizes.iter().map(|&n| format!("n = {}", grouped(n))));
    document.table(
        "Nanoseconds per node for a linked tree",
        header,
        times.algorithms.iter().filter_map(row),
    );
    Ok(())
}

pub fn uniformity(results: &Results, document: &mut Document) -> Result<()> {
    let study = results.chi_square.iter().chain(&results.control);
    let mut values: Vec<(&str, f64, bool)> = study
        .map(|row| (row.algorithm.as_str(), row.cdf.0, row.series != Series::Second))
        .collect();
    let mut caption = "The cdf values of the χ² tests. Those of a uniform generator scatter evenly, and those of a biased one pile up at 1.".to_owned();
    if values.is_empty() {
        let tests = results.own_tests().into_iter().filter(|row| row.df.is_some());
        values.extend(tests.filter_map(|row| Some((row.source.as_str(), row.cdf?.0, true))));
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
        (
            name,
            results
                .frequencies
                .iter()
                .filter(|row| row.algorithm == name)
                .map(|row| row.seen as f64)
                .collect::<Vec<_>>(),
        )
    };
    let series: Vec<_> = ["remy", "alonso-schott"]
        .into_iter()
        .map(of)
        .filter(|(_, counts)| !counts.is_empty())
        .collect();
    if let Some(row) = results.frequencies.first() {
        let caption = format!(
            "How often each tree of {} nodes came out of {}, by Rémy's algorithm and by the textbook's version of it.",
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
