//! Any generator behind one interface, at the cost of one virtual call for each tree.

use std::hint::black_box;

use rantree::meter::Footprint;
use rantree::{Counts, Generator, PackedWord, SizeError, Source, Tree, Uniform, Unmetered};

use super::streams::{Draws, with_source};
use crate::records::Phase;

/// A builder is timed on different codewords with this many nodes in all. On fewer, the processor
/// would learn their branches by heart.
const POOL_NODES: usize = 1 << 17;

/// How many codewords of `n` nodes a builder is timed on.
pub fn pool_size(n: usize) -> usize {
    POOL_NODES.div_ceil(n.max(1))
}

/// Work to be timed: it makes as many trees as it is told.
pub type Workload = Box<dyn FnMut(u64)>;

/// A generator with its codeword and tree. [`Algorithm::engine`](crate::Algorithm::engine) makes
/// one; the trait is not for implementing, and may gain methods.
pub trait Engine: Send {
    /// Draws a new codeword.
    fn generate(&mut self, draws: Draws);
    /// The codeword as a packed word, if it is one.
    fn packed(&self) -> Option<&PackedWord>;
    /// Builds the codeword's tree.
    fn build(&mut self) -> &Tree;
    /// Makes a tree, and counts the operations of both phases.
    fn count(&mut self, draws: Draws) -> [Counts; 2];
    /// Draws a codeword, and measures what that takes.
    fn footprint(&mut self, draws: Draws) -> Footprint;
    /// Draws a codeword, and counts the random bits that it asks for.
    fn random_bits(&mut self, draws: Draws) -> f64;
    /// One phase, ready to be timed. All its trees come from the one stream given.
    fn workload(self: Box<Self>, phase: Phase, draws: Draws) -> Workload;
}

pub struct Parts<G: Generator> {
    n: usize,
    generator: G,
    code: G::Code,
    tree: Tree,
}

impl<G: Generator<Code: Send> + Send + 'static> Parts<G> {
    pub fn boxed(n: usize) -> Result<Box<dyn Engine>, SizeError> {
        Ok(Box::new(Self { n, generator: G::new(n)?, code: G::Code::default(), tree: Tree::new() }))
    }

    fn generating(mut self: Box<Self>, mut kept: impl Source + Clone + 'static) -> Workload {
        Box::new(move |trees| {
            // A local copy can stay in registers, as the source does in `generate`.
            let mut source = kept.clone();
            for _ in 0..trees {
                self.generator.generate(&mut source, &mut self.code, &mut Unmetered);
                black_box(&self.code);
            }
            kept = source;
        })
    }

    fn building(mut self: Box<Self>, mut draws: Draws) -> Workload {
        let mut pool = vec![G::Code::default(); pool_size(self.n)];
        for code in &mut pool {
            self.generator.generate(&mut draws, code, &mut Unmetered);
        }
        let mut next = 0;
        Box::new(move |trees| {
            for _ in 0..trees {
                self.generator.build(&pool[next], &mut self.tree, &mut Unmetered);
                black_box(&self.tree);
                next = if next + 1 == pool.len() { 0 } else { next + 1 };
            }
        })
    }
}

impl<G: Generator<Code: Send> + Send + 'static> Engine for Parts<G> {
    fn generate(&mut self, draws: Draws) {
        let Self { generator, code, .. } = self;
        with_source!(draws, |source| generator.generate(source, code, &mut Unmetered));
    }

    fn packed(&self) -> Option<&PackedWord> {
        G::packed(&self.code)
    }

    fn build(&mut self) -> &Tree {
        self.generator.build(&self.code, &mut self.tree, &mut Unmetered);
        &self.tree
    }

    fn count(&mut self, mut draws: Draws) -> [Counts; 2] {
        let [mut generate, mut build] = [Counts::default(); 2];
        self.generator.generate(&mut draws, &mut self.code, &mut generate);
        self.generator.build(&self.code, &mut self.tree, &mut build);
        [generate, build]
    }

    fn footprint(&mut self, mut draws: Draws) -> Footprint {
        let mut footprint = Footprint::default();
        self.generator.generate(&mut draws, &mut self.code, &mut footprint);
        footprint
    }

    fn random_bits(&mut self, draws: Draws) -> f64 {
        let mut source = BitCounter { draws, bits: 0.0 };
        self.generator.generate(&mut source, &mut self.code, &mut Unmetered);
        source.bits
    }

    fn workload(self: Box<Self>, phase: Phase, draws: Draws) -> Workload {
        if phase == Phase::Build {
            self.building(draws)
        } else {
            with_source!(draws, |source| self.generating(source.clone()))
        }
    }
}

/// Counts the bits that are asked for, however many the source spends on the answer.
struct BitCounter<'a> {
    draws: Draws<'a>,
    bits: f64,
}

impl Source for BitCounter<'_> {
    fn below(&mut self, bound: u64) -> u64 {
        self.bits += (bound as f64).log2();
        self.draws.below(bound)
    }

    fn uniform(&mut self) -> impl Uniform {
        self.bits += f64::from(f64::MANTISSA_DIGITS);
        self.draws.uniform()
    }

    fn bits(&mut self, count: u32) -> u64 {
        self.bits += f64::from(count);
        self.draws.bits(count)
    }
}
