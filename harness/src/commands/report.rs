//! `rantree report`

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;

use crate::output::folder::Folder;
use crate::output::tell;
use crate::results;
use rantree_lab::Algorithms;
use rantree_report as report;

/// Write README.md and report.html from a folder's CSV files alone
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree report
  mkdir mine; rantree bench -n 10,1000,1e5 --csv > mine/times.csv; rantree report mine")]
pub struct Report {
    /// A folder with the CSV of reproduce, or of ops, verify, audit, bench and bench-list
    #[arg(default_value = "results")]
    dir: PathBuf,
}

impl Report {
    pub fn run(self, algorithms: &Algorithms) -> Result<()> {
        let results = results::parse(&results::csv_files(&self.dir)?);
        let files =
            report::render(&results.with_context(|| self.dir.display().to_string())?, algorithms)?;
        crate::output::folder::check_replaceable(&self.dir)?;
        Folder::open(&self.dir)?.replace(&files)?;
        tell(format_args!("wrote {}", self.dir.join(report::PAGE).display()));
        Ok(())
    }
}
