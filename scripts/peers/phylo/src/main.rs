//! `phylo-trees yule|unif N TREES` prints the crate phylo's trees with N + 1 tips, as Newick.
//! The crate takes no seed.

use std::error::Error;
use std::io::{self, BufWriter, Write};

use phylo::prelude::*;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(std::env::args());
    let [_, model, n, trees] = &arguments[..] else {
        return Err("usage: phylo-trees yule|unif N TREES".into());
    };
    let sample = if model == "yule" { PhyloTree::yule } else { PhyloTree::unif };
    let (tips, mut out) = (n.parse::<usize>()? + 1, BufWriter::new(io::stdout().lock()));
    for _ in 0..trees.parse::<u64>()? {
        writeln!(out, "{}", sample(tips).to_newick())?;
    }
    Ok(out.flush()?)
}
