//! What a sample is held against, and what is measured of its trees.

use std::fmt;

/// What counts as the same shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Model {
    /// Left and right are told apart.
    #[default]
    Ordered,
    /// Left and right are forgotten. A shape stands for 2ᵃ trees, where a counts its nodes with
    /// unlike subtrees. Uniform trees then have the shapes of uniform rooted topologies on
    /// labelled tips.
    Unordered,
}

/// The law that a generator is meant to follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Law {
    /// All binary trees of a size are equally likely. Biologists call this PDA.
    #[default]
    Uniform,
    /// Random search trees: a node of size m has a left subtree of 0 to m − 1 nodes with equal
    /// chance. [Unordered](Model::Unordered), this is the law of the shapes of Yule's process and
    /// of Kingman's coalescent.
    SearchTree,
}

/// A whole number measured of each tree, whose law is known at every size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The size of the root's left subtree.
    LeftSubtree,
    /// The size of the root's smaller subtree.
    SmallerSubtree,
    /// The nodes with no child.
    Leaves,
    /// The nodes on the leftmost path.
    LeftPath,
    /// The nodes on the rightmost path.
    RightPath,
    /// The nodes on a longest path from the root.
    Height,
    /// The deepest level of the tree's word of parentheses.
    Nesting,
    /// The nesting of the tree's mirror image.
    RightNesting,
    /// The Strahler number.
    Strahler,
    /// The sum of all depths, counted in edges.
    PathLength,
}

impl Measure {
    pub(crate) const ALL: [Self; 10] = [
        Self::LeftSubtree,
        Self::SmallerSubtree,
        Self::Leaves,
        Self::LeftPath,
        Self::RightPath,
        Self::Height,
        Self::Nesting,
        Self::RightNesting,
        Self::Strahler,
        Self::PathLength,
    ];

    /// Whether it tells left from right.
    pub(crate) fn is_sided(self) -> bool {
        matches!(
            self,
            Self::LeftSubtree
                | Self::LeftPath
                | Self::RightPath
                | Self::Nesting
                | Self::RightNesting
        )
    }

    /// What it is called in a sentence.
    pub(crate) fn words(self) -> String {
        match self {
            Self::Strahler => "Strahler number".to_owned(),
            _ => self.to_string().replace('-', " "),
        }
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::LeftSubtree => "left-subtree",
            Self::SmallerSubtree => "smaller-subtree",
            Self::Leaves => "leaves",
            Self::LeftPath => "left-path",
            Self::RightPath => "right-path",
            Self::Height => "height",
            Self::Nesting => "nesting",
            Self::RightNesting => "right-nesting",
            Self::Strahler => "strahler",
            Self::PathLength => "path-length",
        })
    }
}
