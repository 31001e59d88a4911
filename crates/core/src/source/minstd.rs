//! The thesis's random numbers.

use super::draws::{Drawn, Source, Uniform};

const MODULUS: u64 = (1 << 31) - 1;

/// Park and Miller's "minimal standard" generator: z ← 16807·z mod (2³¹ − 1).
///
/// A uniform number is u = z / (2³¹ − 1) and a bounded draw is ⌊u·m⌋, as in the thesis. That draw
/// is uneven by up to m parts in 2³¹, and the period is only 2³¹ − 2, so use this source to
/// reproduce the thesis and [`Pcg`](super::Pcg) for everything else.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Minstd {
    state: u64,
}

/// A seed that [`Minstd`] cannot take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("minstd takes seeds from 1 to {}, not {}", Minstd::MAX_SEED, .0)]
pub struct SeedError(pub u64);

impl Minstd {
    /// The largest seed. The smallest is 1.
    pub const MAX_SEED: u64 = MODULUS - 1;

    /// Starts at z = `seed`.
    pub fn new(seed: u64) -> Result<Self, SeedError> {
        if (1..=Self::MAX_SEED).contains(&seed) {
            Ok(Self { state: seed })
        } else {
            Err(SeedError(seed))
        }
    }

    /// Takes one step and returns the new z.
    #[inline]
    pub fn step(&mut self) -> u64 {
        self.state = self.state * 16807 % MODULUS;
        self.state
    }
}

impl Source for Minstd {
    #[inline]
    fn below(&mut self, bound: u64) -> u64 {
        if bound < MODULUS {
            self.step() * bound / MODULUS
        } else {
            // One step has too few values to reach every result.
            ((u128::from(self.bits(64)) * u128::from(bound)) >> 64) as u64
        }
    }

    #[inline]
    fn uniform(&mut self) -> impl Uniform {
        Drawn(self.step() as f64 / MODULUS as f64)
    }

    /// Takes the top 16 bits of each step.
    #[inline]
    fn bits(&mut self, count: u32) -> u64 {
        let steps = count.div_ceil(16);
        (0..steps).fold(0, |bits, _| bits << 16 | self.step() >> 15) >> (16 * steps - count)
    }
}
