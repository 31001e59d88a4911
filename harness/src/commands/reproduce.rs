//! `rantree reproduce`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use rantree_lab::records::study::StudyFile;
use rantree_lab::records::{Cell, Mark, Table};
use rantree_lab::{Algorithms, Streams};
use rantree_report::{PAGE, PLOTS, README, Results, thesis_tables, thesis_titles};

use super::outcome::Outcome;
use crate::args::Randomness;
use crate::input::results;
use crate::output::folder::{File, Folder};
use crate::output::table::Style;
use crate::output::{print, print_message, redirect};
use crate::study::{Plan, Scope, Study};

/// Run every experiment of the thesis, and write its tables as CSV with a report
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree reproduce
  rantree reproduce --table list
  rantree reproduce --table 8.10
  rantree reproduce --table 8.2,8.10 --latex -o tables.tex
  rantree reproduce --quick --out trial
  rantree reproduce --rng minstd --seed 1 --out with-minstd")]
pub struct Reproduce {
    /// Folder for the results [default: results]. With --table, a file instead of standard output
    #[arg(short, long, alias = "output", value_name = "PATH")]
    out: Option<PathBuf>,
    /// Print only these tables of the thesis, or `all`, with ours beside the published figures.
    /// `list` prints their numbers and titles
    #[arg(long, alias = "tables", value_name = "T,…")]
    table: Vec<String>,
    /// Use smaller samples and shorter timings. This takes a few seconds, and has wider tolerances
    #[arg(long)]
    quick: bool,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    randomness: Randomness,
}

/// What `report` will find in the folder once these files are in it. If one of the user's other
/// files is damaged, the study still gets its report.
fn results_with(folder: &Path, files: &[File]) -> Result<Results> {
    let all = results::csv_files(folder).and_then(|mut all| {
        all.extend(files.iter().cloned());
        results::parse(&all)
    });
    all.or_else(|error| {
        print_message(format_args!(
            "warning: the report leaves out the folder's other files: {error:#}"
        ));
        results::parse(&files.iter().cloned().collect())
    })
}

/// A row for each figure, so that tables with different columns share one CSV header. A figure's
/// row is named by its first cell.
fn long_form(tables: &[(&str, Table)]) -> Table {
    let mut long =
        Table::with_header(["table", "title", "row", "column", "ours", "published", "remark"]);
    for (number, table) in tables {
        let title = table.title().split_once(": ").map_or("", |(_, title)| title);
        for row in table.rows() {
            for (column, cell) in table.header().iter().zip(row).skip(1) {
                let published = cell.published.as_deref().unwrap_or_default();
                let remark = match cell.mark.or(row[0].mark) {
                    Some(Mark::Erratum) => "erratum",
                    Some(_) => "disagrees",
                    None => "",
                };
                let cells =
                    [number, title, row[0].value(), column, cell.value(), published, remark];
                if !(cell.value().is_empty() && published.is_empty()) {
                    long.push(cells.map(Cell::text).into());
                }
            }
        }
    }
    long
}

impl Reproduce {
    pub fn run(self, algorithms: &Algorithms) -> Result<Outcome> {
        if self.table.is_empty() {
            self.write_folder(algorithms)
        } else {
            self.print_tables(algorithms)
        }
    }

    fn study(&self, scope: Scope, algorithms: &Algorithms, streams: Streams) -> Result<Study> {
        let plan = Plan {
            scope,
            algorithms: algorithms.clone(),
            quick: self.quick,
            seed: self.randomness.experiment_seed(),
            rng: self.randomness.rng,
        };
        Study::run(plan, &self.randomness.runner(), streams)
    }

    fn print_tables(&self, algorithms: &Algorithms) -> Result<Outcome> {
        if let Some(file) = self.out.as_ref().filter(|file| file.as_os_str() != "-") {
            redirect(file)?;
        }
        let wanted = self.table.join(" ");
        if wanted.eq_ignore_ascii_case("list") {
            let row = |(number, title): (&str, String)| vec![number.into(), title.into()];
            let titles = thesis_titles().into_iter().map(row);
            self.style.show(&Table::with_header(["table", "title"]).with_rows(titles))?;
            return Ok(Outcome::Fine);
        }
        let scope = Scope::of_tables(&wanted).context("--table")?;
        let study = self.study(scope.clone(), algorithms, self.randomness.for_experiment()?)?;
        let results = Results::from_files(&study.files()?.into_iter().collect())?;
        let tables = thesis_tables(&results, &scope.tables)?;
        let printed = if self.style.csv {
            self.style.show(&long_form(&tables))
        } else {
            tables.iter().try_for_each(|(_, table)| self.style.show(table))
        };
        Outcome::of(study.is_reproduced(), printed)
    }

    fn write_folder(&self, algorithms: &Algorithms) -> Result<Outcome> {
        ensure!(
            self.style.is_text(),
            "--csv, --markdown and --latex need --table, such as `--table all`; \
             without it, reproduce writes a folder of CSV files and a report"
        );
        let streams = self.randomness.for_experiment()?;
        let path = self.out.as_deref().unwrap_or(Path::new("results"));
        let names = StudyFile::ALL.map(StudyFile::name).into_iter();
        let folder = Folder::open(path, names.chain(PLOTS.iter().copied()).chain([README, PAGE]))?;
        let study = self.study(Scope::default(), algorithms, streams)?;
        let mut files = study.files()?;
        files.extend(rantree_report::render(&results_with(path, &files)?, algorithms)?);
        folder.replace(&files)?;
        let printed = print(format_args!(
            "{}\nThe tables are in {}; open {PAGE} there.\n",
            study.summary(),
            path.display(),
        ));
        Outcome::of(study.is_reproduced(), printed.map_err(Into::into))
    }
}
