//! Any generator behind one interface, at the cost of one virtual call for each tree.

use std::hint::black_box;

use rantree::meter::Footprint;
use rantree::{Counts, Generator, PackedWord, SizeError, Source, Tree, Unmetered};

use super::{Draws, with_source};
use crate::records::Phase;

/// A builder is timed on different codewords with this many nodes in all. On fewer, the processor
/// would learn their branches by heart.
const POOL_NODES: usize = 1 << 17;

/// Work to be timed: it makes as many trees as it is told.
pub type Workload<'a> = Box<dyn FnMut(u64) + 'a>;

/// A generator with its codeword and tree.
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
    /// One phase, ready to be timed. All its trees come from the one stream given.
    fn workload(&mut self, phase: Phase, draws: Draws) -> Workload<'_>;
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

    fn generating(&mut self, mut kept: impl Source + Clone + 'static) -> Workload<'_> {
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

    fn building(&mut self, source: &mut impl Source) -> Workload<'_> {
        let mut pool = vec![G::Code::default(); POOL_NODES.div_ceil(self.n.max(1)) - 1];
        pool.push(std::mem::take(&mut self.code));
        for code in &mut pool {
            self.generator.generate(source, code, &mut Unmetered);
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
        with_source!(draws, |source| self.generator.generate(
            source,
            &mut self.code,
            &mut Unmetered
        ));
    }

    fn packed(&self) -> Option<&PackedWord> {
        G::packed(&self.code)
    }

    fn build(&mut self) -> &Tree {
        self.generator.build(&self.code, &mut self.tree, &mut Unmetered);
        &self.tree
    }

    fn count(&mut self, draws: Draws) -> [Counts; 2] {
        let [mut generate, mut build] = [Counts::default(); 2];
        with_source!(draws, |source| self.generator.generate(
            source,
            &mut self.code,
            &mut generate
        ));
        self.generator.build(&self.code, &mut self.tree, &mut build);
        [generate, build]
    }

    fn footprint(&mut self, draws: Draws) -> Footprint {
        let mut footprint = Footprint::default();
        with_source!(draws, |source| self.generator.generate(
            source,
            &mut self.code,
            &mut footprint
        ));
        footprint
    }

    fn workload(&mut self, phase: Phase, draws: Draws) -> Workload<'_> {
        match phase {
            Phase::Generate => with_source!(draws, |source| self.generating(source.clone())),
            Phase::Build => with_source!(draws, |source| self.building(source)),
        }
    }
}
