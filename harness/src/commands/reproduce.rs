//! `rantree reproduce`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use rantree_lab::Algorithms;
use rantree_lab::records::study::StudyFile;
use rantree_report::{PAGE, PLOTS, README, Results};

use super::outcome::Outcome;
use crate::args::Randomness;
use crate::input::results;
use crate::output::folder::{File, Folder};
use crate::output::{print, tell};
use crate::study::{Plan, Scope, Study};

/// Run every experiment of the thesis, and write its tables as CSV with a report
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree reproduce
  rantree reproduce --table 8.10
  rantree reproduce --quick --out trial
  rantree reproduce --rng minstd --seed 1 --out with-minstd")]
pub struct Reproduce {
    /// Folder for the results
    #[arg(short, long, alias = "output", value_name = "DIR", default_value = "results")]
    out: PathBuf,
    /// Print only this table of the thesis, ours beside the published, and write no file
    #[arg(long, value_name = "T", conflicts_with = "out", value_parser = Scope::of_table)]
    table: Option<Scope>,
    /// Use smaller samples and shorter timings. This takes a few seconds, and has wider tolerances
    #[arg(long)]
    quick: bool,
    #[command(flatten)]
    randomness: Randomness,
}

impl Reproduce {
    /// What `report` will find in the folder once these files are in it. If one of the user's other
    /// files is damaged, the study still gets its report.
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
        let (streams, runner) = (self.randomness.for_experiment()?, self.randomness.runner());
        let plan = Plan {
            scope: self.table.unwrap_or_default(),
            algorithms: algorithms.clone(),
            quick: self.quick,
            seed: self.randomness.experiment_seed(),
            rng: self.randomness.rng,
        };
        if let Some(number) = plan.scope.table {
            let study = Study::run(plan, &runner, streams)?;
            let results = Results::from_files(&study.files()?.into_iter().collect())?;
            let printed = print(rantree_report::thesis_table(&results, number)?);
            return Outcome::of(study.is_reproduced(), printed.map_err(Into::into));
        }
        let names = StudyFile::ALL
            .map(StudyFile::name)
            .into_iter()
            .chain(PLOTS.iter().copied())
            .chain([README, PAGE]);
        let folder = Folder::open(&self.out, names)?;
        let study = Study::run(plan, &runner, streams)?;
        let mut files = study.files()?;
        files.extend(rantree_report::render(&self.results_with(&files)?, algorithms)?);
        folder.replace(&files)?;
        let printed = print(format_args!(
            "{}\nThe tables are in {}; open {PAGE} there.\n",
            study.summary(),
            self.out.display(),
        ));
        Outcome::of(study.is_reproduced(), printed.map_err(Into::into))
    }
}
