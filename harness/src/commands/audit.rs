//! `rantree audit`

use anyhow::{Context, Result};
use clap::Args;
use rantree::formats::Format;
use rantree::uniformity::{self, Model};
use rantree_lab::verification::Judgement;

use super::outcome::Outcome;
use super::verdicts::Judging;
use crate::input::TreeFile;
use crate::outside;

/// Test whether anyone's trees are uniform
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  python3 my_generator.py | rantree audit
  rantree audit sample.nwk --unordered
  rantree audit words.txt --from zaks --alpha 0.01 --csv")]
pub struct Audit {
    #[command(flatten)]
    input: TreeFile,
    /// Forget left and right, as for the output of phylogenetics programs
    #[arg(long)]
    unordered: bool,
    /// What to call the trees in the results [default: the file's name]
    #[arg(long, value_parser = outside::name)]
    name: Option<String>,
    #[command(flatten)]
    judging: Judging,
}

impl Audit {
    pub fn run(self) -> Result<Outcome> {
        let mut audit =
            uniformity::Audit::new(if self.unordered { Model::Unordered } else { Model::Ordered });
        // Newick's writers order children as they please, so a failure may be only that.
        let mut second_opinion = uniformity::Audit::new(Model::Unordered);
        self.input.for_each(|tree, format| {
            audit.observe(tree);
            if !self.unordered && format == Some(Format::Newick) {
                second_opinion.observe(tree);
            }
            Ok(())
        })?;
        let name = self.name.clone().unwrap_or_else(|| self.input.name());
        let alpha = self.judging.alpha;
        let verdict = audit.finish(alpha).with_context(|| name.clone())?;
        let mut judgement = Judgement::of_battery(&name, &verdict);
        if !verdict.passed()
            && second_opinion.finish(alpha).is_ok_and(|unordered| unordered.passed())
        {
            judgement.explanation += "\n  Hint: only the ordered model fails; with left and right forgotten, no bias is found.\
                \n  If the order of children means nothing to your program, pass --unordered.";
        }
        self.judging.show(&[judgement])
    }
}
