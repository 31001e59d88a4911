//! What a folder's CSV files hold.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use rantree_lab::records::ListingRow;
use rantree_lab::records::study::ComparisonRow;
use rantree_lab::records::study::RankingRow;
use rantree_lab::records::study::{
    Allocation, GrandTotals, MachineRow, PublishedTime, SpreadRow, TotalsRow, WeightRow,
};
use rantree_lab::records::study::{AnalysisRow, ChiSquareRow, FrequencyRow, QuantileRow};
use rantree_lab::records::study::{NumberSizeRow, SpaceRow};
use rantree_lab::records::{BenchRow, OpsRow, TestRow};
use rantree_lab::records::{Record, Sheet};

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
    pub(crate) quantiles: Vec<QuantileRow>,
    pub(crate) chi_square: Vec<ChiSquareRow>,
    pub(crate) control: Vec<ChiSquareRow>,
    pub(crate) analysis: Vec<AnalysisRow>,
    pub(crate) frequencies: Vec<FrequencyRow>,
    pub(crate) operations: Vec<OpsRow>,
    pub(crate) totals: Vec<TotalsRow>,
    pub(crate) weights: Vec<WeightRow>,
    pub(crate) weighted: Vec<(TotalsRow, Allocation)>,
    pub(crate) summary: Vec<(OpsRow, GrandTotals)>,
    pub(crate) spread: Vec<SpreadRow>,
    pub(crate) number_sizes: Vec<NumberSizeRow>,
    pub(crate) space: Vec<SpaceRow>,
    pub(crate) times: Vec<(BenchRow, PublishedTime)>,
    pub(crate) rankings: Vec<RankingRow>,
    pub(crate) time_rankings: Vec<RankingRow>,
    pub(crate) comparison: Vec<ComparisonRow>,
    pub(crate) listing: Vec<ListingRow>,
    pub(crate) machine: Vec<MachineRow>,
    pub(crate) runs: Vec<(String, Run)>,
    skipped: Vec<String>,
}

fn pairs<A: Record, B: Record>(sheet: &Sheet) -> Result<Vec<(A, B)>> {
    Ok(sheet.rows()?.into_iter().zip(sheet.rows()?).collect())
}

/// The run of whose columns the sheet has at least this share.
fn run_of(sheet: &Sheet, share: f64) -> Option<Result<Run>> {
    let kinds: [(_, fn(&Sheet) -> _); 4] = [
        (sheet.fit::<OpsRow>(), |sheet| sheet.rows().map(Run::Ops)),
        (sheet.fit::<TestRow>(), |sheet| sheet.rows().map(Run::Tests)),
        (sheet.fit::<BenchRow>(), |sheet| sheet.rows().map(Run::Bench)),
        (sheet.fit::<ListingRow>(), |sheet| sheet.rows().map(Run::Listing)),
    ];
    kinds.into_iter().find(|(fit, _)| *fit >= share).map(|(_, read)| read(sheet))
}

impl Results {
    /// The files that hold no results of ours.
    pub fn skipped(&self) -> &[String] {
        &self.skipped
    }

    /// Reads CSV files, given by name.
    pub fn from_files(files: &BTreeMap<String, String>) -> Result<Self> {
        let (mut results, mut used) = (Self::default(), 0);
        for (name, text) in files {
            if Sheet::parse(text)
                .and_then(|sheet| results.add(name, &sheet))
                .with_context(|| name.clone())?
            {
                used += 1;
            } else {
                results.skipped.push(name.clone());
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
        let numbered = sheet.has("table");
        // A user's run may happen to bear the name of one of the study's files.
        let whole_run = run_of(sheet, 1.0).filter(|_| !numbered && name != "listing-time.csv");
        if whole_run.is_none() && self.add_to_study(name, sheet)? {
            return Ok(true);
        }
        ensure!(!sheet.is_blank(), "it holds no table");
        let run = whole_run.or_else(|| run_of(sheet, 0.7)).transpose()?;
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

    pub(crate) fn costs(&self) -> Vec<&OpsRow> {
        self.study_or_runs(self.operations.iter(), |run| {
            if let Run::Ops(rows) = run { Some(rows) } else { None }
        })
    }

    pub(crate) fn timings(&self) -> Vec<&BenchRow> {
        self.study_or_runs(self.times.iter().map(|(row, _)| row), |run| {
            if let Run::Bench(rows) = run { Some(rows) } else { None }
        })
    }

    pub(crate) fn listings(&self) -> Vec<&ListingRow> {
        self.study_or_runs(self.listing.iter(), |run| {
            if let Run::Listing(rows) = run { Some(rows) } else { None }
        })
    }

    /// The rows of the user's `verify` and `audit` runs.
    pub(crate) fn own_tests(&self) -> Vec<&TestRow> {
        self.study_or_runs(
            [].iter(),
            |run| if let Run::Tests(rows) = run { Some(rows) } else { None },
        )
    }
}
