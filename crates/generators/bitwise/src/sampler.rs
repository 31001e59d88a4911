//! The generator, which chooses a method by size.

use rantree_core::kernel::Kernel;
use rantree_core::source::Lent;
use rantree_core::{About, Generator, Meter, PackedWord, SizeError, Source, Tree};

use crate::builder::Builder;
use crate::halves::{Halves, MAX_TABULATED};
use crate::kernels;
use crate::ring::Ring;

/// A uniformly random tree of `n` nodes, from any [`Source`], which every `rand` generator is.
/// For many trees, a [`Sampler`](rantree_core::Sampler) saves allocating.
///
/// # Panics
/// If `n` is more than [`MAX_NODES`](rantree_core::MAX_NODES).
pub fn random_tree(n: usize, source: &mut (impl Source + ?Sized)) -> Tree {
    let mut tree = Tree::new();
    if let Some(halves) = Halves::of_size(n) {
        // For so small a tree, setting up a generator would be a large part of the time.
        kernels::build_limb(Kernel::chosen(), halves.draw(source), tree.overwrite(n));
        return tree;
    }
    let mut bitwise = Bitwise::new(n).unwrap_or_else(|error| panic!("{error}"));
    // The word of a small tree stays on the stack.
    let (mut short, mut long) = ([0; 16], PackedWord::default());
    let word = short.get_mut(..=n / 32).unwrap_or_else(|| long.overwrite(n));
    bitwise.draw(&mut Lent(source), word);
    kernels::build(bitwise.kernel, &mut bitwise.builder, word, tree.overwrite(n));
    tree
}

/// The fast sampler. Its codeword is a [`PackedWord`].
#[derive(Clone, Debug)]
pub struct Bitwise {
    n: usize,
    kernel: Kernel,
    method: Method,
    builder: Builder,
}

#[derive(Clone, Debug)]
enum Method {
    Halves(&'static Halves),
    Ring(Ring),
}

impl Bitwise {
    /// Uses these instructions rather than the best, for tests and measurements.
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    #[inline(always)]
    fn draw(&mut self, source: &mut impl Source, word: &mut [u64]) {
        match &mut self.method {
            Method::Halves(halves) => word[0] = halves.draw(source),
            Method::Ring(ring) => kernels::draw(self.kernel, ring, source, word),
        }
    }
}

impl Generator for Bitwise {
    const ABOUT: About = About::new("bitwise");
    type Code = PackedWord;

    #[inline]
    fn new(n: usize) -> Result<Self, SizeError> {
        Self::ABOUT.check(n)?;
        let method = Halves::of_size(n).map_or_else(|| Method::Ring(Ring::new(n)), Method::Halves);
        Ok(Self { n, kernel: Kernel::chosen(), method, builder: Builder::default() })
    }

    fn bytes(n: usize) -> u64 {
        n as u64 / 2 + n as u64 / 128
    }

    #[inline(always)]
    fn generate(&mut self, source: &mut impl Source, word: &mut PackedWord, _: &mut impl Meter) {
        self.draw(source, word.overwrite(self.n));
    }

    #[inline]
    fn build(&mut self, word: &PackedWord, tree: &mut Tree, _: &mut impl Meter) {
        kernels::build(self.kernel, &mut self.builder, word.limbs(), tree.overwrite(word.nodes()));
    }

    fn rejects(n: usize) -> bool {
        n > MAX_TABULATED
    }

    fn packed(word: &PackedWord) -> Option<&PackedWord> {
        Some(word)
    }
}
