//! `rantree reproduce`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::outcome::Outcome;
use crate::args::Randomness;
use crate::output::folder::{File, Folder};
use crate::output::{print, tell};
use crate::results;
use crate::study::{Plan, Study};
use rantree_lab::Algorithms;
use rantree_report::{self as report, Results};

/// Run every experiment of the thesis, and write its tables as CSV with a report
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree reproduce
  rantree reproduce --quick --out /tmp/trial
  rantree reproduce --rng minstd --seed 1 --out with-minstd")]
pub struct Reproduce {
    /// Folder for the results
    #[arg(long, value_name = "DIR", default_value = "results")]
    out: PathBuf,
    /// Count fewer trees and time briefly: a few seconds, with wider tolerances
    #[arg(long)]
    quick: bool,
    #[command(flatten)]
    randomness: Randomness,
}

impl Reproduce {
    /// What `report` will find in the folder once these files are in it. A damaged file of someone
    /// else's must not cost the study its report.
    fn results_with(&self, files: &[File]) -> Result<Results> {
        let all = results::csv_files(&self.out).and_then(|mut all| {
            all.extend(files.iter().cloned());
            results::parse(&all)
        });
        all.or_else(|error| {
            tell(format_args!(
                "warning: the report leaves out the folder's other files: {error:#}"
            ));
            results::parse(&files.iter().cloned().collect())
        })
    }

    pub fn run(self, algorithms: &Algorithms) -> Result<Outcome> {
        let streams = self.randomness.for_experiment()?;
        let folder = Folder::open(&self.out)?;
        crate::output::folder::check_replaceable(&self.out)?;
        let plan = Plan {
            quick: self.quick,
            seed: self.randomness.experiment_seed(),
            rng: self.randomness.rng,
        };
        let study = Study::run(plan, self.randomness.runner(), streams)?;
        let mut files = study.files()?;
        files.extend(report::render(&self.results_with(&files)?, algorithms)?);
        folder.replace(&files)?;
        let printed = print(format_args!(
            "{}\nThe tables are in {}; open {} there.\n",
            study.summary(),
            self.out.display(),
            report::PAGE
        ));
        Outcome::of(study.is_reproduced(), printed.map_err(Into::into))
    }
}
