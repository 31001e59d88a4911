//! Random draws. Algorithms ask for a bounded integer, for bits, or for a uniform number that they
//! can only compare with thresholds. They never see a float, so a [`Source`] can also be one that
//! enumerates every outcome with its probability, as the exact check does.
//!
//! Every [`rand::Rng`] of rand 0.10 is a source, `dyn Rng` too.

mod draws;
mod minstd;
mod pcg;
#[cfg(target_arch = "x86_64")]
mod pcg_kernel;

pub use draws::{Lent, Source, Uniform, shuffle_step};
pub use minstd::{Minstd, SeedError};
pub use pcg::Pcg;
