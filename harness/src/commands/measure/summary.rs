//! `measure --summary`: the means of a sample, beside those of a null model.

use anyhow::Result;
use rantree::measure::{Accuracy, NullModel};
use rantree_lab::Moments;
use rantree_lab::records::{Cell, Real, Table, grouped, significant};
use serde::Serialize;

use super::columns::{COLUMNS, Row, expectations};
use crate::output::table::Style;

/// Every row of this many sizes fits on one screen.
const FEW_SIZES: usize = 2;

/// More sizes than this are joined into this many ranges.
const RANGES: usize = 8;

/// The measures that follow from n and the others. The table by size leaves them out.
const DERIVED: [&str; 3] = ["unary", "binary", "sackin"];

/// The trees of one size.
pub struct Size {
    n: u64,
    observed: Row<Moments>,
    expected: Row<Option<(f64, Accuracy)>>,
}

impl Size {
    pub fn new(model: NullModel, n: u64, observed: Row<Moments>) -> Self {
        Self { n, observed, expected: expectations(model, n) }
    }
}

/// One measure of the trees of one size, or of several.
#[derive(Serialize)]
struct Mean {
    n: String,
    trees: u64,
    measure: &'static str,
    mean: Real,
    standard_error: Option<Real>,
    expected: Option<Real>,
    #[serde(rename = "law")]
    accuracy: &'static str,
}

/// The mean of each measure over these sizes. Each tree is compared with the expectation for its
/// own size, so the spread of the sizes does not add to the standard error.
fn means(sizes: &[Size]) -> impl Iterator<Item = Mean> {
    let trees: u64 = sizes.iter().map(|size| size.observed[0].count()).sum();
    let average = move |of: &dyn Fn(&Size) -> Option<f64>| {
        let share = |size: &Size| size.observed[0].count() as f64 / trees as f64;
        sizes.iter().map(|size| Some(share(size) * of(size)?)).sum::<Option<f64>>()
    };
    (1..COLUMNS.len()).map(move |at| {
        let gap = |size: &Size| Some(size.observed[at].mean() - size.expected[at]?.0);
        let sd = match sizes {
            [size] => Some(size.observed[at].sd()),
            _ => average(&gap).and_then(|mean_gap| {
                let squares = average(&|size| {
                    let (own, count) = (size.observed[at], size.observed[at].count() as f64);
                    Some(own.sd().powi(2) * (1.0 - 1.0 / count) + (gap(size)? - mean_gap).powi(2))
                });
                Some((squares? * trees as f64 / (trees - 1) as f64).sqrt())
            }),
        };
        Mean {
            n: match sizes {
                [first, .., last] => format!("{} to {}", first.n, last.n),
                _ => sizes[0].n.to_string(),
            },
            trees,
            measure: COLUMNS[at].0,
            mean: Real(average(&|size| Some(size.observed[at].mean())).unwrap_or_default()),
            standard_error: sd.filter(|_| trees > 1).map(|sd| Real(sd / (trees as f64).sqrt())),
            expected: average(&|size| Some(size.expected[at]?.0)).map(Real),
            // The largest size has the least accurate expectation.
            accuracy: match sizes[sizes.len() - 1].expected[at] {
                None => "",
                Some((_, Accuracy::Exact)) => "exact",
                Some((_, Accuracy::Asymptotic)) => "asymptotic",
                Some(_) => "approximate",
            },
        }
    })
}

/// The means as people read them. Only CSV calls the accuracy `law`.
fn table(means: impl IntoIterator<Item = Mean>) -> Result<Table> {
    let table = Table::of(means)?.rounded(3);
    let header = table.header().iter().map(|name| name.replace("law", "accuracy"));
    Ok(Table::with_header(header).with_rows(table.rows().to_vec()))
}

/// A row for each size, or for each range of sizes.
fn by_size(sizes: &[Size]) -> Table {
    let ranges = sizes.len().min(RANGES);
    let row = |range: usize| {
        let [start, end] = [range, range + 1].map(|edge| edge * sizes.len() / ranges);
        let means = Vec::from_iter(means(&sizes[start..end]));
        let cell = |mean: &Mean| {
            Cell::significant(mean.mean.0, 3).beside(mean.expected.map(|x| significant(x.0, 3)))
        };
        let keys = [Cell::number(&means[0].n), Cell::count(means[0].trees)];
        keys.into_iter().chain(means.iter().map(cell)).collect()
    };
    Table::with_header(["n", "trees"].into_iter().chain(COLUMNS[1..].iter().map(|column| column.0)))
        .with_rows((0..ranges).map(row))
        .without(&DERIVED)
        .optional(&["strahler", "colless", "trees"])
        .titled("Means by size, with the expected means in brackets")
        .with_note("Add --details for every measure at every size.")
}

/// Prints every row, or if they would not fit on a screen, all sizes together and then in ranges.
pub fn print(sizes: &[Size], style: Style, details: bool) -> Result<()> {
    let every_row = sizes.chunks(1).flat_map(means);
    if style.csv {
        return style.show(&Table::of(every_row)?);
    }
    if details || sizes.len() <= FEW_SIZES {
        return style.show(&table(every_row)?);
    }
    let all = Vec::from_iter(means(sizes));
    let title = format!(
        "All {} trees, of {} sizes from {}",
        grouped(all[0].trees),
        grouped(sizes.len() as u64),
        all[0].n
    );
    style.show(&table(all)?.without(&["n", "trees"]).titled(title))?;
    style.show(&by_size(sizes))
}
