//! Table 9.1 beside today's, and how well the cost model predicts time.

use anyhow::Result;

use super::figures::{PerNode, significant};
use crate::document::{Cell, Document, Mark};
use crate::plots;
use crate::results::Results;
use rantree_lab::records::Phase;
use rantree_lab::records::grouped;

const GENERATE: &[Phase] = &[Phase::Generate];

pub fn write(results: &Results, document: &mut Document) -> Result<()> {
    let rankings = results.rankings.iter().chain(&results.time_rankings);
    let compared = rankings.clone().filter(|row| row.consistent.is_some()).count();
    if compared > 0 {
        let changed: Vec<&str> = rankings
            .clone()
            .filter(|row| row.consistent == Some(false))
            .map(|row| row.criterion.as_str())
            .collect();
        let others = if changed.is_empty() {
            String::new()
        } else {
            format!(" Changed, and marked ✗: {}.", changed.join("; "))
        };
        document.paragraph(format!(
            "Of the thesis's {compared} rankings, {} hold today.{others} As there, they take n = 100,000 but Johnsen at n = 10, \
             and the ranking with paging takes n = 1,000,000.",
            compared - changed.len(),
        ));
    }
    let spelt = |ranking: &str| Cell::text(ranking.replace(' ', ", ").replace('=', " = "));
    let rows = rankings.map(|row| {
        let mark = (row.consistent == Some(false)).then_some(Mark::Disagrees);
        vec![
            Cell::text(&row.criterion).marked(mark),
            spelt(&row.published),
            spelt(&row.best_to_worst),
        ]
    });
    document.table("Table 9.1: best to worst", ["criterion", "in 2000", "today"], rows);
    prediction(results, document)
}

/// Of all pairs of algorithms, how many the cheaper one wins, and how many there are.
fn pairs_in_order(points: &[(f64, f64)]) -> (usize, usize) {
    let pairs = points
        .iter()
        .enumerate()
        .flat_map(|(at, a)| points[..at].iter().map(move |b| (a.0 - b.0) * (a.1 - b.1)));
    (pairs.clone().filter(|&product| product > 0.0).count(), pairs.count())
}

fn prediction(results: &Results, document: &mut Document) -> Result<()> {
    let (costs, times) = (
        PerNode::costs(&results.costs(), |row| row.weighted.0),
        PerNode::times(&results.timings()),
    );
    let today = |name, n| {
        costs.get(name, n, GENERATE).zip(times.get(name, n, GENERATE)).filter(|point| point.0 > 0.0)
    };
    let then = |name, n| {
        let (_, published) = results
            .times
            .iter()
            .find(|(row, _)| row.algorithm == name && row.n == n && row.phase == Phase::Generate)?;
        Some((costs.get(name, n, GENERATE)?, published.published_microseconds_per_node?.0))
    };
    let (mut rows, mut totals) = (Vec::new(), [(0, 0); 2]);
    for n in costs.sizes() {
        let points = |source: &dyn Fn(_, u64) -> Option<(f64, f64)>| -> Vec<_> {
            costs.algorithms.iter().filter_map(|&name| source(name, n)).collect()
        };
        let (ours, theirs) = (points(&today), points(&then));
        if ours.len() < 2 {
            continue;
        }
        let scores = [pairs_in_order(&ours), pairs_in_order(&theirs)];
        totals = [0, 1].map(|at| (totals[at].0 + scores[at].0, totals[at].1 + scores[at].1));
        let [now, vax] = scores.map(|(right, all)| {
            if all > 0 { Cell::number(format!("{right} of {all}")) } else { Cell::default() }
        });
        let (low, high) = ours
            .iter()
            .map(|(cost, time)| time / cost)
            .fold((f64::MAX, 0.0_f64), |(low, high), rate| (low.min(rate), high.max(rate)));
        rows.push(vec![
            Cell::count(n),
            now,
            vax,
            Cell::number(format!("{} to {}", significant(low, 2), significant(high, 2))),
        ]);
    }
    let [(right, all @ 1..), vax] = totals else { return Ok(()) };
    let percent = |right: usize, all: usize| 100.0 * right as f64 / all as f64;
    let quality = match percent(right, all) {
        80.0.. => "well",
        60.0.. => "only roughly",
        _ => "poorly",
    };
    let vax = if vax.1 > 0 {
        format!(" On the thesis's VAX it was {:.0}%.", percent(vax.0, vax.1))
    } else {
        String::new()
    };
    document.paragraph(format!(
        "The weighted cost predicts time on this processor {quality}: in {:.0}% of the {all} pairs of generators below, the cheaper one \
         generates faster, where a coin would get 50%.{vax}",
        percent(right, all),
    ));
    if let Some(n) = costs.common_size() {
        let series: Vec<_> =
            costs.algorithms.iter().map(|&name| (name, Vec::from_iter(today(name, n)))).collect();
        let svg = plots::log_log(&series, "weighted operations per node", "nanoseconds per node")?;
        document.plot("cost-and-time.svg", format!("Time against cost in the generate phase at n = {}. A perfect model would give a rising line.", grouped(n)), svg);
    }
    document.table(
        "Pairs that the weighted cost puts in the order of their times",
        ["n", "today", "on the VAX", "ns per weighted operation today"],
        rows,
    );
    Ok(())
}
