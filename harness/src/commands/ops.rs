//! `rantree ops`

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use crate::args::{self, Algorithms, Randomness};
use crate::experiments::counting::Costs;
use crate::experiments::weights::Weights;
use crate::input;
use crate::output::table::{self, Style};
use crate::output::{print, tell};
use crate::records::Phase;
use crate::registry;
use crate::run::Job;
use crate::study::tables::TotalsRow;

/// Count operations per node in the thesis's cost model
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree ops -n 10,1000
  rantree ops -a remy,korsh -n 100k --trees 100 --csv
  rantree ops -n 1000 --weights my-weights.csv")]
pub struct Ops {
    #[command(flatten)]
    algorithms: Algorithms,
    /// Nodes in a tree
    #[arg(short, value_name = "N,…", required = true, value_delimiter = ',', value_parser = args::nonempty_size)]
    n: Vec<usize>,
    /// Trees for each row [default: 10,000, fewer above 1000 nodes]
    #[arg(long, value_name = "R", value_parser = args::positive)]
    trees: Option<u64>,
    /// Rows of `operation,weight` to use in place of the thesis's
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,
    #[command(flatten)]
    style: Style,
    #[command(flatten)]
    randomness: Randomness,
}

fn read_weights(path: &Path) -> Result<Weights> {
    let parsed = input::read_text(path).and_then(|text| Weights::parse(&text));
    let (weights, left_out) =
        parsed.with_context(|| format!("cannot use the weights file {}", path.display()))?;
    if !left_out.is_empty() {
        tell(format_args!("note: keeping the thesis's weights for {}", left_out.join(", ")));
    }
    Ok(weights)
}

impl Ops {
    pub fn run(self) -> Result<()> {
        for algorithm in &self.algorithms.chosen {
            ensure!(
                algorithm.about.priced,
                "the thesis has no prices for {}, only for its six generators; time it with `rantree bench`",
                algorithm.name(),
            );
        }
        let weights = self.weights.as_deref().map_or(Ok(Weights::THESIS), read_weights)?;
        let trees = |n: usize| self.trees.unwrap_or((10_000_000 / n as u64).clamp(2, 10_000));
        let cases = registry::cases(&self.algorithms.chosen, &self.n)?;
        let jobs: Vec<Job> =
            cases.into_iter().map(|(algorithm, n)| Job::new(algorithm, n, trees(n))).collect();
        let streams = self.randomness.for_experiment()?;
        let mut runner = self.randomness.runner();
        runner.prepare(&jobs)?;
        let measure = |job| Costs::measure(&runner, job, &mut streams.clone(), &weights);
        let costs: Vec<Costs> = jobs.iter().map(measure).collect::<Result<_>>()?;
        drop(runner);

        self.style
            .print(costs.iter().flat_map(|costs| Phase::BOTH.map(|phase| costs.row(phase))), 2)?;
        if !self.style.csv {
            let totals = table::to_text(
                costs.iter().map(|costs| TotalsRow::new(costs, &costs.weighted)),
                2,
            )?;
            print(format_args!(
                "\nWeighted totals per node, with {} for allocation:\n{totals}",
                weights.allocate
            ))?;
        }
        Ok(())
    }
}
