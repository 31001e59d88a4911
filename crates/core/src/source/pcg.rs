//! The default random numbers, and how a seed becomes streams.

use std::convert::Infallible;

use rand::{SeedableRng, TryRng};
use rand_pcg::Pcg64Mcg;

/// O'Neill's PCG XSL 128/64 (MCG), from `rand_pcg`, with numbered streams for each seed.
///
/// The 128 bits of seed and stream number are mixed one-to-one, and all but the lowest become
/// the starting state. Streams thus start at scattered points of cycles of length 2¹²⁶.
/// The commands give tree i stream i, which is why a tree does not depend on those before it.
///
/// It is a generator of `rand` like any other, and so a [`Source`](super::Source).
///
/// # Example
/// ```
/// use rantree_core::{Pcg, rand::RngExt};
/// assert!((1..=6).contains(&Pcg::new(1).random_range(1..=6)));
/// ```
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

impl TryRng for Pcg {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    /// The bytes of one `u64` after another, lowest first.
    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        #[cfg(target_arch = "x86_64")]
        let bytes = super::pcg_kernel::fill_most(&mut self.0, bytes);
        self.0.try_fill_bytes(bytes)
    }
}

impl SeedableRng for Pcg {
    /// The seed and then the stream number of [`Pcg::stream`], lowest byte first.
    type Seed = [u8; 16];

    fn from_seed(bytes: [u8; 16]) -> Self {
        let both = u128::from_le_bytes(bytes);
        Self::stream(both as u64, (both >> 64) as u64)
    }

    /// The same as [`Pcg::new`].
    fn seed_from_u64(seed: u64) -> Self {
        Self::new(seed)
    }
}
