//! Which algorithms a command runs at which sizes.

use anyhow::{Context, Result, ensure};
use clap::Args;
use rantree_lab::{Algorithm, Algorithms};

use crate::output::print_message;

/// Stands for every uniform algorithm that a command can run.
pub const ALL: &str = "all";

/// The `-a` of experiments.
#[derive(Args, Debug)]
pub struct Choice {
    /// Or all, for every uniform one [default: the thesis's six]
    #[arg(
        short = 'a',
        long = "algorithm",
        alias = "algorithms",
        value_name = "A,…",
        value_delimiter = ','
    )]
    pub names: Vec<String>,
}

/// An algorithm to run.
#[derive(Clone, Copy, Debug)]
pub struct Chosen {
    pub algorithm: Algorithm,
    /// Whether it was asked for by name. If so, work that it cannot do is an error. Otherwise that work is skipped.
    pub by_name: bool,
}

impl Chosen {
    /// The value, or `None` after a note if the algorithm may be skipped.
    pub fn or_skip<T>(&self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(error) if !self.by_name => {
                print_message(format_args!("note: skipped, since {error:#}"));
                Ok(None)
            }
            result => result.map(Some),
        }
    }

    /// Those of the sizes that are within the algorithm's limit.
    pub fn within_limit(&self, sizes: &[usize]) -> Result<Vec<usize>> {
        let about = self.algorithm.about();
        self.or_skip(sizes.iter().try_for_each(|&n| Ok(about.check(n)?)))?;
        Ok(sizes.iter().copied().filter(|&n| n <= about.max_nodes).collect())
    }
}

/// The one algorithm of a name.
pub fn one(name: &str, algorithms: &Algorithms) -> Result<Algorithm> {
    ensure!(
        !name.eq_ignore_ascii_case(ALL),
        "-a takes one algorithm here; choose from {}",
        algorithms.names()
    );
    algorithms.find(name).with_context(|| format!("-a {name}"))
}

/// What one name stands for.
pub fn named(name: &str, algorithms: &Algorithms) -> Result<Vec<Chosen>> {
    if !name.trim().eq_ignore_ascii_case(ALL) {
        return Ok(vec![Chosen { algorithm: one(name, algorithms)?, by_name: true }]);
    }
    Ok(unnamed(algorithms.iter().filter(|algorithm| algorithm.about().uniform)))
}

/// The default: the six, and those that a program has added to ours.
pub fn by_default(algorithms: &Algorithms) -> Vec<Chosen> {
    unnamed(Algorithms::the_six().chain(algorithms.added()))
}

fn unnamed(algorithms: impl Iterator<Item = Algorithm>) -> Vec<Chosen> {
    algorithms.map(|algorithm| Chosen { algorithm, by_name: false }).collect()
}

impl Choice {
    pub fn chosen(&self, algorithms: &Algorithms) -> Result<Vec<Chosen>> {
        if self.names.is_empty() {
            return Ok(by_default(algorithms));
        }
        let chosen = self.names.iter().map(|name| named(name, algorithms));
        Ok(chosen.collect::<Result<Vec<_>>>()?.concat())
    }
}

/// Pairs each algorithm with each size within its limit.
pub fn cases(chosen: &[Chosen], sizes: &[usize]) -> Result<Vec<(Chosen, usize)>> {
    let mut cases = Vec::new();
    for chosen in chosen {
        cases.extend(chosen.within_limit(sizes)?.into_iter().map(|n| (*chosen, n)));
    }
    Ok(cases)
}
