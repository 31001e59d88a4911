//! What a folder's CSV files hold.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;

use super::rows::{Sheet, columns};
use crate::experiments::listing::ListingRow;
use crate::input::read_text;
use crate::output::tell;
use crate::records::{BenchRow, OpsRow, TestRow};
use crate::study::chi_square::{AnalysisRow, ChiSquareRow, FrequencyRow, QuantileRow};
use crate::study::comparison::ComparisonRow;
use crate::study::footprints::{NumberSizeRow, SpaceRow};
use crate::study::rankings::RankingRow;
use crate::study::tables::{
    Allocation, GrandTotals, MachineRow, PublishedTime, SpreadRow, TotalsRow, WeightRow,
};

/// The rows of a user's own run of one command.
pub enum Run {
    Ops(Vec<OpsRow>),
    Tests(Vec<TestRow>),
    Bench(Vec<BenchRow>),
    Listing(Vec<ListingRow>),
}

/// The tables of `reproduce`, any of which may be empty, and the user's own runs by file name.
#[derive(Default)]
pub struct Results {
    pub quantiles: Vec<QuantileRow>,
    pub chi_square: Vec<ChiSquareRow>,
    pub control: Vec<ChiSquareRow>,
    pub analysis: Vec<AnalysisRow>,
    pub frequencies: Vec<FrequencyRow>,
    pub operations: Vec<OpsRow>,
    pub totals: Vec<TotalsRow>,
    pub weights: Vec<WeightRow>,
    pub weighted: Vec<(TotalsRow, Allocation)>,
    pub summary: Vec<(OpsRow, GrandTotals)>,
    pub spread: Vec<SpreadRow>,
    pub number_sizes: Vec<NumberSizeRow>,
    pub space: Vec<SpaceRow>,
    pub times: Vec<(BenchRow, PublishedTime)>,
    pub rankings: Vec<RankingRow>,
    pub time_rankings: Vec<RankingRow>,
    pub comparison: Vec<ComparisonRow>,
    pub listing: Vec<ListingRow>,
    pub machine: Vec<MachineRow>,
    pub runs: Vec<(String, Run)>,
}

fn pairs<A: DeserializeOwned, B: DeserializeOwned>(sheet: &Sheet) -> Result<Vec<(A, B)>> {
    Ok(sheet.rows()?.into_iter().zip(sheet.rows()?).collect())
}

/// The run whose columns the sheet has, but for at most `slack` of each ten.
fn run_of(sheet: &Sheet, slack: usize) -> Option<Result<Run>> {
    let fits = |columns: &[&str]| 10 * sheet.missing(columns).len() <= slack * columns.len();
    let kinds: [(_, fn(&Sheet) -> _); 4] = [
        (columns::<OpsRow>(), |sheet| sheet.rows().map(Run::Ops)),
        (columns::<TestRow>(), |sheet| sheet.rows().map(Run::Tests)),
        (columns::<BenchRow>(), |sheet| sheet.rows().map(Run::Bench)),
        (columns::<ListingRow>(), |sheet| sheet.rows().map(Run::Listing)),
    ];
    kinds.into_iter().find(|(columns, _)| fits(columns)).map(|(_, read)| read(sheet))
}

/// A folder's CSV files, by name.
pub fn csv_files(folder: &Path) -> Result<BTreeMap<String, String>> {
    let cannot_read = |path: &Path| format!("cannot read {}", path.display());
    let mut files = BTreeMap::new();
    for entry in std::fs::read_dir(folder).with_context(|| cannot_read(folder))? {
        let (name, path) =
            entry.map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path()))?;
        if name.to_lowercase().ends_with(".csv") && !name.starts_with('.') {
            files.insert(name, read_text(&path).with_context(|| cannot_read(&path))?);
        }
    }
    Ok(files)
}

impl Results {
    pub fn from_files(files: &BTreeMap<String, String>) -> Result<Self> {
        let (mut results, mut used) = (Self::default(), 0);
        for (name, text) in files {
            if Sheet::parse(text)
                .and_then(|sheet| results.add(name, &sheet))
                .with_context(|| name.clone())?
            {
                used += 1;
            } else {
                tell(format_args!(
                    "note: skipped {name}, which is not the output of reproduce, ops, verify, audit or bench"
                ));
            }
        }
        ensure!(
            used > 0,
            "there are no results here; run `rantree reproduce`, or save the --csv output of ops, verify or bench"
        );
        Ok(results)
    }

    /// Files of the study are known by name, and users' by their columns. `false` for any other.
    fn add(&mut self, name: &str, sheet: &Sheet) -> Result<bool> {
        let numbered = sheet.missing(&["table"]).is_empty();
        // A user's run may happen to bear the name of one of the study's files.
        let whole_run = run_of(sheet, 0).filter(|_| !numbered && name != "listing-time.csv");
        if whole_run.is_none() && self.add_to_study(name, sheet)? {
            return Ok(true);
        }
        ensure!(!sheet.is_blank(), "it holds no table");
        let run = whole_run.or_else(|| run_of(sheet, 3)).transpose()?;
        Ok(run.map(|run| self.runs.push((name.to_owned(), run))).is_some())
    }

    fn add_to_study(&mut self, name: &str, sheet: &Sheet) -> Result<bool> {
        match name {
            "chi-square-quantiles.csv" => self.quantiles = sheet.rows()?,
            "chi-square.csv" => self.chi_square = sheet.rows()?,
            "chi-square-control.csv" => self.control = sheet.rows()?,
            "chi-square-analysis.csv" => self.analysis = sheet.rows()?,
            "rank-frequencies.csv" => self.frequencies = sheet.rows()?,
            "operations.csv" => self.operations = sheet.rows()?,
            "totals.csv" => self.totals = sheet.rows()?,
            "weights.csv" => self.weights = sheet.rows()?,
            "weighted.csv" => self.weighted = pairs(sheet)?,
            "summary.csv" => self.summary = pairs(sheet)?,
            "spread.csv" => self.spread = sheet.rows()?,
            "number-size.csv" => self.number_sizes = sheet.rows()?,
            "space.csv" => self.space = sheet.rows()?,
            "cpu-time.csv" => self.times = pairs(sheet)?,
            "rankings.csv" => self.rankings = sheet.rows()?,
            "cpu-time-rankings.csv" => self.time_rankings = sheet.rows()?,
            "comparison.csv" => self.comparison = sheet.rows()?,
            "listing-time.csv" => self.listing = sheet.rows()?,
            "machine.csv" => self.machine = sheet.rows()?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The study's rows if it has any, or else those of the user's runs. They are never mixed, since
    /// a run may have other weights or be from another machine.
    fn study_or_runs<'a, R>(
        &'a self,
        study: impl Iterator<Item = &'a R>,
        of_run: impl Fn(&'a Run) -> Option<&'a Vec<R>>,
    ) -> Vec<&'a R> {
        let study: Vec<&R> = study.collect();
        if study.is_empty() {
            self.runs.iter().filter_map(|(_, run)| of_run(run)).flatten().collect()
        } else {
            study
        }
    }

    pub fn costs(&self) -> Vec<&OpsRow> {
        self.study_or_runs(self.operations.iter(), |run| {
            if let Run::Ops(rows) = run { Some(rows) } else { None }
        })
    }

    pub fn timings(&self) -> Vec<&BenchRow> {
        self.study_or_runs(self.times.iter().map(|(row, _)| row), |run| {
            if let Run::Bench(rows) = run { Some(rows) } else { None }
        })
    }

    pub fn listings(&self) -> Vec<&ListingRow> {
        self.study_or_runs(self.listing.iter(), |run| {
            if let Run::Listing(rows) = run { Some(rows) } else { None }
        })
    }

    /// The rows of the user's `verify` and `audit` runs.
    pub fn own_tests(&self) -> Vec<&TestRow> {
        self.study_or_runs(
            [].iter(),
            |run| if let Run::Tests(rows) = run { Some(rows) } else { None },
        )
    }
}
