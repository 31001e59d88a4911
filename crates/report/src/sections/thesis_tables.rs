//! The tables of the thesis's chapter 8, ours beside the published.

use anyhow::Result;
use rantree::Op;

use super::figures::{distinct, significant};
use crate::document::{Block, Cell, Document, Mark};
use crate::results::Results;
use rantree_lab::records::study::TotalsRow;
use rantree_lab::records::study::{ChiSquareRow, Series};
use rantree_lab::records::study::{ComparisonRow, Group};
use rantree_lab::records::{OpsRow, Phase, Real, Verdict};

pub fn write(results: &Results, document: &mut Document) -> Result<()> {
    let start = document.blocks.len();
    for tables in [quantiles, chi_square, operations, totals, summaries, footprints, times] {
        tables(results, document);
    }
    if document.blocks.len() > start {
        let key = "The published figure stands in brackets. A count agrees if it is within 0.005 and four standard errors of the difference; \
                   ✗ marks one that is not, and † a known slip in print. Rows with no brackets go beyond the thesis. \
                   Timings and sampled χ² values are shown, but not judged.";
        document.blocks.insert(start, Block::Paragraph(key.to_owned()));
    }
    Ok(())
}

/// The compared figures of one published table.
struct Compared<'a>(Vec<&'a ComparisonRow>);

impl<'a> Compared<'a> {
    fn new(results: &'a Results, group: Group, algorithm: &str, phase: Option<Phase>) -> Self {
        Self(
            results
                .comparison
                .iter()
                .filter(|row| {
                    row.group == group && row.algorithm == algorithm && row.phase == phase
                })
                .collect(),
        )
    }

    fn caption(&self, title: String) -> String {
        self.0.first().map_or(title.clone(), |row| format!("Table {}: {title}", row.table))
    }

    fn spelt(&self, n: u64, quantity: &str, ours: f64, spell: impl Fn(f64) -> String) -> Cell {
        let row = self.0.iter().find(|row| row.n == n && row.quantity == quantity);
        let mark = row.and_then(|row| {
            if row.erratum { Some(Mark::Erratum) } else { (!row.agrees).then_some(Mark::Disagrees) }
        });
        Cell::number(spell(ours)).beside(row.map(|row| spell(row.published.0))).marked(mark)
    }

    fn cell(&self, n: u64, quantity: &str, ours: f64) -> Cell {
        self.spelt(n, quantity, ours, |number| format!("{number:.2}"))
    }
}

/// A table with a row for each size and a column for each key.
fn by_size<R>(
    document: &mut Document,
    caption: &str,
    rows: &[&R],
    place: impl Fn(&R) -> (u64, String),
    cell: impl Fn(&R) -> Cell,
) {
    let keys = distinct(rows.iter().map(|row| place(row).1));
    let mut sizes = distinct(rows.iter().map(|row| place(row).0));
    sizes.sort_unstable();
    let line = |&n: &u64| {
        let cell = |key: &String| {
            rows.iter()
                .find(|row| place(row) == (n, key.clone()))
                .map_or(Cell::default(), |row| cell(row))
        };
        [Cell::count(n)].into_iter().chain(keys.iter().map(cell)).collect()
    };
    document.table(
        caption,
        ["n"].into_iter().chain(keys.iter().map(String::as_str)),
        sizes.iter().map(line),
    );
}

fn quantiles(results: &Results, document: &mut Document) {
    let compared = Compared::new(results, Group::Quantiles, "", None);
    let key = |probability: Real| format!("{:.2}", probability.0);
    let (caption, rows) = (
        "Table 8.1: quantiles of χ² with C(n) − 1 degrees of freedom",
        Vec::from_iter(&results.quantiles),
    );
    by_size(
        document,
        caption,
        &rows,
        |row| (row.n, key(row.probability)),
        |row| {
            compared.spelt(row.n, &key(row.probability), row.quantile.0, |number| {
                significant(number, 4)
            })
        },
    );
}

fn beside(ours: Real, published: Option<Real>, decimals: usize) -> Cell {
    Cell::fixed(ours.0, decimals)
        .beside(published.map(|published| format!("{:.decimals$}", published.0)))
}

fn chi_square(results: &Results, document: &mut Document) {
    let rows = |second: bool| {
        Vec::from_iter(
            results
                .chi_square
                .iter()
                .chain(&results.control)
                .filter(|row| (row.series == Series::Second) == second),
        )
    };
    let place = |row: &ChiSquareRow| (row.n, row.algorithm.clone());
    let mark = |row: &ChiSquareRow| {
        ((row.verdict == Verdict::Fail) != (row.series == Series::Control))
            .then_some(Mark::Disagrees)
    };
    let cdf = |row: &ChiSquareRow| beside(row.cdf, row.published_cdf, 4).marked(mark(row));
    by_size(
        document,
        "Tables 8.2 and 8.3: χ² statistics of the first series",
        &rows(false),
        place,
        |row| beside(row.statistic, row.published_statistic, 2),
    );
    by_size(
        document,
        "Tables 8.2 and 8.3: cdf values of the first series",
        &rows(false),
        place,
        cdf,
    );
    by_size(
        document,
        "Tables 8.2 and 8.3: cdf values of the second series",
        &rows(true),
        place,
        cdf,
    );
    let analysis = results.analysis.iter().map(|row| {
        let series = Cell::text(if row.series == Series::Second { "second" } else { "first" });
        let figures = [
            beside(row.value, Some(row.published_value), 4),
            beside(row.probability, Some(row.published_probability), 4),
        ];
        [series, Cell::text(&row.analysis), Cell::text(&row.algorithm)]
            .into_iter()
            .chain(figures)
            .collect()
    });
    let caption = "Each series as a whole: the chance of so extreme a cdf value, the Irwin–Hall cdf of each sum of them, and the chance of so extreme a sum";
    document.table(caption, ["series", "analysis", "algorithm", "value", "probability"], analysis);
}

fn operations(results: &Results, document: &mut Document) {
    for (algorithm, phase) in
        distinct(results.operations.iter().map(|row| (&row.algorithm, row.phase)))
    {
        let compared = Compared::new(results, Group::Operations, algorithm, Some(phase));
        let rows = results
            .operations
            .iter()
            .filter(|row| &row.algorithm == algorithm && row.phase == phase)
            .map(|row| {
                let counts = Op::ALL
                    .into_iter()
                    .zip(row.by_kind())
                    .map(|(op, count)| compared.cell(row.n, op.name(), count));
                [Cell::count(row.n), Cell::count(row.trees)].into_iter().chain(counts).collect()
            });
        let caption =
            compared.caption(format!("operations per node of {algorithm}, {phase} phase"));
        document.table(caption, ["n", "trees"].into_iter().chain(Op::ALL.map(Op::name)), rows);
    }
}

fn totals(results: &Results, document: &mut Document) {
    let plain: Vec<(&TotalsRow, Option<Real>)> =
        results.totals.iter().map(|row| (row, None)).collect();
    totals_tables(results, document, Group::Totals, &plain);
    let weights = results.weights.iter().map(|row| Cell::number(row.weight.0)).collect::<Vec<_>>();
    document.table(
        "The weights",
        results.weights.iter().map(|row| &row.operation),
        Some(weights).filter(|weights| !weights.is_empty()),
    );
    let weighted: Vec<_> =
        results.weighted.iter().map(|(row, allocation)| (row, Some(allocation.allocate))).collect();
    totals_tables(results, document, Group::Weighted, &weighted);
}

fn totals_tables(
    results: &Results,
    document: &mut Document,
    group: Group,
    rows: &[(&TotalsRow, Option<Real>)],
) {
    for algorithm in distinct(rows.iter().map(|(row, _)| &row.algorithm)) {
        let compared = Compared::new(results, group, algorithm, None);
        let lines =
            rows.iter().filter(|(row, _)| &row.algorithm == algorithm).map(|(row, allocation)| {
                let cell =
                    |(quantity, figure): (&str, Real)| compared.cell(row.n, quantity, figure.0);
                let phases = [
                    ("generate", row.generate),
                    ("generate_unrolled", row.generate_unrolled),
                    ("build", row.build),
                ]
                .map(cell);
                let both = [("total", row.total), ("total_unrolled", row.total_unrolled)].map(cell);
                [Cell::count(row.n), Cell::count(row.trees)]
                    .into_iter()
                    .chain(phases)
                    .chain(allocation.map(|weight| Cell::fixed(weight.0, 2)))
                    .chain(both)
                    .collect()
            });
        let header =
            ["n", "trees", "generate", "generate*", "build", "allocate", "total", "total*"];
        let header =
            header.into_iter().filter(|&name| group == Group::Weighted || name != "allocate");
        document.table(
            compared.caption(format!(
                "{} per node of {algorithm} (* with fixed loops unrolled)",
                group.title()
            )),
            header,
            lines,
        );
    }
}

pub fn ops_header() -> impl Iterator<Item = &'static str> {
    ["algorithm", "phase", "n"]
        .into_iter()
        .chain(Op::ALL.map(Op::name))
        .chain(["total", "weighted"])
}

pub fn ops_cells(row: &OpsRow) -> Vec<Cell> {
    let figures = row
        .by_kind()
        .into_iter()
        .chain([row.total.0, row.weighted.0])
        .map(|figure| Cell::fixed(figure, 2));
    [Cell::text(&row.algorithm), Cell::text(row.phase), Cell::count(row.n)]
        .into_iter()
        .chain(figures)
        .collect()
}

fn summaries(results: &Results, document: &mut Document) {
    document.table(
        "Tables 8.29 to 8.32: the generators side by side",
        ops_header(),
        results.summary.iter().map(|(row, _)| ops_cells(row)),
    );
    let rows = results.summary.iter().filter(|(row, _)| row.phase == Phase::Generate).map(
        |(row, totals)| {
            let total = |group, total: Real| {
                Compared::new(results, group, &row.algorithm, None).cell(row.n, "total", total.0)
            };
            vec![
                Cell::text(&row.algorithm),
                Cell::count(row.n),
                total(Group::Totals, totals.grand_total),
                total(Group::Weighted, totals.grand_total_weighted),
            ]
        },
    );
    document.table(
        "Tables 8.29 to 8.32: grand totals per node",
        ["algorithm", "n", "plain", "weighted, with allocation"],
        rows,
    );

    let spread = Vec::from_iter(&results.spread);
    for (quantity, title, decimals) in
        [("mean", "mean", 2), ("sd", "standard deviation over trees", 3)]
    {
        let caption = format!("Table 8.33: operations per node in the generate phase, {title}");
        by_size(
            document,
            &caption,
            &spread,
            |row| (row.n, row.algorithm.clone()),
            |row| {
                let ours = if quantity == "mean" { row.mean.0 } else { row.sd.0 };
                Cell {
                    text: format!("{ours:.decimals$}"),
                    ..Compared::new(results, Group::Spread, &row.algorithm, None)
                        .cell(row.n, quantity, ours)
                }
            },
        );
    }
}

fn footprints(results: &Results, document: &mut Document) {
    let caption = "Table 8.34: the largest integer formed, in bits";
    let key = |algorithm: &str, published: &str| format!("{algorithm} ({published})");
    by_size(
        document,
        caption,
        &Vec::from_iter(&results.number_sizes),
        |row| (row.n, key(&row.algorithm, &row.published)),
        |row| Cell::fixed(row.largest_log2.0, 1),
    );
    let rows = distinct(results.space.iter().map(|row| &row.algorithm)).into_iter().filter_map(
        |algorithm| {
            let row = results
                .space
                .iter()
                .filter(|row| &row.algorithm == algorithm)
                .max_by_key(|row| row.n)?;
            let per_node = [row.bits, row.numbers, row.bytes]
                .map(|amount| Cell::fixed(amount as f64 / row.n as f64, 2));
            Some(
                [Cell::text(algorithm), Cell::count(row.n)]
                    .into_iter()
                    .chain(per_node)
                    .chain([Cell::text(&row.published)])
                    .collect(),
            )
        },
    );
    document.table(
        "Table 8.35: space per node in the generate phase",
        ["algorithm", "n", "bits", "numbers", "bytes in memory", "published, in all"],
        rows,
    );
}

fn times(results: &Results, document: &mut Document) {
    let rows = Vec::from_iter(results.times.iter().filter(|(row, _)| row.phase == Phase::Generate));
    let caption =
        "Table 8.36: nanoseconds per node in the generate phase; the thesis ran on a VAX 7000-830";
    by_size(
        document,
        caption,
        &rows,
        |(row, _)| (row.n, row.algorithm.clone()),
        |(row, published)| {
            let published = published
                .published_microseconds_per_node
                .map(|time| format!("{:.0}", 1000.0 * time.0));
            Cell::number(significant(row.ns_per_node.0, 3)).beside(published)
        },
    );
}
