//! Drawing the trees of any family, and writing them in the form asked for.

use std::io::Write;
use std::ops::Range;

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum};
use rantree::Pcg;
use rantree::families::{Edge, Expression, Expressions};
use rantree::formats::{RootedTree, label_source};
use rantree_lab::run::{Draws, batch_size};

use crate::args::{Randomness, Skip, name_of, numbers};
use crate::output::{self, lines};

/// A node's share of a sampler's buffers and of its text, in its family's own form and in the others.
const BYTES_PER_NODE: u64 = 48;
const ROOTED_BYTES_PER_NODE: u64 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Form {
    /// n, then a line with the two ends of each edge
    EdgeList,
    /// The parents of the nodes 1 to n, and 0 for the root's. A free tree has the root 1
    Parents,
    /// With each node's number or symbol
    Newick,
    /// A graph for Graphviz
    #[value(alias = "graphviz")]
    Dot,
    /// For expressions: (sin(x) + y)
    Infix,
    /// For expressions: + sin x y
    Prefix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Numbering {
    /// Ordered trees in preorder; a free tree keeps its own numbers
    Preorder,
    /// In a uniformly random order. An edge list also shuffles its lines and their ends
    Shuffled,
}

#[derive(Args, Debug)]
pub struct Run {
    /// Trees to write
    #[arg(long, value_name = "R", default_value = "1", value_parser = numbers::count)]
    trees: u64,
    /// Another form to write
    #[arg(long, value_enum, value_name = "FORMAT", ignore_case = true)]
    to: Option<Form>,
    /// How --to numbers the nodes [default: preorder]
    #[arg(long, value_enum, value_name = "ORDER", requires = "to", ignore_case = true)]
    labels: Option<Numbering>,
    #[command(flatten)]
    skip: Skip,
    #[command(flatten)]
    randomness: Randomness,
}

/// A tree of any family.
pub enum Drawn<'a> {
    ChildCounts(&'a [u32]),
    Edges(&'a [Edge]),
    Expression(Expression<'a>),
}

impl Run {
    /// Whether trees are written in a form that all families share.
    fn is_rooted(&self) -> bool {
        !matches!(self.to, None | Some(Form::Infix | Form::Prefix))
    }

    pub fn is_prefix(&self) -> bool {
        self.to == Some(Form::Prefix)
    }

    fn print(&self, drawn: Drawn, mut labels: Pcg, text: &mut Vec<u8>) -> Result<()> {
        let (mut tree, symbols) = match drawn {
            Drawn::ChildCounts(counts) if self.to.is_none() => {
                return Ok(lines::numbers(counts, text)?);
            }
            Drawn::Edges(edges) if self.to.is_none() => return Ok(lines::edges(edges, text)?),
            Drawn::Expression(expression) if !self.is_rooted() => {
                let line = if self.is_prefix() { expression.prefix() } else { expression.infix() };
                return Ok(writeln!(text, "{line}")?);
            }
            Drawn::ChildCounts(counts) => (RootedTree::from_child_counts(counts), None),
            Drawn::Edges(edges) => (RootedTree::from_edges(edges), None),
            Drawn::Expression(expression) => {
                let symbols = Vec::from_iter(expression.symbols());
                (RootedTree::from_child_counts(expression.child_counts()), Some(symbols))
            }
        };
        let is_shuffled = self.labels == Some(Numbering::Shuffled);
        if is_shuffled {
            tree.shuffle_numbers(&mut labels);
        }
        Ok(match self.to {
            Some(Form::Parents) => tree.write_parents(text),
            Some(Form::Newick) => tree.write_newick(symbols.as_deref(), text),
            Some(Form::Dot) => tree.write_dot(symbols.as_deref(), text),
            _ if is_shuffled => tree.write_shuffled_edge_list(&mut labels, text),
            _ => tree.write_edge_list(text),
        }?)
    }

    /// Has each worker `draw` trees with its own copy of `sampler`. They have up to `n` nodes, and so
    /// many bytes of symbols.
    fn write<S: Clone + Send + Sync>(
        &self,
        (n, symbol_bytes): (usize, u64),
        sampler: S,
        draw: impl for<'a> Fn(&'a mut S, &mut Draws) -> Drawn<'a> + Sync,
    ) -> Result<()> {
        let per_node = if self.is_rooted() { ROOTED_BYTES_PER_NODE } else { BYTES_PER_NODE };
        // The symbols are copied once, and a buffer grows by doubling.
        let (runner, bytes) = (self.randomness.runner(), per_node * n as u64 + 3 * symbol_bytes);
        runner.memory.ensure(bytes, format_args!("a tree of {n} nodes"))?;
        let Range { start: first, end } = self.skip.then(self.trees)?;
        let seed = self.randomness.tree_seed();
        let (mut streams, mut out) = (self.randomness.streams(seed)?, output::stdout());
        let start = if streams.is_sequential() { 0 } else { first };
        runner.progress.plan((end - start).saturating_mul(n as u64 + 1));
        runner.in_order(
            start..end,
            n,
            bytes * batch_size(n),
            &mut streams,
            &|| Ok((sampler.clone(), Vec::new())),
            &|(sampler, text), streams, trees| {
                text.clear();
                for tree in trees {
                    let drawn = draw(sampler, &mut streams.draws(tree));
                    if tree >= first {
                        self.print(drawn, label_source(seed, tree), text)?;
                    }
                }
                Ok(())
            },
            &mut |(_, text)| Ok(out.write_all(text)?),
        )?;
        Ok(out.flush()?)
    }

    /// For a family of trees with `n` nodes.
    pub fn write_trees<S: Clone + Send + Sync>(
        &self,
        n: usize,
        sampler: S,
        draw: impl for<'a> Fn(&'a mut S, &mut Draws) -> Drawn<'a> + Sync,
    ) -> Result<()> {
        if let Some(form) = self.to.filter(|_| !self.is_rooted()) {
            bail!("only expressions are written as {}; leave out --to", name_of(form));
        }
        self.write((n, 0), sampler, draw)
    }

    pub fn write_expressions(&self, sampler: Expressions) -> Result<()> {
        ensure!(self.labels.is_none() || self.is_rooted(), "infix and prefix have no labels");
        let size = (sampler.most_nodes(), sampler.most_bytes());
        self.write(size, sampler, |it, draws| Drawn::Expression(it.sample(draws)))
    }
}
