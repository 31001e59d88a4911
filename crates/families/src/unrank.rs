//! A uniform tree from a uniform rank.

use rantree_core::rank::{MAX_RANK_NODES, Order, Ranker};
use rantree_core::{About, BigUint, Generator, Meter, SizeError, Source, Tree, catalan};

/// Uniform binary trees of up to [`MAX_RANK_NODES`] nodes. The codeword is a Knott rank.
#[derive(Clone, Debug)]
pub struct Unrank {
    n: usize,
    trees: BigUint,
    ranker: Ranker,
}

/// Draws as many bits as `bound` has until they fall below it, which takes under two tries.
fn big_below(bound: &BigUint, source: &mut impl Source) -> BigUint {
    let digits = bound.bits().div_ceil(32);
    loop {
        let drawn = BigUint::new((0..digits).map(|_| source.bits(32) as u32).collect())
            >> (32 * digits - bound.bits());
        if drawn < *bound {
            return drawn;
        }
    }
}

impl Generator for Unrank {
    const ABOUT: About = About::new("unrank").limited(MAX_RANK_NODES, "split");
    type Code = BigUint;

    fn new(n: usize) -> Result<Self, SizeError> {
        Self::ABOUT.check(n).map(|()| Self { n, trees: catalan::big(n), ranker: Ranker::default() })
    }

    fn bytes(n: usize) -> u64 {
        (n as u64).pow(2) / 8
    }

    fn generate(&mut self, source: &mut impl Source, rank: &mut BigUint, _: &mut impl Meter) {
        *rank = match catalan::small(self.n) {
            Some(trees) => source.below(trees).into(),
            None => big_below(&self.trees, source),
        } + 1_u8;
    }

    fn build(&mut self, rank: &BigUint, tree: &mut Tree, _: &mut impl Meter) {
        *tree =
            self.ranker.unrank(self.n, rank, Order::Knott).expect("the rank was drawn in range");
    }

    fn rejects(n: usize) -> bool {
        n > catalan::MAX_U64
    }
}
