//! `rantree rank`

use std::io::Write;

use anyhow::Result;
use clap::Args;
use rantree::rank::Ranker;

use crate::args::{self, RankOrder};
use crate::input::trees::TreeFile;
use crate::output;

/// Print each tree's rank, from 1, among all trees of its size; up to 50,000 nodes
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree rank '((())(())())()'
  rantree rank trees.nwk --order local")]
pub struct Rank {
    #[command(flatten)]
    input: TreeFile,
    /// The order of the trees
    #[arg(long, value_enum, default_value = "knott", ignore_case = true)]
    order: RankOrder,
}

impl Rank {
    pub fn run(self) -> Result<()> {
        let (mut ranker, mut out) = (Ranker::default(), output::stdout());
        let mut largest = 0;
        self.input.print_each(&mut out, |tree, out| {
            if tree.len() > largest {
                largest = tree.len();
                args::check_rank_table(largest)?;
            }
            Ok(writeln!(out, "{}", ranker.rank(tree, self.order.into())?)?)
        })?;
        Ok(out.flush()?)
    }
}
