//! The draws that algorithms ask for, and how a generator of `rand` serves them.

use std::any::type_name;

use rand::{Rng, RngExt};

use super::pcg::Pcg;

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
pub(super) struct Drawn(pub f64);

impl Uniform for Drawn {
    #[inline(always)]
    fn is_below(&mut self, threshold: f64) -> bool {
        self.0 < threshold
    }
}

/// Marks the branch that calls it as rare.
#[cold]
#[inline]
fn rarely() {}

impl<R: Rng + ?Sized> Source for R {
    /// Lemire's method: the high half of a wide product, drawn again in the rare case that the low
    /// half falls in the uneven remainder. Unlike rand's range sampling it is exactly unbiased.
    #[inline]
    fn below(&mut self, bound: u64) -> u64 {
        let mut product = u128::from(self.next_u64()) * u128::from(bound);
        if (product as u64) < bound {
            rarely();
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

    /// `rand` does not promise that a generator's bytes are those of its words, so only [`Pcg`], whose
    /// are, is asked for all at once. The comparison of types is resolved at compile time.
    #[inline]
    fn fill_bits(&mut self, words: &mut [u64]) {
        if type_name::<R>() == type_name::<Pcg>() {
            self.fill(words);
        } else {
            words.fill_with(|| self.next_u64());
        }
    }
}

/// Any source as a sized one, which is what [`Generator::generate`](crate::Generator::generate) takes.
#[derive(Debug)]
pub struct Lent<'a, S: ?Sized>(pub &'a mut S);

impl<S: Source + ?Sized> Source for Lent<'_, S> {
    #[inline(always)]
    fn below(&mut self, bound: u64) -> u64 {
        self.0.below(bound)
    }

    #[inline(always)]
    fn uniform(&mut self) -> impl Uniform {
        self.0.uniform()
    }

    #[inline(always)]
    fn bits(&mut self, count: u32) -> u64 {
        self.0.bits(count)
    }

    #[inline(always)]
    fn odds(&mut self, favourable: u64, all: u64) -> bool {
        self.0.odds(favourable, all)
    }

    #[inline(always)]
    fn fill_bits(&mut self, words: &mut [u64]) {
        self.0.fill_bits(words);
    }
}

/// One step of a Fisher–Yates shuffle: moves a random one of `items[done..]` to `items[done]`.
#[inline]
pub fn shuffle_step<T>(source: &mut (impl Source + ?Sized), items: &mut [T], done: usize) {
    let pick = done + source.below((items.len() - done) as u64) as usize;
    items.swap(done, pick);
}
