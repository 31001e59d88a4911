//! `rantree audit`

use anyhow::{Context, Result};
use clap::Args;
use rantree::formats::Format;
use rantree::uniformity::{self, Battery, Failure, Symmetry};
use rantree_lab::verification::Judgement;

use super::outcome::Outcome;
use super::verdicts::Judging;
use crate::input::trees::TreeFile;
use crate::outside;

/// Test whether anyone's trees are uniform, or follow another model
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  python3 my_generator.py | rantree audit
  rantree audit sample.nwk --unordered --model yule
  rantree audit words.txt --from zaks --tests knott-ranks --alpha 0.01 --csv")]
pub struct Audit {
    #[command(flatten)]
    input: TreeFile,
    /// What to call the trees in the results [default: the file's name]
    #[arg(long, value_parser = outside::name)]
    name: Option<String>,
    #[command(flatten)]
    judging: Judging,
}

/// Whether the programs that write this format put children in an arbitrary order.
fn is_phylogenetic(format: Format) -> bool {
    matches!(format, Format::Newick | Format::Nexus)
}

impl Audit {
    pub fn run(self) -> Result<Outcome> {
        let (battery, alpha) = (self.judging.battery()?, self.judging.alpha);
        let mut audit = uniformity::Audit::with(&battery);
        // A failure may be due only to the order of children.
        let mut unordered =
            uniformity::Audit::with(&Battery::of(battery.null_model(), Symmetry::Unordered)?);
        let input = self.input.unrooted(battery.symmetry() == Symmetry::Unrooted);
        input.for_each(|tree, format| {
            audit.observe(tree);
            if battery.symmetry() == Symmetry::Ordered && format.is_some_and(is_phylogenetic) {
                unordered.observe(tree);
            }
            Ok(())
        })?;
        let name = self.name.unwrap_or_else(|| input.name());
        let verdict = audit.finish(alpha).with_context(|| name.clone())?;
        let mut judgement = Judgement::of_battery(&name, &verdict);
        if matches!(verdict.failure(), Some(Failure::OffLaw(_)))
            && unordered.finish(alpha).is_ok_and(|unordered| unordered.passed())
        {
            judgement.explanation += "\n  Hint: only the ordered model fails; with left and right ignored, no bias is found.\
                \n  If the order of children means nothing to your program, pass --unordered.";
        }
        let formats = Vec::from_iter(input.formats().iter().map(Format::to_string)).join(" and ");
        let read = format!("Read as {formats}. Only shapes were judged, not labels.\n");
        judgement.explanation.insert_str(0, &read);
        self.judging.show(&[judgement])
    }
}
