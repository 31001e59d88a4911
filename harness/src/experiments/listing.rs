//! Time and swaps per word when listing all trees of a size.

use std::hint::black_box;

use clap::ValueEnum;
use rantree::listing::trees::*;
use rantree::listing::{Family, List};
use serde::{Deserialize, Serialize};

use super::timing::Stopwatch;
use crate::args::name_of;
use crate::output::progress_bar;
use crate::published;
use crate::records::Real;

/// The sizes of Mikawa and Semba's table.
pub const PUBLISHED_SIZES: [usize; 4] = [13, 14, 15, 16];

/// At this size one pass takes from seconds to minutes.
pub const MAX_NODES: usize = 20;

/// An order, and the way its words are held.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Method {
    Knott,
    Local,
    MikawaSemba,
    #[value(name = "mikawa-semba-5")]
    MikawaSemba5,
    CoolLex,
    CoolLexPacked,
    LocalPacked,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ListingRow {
    pub order: String,
    pub n: u64,
    pub words: u64,
    pub ns_per_word: Real,
    pub min: Real,
    pub max: Real,
    /// Half of the positions that a step changes, on average.
    pub swaps_per_word: Real,
    pub published_algorithm: String,
    pub published_ms: Option<Real>,
    pub published_swaps: Option<Real>,
}

/// What the benchmark needs of a word.
trait Word: ToOwned {
    fn pass_through_black_box(&self);
    fn differences(&self, other: &Self::Owned) -> u64;
}

impl Word for [bool] {
    #[inline(always)]
    fn pass_through_black_box(&self) {
        black_box(self.as_ptr());
    }

    fn differences(&self, other: &Vec<bool>) -> u64 {
        self.iter().zip(other).map(|(a, b)| u8::from(a != b)).sum::<u8>().into()
    }
}

impl Word for u64 {
    #[inline(always)]
    fn pass_through_black_box(&self) {
        black_box(*self);
    }

    fn differences(&self, other: &u64) -> u64 {
        (self ^ other).count_ones().into()
    }
}

fn measure<F: Family<Object: Word> + Clone>(
    order: String,
    n: usize,
    list: List<F>,
    stopwatch: Stopwatch,
) -> Option<ListingRow> {
    let mut counted = list.clone();
    let (mut previous, mut words, mut changes) = (counted.step()?.to_owned(), 1, 0);
    counted.visit(|word| {
        (words, changes) = (words + 1, changes + word.differences(&previous));
        word.clone_into(&mut previous);
    });
    let timing = stopwatch.time(words, |passes| {
        (0..passes).for_each(|_| list.clone().visit(Word::pass_through_black_box))
    });
    let published = published::LISTING.having(&[("order", &order), ("n", &n.to_string())]);
    let figure = |column| published.as_ref().map(|row| Real(row.number(column)));
    Some(ListingRow {
        order,
        n: n as u64,
        words,
        ns_per_word: Real(timing.median),
        min: Real(timing.min),
        max: Real(timing.max),
        swaps_per_word: Real(changes as f64 / 2.0 / (words - 1).max(1) as f64),
        published_algorithm: published.as_ref().map_or("", |row| row.text("algorithm")).to_owned(),
        published_ms: figure("milliseconds"),
        published_swaps: figure("swaps"),
    })
}

/// Measures each method at each size, up to [`MAX_NODES`].
pub fn time(methods: &[Method], sizes: &[usize], stopwatch: Stopwatch) -> Vec<ListingRow> {
    let progress = progress_bar((methods.len() * sizes.len()) as u64);
    let row = |(method, n): (Method, usize)| {
        let name = name_of(method);
        progress.set_message(format!("listing in {name}, n = {n}"));
        match method {
            Method::Knott => measure(name, n, Knott::list(n), stopwatch),
            Method::Local => measure(name, n, Local::list(n), stopwatch),
            Method::MikawaSemba => measure(name, n, MikawaSemba::list(n), stopwatch),
            Method::MikawaSemba5 => measure(name, n, MikawaSemba5::list(n), stopwatch),
            Method::CoolLex => measure(name, n, CoolLex::list(n), stopwatch),
            Method::CoolLexPacked => measure(name, n, PackedCoolLex::list(n)?, stopwatch),
            Method::LocalPacked => measure(name, n, PackedLocal::list(n)?, stopwatch),
        }
    };
    progress
        .wrap_iter(methods.iter().flat_map(|&method| sizes.iter().map(move |&n| (method, n))))
        .filter_map(row)
        .collect()
}
