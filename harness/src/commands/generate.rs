//! `rantree generate`

use std::io::Write;

use anyhow::{Context, Result};
use clap::Args;
use rantree::formats::Format;
use rantree::formats::codes::BitCode;
use rantree::{Alphabet, Speller};

use crate::args::{OutputFormat, Randomness};
use crate::choice;
use crate::numbers;
use crate::output::lines::TreeWriter;
use crate::output::{self, tell};
use rantree_lab::run::Engine;
use rantree_lab::run::{Job, MAX_BUFFERED_NODES, TREE_BYTES};
use rantree_lab::{Algorithm, Algorithms};

/// Make uniformly random trees
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree generate -n 20 --to text
  rantree generate -n 1000 --trees 500 --to newick --seed 7 > trees.nwk
  rantree generate -n 1e6 --trees 100 --skip 300 --seed 7    trees 301 to 400 of that seed")]
pub struct Generate {
    /// Nodes in a tree
    #[arg(short, value_name = "N", value_parser = numbers::size)]
    n: usize,
    /// Trees to write
    #[arg(long, value_name = "R", default_value = "1", value_parser = numbers::count)]
    trees: u64,
    #[arg(short, long, value_name = "A", default_value = "bitwise")]
    algorithm: String,
    #[command(flatten)]
    format: OutputFormat,
    /// Start after the seed's first K trees, which only minstd has to make
    #[arg(long, value_name = "K", default_value = "0", value_parser = numbers::count)]
    skip: u64,
    #[command(flatten)]
    randomness: Randomness,
}

impl Generate {
    /// A speller, if the text can come straight from the codeword.
    fn speller(&self, algorithm: Algorithm) -> Option<Speller> {
        let alphabet = match self.format.to {
            Format::Parens => Alphabet::Parens,
            Format::Bits(BitCode::Zaks) => Alphabet::Zaks,
            _ => return None,
        };
        (self.n > 0 && algorithm.packs()).then(|| Speller::new(alphabet))
    }

    pub fn run(self, algorithms: &Algorithms) -> Result<()> {
        let algorithm = choice::one(&self.algorithm, algorithms)?;
        let (format, speller) = (self.format.to, self.speller(algorithm));
        format.check_size(self.n)?;
        let end = self
            .skip
            .checked_add(self.trees)
            .context("--skip and --trees together are past the limit of 2⁶⁴ trees")?;
        // The tree, and a writer's scratch: up to two numbers for each node, or a layout.
        let scratch = if format == Format::Dot { 20 } else { 8 };
        let bytes_per_node = if speller.is_some() { 0 } else { TREE_BYTES + scratch };
        let mut job = Job::new(algorithm, self.n, end);
        (job.trees.start, job.bytes_per_node) = (self.skip, bytes_per_node);
        let runner = self.randomness.runner();
        runner.prepare(std::slice::from_ref(&job))?;
        let mut streams = self.randomness.for_trees()?;
        if !algorithm.about().uniform {
            tell(format_args!("note: {} is not uniform", algorithm.name()));
        }
        if streams.is_sequential() && self.skip > 0 {
            let skipped = Job::new(algorithm, self.n, self.skip);
            runner.progress.plan(skipped.work());
            runner.run(
                &skipped,
                &mut streams,
                |batch, ()| while batch.advance() {},
                |_, ()| Ok(()),
            )?;
        }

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
