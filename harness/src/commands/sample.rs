//! `rantree sample`

use std::io::{self, Write};

use anyhow::Result;
use clap::{Args, Subcommand};
use rantree::families::{Degrees, FreeTrees};

use crate::args::{Randomness, numbers};
use crate::output::{self, lines};
use rantree_lab::run::{Draws, batch_size};

/// A node's share of a sampler's buffers and of its text.
const BYTES_PER_NODE: u64 = 48;

/// Make uniformly random trees that are not binary
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree sample degrees --counts 4,1,1,1 --trees 5
  rantree sample free -n 10
  rantree sample free-t-ary -t 3 -k 4")]
pub struct Sample {
    #[command(subcommand)]
    family: Family,
}

#[derive(Debug, Subcommand)]
enum Family {
    /// Ordered trees with a given number of nodes of each degree, as child counts in preorder
    Degrees {
        /// How many nodes have 0, 1, 2, … children
        #[arg(long, value_name = "D0,D1,…", required = true, value_parser = numbers::counts)]
        counts: Vec<numbers::List<u64>>,
        #[command(flatten)]
        run: Run,
    },
    /// Labelled free trees, as edges
    Free {
        /// Vertices
        #[arg(short, value_name = "N", value_parser = numbers::count)]
        n: u64,
        #[command(flatten)]
        run: Run,
    },
    /// Labelled free trees that are full t-ary from some root, as edges
    FreeTAry {
        /// Children of an inner node
        #[arg(short, value_name = "T", value_parser = numbers::count)]
        t: u64,
        /// Inner nodes; the tree has t·k + 1 vertices
        #[arg(short, value_name = "K", value_parser = numbers::count)]
        k: u64,
        #[command(flatten)]
        run: Run,
    },
}

#[derive(Args, Debug)]
struct Run {
    /// Trees to write
    #[arg(long, value_name = "R", default_value = "1", value_parser = numbers::count)]
    trees: u64,
    #[command(flatten)]
    randomness: Randomness,
}

impl Run {
    /// Has each worker `write` trees of `n` nodes with its own copy of `sampler`.
    fn write<S: Clone + Send + Sync>(
        &self,
        n: usize,
        sampler: S,
        write: impl Fn(&mut S, Draws, &mut Vec<u8>) -> io::Result<()> + Sync,
    ) -> Result<()> {
        let (runner, bytes) = (self.randomness.runner(), BYTES_PER_NODE * n as u64 * batch_size(n));
        runner.memory.ensure(BYTES_PER_NODE * n as u64, format_args!("a tree of {n} nodes"))?;
        let mut streams = self.randomness.streams(self.randomness.tree_seed())?;
        let mut out = output::stdout();
        runner.progress.plan(self.trees.saturating_mul(n as u64 + 1));
        runner.in_order(
            0..self.trees,
            n,
            bytes,
            &mut streams,
            &|| Ok((sampler.clone(), Vec::new())),
            &|(sampler, text), streams, mut trees| {
                text.clear();
                Ok(trees.try_for_each(|tree| write(sampler, streams.draws(tree), text))?)
            },
            &mut |(_, text)| Ok(out.write_all(text)?),
        )?;
        Ok(out.flush()?)
    }

    fn write_free(&self, sampler: FreeTrees) -> Result<()> {
        self.write(sampler.vertices(), sampler, |sampler, mut draws, text| {
            lines::edges(sampler.sample(&mut draws), text)
        })
    }
}

impl Sample {
    pub fn run(self) -> Result<()> {
        match self.family {
            Family::Degrees { counts, run } => {
                let sampler = Degrees::new(&numbers::joined(&counts))?;
                run.write(sampler.nodes(), sampler, |sampler, mut draws, text| {
                    lines::numbers(sampler.sample(&mut draws), text)
                })
            }
            Family::Free { n, run } => run.write_free(FreeTrees::new(n)?),
            Family::FreeTAry { t, k, run } => run.write_free(FreeTrees::full_t_ary(t, k)?),
        }
    }
}
