//! What the thesis left open or got wrong. What it printed is quoted; what we found is computed.

use anyhow::Result;
use rantree::generators::{AtkinsonSack, Korsh};
use rantree_lab::Weights;
use rantree_lab::published::{self, summary_size};
use rantree_lab::records::study::{ComparisonRow, Group, TotalsRow};
use rantree_lab::records::{Cell, OpsRow, Phase, grouped, significant};

use super::access;
use super::figures::sorted;
use crate::document::Section;
use crate::results::Results;

/// Where in the thesis, what it prints, and what we found.
type Item = Option<[String; 3]>;

fn item(location: &str, printed: &str, found: String) -> Item {
    Some([location.to_owned(), printed.to_owned(), found])
}

pub fn write(results: &Results, section: &mut Section) -> Result<()> {
    let errata = results.comparison.iter().filter(|row| row.erratum);
    let tables = sorted(errata.clone().map(|row| &row.table));
    let misprints = tables
        .into_iter()
        .map(|table| misprints(table, errata.clone().filter(|row| &row.table == table).collect()));
    let others = [random_weight, arithmetic, loop_control, johnsen, limits, overflow, scattering];
    let items = misprints.chain(others.map(|item| item(results)));
    let rows = items.flatten().map(|cells| cells.map(Cell::text).into());
    section.table("Errata and open questions", ["where", "printed", "found"], rows);
    Ok(())
}

fn misprints(table: &str, rows: Vec<&ComparisonRow>) -> Item {
    let describe = |row: &&ComparisonRow| match row.group {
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
    let (printed, found): (Vec<String>, Vec<String>) = rows.iter().map(describe).unzip();
    item(&format!("Table {table}"), &printed.join("; "), found.join("; "))
}

/// An algorithm's generate phase, by ascending size.
fn generating<'a>(results: &'a Results, algorithm: &str) -> Vec<&'a OpsRow> {
    let rows = results
        .operations
        .iter()
        .filter(|row| row.algorithm == algorithm && row.phase == Phase::Generate);
    let mut rows = Vec::from_iter(rows);
    rows.sort_by_key(|row| row.n);
    rows
}

/// Solves one published total for the weight of a random number, given our counts.
fn random_weight(results: &Results) -> Item {
    let (_, used) = Weights::THESIS.entries().find(|&(name, _)| name == "ran")?;
    let counts = generating(results, "remy").pop()?;
    let total = published::WEIGHTED.find(&counts.algorithm, counts.n)?;
    let implied = used + (total.number("generate") - counts.weighted.0) / counts.ran.0;
    let printed = published::WEIGHTS.having(&[("operation", "ran")])?.text("weight");
    let found = format!(
        "Table 8.22 prints {printed}, and the tables use that: with our counts, Table {} comes out with a weight of {implied:.1}",
        total.text("table")
    );
    item("§8.8", "a random number weighs 30", found)
}

fn arithmetic(results: &Results) -> Item {
    let n = summary_size("johnsen");
    let ours = generating(results, "johnsen").into_iter().find(|row| row.n == n)?;
    let printed = published::SUMMARY_OPERATIONS.find("johnsen", n)?;
    let found = format!(
        "its Table 8.29 adds up to {:.1}, and our counts to {:.1}",
        ["add", "mul", "div"].map(|kind| printed.number(kind)).iter().sum::<f64>(),
        ours.add.0 + ours.mul.0 + ours.div.0
    );
    item("§8.8", "Johnsen has 36 arithmetic operations", found)
}

fn loop_control(results: &Results) -> Item {
    let tables: [(_, Vec<&TotalsRow>); 2] = [
        ("8.31", results.totals.iter().collect()),
        ("8.32", results.weighted.iter().map(|(row, _)| row).collect()),
    ];
    let swaps = |figures: fn(&TotalsRow) -> [f64; 2]| {
        let mut swaps = Vec::new();
        for (table, rows) in &tables {
            let rows = rows.iter().filter(|row| row.n == summary_size(&row.algorithm));
            for (a, b) in rows.clone().flat_map(|a| rows.clone().map(move |b| (a, b))) {
                if figures(a)[0] < figures(b)[0] && figures(a)[1] > figures(b)[1] {
                    swaps.push(format!("{} and {} in Table {table}", a.algorithm, b.algorithm));
                }
            }
        }
        if swaps.is_empty() {
            "changes no ranking".to_owned()
        } else {
            format!("swaps {}", swaps.join(", and "))
        }
    };
    tables.iter().all(|(_, rows)| !rows.is_empty()).then_some(())?;
    let found = format!(
        "in the generate phase it {}; in the grand totals it {}",
        swaps(|row| [row.generate.0, row.generate_unrolled.0]),
        swaps(|row| [row.total.0, row.total_unrolled.0])
    );
    item("§9", "leaving out loop control changes no ranking", found)
}

fn johnsen(results: &Results) -> Item {
    let [.., small, large] = generating(results, "johnsen")[..] else { return None };
    let power = (large.total.0 / small.total.0).ln() / (large.n as f64 / small.n as f64).ln();
    let found = format!(
        "true of the method there, which stops summing early. The appendix's program sums every slot: {:.0} operations per node at n = {} \
         and {:.0} at n = {}, a growth like n to the power {power:.2}. §8.6 itself says that its Johnsen figures are not limits, and §5.7 \
         credits Mäkinen (1999) with a linear method on small numbers",
        small.total.0,
        grouped(small.n),
        large.total.0,
        grouped(large.n),
    );
    item("§5.7, §7", "given its table, Johnsen's method is linear", found)
}

fn limits(results: &Results) -> Item {
    let measured = |algorithm| {
        let row = generating(results, algorithm).pop()?;
        Some(format!("{:.2} ± {:.2}", row.total.0, row.sd.0 / (row.trees as f64).sqrt()))
    };
    let found = format!(
        "exactly {} and {} operations per node, from the prices; at the largest size we count {} and {} (± one standard error)",
        AtkinsonSack::operations_in_the_limit(),
        Korsh::operations_in_the_limit(),
        measured("atkinson-sack")?,
        measured("korsh")?
    );
    item(
        "§8.6, §9",
        "the limits of the costs of Atkinson–Sack and Korsh are found only approximately",
        found,
    )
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
        "{}at n = {} its products reach {share:.2} times 2³¹. Ours are in floating point, and it runs at n = {}, with {:.1} operations per node",
        if share > 1.0 { "the thesis is right: " } else { "" },
        grouped(largest.n),
        grouped(counted.n),
        counted.total.0,
    );
    item(
        "§8.8",
        "Martin–Orr divides by zero from about n = 950,000, since its numbers grow too large",
        found,
    )
}

fn scattering(results: &Results) -> Item {
    results.operations.first()?;
    let found = match &access::traffic(results)[..] {
        [worst, next, ..] => format!(
            "{} misses the last-level cache most: {} times per node at n = {}, and {}, the next, {} times",
            worst.name,
            significant(worst.ll_misses, 2),
            grouped(worst.n),
            next.name,
            significant(next.ll_misses, 2)
        ),
        _ => "`rantree profile` counts the cache misses that answer it".to_owned(),
    };
    item(
        "§9",
        "left open: an array access costs the same whether sequential or scattered, which probably favours Rémy most",
        found,
    )
}
