//! `rantree rank`

use std::io::Write;

use anyhow::Result;
use clap::Args;
use rantree::rank::Ranker;

use crate::args::{self, RankOrder};
use crate::input::trees::TreeFile;
use crate::output;

/// Give each tree's rank among the trees of its size, from 1; up to 50,000 nodes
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
        let is_typed = self.input.is_typed();
        let mut largest = 0;
        self.input.for_each(|tree, _| {
            if tree.len() > largest {
                largest = tree.len();
                args::check_rank_table(largest)?;
            }
            writeln!(out, "{}", ranker.rank(tree, self.order.into())?)?;
            if is_typed {
                out.flush()?;
            }
            Ok(())
        })?;
        Ok(out.flush()?)
    }
}
