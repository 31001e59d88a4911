//! What one of the thesis's tables needs of the study.

use anyhow::{Result, bail};
use rantree_lab::records::study::{Group, Series};
use rantree_lab::{Job, published};

/// The numbers that [`Scope::of_table`] takes.
const KNOWN: &str = "5.3, 8.1 to 8.3, 8.5 to 8.36 and 9.1";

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

/// The whole study, or one table.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope {
    pub table: Option<&'static str>,
}

impl Scope {
    /// Reads a table's number.
    pub fn of_table(text: &str) -> Result<Self> {
        let wanted = text.to_lowercase().replace(',', ".");
        let wanted = wanted.trim().trim_start_matches("table").trim();
        let compared = published::cells().iter().map(|cell| cell.table);
        match compared
            .chain(["8.2", "8.22", "8.34", "8.35", "8.36", "9.1"])
            .find(|&table| table == wanted)
        {
            Some(table) => Ok(Self { table: Some(table) }),
            None if wanted == "8.4" => {
                bail!("8.4 is the Irwin–Hall formula, not a table; choose from {KNOWN}")
            }
            None => bail!("there is no such table; choose from {KNOWN}"),
        }
    }

    /// Whether an experiment is needed, judging by its kind alone.
    pub fn needs(&self, experiment: Experiment) -> bool {
        let Some(table) = self.table else { return true };
        match experiment {
            Experiment::Test(series) => {
                matches!((table, series), ("8.2" | "8.3", Series::First) | ("8.3", Series::Second))
            }
            Experiment::Count => true,
            Experiment::Footprint => matches!(table, "8.34" | "8.35" | "9.1"),
            Experiment::Time => table == "8.36",
            Experiment::RankedTime => table == "9.1",
            Experiment::Further => false,
        }
    }

    /// Whether one job of an experiment is needed.
    pub fn needs_job(&self, experiment: Experiment, job: &Job) -> bool {
        let (Some(table), Experiment::Count) = (self.table, experiment) else {
            return self.needs(experiment);
        };
        let is_in_table = |cell: &published::PrintedCell| {
            (cell.table, cell.algorithm, cell.n) == (table, job.algorithm.name(), job.n as u64)
                && cell.group != Group::Cdf
        };
        let is_ranked =
            [EQUAL_SIZE, published::summary_size(job.algorithm.name())].contains(&(job.n as u64));
        if table == "9.1" { is_ranked } else { published::cells().iter().any(is_in_table) }
    }
}
