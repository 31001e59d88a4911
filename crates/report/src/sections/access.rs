//! The thesis's own open question: does it matter that an array access has one price, whether it is
//! sequential or scattered?

use anyhow::Result;
use rantree_lab::records::{Cell, Phase, grouped, significant};

use super::figures::{PerNode, labelled_costs};
use crate::document::Section;
use crate::labels::labelled;
use crate::results::Results;

/// With fewer last-level misses per node than this, all trees fit the cache, and say nothing about it.
const FEW_MISSES: f64 = 0.05;

/// One generator's memory traffic per node, over both phases.
pub struct Traffic {
    pub name: String,
    pub n: u64,
    /// As the cost model counts them, at the largest size counted.
    accesses: f64,
    l1_misses: f64,
    pub ll_misses: f64,
    /// The time per node divided by that at a size that fits the caches, with that size.
    slowdown: Option<(f64, u64)>,
}

/// The generators with both counts and prices, at the largest size profiled, most misses first.
pub fn traffic(results: &Results) -> Vec<Traffic> {
    let (costs, times, counts) =
        (labelled_costs(results), labelled(&results.timings()), labelled(&results.counts()));
    let (accesses, time) = (PerNode::new(&costs, |row| Some(row.arr.0)), PerNode::times(&times));
    let (l1, ll) = (
        PerNode::new(&counts, |row| Some(row.l1_misses?.0)),
        PerNode::new(&counts, |row| Some(row.ll_misses?.0)),
    );
    let Some(n) = ll.sizes().pop() else { return Vec::new() };
    let small = time.common_size().filter(|&small| small < n);
    let of = |&name: &&str| {
        let slowdown = |small| {
            Some((time.get(name, n, &Phase::BOTH)? / time.get(name, small, &Phase::BOTH)?, small))
        };
        Some(Traffic {
            name: name.to_owned(),
            n,
            accesses: accesses
                .sizes()
                .into_iter()
                .rev()
                .find_map(|n| accesses.get(name, n, &Phase::BOTH))
                .filter(|&count| count > 0.0)?,
            l1_misses: l1.get(name, n, &Phase::BOTH)?,
            ll_misses: ll.get(name, n, &Phase::BOTH)?,
            slowdown: small.and_then(slowdown),
        })
    };
    let mut all = Vec::from_iter(ll.algorithms.iter().filter_map(of));
    all.sort_by(|a, b| b.ll_misses.total_cmp(&a.ll_misses));
    all
}

pub fn write(results: &Results, section: &mut Section) -> Result<()> {
    let traffic = traffic(results);
    let [worst, .., best] = &traffic[..] else { return Ok(()) };
    if worst.ll_misses < FEW_MISSES {
        return Ok(());
    }
    let describe = |of: &Traffic| {
        let slowdown = of.slowdown.map(|(ratio, small)| {
            format!(", and a node takes {ratio:.1} times as long as at n = {}", grouped(small))
        });
        format!(
            "{} misses the last-level cache {} times per node{}",
            of.name,
            significant(of.ll_misses, 2),
            slowdown.unwrap_or_default()
        )
    };
    section.paragraph(format!(
        "The thesis gives every array access one price, and suspects that this favours Rémy's algorithm most (§9). {} At n = {}, {}. By contrast, {}.",
        if worst.name == "remy" { "It does.".to_owned() } else { format!("Here it favours {} most.", worst.name) },
        grouped(worst.n),
        describe(worst),
        describe(best),
    ));
    let rows = traffic.iter().map(|of| {
        let figures = [
            (of.accesses, 1),
            (of.l1_misses, 2),
            (of.ll_misses, 2),
            (100.0 * of.ll_misses / of.accesses, 1),
        ];
        let slowdown = of.slowdown.map(|(ratio, _)| Cell::fixed(ratio, 1)).unwrap_or_default();
        [Cell::text(&of.name)]
            .into_iter()
            .chain(figures.map(|(figure, decimals)| Cell::fixed(figure, decimals)))
            .chain([slowdown])
            .collect()
    });
    let small = worst
        .slowdown
        .map_or("a small size".to_owned(), |(_, small)| format!("n = {}", grouped(small)));
    let header = [
        "algorithm",
        "array accesses",
        "first-level misses",
        "last-level misses",
        "last-level misses in 100 accesses",
        &format!("time relative to {small}"),
    ];
    section.table(format!("Per node over both phases at n = {}", grouped(worst.n)), header, rows);
    Ok(())
}
