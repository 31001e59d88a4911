//! The trees that are to be made.

use std::fmt;
use std::ops::Range;

use rantree::meter::Footprint;
use rantree::{Counts, Node};

use super::engine::Engine;
use super::streams::Streams;
use crate::algorithm::Algorithm;

/// What a node of a linked tree takes.
pub const TREE_BYTES: u64 = size_of::<Node>() as u64;

/// Some numbered trees of one algorithm and size.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Job {
    /// What makes them.
    pub algorithm: Algorithm,
    /// Nodes in each.
    pub n: usize,
    /// Their numbers, which choose their [`Streams`].
    pub trees: Range<u64>,
}

impl Job {
    /// The first `trees` trees, built.
    pub fn new(algorithm: Algorithm, n: usize, trees: u64) -> Self {
        Self { algorithm, n, trees: 0..trees }
    }

    /// The job's share of the [`Progress`](crate::Progress).
    pub fn work(&self) -> u64 {
        self.trees.end.saturating_sub(self.trees.start).saturating_mul(self.n as u64 + 1)
    }

    /// The memory of one worker.
    pub fn bytes(&self) -> u64 {
        self.algorithm.bytes(self.n).saturating_add(TREE_BYTES * self.n as u64)
    }
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at n = {}", self.algorithm.name(), self.n)
    }
}

/// A worker's run of successive trees, which are made as they are asked for.
pub struct Batch<'a> {
    /// Holds the present codeword.
    pub engine: &'a mut dyn Engine,
    pub(crate) streams: &'a mut Streams,
    pub(crate) trees: Range<u64>,
}

impl Batch<'_> {
    /// Has the engine generate the next tree's codeword; `false` at the end of the batch.
    #[inline]
    pub fn advance(&mut self) -> bool {
        self.trees.next().map(|index| self.engine.generate(self.streams.draws(index))).is_some()
    }

    /// Makes the next tree, and counts the operations of both phases.
    pub fn next_counts(&mut self) -> Option<[Counts; 2]> {
        self.trees.next().map(|index| self.engine.count(self.streams.draws(index)))
    }

    /// Generates the next codeword, and measures what that takes, and its random bits.
    pub fn next_footprint(&mut self) -> Option<(Footprint, f64)> {
        self.trees.next().map(|index| self.engine.footprint(self.streams.draws(index)))
    }
}
