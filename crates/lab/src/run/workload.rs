//! One phase of a generator, in a loop that can be timed.

use std::hint::black_box;
use std::time::{Duration, Instant};

use rantree::{Generator, SizeError, Source, Tree, Unmetered};

/// A builder is timed on different codewords with this many nodes in all. On fewer, the processor
/// would learn to predict their branches.
const POOL_NODES: usize = 1 << 17;

/// A builder gets its codewords fresh from the generator, and so from the cache. The pool may not fit
/// there, so codewords with this many nodes are copied out of it at a time, while the clock is stopped.
const STAGED_NODES: usize = 1 << 13;

/// How many codewords of `n` nodes a builder is timed on.
pub fn pool_size(n: usize) -> usize {
    POOL_NODES.div_ceil(n.max(1))
}

/// Work to be timed.
pub trait Workload {
    /// Makes so many trees, and returns how long that took.
    fn run(&mut self, trees: u64) -> Duration;

    /// Does only what [`run`](Self::run) does while the clock is stopped.
    fn idle(&mut self, _trees: u64) {}

    /// Moves the buffers elsewhere in memory. Where they lie can change a time by a tenth, as when
    /// vectors straddle cache lines, and no candidate should keep such an advantage in every round.
    fn relocate(&mut self) -> Result<(), SizeError>;
}

pub struct Generating<G: Generator, S> {
    pub n: usize,
    pub generator: G,
    pub code: G::Code,
    pub source: S,
}

impl<G: Generator, S: Source + Clone> Workload for Generating<G, S> {
    fn run(&mut self, trees: u64) -> Duration {
        let start = Instant::now();
        // A local copy can stay in registers, as the source does in `generate`.
        let mut source = self.source.clone();
        for _ in 0..trees {
            self.generator.generate(&mut source, &mut self.code, &mut Unmetered);
            black_box(&self.code);
        }
        self.source = source;
        start.elapsed()
    }

    fn relocate(&mut self) -> Result<(), SizeError> {
        (self.generator, self.code) = (G::new(self.n)?, self.code.clone());
        Ok(())
    }
}

pub struct Building<G: Generator> {
    n: usize,
    generator: G,
    /// Empty if there is only one codeword, which then stays staged.
    pool: Vec<G::Code>,
    next: usize,
    staged: Vec<G::Code>,
    tree: Tree,
}

impl<G: Generator> Building<G> {
    pub fn new(n: usize, generator: G, pool: Vec<G::Code>) -> Self {
        let (pool, staged) = match pool.len() {
            1 => (Vec::new(), pool),
            _ => (pool, vec![G::Code::default(); STAGED_NODES.div_ceil(n.max(1))]),
        };
        Self { n, generator, pool, next: 0, staged, tree: Tree::new() }
    }

    /// Stages the codewords of so many trees, and times building them if `builds`.
    fn go_through(&mut self, mut trees: u64, builds: bool) -> Duration {
        let mut took = Duration::ZERO;
        while trees > 0 {
            let count = trees.min(self.staged.len() as u64) as usize;
            for code in self.staged[..count].iter_mut().filter(|_| !self.pool.is_empty()) {
                code.clone_from(&self.pool[self.next]);
                self.next = (self.next + 1) % self.pool.len();
            }
            let start = Instant::now();
            for code in &self.staged[..if builds { count } else { 0 }] {
                self.generator.build(code, &mut self.tree, &mut Unmetered);
                black_box(&self.tree);
            }
            took += start.elapsed();
            trees -= count as u64;
        }
        took
    }
}

impl<G: Generator> Workload for Building<G> {
    fn run(&mut self, trees: u64) -> Duration {
        self.go_through(trees, true)
    }

    fn idle(&mut self, trees: u64) {
        self.go_through(trees, false);
    }

    fn relocate(&mut self) -> Result<(), SizeError> {
        (self.generator, self.staged, self.tree) =
            (G::new(self.n)?, self.staged.clone(), self.tree.clone());
        Ok(())
    }
}
