//! `rantree measure`

use std::collections::BTreeMap;
use std::io::{self, Write};

use anyhow::{Result, ensure};
use clap::Args;
use rantree::Tree;
use rantree::measure::{Accuracy, NullModel};
use serde::Serialize;

use crate::args::model;
use crate::input::trees::TreeFile;
use crate::output::{self, table::Style};
use rantree_lab::Moments;
use rantree_lab::records::Real;

/// Each column with its width as text. Rows are streamed, so they cannot be measured first.
const COLUMNS: [(&str, usize); 9] = [
    ("n", 9),
    ("height", 9),
    ("leaves", 9),
    ("unary", 9),
    ("binary", 9),
    ("path_length", 13),
    ("strahler", 8),
    ("colless", 13),
    ("sackin", 13),
];

/// Something for each column.
type Row<T> = [T; COLUMNS.len()];

/// Measure each tree's shape, or summarise a sample
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree measure trees.nwk --csv
  rantree generate -n 1000 --trees 10k | rantree measure --summary
  rantree measure trees.nwk --summary --model yule")]
pub struct Measure {
    #[command(flatten)]
    input: TreeFile,
    /// Print each size's means instead, beside the null model's
    #[arg(long)]
    summary: bool,
    /// The null model for --summary
    #[arg(long, value_parser = model::parser(), default_value = "uniform", ignore_case = true, requires = "summary")]
    model: NullModel,
    #[command(flatten)]
    style: Style,
}

#[derive(Serialize)]
struct SummaryRow {
    n: u64,
    trees: u64,
    measure: &'static str,
    mean: Real,
    standard_error: Option<Real>,
    expected: Option<Real>,
    #[serde(rename = "law")]
    accuracy: &'static str,
}

fn values(tree: &Tree) -> Row<u64> {
    let m = tree.measure();
    [m.n, m.height, m.leaves, m.unary, m.binary, m.path_length, m.strahler, m.colless, m.sackin]
}

/// Each column's mean, if it is known, and how well.
fn expectations(model: NullModel, n: u64) -> Row<(Option<f64>, &'static str)> {
    let (means, exact) = (model.expected(n), |mean| (Some(mean), "exact"));
    let (height, accuracy) = model.mean_height(n);
    let accuracy = match accuracy {
        Accuracy::Exact => "exact",
        Accuracy::Asymptotic => "asymptotic",
        _ => "approximate",
    };
    [
        exact(n as f64),
        (Some(height), accuracy),
        exact(means.leaves),
        exact(means.unary),
        exact(means.binary),
        exact(means.path_length),
        model.mean_strahler(n).map_or((None, ""), exact),
        exact(model.mean_colless(n)),
        exact(means.sackin),
    ]
}

fn summary_rows(
    model: NullModel,
    n: u64,
    moments: Row<Moments>,
) -> impl Iterator<Item = SummaryRow> {
    COLUMNS.into_iter().zip(moments).zip(expectations(model, n)).skip(1).map(
        move |(((measure, _), observed), (expected, accuracy))| SummaryRow {
            n,
            trees: observed.count(),
            measure,
            mean: Real(observed.mean()),
            standard_error: (observed.count() > 1)
                .then(|| Real(observed.sd() / (observed.count() as f64).sqrt())),
            expected: expected.map(Real),
            accuracy,
        },
    )
}

impl Measure {
    fn write_cell(&self, column: usize, cell: &str, out: &mut impl Write) -> io::Result<()> {
        if !self.style.csv {
            let padding = COLUMNS[column].1.saturating_sub(cell.len());
            out.write_all(&[b' '; 16][..padding])?;
        }
        let gap = if self.style.csv { b',' } else { b' ' };
        out.write_all(cell.as_bytes())?;
        out.write_all(&[if column + 1 < COLUMNS.len() { gap } else { b'\n' }])
    }

    fn write_header(&self, out: &mut impl Write) -> io::Result<()> {
        (0..).zip(COLUMNS).try_for_each(|(column, (name, _))| self.write_cell(column, name, out))
    }

    pub fn run(self) -> Result<()> {
        if self.summary {
            return self.summarise();
        }
        let mut out = output::stdout();
        // The header waits for the first tree, so that an unreadable file prints nothing.
        let mut has_header = false;
        self.input.print_each(&mut out, |tree, out| {
            if !std::mem::replace(&mut has_header, true) {
                self.write_header(out)?;
            }
            for (column, value) in values(tree).into_iter().enumerate() {
                self.write_cell(column, itoa::Buffer::new().format(value), out)?;
            }
            Ok(())
        })?;
        if !has_header {
            self.write_header(&mut out)?;
        }
        Ok(out.flush()?)
    }

    fn summarise(&self) -> Result<()> {
        let mut sizes: BTreeMap<u64, Row<Moments>> = BTreeMap::new();
        self.input.for_each(|tree, _| {
            let moments = sizes.entry(tree.len() as u64).or_default();
            moments
                .iter_mut()
                .zip(values(tree))
                .for_each(|(moments, value)| moments.push(value as f64));
            Ok(())
        })?;
        ensure!(!sizes.is_empty(), "{}: there are no trees to summarise", self.input.name());
        self.style.print(
            sizes.into_iter().flat_map(|(n, moments)| summary_rows(self.model, n, moments)),
            3,
        )
    }
}
