//! `rantree convert`

use std::io::Write;

use anyhow::Result;
use clap::Args;
use rantree::formats::Format;

use crate::args::{self, SeededLabelling};
use crate::input::trees::TreeFile;
use crate::output::trees::TreeWriter;

/// Turn trees from one format into another
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree convert trees.nwk --to parens
  rantree convert '[4, 8, None, 1]' --to text
  rantree convert run1.t run2.t.gz --to newick
  rantree convert codes.txt --from right-distance --to json")]
pub struct Convert {
    #[command(flatten)]
    input: TreeFile,
    /// The format to write
    #[arg(long, value_name = "FORMAT", value_parser = args::format(Format::outputs()), ignore_case = true)]
    to: Format,
    #[command(flatten)]
    labelling: SeededLabelling,
}

impl Convert {
    pub fn run(self) -> Result<()> {
        let mut writer = TreeWriter::new(self.labelling.printer(self.to)?, None);
        let is_typed = self.input.is_typed();
        self.input.for_each(|tree, _| {
            writer.write(tree)?;
            if is_typed {
                writer.out.flush()?;
            }
            Ok(())
        })?;
        writer.finish()
    }
}
