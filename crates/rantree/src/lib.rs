//! Uniformly random binary trees.

pub use rantree_core::*;
pub use rantree_uniformity as uniformity;

/// Every generator of binary trees. Use one through a [`Sampler`].
pub mod generators {
    pub use rantree_arnold_sleep::ArnoldSleep;
    pub use rantree_atkinson_sack::AtkinsonSack;
    pub use rantree_bitwise::Bitwise;
    pub use rantree_johnsen::{Johnsen, JohnsenLinear};
    pub use rantree_knuth::{KnuthR, KnuthW};
    pub use rantree_korsh::Korsh;
    pub use rantree_martin_orr::MartinOrr;
    pub use rantree_remy::{AlonsoSchott, Remy};
}
