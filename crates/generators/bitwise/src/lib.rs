//! The fast sampler. A tree holds under two bits for each node, so this one draws about that many,
//! and works on 64 symbols at a time.
//!
//! # Why it is exactly uniform
//! Up to [`MAX_TABULATED`] nodes, one draw below C(n) picks a word through a one-to-one numbering.
//! Larger words take three steps.
//!
//! 1. Fill 2n + 1 fair bits. Given how many are ones, all arrangements are equally likely.
//! 2. While there are not exactly n ones, flip a uniformly chosen bit of the surplus kind. That
//!    treats all positions alike, so the arrangements stay equally likely. It takes about √n flips.
//! 3. Count a one as +1 and a zero as −1, and rotate the bits to start just after the first
//!    minimum of the running sum. By the cycle lemma this is the only rotation that is a balanced
//!    word followed by a zero. The 2n + 1 rotations are all different, since the sum is −1, so
//!    every word comes from exactly 2n + 1 arrangements.
//!
//! Vector instructions are chosen at run time, and every choice gives the same bytes.
//!
//! # Example
//! ```
//! use rantree_bitwise::{Bitwise, random_tree};
//! use rantree_core::{Pcg, Sampler};
//!
//! let mut source = Pcg::new(1);
//! assert_eq!(random_tree(1000, &mut source).len(), 1000);
//!
//! let mut sampler = Sampler::<Bitwise>::new(1_000_000)?;
//! let word = sampler.generate(&mut source);
//! assert_eq!(word.limbs().iter().map(|limb| limb.count_ones()).sum::<u32>(), 1_000_000);
//! # Ok::<(), rantree_core::SizeError>(())
//! ```

mod builder;
mod halves;
mod kernels;
mod ring;
mod sums;
mod text;

use rantree_core::kernel::Kernel;
use rantree_core::{About, Generator, Meter, PackedWord, Sampler, SizeError, Source, Tree};

use builder::Builder;
use halves::Halves;
pub use halves::MAX_TABULATED;
use ring::Ring;
pub use text::{Alphabet, Speller};

/// A uniformly random tree of `n` nodes, from any [`Source`], which every `rand` generator is.
/// For many trees, a [`Sampler`] saves allocating.
///
/// # Panics
/// If `n` is more than [`MAX_NODES`](rantree_core::MAX_NODES).
pub fn random_tree(n: usize, source: &mut impl Source) -> Tree {
    let mut sampler = Sampler::<Bitwise>::new(n).unwrap_or_else(|error| panic!("{error}"));
    sampler.sample(source);
    sampler.into_tree()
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
}

impl Generator for Bitwise {
    const ABOUT: About = About::new("bitwise");
    type Code = PackedWord;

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
        let limbs = word.overwrite(self.n);
        match &mut self.method {
            Method::Halves(halves) => limbs[0] = halves.word(source.below(halves.words())),
            Method::Ring(ring) => kernels::draw(self.kernel, ring, source, limbs),
        }
    }

    fn build(&mut self, word: &PackedWord, tree: &mut Tree, _: &mut impl Meter) {
        kernels::build(self.kernel, &mut self.builder, word, tree);
    }

    fn rejects(n: usize) -> bool {
        n > MAX_TABULATED
    }

    fn packed(word: &PackedWord) -> Option<&PackedWord> {
        Some(word)
    }
}
