//! The null hypothesis: a null model, and which trees count as the same shape.

use rantree_core::measure::{Measure, NullModel};

/// Which trees count as the same shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symmetry {
    /// Left and right differ.
    #[default]
    Ordered,
    /// Left and right are ignored. A shape stands for 2ᵃ trees, where a counts its nodes whose
    /// subtrees differ. Uniform trees then have the shapes of uniform rooted phylogenies.
    Unordered,
    /// The root is ignored too. Each tree is rooted again at a tip drawn from a fixed seed, and that
    /// tip is dropped. This leaves an unordered tree with one node fewer, and results have that size.
    Unrooted,
}

/// The two rooted symmetries, as earlier releases name them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub enum Model {
    #[default]
    Ordered,
    Unordered,
}

impl From<Symmetry> for Model {
    fn from(symmetry: Symmetry) -> Self {
        if symmetry == Symmetry::Ordered { Self::Ordered } else { Self::Unordered }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hypothesis {
    pub model: NullModel,
    pub symmetry: Symmetry,
    /// Whether the names on the tips are assigned at random too.
    pub is_labelled: bool,
}

impl Hypothesis {
    pub fn new(model: NullModel, symmetry: Symmetry) -> Self {
        Self { model, symmetry, is_labelled: false }
    }

    pub fn is_unrooted(self) -> bool {
        self.symmetry == Symmetry::Unrooted
    }

    /// Whether the distribution of the shapes is known, after any new rooting.
    pub fn has_shapes(self) -> bool {
        !self.is_unrooted() || self.model.is_rerootable()
    }

    pub fn is_ordered(self) -> bool {
        self.symmetry == Symmetry::Ordered
    }

    /// Whether every shape is as likely as any other.
    pub fn is_equiprobable(self) -> bool {
        self.is_ordered() && self.model == NullModel::Uniform
    }

    /// Whether trees of the same shape have the same value of this measure.
    pub fn allows(self, measure: Measure) -> bool {
        self.is_ordered() || !measure.is_sided()
    }

    /// The measure that stands for the root's split.
    pub fn root_split(self) -> Measure {
        if self.is_ordered() { Measure::LeftSubtree } else { Measure::SmallerSubtree }
    }
}
