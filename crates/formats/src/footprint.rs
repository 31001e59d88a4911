//! The memory that writing takes.

use crate::codes::{BitCode, NumberCode};
use crate::format::Format;
use crate::labels::digits;
use crate::write::MAX_HEAP_HEIGHT;

/// About the most bytes that writing one random tree takes, besides the tree itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Footprint {
    /// The writer's own, for as long as it runs.
    pub scratch: u64,
    /// The text, for a caller that keeps it in memory.
    pub text: u64,
}

impl Format {
    /// What writing a tree of `n` nodes takes, with or without labels. The height of a random tree
    /// is assumed, so a long path may take more.
    pub fn footprint(self, n: usize, labelled: bool) -> Footprint {
        let (n, number) = (n as u64, digits(n.saturating_add(1)) as u64);
        // Over three times the mean height.
        let height = n.min(12 * n.isqrt());
        let depth = digits(height as usize) as u64;
        let (scratch, text) = match self {
            Self::Parens | Self::Bits(BitCode::Zaks) => (2, 2),
            Self::Bits(_) => (4, 2),
            Self::Letters => (4, 1),
            Self::Numbers(NumberCode::Rotations) => (24, 3),
            Self::Numbers(NumberCode::Grafting) => (10, 3),
            Self::Numbers(NumberCode::Weights) => (12, 3),
            Self::Numbers(NumberCode::Permutation) => (4, number + 1),
            Self::Numbers(_) => (12, depth + 1),
            Self::LevelOrder => (4, number + 6),
            Self::Heap => (16, number),
            Self::Newick | Self::Nexus => (8, number + 4),
            Self::Sage => (8, 5),
            Self::Json => (0, number + 6),
            Self::Nested => (8, number + 31),
            Self::Edges => (0, 2 * number + 4),
            Self::Dot => (20, 3 * number + 2 * depth + 40),
            Self::Svg => (20, 6 * depth + 45),
            Self::Text => (20 + 1000, 3 * height + 500),
        };
        let label = match self {
            _ if !labelled => 0,
            Self::Dot => number + 8,
            Self::Svg => number + 2 * depth + 40,
            _ => 0,
        };
        let nulls = if self == Self::Heap { 5 << height.min(MAX_HEAP_HEIGHT.into()) } else { 0 };
        Footprint {
            // The stacks of a walk grow with the height.
            scratch: n
                .saturating_mul(scratch + 4 * u64::from(labelled))
                .saturating_add(32 * height),
            text: n.saturating_mul(text + label).saturating_add(nulls + 600),
        }
    }
}
