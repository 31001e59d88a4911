//! The default random numbers, and how a seed becomes streams.

use rand_pcg::Pcg64Mcg;

use super::{Source, Uniform};

/// O'Neill's PCG XSL 128/64 (MCG), from `rand_pcg`, with numbered streams for each seed.
///
/// The 128 bits of seed and stream number are mixed one-to-one, and all but the lowest become
/// the starting state. Streams thus start at scattered points of cycles of length 2¹²⁶.
/// The commands give tree i stream i, which is why a tree does not depend on those before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pcg(Pcg64Mcg);

/// The output function of Steele, Lea and Flood's SplitMix64.
#[inline]
const fn mix(x: u64) -> u64 {
    let x = x.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}

impl Pcg {
    /// Stream 0 of `seed`.
    #[inline]
    pub fn new(seed: u64) -> Self {
        Self::stream(seed, 0)
    }

    /// Stream number `index` of `seed`.
    #[inline]
    pub fn stream(seed: u64, index: u64) -> Self {
        let key = mix(seed);
        let high = mix(key ^ mix(index));
        let low = mix(high.wrapping_add(key));
        Self(Pcg64Mcg::new(u128::from(high) << 64 | u128::from(low)))
    }
}

impl Source for Pcg {
    #[inline]
    fn below(&mut self, bound: u64) -> u64 {
        self.0.below(bound)
    }

    #[inline]
    fn uniform(&mut self) -> impl Uniform {
        self.0.uniform()
    }

    #[inline]
    fn bits(&mut self, count: u32) -> u64 {
        self.0.bits(count)
    }

    #[inline]
    fn fill_bits(&mut self, words: &mut [u64]) {
        #[cfg(target_arch = "x86_64")]
        let words = super::pcg_kernel::fill_most(&mut self.0, words);
        self.0.fill_bits(words);
    }
}
