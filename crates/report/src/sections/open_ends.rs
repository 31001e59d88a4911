//! What the thesis left open or got wrong. What it printed is quoted; what we found is computed.

use anyhow::Result;

use super::figures::{distinct, significant};
use crate::document::Document;
use crate::results::Results;
use rantree_lab::records::grouped;
use rantree_lab::records::study::{ComparisonRow, Group};
use rantree_lab::records::{OpsRow, Phase};

/// Where in the thesis, what it says, and what we found.
type Item = Option<[String; 3]>;

pub fn write(results: &Results, document: &mut Document) -> Result<()> {
    let errata = results.comparison.iter().filter(|row| row.erratum);
    let tables = distinct(errata.clone().map(|row| &row.table));
    let slips = tables
        .into_iter()
        .map(|table| slips(table, errata.clone().filter(|row| &row.table == table).collect()));
    let items = slips.chain([random_weight, johnsen, limits, overflow].map(|item| item(results)));
    let point = |[place, printed, found]: [String; 3]| {
        (format!("{place}."), format!("The thesis: {printed}. We find: {found}."))
    };
    document.points(items.flatten().map(point));
    Ok(())
}

fn slips(table: &str, rows: Vec<&ComparisonRow>) -> Item {
    let spelt = |row: &&ComparisonRow| match row.group {
        Group::Catalan => (format!("C({}) = {}", row.n, row.published.0), row.ours.0.to_string()),
        Group::Quantiles => (
            format!("{} as the {} quantile at n = {}", row.published.0, row.quantity, row.n),
            significant(row.ours.0, 4),
        ),
        _ => (
            format!(
                "a deviation of {:.2} for {} at n = {}",
                row.published.0,
                row.algorithm,
                grouped(row.n)
            ),
            format!("{:.3}", row.ours.0),
        ),
    };
    let (printed, found): (Vec<String>, Vec<String>) = rows.iter().map(spelt).unzip();
    Some([format!("Table {table}"), printed.join("; "), found.join("; ")])
}

/// An algorithm's generate phase, by ascending size.
fn generating<'a>(results: &'a Results, algorithm: &str) -> Vec<&'a OpsRow> {
    let mut rows: Vec<_> = results
        .operations
        .iter()
        .filter(|row| row.algorithm == algorithm && row.phase == Phase::Generate)
        .collect();
    rows.sort_by_key(|row| row.n);
    rows
}

/// Solves one published total for the weight of a random number, given our counts.
fn random_weight(results: &Results) -> Item {
    let used = results.weights.iter().find(|row| row.operation == "ran")?.weight.0;
    let counts = generating(results, "remy").pop()?;
    let is_total = |row: &&ComparisonRow| {
        (row.group, &row.algorithm, row.n, row.quantity.as_str())
            == (Group::Weighted, &counts.algorithm, counts.n, "generate")
    };
    let total = results.comparison.iter().find(is_total)?;
    let implied = used + (total.published.0 - total.ours.0) / counts.ran.0;
    Some([
        "§8.8".into(),
        "a random number weighs 30".into(),
        format!(
            "with our counts, its Table {} comes out with a weight of {implied:.1}",
            total.table
        ),
    ])
}

fn johnsen(results: &Results) -> Item {
    let [.., small, large] = generating(results, "johnsen")[..] else { return None };
    let power = (large.total.0 / small.total.0).ln() / (large.n as f64 / small.n as f64).ln();
    let found = format!(
        "{:.0} operations per node at n = {} and {:.0} at n = {}: the cost of a node grows like n to the power {power:.2}",
        small.total.0,
        grouped(small.n),
        large.total.0,
        grouped(large.n),
    );
    Some(["§7, §8.6".into(), "Johnsen's generate phase is linear".into(), found])
}

fn limits(results: &Results) -> Item {
    // The largest size is nearest the limit, but has the fewest trees; so give the last three.
    let approach = |algorithm| {
        let rows = generating(results, algorithm);
        let mean = |row: &&OpsRow| {
            format!(
                "{:.2} ± {:.2} at n = {}",
                row.total.0,
                row.sd.0 / (row.trees as f64).sqrt(),
                grouped(row.n)
            )
        };
        let means: Vec<String> = rows.rchunks(3).next()?.iter().map(mean).collect();
        Some(format!("{algorithm} {}", means.join(", ")))
    };
    let found = format!(
        "operations per node, with a standard error: {}; {}",
        approach("atkinson-sack")?,
        approach("korsh")?
    );
    Some([
        "§8.6".into(),
        "the limits of the costs of Atkinson–Sack and Korsh stay open".into(),
        found,
    ])
}

fn overflow(results: &Results) -> Item {
    let largest = results
        .number_sizes
        .iter()
        .filter(|row| row.algorithm == "martin-orr")
        .max_by_key(|row| row.n)?;
    let counted = generating(results, "martin-orr").pop()?;
    let share = (largest.largest_log2.0 - 31.0).exp2();
    let found = format!(
        "at n = {} its products reach {share:.2} times the largest signed 32-bit integer{}; in floating point it runs at n = {}, with {:.1} operations per node",
        grouped(largest.n),
        if share > 1.0 { ", so they would overflow" } else { "" },
        grouped(counted.n),
        counted.total.0,
    );
    Some(["§8.8".into(), "Martin–Orr divides by zero from about n = 950,000".into(), found])
}
