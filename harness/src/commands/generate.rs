//! `rantree generate`

use std::io::Write;

use anyhow::{Context, Result};
use clap::Args;
use rantree::formats::Format;
use rantree::formats::codes::BitCode;
use rantree::{Alphabet, Speller};

use crate::args::{self, OutputFormat, Randomness};
use crate::output::lines::TreeWriter;
use crate::output::{self, tell};
use crate::registry::{self, Algorithm};
use crate::run::engine::Engine;
use crate::run::{Job, MAX_BUFFERED_NODES, TREE_BYTES};

/// Make uniformly random trees
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree generate -n 20 --to text
  rantree generate -n 1000 --trees 500 --to newick --seed 7 > trees.nwk
  rantree generate -n 1e6 --trees 100 --skip 300 --seed 7    trees 301 to 400 of that seed")]
pub struct Generate {
    /// Nodes in a tree
    #[arg(short, value_name = "N", value_parser = args::size)]
    n: usize,
    /// Trees to write
    #[arg(long, value_name = "R", default_value = "1", value_parser = args::count)]
    trees: u64,
    #[arg(short, long, value_name = "A", default_value = "bitwise", value_parser = registry::find)]
    #[arg(help = args::algorithm_help(""))]
    algorithm: &'static Algorithm,
    #[command(flatten)]
    format: OutputFormat,
    /// Start after the seed's first K trees, which only minstd has to make
    #[arg(long, value_name = "K", default_value = "0", value_parser = args::count)]
    skip: u64,
    #[command(flatten)]
    randomness: Randomness,
}

impl Generate {
    /// A speller, if the text can come straight from the codeword.
    fn speller(&self) -> Option<Speller> {
        let alphabet = match self.format.to {
            Format::Parens => Alphabet::Parens,
            Format::Bits(BitCode::Zaks) => Alphabet::Zaks,
            _ => return None,
        };
        (self.n > 0 && (self.algorithm.packs)()).then(|| Speller::new(alphabet))
    }

    pub fn run(self) -> Result<()> {
        let (format, speller) = (self.format.to, self.speller());
        format.check_size(self.n)?;
        let end = self
            .skip
            .checked_add(self.trees)
            .context("--skip and --trees together are past the limit of 2⁶⁴ trees")?;
        // The tree, and a writer's scratch: up to two numbers for each node, or a layout.
        let scratch = if format == Format::Dot { 20 } else { 8 };
        let bytes_per_node = if speller.is_some() { 0 } else { TREE_BYTES + scratch };
        let job =
            Job { algorithm: self.algorithm, n: self.n, trees: self.skip..end, bytes_per_node };
        job.check()?;
        let mut streams = self.randomness.for_trees()?;
        if !self.algorithm.about.uniform {
            tell(format_args!("note: {} is not uniform", self.algorithm.name()));
        }
        let mut runner = self.randomness.runner();
        if streams.is_sequential() && self.skip > 0 {
            let skipped = Job { trees: 0..self.skip, ..job.clone() };
            runner.run(
                &skipped,
                &mut streams,
                |batch, ()| while batch.advance() {},
                |_, ()| Ok(()),
            )?;
        }
        runner.show_output_progress(job.work());

        let mut writer = TreeWriter::new(output::stdout(), format);
        if self.n > MAX_BUFFERED_NODES {
            let write = |engine: &mut dyn Engine, (): &mut ()| match speller
                .as_ref()
                .zip(engine.packed())
            {
                Some((speller, word)) => {
                    Ok(speller.write(word, &mut writer.out).and_then(|()| writeln!(writer.out))?)
                }
                None => writer.write(engine.build()),
            };
            // A batch of trees this large holds one.
            runner.run(&job, &mut streams, |batch, ()| _ = batch.advance(), write)?;
        } else {
            runner.run(
                &job,
                &mut streams,
                |batch, text: &mut Vec<u8>| {
                    text.clear();
                    let mut writer = TreeWriter::new(text, format);
                    while batch.advance() {
                        if let Some((speller, word)) = speller.as_ref().zip(batch.engine.packed()) {
                            speller.append(word, writer.out);
                            writer.out.push(b'\n');
                        } else {
                            writer
                                .write(batch.engine.build())
                                .expect("the size is checked, and memory takes any text");
                        }
                    }
                },
                |_, text| Ok(writer.separate()?.write_all(text)?),
            )?;
        }
        writer.finish()
    }
}
