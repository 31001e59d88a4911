//! `rantree measure`

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Write};

use anyhow::{Result, ensure};
use clap::Args;
use rantree::Tree;
use rantree::measure::{Expected, Measures};
use serde::Serialize;

use crate::input::TreeFile;
use crate::output::{self, table::Style};
use rantree_lab::Moments;
use rantree_lab::records::Real;

/// Each column with its width as text. Rows are streamed, so they cannot be measured first.
const COLUMNS: [(&str, usize); 7] = [
    ("n", 10),
    ("height", 10),
    ("leaves", 10),
    ("unary", 10),
    ("binary", 10),
    ("path_length", 15),
    ("strahler", 8),
];

/// Measure each tree's shape, or sum up a sample
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree measure trees.nwk --csv
  rantree generate -n 1000 --trees 10k | rantree measure --summary")]
pub struct Measure {
    #[command(flatten)]
    input: TreeFile,
    /// Give the means for each size instead, beside those of uniform trees
    #[arg(long)]
    summary: bool,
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
    law: &'static str,
}

fn values(tree: &Tree) -> [u64; 7] {
    let Measures { n, height, leaves, unary, binary, path_length, strahler, .. } = tree.measure();
    [n, height, leaves, unary, binary, path_length, strahler]
}

fn summary_rows(n: u64, moments: [Moments; 7]) -> impl Iterator<Item = SummaryRow> {
    let law = Expected::of_size(n);
    let exact =
        [law.leaves, law.unary, law.binary, law.path_length].map(|mean| (Some(mean), "exact"));
    let laws = [(Some(law.height), "asymptotic")].into_iter().chain(exact).chain([(None, "")]);
    COLUMNS.into_iter().zip(moments).skip(1).zip(laws).map(
        move |(((measure, _), seen), (expected, law))| SummaryRow {
            n,
            trees: seen.count(),
            measure,
            mean: Real(seen.mean()),
            standard_error: (seen.count() > 1)
                .then(|| Real(seen.sd() / (seen.count() as f64).sqrt())),
            expected: expected.map(Real),
            law,
        },
    )
}

impl Measure {
    fn write_row(&self, cells: [impl Display; 7], out: &mut impl Write) -> io::Result<()> {
        for (at, (cell, (_, width))) in cells.iter().zip(COLUMNS).enumerate() {
            let (gap, width) = if self.style.csv { (",", 0) } else { (" ", width) };
            write!(out, "{}{cell:>width$}", if at > 0 { gap } else { "" })?;
        }
        writeln!(out)
    }

    pub fn run(self) -> Result<()> {
        if self.summary {
            return self.sum_up();
        }
        let mut out = output::stdout();
        // The header waits for the first tree, so that an unreadable file prints nothing.
        let mut header = Some(COLUMNS.map(|(name, _)| name));
        self.input.for_each(|tree, _| {
            header.take().map(|header| self.write_row(header, &mut out)).transpose()?;
            Ok(self.write_row(values(tree), &mut out)?)
        })?;
        header.map(|header| self.write_row(header, &mut out)).transpose()?;
        Ok(out.flush()?)
    }

    fn sum_up(&self) -> Result<()> {
        let mut sizes: BTreeMap<u64, [Moments; 7]> = BTreeMap::new();
        self.input.for_each(|tree, _| {
            let moments = sizes.entry(tree.len() as u64).or_default();
            moments
                .iter_mut()
                .zip(values(tree))
                .for_each(|(moments, value)| moments.push(value as f64));
            Ok(())
        })?;
        ensure!(!sizes.is_empty(), "{}: there are no trees to sum up", self.input.name());
        self.style.print(sizes.into_iter().flat_map(|(n, moments)| summary_rows(n, moments)), 3)
    }
}
