//! What some of the thesis's tables need of the study.

use anyhow::{Result, ensure};
use rantree_lab::records::study::{Group, Series};
use rantree_lab::{Job, published};
use rantree_report::thesis_titles;

/// The largest size at which the thesis ran all six, and so compared their builders.
pub const EQUAL_SIZE: u64 = 10;

/// A part of the study.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Experiment {
    Test(Series),
    Count,
    Footprint,
    /// Table 8.36, and the times that go beyond it.
    Time,
    /// The timings of Table 9.1.
    RankedTime,
    /// What is not in the thesis: random bits, and listing.
    Further,
}

/// The whole study, or some of its tables.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// Empty for the whole study.
    pub tables: Vec<&'static str>,
}

/// Splits a list such as `8.2,8.10`, `Table 8.2; Table 8.10` or, with decimal commas, `8,2 8,10`.
fn numbers(text: &str) -> Vec<String> {
    let is_whole = |part: &str| part.parse::<u32>().is_ok();
    let text = text.to_lowercase().replace("tables", "").replace("table", "");
    let mut parts = text.split([',', ';', ' ']).filter(|part| !part.is_empty()).peekable();
    let mut numbers = Vec::new();
    while let Some(part) = parts.next() {
        let fraction = parts.next_if(|next| is_whole(part) && is_whole(next));
        numbers.push(fraction.map_or(part.to_owned(), |fraction| format!("{part}.{fraction}")));
    }
    numbers
}

impl Scope {
    /// Reads a list of tables' numbers, or `all`.
    pub fn of_tables(text: &str) -> Result<Self> {
        const REMEDY: &str =
            "choose from 5.3, 8.1 to 8.3, 8.5 to 8.36 and 9.1, which `--table list` describes";
        let (known, mut tables) = (thesis_titles(), Vec::new());
        for number in numbers(text) {
            ensure!(number != "8.4", "8.4 is the Irwin–Hall formula, not a table; {REMEDY}");
            let named = known.iter().map(|entry| entry.0);
            let named = Vec::from_iter(named.filter(|&table| table == number || number == "all"));
            ensure!(!named.is_empty(), "there is no such table as {number}; {REMEDY}");
            tables.extend(named);
        }
        ensure!(!tables.is_empty(), "no table is named; {REMEDY}");
        Ok(Self { tables })
    }

    pub fn is_whole(&self) -> bool {
        self.tables.is_empty()
    }

    pub fn has_any(&self, tables: &[&str]) -> bool {
        self.is_whole() || self.tables.iter().any(|table| tables.contains(table))
    }

    /// Whether an experiment is needed, judging by its kind alone.
    pub fn needs(&self, experiment: Experiment) -> bool {
        match experiment {
            Experiment::Test(Series::First) => self.has_any(&["8.2", "8.3"]),
            Experiment::Test(Series::Second) => self.has_any(&["8.3"]),
            Experiment::Count => true,
            Experiment::Footprint => self.has_any(&["8.34", "8.35", "9.1"]),
            Experiment::Time => self.has_any(&["8.36"]),
            Experiment::RankedTime => self.has_any(&["9.1"]),
            Experiment::Test(Series::Control) | Experiment::Further => self.is_whole(),
        }
    }

    /// Whether one job of an experiment is needed.
    pub fn needs_job(&self, experiment: Experiment, job: &Job) -> bool {
        if self.is_whole() || experiment != Experiment::Count {
            return self.needs(experiment);
        }
        let (algorithm, n) = (job.algorithm.name(), job.n as u64);
        let is_in_table = |cell: &published::PrintedCell| {
            (cell.algorithm, cell.n) == (algorithm, n)
                && cell.group != Group::Cdf
                && self.has_any(&[cell.table])
        };
        let is_ranked = [EQUAL_SIZE, published::summary_size(algorithm)].contains(&n);
        (is_ranked && self.has_any(&["9.1"])) || published::cells().iter().any(is_in_table)
    }
}
