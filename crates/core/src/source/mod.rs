//! Random draws. Algorithms ask for a bounded integer, for bits, or for a uniform number that they
//! can only compare with thresholds. They never see a float, so a [`Source`] can also be one that
//! walks every outcome with its probability, as the exact check does.
//!
//! Every [`rand::Rng`] is a source.

mod minstd;
mod pcg;
#[cfg(target_arch = "x86_64")]
mod pcg_kernel;

pub use minstd::{Minstd, SeedError};
pub use pcg::Pcg;

/// Where algorithms get their randomness.
///
/// # Example
/// ```
/// use rantree_core::{Pcg, Source, Uniform};
/// let mut source = Pcg::new(1);
/// let die = 1 + source.below(6);
/// let heads = source.uniform().is_below(0.5);
/// assert!((1..=6).contains(&die), "{die} and {heads}");
/// ```
pub trait Source {
    /// An integer in `0..bound`, each equally likely. `bound` must not be 0.
    fn below(&mut self, bound: u64) -> u64;

    /// A fresh uniform number between 0 and 1.
    fn uniform(&mut self) -> impl Uniform;

    /// `count` fair bits, 1 to 64, in the low end of the result.
    fn bits(&mut self, count: u32) -> u64;

    /// `true` in `favourable` of `all` cases, by one call of `below(all)`.
    #[inline]
    fn odds(&mut self, favourable: u64, all: u64) -> bool {
        self.below(all) < favourable
    }

    /// Fills `words` with fair bits, as one call of `bits(64)` for each would.
    fn fill_bits(&mut self, words: &mut [u64]) {
        words.fill_with(|| self.bits(64));
    }
}

/// One uniform number, which may be compared with any number of thresholds.
pub trait Uniform {
    /// Whether the number is less than `threshold`.
    fn is_below(&mut self, threshold: f64) -> bool;
}

/// A uniform number that has been drawn in full.
struct Drawn(f64);

impl Uniform for Drawn {
    #[inline(always)]
    fn is_below(&mut self, threshold: f64) -> bool {
        self.0 < threshold
    }
}

impl<R: rand::Rng + ?Sized> Source for R {
    /// Lemire's method: the high half of a wide product, drawn again in the rare case that the low
    /// half falls in the uneven remainder. Unlike rand's range sampling it is exactly unbiased.
    #[inline]
    fn below(&mut self, bound: u64) -> u64 {
        let mut product = u128::from(self.next_u64()) * u128::from(bound);
        if (product as u64) < bound {
            std::hint::cold_path();
            let remainder = bound.wrapping_neg() % bound;
            while (product as u64) < remainder {
                product = u128::from(self.next_u64()) * u128::from(bound);
            }
        }
        (product >> 64) as u64
    }

    #[inline]
    fn uniform(&mut self) -> impl Uniform {
        Drawn((self.next_u64() >> 11) as f64 / (1_u64 << 53) as f64)
    }

    #[inline]
    fn bits(&mut self, count: u32) -> u64 {
        self.next_u64() >> (64 - count)
    }
}

/// One step of a Fisher–Yates shuffle: moves a random one of `items[done..]` to `items[done]`.
#[inline]
pub fn shuffle_step<T>(source: &mut impl Source, items: &mut [T], done: usize) {
    let pick = done + source.below((items.len() - done) as u64) as usize;
    items.swap(done, pick);
}
