//! `rantree unrank`

use std::io::{BufRead, BufReader};

use anyhow::{Context, Result, ensure};
use clap::Args;
use rantree::rank::{MAX_RANK_NODES, RankError, Ranker};
use rantree::{BigUint, catalan, formats};

use crate::args::{OutputFormat, RankOrder};
use crate::numbers;
use crate::output::lines::TreeWriter;
use crate::{input, output};

/// Give the trees with these ranks; up to 50,000 nodes
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  rantree unrank -n 7 272 --to text
  rantree rank trees.txt | rantree unrank -n 100 -")]
pub struct Unrank {
    /// Nodes in a tree
    #[arg(short, value_name = "N", value_parser = numbers::size)]
    n: usize,
    /// Ranks from 1 to C(n); or - to read a rank from each line of standard input
    #[arg(value_name = "RANK", required = true)]
    ranks: Vec<String>,
    /// The order of the trees
    #[arg(long, value_enum, default_value = "knott", ignore_case = true)]
    order: RankOrder,
    #[command(flatten)]
    format: OutputFormat,
}

impl Unrank {
    pub fn run(self) -> Result<()> {
        let n = self.n;
        ensure!(n <= MAX_RANK_NODES, RankError::TooLarge { n, limit: MAX_RANK_NODES });
        self.format.to.check_size(n)?;
        let count = catalan::big(n);
        let read = |text: &str| {
            let rank = numbers::whole(text)?;
            ensure!(rank != BigUint::ZERO && rank <= count, RankError::OutOfRange { n });
            Ok(rank)
        };
        let (mut ranker, mut writer) =
            (Ranker::default(), TreeWriter::new(output::stdout(), self.format.to));
        let mut write =
            |rank: BigUint| writer.write(&ranker.unrank(n, &rank, self.order.into())?);
        if self.ranks == ["-"] {
            for (number, line) in
                (1..).zip(BufReader::new(formats::decode(input::stdin())?).split(b'\n'))
            {
                let line = line?;
                let text = String::from_utf8_lossy(&line);
                for text in text
                    .split('\r')
                    .map(str::trim)
                    .filter(|text| !text.is_empty() && !text.starts_with('#'))
                {
                    write(read(text).with_context(|| format!("stdin: line {number}"))?)?;
                }
            }
        } else {
            let ranks = self
                .ranks
                .iter()
                .map(|text| read(text).with_context(|| format!("{text:.60} is no rank")));
            ranks.collect::<Result<Vec<_>>>()?.into_iter().try_for_each(write)?;
        }
        writer.finish()
    }
}
